"""The insertions and deletions that a table stands for. A point is known by its row."""

from typing import NamedTuple

from .messages import UserError, quoted
from .reading.table import Column, Table

INSERT, DELETE, MOVE = "insert", "delete", "move"

_WORDS = {INSERT: INSERT, "add": INSERT, DELETE: DELETE, "remove": DELETE}
_WORDS |= {MOVE: MOVE, "update": MOVE}
_EVENTS = _WORDS | dict.fromkeys(["ins", "i", "+", "+1", "1"], INSERT)
_EVENTS |= dict.fromkeys(["del", "d", "-", "\N{MINUS SIGN}", "-1"], DELETE)
_EVENT_NAMES = ("event", "op", "operation", "action")


class Step(NamedTuple):
    row: int
    """The row that causes the step."""
    leaves: int | None
    arrives: bool
    """Whether the point of `row` is inserted."""


def sliding(rows: int, window: int | None) -> list[Step]:
    """Inserts each row. Once the window is full, a step before it deletes the oldest."""
    steps = []
    for row in range(rows):
        if window is not None and row >= window:
            steps.append(Step(row, row - window, arrives=False))
        steps.append(Step(row, None, arrives=True))
    return steps


def holds_events(column: Column) -> bool:
    """Whether a column plainly says that some rows are deletions. Signs need a telling name."""
    named = column.name.casefold() in _EVENT_NAMES
    if column.numeric and not named:
        return False
    events = [(_EVENTS if named else _WORDS).get(cell.casefold()) for cell in column.cells]
    return INSERT in events and DELETE in events and 2 * events.count(None) < len(events)


def from_events(table: Table, ids: Column, events: Column) -> list[Step]:
    live: dict[str, int] = {}
    steps = []
    for row, (line, name, word) in enumerate(
        zip(table.lines, ids.cells, events.cells, strict=True)
    ):
        event = _EVENTS.get(word.casefold())
        if event is None:
            raise UserError(
                f"{events.place(line)}: {quoted(word)} is not an event. "
                "Write insert, delete or move."
            )
        if not name:
            raise UserError(f"{ids.place(line)}: the id is missing.")
        earlier = live.pop(name, None)
        if event == INSERT and earlier is not None:
            raise UserError(
                f"{ids.place(line)}: {quoted(name)} is there already, from line "
                f"{table.lines[earlier]}. Delete it first, or write move."
            )
        if event != INSERT and earlier is None:
            raise UserError(
                f"{ids.place(line)}: {quoted(name)} is not there to {event}. "
                "It was never inserted, or is deleted already."
            )
        if event != DELETE:
            live[name] = row
        steps.append(Step(row, earlier, arrives=event != DELETE))
    return steps
