"""Facility location's fractional movement against OptRec, at cheap, dear and uneven sites."""

from pathlib import Path
from random import Random

import numpy as np

from .paper import DATA_SETS, problem_on, random_stream
from .runs import compare

# The least and the greatest opening cost, in mean distances. They are log-uniform in between.
COST_RANGES = {"cheap": (0.1, 0.1), "dear": (4.0, 4.0), "uneven": (0.01, 10.0)}


def movement_ratios(folder: Path, seed: int) -> dict[str, list[float]]:
    """For each kind of site, one ratio for each data set."""
    draw = Random(seed).random
    ratios: dict[str, list[float]] = {kind: [] for kind in COST_RANGES}
    for data in DATA_SETS.values():
        places, steps = random_stream(data.load(folder), seed)
        fractions = np.array([draw() for _ in places])
        for kind, (least, greatest) in COST_RANGES.items():
            costs = least * (greatest / least) ** fractions
            run = compare(problem_on(places, "facility-location", costs), steps)
            moved = run.traces["competitive"][-1].fractional_recourse
            ratios[kind].append(moved / run.offline.recourse)
    return ratios
