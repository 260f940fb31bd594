"""Plays updates to an engine, and to a history for their offline optimum."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from dyncluster import Engine, History, Metric, Objective, Offline, Stats, Strategy

Floats: TypeAlias = NDArray[np.float64]

OBJECTIVES: tuple[Objective, ...] = ("k-center", "k-median", "facility-location")
STRATEGIES: tuple[Strategy, ...] = ("certified", "competitive", "hybrid")

# The paper's values.
BETA = 1.5
EPSILON = 0.25


@dataclass(frozen=True)
class Step:
    """One update. Every point sits at one of the problem's places, and takes its number as id."""

    delete: Sequence[int] = ()
    insert: Sequence[int] = ()
    weight: float = 1.0


@dataclass(frozen=True)
class Problem:
    objective: Objective
    places: Floats
    """Positions, one in each row."""
    sites: Sequence[int]
    """The places that are declared as sites."""
    k: int
    opening_costs: float | Floats = 0.0
    """One for all sites, or one for each."""
    metric: Metric = "euclidean"

    def engine(self, strategy: Strategy) -> Engine:
        engine = Engine(strategy=strategy, beta=BETA, epsilon=EPSILON, **self._options())
        self._declare_sites(engine)
        return engine

    def apply(self, step: Step, target: Engine | History) -> None:
        target.update(
            delete=step.delete,
            insert=step.insert,
            positions=self.places[list(step.insert)],
            weights=[step.weight] * len(step.insert),
        )

    def play(self, strategy: Strategy, steps: Iterable[Step]) -> list[Stats]:
        """The engine's stats after each step."""
        with self.engine(strategy) as engine:
            trace = []
            for step in steps:
                self.apply(step, engine)
                trace.append(engine.stats())
            return trace

    def hindsight(self, steps: Iterable[Step]) -> Offline:
        """The offline optimum, with one entry in each array for each of these steps."""
        with History(**self._options()) as history:
            self._declare_sites(history)
            for step in steps:
                self.apply(step, history)
            offline = history.solve(BETA)
        if not offline.exact:
            raise RuntimeError(f"the offline optimum of {self.objective} ran out of work")
        offline.optima, offline.movement = offline.optima[1:], offline.movement[1:]
        return offline

    def _options(self) -> dict[str, Any]:
        return {
            "objective": self.objective,
            "dimension": self.places.shape[1],
            "k": self.k,
            "metric": self.metric,
            "sites": "declared",
        }

    def _declare_sites(self, target: Engine | History) -> None:
        costs = np.broadcast_to(self.opening_costs, len(self.sites))
        target.add_sites(self.sites, self.places[list(self.sites)], costs)


@dataclass
class Comparison:
    """The strategies and the offline optimum on one sequence of updates."""

    offline: Offline
    traces: dict[Strategy, list[Stats]]

    def recourse(self, strategy: Strategy) -> int:
        return self.traces[strategy][-1].recourse

    def cost_ratios(self, strategy: Strategy) -> Floats:
        """The cost over the fractional optimum, at the steps where that is not 0."""
        costs = np.array([stats.cost for stats in self.traces[strategy]])
        positive = self.offline.optima > 0
        return np.asarray(costs[positive] / self.offline.optima[positive])


def compare(problem: Problem, steps: Sequence[Step]) -> Comparison:
    traces = {strategy: problem.play(strategy, steps) for strategy in STRATEGIES}
    return Comparison(problem.hindsight(steps), traces)
