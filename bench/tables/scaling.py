"""Plots of time against k, and of time and memory against the number of points."""

from collections.abc import Callable, Sequence

from layout import Row, percent, table
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter
from programs import Bench, Figures
from workloads import CENTER, MEDIAN

PANELS = {
    "mean_us": "µs an update",
    "longest_us": "longest update, µs",
    "first_s": "first batch, s",
    "bytes_a_point": "peak bytes a point",
}


def sweep(
    bench: Bench, name: str, axis: str, sizes: Sequence[int], play: Callable[[str, int], Figures]
) -> str:
    """Draws the plot of that name, and returns the table of its ends."""
    runs = {objective: [play(objective, size) for size in sizes] for objective in (CENTER, MEDIAN)}
    figure = Figure(figsize=(11, 3), layout="constrained")
    for place, (measure, label) in enumerate(PANELS.items(), start=1):
        axes = figure.add_subplot(1, len(PANELS), place, xlabel=axis, title=label)
        for objective, series in runs.items():
            axes.loglog(sizes, [run[measure] for run in series], marker="o", label=objective)
        values = [run[measure] for series in runs.values() for run in series]
        # Over a decade, so that a flat line looks flat and the axis has a label.
        axes.set_ylim(min(values) / 3.2, max(values) * 3.2)
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.12g}"))
        axes.yaxis.set_minor_formatter(NullFormatter())
        axes.grid(alpha=0.3)
    figure.axes[0].legend()
    bench.plots.mkdir(parents=True, exist_ok=True)
    figure.savefig(bench.plots / f"{name}.png", dpi=90)

    rows: list[Row] = []
    for objective, series in runs.items():
        for size, run in (sizes[0], series[0]), (sizes[-1], series[-1]):
            memory = round(run["bytes_a_point"])
            rows.append(
                (objective, size, run["steps"], run["mean_us"], memory, percent(run["exact"]))
            )
    return table(f"Objective | {axis} | Updates | µs an update | Bytes a point | Proved", rows)


def by_k(bench: Bench) -> str:
    """Time against k, from 10 to 5,000."""

    def play(objective: str, k: int) -> Figures:
        return bench.play("cities", objective, window=20_000, k=k, steps=6000, seconds=3)

    sizes = (5, 10, 20) if bench.quick else (10, 30, 100, 500, 1500, 5000)
    return sweep(bench, "by-k", "k", sizes, play)


def by_n(bench: Bench) -> str:
    """Time and memory against the number of points, to 10 million. Takes about 4 GB."""

    def play(objective: str, n: int) -> Figures:
        return bench.play(
            "drift", objective, dimension=2, window=n, k=100, steps=400_000, seconds=8
        )

    sizes = (150, 300, 600) if bench.quick else (10**4, 10**5, 10**6, 10**7)
    return sweep(bench, "by-n", "Points", sizes, play)
