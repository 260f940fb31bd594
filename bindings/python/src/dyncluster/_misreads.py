"""Arrays that are valid as they stand, but that mean something else than the library would read."""

import inspect
import math
import traceback
import warnings
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations, takewhile
from typing import Any, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import ArrayLike

from . import _axes
from ._arrays import PLAIN, Floats, floats
from ._errors import InvalidArgumentError

Names: TypeAlias = tuple[str, ...]

ONE_TRIANGLE = (
    "the matrix has only zeros on one side of its diagonal, and these count as distances of 0. "
    "If only one triangle was filled in, mirror it"
)


def warn(message: str) -> None:
    """Points to the line that called into the package, however deep the call has gone."""
    frames = (frame for frame, _ in traceback.walk_stack(inspect.currentframe()))
    packages = (frame.f_globals.get("__name__", "").partition(".")[0] for frame in frames)
    ours = list(takewhile((__package__, "sklearn").__contains__, packages))
    warnings.warn(message, stacklevel=len(ours) + 1)


def _is_list_of_records(positions: object) -> TypeGuard[Sequence[Any]]:
    if not isinstance(positions, (list, tuple)) or PLAIN.issuperset(map(type, positions)):
        return False
    return any(map(_own_names, positions))


def _own_names(positions: Any) -> Names | None:  # noqa: ANN401
    if type(positions) in PLAIN:
        return None
    # An Arrow table, a data frame, and a named tuple.
    for attribute in ("column_names", "columns", "_fields"):
        if hasattr(type(positions), attribute):
            return tuple(map(str, getattr(positions, attribute)))
    if hasattr(type(positions), "asDict"):  # a row from Spark
        return tuple(getattr(positions, "__fields__", ())) or None
    keys = tuple(positions.keys()) if hasattr(positions, "keys") else ()
    return keys if keys and all(isinstance(key, str) for key in keys) else None


def column_names(positions: object) -> Names | None:
    """Of a table, of one of its rows, or of a list of rows that all have the same."""
    if not _is_list_of_records(positions):
        return _own_names(positions)
    found = list(dict.fromkeys(map(_own_names, positions)))
    for first, other in combinations(filter(None, found), 2):
        orders = {names_put_latitude_first(names) for names in (first, other) if _in_degrees(names)}
        if sorted(first) == sorted(other) or orders == {True, False}:
            raise InvalidArgumentError(f"the rows have different columns: {first} and {other}")
    return found[0] if len(found) == 1 else None


def names_on_globe(positions: object) -> Names | None:
    """A table's x and y run east and north, but a program's own rows use them in either way."""
    names = column_names(positions)
    return names if not isinstance(positions, (list, tuple)) or _in_degrees(names) else None


@lru_cache(maxsize=64)
def _in_degrees(names: Names | None) -> bool:
    return any(axis and axis.degrees for axis in map(_axes.axis, names or ()))


@lru_cache(maxsize=64)  # rows that come one by one bring the same names each time
def names_put_latitude_first(names: Names | None) -> bool | None:
    """None if they do not tell."""
    return _axes.latitude_first(*names) if names and len(names) == 2 else None


def latitude_first(positions: ArrayLike, *, listed: bool = False) -> ArrayLike:
    """Positions on the globe in the library's order, where their names tell it."""
    if _is_list_of_records(positions):
        rows: list[Any] = [latitude_first(row, listed=True) for row in positions]
        return rows
    names = _own_names(positions)
    if names is None or len(names) != 2:
        return positions
    telling = _in_degrees(names) or not (listed or isinstance(positions, tuple))
    in_order = names_put_latitude_first(names) if telling else None
    if in_order is None:
        warn(
            f"column {names[0]!r} was taken as the latitude and {names[1]!r} as the longitude. "
            "Name them lat and lon to say which is which"
        )
    return floats(positions, "positions")[..., ::-1] if in_order is False else positions


def look_like_radians(positions: Floats) -> bool:
    """Latitude first. In degrees, these would all be in the Gulf of Guinea."""
    reach = np.abs(positions).max(axis=0)
    return bool(reach.any() and (reach <= (math.pi / 2, 2 * math.pi)).all())


def has_one_triangle(matrix: Floats) -> bool:
    if matrix.shape[0] != matrix.shape[1] or matrix.diagonal().any():
        return False
    below = any(row[:n].any() for n, row in enumerate(matrix))
    above = any(row[n:].any() for n, row in enumerate(matrix))
    return below != above
