"""Each target beside the worst figure of the runs that it covers."""

from collections.abc import Iterable, Iterator

import runs
from fasterpam import fasterpam
from layout import Row, number, table
from runs import OBJECTIVES, STANDARD_STREAMS, standard

LETTER_COSTS = {"k-center": 12.3, "k-median": 14_300, "facility-location": 14_600}
RECOURSES = {"k-center": 0.008, "k-median": 0.002, "facility-location": 0.002}
FLAT = 1.25


def at_most(limit: float, what: str, values: Iterable[float]) -> Row:
    worst = max(values)
    return what, f"at most {limit:,g}", number(worst, 4), "yes" if worst <= limit else "**no**"


def at_least(limit: float, what: str, values: Iterable[float]) -> Row:
    worst = min(values)
    return what, f"at least {limit:,g}", number(worst, 4), "yes" if worst >= limit else "**no**"


def standard_targets() -> Iterator[Row]:
    for objective in OBJECTIVES:
        cost = standard("letter", objective)["cost"]
        yield at_most(LETTER_COSTS[objective], f"letter, {objective}: mean cost", [cost])
    for objective in OBJECTIVES:
        recourses = (standard(stream, objective)["recourse"] for stream in STANDARD_STREAMS)
        what = f"letter and quakes, {objective}: recourse an update"
        yield at_most(RECOURSES[objective], what, recourses)
    both = [(stream, objective) for stream in STANDARD_STREAMS for objective in OBJECTIVES]
    proved = (100 * standard(*run)["exact"] for run in both)
    yield at_least(99, "letter and quakes: steps proved, %", proved)
    scans = (standard("letter", objective)["mean_scans"] for objective in OBJECTIVES)
    yield at_most(2, "letter: scans an update", scans)
    gains = (fasterpam(s)["mean_us"] / standard(s, "k-median")["mean_us"] for s in STANDARD_STREAMS)
    yield at_least(200, "letter and quakes, k-median: times faster than FasterPAM", gains)
    scans = (standard(*run, "competitive")["mean_scans"] for run in both)
    yield at_most(50, "letter and quakes, competitive: scans an update", scans)


def scale_targets() -> Iterator[Row]:
    small, *large = runs.SCALES
    pairs = [
        (runs.at_scale(objective, *small), runs.at_scale(objective, *scale))
        for objective in OBJECTIVES
        for scale in large
    ]
    growths = (run["mean_us"] / smaller["mean_us"] for smaller, run in pairs)
    yield at_most(2, "1,000,000 points: time an update over that at 100,000", growths)
    scans = (run["mean_us"] / run["scan_2000_us"] for _, run in pairs)
    yield at_most(1, "1,000,000 points: scans of 2,000 points an update", scans)
    yield at_most(400, "1,000,000 points: peak MB", (run["peak_mb"] for _, run in pairs))
    pauses = (run["longest_scans"] for _, run in pairs)
    yield at_most(100, "1,000,000 points: longest update, in scans", pauses)
    gaps = (runs.audited(s, o)["audit_worst"] for s in runs.MIXTURES for o in runs.SUM_OBJECTIVES)
    yield at_most(1.12, "50,000 points, sampled: cost over an exact bound", gaps)
    for figure, name in (("us", "time"), ("mb", "memory")):
        halves = (runs.halves(runs.long_run(objective), figure) for objective in OBJECTIVES)
        what = f"{runs.LONG_RUN:,} updates: {name} in the second half over the first"
        yield at_most(FLAT, what, (sum(second) / sum(first) for first, second in halves))


def targets() -> str:
    """Every target, from the runs of speed, baselines, scale, sampled and long-run."""
    return table("What | Target | Worst measured | Met", [*standard_targets(), *scale_targets()])
