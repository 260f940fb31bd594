"""A file of any format as columns of text."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Floats
from ..._options import MetricName
from ..messages import quoted
from .cells import is_missing, is_number, looks_numeric, mostly_numeric
from .notations import notation
from .rows import sample
from .systems import System

Ints: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]

_TELLING = 100  # cells
_PLAIN_CHARACTERS = re.compile(r"[0-9.eE+-]*")


@dataclass(frozen=True)
class Format:
    """What the user said about the file. None leaves a matter to be found out."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    skip: int = 0
    layer: str | None = None
    """The sheet, the layer, the file in an archive or the list in JSON."""
    names: tuple[str, ...] = ()
    """Of the columns that the user asked for."""
    matrix: bool = False
    no_routes: bool = False
    """Whether a matrix may have empty cells."""
    needs_numbers: bool = True
    path: Path | None = None
    """None for standard input."""
    layer_flag: str = "--layer"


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
        self.computed = False
        """Whether the values never were text, so that no decimal mark concerns them."""
        self.source: Column | None = None
        """The file's column, if this one was made from it."""
        self.vectors: Floats | None = None
        """If the format has a list of numbers in each cell."""

    @classmethod
    def of_numbers(cls, number: int, name: str, values: Floats) -> "Column":
        """NaN is an empty cell."""
        column = cls(number, name, lambda: list(map(_spelled, values.tolist())), values)
        column.computed = True
        return column

    @classmethod
    def of_vectors(cls, number: int, name: str, vectors: Floats) -> "Column":
        def cells() -> list[str]:
            return ["" if np.isnan(row).all() else str(row.tolist()) for row in vectors]

        column = cls(number, name, cells)
        column.vectors = vectors
        return column

    def derive(self, name: str, values: Floats) -> "Column":
        column = Column.of_numbers(self.number, name, values)
        column.source = self.source or self
        return column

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
        if self._values is not None or self.vectors is not None:
            return self._values
        # A geometry in hexadecimal may happen to have no letter.
        if not _PLAIN_CHARACTERS.fullmatch("".join(self.cells)) or notation(self.cells[0]):
            return None
        try:
            return np.array(self.cells, dtype=float)
        except ValueError:
            return None

    @cached_property
    def numeric(self) -> bool:
        if self.plain is not None or self.vectors is not None:
            return self.vectors is None
        # A long column of text is known by a sample.
        some = [cell for cell in sample(self.cells) if cell and not is_missing(cell)]
        return (len(some) < _TELLING or any(map(looks_numeric, some))) and mostly_numeric(
            self.cells
        )

    @property
    def empty(self) -> bool:
        return self.plain is None and self.vectors is None and not any(self.cells)


def _spelled(number: float) -> str:
    return "" if math.isnan(number) else repr(number).removesuffix(".0")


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
    preamble: list[str] = field(default_factory=list)
    """The lines above the data, such as a title."""

    # What the format itself lays down, so that it need not be guessed.
    decimal: str | None = None
    coordinates: list[Column] = field(default_factory=list)
    id: Column | None = None
    metric: MetricName | None = None
    system: System | None = None
    index: list[Column] = field(default_factory=list)
    """That of a saved data frame."""

    def __len__(self) -> int:
        return len(self.lines)

    def place(self, row: int, column: Column | None = None) -> str:
        where = f"{self.unit} {self.lines[row]}"
        if column is None:
            return where
        column = column.source or column
        return f"{where}, column {column.number}" + (f" ({column.name})" if column.name else "")
