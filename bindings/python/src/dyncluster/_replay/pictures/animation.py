"""A GIF of the points and their centers over time."""

import io
from collections.abc import Iterator

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ..._arrays import Floats
from ..messages import counted
from ..report import Report
from ..run import Run
from . import parts

_MOST_FRAMES = 150
_FRAME_MS = (100, 700)  # the shortest and the longest
_WHOLE_MS = 12_000
_LAST_FRAME_MS = 2000
_STRAYS = 0.01  # the share of the points that may lie past each edge, if they lie far out


def draw(report: Report) -> bytes:
    with parts.literal_text():
        first, *rest = _frames(report)
    each = int(np.clip(_WHOLE_MS // (1 + len(rest)), *_FRAME_MS))
    image = io.BytesIO()
    durations = [each] * len(rest) + [_LAST_FRAME_MS]
    first.save(
        image,
        "GIF",
        save_all=True,
        append_images=rest,
        loop=0,
        duration=durations if rest else each,
    )
    return image.getvalue()


def _frames(report: Report) -> Iterator[Image.Image]:
    problem, stream = report.problem, report.problem.stream
    picture = Figure(figsize=(7.5, 8), dpi=90, layout="constrained")
    canvas = FigureCanvasAgg(picture)
    picture.suptitle(parts.title(report), fontsize="medium")
    grid = picture.add_gridspec(2, height_ratios=(5, 1))
    chart = parts.Map(problem, picture.add_subplot(grid[0]))
    cost = picture.add_subplot(grid[1], ylabel="cost")
    along = parts.timeline(stream, cost)

    dots = chart.points(stream.steps.final(), "0.4", "points")
    rings = []
    for n, run in enumerate(report.runs):
        cost.step(along, run.cost, where="post", color=f"C{n}", linewidth=1)
        rings.append(chart.centers([one.row for one in run.centers], n, f"centers, {run.setting}"))
    cost.set_ylim(bottom=0)
    _fit_view(chart, report)
    legend = chart.axes.legend(loc="upper left", fontsize="small")
    caption = chart.axes.set_title(" ", loc="left", family="monospace", fontsize="medium")
    cursor = cost.axvline(along[-1], color="0.2", linewidth=1)

    # What stays the same is drawn once.
    moving: list[Artist] = [dots, *rings, legend, caption, cursor]
    for artist in moving:
        artist.set_animated(True)
    canvas.draw()  # type: ignore[no-untyped-call]
    background = canvas.copy_from_bbox(picture.bbox)  # type: ignore[no-untyped-call]

    steps = _shown_steps(along)
    open_rows = [_open_rows(run, steps) for run in report.runs]
    for step, *centers in zip(steps, *open_rows, strict=True):
        live = stream.steps.live(step)
        dots.set_offsets(chart.spots(stream.points, live))
        for ring, rows in zip(rings, centers, strict=True):
            ring.set_offsets(chart.spots(problem.homes, rows))
        when = stream.time(step) or f"step {step + 1:,}"
        caption.set_text(f"{when}  {counted(len(live), 'point')}")
        cursor.set_xdata([along[step]] * 2)
        canvas.restore_region(background)  # type: ignore[no-untyped-call]
        for artist in moving:
            picture.draw_artist(artist)
        frame = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")  # type: ignore[no-untyped-call]
        yield frame.quantize(method=Image.Quantize.MAXCOVERAGE, colors=64)


def _shown_steps(along: Floats) -> list[int]:
    """All of a few steps. Of many, the latest at each of some evenly spaced times."""
    if len(along) <= _MOST_FRAMES:
        return list(range(len(along)))
    if along[0] == along[-1]:
        along = np.arange(len(along), dtype=float)
    moments = np.linspace(along[0], along[-1], _MOST_FRAMES)
    return [int(step) - 1 for step in np.searchsorted(along, moments, side="right")]


def _open_rows(run: Run, steps: list[int]) -> Iterator[list[int]]:
    rows = dict(run.existing)
    pending = run.changes[::-1]
    for step in steps:
        while pending and pending[-1].step <= step + 1:
            _, opens, label, row = pending.pop()
            if opens:
                rows[label] = row
            else:
                del rows[label]
        yield list(rows.values())


def _fit_view(chart: parts.Map, report: Report) -> None:
    """One view for all frames. A few far points must not squeeze the rest into a corner."""
    problem = report.problem
    spots = chart.spots(problem.stream.points, problem.stream.steps.played())
    low, high = np.quantile(spots, [_STRAYS, 1 - _STRAYS], axis=0)
    reach = np.where(high > low, high - low, np.inf) / 4
    near = spots[((low - reach <= spots) & (spots <= high + reach)).all(axis=1)]
    # Centers that last show where the demand is, however far out.
    last = [center.row for run in report.runs for center in run.centers]
    chart.axes.ignore_existing_data_limits = True
    chart.axes.update_datalim(np.vstack([near, chart.spots(problem.homes, last)]))
    chart.axes.autoscale_view()
    if len(near) < len(spots):
        share = f"{1 - len(near) / len(spots):.1%}"
        chart.axes.set_title(
            f"up to {share} of all lie outside", loc="right", size="small", color="0.4"
        )
