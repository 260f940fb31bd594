"""Tells the title, the header and the units from the first row of data."""

import re
from collections.abc import Callable
from typing import NamedTuple

from ... import _axes
from ..messages import UserError, counted
from .cells import COMMA, POINT, is_missing, is_number, mostly_numeric, value
from .notations import is_datum
from .rows import SPACE, Row, could_be_one_column, sample, usual

_UNIT = re.compile(
    r"\(.*\)|\[.*\]|[-=:]*|%|°[CFNE]?|deg(rees?)?|rad|units?|[kcm]?[mgls]|ft|mi|hz|db|ppm|usd|eur"
    r"|[a-zµ]{1,3}/[a-z]{1,3}\^?[23²³]?",
    re.IGNORECASE,
)
_YEARS = range(1800, 2200)
_LONG_COUNT = 5  # a row of data seldom counts this far by chance


class Top(NamedTuple):
    header: Row | None
    start: int
    """The index of the first row of data."""


class HeaderFinder:
    """Judges the first rows by the columns in which the rest of the file has numbers."""

    def __init__(self, rows: list[Row], lines: list[str], delimiter: str, sparse: bool) -> None:
        """In a `sparse` table, any number of a row's cells may be empty."""
        self._rows, self._lines, self._delimiter, self._sparse = rows, lines, delimiter, sparse
        # A short file may be half title, so the sample is of rows with a number in them.
        self._sample = [row for row in sample(rows) if any(map(is_datum, row.cells))]
        self.width = usual(row.filled_width() for row in self._sample)
        self.padded_width = usual(len(row.cells) for row in self._sample)
        if sparse:
            self.width = max((row.filled_width() for row in self._sample), default=0)
        self._numeric = [
            n for n in range(self.width) if mostly_numeric(_column(self._sample, n), is_datum)
        ]

    def find(self, expected: bool | None) -> Top:
        """`expected` is what the user said about there being a header."""
        if self._heads_angles() and expected is not False:
            return Top(self._rows[0], 1)
        if not self._numeric and len(self._rows) == 1:
            raise UserError(
                f"line {self._rows[0].line} is the only row, and no row of numbers follows it. "
                "If it has numbers, name the --delimiter."
            )
        if not self._numeric:
            raise UserError("no row of numbers was found. If there are some, name the --delimiter.")
        anchor = self._first(self._is_data, default=0)
        header = self._named_header(anchor)
        if header is not None and expected is not False:
            return Top(self._rows[header], self._after_units(header + 1, anchor))
        if expected is not False and (paired := self._names_a_pair(anchor)) is not None:
            return Top(self._rows[paired], paired + 1)
        start = self._first(self._has_number, default=anchor) if header is None else header
        if expected or (expected is None and self._is_numbered_header(self._rows[start])):
            return Top(self._rows[start], start + 1)
        if expected is None and start > 0:
            self._require_title(self._rows[start - 1], self._rows[start])
        return Top(None, start)

    def _first(self, test: Callable[[Row], bool], default: int) -> int:
        return next((n for n, row in enumerate(self._rows) if test(row)), default)

    def _numeric_cells(self, row: Row) -> list[str]:
        return [row.cells[n] for n in self._numeric if n < len(row.cells)]

    def _has_number(self, row: Row) -> bool:
        """Or a mark for a missing one."""
        if _is_rule(row) or self._is_caption(row):
            return False
        cells = [cell for cell in self._numeric_cells(row) if cell]
        return any(map(is_datum, cells)) or (bool(cells) and all(map(is_missing, cells)))

    def _is_caption(self, row: Row) -> bool:
        """Whether a line has a number by chance, as "Rows:,29" or "Survey of 2024" do."""
        if row.cells[0].endswith(":") and row.filled_width() == 2:
            return True
        if self._delimiter != SPACE or sum(map(is_datum, row.cells)) >= len(self._numeric):
            return False
        signs = [
            len(row.cells) != self.width,
            not "".join(self._lines[row.line : row.line + 1]),  # an empty line follows
            any(cell[:1].isalpha() and not is_missing(cell) for cell in self._numeric_cells(row)),
        ]
        return sum(signs) >= 2

    def _is_data(self, row: Row) -> bool:
        numbers = sum(map(is_datum, self._numeric_cells(row)))
        return (self._sparse or 2 * numbers > len(self._numeric)) and self._has_number(row)

    def _is_units(self, row: Row) -> bool:
        cells = self._numeric_cells(row)
        return any(cells) and all(map(_UNIT.fullmatch, cells)) and not self._has_number(row)

    def _fits(self, row: Row) -> bool:
        return len(row.cells) == self.width or (
            len(row.cells) > self.width and self._delimiter != SPACE
        )

    def _could_name(self, row: Row) -> bool:
        # A saved series has no name over its index.
        fewest = 1 if self.width == 2 and not row.cells[0] else min(2, self.width)
        named = sum(map(bool, row.cells)) >= fewest and any(self._numeric_cells(row))
        return self._fits(row) and named and not self._has_number(row) and not _is_rule(row)

    def _named_header(self, anchor: int) -> int | None:
        candidates = [n for n in range(anchor) if self._could_name(self._rows[n])]
        while len(candidates) > 1 and self._heads(*(self._rows[n] for n in candidates[-2:])):
            candidates.pop()
        return candidates[-1] if candidates else None

    def _heads_angles(self) -> bool:
        """Only its header tells that 60:30:15 is an angle, and so that the table has data."""
        return (
            not self._numeric
            and len(self._rows) > 1
            and any(pair.degrees for pair in _axes.pairs(self._rows[0].cells))
        )

    def _names_a_pair(self, anchor: int) -> int | None:
        """A row with "lat" and "lon" over numbers is the header, though it also has years."""
        for n, row in enumerate(self._rows[: anchor + 1]):
            pairs = _axes.pairs(row.cells) if self._fits(row) else []
            if any({pair.north, pair.east} <= set(self._numeric) for pair in pairs):
                return n
        return None

    def _heads(self, upper: Row, lower: Row) -> bool:
        """Whether `upper` is the header, so that `lower` holds units or is a broken row of data."""
        if lower.line != upper.line + 1:
            return False
        names = [cell for cell in upper.cells if cell]
        complete = len(set(names)) == len(names) >= self.width
        if self._delimiter == SPACE or self.width == 1:  # then any title splits as a header does
            return complete and self._is_units(lower) and not lower.cells[0].isalpha()
        prose = re.search(", |:", self._lines[upper.line - 1]) is not None
        return complete and (not prose or self._is_units(lower))

    def _after_units(self, start: int, anchor: int) -> int:
        return next((n for n in range(start, anchor) if not self._is_units(self._rows[n])), anchor)

    def _is_numbered_header(self, row: Row) -> bool:
        """Recognises "Letter,1,2,3", and asks about "0,1,2" or "2019,2020" where in doubt."""
        run = _counting(self._numeric_cells(row))
        others = [other for other in self._sample if other is not row]
        if not run or not others or _counting(self._numeric_cells(others[0])):
            return False
        long = len(run) >= _LONG_COUNT and run.start in (0, 1)
        if long and any(_stands_out(cell, _column(others, n)) for n, cell in enumerate(row.cells)):
            return True
        fractions_below = len(others) >= _LONG_COUNT and not any(
            cell.isdecimal() for other in others for cell in self._numeric_cells(other)
        )
        if (
            long
            or run.start in _YEARS
            or (fractions_below and run.start == 0 and row.cells[-1].isdecimal())
        ):
            raise UserError(
                f"line {row.line}, column {self._numeric[0] + 1}: the numbers {run[0]} to "
                f"{run[-1]} could be the columns' names or a row of data. "
                "Pass --header or --no-header."
            )
        return False

    def _require_title(self, above: Row, first: Row) -> None:
        """A header with too few names means that the rows have been split in the wrong places."""
        if above.line + 1 != first.line or self._delimiter == SPACE:
            return
        count = len(above.cells)
        one_number = self._delimiter == COMMA and could_be_one_column(self._lines)
        prose = ", " in self._lines[above.line - 1] or above.cells[0].endswith(":")
        if count < self.width and (one_number or (count > 1 and not prose)):
            raise UserError(
                f"line {first.line}, column {count + 1}: the row has {len(first.cells)} cells, but "
                f"line {above.line} names {counted(count, 'column')}. If that line is a title, "
                f"pass --skip {above.line}. "
                + ("If the commas are decimal marks, pass --decimal comma." if one_number else "")
            )


def _is_rule(row: Row) -> bool:
    """Whether a row is only dashes or the like."""
    return all(re.fullmatch(r"[-=:]*", cell) for cell in row.cells)


def _column(rows: list[Row], index: int) -> list[str]:
    return [row.cells[index] for row in rows if index < len(row.cells)]


def _counting(cells: list[str]) -> range | None:
    """The cells as a range, if each is one more than the last."""
    values = [value(cell, POINT) for cell in cells]
    if len(values) < 2 or values[0] is None or not values[0].is_integer():
        return None
    run = range(int(values[0]), int(values[0]) + len(values))
    return run if values == list(run) else None


def _stands_out(cell: str, below: list[str]) -> bool:
    """Whether a cell is a word over codes that all have another length."""
    lengths = {len(code) for code in below if code}
    return bool(cell) and not is_number(cell) and len(lengths) == 1 and len(cell) not in lengths
