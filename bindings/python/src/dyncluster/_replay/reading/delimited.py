"""Text with a row on each line: CSV and its kin."""

import csv
import re
import sys
from contextlib import suppress

from ..messages import UserError
from . import bulk
from . import rows as splitting
from .cells import COMMA, POINT
from .layout import Layout, check_for_totals
from .rows import DELIMITERS, SEMICOLON, TAB
from .table import Format, Table
from .text import split_lines

_ASIDE = re.compile(r"\s*(#(\s|$)|```)")  # a comment, or the fence around pasted code
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)


def read(text: str, form: Format, notes: list[str]) -> Table:
    csv.field_size_limit(sys.maxsize)
    original = split_lines(text)
    lines = _without_asides(original, text, form.skip)
    delimiter = form.delimiter or _delimiter(original[0], lines, form)
    name = next((name for name, known in DELIMITERS.items() if known == delimiter), delimiter)

    def lay_out(count: int) -> tuple[Layout, Table]:
        rows = splitting.split(lines[:count], delimiter)
        layout = Layout(rows, lines, original, delimiter, form)
        return layout, layout.table(f"{name}-separated" if len(layout.names) > 1 else "text")

    table = None
    if len(lines) > 2 * bulk.HEAD and not form.matrix:
        with suppress(UserError):  # the whole file may settle what its head leaves in doubt
            layout, head = lay_out(bulk.HEAD)
            table = bulk.extend(head, lines, delimiter)
    if table is None:
        layout, table = lay_out(len(lines))
    check_for_totals(table)

    unsure = not (layout.header or form.delimiter or form.decimal) and delimiter == COMMA
    if unsure and splitting.could_be_one_column(lines):
        notes.append("Each line was read as two whole numbers. For one, pass --decimal comma.")
    layout.note_skipped("line", notes)
    return table


def _without_asides(lines: list[str], text: str, skip: int) -> list[str]:
    if not skip and not any(sign in text for sign in ("#", "```", "=")):
        return lines
    return [
        "" if n < skip or _ASIDE.match(line) or _EXCEL_HINT.fullmatch(line) else line
        for n, line in enumerate(lines)
    ]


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
