"""Recognises a table of costs that has an origin, a destination and a cost on each row."""

import re
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from .. import _axes
from . import columns, indexes, meanings
from .messages import AmbiguityError, UserError
from .reading.numbers import gaps
from .reading.table import Column, Table

PARTS = ("origin", "destination", "cost")

# The words that say so plainly, and those that a wide table might also have over a column.
_ORIGINS = ("from|origin|orig|source|src", "start|o|in|input|client|customer|incident|demand")
_DESTINATIONS = ("to|destination|dest|dst|target", "end|d|near|facility|site|supply|store|depot")
_LABEL = re.compile(r"[fov]?ids?|geoid|name|code|no|node|index|idx|key|zone|point( id)?|")
_COST = re.compile(
    r"\w*(time|duration|distance|cost|length)s?|dist|minutes|mins?|seconds|secs?|hours|km|miles"
    r"|kilomet(er|re)s|met(er|re)s|impedance|tt"
)
_NO_COST = re.compile(r"rank|trips|flows?|count|demand|pop|population|volume|jobs|people|index")
_RANK = re.compile("rank")
_WIDEST = 12  # columns, in a table that is judged by its shape


class Ends(NamedTuple):
    origin: Column
    destination: Column
    cost: Column


def _has(pattern: re.Pattern[str], column: Column) -> bool:
    return any(map(pattern.fullmatch, _axes.words(column.name)))


def _stem(column: Column, pattern: str) -> str | None:
    """The rest of a name such as "from_id" or "zone_origin"."""
    name = " ".join(_axes.words(column.name))
    match = re.fullmatch(f"(?:{pattern})(?: (.+)|(id)|)|(.+) (?:{pattern})", name)
    if match is None or name == "demand" or _axes.axis(column.name) or _has(_COST, column):
        return None
    return "".join(filter(None, match.groups()))


def _named_ends(free: list[Column], plainly: bool) -> tuple[Column, Column] | None:
    patterns = [words[0] if plainly else "|".join(words) for words in (_ORIGINS, _DESTINATIONS)]
    origins, destinations = (
        {column: stem for column in free if (stem := _stem(column, pattern)) is not None}
        for pattern in patterns
    )
    found = [
        (origin, destination)
        for origin, first in origins.items()
        for destination, second in destinations.items()
        if first == second or (_LABEL.fullmatch(first) and _LABEL.fullmatch(second))
    ]
    # Two places may share a name, but not an id.
    found.sort(key=lambda ends: -sum(map(meanings.has_id_name, ends)))
    return found[0] if found else None


def _could_be_costs(table: Table, free: list[Column]) -> list[Column]:
    numeric = [column for column in free if column.numeric]
    named = [one for one in numeric if _has(_COST, one) and not meanings.has_id_name(one)]
    return named or [
        column
        for column in numeric
        if not _axes.axis(column.name) and not meanings.why_no_coordinate(table, column, [], False)
    ]


def is_only_costs(free: list[Column], measures: list[Column]) -> bool:
    """Whether the names are those of the long form, and no number measures anything but a cost."""
    ids = list(filter(meanings.has_id_name, free))
    ends = _named_ends(free, plainly=True) or _named_ends(ids, plainly=False)
    costs = [one for one in measures if ends and one not in ends and not _has(_RANK, one)]
    return bool(costs) and all(_has(_COST, column) for column in costs)


def find(table: Table, told: dict[str, Column], free: list[Column], wide: bool) -> Ends | None:
    """`told` are the parts that flags name. With `wide`, flags have chosen the sites' columns."""
    if not told and indexes.are_lettered([column for column in free if column.numeric]):
        return None
    ends = _ends(told, free)
    if ends is None:
        if told:
            raise UserError("name both the --origin-column and the --destination-column.")
        if not wide:
            _check_shape(table, free)
        return None
    if "cost" in told:
        return Ends(*ends, told["cost"])
    costs = _could_be_costs(table, [column for column in free if column not in ends])
    if not costs and not told and not _named_ends(list(ends), plainly=True):
        return None
    if not costs:
        raise UserError("no column of numbers is left for the costs. Pass --cost-column.")
    if len(costs) == 1 and not _has(_NO_COST, costs[0]):
        return Ends(*ends, costs[0])
    raise AmbiguityError(
        f"the rows lead from {ends[0].title} to {ends[1].title}, and no name tells which cost "
        "is meant.",
        {f"For {one.title}": ["--cost-column", columns.spelled(table, [one])] for one in costs},
    )


def _ends(told: dict[str, Column], free: list[Column]) -> tuple[Column, Column] | None:
    if "origin" in told and "destination" in told:
        return told["origin"], told["destination"]
    known = [told[part] for part in PARTS[:2] if part in told]
    plain = _named_ends(known + free, plainly=True)
    ends = plain or _named_ends(known + free, plainly=False)
    if ends is None or any(one not in ends for one in known):
        return None
    if known:
        other = ends[0] if ends[1] is known[0] else ends[1]
        return (known[0], other) if "origin" in told else (other, known[0])
    if plain or told or any(_has(_COST, one) for one in free) or _repeats(ends[0]):
        return ends
    return None


def _repeats(column: Column) -> bool:
    return len(set(column.cells)) < len(column.cells)


def _check_shape(table: Table, free: list[Column]) -> None:
    """Whatever their names, two columns that list pairs are not the costs of two sites."""
    if not 3 <= len(free) <= _WIDEST or len(free) == len(table):
        return
    for ends in pairwise(free):
        edges = ends[0] is free[0] and _list_edges(free)
        if not (edges or _list_pairs(*ends) or _beside_one_cost(ends, free)):
            continue
        costs = _could_be_costs(table, [column for column in free if column not in ends])
        choices = {
            f"From {origin.title} to {destination.title}, at the cost of {cost.title}": [
                word
                for part, column in zip(PARTS, (origin, destination, cost), strict=True)
                for word in (f"--{part}-column", columns.spelled(table, [column]))
            ]
            for cost in costs
            for origin, destination in (ends, ends[::-1])
        }
        numeric = columns.spelled(table, [column for column in free if column.numeric])
        if choices:
            raise AmbiguityError(
                f"{columns.titles(list(ends))} look like the two ends of a route on each row. "
                "The origins are the points, and the destinations the sites.",
                choices | {"For a column of costs to each site": ["--columns", numeric]},
            )


def _list_pairs(first: Column, second: Column) -> bool:
    if any(one.plain is not None and np.any(one.plain % 1) for one in (first, second)):
        return False
    rows, counts = len(first.cells), [len(set(one.cells)) for one in (first, second)]
    if min(counts) < 2 or max(counts) == rows or not all(first.cells + second.cells):
        return False
    if len(set(zip(first.cells, second.cells, strict=True))) < rows:
        return False
    filled = 3 * rows >= 2 * counts[0] * counts[1]
    return filled or (rows > 4 and (_is_grouped(first) or _is_grouped(second)))


def _beside_one_cost(ends: tuple[Column, Column], free: list[Column]) -> bool:
    """No site is called "minutes", and no table has one site alone, so labels that repeat beside
    such a column are its ends."""
    costs = [one for one in free if any(map(_COST.fullmatch, _axes.words(one.name)[-1:]))]
    numeric = [one for one in free if one.numeric]
    if len(numeric) == 1 and not gaps(list(ends)).any():
        costs = numeric
    if len(costs) != 1 or costs[0] in ends or not costs[0].numeric or not any(map(_repeats, ends)):
        return False
    rows = list(zip(ends[0].cells, ends[1].cells, strict=True))
    return len(set(rows)) == len(rows) and not any(_axes.axis(one.name) for one in ends)


def _is_grouped(column: Column) -> bool:
    """Whether the rows of each value stand together, and most values have several."""
    runs = [len(list(run)) for _, run in groupby(column.cells)]
    return len(runs) == len(set(column.cells)) and 2 * runs.count(1) < len(runs)


def _list_edges(free: list[Column]) -> bool:
    """Nodes are numbered without a gap, and none leads to itself. The first row may count them."""
    values = [column.plain[1:] for column in free if column.plain is not None]
    if not len(free) == len(values) == 3 or len(values[0]) < 4:
        return False
    tails, heads, costs = values
    nodes = np.union1d(tails, heads)
    numbered = nodes[0] in (0, 1) and len(nodes) > 2 and np.all(np.diff(nodes) == 1)
    return bool(numbered and np.all(tails != heads) and not np.isin(costs, nodes).all())
