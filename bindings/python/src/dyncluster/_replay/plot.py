"""The picture of a replay."""

import io
import math
import warnings
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .messages import printable
from .report import Report
from .run import Run

_MARKERS = "o^sDvP"
_MOST_DOTS = 20_000  # more only blacken the picture, and slow it


def draw(report: Report, image_format: str) -> bytes:
    # A column may be named "$ per $", and in a script for which the font lacks letters.
    with matplotlib.rc_context({"text.parse_math": False}), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        image = io.BytesIO()
        figure(report).savefig(image, format=image_format, dpi=110)
    return image.getvalue()


def figure(report: Report) -> Figure:
    flat = report.problem.dimension == 2
    picture = Figure(figsize=(14 if flat else 9, 7.5), layout="constrained")
    picture.suptitle(printable(f"{report.source}: {report.describe_problem()}"))
    grid = picture.add_gridspec(3, 2 if flat else 1, height_ratios=(2, 1.3, 1))
    cost = picture.add_subplot(grid[0, 0], ylabel="cost")
    recourse = picture.add_subplot(grid[1, 0], sharex=cost, ylabel="recourse so far")
    centers = picture.add_subplot(grid[2, 0], sharex=cost, ylabel="centers", xlabel="step")
    for n, run in enumerate(report.runs):
        _draw_run(run, f"C{n}", cost, recourse, centers)
    for axes in (cost, recourse, centers):
        axes.set_ylim(0, 1.04 * axes.get_ylim()[1])
        axes.grid(alpha=0.3)
    for axis in (recourse.yaxis, centers.yaxis, centers.xaxis):
        axis.set_major_locator(MaxNLocator("auto", integer=True, steps=(1, 2, 5, 10)))
    across = 2 if len(report.runs) == 1 else min(len(report.runs), 4)
    cost.legend(
        loc="lower left", bbox_to_anchor=(0, 1), ncols=across, fontsize="small", frameon=False
    )
    recourse.legend(loc="upper left", fontsize="small")
    if flat:
        _draw_points(report, picture.add_subplot(grid[:, 1]))
    return picture


def _draw_run(run: Run, color: str, cost: Axes, recourse: Axes, centers: Axes) -> None:
    steps = np.arange(1, len(run.cost) + 1)
    name = f"beta {run.beta:g}"
    cost.plot(steps, run.cost, color=color, linewidth=1.3, label=f"cost, {name}")
    cost.plot(
        steps, run.lower_bound, color=color, linewidth=0.8, alpha=0.5, label="its lower bound"
    )
    recourse.step(steps, run.recourse, where="post", color=color, label=name)
    centers.step(steps, run.center_count, where="post", color=color)
    if run.offline:
        movement = run.offline.movement
        label = "offline optimum" + ("" if run.offline.exact else ", at least")
        recourse.step(steps[: len(movement)], movement, ":", where="post", color=color, label=label)


def _draw_points(report: Report, axes: Axes) -> None:
    stream = report.stream
    # A map has longitude across.
    across, up = (1, 0) if report.problem.metric == "haversine" else (0, 1)

    def scatter(rows: list[int], label: str, **style: Any) -> None:  # noqa: ANN401
        shown = stream.positions[rows[:: math.ceil(len(rows) / _MOST_DOTS) or 1]]
        if rows:
            axes.scatter(shown[:, across], shown[:, up], label=label, **style)

    live = stream.final_rows()
    dot = 24 if len(stream.positions) < 300 else 6
    gone = [step.leaves for step in stream.steps if step.leaves is not None]
    scatter(gone, "deleted points", s=dot, color="0.86", linewidths=0)
    scatter(live, "points at the end", s=dot, color="0.35", linewidths=0)
    for n, run in enumerate(report.runs):
        scatter(
            [center.row for center in run.centers],
            f"centers, beta {run.beta:g}",
            s=130,
            marker=_MARKERS[n % len(_MARKERS)],
            facecolors="none",
            edgecolors=f"C{n}",
            linewidths=2.2,
        )
    axes.set_xlabel(printable(stream.roles.coordinates[across].title))
    axes.set_ylabel(printable(stream.roles.coordinates[up].title))
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.07), ncols=3, fontsize="small")
