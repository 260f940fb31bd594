"""Plays a stream through the library."""

import array
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, NoReturn

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from .. import Assignment, Engine, Error, History, Offline, Stats, _native
from .._arrays import Floats, pack_entries, pack_ids
from .._options import PROOFS
from .messages import UserError
from .problem import Problem, Setting
from .steps import NO_ROW, name_of
from .stream import Stream

_BURST = 512  # insertions in one call, between which the bar moves
_ANY_COST = 1e9  # a beta at which no center has to move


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
    weight: float
    cost: float


class Reassignment(NamedTuple):
    step: int
    row: int
    before: int
    """The label of the point's center, or 0 if it arrives."""
    after: int
    """Or 0 if it leaves."""


@dataclass
class Deferral:
    """How a deferred engine kept up."""

    pending_steps: int = 0
    """That left work pending, after their share of it."""
    longest_update: int = 0
    """In units of work, which unlike times are the same in every run."""


@dataclass
class Run:
    """One setting's results. `cost` and `lower_bound` have a value for each step."""

    setting: Setting
    final: Stats
    centers: list[Center]
    assignment: Assignment
    """Of the rows that are left at the end."""
    existing: dict[int, int]
    """By label, the rows of the centers that were there without opening."""
    changes: list[Change]
    reassignments: list[Reassignment]
    """Empty unless they were asked for."""
    cost: Floats
    lower_bound: Floats
    proofs: dict[str, int]
    """The number of steps with each kind of proof."""
    deferral: Deferral | None
    offline: Offline | None = None

    @property
    def mean_cost(self) -> float:
        return float((self.cost / len(self.cost)).sum())  # the plain sum could overflow

    def mean_cost_over_time(self, stream: Stream) -> float | None:
        durations = stream.durations()
        return None if durations is None else float(self.cost @ (durations / durations.sum()))

    def statuses(self, problem: Problem) -> NDArray[np.object_]:
        """Of the rows that are left at the end: "served", "unserved" or "outlier"."""
        distances = self.assignment.distances
        statuses = np.full(len(distances), "served", dtype=object)
        if problem.radius:
            statuses[distances > problem.radius] = "unserved"
        elif problem.penalty:
            statuses[distances >= problem.penalty] = "unserved"
        if problem.outliers:
            statuses[distances.clip(max=problem.penalty or np.inf) > self.final.cost] = "outlier"
        return statuses

    def so_far(self, opens: bool) -> Floats:
        """The openings, or the closings, up to each step."""
        steps = np.array([one.step for one in self.changes if one.opens == opens], dtype=int)
        return np.bincount(steps, minlength=len(self.cost) + 1).cumsum(dtype=float)[1:]


def _bar(title: str, total: int | None, unit: str = " steps") -> "tqdm[NoReturn]":
    """Shown on a terminal only."""
    hidden = sys.stderr is None or not sys.stderr.isatty()
    return tqdm(desc=title, total=total, unit=unit, unit_scale=True, leave=False, disable=hidden)


def _failure(stream: Stream, step: int, error: Error | str) -> UserError:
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

    def __init__(self, problem: Problem, setting: Setting, engine: Engine, tracks: bool) -> None:
        self._problem, self._stream, self._engine = problem, problem.stream, engine
        self._setting, self._tracks = setting, tracks
        self._durations = self._stream.durations() if setting.move_cost else None
        self._figures = array.array("d")  # the cost, the bound and the proof of each step
        self._steps = 0
        self._changes: list[Change] = []
        self._reassignments: list[Reassignment] = []
        self._rows: dict[int, int] = {}  # of the open centers, by label
        self._existing: dict[int, int] = {}
        self._deferral = None if problem.deferred is None else Deferral()
        self._work = 0  # that the engine had done before this step

    def play(self, bar: "tqdm[NoReturn]") -> None:
        self._record_changes()
        for site in self._problem.pins():
            self._engine.pin_site(site)
            self._record_changes()
        if self._tracks:
            self._engine.track_reassignments()
        self._set_duration()
        self._work = self._engine.usage().work
        if self._problem.existing:
            self._start()
        elif not self._tracks and self._durations is None and self._deferral is None:
            self._fill(bar)
        for _ in _play(self._engine, self._stream, self._steps):
            self._steps += 1
            self._record_moves()
            self._end_step()
            bar.update()

    def _start(self) -> None:
        """The first step. Of more centers than k, the library chooses those that close."""
        problem, stream, engine = self._problem, self._stream, self._engine
        centers = [row for row in problem.first_centers() if row not in self._rows.values()]
        crowded = problem.k is not None and len(problem.first_centers()) > problem.k
        if crowded:
            engine.reconfigure(k=len(problem.first_centers()), beta=_ANY_COST, move_cost=0)
        self._existing = dict(enumerate(centers, max(self._rows, default=0) + 1))
        self._rows |= self._existing
        _, ids = next(stream.steps.contents(0))
        rows = stream.steps.order[ids]
        self._steps = 1
        try:
            engine.start(
                centers,
                None if problem.sites else problem.homes.positions[centers],
                insert=ids,
                positions=stream.points.positions[rows],
                weights=stream.weights[rows],
            )
            if crowded:
                self._record_changes()
                self._record_reassignments()
                setting = self._setting
                engine.reconfigure(k=problem.k, beta=setting.beta, move_cost=setting.move_cost)
        except Error as error:
            raise _failure(stream, 0, error) from None
        self._record_changes()
        self._record_reassignments()
        self._end_step()

    def _fill(self, bar: "tqdm[NoReturn]") -> None:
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

    def _set_duration(self) -> None:
        """For the step that comes next."""
        if self._durations is not None and self._steps < len(self._durations):
            self._engine.set_duration(self._durations[self._steps])

    def _improve(self, work: float | None) -> bool:
        try:
            done = self._engine.improve(work)
        except Error as error:
            raise _failure(self._stream, self._steps - 1, error) from None
        self._record_moves()
        return done

    def _catch_up(self, deferral: Deferral) -> None:
        """The step's share of the pending work. The last step then does all that is left."""
        update = self._engine.usage().work - self._work
        deferral.longest_update = max(deferral.longest_update, update)
        done = self._improve(self._problem.deferred)
        deferral.pending_steps += not done
        while not done and self._steps == len(self._stream.steps):
            done = self._improve(None)
        self._work = self._engine.usage().work

    def _end_step(self) -> None:
        if self._deferral is not None:
            self._catch_up(self._deferral)
        stats = self._engine.stats()
        self._figures.extend((stats.cost, stats.lower_bound, PROOFS.code(stats.proof)))
        self._set_duration()

    def _record_moves(self) -> None:
        if self._engine.recourse > len(self._changes):
            self._record_changes()
        self._record_reassignments()

    def _record_changes(self) -> None:
        opened, closed = self._engine.changes()
        for label in closed.tolist():
            self._changes.append(Change(self._steps, False, label, self._rows.pop(label)))
        order = self._stream.steps.order
        for label in opened.tolist():
            origin = self._engine.center_origin(label)
            row = origin if self._problem.sites or origin >= len(order) else int(order[origin])
            self._rows[label] = row
            self._changes.append(Change(self._steps, True, label, row))

    def _record_reassignments(self) -> None:
        """To the library a point that moves is two points. Here they become one again."""
        if not self._tracks:
            return
        ids, before, after = self._engine.reassigned()
        rows, names = self._stream.steps.order[ids].tolist(), self._stream.names
        points: dict[object, Reassignment] = {}
        for row, old, new in zip(rows, before.tolist(), after.tolist(), strict=True):
            name = name_of(names.cells[row]) if names else row
            first = points[name].before if name in points else old  # the earlier has the lower id
            points[name] = Reassignment(self._steps, row, first, new)
        self._reassignments += (one for one in points.values() if one.before != one.after)

    def result(self) -> Run:
        clusters = zip(*(part.tolist() for part in self._engine.clusters()), strict=True)
        cost, bound, proofs = np.frombuffer(self._figures).reshape(-1, 3).T
        return Run(
            self._setting,
            self._engine.stats(),
            [Center(label, self._rows[label], *totals) for label, *totals in clusters],
            self._engine.assign(self._stream.points.positions[self._stream.steps.final()]),
            self._existing,
            self._changes,
            self._reassignments,
            cost,
            bound,
            {name: int(np.sum(proofs == code)) for code, name in PROOFS.names.items()},
            self._deferral,
        )


def run(problem: Problem, setting: Setting, *, tracks: bool) -> Run:
    with problem.engine(setting) as engine, _bar(str(setting), len(problem.stream.steps)) as bar:
        recorder = _Recorder(problem, setting, engine, tracks)
        recorder.play(bar)
        result = recorder.result()
    if problem.barrier and (unserved := result.cost > problem.barrier.ceiling).any():
        raise _failure(
            problem.stream,
            int(unserved.argmax()),
            "no centers were found with a route from every point so far. Allow more centers, or "
            "pass --penalty with what an unserved point costs.",
        )
    return result


def add_offline(runs: list[Run], problem: Problem, work: float | None) -> None:
    with problem.history() as history:
        steps = sum(1 for _ in _play(history, problem.stream, 0))
        for beta in dict.fromkeys(one.setting.beta for one in runs):
            with _bar(f"offline optimum, beta {beta:g}", None, " operations") as bar:
                found = _solve(history, beta, work, bar)
            start = found.steps - steps  # to declare sites is a step for the library
            found = replace(found, optima=found.optima[start:], movement=found.movement[start:])
            for one in runs:
                if one.setting.beta == beta:
                    one.offline = found


def _solve(history: History, beta: float, work: float | None, bar: "tqdm[NoReturn]") -> Offline:
    def show(done: int) -> None:
        bar.update(done - bar.n)

    history.set_progress(show)
    return history.solve(beta, work_limit=None if work is None else min(int(work), 2**64 - 1))
