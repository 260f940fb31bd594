"""A file as columns of text, with everything that was passed over on record."""

import csv
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

import numpy as np

from ..._arrays import Floats
from ..messages import UserError, counted, listed, quoted
from . import rows as splitting
from .cells import COMMA, POINT, is_number, mostly_numeric
from .header import HeaderFinder
from .rows import SPACE, TAB, Row
from .text import decode

_ASIDE = re.compile(r"\s*(#(\s|$)|```)")  # a comment, or the fence around pasted code
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_TOTALS = re.compile(r"((grand |sub)?totals?|sum|summe|gesamt|average|mean):?", re.IGNORECASE)
_PLAIN_CHARACTERS = re.compile(r"[0-9.eE+-]*")


@dataclass(frozen=True)
class Format:
    """What the user said about the file. None leaves a matter to be found out."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    skip: int = 0


@dataclass(eq=False)
class Column:
    number: int
    """From 1, as users count."""
    name: str
    cells: list[str]

    @property
    def title(self) -> str:
        """For headings. A name that is a number is told apart from the column's own number."""
        if is_number(self.name):
            return f"column {self.number} ({quoted(self.name)})"
        return self.name or f"column {self.number}"

    def place(self, line: int) -> str:
        return f"line {line}, column {self.number}" + (f" ({self.name})" if self.name else "")

    @cached_property
    def plain(self) -> Floats | None:
        """The values, if every cell is a number as programs write them. This is the quick way."""
        if not _PLAIN_CHARACTERS.fullmatch("".join(self.cells)):
            return None
        try:
            return np.array(self.cells, dtype=float)
        except ValueError:
            return None

    @cached_property
    def numeric(self) -> bool:
        return self.plain is not None or mostly_numeric(self.cells)


@dataclass
class Table:
    columns: list[Column]
    lines: list[int]
    """The line of the file on which each row starts."""
    widths: list[int]
    """The cells that each row had. Those it lacked are empty in the columns."""
    delimiter: str
    header_line: int | None


def read_table(raw: bytes, form: Format, names: Sequence[str], notes: list[str]) -> Table:
    """`names` are the columns that the user asked for. Lines passed over go to `notes`."""
    csv.field_size_limit(sys.maxsize)
    original = decode(raw, form.encoding, names, notes)
    lines = [
        "" if n < form.skip or _ASIDE.match(line) or _EXCEL_HINT.fullmatch(line) else line
        for n, line in enumerate(original)
    ]
    delimiter = form.delimiter or _delimiter(original[0], lines, form)
    rows = splitting.split(lines, delimiter)
    if not rows:
        raise UserError("the file has no rows" + (" after those skipped" if form.skip else ""))

    finder = HeaderFinder(rows, lines, delimiter)
    header, start = finder.find(form.header)
    data = rows[start:]
    if not data:
        raise UserError("the file has a header but no rows of data")
    if header is None and form.header is not False:
        header = _commented_header(original, data[0], delimiter)
    width = len(header.cells) if header else finder.padded_width
    _check_widths(data, width, finder, delimiter)
    _check_for_totals(data)

    unsure = not (header or form.delimiter or form.decimal) and delimiter == COMMA
    if unsure and splitting.could_be_one_column(lines):
        notes.append("Each line was read as two whole numbers. For one, pass --decimal comma.")

    skipped = {row.line for row in rows[:start]}
    skipped |= {n + 1 for n, line in enumerate(lines) if not line and original[n].strip()}
    _note_skipped(sorted(skipped - {header.line if header else 0}), original, notes)
    return Table(
        _columns(header.cells if header else [""] * width, data),
        [row.line for row in data],
        [len(row.cells) for row in data],
        delimiter,
        header.line if header else None,
    )


def _delimiter(first_line: str, lines: list[str], form: Format) -> str:
    if hint := _EXCEL_HINT.fullmatch(first_line):
        return hint[1]
    found = splitting.find_delimiter(lines)
    if found != COMMA or form.decimal == POINT or not splitting.could_be_one_column(lines):
        return found
    # Nobody writes the whole number 5 as "05". A tab then leaves each line in one piece.
    one_column = form.decimal == COMMA or any(re.search(r"\d,0\d+\s*$", line) for line in lines)
    return TAB if one_column else COMMA


def _commented_header(lines: list[str], first: Row, delimiter: str) -> Row | None:
    """A header such as "# x y", just above the data."""
    above = lines[first.line - 2].strip() if first.line > 1 else ""
    names = splitting.split_line(above[1:], delimiter) if above.startswith("#") else []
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


def _check_for_totals(data: list[Row]) -> None:
    last = data[-1]
    number, label = next((n, cell) for n, cell in enumerate(last.cells, 1) if cell)
    if _TOTALS.fullmatch(label) and not any(label in row.cells for row in data[:-1]):
        raise UserError(
            f"line {last.line}, column {number}: {quoted(label)} marks a summary of the rows. "
            "Remove the line, or rename it if it is a point."
        )


def _note_skipped(numbers: list[int], lines: list[str], notes: list[str]) -> None:
    if numbers:
        shown = [f"line {number} {quoted(lines[number - 1].strip())}" for number in numbers]
        notes.append(f"Not read as data: {listed(shown)}.")


def _columns(names: list[str], data: list[Row]) -> list[Column]:
    cells = list(zip_longest(*(row.cells for row in data), fillvalue=""))
    cells += [("",) * len(data)] * (len(names) - len(cells))
    return [Column(n + 1, " ".join(name.split()), list(cells[n])) for n, name in enumerate(names)]
