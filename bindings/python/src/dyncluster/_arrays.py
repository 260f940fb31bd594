"""Checks what users pass, and copies it into the bytes that the extension takes."""

import array
import operator
import warnings
from collections.abc import Iterable
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InvalidArgumentError, NotNumbersError, id_out_of_range

Id: TypeAlias = SupportsIndex | str
Ids: TypeAlias = Iterable[Id]
Floats: TypeAlias = NDArray[np.float64]
Labels: TypeAlias = NDArray[np.uint64]

FLOAT = np.dtype(np.float64)
LABEL = np.dtype(np.uint64)

# The usual entries and rows of a list, which have neither names nor a mask.
PLAIN = frozenset({float, int, np.float64, list, tuple, np.ndarray})

_WARNS_OF_RAGGED = np.lib.NumpyVersion(np.__version__) < "1.24.0"


def _as_array(values: Any) -> NDArray[Any]:  # noqa: ANN401
    """Before 1.24, NumPy only warns of rows of different lengths."""
    if not _WARNS_OF_RAGGED:
        return np.asarray(values)
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "Creating an ndarray from ragged")
        return np.asarray(values)


def _place(index: Iterable[int]) -> str:
    numbers = list(index)
    if len(numbers) == 2:
        return f"row {numbers[0]}, column {numbers[1]}"
    return f"entry {', '.join(map(str, numbers)) or 0}"


def refuse_masked(values: Any, name: str) -> None:  # noqa: ANN401
    """NumPy and scikit-learn would read what lies under the mask, of an array or of its rows."""
    if isinstance(values, (list, tuple)):
        if PLAIN.issuperset(map(type, values)) or not any(map(_is_masked, values)):
            return
        values = np.ma.stack(values)
    if _is_masked(values):
        place = _place(np.argwhere(np.ma.getmaskarray(values))[0])
        raise InvalidArgumentError(f"{name} has masked entries, the first in {place}")


def _is_masked(values: object) -> bool:
    return isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values)


def _unmasked(values: Any, name: str) -> NDArray[Any]:  # noqa: ANN401
    if hasattr(type(values), "nnz"):
        raise NotNumbersError(
            f"{name} is a sparse matrix, and the library takes dense ones. Pass its .toarray(), "
            "in which every entry that was left out is 0"
        )
    refuse_masked(values, name)
    try:
        return _as_array(values)
    except (ValueError, UserWarning) as error:
        raise InvalidArgumentError(f"{name} has rows of different lengths") from error


def floats(values: ArrayLike, name: str) -> Floats:
    """Real numbers as float64. NumPy alone would also take text, dates and complex numbers."""
    given = values if type(values) is np.ndarray else _unmasked(values, name)
    if given.dtype is FLOAT:
        return given
    if given.dtype.kind in "fiub" or given.size == 0:
        return given.astype(FLOAT)
    if given.dtype.kind == "O":  # such as Decimal, or a data frame of mixed types
        return _floats_of_objects(given, name)
    raise TypeError(f"{name} must hold real numbers, not {given.dtype.name}")


def _floats_of_objects(given: NDArray[Any], name: str) -> Floats:
    numbers = array.array("d")
    try:
        numbers.extend(given.flat)
    except TypeError:
        entry = given.flat[len(numbers)]
        place = _place(map(int, np.unravel_index(len(numbers), given.shape)))
        missing = entry is None or type(entry).__name__ in ("NAType", "NaTType")
        problem = f"is missing ({entry})" if missing else f"is {entry!r}"
        raise NotNumbersError(f"{name} must hold real numbers, but {place} {problem}") from None
    return np.array(numbers).reshape(given.shape)


def pack_ids(ids: Iterable[SupportsIndex], name: str) -> bytes:
    if not isinstance(ids, np.ndarray) or ids.dtype.kind == "O":
        return _pack_each(ids, name)
    given = _unmasked(ids, name)
    if given.ndim != 1:
        raise InvalidArgumentError(f"{name} must have one dimension, not shape {given.shape}")
    if given.size > 0 and given.dtype.kind not in "iu":
        raise TypeError(f"{name} must hold integers, not {given.dtype.name}")
    if given.size > 0 and given.min() < 0:
        raise id_out_of_range(given.min())
    return given.astype(LABEL, copy=False).tobytes()


def _pack_each(ids: Iterable[SupportsIndex], name: str) -> bytes:
    """Avoids NumPy, which rounds a list through float64 if it mixes large and small integers."""
    try:
        given = list(ids)
        if bool in map(type, given):
            raise TypeError("True and False are not ids")
        numbers = list(map(operator.index, given))
    except TypeError as error:
        raise TypeError(f"{name} must be a sequence of integers or texts: {error}") from None
    try:
        return array.array("Q", numbers).tobytes()
    except OverflowError:
        raise id_out_of_range(min(numbers) if min(numbers) < 0 else max(numbers)) from None


def pack_position(position: ArrayLike, dimension: int) -> bytes:
    given = floats(position, "position")
    if given.ndim > 1 or given.size != dimension:
        raise InvalidArgumentError(f"position must have shape ({dimension},), not {given.shape}")
    return given.tobytes()


def position_rows(positions: ArrayLike, dimension: int) -> Floats:
    """A position in each row. A flat list is one position, or in one dimension many."""
    given = floats(positions, "positions")
    if given.ndim < 2 and (dimension == 1 or given.size in (0, dimension)):
        return given.reshape(-1, dimension)
    if given.ndim != 2 or given.shape[1] != dimension:
        raise InvalidArgumentError(f"positions must have shape (n, {dimension}), not {given.shape}")
    return given


def pack_entries(
    ids: bytes, rows: Floats, amounts: ArrayLike | None, name: str
) -> tuple[bytes, bytes, bytes | None]:
    """Points with their weights, or sites with their opening costs, which `name` stands for."""
    count = len(ids) // LABEL.itemsize
    if len(rows) != count:
        raise InvalidArgumentError(f"there are {count} ids but {len(rows)} positions")
    if amounts is None:
        return ids, rows.tobytes(), None
    given = floats(amounts, name)
    if given.shape != (count,):
        raise InvalidArgumentError(f"{name} must have shape ({count},), not {given.shape}")
    return ids, rows.tobytes(), given.tobytes()
