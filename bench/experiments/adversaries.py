"""The adversaries of the paper's appendix C, which walk down a tree away from the centers.

The root is node 1, and the children of node n are 2n and 2n + 1. The leaves are the sites.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from dyncluster import Engine, Objective, Strategy

from .runs import OBJECTIVES, STRATEGIES, Floats, Problem, Step

HEIGHTS = range(2, 9)
PHASES = 8
STRETCH = 128.0
"""An edge is this many times as long as those below it: four times any strategy's guarantee."""


@dataclass(frozen=True)
class Duel:
    """Recourse a phase."""

    online: float
    offline: float


Duels: TypeAlias = dict[tuple[Objective, Strategy], list[Duel]]
"""One duel for each of `HEIGHTS`."""


def tree_distances(height: int) -> Floats:
    """Between all nodes, by number. There is no node 0, so that place is a copy of the root."""
    distances = np.zeros((2 << height, 2 << height))
    for node in range(2, 2 << height):
        edge = STRETCH ** (height + 1 - node.bit_length())
        distances[node, :node] = distances[:node, node] = distances[node // 2, :node] + edge
    return distances


def emptier_child(node: int, levels_below: int, engine: Engine) -> int:
    """The child with fewer centers below it, and the right one if they tie."""
    above_centers = [int(leaf) >> (levels_below - 1) for leaf in engine.centers().origins]
    left, right = 2 * node, 2 * node + 1
    return right if above_centers.count(left) >= above_centers.count(right) else left


def phase(objective: Objective, height: int, engine: Engine) -> Iterator[Step]:
    """Each step must reach the engine before the next is asked for."""
    node = 1
    step = Step()
    for below in range(height, -1, -1):
        if objective == "facility-location":
            step = Step(step.insert, [node], weight=STRETCH ** (height - below))
        else:
            outer_leaves = {node << below, ((node + 1) << below) - 1}
            step = Step(step.insert, sorted(outer_leaves))
        yield step
        if below > 0:
            node = emptier_child(node, below, engine)
    yield Step(delete=step.insert)


def duel(objective: Objective, strategy: Strategy, height: int) -> Duel:
    problem = Problem(
        objective,
        places=np.arange(2 << height, dtype=np.float64)[:, None],
        sites=range(1 << height, 2 << height),
        k=1,
        opening_costs=STRETCH ** (height - 1),
        metric=tree_distances(height),
    )
    steps = []
    with problem.engine(strategy) as engine:
        for _ in range(PHASES):
            for step in phase(objective, height, engine):
                problem.apply(step, engine)
                steps.append(step)
        return Duel(engine.recourse / PHASES, problem.hindsight(steps).recourse / PHASES)


def all_duels() -> Duels:
    return {
        (objective, strategy): [duel(objective, strategy, height) for height in HEIGHTS]
        for objective in OBJECTIVES
        for strategy in STRATEGIES
    }
