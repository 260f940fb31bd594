"""Without evidence of a position, all the numbers are coordinates, if they are plainly features."""

import re
from enum import IntEnum
from itertools import pairwise

import numpy as np

from .. import _axes
from .._arrays import Floats
from . import globe, indexes, long_form, meanings
from .columns import titles
from .evidence import Search, pairs
from .messages import AmbiguityError, UserError
from .reading import packed, stamps
from .reading.table import Column

_POSITION_NAME = re.compile(
    r"(.* )?(geom|geometry|wkt|wkb|coords?|coordinates|lat ?(lon|lng|long)|embeddings?|vectors?"
    r"|geohash|h 3|mgrs|plus ?code|grid ref(erence)?|polyline)( .*)?"
)
_PRECISE = re.compile(r"\d\.\d{3}")
# Two fractions with a comma between, or a sparse vector's entry after its index.
_UNREAD = re.compile(r"\d\.\d\d+, ?-?\d+\.\d\d|^\d+:-?\d?\.\d+$")
_PLAIN_AXIS = re.compile(r"[xy](coord)?|lat(itude)?|lon(gitude)?|lng|(east|north)ing")
_ENOUGH = 1000  # values, to judge a column by
_GRID_SPREAD = 0.3
_FEW = 8  # features. Among more, some two are a little like a position by chance
_TERSE = 2  # letters, as in "E" and "RW"
_DWARFED = 20  # times the spread of a pair, which then has next to no say in the distances


class _Likeness(IntEnum):
    """Of two columns to a position. A weak one is common among features, and gets only a note."""

    NONE = 0
    WEAK = 1
    STRONG = 2


def choose(search: Search, ignored: dict[Column, str], notes: list[str]) -> list[Column]:
    chosen = search.measures
    _check_for_positions(search)
    if not chosen:
        numeric = [column for column in search.free if column.numeric]
        if numeric and all(ignored[column] == meanings.TIMES for column in numeric):
            notes.append(f"The only numbers are times, so they are the points: {titles(numeric)}.")
            return numeric
        raise UserError(
            f"no column of numbers is left for the points. Choose some with {search.flag}."
        )
    if search.flag == "--columns" and long_form.is_only_costs(search.free, chosen):
        raise AmbiguityError(
            "each row has an origin, a destination and a cost, and no position.",
            {"For a table of costs": ["--matrix"], "For points": search.flags(chosen)},
        )
    _check_for_hidden_pair(search, notes)
    if suspects := [column for column in chosen if indexes.among_features(column, chosen)]:
        others = [column for column in chosen if column not in suspects]
        raise search.doubt(
            f"{titles(suspects)} looks like an index, and no names tell the coordinates.",
            {"To leave it out": others, "To count it": chosen} if others else {"To go on": chosen},
        )
    if len(chosen) > 2 and indexes.sorts_rows(chosen[0]) and not indexes.sorts_rows(chosen[1]):
        notes.append(
            f"{chosen[0].title} counts as a feature. If it only numbers the rows, pass "
            f"{' '.join(search.flags(chosen[1:]))}."
        )
    return chosen


def _check_for_positions(search: Search) -> None:
    """Other numbers must not stand in for positions that could not be read."""
    passed_over = [column for column in search.free if column not in search.measures]
    paired = {search.free[n] for pair in pairs(search.free) if pair.degrees for n in pair[:2]}
    for column in passed_over:
        if column in paired or _seems_positions(column):
            choices = {f"For {titles(search.measures)} instead": search.measures}
            raise search.doubt(
                f"{column.title} seems to hold positions, but not in a form that is read. "
                "Write them as numbers, with a column for each coordinate.",
                choices if search.measures else {},
            )


def _check_for_hidden_pair(search: Search, notes: list[str]) -> None:
    """Where no name is known, the values or the lines above may still show a position."""
    measures = search.measures
    if len(measures) < 3:
        return
    everything = {"For all the numbers": measures}
    likeness = {pair: _like_a_position(search, *pair) for pair in pairwise(measures)}
    found = [list(pair) for pair, how in likeness.items() if how == _Likeness.STRONG]
    if found and (len(found) == 1 or any(map(_is_named_as_degrees, measures))):
        raise search.doubt(
            f"{titles(found[0])} look like a position, and the other numbers do not.",
            {f"For {titles(pair)} alone": pair for pair in found} | everything,
        )
    weak = [list(pair) for pair, how in likeness.items() if how]
    if len(weak) == 1 and len(measures) <= _FEW:
        notes.append(
            f"All the numbers count as features. If {titles(weak[0])} are a position, pass "
            f"{' '.join(search.flags(weak[0]))}."
        )
    words = {word for line in search.table.preamble for word in _axes.words(line)}
    named = _axes.pairs([word for word in words if _PLAIN_AXIS.fullmatch(word)])
    if named and not any(one.name for one in measures) and len(measures) > 2 + ("z" in words):
        raise search.doubt(
            "the lines above the table speak of coordinates, and no header says which columns "
            f"they are. Give their numbers with {search.flag}.",
            everything,
        )


def _like_a_position(search: Search, first: Column, second: Column) -> _Likeness:
    if globe.has_letters([first, second], search.free):
        return _Likeness.STRONG
    pair = [_some(first), _some(second)]
    if second.number != first.number + 1 or not all(map(len, pair)):
        return _Likeness.NONE
    fractions = all(np.any(values % 1) for values in pair)
    # A grid's numbers are large and lie close together. So do prices, but those have longer names.
    sizes = list(map(np.abs, pair))
    close = [values.min() for values in sizes if np.ptp(values) < _GRID_SPREAD * values.min()]
    if close and min(values.min() for values in sizes) >= (1e3 if fractions else 1e5):
        terse = max(len(first.name), len(second.name)) <= _TERSE
        return _Likeness.STRONG if terse or max(close) >= 1e6 else _Likeness.WEAK

    reaches = sorted(values.max() for values in sizes)
    if not (fractions and 1 < reaches[0] <= 90 and reaches[1] <= 180):
        return _Likeness.NONE
    if any(map(_is_named_as_degrees, (first, second))):
        return _Likeness.STRONG
    # Degrees have many decimals, and other numbers that have few would outweigh them.
    others = [_some(one) for one in search.measures if one not in (first, second)]
    widest = max((np.ptp(values) for values in others if len(values)), default=0)
    spread = max(map(np.ptp, pair))
    if widest <= spread or any(map(_is_precise, others)):
        return _Likeness.NONE
    signs = [all(map(_is_precise, pair)), bool(widest > _DWARFED * spread)]
    return _Likeness(sum(signs))


def _is_named_as_degrees(column: Column) -> bool:
    axis = _axes.axis(column.name)
    return axis is not None and axis.plain and axis.degrees and not axis.stem


def _some(column: Column) -> Floats:
    values = meanings.sampled(column)
    return values[:: len(values) // _ENOUGH + 1]


def _is_precise(values: Floats) -> bool:
    """Whether most have four decimals or more."""
    thousandths = values * 1000
    return bool(2 * np.sum(np.abs(thousandths - thousandths.round()) > 1e-3) > len(thousandths))


def _seems_positions(column: Column) -> bool:
    cells = [] if column.numeric else packed.present(column)
    named = _POSITION_NAME.fullmatch(" ".join(_axes.words(column.name)))
    if named or _is_named_as_degrees(column):
        fitting = [cell for cell in cells if re.search(r"\d", cell)]
    else:
        precise = (
            cell for cell in cells if len(_PRECISE.findall(cell)) > 1 or _UNREAD.search(cell)
        )
        fitting = [cell for cell in precise if not stamps.is_time(cell) and not _is_host(cell)]
    return 2 * len(fitting) > len(cells)


def _is_host(cell: str) -> bool:
    return re.search(r"(\d+\.){3}\d", cell) is not None
