"""The steps that a table stands for. A point is known by its row, and a move is a new point.

All follows from two numbers for each row: the step that inserts it, and the step that deletes it.
"""

import array
import unicodedata
from collections import OrderedDict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from .events import DELETE, INSERT
from .messages import UserError, quoted
from .reading.table import Column, Flags, Ints, Table

NEVER = np.iinfo(np.int64).max
NO_ROW = -1

_CHUNK = 8192  # steps that are made into Python's objects at a time


@dataclass
class Steps:
    order: Ints
    """The rows, as they play. A row's place in it is its id in the library, so that the order of
    the file cannot change a result."""
    causes: Ints
    """For each step, the row that causes it: the last of a batch, or NO_ROW if only time does."""
    times: Ints | None
    """For each step. Its state lasts until the time of the next."""
    born: Ints
    """For each row, the step that inserts it, or NEVER."""
    dies: Ints
    """For each row, the step that deletes it, or NEVER."""

    def __len__(self) -> int:
        return len(self.causes)

    def filling(self) -> Ints:
        """The ids of the first steps, for as long as each does nothing but insert one point."""
        others = np.flatnonzero((self._tally(self.born) != 1) | (self._tally(self.dies) > 0))
        return np.flatnonzero(self.born[self.order] < (others[0] if len(others) else len(self)))

    def contents(self, first: int) -> Iterator[tuple[list[int], list[int]]]:
        """The ids that leave and the ids that arrive, in each step from the `first` on."""
        steps = range(first, len(self))
        dies, born = self.dies[self.order], self.born[self.order]
        return zip(_groups(dies, steps), _groups(born, steps), strict=True)

    def live(self, step: int) -> Ints:
        """The rows that are there after a step."""
        return np.flatnonzero((self.born <= step) & (step < self.dies))

    def final(self) -> Ints:
        return self.live(len(self) - 1)

    def played(self) -> Ints:
        """The rows that are there at some time, in order of arrival."""
        played: Ints = self.order[self.born[self.order] != NEVER]
        return played

    def counts(self) -> Ints:
        """The number of points after each step."""
        return np.cumsum(self._tally(self.born) - self._tally(self.dies))

    def _tally(self, step_of_row: Ints) -> Ints:
        return np.bincount(step_of_row[step_of_row != NEVER], minlength=len(self))


def _groups(step_of_id: Ints, steps: range) -> Iterator[list[int]]:
    ids = np.flatnonzero((steps.start <= step_of_id) & (step_of_id < steps.stop))
    ids = ids[np.argsort(step_of_id[ids], kind="stable")]
    ordered = step_of_id[ids]
    for first in steps[::_CHUNK]:
        starts = np.searchsorted(ordered, np.arange(first, min(first + _CHUNK, steps.stop) + 1))
        some = ids[starts[0] : starts[-1]].tolist()
        for start, end in pairwise((starts - starts[0]).tolist()):
            yield some[start:end]


def name_of(cell: str) -> str:
    """Ids that look the same are the same, whatever their spaces and however accents are coded."""
    return unicodedata.normalize("NFC", " ".join(cell.split()))


def in_time_order(times: Ints) -> Ints:
    """Rows of the same time keep their order, which in a file with the newest first is upward."""
    if times[0] > times[-1] and np.all(np.diff(times) <= 0):
        return np.arange(len(times))[::-1]
    return np.argsort(times, kind="stable")


def inserting(order: Ints, placed: Flags, times: Ints | None) -> Steps:
    """Each row that is `placed` arrives and stays. It is `Player`'s simplest case, but quick."""
    causes = order[placed[order]]
    born = np.full(len(order), NEVER)
    born[causes] = np.arange(len(causes))
    return Steps(
        order,
        causes,
        None if times is None else times[causes],
        born,
        np.broadcast_to(NEVER, len(order)),
    )


class Player:
    """Follows the points through moves, events and a window of `size` points or of an `age`."""

    def __init__(self, table: Table, ids: Column | None, size: int | None, age: int | None) -> None:
        self._table, self._ids, self._size, self._age = table, ids, size, age
        self._causes, self._times = array.array("q"), array.array("q")
        self._born = array.array("q", [NEVER]) * len(table)
        self._dies = array.array("q", [NEVER]) * len(table)
        # The row and the time of each live point, the longest silent first.
        self._live: OrderedDict[object, tuple[int, int]] = OrderedDict()
        # By the events, which know nothing of windows or of rows left out.
        self._inserted: dict[object, int] = {}

    def play(
        self, order: Ints, placed: Flags, times: Ints | None, events: list[str] | None
    ) -> Steps:
        clock = [0] * len(order) if times is None else times[order].tolist()
        for row, time, is_placed in zip(order.tolist(), clock, placed[order].tolist(), strict=True):
            name = self._name(row)
            event = events[row] if events else None
            if event:
                self._check(row, name, event)
            if is_placed or event == DELETE:
                self._take(row, time, name, is_placed)
        return Steps(
            order,
            np.array(self._causes),
            None if times is None else np.array(self._times),
            np.array(self._born),
            np.array(self._dies),
        )

    def _name(self, row: int) -> object:
        if self._ids is None:
            return row
        if not self._ids.cells[row]:
            raise UserError(f"{self._table.place(row, self._ids)}: the id is missing.")
        return name_of(self._ids.cells[row])

    def _check(self, row: int, name: object, event: str) -> None:
        earlier = self._inserted.pop(name, None)
        if (event == INSERT) != (earlier is None):
            problem = (
                f"is not there to {event}. It was never inserted, or is deleted already."
                if earlier is None
                else f"is there already, from {self._table.place(earlier)}. "
                "Delete it first, or write move."
            )
            raise UserError(f"{self._table.place(row, self._ids)}: {quoted(str(name))} {problem}")
        if event != DELETE:
            self._inserted[name] = row

    def _take(self, row: int, time: int, name: object, arrives: bool) -> None:
        # A point that reports just as it would expire moves.
        self._expire(time - 1)
        earlier = self._live.pop(name, None)
        self._expire(time)
        if arrives and len(self._live) == self._size:
            self._dies[self._live.popitem(last=False)[1][0]] = self._step(row, time)
        if arrives or earlier:
            step = self._step(row, time)
            if earlier:
                self._dies[earlier[0]] = step
            if arrives:
                self._born[row] = step
                self._live[name] = (row, time)

    def _expire(self, now: int) -> None:
        """Points that come of age at the same time leave in one step, at that time."""
        while self._age and self._live:
            row, since = next(iter(self._live.values()))
            if since + self._age > now:
                return
            self._live.popitem(last=False)
            if (self._causes[-1], self._times[-1]) != (NO_ROW, since + self._age):
                self._step(NO_ROW, since + self._age)
            self._dies[row] = len(self._causes) - 1

    def _step(self, cause: int, time: int) -> int:
        self._causes.append(cause)
        self._times.append(time)
        return len(self._causes) - 1


def batched(steps: Steps, every: int) -> Steps:
    """One step, at its end, for each interval of the clock that leaves the points changed."""
    assert steps.times is not None
    interval = steps.times // every
    born, dies = (
        np.where(side == NEVER, NEVER, interval[np.minimum(side, len(steps) - 1)])
        for side in (steps.born, steps.dies)
    )
    unseen = born == dies
    born[unseen] = dies[unseen] = NEVER
    kept = np.setdiff1d(np.concatenate([born, dies]), [NEVER])

    causes = np.full(len(kept), NO_ROW)
    caused = np.flatnonzero((steps.causes != NO_ROW) & np.isin(interval, kept))[::-1]
    intervals, last = np.unique(interval[caused], return_index=True)
    causes[np.searchsorted(kept, intervals)] = steps.causes[caused[last]]
    born, dies = (
        np.where(side == NEVER, NEVER, np.searchsorted(kept, side)) for side in (born, dies)
    )
    return Steps(steps.order, causes, np.minimum((kept + 1) * every, steps.times[-1]), born, dies)


def filled_at_once(steps: Steps) -> Steps:
    """With one step in place of all those before a point first leaves or moves."""
    merged = min(int(steps.dies.min()), len(steps)) - 1
    born, dies = (
        np.where(side == NEVER, NEVER, np.maximum(side - merged, 0))
        for side in (steps.born, steps.dies)
    )
    times = None if steps.times is None else steps.times[merged:]
    return replace(steps, causes=steps.causes[merged:], times=times, born=born, dies=dies)
