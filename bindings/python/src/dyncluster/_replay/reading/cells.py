"""What the text of one cell can mean."""

import re
import unicodedata
from collections.abc import Callable

POINT, COMMA = ".", ","

_SIGNS = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\N{RIGHT SINGLE QUOTATION MARK}", "--'")
_MISSING = re.compile(r"[+-]?(nan|inf|infinity|∞)|n/?a|n\.a\.|null|none|\?|-+|\.|#\S*", re.I)
# A number in a dress that is not read, as "$12", "5%", "(3.5)", "4-", "<0.1" or "1,2,3".
_DRESSED = re.compile(r"[-+(<>~$€£¥' ]*[.,]?\d[\d.,' ]*[-%)°$€£¥ ]*")
_DOTTED_DATE = re.compile(r"\d\d?\. ?\d\d?\. ?\d{2,4}|\d{4}\.\d\d?\.\d\d?|(\d{1,3}\.){3}\d{1,3}")


def _grammar(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?P<group>[{group}' ])\d{{3}}(?:(?P=group)\d{{3}})*"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?")


_GRAMMARS = {POINT: _grammar(POINT, COMMA), COMMA: _grammar(COMMA, POINT)}


def _tidy(cell: str) -> str:
    """Typographic signs, wide digits and fixed spaces become plain, but "10²" is not 102."""
    if cell.isascii():
        return cell
    return "".join(
        char if unicodedata.category(char) == "No" else unicodedata.normalize("NFKC", char)
        for char in cell.translate(_SIGNS)
    )


def value(cell: str, mark: str) -> float | None:
    """The number that a cell spells with this decimal mark, if any."""
    match = _GRAMMARS[mark].fullmatch(_tidy(cell))
    if match is None:
        return None
    return float(match[0].replace(match["group"] or " ", "").replace(mark, POINT))


def is_number(cell: str) -> bool:
    return value(cell, POINT) is not None or value(cell, COMMA) is not None


def is_missing(cell: str) -> bool:
    """Whether it is what programs write where a number is lacking."""
    return _MISSING.fullmatch(cell) is not None


def looks_numeric(cell: str) -> bool:
    """Whether it was meant as a number, readable or not. Such a cell is never passed over."""
    dressed = _DRESSED.fullmatch(_tidy(cell)) and not _DOTTED_DATE.fullmatch(cell)
    return bool(dressed) or is_number(cell)


def mostly_numeric(cells: list[str], fits: Callable[[str], bool] = looks_numeric) -> bool:
    """Whether a column is one of numbers, though it may have gaps and slips."""
    present = [cell for cell in cells if cell and not is_missing(cell)]
    return bool(present) and 2 * sum(map(fits, present)) >= len(present)
