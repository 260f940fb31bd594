"""Columns of numbers that only tell the rows apart, known by their values."""

import re
from string import ascii_uppercase

import numpy as np

from .. import _axes
from .._arrays import Floats
from .reading.table import Column

_FEWEST_IN_ORDER = 5  # fewer are often in order by chance
_FEWEST_COUNTED = 10
_WIDEST_GAP = 20  # on average, between the numbers that a filter leaves of an index
_COLLISIONS = 5  # that chance would give, where there are none
_AREA_NAME = re.compile(
    r"(.* )?(district|tract|block|ward|zone|taz|county|region|area|precinct|sector|cell|parcel"
    r"|municipality|commune|neighbou?rhood|household|bezirk|gemeinde|kreis)"
)


def _distinct_and_whole(column: Column) -> Floats | None:
    values = column.plain
    if values is None:
        return None
    # The first rows rule out most measurements, which are then not worth sorting.
    for some in (values[:1000], values[:30_000], values):
        if np.any(some % 1) or some.min() < 0 or not np.diff(np.sort(some)).all():
            return None
    return values


def _in_order(values: Floats | None) -> bool:
    return values is not None and bool(np.all(np.diff(values) > 0))


def _counts(values: Floats) -> bool:
    return values[0] in (0, 1) and bool(np.all(np.diff(values) == 1))


def _never_collide(values: Floats) -> bool:
    """Whether so many numbers from so small a range would hardly all differ by chance."""
    return bool(len(values) ** 2 / (2 * (np.ptp(values) + 1)) >= _COLLISIONS)


def counts_rows(column: Column) -> bool:
    values = column.plain
    if column.number > 1 or values is None or len(values) < _FEWEST_COUNTED:
        return False
    return _counts(values)


def among_features(column: Column, features: list[Column]) -> bool:
    """Whether it could be an index. Two unnamed columns are a plane, whatever their order."""
    values = _distinct_and_whole(column)
    if values is None or len(features) < (2 if column.name else 3):
        return False
    others = [other for other in features if other is not column]
    if _never_collide(values):
        found = not all(
            (theirs := _distinct_and_whole(one)) is not None and _never_collide(theirs)
            for one in others
        )
    elif column is not features[0] or len(others) < 2 or all(_in_order(x.plain) for x in others):
        found = False
    elif len(values) < _FEWEST_IN_ORDER:
        fractions = any(one.plain is None or np.any(one.plain % 1) for one in others)
        found = len(values) > 2 and _counts(values) and fractions
    else:
        found = _in_order(values) and bool(np.ptp(values) < _WIDEST_GAP * len(values))
    return found and "." not in column.cells[0]


def sorts_rows(column: Column) -> bool:
    """Whether it rises from row to row, as ids do, but also a feature that the rows go by."""
    values = _distinct_and_whole(column)
    return _in_order(values) and len(column.cells) >= _FEWEST_IN_ORDER


def are_lettered(sites: list[Column]) -> bool:
    """Whether their names are A, B, C and so on, so that each is a site like the others."""
    names = [column.name.upper() for column in sites]
    return len(names) > 2 and names == list(ascii_uppercase[: len(names)])


def could_name_rows(sites: list[Column]) -> bool:
    """Whether the first has numbers that all differ, which is all that unordered ids show."""
    if len(sites) < 2 or sites[0].number > 1 or are_lettered(sites):
        return False
    values = _distinct_and_whole(sites[0])
    return values is not None and len(values) > 1 and not _is_first_place(values, len(sites))


def _is_first_place(values: Floats, width: int) -> bool:
    """Whether they are the distances from the first place of a square matrix."""
    return bool(len(values) == width and values[0] == 0)


def names_rows(edge: Column, costs: list[Column]) -> bool | None:
    """Whether the first column of a matrix is the points' numbers. None if it may be."""
    values = _distinct_and_whole(edge)
    if values is None or len(values) < 2 or are_lettered([edge, *costs]):
        return False
    area = _AREA_NAME.fullmatch(" ".join(_axes.words(edge.name)))
    largest = max((one.plain.max() for one in costs if one.plain is not None), default=np.inf)
    codes = values.min() > 10 * largest and len(set(map(len, edge.cells))) == 1
    if area:
        return True if _in_order(values) or codes or _never_collide(values) else None
    if _is_first_place(values, len(costs) + 1):
        return False
    ordered = _in_order(values) and len(values) >= _FEWEST_IN_ORDER
    counted = _counts(values) and len(values) > 2
    # A kind of place is written small, and the sites' own names are not.
    noun = edge.name.islower() and all(one.name[:1].isupper() for one in costs)
    return None if ordered or counted or codes or noun or _never_collide(values) else False
