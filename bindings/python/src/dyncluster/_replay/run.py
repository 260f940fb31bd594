"""Plays a stream through the library.

A lone insertion and the reading of the cost go straight to the extension. The rows are checked
already, and to wrap each call would take nearly as long as the library does.
"""

import array
import sys
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import NamedTuple, NoReturn

import numpy as np
from tqdm import tqdm

from .. import Assignment, Engine, Error, History, Offline, Stats, _native
from .._arrays import Floats
from .._options import PROOFS
from .messages import UserError
from .problem import Problem, Setting
from .steps import NO_ROW
from .stream import Stream

_CHUNK = 1024  # rows that are made into Python's objects at a time
# The extension gives the proof, and apart from it the other fields of `Stats` in their order.
_COST, _BOUND, _RECOURSE = map(
    [field.name for field in fields(Stats)][1:].index, ("cost", "lower_bound", "recourse")
)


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


def _play(target: Engine | History, stream: Stream) -> Iterator[int]:
    """Gives the number of each step, from 1, once it is taken."""
    positions, weights = stream.points.positions, stream.weights
    lone = stream.steps.lone_arrivals()
    others = stream.steps.contents(np.flatnonzero(lone == NO_ROW))
    insert, handle = _native.insert, target._handle
    step = 0
    try:
        for first in range(0, len(lone), _CHUNK):
            ids = lone[first : first + _CHUNK]
            rows = stream.steps.order[ids]
            packed = positions[rows].view(f"V{positions[0].nbytes}").ravel().tolist()
            entries = zip(ids.tolist(), packed, weights[rows].tolist(), strict=True)
            for step, (point, position, weight) in enumerate(entries, first + 1):
                if point == NO_ROW:
                    _update(target, stream, *next(others))
                else:
                    insert(handle, point, position, weight)
                yield step
    except Error as error:
        cause = int(stream.steps.causes[step - 1])
        place = stream.time(step - 1) if cause == NO_ROW else stream.points.table.place(cause)
        raise UserError(f"{place}: {error}") from None


def _update(target: Engine | History, stream: Stream, leaving: list[int], ids: list[int]) -> None:
    if len(leaving) == 1 and not ids:
        target.delete(leaving[0])
    else:
        rows = stream.steps.order[ids]
        positions, weights = stream.points.positions[rows], stream.weights[rows]
        target.update(delete=leaving, insert=ids, positions=positions, weights=weights)


def run(problem: Problem, setting: Setting) -> Run:
    stream = problem.stream
    rows: dict[int, int] = {}  # of the open centers, by label
    changes: list[Change] = []
    costs, bounds, proofs = array.array("d"), array.array("d"), bytearray()
    with problem.engine(setting) as engine, _bar(str(setting), len(stream.steps)) as bar:
        changes += _changes(problem, engine, 0, rows)
        for site in problem.pins():
            engine.pin_site(site)
            changes += _changes(problem, engine, 0, rows)
        stats, handle, shown = _native.stats, engine._handle, not bar.disable
        for step in _play(engine, stream):
            proof, figures = stats(handle)
            proofs.append(proof)
            costs.append(figures[_COST])
            bounds.append(figures[_BOUND])
            if figures[_RECOURSE] > len(changes):
                changes += _changes(problem, engine, step, rows)
            if shown:
                bar.update()
        final = engine.stats()
        assignment = engine.assign(stream.points.positions[stream.steps.final()])
    served = np.bincount(assignment.labels.astype(int), minlength=max(rows, default=0) + 1)
    return Run(
        setting,
        final,
        [Center(label, row, int(served[label])) for label, row in sorted(rows.items())],
        assignment,
        changes,
        np.frombuffer(costs),
        np.frombuffer(bounds),
        {name: proofs.count(code) for code, name in PROOFS.names.items()},
    )


def _changes(problem: Problem, engine: Engine, step: int, rows: dict[int, int]) -> Iterator[Change]:
    opened, closed = engine.changes()
    for label in closed.tolist():
        yield Change(step, False, label, rows.pop(label))
    for label in opened.tolist():
        origin = engine.center_origin(label)
        rows[label] = origin if problem.sites else int(problem.stream.steps.order[origin])
        yield Change(step, True, label, rows[label])


def add_offline(runs: list[Run], problem: Problem, work: float | None) -> None:
    with problem.history() as history:
        steps = max(_play(history, problem.stream))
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
