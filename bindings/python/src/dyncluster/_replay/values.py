"""The values of flags, from their text."""

import argparse
import math
import re
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from .messages import UserError
from .reading.stamps import DAY, HOUR, ORDERS, SECOND
from .reading.times import UNITS

_LENGTHS = {
    "ms|milliseconds?": SECOND // 1000,
    "s|secs?|seconds?": SECOND,
    "m|mins?|minutes?": 60 * SECOND,
    "h|hrs?|hours?": HOUR,
    "d|days?": DAY,
    "w|weeks?": 7 * DAY,
}
_PART = re.compile(r"(\d+(?:\.\d+)?|\.\d+)\s*([A-Za-z]+)\s*")
_LONGEST = 10_000 * 366 * DAY


class Duration(NamedTuple):
    text: str
    microseconds: int

    @property
    def seconds(self) -> float:
        return self.microseconds / SECOND


def at_least(least: int, kind: Callable[[str], float]) -> Callable[[str], float]:
    def convert(text: str) -> float:
        try:
            number = kind(text)
        except ValueError:
            number = math.nan
        if not least <= number < math.inf:
            noun = "a whole number" if kind is int else "a number"
            raise argparse.ArgumentTypeError(f"needs {noun} of at least {least}, not {text!r}")
        return number

    return convert


def character(names: dict[str, str]) -> Callable[[str], str]:
    def convert(text: str) -> str:
        found = names.get(text.lower(), text.replace("\\t", "\t"))
        if found not in names.values():
            raise argparse.ArgumentTypeError(f"needs one of {', '.join(names)}, not {text!r}")
        return found

    return convert


def several(words: list[str], least: int, flag: str) -> list[float]:
    """Numbers with spaces or commas between, each once."""
    parts = [part for word in words for part in word.split(",") if part.strip()] or words
    try:
        return list(dict.fromkeys(map(at_least(least, float), parts)))
    except argparse.ArgumentTypeError as error:
        raise UserError(f"{flag} {error}") from None


def _length(unit: str) -> int:
    """0 for an unknown unit, and for "M", which to many is a month."""
    known = (length for names, length in _LENGTHS.items() if re.fullmatch(names, unit, re.I))
    return 0 if unit == "M" else next(known, 0)


def duration(text: str) -> Duration:
    parts = _PART.findall(text)
    total = round(sum(Fraction(number) * _length(unit) for number, unit in parts))
    if _PART.sub("", text).strip() or not all(_length(unit) for _, unit in parts) or total == 0:
        raise argparse.ArgumentTypeError(
            f"needs a duration such as 30s, 15min, 3h, 1d or 1h30min, not {text!r}"
        )
    return Duration(text.strip(), min(total, _LONGEST))


def count_or_duration(text: str) -> float | Duration:
    return duration(text) if re.search("[A-Za-z]", text) else at_least(1, int)(text)


def time_format(text: str) -> str:
    if "%" in text:
        return text
    for name in (*ORDERS, *UNITS):
        if text.lower().replace("-", "").replace("_", "") == name.replace("-", ""):
            return name
    # As spreadsheets write a format: the first letter tells the order.
    if re.fullmatch(r"dmy|mdy|ymd|([dmy]+[ ./-]){2}[dmy]+( .*)?", text, re.IGNORECASE):
        return next(order for order in ORDERS if order[0] == text[0].lower())
    raise argparse.ArgumentTypeError(
        f"needs one of {', '.join((*ORDERS, *UNITS))}, or a pattern such as %d/%m/%Y, not {text!r}"
    )
