"""The quick way through a long, regular file: its head shows the layout, and NumPy parses it."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .rows import SPACE, TAB
from .table import Column, Table

HEAD = 1000
"""Lines. They hold any title and header, and enough rows to tell those from data."""


def extend(head: Table, lines: list[str], delimiter: str) -> Table | None:
    """The whole table, or None if some line needs the care of being read by itself."""
    start = int(head.lines[0]) - 1
    body = lines[start:]
    numbers = start + 1 + np.flatnonzero(np.fromiter(map(bool, body), bool, len(body)))
    text = "\n".join(body)
    # NumPy reads these quotes otherwise than the csv module does.
    if '"' in text and (delimiter in (SPACE, TAB) or ' "' in text):
        return None

    guess: list[type] = [float if column.plain is not None else object for column in head.columns]
    records = _parse(body, delimiter, guess)
    if records is None and float in guess:
        records = _parse(body, delimiter, [object] * len(guess))
    if records is None or len(records) != len(numbers):
        return None

    columns = []
    for n, column in enumerate(head.columns):
        field = records[f"f{n}"]
        if field.dtype == object:
            columns.append(Column(column.number, column.name, list(map(str.strip, field))))
        else:
            values = field.copy() if np.isfinite(field).all() else None
            cells = partial(_cells, text, delimiter, n)
            columns.append(Column(column.number, column.name, cells, values))
    if all(column.plain is None for column in columns) and not all(
        map(any, zip(*(column.cells for column in columns), strict=True))
    ):
        return None  # a row of empty cells is no row
    return replace(head, columns=columns, lines=numbers, widths=None)


def _load(lines: list[str], delimiter: str, **options: Any) -> NDArray[Any]:  # noqa: ANN401
    between = None if delimiter == SPACE else delimiter
    return np.loadtxt(lines, delimiter=between, comments=None, quotechar='"', ndmin=1, **options)


def _parse(lines: list[str], delimiter: str, kinds: list[type]) -> NDArray[Any] | None:
    try:
        return _load(lines, delimiter, dtype=[(f"f{n}", kind) for n, kind in enumerate(kinds)])
    except ValueError:
        return None


def _cells(text: str, delimiter: str, index: int) -> list[str]:
    return list(map(str.strip, _load(text.split("\n"), delimiter, dtype=object, usecols=index)))
