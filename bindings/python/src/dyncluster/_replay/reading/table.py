"""A file of any format as columns of text."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Floats
from ..._options import MetricName
from ..messages import quoted
from .cells import is_number, mostly_numeric

Ints: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]

_PLAIN_CHARACTERS = re.compile(r"[0-9.eE+-]*")


@dataclass(frozen=True)
class Format:
    """What the user said about the file. None leaves a matter to be found out."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    skip: int = 0
    sheet: str | None = None
    names: tuple[str, ...] = ()
    """Of the columns that the user asked for."""
    matrix: bool = False
    no_routes: bool = False
    """Whether a matrix may have empty cells."""
    needs_numbers: bool = True


class Column:
    """`cells` may be a function that gives them: where the `values` are known, few are needed."""

    def __init__(
        self,
        number: int,
        name: str,
        cells: list[str] | Callable[[], list[str]],
        values: Floats | None = None,
    ) -> None:
        self.number = number
        """From 1, as users count."""
        self.name = " ".join(name.split())
        self._cells, self._values = cells, values

    @cached_property
    def cells(self) -> list[str]:
        return self._cells() if callable(self._cells) else self._cells

    @property
    def title(self) -> str:
        """For headings. A name that is a number is told apart from the column's own number."""
        if is_number(self.name):
            return f"column {self.number} ({quoted(self.name)})"
        return self.name or f"column {self.number}"

    @cached_property
    def plain(self) -> Floats | None:
        """The values, if every cell is a number as programs write them. This is the quick way."""
        if self._values is not None or not _PLAIN_CHARACTERS.fullmatch("".join(self.cells)):
            return self._values
        try:
            return np.array(self.cells, dtype=float)
        except ValueError:
            return None

    @cached_property
    def numeric(self) -> bool:
        return self.plain is not None or mostly_numeric(self.cells)

    @property
    def empty(self) -> bool:
        return self.plain is None and not any(self.cells)


@dataclass
class Table:
    kind: str
    """The format, as the summary names it."""
    columns: list[Column]
    lines: Ints
    """Where in the file each row starts, counted in `unit` from 1."""
    unit: str = "line"
    header_line: int | None = None
    delimiter: str | None = None
    widths: Ints | None = None
    """The cells that each row had, if some were short. Those lacking are empty in the columns."""

    # What the format itself lays down, so that it need not be guessed.
    decimal: str | None = None
    coordinates: list[Column] = field(default_factory=list)
    id: Column | None = None
    metric: MetricName | None = None

    def __len__(self) -> int:
        return len(self.lines)

    def place(self, row: int, column: Column | None = None) -> str:
        where = f"{self.unit} {self.lines[row]}"
        if column is None:
            return where
        return f"{where}, column {column.number}" + (f" ({column.name})" if column.name else "")
