"""The picture of a whole replay."""

import io

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..._arrays import Floats
from ..report import Report
from ..run import Run
from . import parts


def draw(report: Report, image_format: str) -> bytes:
    image = io.BytesIO()
    with parts.literal_text():
        figure(report).savefig(image, format=image_format, dpi=110)
    return image.getvalue()


def figure(report: Report) -> Figure:
    stream = report.problem.stream
    flat = len(stream.points.roles.coordinates) == 2
    picture = Figure(figsize=(14 if flat else 9, 7.5), layout="constrained")
    picture.suptitle(parts.title(report))
    grid = picture.add_gridspec(3, 2 if flat else 1, height_ratios=(2, 1.3, 1))
    cost = picture.add_subplot(grid[0, 0], ylabel="cost")
    recourse = picture.add_subplot(grid[1, 0], sharex=cost, ylabel="recourse so far")
    centers = picture.add_subplot(grid[2, 0], sharex=cost, ylabel="centers")
    along = parts.timeline(stream, centers)
    for n, run in enumerate(report.runs):
        _draw_run(run, f"C{n}", along, cost, recourse, centers)
    for axes in (cost, recourse, centers):
        axes.set_ylim(0, 1.04 * axes.get_ylim()[1])
        axes.grid(alpha=0.3)
        axes.tick_params(labelbottom=axes is centers)
        axes.xaxis.get_offset_text().set_visible(axes is centers)
    for axes in (recourse, centers):
        axes.yaxis.set_major_locator(parts.whole_ticks())
    across = 2 if len(report.runs) == 1 else min(len(report.runs), 4)
    cost.legend(
        loc="lower left", bbox_to_anchor=(0, 1), ncols=across, fontsize="small", frameon=False
    )
    recourse.legend(loc="upper left", fontsize="small")
    if flat:
        _draw_points(report, picture.add_subplot(grid[:, 1]))
    return picture


def _draw_run(
    run: Run, color: str, along: Floats, cost: Axes, recourse: Axes, centers: Axes
) -> None:
    opened, closed = run.so_far(opens=True), run.so_far(opens=False)
    dot = "o" if along[0] == along[-1] else ""  # a line of no length would not show

    def line(axes: Axes, values: Floats, **style: str | float) -> None:
        (drawn,) = axes.step(along[: len(values)], values, where="post", color=color, marker=dot)
        drawn.set(**style)

    line(cost, run.cost, linewidth=1.3, label=f"cost, {run.setting}")
    line(cost, run.lower_bound, linewidth=0.8, alpha=0.5, label="its lower bound")
    line(recourse, opened + closed, label=str(run.setting))
    line(centers, opened - closed)
    if run.offline:
        label = "offline optimum" + ("" if run.offline.exact else ", at least")
        line(recourse, run.offline.movement, linestyle=":", label=label)


def _draw_points(report: Report, axes: Axes) -> None:
    steps = report.problem.stream.steps
    chart = parts.Map(report.problem, axes)
    live = steps.final()
    gone = np.setdiff1d(steps.played(), live)
    for rows, color, label in [
        (gone, "0.86", "earlier points"),
        (live, "0.35", "points at the end"),
    ]:
        if len(rows) > 0:
            chart.points(rows, color, label)
    for n, run in enumerate(report.runs):
        chart.centers([center.row for center in run.centers], n, f"centers, {run.setting}")
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.07), ncols=3, fontsize="small")
