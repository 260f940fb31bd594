"""Which columns are the coordinates, and on the globe in which order."""

import re

import numpy as np

from .. import _axes
from . import meanings
from .messages import UserError, listed, quoted
from .reading.table import Column

_SHAPE = re.compile(r"(srid=\d+;)?point\s*z?\s*\(|\(?-?\d+\.\d+,\s*-?\d+\.\d+\)?$", re.IGNORECASE)


def pairs(columns: list[Column]) -> list[_axes.Pair]:
    return _axes.pairs([column.name for column in columns])


def _titles(columns: list[Column]) -> str:
    return listed([column.title for column in columns])


def choose(
    free: list[Column], on_globe: bool, ignored: dict[Column, str], notes: list[str]
) -> list[Column]:
    """Every column of numbers that measures something; on the globe, the one pair that is named."""
    numeric = [column for column in free if column.numeric]
    has_pair = bool(pairs(numeric))
    for column in free:
        if why := meanings.why_no_coordinate(column, numeric, has_pair):
            ignored[column] = why
    chosen = [column for column in free if column not in ignored]
    _check_for_text(free, chosen, notes)
    if not chosen and numeric and all(ignored[one] == meanings.TIMES for one in numeric):
        notes.append(f"The only numbers are times, so they are the points: {_titles(numeric)}.")
        return numeric
    if not chosen:
        raise UserError("no column of numbers is left for the points. Choose some with --columns.")

    found = pairs(chosen)
    found = [pair for pair in found if pair.degrees] or found
    both = [[chosen[n] for n in sorted((pair.north, pair.east))] for pair in found]
    if on_globe and len(both) > 1:
        flags = " or ".join(f"--columns {quoted(f'{a.name},{b.name}')}" for a, b in both)
        raise UserError(f"the table has more than one pair of coordinates. Pass {flags}.")
    if on_globe and both:
        return both[0]
    if both and len(chosen) > 2:
        _note_others(chosen, both[0], notes)
    return chosen


def _note_others(chosen: list[Column], pair: list[Column], notes: list[str]) -> None:
    others = [column for column in chosen if column not in pair]
    if [column.name.casefold() for column in others] != ["z"]:
        names = quoted(",".join(column.name for column in pair))
        notes.insert(
            0,
            f"Distances count {_titles(others)} too, and not only {_titles(pair)}. "
            f"For the pair alone, pass --columns {names}.",
        )


def _check_for_text(free: list[Column], chosen: list[Column], notes: list[str]) -> None:
    """Where the places are written as text, other numbers must not quietly stand in for them."""
    if pairs(chosen):
        return
    for pair in pairs(free):
        both = [free[pair.north], free[pair.east]]
        if not all(column.numeric for column in both):
            notes.append(
                f"{_titles(both)} are named as coordinates, but were not used as such, since they "
                "are not both plain numbers."
            )
    notes += [
        f"{column.title} holds positions as text, and was not used. Split it into two columns."
        for column in free
        if not column.numeric and _SHAPE.match(column.cells[0])
    ]


def latitude_first(chosen: list[Column], notes: list[str]) -> list[Column]:
    """Names decide the order. Unless they say latitude or longitude, a note tells it."""
    if len(chosen) != 2:
        raise UserError(
            "--metric haversine needs two columns, latitude and longitude, and has "
            f"{_titles(chosen)}. Choose with --columns."
        )
    axes = [_axes.axis(column.name) for column in chosen]
    in_order = _axes.latitude_first(*(column.name for column in chosen))
    in_degrees = any(axis and axis.degrees for axis in axes)
    if in_order is None and all(axis and axis.degrees and axis.plain for axis in axes):
        raise UserError(f"{_titles(chosen)} are not a latitude and a longitude. See --columns.")
    north, east = chosen[::-1] if in_order is False else chosen
    if in_order is None:
        advice = f"For the other order, pass --columns {east.number},{north.number}."
    elif in_degrees:
        return [north, east]
    elif 90 < _reach(north) <= 180 and _reach(east) <= 90:
        north, east = east, north  # as surveyors use x and y
        advice = f"That is against custom, but {east.title} goes past 90 degrees."
    else:
        advice = "If that is wrong, name the columns lat and lon."
    notes.append(f"{north.title} was taken as latitude, and {east.title} as longitude. {advice}")
    return [north, east]


def _reach(column: Column) -> float:
    return 0.0 if column.plain is None else float(np.abs(column.plain).max())


def across_and_up(chosen: list[Column], on_globe: bool) -> tuple[int, int]:
    """Which of the first two coordinates runs east on a map, and which north."""
    found = pairs(chosen[:2])
    return (1, 0) if on_globe or (found and found[0].north == 0) else (0, 1)
