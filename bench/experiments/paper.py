"""The nine runs of the paper's appendix D: three data sets by three objectives."""

from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import TypeAlias

import numpy as np

from dyncluster import Objective

from .runs import OBJECTIVES, Comparison, Floats, Problem, Step, compare

STEPS = 100
INSERTION_CHANCE = 0.9
K = 4
OPENING_COST = 0.25
"""In mean distances between the stream's points. Both strategies then open several facilities."""


@dataclass(frozen=True)
class DataSet:
    file: str
    features: range
    delimiter: str | None
    header_rows: int = 0

    def load(self, folder: Path) -> Floats:
        return np.loadtxt(
            folder / self.file,
            delimiter=self.delimiter,
            skiprows=self.header_rows,
            usecols=self.features,
        )


DATA_SETS = {
    "Glass": DataSet("glass.data", range(1, 10), ","),
    "Wine": DataSet("winequality-red.csv", range(11), ";", header_rows=1),
    "Airfoil": DataSet("airfoil_self_noise.dat", range(5), None),
}

NineRuns: TypeAlias = dict[tuple[Objective, str], Comparison]


def random_stream(rows: Floats, seed: int) -> tuple[Floats, list[Step]]:
    """Each step inserts a random unused row, or else deletes a random live point."""
    draw = Random(seed).random  # the one method whose results Python promises to keep
    unused = list(range(len(rows)))
    used: list[int] = []
    live: list[int] = []
    steps = []
    for _ in range(STEPS):
        if not live or draw() < INSERTION_CHANCE:
            live.append(len(used))
            used.append(unused.pop(int(draw() * len(unused))))
            steps.append(Step(insert=live[-1:]))
        else:
            steps.append(Step(delete=[live.pop(int(draw() * len(live)))]))
    return rows[used], steps


def mean_distance(places: Floats) -> float:
    distances = np.linalg.norm(places[:, None] - places[None, :], axis=2)
    return float(distances.sum() / (len(places) * (len(places) - 1)))


def problem_on(
    places: Floats, objective: Objective, cost: float | Floats = OPENING_COST
) -> Problem:
    return Problem(objective, places, range(len(places)), K, cost * mean_distance(places))


def nine_runs(folder: Path, seed: int) -> NineRuns:
    streams = {name: random_stream(data.load(folder), seed) for name, data in DATA_SETS.items()}
    return {
        (objective, name): compare(problem_on(places, objective), steps)
        for objective in OBJECTIVES
        for name, (places, steps) in streams.items()
    }
