"""Text with a row on each line: CSV and its kin."""

import csv
import re
import sys
from contextlib import suppress

from ..messages import UserError, listed
from . import bulk, records
from . import rows as splitting
from .cells import COMMA, POINT, is_number
from .layout import Layout, check_for_totals
from .rows import DELIMITERS, SEMICOLON, TAB
from .table import Format, Table
from .text import split_lines

# A comment, the fence around pasted code, or the rule and the count of a database's printout.
_ASIDE = re.compile(r"\s*(#(\s|$)|```|[-+|: ]*---[-: ]*[+|][-+|: ]*$|\(\d+ rows?\)\s*$)")
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_TOP = 20_000  # characters
_NARROW = 20  # columns


def read(text: str, form: Format, notes: list[str]) -> Table:
    csv.field_size_limit(sys.maxsize)
    original = split_lines(text)
    kept = [""] * min(form.skip, len(original)) + original[form.skip :] if form.skip else original
    spans = records.continued(kept, _ASIDE) if '"' in text else {}
    lines = _without_asides(kept, text, spans)
    delimiter = form.delimiter or _delimiter(original[0], records.joined(lines, spans), form)
    name = next((name for name, known in DELIMITERS.items() if known == delimiter), delimiter)

    def lay_out(count: int) -> tuple[Layout, Table]:
        rows = splitting.split(lines[:count], delimiter)
        layout = Layout(rows, lines, original, delimiter, form)
        return layout, layout.table(f"{name}-separated" if len(layout.names) > 1 else "text")

    table = None
    if len(lines) > 2 * bulk.HEAD and not spans:
        with suppress(UserError):  # the whole file may settle what its head leaves in doubt
            layout, head = lay_out(bulk.HEAD)
            # The edges of a wide matrix are told from its costs by all of its rows.
            if not form.matrix or len(head.columns) <= _NARROW:
                table = bulk.extend(head, lines, delimiter)
    if table is None:
        layout, table = lay_out(len(lines))
    check_for_totals(table)
    _check_joined_rows(table, lines, spans, notes)

    unsure = not (layout.header or form.delimiter or form.decimal) and delimiter == COMMA
    if unsure and splitting.could_be_one_column(lines):
        notes.append("Each line was read as two whole numbers. For one, pass --decimal comma.")
    layout.note_skipped("line", notes)
    return table


def _without_asides(lines: list[str], text: str, spans: dict[int, int]) -> list[str]:
    # One character is quick to search for, and a rule stands near the top.
    if not any(sign in text for sign in "#`=") and "---" not in text[:_TOP]:
        return lines
    quoted = {n for first, last in spans.items() for n in range(first + 1, last + 1)}
    return [
        "" if (_ASIDE.match(line) or _EXCEL_HINT.fullmatch(line)) and n not in quoted else line
        for n, line in enumerate(lines)
    ]


def _check_joined_rows(
    table: Table, lines: list[str], spans: dict[int, int], notes: list[str]
) -> None:
    """Two stray quotes, such as ditto marks, make one cell of the rows between them."""
    if not spans or (delimiter := table.delimiter) is None:
        return
    numeric = [n for n, column in enumerate(table.columns) if column.numeric]

    def is_row(line: str) -> bool:
        cells = splitting.split_line(line.replace('"', ""), delimiter)
        return len(cells) == len(table.columns) and all(is_number(cells[n]) for n in numeric)

    if not numeric:
        return
    starts = set(table.lines.tolist())
    joined = [
        f"{first + 1} to {last + 1}"
        for first, last in spans.items()
        if first + 1 in starts
        and last + 1 not in starts
        and sum(map(is_row, lines[first : last + 1])) > 1
    ]
    if not joined:
        return
    problem = f"join lines {listed(joined)} into one row, though they look like several"
    if delimiter != COMMA:
        raise UserError(f"quotes {problem}. Remove the quotes.")
    # RFC 4180 leaves no doubt about such a file.
    notes.insert(0, f"Quotes {problem}. If they are, remove the quotes.")


def _delimiter(first_line: str, lines: list[str], form: Format) -> str:
    if hint := _EXCEL_HINT.fullmatch(first_line):
        return hint[1]
    found = splitting.find_delimiter(lines)
    if found == TAB and not form.needs_numbers:
        return max((TAB, SEMICOLON, COMMA), key="".join(lines).count)
    if found != COMMA or form.decimal == POINT or not splitting.could_be_one_column(lines):
        return found
    # Nobody writes the whole number 5 as "05". A tab then leaves each line in one piece.
    one_column = form.decimal == COMMA or any(re.search(r"\d,0\d+\s*$", line) for line in lines)
    return TAB if one_column else COMMA
