"""Arrays that are valid as they stand, but that mean something else than the library would read."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from . import _axes
from ._arrays import Floats, floats

ONE_TRIANGLE = (
    "the matrix has only zeros on one side of its diagonal, and these count as distances of 0. "
    "If only one triangle was filled in, mirror it"
)


def _names(positions: object) -> list[str] | None:
    """Of the columns of a data frame or an Arrow table, or of the entries of one of its rows."""
    for attribute in ("column_names", "columns"):
        if hasattr(type(positions), attribute):
            return [str(name) for name in getattr(positions, attribute)]
    names = list(positions.keys()) if hasattr(positions, "keys") else []
    return names if names and all(isinstance(name, str) for name in names) else None


def latitude_first(positions: ArrayLike) -> ArrayLike:
    """Positions on the globe in the library's order, where their names tell it."""
    names = None if type(positions) is np.ndarray else _names(positions)
    if names is None or len(names) != 2:
        return positions
    in_order = _axes.latitude_first(*names)
    if in_order is None:
        warnings.warn(
            f"column {names[0]!r} was taken as the latitude and {names[1]!r} as the longitude. "
            "Name them lat and lon to say which is which",
            stacklevel=4,
        )
    return floats(positions, "positions")[..., ::-1] if in_order is False else positions


def has_one_triangle(matrix: Floats) -> bool:
    if matrix.shape[0] != matrix.shape[1] or matrix.diagonal().any():
        return False
    below = any(row[:n].any() for n, row in enumerate(matrix))
    above = any(row[n:].any() for n, row in enumerate(matrix))
    return below != above
