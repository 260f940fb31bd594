"""The values of flags, from their text."""

import argparse
import math
import re
from collections.abc import Callable
from typing import NamedTuple

from .messages import UserError
from .reading.durations import DAY, SECOND, with_units
from .reading.stamps import ORDERS
from .reading.times import UNITS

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


def limit(text: str) -> float:
    """A count, or "inf". One that is too large for the library could never be reached."""
    count = math.inf if text.lower() == "inf" else at_least(0, int)(text)
    return count if count < 2**32 else math.inf


def work(text: str) -> float:
    """Units of work, such as 1e5, or "inf"."""
    units = math.inf if text.lower() == "inf" else at_least(0, float)(text)
    return int(units) if units < 2**64 else math.inf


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


def duration(text: str) -> Duration:
    if not (length := with_units(text)):
        raise argparse.ArgumentTypeError(
            f"needs a duration such as 30s, 15min, 3h, 1d or 1h30min, not {text!r}"
        )
    return Duration(text.strip(), min(length, _LONGEST))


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
