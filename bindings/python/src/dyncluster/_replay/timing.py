"""The time of each row, from the column or the columns of --time-column."""

import re
from collections.abc import Iterable

import numpy as np

from .. import _axes
from .arguments import Arguments
from .messages import UserError, listed
from .reading.cells import is_missing
from .reading.digits import YEAR_WORDS
from .reading.durations import DAY, HOUR
from .reading.stamps import is_time
from .reading.table import Column, Flags, Table
from .reading.times import TimeReader, Times

# "time" is the whole time, or else its date or its year.
_FIELDS = {
    "time": YEAR_WORDS | {"date", "datum", "fecha", "yy"},
    "month": {"month", "mon", "mo", "monat", "mes", "mois"},
    "day": {"day", "dd", "dy", "doy", "jday", "tag", "día", "dia", "jour"},
    "clock": {"time", "clock", "hhmm", "zeit", "uhrzeit"},
    "hour": {"hour", "hr", "hh", "stunde", "hora", "heure"},
    "minute": {"minute", "min", "mn"},
    "second": {"second", "sec", "ss"},
}
_OTHER_PERIOD = re.compile(r"week|woche|seman|semain|quart|trimest|\b(wk|kw|qtr|q|dow)\b", re.I)
_IN_ORDER = ("time", "month", "day", "hour", "minute", "second")
_SUNDAY = 3  # days after a Thursday, on which 1970 began
_AUTUMN_MONTHS = (3, 4, 9, 10, 11)  # in either hemisphere
_NIGHT_HOURS = (23, 0, 1, 2, 3)


def parts_of(chosen: list[Column]) -> dict[str, Column]:
    """By the columns' names if each tells its field, or else from the year down."""
    named = {_field(column): column for column in chosen}
    periods = [one for one in chosen if one.numeric and _OTHER_PERIOD.search(one.name)]
    if len(chosen) > 1 and periods:
        raise UserError(
            f"--time-column joins no weeks or quarters, and {periods[0].title} would pass for "
            "another part of the date. Write the dates in one column."
        )
    if len(chosen) > 1 and len(named) == len(chosen) and "time" in named and "" not in named:
        parts = {field: named[field] for field in _FIELDS if field in named}
    elif len(chosen) <= 2:
        parts = dict(zip(("time", "clock"), chosen, strict=False))
    else:
        parts = dict(zip(_IN_ORDER, chosen, strict=False))
        if any(_field(column) not in ("", field) for field, column in parts.items()):
            parts = {}
    needs = {"minute": "hour", "second": "minute"}
    if len(parts) < len(chosen) or any(f in parts and needs[f] not in parts for f in needs):
        raise UserError(
            "--time-column takes one column; or a date and a time of day; or the year, month, "
            "day, hour, minute and second, as far as there are any"
        )
    return parts


def _field(column: Column) -> str:
    words = _axes.words(column.name)
    return next((field for word in words for field in _FIELDS if word in _FIELDS[field]), "")


def _columns(parts: dict[str, Column]) -> dict[str, Column]:
    return {field: parts[field] for field in _FIELDS if field in parts}


def lacking(parts: dict[str, Column]) -> Flags:
    each = []
    for column in _columns(parts).values():
        gaps = {cell for cell in set(column.cells) if not cell or cell == "NaT" or is_missing(cell)}
        each.append([cell in gaps for cell in column.cells])
    return np.asarray(np.any(each, axis=0))


def read(
    table: Table, parts: dict[str, Column], arguments: Arguments, mark: str, notes: list[str]
) -> Times:
    fields, column = _columns(parts), parts["time"]
    cells = column.cells
    if len(fields) > 1:
        rows = zip(*(_field_cells(*field) for field in fields.items()), strict=True)
        cells = [_joined(dict(zip(fields, row, strict=True))) for row in rows]
    if arguments.skip_missing and "event" not in parts:
        cells = _filled(cells, lacking(parts))
    whole = Column(column.number, column.name, cells)
    within_days = any(x and x.microseconds < DAY for x in (arguments.window_age, arguments.every))
    times = TimeReader(table, whole, arguments.time_format, notes).read(mark, within_days)
    _note_repeated_hour(table, times, notes)
    return times


def _field_cells(field: str, column: Column) -> list[str]:
    """Among times of day such as 1430, 5 is five minutes past midnight."""
    digits = field in ("clock", "hour") and all(cell.isdecimal() for cell in column.cells if cell)
    if digits and max(map(len, column.cells)) in (3, 4):
        return [cell and cell.zfill(4) for cell in column.cells]
    return column.cells


def _joined(fields: dict[str, str]) -> str:
    if not all(fields.values()):
        return ""
    # A workbook's dates come with a time of their own, and a data frame's numbers with a ".0".
    bare = {name: x.removesuffix(" 00:00:00").removesuffix(".0") for name, x in fields.items()}
    date = bare["time"]
    if "month" in bare:
        date += f"-{bare['month']}-{bare.get('day', 1)}"
    elif "day" in bare:
        date += f"-{bare['day']:0>3}"
    clock = bare.get("clock") or bare.get("hour")
    if clock and "clock" not in bare and clock.isdecimal() and len(clock) <= 2:
        whole, point, fraction = bare.get("second", "").partition(".")
        clock += f":{bare.get('minute', ''):0>2}:{whole:0>2}{point}{fraction}"
    return f"{date} {clock}" if clock else date


def _filled(cells: list[str], gaps: Flags) -> list[str]:
    """A row that is left out takes its neighbour's time, so that the file's order stays plain."""
    rows = np.maximum.accumulate(np.where(gaps, gaps.argmin(), np.arange(len(cells))))
    return [cells[row] for row in rows.tolist()]


def note_other_half(
    times: Times, parts: dict[str, Column], ignored: Iterable[Column], notes: list[str]
) -> None:
    if len(_columns(parts)) > 1 or (times.dated and np.any(times.values % DAY)):
        return
    if other := next((one for one in ignored if not one.numeric and is_time(one.cells[0])), None):
        both = (parts["time"], other) if times.dated else (other, parts["time"])
        notes.append(
            f"The times have no {'time of day' if times.dated else 'date'}. If {other.title} "
            f"holds it, pass --time-column {both[0].number},{both[1].number}."
        )


def _note_repeated_hour(table: Table, times: Times, notes: list[str]) -> None:
    """When clocks go back, local times step back or stand still within one hour of the night."""
    if times.zoned or not times.dated:
        return
    steps, hours = np.diff(times.values), times.values // HOUR
    if np.sum(steps < 0) > 2 * np.sum(steps > 0) + 1:  # the newest come first
        steps = -steps
    halts = steps < 0 if np.sum(steps == 0) > 1 else steps <= 0
    suspect = halts & (np.diff(hours) == 0) & np.isin(hours[1:] % 24, _NIGHT_HOURS)
    # The date tells it, or else that the file is otherwise in order.
    days = (hours[1:] + 1) // 24
    months = days.astype("datetime64[D]").astype("datetime64[M]").astype(int) % 12 + 1
    on_the_day = (days % 7 == _SUNDAY) & np.isin(months, _AUTUMN_MONTHS)
    suspect &= on_the_day | ((steps < 0) & (np.sum(steps < 0) == 1))
    if suspect.any():
        lines = listed([str(line) for line in table.lines[1:][suspect].tolist()])
        notes.insert(
            0,
            f"An hour repeats at {table.unit} {lines}, as when clocks go back. The rows were "
            "sorted by the times as written, which mixes the two hours. To keep them apart, "
            "write the times in UTC or with their offsets.",
        )
