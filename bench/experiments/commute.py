"""A workload on which moving to the best site is a mistake.

In each of four towns a crowd moves back and forth between the west end and the east end. Each end
has a site that is best for it and poor for the other. A site in the middle is good enough for both.
"""

import numpy as np

from .runs import Comparison, Problem, Step, compare

TOWNS = 4
TOWN_SPACING = 100.0
STEPS = 40

# Along the main street of a town. The sites come first.
SITES = (-1.75, 0.0, 1.75)
ENDS = (-1.0, 1.0)


def commute() -> Comparison:
    places = np.array([(x, town * TOWN_SPACING) for x in SITES + ENDS for town in range(TOWNS)])
    first_end = len(SITES) * TOWNS
    west = range(first_end, first_end + TOWNS)
    east = range(west.stop, west.stop + TOWNS)
    steps = [Step(insert=west)]
    steps += [Step(west, east) if t % 2 else Step(east, west) for t in range(1, STEPS)]
    return compare(Problem("k-median", places, range(first_end), k=TOWNS), steps)
