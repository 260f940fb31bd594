"""What shows that some columns are the coordinates, and so that no others are."""

import re
from typing import NamedTuple

import numpy as np

from .. import _axes
from .._options import MetricName
from . import columns
from .columns import titles
from .messages import AmbiguityError
from .reading import notations, packed
from .reading.table import Column, Table

# The rest of a name such as "pos_x" or "pickup_y", if it speaks of a place.
_PLACE_STEM = re.compile(
    r"(m|km|ft|[kc]?met(er|re)s?|miles?|feet)?|.*(pos|coo?rd|point|loc|utm|grid|geo|cent(er|re|roid)"
    r"|map|world|from|start|end$|orig|dest|pickup|drop|home|work|site|stop|station).*|to"
)
# In German these are also the width and the length of a thing.
_ALSO_SIZES = {"breite", "länge", "laenge"}
_OPPOSITES = {"south", "west"}
_FEW_OTHERS = 4
LONGEST_FIX = 4  # latitude, longitude, altitude and accuracy
_OF_VECTORS = ("cosine", "angular")


class Search(NamedTuple):
    table: Table
    free: list[Column]
    measures: list[Column]
    """The free columns of numbers that are not known to be ids, codes or times."""
    metric: MetricName | None
    flag: str
    """The one that names this file's coordinates."""

    def flags(self, chosen: list[Column]) -> list[str]:
        return [self.flag, columns.spelled(self.table, chosen)]

    def doubt(self, problem: str, choices: dict[str, list[Column]]) -> AmbiguityError:
        return AmbiguityError(problem, {why: self.flags(one) for why, one in choices.items()})


def pairs(among: list[Column]) -> list[_axes.Pair]:
    return _axes.pairs([column.name for column in among])


def find(search: Search) -> list[Column]:
    """A pair of columns, perhaps with a third, or one that holds whole positions. Or none."""
    if search.metric in _OF_VECTORS and (vectors := _packed(search)):
        return vectors
    return _named(search) or _lettered(search) or _packed(search)


def _named(search: Search) -> list[Column]:
    readable = [
        column
        for column in search.free
        if _axes.axis(column.name) and (column.numeric or column.empty or packed.has_angles(column))
    ]
    # With one half of a pair empty, the other must not go on alone.
    found = [pair for pair in pairs(readable) if not all(readable[n].empty for n in pair[:2])]
    degrees, grids = (
        [[readable[n] for n in sorted(pair[:2])] for pair in found if pair.degrees == in_degrees]
        for in_degrees in (True, False)
    )
    if search.metric == "haversine":
        return _only(search, degrees or grids)
    grids = [_with_height(pair, search.measures) for pair in grids if _is_grid(pair, search.free)]
    placed = [pair for pair in grids if _names_a_place(pair)]
    if placed or degrees:
        # Distances in a plane are right on a grid, and only roughly so in degrees.
        return _only(search, placed if len(placed) == 1 or not degrees else degrees)
    return _of_unknown_things(search, grids)


def _only(search: Search, found: list[list[Column]]) -> list[Column]:
    if len(found) > 1:
        choices = {f"For {titles(one)}": one for one in found}
        raise search.doubt("the table has more than one set of coordinates.", choices)
    return found[0] if found else []


def _stem(column: Column) -> str:
    axis = _axes.axis(column.name)
    return axis.stem if axis else ""


def _is_grid(pair: list[Column], free: list[Column]) -> bool:
    """Not "max" and "may", and not sales in the north and the east beside those in the south."""
    axis = _axes.axis(pair[0].name)
    if axis is None or not (axis.plain or _PLACE_STEM.fullmatch(axis.stem)):
        return False
    regions = {"north", "east"} & set(_axes.words(pair[0].name))
    return not (regions and any(_OPPOSITES & set(_axes.words(one.name)) for one in free))


def _names_a_place(pair: list[Column]) -> bool:
    sizes = _ALSO_SIZES & set(_axes.words(pair[0].name))
    return not sizes and _PLACE_STEM.fullmatch(_stem(pair[0])) is not None


def _with_height(pair: list[Column], measures: list[Column]) -> list[Column]:
    stem = _stem(pair[0])
    heights = [
        column
        for column in measures
        if "".join(_axes.words(column.name)) in (f"z{stem}", f"{stem}z") and column not in pair
    ]
    return sorted(pair + heights[:1], key=lambda column: column.number)


def _of_unknown_things(search: Search, grids: list[list[Column]]) -> list[Column]:
    """Names such as "shop_x" may be a place, and those such as "gyro_x" or "x1" are features."""
    used = [column for grid in grids for column in grid]
    others = [column for column in search.measures if column not in used]
    lone_axes = any((axis := _axes.axis(one.name)) and axis.plain for one in others)
    numbered = any(_stem(column).isdecimal() for column in used)
    if not grids or (lone_axes and numbered) or (len(grids) > 1 and (len(used) > 4 or not others)):
        return []
    sizes = _ALSO_SIZES & set(_axes.words(used[0].name))
    if len(grids) == 1 and len(others) <= (0 if sizes else _FEW_OTHERS):
        return grids[0]
    choices = {f"For {titles(one)} alone": one for one in grids}
    raise search.doubt(
        f"{titles(used)} could be positions, or features like the other numbers.",
        choices | {"For all the numbers": search.measures},
    )


def _lettered(search: Search) -> list[Column]:
    """One column of angles with N or S, and one with E or W, whatever their names."""
    sides = {column: packed.hemisphere(column) for column in search.free}
    found = [column for column, side in sides.items() if side is not None]
    if len(found) != 2 or sides[found[0]] == sides[found[1]]:
        return []
    # Elsewhere they could be newtons and watts.
    plain = search.metric == "haversine" or not found[0].name or "°" in packed.present(found[0])[0]
    return found if plain else []


def _packed(search: Search) -> list[Column]:
    kinds = {column: packed.notation(column) for column in search.free}
    found = [column for column, kind in kinds.items() if kind]
    lengths = {
        one: max(map(len, _lists(one)), default=0)
        for one in found
        if kinds[one] == notations.NUMBERS
    }
    if search.metric == "haversine":
        found = [column for column in found if lengths.get(column, 2) <= LONGEST_FIX]
    elif search.metric in _OF_VECTORS:
        found = [column for column in lengths if lengths[column] > 2] or list(lengths)
    measures = [column for column in search.measures if column not in found]
    unsure = len(found) == 1 and found[0] in lengths and len(measures) > 1
    if unsure and search.metric not in (*_OF_VECTORS, "haversine") and _are_whole(found[0]):
        raise search.doubt(
            f"{found[0].title} holds lists of whole numbers, which may be the points or not.",
            {f"For {found[0].title}": found, "For the other numbers": measures},
        )
    return _only(search, [[column] for column in found])


def _are_whole(column: Column) -> bool:
    return not any(number % 1 for one in _lists(column) for number in one)


def _lists(column: Column) -> list[list[float]]:
    if column.vectors is not None:
        rows: list[list[float]] = column.vectors[
            np.flatnonzero(~np.isnan(column.vectors[:, 0]))[:20]
        ].tolist()
        return rows
    return list(filter(None, map(notations.numbers, packed.present(column))))
