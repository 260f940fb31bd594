"""The libraries of the extra `formats`."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from ..messages import UserError

_MAP_LIBRARIES = ("pyogrio", "pyproj", "shapely")


@contextmanager
def reading_with(library: str, kind: str) -> Iterator[None]:
    """Around the import and the use of a library, whose errors on a bad file are of any class."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # they are about styles, and other things not read
            yield
    except ImportError:
        needed = " ".join(_MAP_LIBRARIES) if library in _MAP_LIBRARIES else library
        raise UserError(
            f"to read {kind} takes {library}, which is part of dyncluster[formats]. In the clone, "
            f'run: pip install "./bindings/python[formats]"; or anywhere: pip install {needed}'
        ) from None
    except (UserError, MemoryError):
        raise
    except Exception as error:
        raise UserError(f"the file cannot be read as {kind}: {error}. Save it as CSV.") from None
