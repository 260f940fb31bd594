"""The coordinates of a table: those that a flag, the format or evidence names, or its features."""

import re
from typing import NamedTuple

from .._options import MetricName
from . import columns, evidence, features, globe, meanings
from .columns import titles
from .evidence import Search, pairs
from .messages import AmbiguityError
from .reading import notations, packed, systems
from .reading.systems import System
from .reading.table import Column, Table

_FIX_NAME = re.compile(r"gps|geo_?point|location|lat.*lo?ng?", re.IGNORECASE)


class Coordinates(NamedTuple):
    columns: list[Column]
    metric: MetricName
    system: System | None
    evident: bool
    """Whether the file itself showed them."""
    ignored: dict[Column, str]
    """The other columns, where there is more to say than that they were not chosen."""


def find(
    table: Table,
    told: list[Column],
    free: list[Column],
    metric: MetricName | None,
    flag: str,
    notes: list[str],
) -> Coordinates:
    """`told` are those that `flag` names. Without a `metric`, the file's own holds."""
    metric = metric or table.metric
    chosen, evident = told or table.coordinates, not told
    ignored: dict[Column, str] = {}
    if not chosen:
        chosen, evident, ignored = _search(table, free, metric, flag, notes)
    system = table.system if set(chosen) == set(table.coordinates) else None

    unpacked = []
    for column in chosen:
        if column.source is None and packed.notation(column):
            parts, system = packed.unpack(table, column, notes)
            if evident:
                _check_for_fix(column, parts, metric, flag)
            unpacked += _in_order(column, parts, flag) if metric == "haversine" else parts
            if metric is None and system and system.in_degrees and len(chosen) == 1:
                metric = "haversine"
        else:
            unpacked.append(column)
    chosen = unpacked

    if metric == "haversine" and system and not system.in_degrees:
        chosen, system = globe.from_projection(chosen, system, notes), systems.WGS84
    if metric == "haversine":
        chosen = globe.latitude_first(chosen, flag, notes)
    chosen = globe.in_degrees(table, chosen, free, metric == "haversine", notes)
    return Coordinates(chosen, metric or "euclidean", system, evident, ignored)


def _search(
    table: Table, free: list[Column], metric: MetricName | None, flag: str, notes: list[str]
) -> tuple[list[Column], bool, dict[Column, str]]:
    numeric = [column for column in free if column.numeric]
    has_pair = bool(pairs(numeric))
    reasons = {one: meanings.why_no_coordinate(table, one, numeric, has_pair) for one in free}
    ignored = {column: why for column, why in reasons.items() if why}
    search = Search(table, free, [one for one in free if one not in ignored], metric, flag)
    chosen = evidence.find(search)
    if not chosen:
        return features.choose(search, ignored, notes), False, ignored
    others = [one for one in search.measures if one not in chosen and not packed.notation(one)]
    if others and flag == "--columns" and metric != "haversine":
        counted = f"Distances count only {titles(chosen)}, and not {titles(others)}."
        if len(chosen) > 1:
            every = columns.spelled(table, sorted(chosen + others, key=lambda one: one.number))
            notes.append(f"{counted} If those are features too, pass --columns {every}.")
        elif packed.notation(chosen[0]) == notations.NUMBERS:  # perhaps a range, or a ratio
            instead = columns.spelled(table, others)
            notes.append(f"{counted} For those instead, pass --columns {instead}.")
    return chosen, True, ignored


def _check_for_fix(
    source: Column, parts: list[Column], metric: MetricName | None, flag: str
) -> None:
    """A receiver writes its altitude and its accuracy after the position."""
    named = metric == "haversine" or _FIX_NAME.search(source.name)
    if named and 2 < len(parts) <= evidence.LONGEST_FIX:
        first, second = parts[0].name, parts[1].name
        choices = {f"For {first}, {second}": [flag, f"{first},{second}"]}
        if metric == "haversine":
            choices["For the same, with the longitude first"] = [flag, f"{second},{first}"]
        else:
            choices["For all of them"] = [flag, str(source.number)]
        raise AmbiguityError(
            f"{source.title} has {len(parts)} numbers in a cell, and a position has two.", choices
        )


def _in_order(source: Column, parts: list[Column], flag: str) -> list[Column]:
    """A position in one cell has its latitude first, but programs write lists either way."""
    if len(parts) != 2 or pairs(parts):
        return parts
    first, second = map(globe.reach, parts)
    if second <= 90 < first:
        return parts[::-1]
    listed = source.vectors is not None or re.match(r"[\[{c]", packed.present(source)[0])
    if listed and second <= 90 and packed.notation(source) == notations.NUMBERS:
        raise AmbiguityError(
            f"the lists in {source.title} could have the latitude first or last.",
            {
                "For latitude, longitude": [flag, f"{parts[0].name},{parts[1].name}"],
                "For longitude, latitude": [flag, f"{parts[1].name},{parts[0].name}"],
            },
        )
    return parts


def across_and_up(chosen: list[Column], on_globe: bool) -> tuple[int, int]:
    """Which of the first two coordinates runs east on a map, and which north."""
    found = pairs(chosen[:2])
    return (1, 0) if on_globe or (found and found[0].north == 0) else (0, 1)
