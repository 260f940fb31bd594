"""The shapes in which a matrix of distances, and parts of one, are given."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, floats
from ._errors import InvalidArgumentError, NotNumbersError


def distances(given: ArrayLike, name: str) -> Floats:
    """A sparse matrix leaves out the pairs that have no edge, and to fill in 0 would join them."""
    if hasattr(type(given), "nnz"):
        raise NotNumbersError(
            f"{name} is a sparse matrix, and the library needs every distance. For a graph, pass "
            "scipy.sparse.csgraph.shortest_path(graph). If a pair that is left out has no route, "
            "copy the entries into an array that is filled with numpy.inf, and set a penalty"
        )
    return floats(given, name)


def from_condensed(pairs: Floats) -> Floats:
    """The square matrix whose upper triangle this is, row after row, as from SciPy's `pdist`."""
    size = (1 + math.isqrt(1 + 8 * len(pairs))) // 2
    if len(pairs) == 0 or size * (size - 1) // 2 != len(pairs):
        raise InvalidArgumentError(
            f"metric must be a name, a function or a matrix, not an array of shape {pairs.shape}. "
            "A condensed matrix of n points has n * (n - 1) / 2 entries"
        )
    matrix = np.zeros((size, size))
    for n, row in enumerate(np.split(pairs, np.cumsum(np.arange(size - 1, 0, -1)))):
        matrix[n, n + 1 :] = matrix[n + 1 :, n] = row
    return matrix


def rows_of(given: ArrayLike, width: int) -> Floats:
    """A flat list is one row."""
    rows = distances(given, "rows")
    if rows.shape in ((0,), (width,)):
        return rows.reshape(-1, width)
    if rows.ndim != 2 or rows.shape[1] != width:
        raise InvalidArgumentError(f"rows must have shape (n, {width}), not {rows.shape}")
    return rows


def extension(
    shape: tuple[int, int], new_rows: ArrayLike, new_columns: ArrayLike | None
) -> tuple[bytes, int, bytes | None, int]:
    """The arguments of `dc_extend_matrix`, for a matrix of this shape."""
    height, width = shape
    if new_columns is None:
        rows = distances(new_rows, "rows")
        rows = rows_of(rows, max(width, rows.shape[-1]) if rows.ndim else width)
        return rows.tobytes(), len(rows), None, rows.shape[1] - width
    columns = distances(new_columns, "columns")
    if columns.ndim not in (1, 2) or len(columns) != height:
        raise InvalidArgumentError(f"columns must have shape ({height}, n), not {columns.shape}")
    added = columns.size // height
    rows = rows_of(new_rows, width + added)
    return rows.tobytes(), len(rows), columns.tobytes(), added
