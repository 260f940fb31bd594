"""What the text of one cell can mean as a time. Times are whole microseconds since 1970, in UTC."""

import datetime
import re
import unicodedata
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from . import durations
from .durations import SECOND

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = ORDERS = "day-first", "month-first", "year-first"

_EPOCH = datetime.date(1970, 1, 1)
_LAST_SHORT_YEAR = 49  # "49" is 2049, and "50" is 1950
_MONTHS = [
    "january januar janvier enero",
    "february februar février febrero",
    "march märz mrz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august août agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember décembre diciembre",
]
_CLOCK = re.compile(
    r"(?:^|[\s,T_]+|(?<=\d{4}):)(?:at\s+)?(?P<hour>\d{1,6}):(?P<minute>\d\d)"
    r"(?::(?P<second>\d\d(?:[.,]\d+)?))?\s*(?:(?P<half>[ap])\.?\s?m\b\.?)?\s*"
    r"(?P<zone>(?:Z|UTC|GMT)?\s*(?:[+-]\d\d?(?::?\d\d)?)?(?:\sUTC)?)(?P<year>\s*\d{4})?$",
    re.IGNORECASE,
)
_BASIC = re.compile(
    r"(\d{4})-?(\d\d)-?(\d\d)(?:[T _]?(\d\d)(\d\d)?(\d\d(?:[.,]\d+)?)?(Z|[+-].*)?)?"
)
_OFFSET = re.compile(r"([+-])(\d\d?):?(\d\d)?\b")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b", re.IGNORECASE)
# ISO 8601's day of the year, and its day of a week, with the patterns by which strptime reads them.
_COUNTED_DAYS = {r"\d{4}-\d{3}": "%Y-%j", r"\d{4}-W\d\d-\d": "%G-W%V-%u"}
_FILLER = re.compile(r"(?<=\d)(st|nd|rd|th)\b|\b(of|de)\b|[年月日]", re.IGNORECASE)


class Stamp(NamedTuple):
    date: str
    """As it was written. Empty for a time of day alone, or a duration."""
    clock: int
    """Since midnight, less the zone's offset."""
    zoned: bool


def split(cell: str) -> Stamp | None:
    """Parts the date from the time of day. Whether there is such a date, `days` tells."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("\N{MINUS SIGN}", "-")
    if basic := _BASIC.fullmatch(cell):
        year, month, day, hour, minute, second, zone = basic.groups()
        cell = f"{year}-{month}-{day} {hour or 0}:{minute or '00'}:{second or '00'}{zone or ''}"
    elif cell[4:5] != "-" and (length := durations.elapsed(cell)) is not None:
        return Stamp("", length, False)
    match = _CLOCK.search(cell)
    if match is None:
        return Stamp(cell, 0, False) if cell else None
    date = cell[: match.start()] + (match["year"] or "")
    hour, minute = int(match["hour"]), int(match["minute"])
    second = float((match["second"] or "0").replace(",", "."))
    # Timetables count on past 24:00 where no date is given.
    if minute > 59 or second >= 61 or (date and (hour, minute, second) > (24, 0, 0)):
        return None
    if match["half"]:
        if hour > 12:
            return None
        hour = hour % 12 + (12 if match["half"] in "pP" else 0)
    if offset := _OFFSET.search(match["zone"]):
        minute -= int(offset[1] + "1") * (60 * int(offset[2]) + int(offset[3] or 0))
    clock = (60 * hour + minute) * 60 * SECOND + round(second * SECOND)
    return Stamp(date, clock, bool(match["zone"].strip()))


@lru_cache(maxsize=4096)
def _fields(date: str) -> tuple[str, ...]:
    bare = _FILLER.sub(" ", _WEEKDAY.sub("", date))
    if re.search(r"[^\w\s,./-]", bare):
        return ()
    return tuple(re.findall(r"[0-9]+|[^\W0-9]+", bare.casefold()))


def needs_order(date: str) -> bool:
    """Whether it is three numbers, of which the first is not plainly the year."""
    fields = _fields(date)
    return len(fields) == 3 and all(map(str.isdecimal, fields)) and len(fields[0]) <= 2


def days(date: str, order: str | None) -> int | None:
    """Since 1970, or None if there is no such date. `order` counts only if it `needs_order`."""
    if (counted := _counted_day(date)) is not None:
        return (counted - _EPOCH).days
    match _fields(date):
        case [first, second, third] if needs_order(date):
            year, month, day = {
                DAY_FIRST: (third, second, first),
                MONTH_FIRST: (third, first, second),
                YEAR_FIRST: (first, second, third),
            }[order or DAY_FIRST]
        case [year, month, day] if len(year) == 4 and year.isdecimal():
            pass
        case [year, month] if len(year) == 4 and year.isdecimal():
            day = "1"
        case [month, day, year] if month.isalpha():
            pass
        case [day, month, year]:
            year, day = (day, year) if order == YEAR_FIRST and len(year) == 2 else (year, day)
        case _:
            return None
    try:
        return (datetime.date(_year(year), _month(month), int(day)) - _EPOCH).days
    except (ValueError, OverflowError):
        return None


def _counted_day(date: str) -> datetime.date | None:
    for form, pattern in _COUNTED_DAYS.items():
        if re.fullmatch(form, date):
            with suppress(ValueError):
                day = datetime.datetime.strptime(date, pattern).date()
                # strptime carries a day that the year lacks into the next.
                return day if day.strftime(pattern) == date else None
    return None


def _year(field: str) -> int:
    if len(field) == 2:
        return int(field) + (2000 if int(field) <= _LAST_SHORT_YEAR else 1900)
    return int(field) if len(field) == 4 else 0


def _month(field: str) -> int:
    if field.isdecimal():
        return int(field) if len(field) <= 2 else 0
    found = [n for n, names in enumerate(_MONTHS, 1) if f" {field}" in f" {names}"]
    return found[0] if len(found) == 1 and len(field) >= 3 else 0


def is_time(cell: str) -> bool:
    """Whether it spells a date or a time of day, in some order."""
    stamp = split(cell)
    if stamp is None:
        return False
    return not stamp.date or any(days(stamp.date, order) is not None for order in ORDERS)
