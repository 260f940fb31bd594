"""NumPy's .npy files."""

import io
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..messages import UserError
from .cells import POINT
from .table import Column, Table


def read(raw: bytes) -> Table:
    try:
        array = np.load(io.BytesIO(raw), allow_pickle=False)  # a pickle could run any code
    except Exception as error:  # the errors of a broken header are of many classes
        if isinstance(error, MemoryError):
            raise
        raise UserError(f"the file cannot be read as an array of numbers: {error}") from None
    if array.size == 0 or array.ndim not in ((1,) if array.dtype.names else (1, 2)):
        raise UserError(f"the array has the shape {array.shape}, and needs a row for each point.")
    if array.dtype.names:
        fields = [(name, array[name]) for name in array.dtype.names]
    else:
        fields = [("", values) for values in array.reshape(len(array), -1).T]
    columns = [_column(n, name, values) for n, (name, values) in enumerate(fields, 1)]
    return Table("NumPy", columns, np.arange(1, len(array) + 1), "row", decimal=POINT)


def _column(number: int, name: str, values: NDArray[Any]) -> Column:
    kind = values.dtype.kind
    if kind in "cV" or values.ndim > 2:
        raise UserError(f"the array holds {values.dtype}, and not real numbers.")
    if values.ndim == 2:
        return Column.of_vectors(number, name, values.astype(float))
    if kind == "m":
        values = np.char.add((values / np.timedelta64(1, "s")).astype(str), "s")
    if kind == "b":
        values = values.astype(int)
    if kind in "fiub" and np.isfinite(values).all():
        return Column(number, name, lambda: values.astype(str).tolist(), values.astype(float))
    return Column(number, name, values.astype(str).tolist())
