"""Finds the quoted cells that run over several lines, before the delimiter is known."""

import re

_QUOTED_TEXT = r'[^"]*(?:""[^"]*)*'
_OPENS = re.compile(rf'(?:^|[,;\t| ])"{_QUOTED_TEXT}$')
_CLOSES = re.compile(rf'{_QUOTED_TEXT}"(?:[,;\t| ]|$)')


def continued(lines: list[str], aside: re.Pattern[str]) -> dict[int, int]:
    """For each record of several lines, the index of its first and of its last.

    A quote opens nothing in a line that is an `aside`, such as a comment.
    """
    spans: dict[int, int] = {}
    first = None
    for n in [n for n, line in enumerate(lines) if line.count('"') % 2]:
        if first is not None and _CLOSES.match(lines[n]):
            spans[first], first = n, None
        else:
            first = n if _OPENS.search(lines[n]) and not aside.match(lines[n]) else None
    return spans


def joined(lines: list[str], spans: dict[int, int]) -> list[str]:
    """Each record on its first line, and its other lines empty."""
    records = lines.copy() if spans else lines
    for first, last in spans.items():
        records[first : last + 1] = [" ".join(lines[first : last + 1]), *[""] * (last - first)]
    return records
