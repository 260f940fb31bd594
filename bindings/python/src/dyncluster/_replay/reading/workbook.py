"""One sheet of an Excel workbook, read by openpyxl and laid out as a CSV file would be."""

import io
from dataclasses import replace
from typing import Any

from ..messages import UserError, quoted
from . import layers
from .cells import POINT
from .extras import reading_with
from .layout import Layout, check_for_totals
from .notations import is_datum
from .rows import TAB, Row
from .table import Format, Table


def read(raw: bytes, form: Format, notes: list[str]) -> Table:
    form = replace(form, layer_flag=form.layer_flag.replace("layer", "sheet"))
    with reading_with("openpyxl", "an Excel workbook"):
        import openpyxl

        book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
        title, values = _choose(book, form, notes)

    mark = form.decimal or POINT
    width = max(map(len, values), default=0)
    cells = [[_cell(value, mark) for value in row] + [""] * (width - len(row)) for row in values]
    original = [TAB.join(row) for row in cells]
    lines = ["" if n < form.skip else line for n, line in enumerate(original)]
    rows = [Row(n + 1, cells[n]) for n, line in enumerate(lines) if line.strip()]
    layout = Layout(rows, lines, original, TAB, form)
    table = layout.table(f"sheet {quoted(title)}", "row")
    if any(isinstance(value, float) for row in values for value in row):
        table.decimal = mark  # or numbers saved as text could outvote those that `_cell` spelled
    check_for_totals(table)
    layout.note_skipped("row", notes)
    return table


def _choose(book: Any, form: Format, notes: list[str]) -> tuple[str, list[Any]]:  # noqa: ANN401
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    if form.layer is not None:
        title = layers.choose(list(sheets), form, "sheets")
        return title, _values(sheets[title])

    shown = {title: _values(one) for title, one in sheets.items() if one.sheet_state == "visible"}
    filled = [title for title in shown if any(set(row) - {None} for row in shown[title])]
    if not filled:
        raise UserError("the workbook has no rows")
    with_numbers = [
        title
        for title in filled
        if any(is_datum(_cell(value, POINT)) for row in shown[title] for value in row)
    ]
    title = layers.choose(with_numbers or filled[:1], form, "sheets with numbers")
    if len(filled) > 1:
        notes.append(f"Only the sheet {quoted(title)} was read. {form.layer_flag} chooses another.")
    return title, shown[title]


def _values(sheet: Any) -> list[Any]:  # noqa: ANN401
    sheet.reset_dimensions()  # some programs state too few rows, and the rest would be lost
    return list(sheet.iter_rows(values_only=True))


def _cell(value: object, mark: str) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0").replace(POINT, mark)
    return "" if value is None else str(value).strip()
