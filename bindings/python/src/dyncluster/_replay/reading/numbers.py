"""From columns of text to numbers, with one decimal mark for the whole file."""

import copy
from collections import Counter
from collections.abc import Iterator

import numpy as np

from ..._arrays import Floats
from ..messages import UserError, quoted
from .cells import COMMA, POINT, is_missing, is_number, value
from .rows import SEMICOLON
from .table import Column, Flags, Table

MARKS = {"point": POINT, "comma": COMMA}
MARK_NAMES = {mark: name for name, mark in MARKS.items()}

_OTHER = {POINT: COMMA, COMMA: POINT}


class NumberReader:
    """Reads the cells of these columns, and fails at the first that is in doubt."""

    def __init__(
        self, table: Table, coordinates: list[Column], amounts: list[Column], mark: str | None
    ) -> None:
        self._table, self._coordinates, self._amounts = table, coordinates, amounts
        self._columns = [column for column in coordinates + amounts if not column.computed]
        self._known: dict[Column, Floats] = {}
        self._told = mark is not None and table.decimal in (None, mark)
        self.mark = table.decimal or mark or self._find_mark()
        self._proven = self._told or self._has_sure_groups()

    def read(self, columns: list[Column], wanted: Flags, if_missing: str) -> Floats:
        """A row for each of the table's, NaN unless `wanted`, which has a flag for each row or for
        each cell. `if_missing` is advice to give."""
        values = self.values(columns)
        wanted = np.broadcast_to(wanted.reshape(len(values), -1), values.shape)
        values[~wanted] = np.nan
        faults = np.argwhere(np.isnan(values) & wanted)
        if len(faults) > 0:
            raise self._fault(faults[0][0], columns[faults[0][1]], len(faults), if_missing)
        return values

    def of_part(self, table: Table, amounts: list[Column]) -> "NumberReader":
        """For some of the table's rows, with what all of them have shown."""
        part = copy.copy(self)
        part._table, part._amounts = table, amounts
        return part

    def values(self, columns: list[Column]) -> Floats:
        """NaN where a cell cannot be read."""
        for column in columns:
            if column not in self._known:
                self._known[column] = self._read_column(column)
        return np.column_stack([self._known[column] for column in columns])

    def _read_column(self, column: Column) -> Floats:
        if column.plain is not None and (self.mark == POINT or column.computed):
            return column.plain
        proven = self._proven or (column in self._amounts and self._coordinates_show_the_mark())
        known = {cell: self._value(cell, proven) for cell in set(column.cells)}
        return np.array([known[cell] for cell in column.cells], dtype=float)

    def _value(self, cell: str, proven: bool) -> float | None:
        grouped_or_not = _OTHER[self.mark] in cell and _is_ambiguous(cell)
        return None if grouped_or_not and not proven else value(cell, self.mark)

    def _coordinates_show_the_mark(self) -> bool:
        """Then a weight such as "6,100" has thousands. A coordinate like it may be a slip."""
        written = [column for column in self._coordinates if not column.computed]
        cells = (cell for column in written for cell in column.cells if self.mark in cell)
        return self._table.decimal is None and any(not _is_ambiguous(cell) for cell in cells)

    def _find_mark(self) -> str:
        """The mark that most cells prove. "1,234" and "1.234" prove nothing."""
        if all(column.plain is not None for column in self._columns) and (
            self._table.delimiter != SEMICOLON or _votes(self._columns)
        ):
            return POINT
        others = [column for column in self._table.columns if column.numeric]
        if votes := _votes(self._columns) or _votes(others):
            return max(votes, key=votes.__getitem__)
        # Spreadsheets part cells with semicolons where the comma is the decimal mark.
        commas = any(COMMA in cell for cell in _distinct(self._columns))
        return COMMA if commas and self._table.delimiter == SEMICOLON else POINT

    def _has_sure_groups(self) -> bool:
        """Whether some cell, such as "1,234.5", shows that the file sets thousands apart."""
        return any(
            _OTHER[self.mark] in cell and value(cell, self.mark) and not _is_ambiguous(cell)
            for cell in _distinct([column for column in self._columns if column.plain is None])
        )

    def _fault(self, row: int, column: Column, count: int, if_missing: str) -> UserError:
        cell = column.cells[row]
        if not cell:
            problem = f"the number is missing. {if_missing}"
        elif _is_ambiguous(cell):
            problem = (
                f"{quoted(cell)} could be {value(cell, POINT):g} or {value(cell, COMMA):g}. "
                "Pass --decimal point or --decimal comma."
            )
        elif is_number(cell):
            source = "--decimal says" if self._told else "the file's other numbers have"
            problem = (
                f"{quoted(cell)} has a decimal {MARK_NAMES[_OTHER[self.mark]]}, but {source} "
                f"a decimal {MARK_NAMES[self.mark]}."
            )
        else:
            problem = f"{quoted(cell)} is not a number."
            if is_missing(cell):
                problem += f" {if_missing}"
            headed = self._table.header_line is not None and is_missing(cell)
            if row == 0 and self._table.delimiter and not headed:
                problem += " If the line is a header or a title, see --header and --skip."
        others = f" ({count:,} cells in all cannot be read.)" if count > 1 else ""
        return UserError(f"{self._table.place(row, column)}: {problem}{others}")


def gaps(columns: list[Column]) -> Flags:
    """The rows in which one of the columns is empty, or says that its number is lacking."""
    each = [
        np.isnan(column.plain)
        if column.plain is not None
        else np.array([not cell or is_missing(cell) for cell in column.cells])
        for column in columns
    ]
    return np.asarray(np.any(each, axis=0))


def _distinct(columns: list[Column]) -> Iterator[str]:
    return (cell for column in columns for cell in dict.fromkeys(column.cells))


def _is_ambiguous(cell: str) -> bool:
    readings = {value(cell, POINT), value(cell, COMMA)}
    return None not in readings and len(readings) == 2


def _votes(columns: list[Column]) -> Counter[str]:
    """For each mark, the cells that can be read with it alone."""
    votes: Counter[str] = Counter()
    for cell in _distinct(columns):
        marks = [mark for mark in _OTHER if value(cell, mark) is not None]
        if len(marks) == 1:
            votes[marks[0]] += 1
    return votes
