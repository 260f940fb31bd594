"""The options that every run shares, with defaults filled in."""

import itertools
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import Engine, History
from .._options import MetricName, Objective, Strategy
from .arguments import DEFAULT_K, Arguments
from .stream import Stream

_DEFAULT_EPSILON = 0.25
_SAMPLE_POINTS = 500
# As a share of what it costs to serve all points from one center. About five to fifteen then open.
_OPENING_SHARE = 0.02


@dataclass(frozen=True)
class Problem:
    objective: Objective
    k: int | None
    opening_cost: float | None
    metric: MetricName
    dimension: int
    strategy: Strategy
    epsilon: float | None
    seed: int

    def _shared(self) -> dict[str, Any]:
        return {
            "dimension": self.dimension,
            "k": self.k,
            "metric": self.metric,
            "opening_cost": self.opening_cost or 0.0,
        }

    def engine(self, beta: float) -> Engine:
        return Engine(
            self.objective,
            strategy=self.strategy,
            beta=beta,
            epsilon=_DEFAULT_EPSILON if self.epsilon is None else self.epsilon,
            seed=self.seed,
            **self._shared(),
        )

    def history(self) -> History:
        return History(self.objective, **self._shared())


def pose(arguments: Arguments, stream: Stream, notes: list[str]) -> Problem:
    _note_idle_flags(arguments, notes)
    k, opening_cost, epsilon = None, None, None
    if arguments.objective != "facility-location":
        k = arguments.k or DEFAULT_K
        if arguments.k is None:
            notes.append(f"k = {k} is the default. -k changes that.")
    elif (opening_cost := arguments.opening_cost) is None:
        opening_cost = _fitting_opening_cost(stream, arguments.metric)
        notes.append(
            f"The opening cost is about {_OPENING_SHARE:.0%} of serving the points from one "
            "center. --opening-cost changes that."
        )
    if arguments.strategy == "competitive":
        epsilon = _DEFAULT_EPSILON if arguments.epsilon is None else arguments.epsilon
    return Problem(
        arguments.objective,
        k,
        opening_cost,
        arguments.metric,
        stream.positions.shape[1],
        arguments.strategy,
        epsilon,
        arguments.seed,
    )


def _note_idle_flags(arguments: Arguments, notes: list[str]) -> None:
    facilities = arguments.objective == "facility-location"
    for flag, given, idle in [
        ("-k", arguments.k, facilities),
        ("--opening-cost", arguments.opening_cost, not facilities),
        ("--weight-column", arguments.weight_column, arguments.objective == "k-center"),
    ]:
        if given is not None and idle:
            notes.append(f"{flag} plays no part in {arguments.objective}.")
    if arguments.epsilon is not None and arguments.strategy != "competitive":
        notes.append("--epsilon plays a part only with --strategy competitive.")


def _fitting_opening_cost(stream: Stream, metric: MetricName) -> float:
    rows = np.array([step.row for step in stream.steps if step.arrives])
    rows = rows[:: max(1, len(rows) // _SAMPLE_POINTS)]
    with Engine("k-median", dimension=stream.positions.shape[1], k=1, metric=metric) as engine:
        engine.update(insert=rows, positions=stream.positions[rows], weights=stream.weights[rows])
        cost_of_point = engine.stats().cost / len(rows)
    growth = (step.arrives - (step.leaves is not None) for step in stream.steps)
    most_points = max(itertools.accumulate(growth))
    return float(f"{_OPENING_SHARE * cost_of_point * most_points:.2g}") or 1.0
