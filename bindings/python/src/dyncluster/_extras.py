"""Says how to install what an optional module needs."""

from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def needed_for(extra: str) -> Iterator[None]:
    """Surrounds the imports of the module that has this extra's name."""
    try:
        yield
    except ImportError as error:
        command = f'pip install "/path/to/dyncluster/bindings/python[{extra}]"'
        message = f"dyncluster.{extra} needs its extra: {command}. {error}"
        raise type(error)(message, name=error.name) from error
