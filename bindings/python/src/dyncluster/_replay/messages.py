"""Wording that the whole command shares."""

import unicodedata
from collections.abc import Sequence

_LONGEST_QUOTE = 60
_LONGEST_LIST = 20


class UserError(Exception):
    """Something in the file or the arguments to put right. It is shown without a traceback."""


class AmbiguityError(UserError):
    """A file that can be read in several ways. `choices` are the flags for each, by its purpose."""

    def __init__(self, problem: str, choices: dict[str, list[str]]) -> None:
        super().__init__(problem)
        self.choices = dict(list(choices.items())[:_LONGEST_LIST])


def printable(text: str) -> str:
    """Escapes control characters, and the bytes of a file's name that are not text."""
    return "".join(
        repr(char)[1:-1] if unicodedata.category(char) in ("Cc", "Cs") else char for char in text
    )


def quoted(text: str) -> str:
    return f'"{text}"' if len(text) <= _LONGEST_QUOTE else f'"{text[:_LONGEST_QUOTE]}..."'


def listed(items: Sequence[str]) -> str:
    more = len(items) - _LONGEST_LIST
    return ", ".join(items[:_LONGEST_LIST]) + (f" and {more:,} more" if more > 0 else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
