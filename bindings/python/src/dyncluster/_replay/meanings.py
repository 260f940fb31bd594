"""What a column holds, by its name and its values, if that is not a measurement."""

import re

import numpy as np

from .. import _axes
from .._arrays import Floats
from . import indexes
from .reading import stamps
from .reading.rows import sample
from .reading.table import Column, Table

IDS, CODES, TIMES, ROW_NUMBERS, TEXT = "ids", "codes", "times", "row numbers", "text"

_ID_NAME = re.compile(r"(.*[ _.-])?id|index|row|#|no\.|nr\.?|unnamed: 0", re.IGNORECASE)
_INDEX_NAME = re.compile(
    r"unnamed: 0(\.\d+)+|__index_level_\d+__|level_0|\.\.\.1|row\.?names?", re.I
)
# The patterns below are matched against a name's words, with a space between them.
_ID_WORDS = re.compile(
    r"id .*|(.* )?(\w*id|ids|idx|pk|mmsi|imo|imei|vin)( \d+)?|.+ (no|nr|key)|nr|\w*nummer"
    r"|(.* )?(serial|row|record|order|account|phone|flight|trip|route|vehicle|station|case|invoice"
    r"|line|code|customer|store|sequence) ?(number|num)"
)
_ONLY_ENDS_IN_ID = re.compile(
    r"(.* )?(\w*(acid|oid|fluid|liquid|lipid|solid|valid|paid)|humid|rapid|grid|hybrid|covid"
    r"|bid|mid|aid|kid)(?<!geoid)(?<!\boid)( \d+)?"
)
_CODE_WORDS = re.compile(r"(.* )?(\w*code|zip|plz|\w*fips|postal|geohash)( \d+)?")
_TIME_NAME = re.compile(
    r"(.* )?(time ?stamp|date ?time|date|datum|epoch|unix ?time)( (s|ms|us|ns|utc|local|\d+))?"
    r"|time (utc|local)|utc|fecha"
)
# These name durations and features too.
_LOOSE_TIME_NAME = re.compile(r"time( (s|ms|us|ns))?|ts|zeit|year|month|day|hour|minute")
_TIME_WORD = re.compile(r"time|date|stamp|epoch|unix|\b(ts|t|at|on|when|day|start|end)\b|created")
_EPOCHS = (631_152_000, 2_524_608_000)  # 1990 to 2050, in seconds
_SERIALS = (32_874, 54_789)  # the same years, in a spreadsheet's days
_LONGEST_UNNAMED_LOG = 0.04  # of its epoch times, so about two years
_DIGIT_DATES = (19_000_101, 20_500_101)


def _words(column: Column) -> str:
    return " ".join(_axes.words(column.name))


def has_id_name(column: Column) -> bool:
    if _ID_NAME.fullmatch(column.name):
        return True
    words = _words(column)
    return bool(_ID_WORDS.fullmatch(words)) and not _ONLY_ENDS_IN_ID.fullmatch(words)


def sampled(column: Column) -> Floats:
    """Those that are plain, which is enough to judge by."""
    if column.plain is not None:
        return column.plain
    cells = (cell.replace(",", ".") for cell in sample(column.cells))
    return np.array([float(cell) for cell in cells if re.fullmatch(r"-?\d+(\.\d*)?", cell)])


def _within(values: Floats, limits: tuple[int, int], scale: float = 1) -> bool:
    return len(values) > 0 and limits[0] * scale <= values.min() <= values.max() < limits[1] * scale


def _like_epochs(values: Floats) -> bool:
    return any(_within(values, _EPOCHS, scale) for scale in (1, 1e3, 1e6, 1e9))


def _like_days(values: Floats) -> bool:
    return any(_within(values, _DIGIT_DATES, scale) for scale in (1, 1e4, 1e6)) or _within(
        values, _SERIALS
    )


def _holds_times(column: Column, values: Floats, numeric: list[Column], spare: bool) -> bool:
    """A column is `spare` if it has no name, or others are plainly the coordinates."""
    words = _words(column)
    in_order = len(values) > 2 and bool(np.all(np.diff(values) >= 0))
    if _TIME_NAME.fullmatch(words) or (_LOOSE_TIME_NAME.fullmatch(words) and (spare or in_order)):
        return True
    if not _like_epochs(values) and not _like_days(values):
        return False
    if _TIME_WORD.search(words):
        return True
    # With no name to go by, times are numbers of a size that no other column has. Populations have
    # the size of epochs, but lie further apart. Prices have that of serials, but come in no order.
    others = [other for other in numeric if other is not column]
    if not others or any(np.any(np.abs(sampled(one)) > values.min() / 10) for one in others):
        return False
    if _like_epochs(values):
        return spare or bool(np.ptp(values) < _LONGEST_UNNAMED_LOG * values.min())
    return spare and in_order and len(others) > 1


def _is_saved_index(table: Table, column: Column) -> bool:
    """A data frame writes its index first and without a name, or says which it is."""
    if column in table.index or _INDEX_NAME.fullmatch(column.name):
        return True
    return column.number == 1 and not column.name and any(one.name for one in table.columns[1:2])


def _kind_of_text(column: Column) -> str:
    if column.vectors is not None:
        return "lists"
    present = [cell for cell in sample(column.cells) if cell]
    if 2 * sum(map(stamps.is_time, present)) > len(present):
        return TIMES
    return "empty" if column.empty else TEXT


def why_no_coordinate(
    table: Table, column: Column, numeric: list[Column], has_pair: bool
) -> str | None:
    """`numeric` are all the columns of numbers that are free, perhaps with an evident pair."""
    if not column.numeric:
        return _kind_of_text(column)
    if _ID_NAME.fullmatch(column.name):
        return IDS
    axis = _axes.axis(column.name)
    if axis and axis.plain and not axis.stem:
        return None
    if _is_saved_index(table, column):
        return ROW_NUMBERS
    values = sampled(column)
    label = IDS if has_id_name(column) else CODES if _CODE_WORDS.fullmatch(_words(column)) else None
    if label and np.all(values == np.floor(values)):
        return label
    spare = not column.name or (has_pair and axis is None)
    if spare and len(numeric) > 2 and indexes.counts_rows(column):
        return ROW_NUMBERS
    return TIMES if _holds_times(column, values, numeric, spare) else None
