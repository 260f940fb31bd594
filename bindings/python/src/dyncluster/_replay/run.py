"""Plays a stream through the library."""

import array
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, NoReturn

import numpy as np
from tqdm import tqdm

from .. import Engine, Error, History, Offline, Stats
from .._arrays import Floats
from .messages import UserError
from .problem import Problem
from .steps import Step
from .stream import Stream


class Change(NamedTuple):
    step: int
    """From 1."""
    opens: bool
    label: int
    row: int
    """Of the point at which the center stands."""


class Center(NamedTuple):
    label: int
    row: int
    points: int
    """How many of the points left at the end are nearest to it."""


@dataclass
class Run:
    """One beta's results. The arrays have a value for each step."""

    beta: float
    final: Stats
    centers: list[Center]
    changes: list[Change]
    cost: Floats
    lower_bound: Floats
    recourse: Floats
    center_count: Floats
    proofs: dict[str, int]
    """The number of steps with each kind of proof."""
    offline: Offline | None = None


def _bar(title: str, total: int | None, unit: str = " steps") -> "tqdm[NoReturn]":
    """Shown on a terminal only."""
    hidden = sys.stderr is None or not sys.stderr.isatty()
    return tqdm(desc=title, total=total, unit=unit, unit_scale=True, leave=False, disable=hidden)


def _take(target: Engine | History, stream: Stream, step: Step) -> None:
    row = step.row
    try:
        if step.leaves is None:
            target.insert(row, stream.positions[row], stream.weights[row])
        elif step.arrives:
            position, weight = stream.positions[[row]], stream.weights[[row]]
            target.update(delete=[step.leaves], insert=[row], positions=position, weights=weight)
        else:
            target.delete(step.leaves)
    except Error as error:
        raise UserError(f"line {stream.table.lines[row]}: {error}") from None


def run(problem: Problem, stream: Stream, beta: float) -> Run:
    rows: dict[int, int] = {}  # of the open centers, by label
    changes: list[Change] = []
    figures = array.array("d")
    proofs = {"exact": 0, "estimated": 0, "none": 0}
    with problem.engine(beta) as engine, _bar(f"beta {beta:g}", len(stream.steps)) as bar:
        for number, step in enumerate(stream.steps, 1):
            _take(engine, stream, step)
            bar.update()
            stats = engine.stats()
            figures.extend((stats.cost, stats.lower_bound, stats.recourse, stats.centers))
            proofs[stats.proof] += 1
            if stats.recourse > len(changes):
                changes += _changes(engine, number, rows)
        cost, bound, recourse, count = np.frombuffer(figures).reshape(-1, 4).T
        centers = _final_centers(engine, stream, rows)
        return Run(beta, engine.stats(), centers, changes, cost, bound, recourse, count, proofs)


def _changes(engine: Engine, step: int, rows: dict[int, int]) -> Iterator[Change]:
    opened, closed = engine.changes()
    for label in closed.tolist():
        yield Change(step, False, label, rows.pop(label))
    for label in opened.tolist():
        rows[label] = engine.center_origin(label)
        yield Change(step, True, label, rows[label])


def _final_centers(engine: Engine, stream: Stream, rows: dict[int, int]) -> list[Center]:
    live = stream.final_rows()
    served = Counter(engine.assign(stream.positions[live]).labels.tolist() if live else [])
    return [Center(label, row, served[label]) for label, row in sorted(rows.items())]


def add_offline(runs: list[Run], problem: Problem, stream: Stream, work: float | None) -> None:
    with problem.history() as history:
        for step in stream.steps:
            _take(history, stream, step)
        for one in runs:
            with _bar(f"offline optimum, beta {one.beta:g}", None, " operations") as bar:
                one.offline = _solve(history, one.beta, work, bar)


def _solve(history: History, beta: float, work: float | None, bar: "tqdm[NoReturn]") -> Offline:
    def show(done: int) -> None:
        bar.update(done - bar.n)

    history.set_progress(show)
    return history.solve(beta, work_limit=None if work is None else min(int(work), 2**64 - 1))
