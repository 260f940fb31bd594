"""What the plot and the animation share: the axis of time, and the map."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.ticker import MaxNLocator

from ..._arrays import Floats
from ..coordinates import across_and_up
from ..messages import printable
from ..places import Places
from ..problem import Problem
from ..reading.durations import DAY, HOUR, SECOND
from ..reading.table import Ints
from ..report import Report
from ..stream import Stream

_MARKERS = "o^sDvP"
_MOST_DOTS = 20_000  # more only blacken the picture, and slow it
_LEAST_COSINE = 0.2  # near a pole, no flat map keeps its shapes


@contextmanager
def literal_text() -> Iterator[None]:
    """A column may be named "$ per $"."""
    with matplotlib.rc_context({"text.parse_math": False, "text.usetex": False}):
        yield


def title(report: Report) -> str:
    return printable(f"{report.arguments.source}: {report.problem}")


def whole_ticks() -> MaxNLocator:
    return MaxNLocator("auto", integer=True, steps=(1, 2, 5, 10))


def timeline(stream: Stream, axes: Axes) -> Floats:
    """Labels the horizontal axis, and gives the place of each step along it."""
    times = stream.steps.times
    if times is None or stream.times is None:
        axes.set_xlabel("step")
        axes.xaxis.set_major_locator(whole_ticks())
        return np.arange(1.0, len(stream.steps) + 1)
    name = printable(stream.points.roles.parts["time"].title)
    if not stream.times.dated:
        unit, length = ("hours", HOUR) if times[-1] - times[0] > 2 * HOUR else ("seconds", SECOND)
        axes.set_xlabel(f"{name}, in {unit}")
        return times / length
    axes.set_xlabel(name + (" (UTC)" if stream.times.zoned else ""))
    locator: Any = dates.AutoDateLocator(tz="UTC")  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, tz="UTC"))  # type: ignore[no-untyped-call]
    places: Floats = dates.date2num(times.astype("datetime64[us]"))  # type: ignore[no-untyped-call]
    if times[0] == times[-1]:
        axes.set_xlim(places[0] - HOUR / DAY, places[0] + HOUR / DAY)
    return places


class Map:
    """Shows the first two coordinates, with east across. A lone coordinate lies along a line."""

    def __init__(self, problem: Problem, axes: Axes) -> None:
        self._problem, self.axes = problem, axes
        points = problem.stream.points
        columns = points.roles.coordinates
        self._order = list(across_and_up(columns, problem.stream.on_globe))[: len(columns)]
        labels = [printable(columns[n].title) for n in self._order]
        axes.set_xlabel(labels[0])
        axes.set_ylabel(labels[1] if len(labels) > 1 else "")
        axes.ticklabel_format(useOffset=False)
        if len(labels) == 1:
            axes.set_yticks([])
        if problem.stream.on_globe:
            middle = math.radians(np.nanmedian(points.positions[:, 0]))
            axes.set_aspect(1 / max(math.cos(middle), _LEAST_COSINE), adjustable="datalim")
        if problem.sites:
            x, y = self.spots(problem.homes, problem.sites.rows).T
            axes.scatter(x, y, s=22, marker="+", color="C8", linewidths=0.9, label="sites")

    def spots(self, places: Places, rows: Ints | list[int]) -> Floats:
        some = np.asarray(rows[:: math.ceil(len(rows) / _MOST_DOTS) or 1], dtype=int)
        shown = places.positions[some][:, self._order]
        return np.pad(shown, ((0, 0), (0, 2 - len(self._order))))

    def points(self, rows: Ints, color: str, label: str) -> PathCollection:
        points = self._problem.stream.points
        size = 24 if len(points.table) < 300 else 6
        x, y = self.spots(points, rows).T
        return self.axes.scatter(x, y, s=size, color=color, linewidths=0, label=label)

    def centers(self, rows: list[int], run: int, label: str) -> PathCollection:
        """In the colour and the shape of the run with this index."""
        x, y = self.spots(self._problem.homes, rows).T
        return self.axes.scatter(
            x,
            y,
            s=130 if len(rows) <= 50 else 40,
            marker=_MARKERS[run % len(_MARKERS)],
            facecolors="none",
            edgecolors=f"C{run}",
            linewidths=2.2 if len(rows) <= 50 else 1.2,
            label=label,
        )
