"""Tables in Markdown, and their places in a page."""

import math
import re
from collections.abc import Iterable, Sequence

Cell = str | float
Row = Sequence[Cell]


def number(value: float, digits: int = 3) -> str:
    """At least `digits` significant digits, and never an exponent."""
    if value == 0 or isinstance(value, int):
        return f"{value:,.0f}"
    decimals = digits - 1 - math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    return f"{value:,.{max(decimals, 0)}f}"


def ratio(value: float) -> str:
    return f"{value:.3f}"


def percent(share: float) -> str:
    """Rounded down, so that 100% means all."""
    return f"{math.floor(share * 10000) / 100:g}%"


def table(header: str, rows: Iterable[Row]) -> str:
    """The header's columns are parted by bars. Columns without words are set right."""
    cells = [[cell if isinstance(cell, str) else number(cell) for cell in row] for row in rows]
    columns = zip(*cells, strict=True)
    rules = ["---" if re.search("[a-z]{2}", "".join(column)) else "--:" for column in columns]
    return "\n".join(f"| {' | '.join(row)} |" for row in [[header], rules, *cells])


def has_place(page: str, section: str) -> bool:
    return f"<!-- bench {section} -->\n" in page


def replace_table(page: str, section: str, text: str) -> str:
    place = re.compile(rf"(<!-- bench {section} -->\n).*?(<!-- end -->)", re.DOTALL)
    page, count = place.subn(lambda marks: f"{marks[1]}{text}\n{marks[2]}", page)
    if count != 1:
        raise ValueError(f"the page needs one place for the table {section}")
    return page
