"""The names along the edges of a matrix, which may be numbers as its costs are."""

import re

from ..messages import UserError
from .cells import is_missing, looks_numeric
from .rows import Row

_CORNER = re.compile(
    r"|(.*[ _])?(from|origin|source|point|customer|client|name|id|node|zone)s?([ _]?id)?"
    r"|unnamed: 0|.+[/\\].+",
    re.IGNORECASE,
)


def is_corner(cell: str) -> bool:
    """Whether a cell is what stands where the two edges meet."""
    return _CORNER.fullmatch(cell) is not None and not is_missing(cell)


def names_sites(first: Row, others: list[Row], no_routes: bool) -> bool:
    """Whether the first row with numbers in it has the sites' names, and not a point's costs."""
    corner, *top = first.cells[: first.filled_width()]
    side = [row.cells[0] for row in others]
    if not top or len(set(top)) < len(top):
        return False
    if all(name.isdecimal() or (name and not looks_numeric(name)) for name in top) and all(side):
        word_over_numbers = not looks_numeric(corner) and all(map(str.isdecimal, side))
        if no_routes and not corner and _could_be_costs(top, side):
            raise UserError(
                f"line {first.line}: the row could be the sites' names, or the costs of a point "
                "with no route to the first site. Pass --header or --no-header."
            )
        if is_corner(corner) or (word_over_numbers and not is_missing(corner)):
            return True
        if len(top) > 1 and top == side and not looks_numeric(corner):
            return True

    # "1,2,3" may be the sites' numbers. A square table of costs has no row to spare for those.
    cells = [corner, *top] if looks_numeric(corner) else top
    counting = cells in ([str(n + start) for n in range(len(cells))] for start in (0, 1))
    square = len(others) + 1 == len(cells)
    if counting and len(cells) > 2 and not square:
        raise UserError(
            f"line {first.line}: the numbers {cells[0]} to {cells[-1]} could be the sites' names "
            "or a point's costs. Pass --header or --no-header."
        )
    return False


def _could_be_costs(top: list[str], side: list[str]) -> bool:
    """Numbers along both edges are surely names only if they are the same, or count from 0 or 1."""
    counting = (
        edge in ([str(n + start) for n in range(len(edge))] for start in (0, 1))
        for edge in (top, side)
    )
    return all(map(looks_numeric, top + side)) and top != side and not all(counting)
