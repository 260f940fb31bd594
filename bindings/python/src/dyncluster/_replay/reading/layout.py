"""From rows of cells to a table, with everything that was passed over on record."""

import re
from itertools import zip_longest

import numpy as np

from ..messages import UserError, counted, listed, quoted
from .cells import is_number
from .edges import names_sites
from .header import HeaderFinder, Top
from .notations import is_datum
from .rows import SPACE, Row, split_line
from .table import Column, Format, Table

_TOTALS = re.compile(r"((grand |sub)?totals?|sum|summe|gesamt|average|mean):?", re.IGNORECASE)


class Layout:
    """Finds the header and the data. `lines` are those that were split, `original` the file's."""

    def __init__(
        self, rows: list[Row], lines: list[str], original: list[str], delimiter: str, form: Format
    ) -> None:
        if not rows:
            raise UserError("the file has no rows" + (" after those skipped" if form.skip else ""))
        self._original, self._delimiter = original, delimiter
        finder = HeaderFinder(rows, lines, delimiter, form.no_routes)
        self.header, start = _top(rows, finder, form)
        self.data = rows[start:]
        if not self.data:
            raise UserError("the file has a header but no rows of data")
        if self.header is None and form.header is not False:
            self.header = _commented_header(original, self.data[0], delimiter)
        self.names = self.header.cells if self.header else [""] * finder.padded_width
        _check_widths(self.data, len(self.names), finder, delimiter)

        self._skipped = {row.line for row in rows[:start]}
        if lines is not original:
            self._skipped |= {
                n + 1 for n, line in enumerate(lines) if not line and original[n].strip()
            }
        self._skipped.discard(self.header.line if self.header else 0)

    def table(self, kind: str, unit: str = "line") -> Table:
        cells = list(zip_longest(*(row.cells for row in self.data), fillvalue=""))
        cells += [("",) * len(self.data)] * (len(self.names) - len(cells))
        return Table(
            kind,
            [Column(n + 1, name, list(cells[n])) for n, name in enumerate(self.names)],
            np.array([row.line for row in self.data]),
            unit,
            self.header.line if self.header else None,
            self._delimiter,
            np.array([len(row.cells) for row in self.data]),
            self._original[: self.data[0].line - 1],
        )

    def note_skipped(self, unit: str, notes: list[str]) -> None:
        shown = [
            f"{unit} {n} {quoted(self._original[n - 1].strip())}" for n in sorted(self._skipped)
        ]
        if shown:
            notes.append(f"Not read as data: {listed(shown)}.")


def _top(rows: list[Row], finder: HeaderFinder, form: Format) -> Top:
    if not form.needs_numbers and not any(any(map(is_datum, row.cells)) for row in rows):
        first = next(
            n for n, row in enumerate(rows) if row.filled_width() >= rows[-1].filled_width()
        )
        return Top(rows[first], first + 1)
    if form.matrix and form.header is None:
        start = finder.find(False).start
        if start + 1 < len(rows) and names_sites(rows[start], rows[start + 1 :], form.no_routes):
            return Top(rows[start], start + 1)
    return finder.find(form.header)


def check_for_totals(table: Table) -> None:
    """The first cell that the last row fills may say that it sums up the others."""
    for column in table.columns:
        if column.plain is not None:
            return
        if label := column.cells[-1]:
            if _TOTALS.fullmatch(label) and column.cells.count(label) == 1:
                raise UserError(
                    f"{table.place(-1, column)}: {quoted(label)} marks a summary of the rows. "
                    f"Remove the {table.unit}, or rename it if it is a point."
                )
            return


def _commented_header(lines: list[str], first: Row, delimiter: str) -> Row | None:
    """A header such as "# x y", just above the data."""
    above = lines[first.line - 2].strip() if first.line > 1 else ""
    names = split_line(above[1:], delimiter) if above.startswith("#") else []
    fits = len(names) == len(first.cells) and not any(map(is_number, names))
    return Row(first.line - 1, names) if fits else None


def _check_widths(data: list[Row], width: int, finder: HeaderFinder, delimiter: str) -> None:
    """Empty cells past the end are harmless, unless the row's others have shifted as well."""
    for row in data:
        if len(row.cells) <= width:
            continue
        filled = row.filled_width()
        if filled > width or (filled > finder.width and len(row.cells) > finder.padded_width):
            inside = "a space" if delimiter == SPACE else "the delimiter"
            raise UserError(
                f"line {row.line}, column {width + 1}: the row has {len(row.cells)} cells, but "
                f"the table has {counted(width, 'column')}. "
                f"A cell with {inside} in it needs quotes."
            )
