"""Plays a stream through the library."""

import array
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, NoReturn

import numpy as np
from tqdm import tqdm

from .. import Assignment, Engine, Error, History, Offline, Stats, _native
from .._arrays import Floats, pack_entries, pack_ids
from .._options import PROOFS
from .messages import UserError
from .problem import Problem, Setting
from .steps import NO_ROW
from .stream import Stream

_BURST = 512  # insertions in one call, between which the bar moves


class Change(NamedTuple):
    step: int
    """From 1. Pinned sites open in step 0."""
    opens: bool
    label: int
    row: int
    """Of the point or the site at which the center stands."""


class Center(NamedTuple):
    label: int
    row: int
    points: int
    """How many of the points left at the end are nearest to it."""


@dataclass
class Run:
    """One setting's results. `cost` and `lower_bound` have a value for each step."""

    setting: Setting
    final: Stats
    centers: list[Center]
    assignment: Assignment
    """Of the rows that are left at the end."""
    changes: list[Change]
    cost: Floats
    lower_bound: Floats
    proofs: dict[str, int]
    """The number of steps with each kind of proof."""
    offline: Offline | None = None

    @property
    def mean_cost(self) -> float:
        return float((self.cost / len(self.cost)).sum())  # the plain sum could overflow

    def so_far(self, opens: bool) -> Floats:
        """The openings, or the closings, up to each step."""
        steps = np.array([one.step for one in self.changes if one.opens == opens], dtype=int)
        return np.bincount(steps, minlength=len(self.cost) + 1).cumsum(dtype=float)[1:]


def _bar(title: str, total: int | None, unit: str = " steps") -> "tqdm[NoReturn]":
    """Shown on a terminal only."""
    hidden = sys.stderr is None or not sys.stderr.isatty()
    return tqdm(desc=title, total=total, unit=unit, unit_scale=True, leave=False, disable=hidden)


def _failure(stream: Stream, step: int, error: Error) -> UserError:
    cause = int(stream.steps.causes[step])
    place = stream.time(step) if cause == NO_ROW else stream.points.table.place(cause)
    return UserError(f"{place}: {error}")


def _play(target: Engine | History, stream: Stream, first: int) -> Iterator[None]:
    """Takes the steps from the `first` on, and pauses after each."""
    order, positions, weights = stream.steps.order, stream.points.positions, stream.weights
    for step, (leaving, arriving) in enumerate(stream.steps.contents(first), first):
        try:
            if len(leaving) + len(arriving) > 1:
                rows = order[arriving]
                target.update(
                    delete=leaving,
                    insert=arriving,
                    positions=positions[rows],
                    weights=weights[rows],
                )
            elif leaving:
                target.delete(leaving[0])
            else:
                row = order[arriving[0]]
                target.insert(arriving[0], positions[row], weights[row])
        except Error as error:
            raise _failure(stream, step, error) from None
        yield


class _Recorder:
    """Plays a problem on an engine, and keeps what each step gives."""

    def __init__(self, problem: Problem, engine: Engine) -> None:
        self._problem, self._stream, self._engine = problem, problem.stream, engine
        self._figures = array.array("d")  # the cost, the bound and the proof of each step
        self._steps = 0
        self._changes: list[Change] = []
        self._rows: dict[int, int] = {}  # of the open centers, by label

    def pin(self) -> None:
        self._record_changes()
        for site in self._problem.pins():
            self._engine.pin_site(site)
            self._record_changes()

    def fill(self, bar: "tqdm[NoReturn]") -> None:
        """The lone insertions at the start, which may be all of a long file, in bursts."""
        stream, engine = self._stream, self._engine
        all_ids, before = stream.steps.filling(), engine.stats().steps
        while len(ids := all_ids[self._steps : self._steps + _BURST]) > 0:
            rows = stream.steps.order[ids]
            positions, weights = stream.points.positions[rows], stream.weights[rows]
            points = pack_entries(pack_ids(ids, "ids"), positions, weights, "weights")
            try:
                self._figures.frombytes(_native.insert_until_change(engine._handle, points))
            except Error as error:
                raise _failure(stream, engine.stats().steps - before, error) from None
            taken = len(self._figures) // 3 - self._steps
            self._steps += taken
            self._record_changes()
            bar.update(taken)

    def go_on(self, bar: "tqdm[NoReturn]") -> None:
        for _ in _play(self._engine, self._stream, self._steps):
            stats = self._engine.stats()
            self._figures.extend((stats.cost, stats.lower_bound, PROOFS.code(stats.proof)))
            self._steps += 1
            if stats.recourse > len(self._changes):
                self._record_changes()
            bar.update()

    def _record_changes(self) -> None:
        opened, closed = self._engine.changes()
        for label in closed.tolist():
            self._changes.append(Change(self._steps, False, label, self._rows.pop(label)))
        for label in opened.tolist():
            origin = self._engine.center_origin(label)
            row = origin if self._problem.sites else int(self._stream.steps.order[origin])
            self._rows[label] = row
            self._changes.append(Change(self._steps, True, label, row))

    def result(self, setting: Setting) -> Run:
        assignment = self._engine.assign(self._stream.points.positions[self._stream.steps.final()])
        served = np.bincount(
            assignment.labels.astype(int), minlength=max(self._rows, default=0) + 1
        )
        cost, bound, proofs = np.frombuffer(self._figures).reshape(-1, 3).T
        return Run(
            setting,
            self._engine.stats(),
            [Center(label, row, int(served[label])) for label, row in sorted(self._rows.items())],
            assignment,
            self._changes,
            cost,
            bound,
            {name: int(np.sum(proofs == code)) for code, name in PROOFS.names.items()},
        )


def run(problem: Problem, setting: Setting) -> Run:
    with problem.engine(setting) as engine, _bar(str(setting), len(problem.stream.steps)) as bar:
        recorder = _Recorder(problem, engine)
        recorder.pin()
        recorder.fill(bar)
        recorder.go_on(bar)
        return recorder.result(setting)


def add_offline(runs: list[Run], problem: Problem, work: float | None) -> None:
    with problem.history() as history:
        steps = sum(1 for _ in _play(history, problem.stream, 0))
        for one in runs:
            with _bar(f"offline optimum, {one.setting}", None, " operations") as bar:
                found = _solve(history, one.setting.beta, work, bar)
            start = found.steps - steps  # to declare sites is a step for the library
            one.offline = replace(
                found, optima=found.optima[start:], movement=found.movement[start:]
            )


def _solve(history: History, beta: float, work: float | None, bar: "tqdm[NoReturn]") -> Offline:
    def show(done: int) -> None:
        bar.update(done - bar.n)

    history.set_progress(show)
    return history.solve(beta, work_limit=None if work is None else min(int(work), 2**64 - 1))
