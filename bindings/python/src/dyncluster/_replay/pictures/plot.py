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
    compares = len(report.runs) > 1
    wide = flat or compares
    picture = Figure(figsize=(14 if wide else 9, 7.5), layout="constrained")
    picture.suptitle(parts.title(report))
    grid = picture.add_gridspec(3, 2 if wide else 1, height_ratios=(2, 1.3, 1))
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
    # The colours are those of the legend below.
    names = ["cost", "its lower bound"]
    cost.legend(
        cost.lines[:2],
        names,
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=2,
        fontsize="small",
        frameon=False,
    )
    recourse.legend(loc="upper left", fontsize="small")
    if compares:
        _draw_trade_off(report, picture.add_subplot(grid[0, 1] if flat else grid[:, 1]))
    if flat:
        _draw_points(report, picture.add_subplot(grid[1:, 1] if compares else grid[:, 1]))
    return picture


def _draw_run(
    run: Run, color: str, along: Floats, cost: Axes, recourse: Axes, centers: Axes
) -> None:
    opened, closed = run.so_far(opens=True), run.so_far(opens=False)
    dot = "o" if along[0] == along[-1] else ""  # a line of no length would not show

    def line(axes: Axes, values: Floats, **style: str | float) -> None:
        (drawn,) = axes.step(along[: len(values)], values, where="post", color=color, marker=dot)
        drawn.set(**style)

    line(cost, run.cost, linewidth=1.3)
    line(cost, run.lower_bound, linewidth=0.8, alpha=0.5)
    line(recourse, opened + closed, label=str(run.setting))
    line(centers, len(run.existing) + opened - closed)
    if run.offline:
        label = "offline optimum" + ("" if run.offline.exact else ", at least")
        line(recourse, run.offline.movement, linestyle=":", label=label)


def _draw_trade_off(report: Report, axes: Axes) -> None:
    """A dot for each run, and a line through the prices of each beta, or else through the betas."""
    stream, priced = report.problem.stream, len(report.arguments.move_costs) > 1
    lines: dict[float | None, list[tuple[int, float]]] = {}
    for n, run in enumerate(report.runs):
        over_time = run.mean_cost_over_time(stream)
        spot = (run.final.recourse, run.mean_cost if over_time is None else over_time)
        axes.plot(*spot, "o", color=f"C{n}", label=str(run.setting), zorder=3)
        lines.setdefault(run.setting.beta if priced else None, []).append(spot)
    for spots in lines.values():
        axes.plot(*zip(*sorted(spots), strict=True), color="0.7", linewidth=1)
    axes.set(xlabel="recourse", ylabel="mean cost" + " over time" * bool(stream.step_length))
    axes.set_xlim(left=0)
    axes.xaxis.set_major_locator(parts.whole_ticks())
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small")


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
        chart.centers([center.row for center in run.centers], n, "" if n else "centers")
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4, fontsize="small", frameon=False)
