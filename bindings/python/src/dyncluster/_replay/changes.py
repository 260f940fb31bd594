"""Every opening and closing, as CSV."""

import csv
import io
import re

from .report import Report

_MONTH = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
# What a spreadsheet would run as a formula, or turn into a number, a date or a truth value.
_CONVERTED = re.compile(
    rf"[\s=+\-@\uff1d\uff0b\uff0d\uff20\d.,($€£#']|(true|false)$|({_MONTH})[a-z]*[ ./-]?\d", re.I
)
_KEPT_INTEGER = re.compile(r"0|[1-9][0-9]{0,10}")


def as_text(cell: str) -> str:
    """A leading apostrophe makes a spreadsheet leave the user's text alone."""
    return "'" + cell if _CONVERTED.match(cell) and not _KEPT_INTEGER.fullmatch(cell) else cell


def changes_csv(report: Report) -> str:
    stream = report.stream
    lines, ids = stream.table.lines, stream.roles.id
    names = [as_text(column.name or column.title) for column in stream.roles.coordinates]
    out = io.StringIO()
    # With quotes around text, a spreadsheet that splits at semicolons finds no formula inside it.
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerow(["beta", "step", "line", "change", "label", "center_line", "center_id", *names])
    for run in report.runs:
        for step, opens, label, row in run.changes:
            cause = [run.beta, step, lines[stream.steps[step - 1].row]]
            center = [label, lines[row], as_text(ids.cells[row]) if ids else ""]
            position = stream.positions[row].tolist()
            writer.writerow([*cause, "open" if opens else "close", *center, *position])
    return out.getvalue()
