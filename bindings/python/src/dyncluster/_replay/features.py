"""Without evidence of a position, all the numbers are coordinates, if they are plainly features."""

import re

from .. import _axes
from . import indexes, long_form, meanings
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
            {"For a table of costs": ["--matrix"]}
            | search.doubt("", {"For the numbers as points": chosen}).choices,
        )
    if suspects := [column for column in chosen if indexes.among_features(column, chosen)]:
        others = [column for column in chosen if column not in suspects]
        raise search.doubt(
            f"{titles(suspects)} looks like an index, and no names tell the coordinates.",
            {"To leave it out": others, "To count it": chosen} if others else {"To go on": chosen},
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


def _seems_positions(column: Column) -> bool:
    cells = [] if column.numeric else packed.present(column)
    named = _POSITION_NAME.fullmatch(" ".join(_axes.words(column.name)))
    axis = _axes.axis(column.name)
    if named or (axis and axis.plain and not axis.stem and axis.degrees):
        fitting = [cell for cell in cells if re.search(r"\d", cell)]
    else:
        precise = (cell for cell in cells if len(_PRECISE.findall(cell)) > 1)
        fitting = [cell for cell in precise if not stamps.is_time(cell) and not _is_host(cell)]
    return 2 * len(fitting) > len(cells)


def _is_host(cell: str) -> bool:
    return re.search(r"(\d+\.){3}\d", cell) is not None
