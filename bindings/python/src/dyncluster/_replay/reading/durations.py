"""Lengths of time, as flags and cells spell them. They are whole microseconds."""

import re
from fractions import Fraction

SECOND = 10**6
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = 24 * HOUR

_UNITS = {
    "us|microseconds?": 1,
    "ms|millis|milliseconds?": SECOND // 1000,
    "s|secs?|seconds?": SECOND,
    "m|mins?|minutes?": MINUTE,
    "h|hrs?|hours?": HOUR,
    "d|days?": DAY,
    "w|weeks?": 7 * DAY,
}
_NUMBER = r"(\d{1,18}(?:\.\d{1,18})?|\.\d{1,18})"
_PART = re.compile(rf"{_NUMBER}\s*([A-Za-z]+)\s*")
_ISO = re.compile(
    rf"P(?=T?\d)(?:{_NUMBER}W)?(?:{_NUMBER}D)?(?:T(?:{_NUMBER}H)?(?:{_NUMBER}M)?(?:{_NUMBER}S)?)?"
)
# As Python, pandas and PostgreSQL print one. Only the days have a sign.
_DAYS_AND_CLOCK = re.compile(r"(-?\d{1,9}) days?,? \+?(\d\d?):([0-5]\d):([0-5]\d(?:\.\d{1,9})?)")


def _length(unit: str) -> int:
    """0 for an unknown unit, and for "M", which to many is a month."""
    known = (length for names, length in _UNITS.items() if re.fullmatch(names, unit, re.I))
    return 0 if unit == "M" else next(known, 0)


def _total(numbers: tuple[str | None, ...], lengths: tuple[int, ...]) -> int:
    return round(sum(Fraction(n or 0) * length for n, length in zip(numbers, lengths, strict=True)))


def with_units(text: str) -> int | None:
    """Such as "90s" or "1h 30min"."""
    parts = _PART.findall(text)
    if not parts or _PART.sub("", text).strip():
        return None
    numbers, units = zip(*parts, strict=True)
    lengths = tuple(map(_length, units))
    return _total(numbers, lengths) if all(lengths) else None


def elapsed(cell: str) -> int | None:
    """Also "PT15M" and "1 day, 2:00:00"."""
    if match := _DAYS_AND_CLOCK.fullmatch(cell):
        return _total(match.groups(), (DAY, HOUR, MINUTE, SECOND))
    if match := _ISO.fullmatch(cell):
        return _total(match.groups(), (7 * DAY, DAY, HOUR, MINUTE, SECOND))
    return with_units(cell) if cell[-1:].isalpha() and ":" not in cell else None


def unit_named(words: list[str]) -> int | None:
    """The unit in a column's name: the first in "hour of day", and "h" or "s" only at the end."""
    units = [word for word in words if len(word) > 1 or (word in "sh" and word == words[-1])]
    return next(filter(None, map(_length, units)), None)
