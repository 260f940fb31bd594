"""Dates that are written as bare digits, and so could pass for numbers."""

import re
from contextlib import suppress
from datetime import datetime, timedelta

from ... import _axes
from .durations import SECOND, unit_named

YEAR_WORDS = {"year", "years", "yr", "yyyy", "jahr", "año", "ano", "année", "annee"}

_YEAR, _MONTH, _DAY = r"((?:18|19|20|21)\d\d)", r"(0[1-9]|1[0-2])", r"([0-3]\d)"
_HOUR, _SIXTY = r"([01]\d|2[0-4])", r"([0-5]\d)"
_DATE = _YEAR + _MONTH + _DAY
_TO_THE_HOUR = "(?=19|20)" + _DATE + _HOUR  # seconds since 1970 start with 18 from 2027 on
# No count of seconds or milliseconds is likely to look like one of these.
_SURE = {
    _DATE: "{}-{}-{}",
    _DATE + _HOUR + _SIXTY: "{}-{}-{} {}:{}",
    _DATE + _HOUR + _SIXTY + _SIXTY: "{}-{}-{} {}:{}:{}",
    _DATE + _HOUR + _SIXTY + _SIXTY + r"(\d{3})": "{}-{}-{} {}:{}:{}.{}",
}
# These count only if all of a column's numbers have one form.
_UNSURE = {
    _TO_THE_HOUR: "{}-{}-{} {}:00",
    _YEAR + r"([0-3]\d\d)": "{}-{}",
    _YEAR + _MONTH: "{}-{}-01",
    _YEAR: "{}-01-01",
}
_COUNT_WORDS = {"t", "elapsed", "frame", "tick", "step", "epoch", "unix"}


def dates(cells: list[str], name: str, within_days: bool) -> tuple[dict[str, str], bool]:
    """The cells that spell a date, each in ISO 8601, and whether they could be counts instead.

    `within_days` says that the times must tell apart the moments of one day.
    """
    numbers = [cell for cell in cells if cell.replace(".", "", 1).isdecimal()]
    words = _axes.words(name)
    if numbers and set(words[-1:] + words[:1]) & YEAR_WORDS and "of" not in words:
        with suppress(ValueError, OverflowError):
            return {cell: _in_year(float(cell)) for cell in numbers}, False
    counts = set(words) & _COUNT_WORDS or (unit_named(words) or 2 * SECOND) <= SECOND
    for form, layout in _UNSURE.items():
        if (counts or within_days) and form != _TO_THE_HOUR:
            break
        pattern = _whole(form)
        if numbers and all(map(pattern.fullmatch, numbers)):
            return _spelled(numbers, pattern, layout), True
    spelled: dict[str, str] = {}
    for form, layout in _SURE.items():
        spelled |= _spelled(numbers, _whole(form), layout)
    return spelled, False


def _whole(form: str) -> re.Pattern[str]:
    """A data frame with gaps writes whole numbers as "2021.0"."""
    return re.compile(form + r"(?:\.0*)?")


def _spelled(cells: list[str], pattern: re.Pattern[str], layout: str) -> dict[str, str]:
    matches = filter(None, map(pattern.fullmatch, cells))
    return {match[0]: layout.format(*match.groups()) for match in matches}


def _in_year(year: float) -> str:
    """2020.5 is the middle of 2020."""
    start = datetime(int(year), 1, 1)
    length = start.replace(year=start.year + 1) - start
    return (start + timedelta(seconds=round(length.total_seconds() * (year % 1)))).isoformat()
