"""The functions that Spark calls for each key, from pandas frames to pandas frames."""

import json
import math
from collections.abc import Iterable, Iterator
from typing import Any, Protocol

import pandas as pd

from ._group import Event, Group, State
from ._plan import OUTPUT, Plan
from ._restart import SENTRY_KEY
from ._rows import Row, screen

# About how many bytes of state a worker holds before it sends them back.
_BYTES_HELD = 2**26


class KeyedState(Protocol):
    """The part of PySpark's `GroupState` that is used here."""

    @property
    def getOption(self) -> Any: ...  # noqa: N802, ANN401
    def getCurrentWatermarkMs(self) -> int: ...  # noqa: N802
    def setTimeoutTimestamp(self, timestamp: int, /) -> None: ...  # noqa: N802
    def update(self, state: State, /) -> None: ...


def play_trigger(
    plan: Plan, key: str, frames: Iterable[pd.DataFrame], state: KeyedState, batch_rows: int
) -> Iterator[pd.DataFrame]:
    """Takes a trigger's rows, which are none after a timeout, and plays up to the watermark.

    PySpark holds the new states until there are `batch_rows` of output, and fails if they come to
    2 GB first. So a key also gives blank rows, in proportion to its state, which the query drops.
    """
    if key == SENTRY_KEY:
        state.update(Group(plan, {}, state.getOption).state())
        return
    values = json.loads(key)
    group = Group(plan, values, state.getOption)
    rows, events = _screened(plan, frames)
    if not rows and not events and tuple(values) != plan.columns.key:
        # Only from a checkpoint too old to have noted its columns. It may hold keys of both kinds,
        # so to stop the query would leave no way to go on.
        error = f"the engine of {key} has stopped, since the query's key has other columns now"
        yield _frame(plan, key, [{"event": "error", "error": error}])
        return
    events += group.receive(rows)
    events += group.play(until=group.watermark(state.getCurrentWatermarkMs() * 1000))
    saved = group.state()
    state.update(saved)
    if (due := group.next_step()) is not None:
        # A timeout fires once the watermark is past it, and must be positive.
        state.setTimeoutTimestamp(max(due // 1000 - 1, 1))
    blanks = math.ceil(sum(map(len, saved)) / _BYTES_HELD * batch_rows) - len(events)
    yield _frame(plan, key, events + [{}] * blanks)


def play_all(plan: Plan, key: str, frame: pd.DataFrame) -> pd.DataFrame:
    """Takes all the rows of a static key, and plays up to the step of the last."""
    rows, events = _screened(plan, [frame])
    if rows:
        group = Group(plan, json.loads(key))
        events += group.receive(rows)
        events += group.play(until=plan.step_of(max(row.time for row in rows)))
    return _frame(plan, key, events)


def _screened(plan: Plan, frames: Iterable[pd.DataFrame]) -> tuple[list[Row], list[Event]]:
    rows: list[Row] = []
    errors: list[Event] = []
    for frame in frames:
        if len(frame) > 0:
            good, bad = screen(plan, frame)
            rows += good
            errors += bad
    return rows, errors


def _frame(plan: Plan, key: str, events: list[Event]) -> pd.DataFrame:
    """Of objects, since pandas would make floats of integers among which some are missing."""
    columns = {name: [event.get(name) for event in events] for name in OUTPUT}
    if plan.longitude_first:
        columns["position"] = [position and position[::-1] for position in columns["position"]]
    return pd.DataFrame({"key": [key] * len(events)} | columns, dtype=object)
