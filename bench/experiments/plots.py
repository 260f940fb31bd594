"""The figures as pictures."""

from collections.abc import Callable
from io import BytesIO
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike
from PIL import Image

from .adversaries import HEIGHTS, Duels
from .paper import DATA_SETS, NineRuns
from .runs import OBJECTIVES, STRATEGIES, Comparison

# Distinct to colour-blind readers too.
COLORS = {
    "certified": "#0072B2",
    "competitive": "#D55E00",
    "hybrid": "#009E73",
    "optimum": "#000000",
}
PANEL_INCHES = (3.3, 2.3)
LEGEND_INCHES = 0.4
LABEL_INCHES = 1.8
PALETTE_SIZE = 256

Draw = Callable[[Axes, Comparison], None]


def _line(axes: Axes, values: ArrayLike, color: str, label: str, style: str = "-") -> None:
    if color == "hybrid" and style == "-":
        style = "--"  # it often lies on another line
    series = np.asarray(values)
    steps = np.arange(1, len(series) + 1)
    axes.step(steps, series, style, where="post", color=COLORS[color], linewidth=1.2, label=label)


def draw_cost(axes: Axes, run: Comparison) -> None:
    _line(axes, run.offline.optima, "optimum", "LP optimum")
    for strategy, trace in run.traces.items():
        _line(axes, [stats.cost for stats in trace], strategy, strategy)
        if strategy != "hybrid":  # whose bound is the competitive one
            bound = trace[-1].guarantee * run.offline.optima
            _line(axes, bound, strategy, f"{strategy} bound", ":")
    axes.set_yscale("log", nonpositive="mask")


def draw_recourse(axes: Axes, run: Comparison) -> None:
    # Broad and pale, so that it shows behind a strategy that matches it.
    steps = np.arange(1, len(run.offline.movement) + 1)
    axes.step(steps, run.offline.movement, where="post", color="0.7", linewidth=3.5, label="OptRec")
    for strategy, trace in run.traces.items():
        _line(axes, [stats.recourse for stats in trace], strategy, strategy)
    fractional = [stats.fractional_recourse for stats in run.traces["competitive"]]
    _line(axes, fractional, "competitive", "competitive, fractional", ":")
    axes.set_ylim(bottom=0)
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))


def draw_centers(axes: Axes, run: Comparison) -> None:
    for style, (strategy, trace) in zip(("-", "--", ":"), run.traces.items(), strict=True):
        _line(axes, [stats.centers for stats in trace], strategy, strategy, style)
    axes.set_ylim(0, axes.get_ylim()[1] + 0.5)
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))


def _grid(rows: int, columns: int) -> tuple[Figure, list[Axes]]:
    width, height = PANEL_INCHES
    figure = Figure((width * columns, height * rows + LEGEND_INCHES), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, n + 1) for n in range(rows * columns)]


def _save(figure: Figure, x_label: str, path: Path) -> None:
    """With the last panel's legend, and a palette, to keep the file small."""
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
    figure.supxlabel(x_label, size="medium")
    handles, labels = figure.axes[-1].get_legend_handles_labels()
    fit_in_a_row = len(labels) * LABEL_INCHES <= figure.get_figwidth()
    columns = len(labels) if fit_in_a_row else len(STRATEGIES)
    figure.legend(handles, labels, loc="outside upper center", ncols=columns, frameon=False)
    picture = BytesIO()
    figure.savefig(picture, format="png", dpi=90)
    Image.open(picture).convert("RGB").quantize(PALETTE_SIZE, Image.Quantize.MAXCOVERAGE).save(
        path, optimize=True
    )


def plot_nine_runs(runs: NineRuns, draw: Draw, y_label: str, path: Path) -> None:
    figure, panels = _grid(len(OBJECTIVES), len(DATA_SETS))
    for axes, ((objective, name), run) in zip(panels, runs.items(), strict=True):
        draw(axes, run)
        axes.set_title(f"{objective}, {name}", size="medium")
    figure.supylabel(y_label, size="medium")
    _save(figure, "step", path)


def plot_duels(duels: Duels, path: Path) -> None:
    figure, panels = _grid(1, len(OBJECTIVES))
    for axes, objective in zip(panels, OBJECTIVES, strict=True):
        for marker, strategy in zip("ox+", STRATEGIES, strict=True):
            online = [duel.online for duel in duels[objective, strategy]]
            offline = [duel.offline for duel in duels[objective, strategy]]
            color = COLORS[strategy]
            axes.plot(HEIGHTS, online, f"{marker}-", color=color, label=strategy)
            axes.plot(
                HEIGHTS, offline, f"{marker}:", color=color, label=f"OptRec against {strategy}"
            )
        axes.set_title(objective, size="medium")
        axes.set_ylim(bottom=0)
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    figure.supylabel("recourse a phase", size="medium")
    _save(figure, "height of the tree", path)


def plot_commute(run: Comparison, path: Path) -> None:
    figure, (cost, recourse) = _grid(1, 2)
    for strategy, trace in run.traces.items():
        _line(cost, [stats.cost for stats in trace], strategy, strategy)
    cost.set(ylabel="cost", ylim=(0, None))
    draw_recourse(recourse, run)
    recourse.set(ylabel="recourse so far")
    _save(figure, "step", path)
