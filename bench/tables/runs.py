"""The runs that both a table of their own and the table of targets report."""

from programs import Figures, require_data, slide

OBJECTIVES = ("k-center", "k-median", "facility-location")
SUM_OBJECTIVES = OBJECTIVES[1:]
STANDARD_STREAMS = ("letter", "quakes")
MIXTURES = {
    "drift": "Gaussians",
    "heavy": "heavy tails",
    "skewed": "skewed weights",
    "far": "small far cluster",
}

# A window, and how far the means drift in it. The last has the very rows of the first.
SCALES = ((100_000, 2), (1_000_000, 2), (1_000_000, 20))
SAMPLED_WINDOW = 50_000
LONG_RUN = 10_000_000


def standard(stream: str, objective: str, strategy: str = "certified") -> Figures:
    require_data()
    return slide(stream, objective, strategy=strategy)


def at_scale(objective: str, window: int, drift: float) -> Figures:
    return slide("drift", objective, window=window, drift=drift, updates=2_000_000)


def audited(stream: str, objective: str) -> Figures:
    return slide(stream, objective, window=SAMPLED_WINDOW, audits=1)


def long_run(objective: str) -> Figures:
    return slide("drift", objective, drift=0.2, updates=LONG_RUN, trend=True)


def halves(run: Figures, figure: str) -> tuple[list[float], list[float]]:
    """A figure of a long run in each tenth of its first half, and of its second."""
    tenths = [run[f"{figure}_{tenth}"] for tenth in range(1, 11)]
    return tenths[:5], tenths[5:]
