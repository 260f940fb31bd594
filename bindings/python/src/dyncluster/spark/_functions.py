"""The functions that Spark calls for each key, from pandas frames to pandas frames."""

import json
from collections.abc import Iterable, Iterator
from typing import Any, Protocol

import pandas as pd

from ._group import Event, Group, State
from ._plan import OUTPUT, Plan
from ._rows import Row, screen


class KeyedState(Protocol):
    """The part of PySpark's `GroupState` that is used here."""

    @property
    def getOption(self) -> Any: ...  # noqa: N802, ANN401
    def getCurrentWatermarkMs(self) -> int: ...  # noqa: N802
    def setTimeoutTimestamp(self, timestamp: int, /) -> None: ...  # noqa: N802
    def update(self, state: State, /) -> None: ...


def play_trigger(
    plan: Plan, key: str, frames: Iterable[pd.DataFrame], state: KeyedState
) -> Iterator[pd.DataFrame]:
    """Takes a trigger's rows, which are none after a timeout, and plays up to the watermark."""
    rows, events = _screened(plan, frames)
    group = Group(plan, json.loads(key), state.getOption)
    events += group.receive(rows)
    events += group.play(until=state.getCurrentWatermarkMs() * 1000)
    state.update(group.state())
    if (due := group.next_step()) is not None:
        # A timeout fires once the watermark is past it, and must be positive.
        state.setTimeoutTimestamp(max(due // 1000 - 1, 1))
    if events:
        yield _frame(plan, key, events)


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
