"""One sheet of an Excel workbook, read by openpyxl and laid out as a CSV file would be."""

import io
from typing import Any

from ..messages import UserError, listed, quoted
from .cells import POINT, looks_numeric
from .extras import reading_with
from .layout import Layout, check_for_totals
from .rows import TAB, Row
from .table import Format, Table


def read(raw: bytes, form: Format, notes: list[str]) -> Table:
    with reading_with("openpyxl", "an Excel workbook"):
        import openpyxl

        book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
        title, values = _choose(book, form.sheet, notes)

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


def _choose(book: Any, wanted: str | None, notes: list[str]) -> tuple[str, list[Any]]:  # noqa: ANN401
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    if wanted is not None:
        for title, sheet in sheets.items():
            if title.casefold() == wanted.casefold():
                return title, _values(sheet)
        names = listed([quoted(title) for title in sheets])
        raise UserError(f"--sheet: none is named {quoted(wanted)}. The workbook has {names}.")

    shown = {title: _values(one) for title, one in sheets.items() if one.sheet_state == "visible"}
    filled = [title for title in shown if any(set(row) - {None} for row in shown[title])]
    if not filled:
        raise UserError("the workbook has no rows")
    with_numbers = [
        title
        for title in filled
        if any(looks_numeric(_cell(value, POINT)) for row in shown[title] for value in row)
    ]
    if len(with_numbers) > 1:
        names = listed([quoted(title) for title in with_numbers])
        raise UserError(f"the sheets {names} all hold numbers. Choose one with --sheet.")
    title = (with_numbers or filled)[0]
    if len(filled) > 1:
        notes.append(f"Only the sheet {quoted(title)} was read. --sheet chooses another.")
    return title, shown[title]


def _values(sheet: Any) -> list[Any]:  # noqa: ANN401
    sheet.reset_dimensions()  # some programs state too few rows, and the rest would be lost
    return list(sheet.iter_rows(values_only=True))


def _cell(value: object, mark: str) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0").replace(POINT, mark)
    return "" if value is None else str(value).strip()
