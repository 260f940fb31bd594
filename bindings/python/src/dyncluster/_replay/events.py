"""Columns that say of each row whether it inserts, moves or deletes a point."""

from collections import Counter

from .. import _axes
from . import meanings
from .messages import UserError, listed, quoted
from .reading.table import Column, Table

INSERT, DELETE, MOVE = "insert", "delete", "move"


def _vocabulary(inserts: str, deletes: str, moves: str) -> dict[str, str]:
    lists = {INSERT: inserts, DELETE: deletes, MOVE: moves}
    return {word: event for event, words in lists.items() for word in words.split()}


# These mean events in any column.
_PLAIN = _vocabulary(
    "insert inserted insertion add added addition create created creation new",
    "delete deleted deletion remove removed removal destroy destroyed",
    "move moved update updated modify modified change changed relocate relocated",
)
# These may as well be states, as of a shop that is closed. They need a flag or a telling name.
_LOOSE = _vocabulary(
    "open opened start started begin join joined enter entered arrive arrived arrival appear "
    "appeared connect connected login online spawn",
    "close closed stop stopped end ended leave left exit exited depart departed departure "
    "disappear disappeared disconnect disconnected logout offline despawn drop dropped expire "
    "expired cancel cancelled canceled",
    "",
)
_SIGNS = _vocabulary("ins i c + +1 1", "del d - \N{MINUS SIGN} -1", "upd u m")
_EVENTS = _PLAIN | _LOOSE | _SIGNS
_NAMES = {"event", "op", "operation", "action", "event type", "action type", "change type"}


def read(table: Table, column: Column) -> list[str]:
    known = {cell: _EVENTS.get(cell.casefold(), "") for cell in set(column.cells)}
    events = [known[cell] for cell in column.cells]
    if "" in known.values():
        row = events.index("")
        raise UserError(
            f"{table.place(row, column)}: {quoted(column.cells[row])} is not an event. "
            "Write insert, delete or move, or pass --no-events."
        )
    return events


def _is_named(column: Column) -> bool:
    return " ".join(_axes.words(column.name)) in _NAMES


def _found(column: Column, vocabulary: dict[str, str]) -> set[str]:
    """The events in a column, if most of what it holds are words of this vocabulary."""
    counts: Counter[str | None] = Counter()
    for cell, count in Counter(filter(None, column.cells)).items():
        counts[vocabulary.get(cell.casefold())] += count
    return set(filter(None, counts)) if 2 * counts[None] < counts.total() else set()


def repeats(column: Column) -> bool:
    return len(set(column.cells)) < len(column.cells)


def candidates(free: list[Column]) -> list[Column]:
    """The columns that look like events, whether or not they could be played."""
    return [column for column in free if _could_play(column) or _doubt(column) is not None]


def find(
    table: Table, free: list[Column], ids: Column | None, notes: list[str]
) -> tuple[Column, Column] | None:
    """The ids and their events, so that a deletion does not pass for a point for want of a flag."""
    doubts = []
    for column in candidates(free):
        if not _could_play(column):
            doubts.append((column, _doubt(column)))
            continue
        owner = ids or id_column(table)
        if owner is not None and repeats(owner):
            return owner, column
        if owner is None and DELETE in _found(column, _PLAIN | _SIGNS):
            raise missing_ids(table, column)
        doubts.append((column, "no id comes twice" if owner else "no --id-column is named"))
    notes += [
        f"{column.title} looks like events, but {why}. Every row was taken as a point."
        for column, why in doubts
    ]
    return None


def _events(column: Column) -> set[str]:
    if _is_named(column):
        return _found(column, _EVENTS)
    return set() if column.numeric else _found(column, _PLAIN)


def _could_play(column: Column) -> bool:
    return _events(column) > {INSERT}


def _doubt(column: Column) -> str | None:
    """Why a column that looks like events cannot be played. None if it does not look so."""
    if events := _events(column):
        return None if INSERT in events else "no row inserts a point"
    named = _is_named(column) or bool({"deleted", "removed"} & set(_axes.words(column.name)))
    if column.numeric and not named:
        return None
    if {INSERT, DELETE} <= _found(column, _EVENTS):
        return "it may be a state, and --event-column does not name it"
    words = list(filter(None, dict.fromkeys(column.cells)))
    if words and (named or any(_PLAIN.get(word.casefold()) == DELETE for word in words)):
        return f"its words are not insert, delete and move: {listed(list(map(quoted, words[:5])))}"
    return None


def id_column(table: Table) -> Column | None:
    """The one column that is named like ids; of several, the one in which an id comes again."""
    named = [column for column in table.columns if meanings.has_id_name(column)]
    named = named if len(named) == 1 else list(filter(repeats, named))
    named = [column for column in named if column.name.casefold() == "id"] or named
    return named[0] if len(named) == 1 else None


def missing_ids(table: Table, column: Column) -> UserError:
    return UserError(
        f"{table.place(0, column)} holds events. Say with --id-column which column has the ids "
        "of their points, or pass --no-events."
    )
