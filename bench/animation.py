"""Draws the README's animation: servers follow the cities that are in daylight.

Usage: animation.py STREAM_BENCH CITIES GIF. `scripts/bench --animation` runs it.
"""

import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

K = 12
STEP_MINUTES = 10
STEPS_IN_DAY = 24 * 60 // STEP_MINUTES
SMALLEST_POPULATION = 100_000  # as in the daylight workload
MARKED_STEPS = 5  # how long an opening or a closing stays in sight
FRAME_MILLISECONDS = 140

NIGHT, DAY, LAND, DEMAND = "#101826", "#22334d", "#4a5870", "#f5cf65"
TEXT, OPENED, CLOSED = "#ffffff", "#3fe08a", "#ff6464"

Array = NDArray[np.float64]


@dataclass(frozen=True)
class State:
    points: int
    changes: int
    cost: float
    bound: float
    centers: dict[str, list[float]]
    """Latitude and longitude, by label."""


def play(program: str) -> list[State]:
    """Two days. The second is shown, so that the first batch is long past."""
    flags = ["--stream", "daylight", "--days", "2", "--k", str(K)]
    done = subprocess.run([program, *flags, "--trace", "1"], check=True, stdout=subprocess.PIPE)
    return [State(**json.loads(line)) for line in done.stdout.splitlines()[:-1]]


def is_lit(longitudes: Array, step: int) -> NDArray[np.bool_]:
    local_minutes = (step * STEP_MINUTES + 4 * longitudes) % (24 * 60)
    return (local_minutes > 6 * 60) & (local_minutes < 18 * 60)


def draw(cities: Array, states: list[State], step: int) -> Image.Image:
    figure = Figure(figsize=(8, 3.6), dpi=100, facecolor=NIGHT)
    axes = figure.add_axes((0, 0.07, 1, 0.84), xlim=(-165, 180), ylim=(-56, 72))
    axes.axis("off")
    meridians = np.linspace(-180, 180, 1441)
    axes.fill_between(meridians, -90, 90, where=is_lit(meridians, step).tolist(), color=DAY, lw=0)
    latitudes, longitudes, people = cities.T
    axes.scatter(longitudes, latitudes, s=0.8, color=LAND, lw=0)
    lit = is_lit(longitudes, step) & (people >= SMALLEST_POPULATION)
    axes.scatter(longitudes[lit], latitudes[lit], s=np.sqrt(people[lit]) / 250, color=DEMAND, lw=0)

    now, recent = states[step], states[step - MARKED_STEPS : step]
    gone = {label: place for state in recent for label, place in state.centers.items()}
    for label, (y, x) in gone.items():
        if label not in now.centers:
            axes.plot(x, y, "x", color=CLOSED, ms=9, mew=2.2)
    for label, (y, x) in now.centers.items():
        color, size = (TEXT, 11) if label in recent[0].centers else (OPENED, 15)
        axes.plot(x, y, "o", color=color, mfc="none", ms=size, mew=2.2)

    hour, minute = divmod(step % STEPS_IN_DAY * STEP_MINUTES, 60)
    changes = now.changes - states[STEPS_IN_DAY - 1].changes
    excess = np.ceil(100 * (now.cost / now.bound - 1))
    status = (
        f"{hour:02}:{minute:02} UTC   {now.points:5,} cities in daylight   "
        f"{len(now.centers)} servers   proved within {excess:2.0f}% of the best   "
        f"{changes:3} changes"
    )
    figure.text(0.015, 0.94, status, color=TEXT, family="monospace", size=9.5)
    key = (0.015, "○ open", TEXT), (0.1, "○ just opened", OPENED), (0.24, "✕ just closed", CLOSED)
    for x, text, color in key:
        figure.text(x, 0.022, text, color=color, size=9.5)
    figure.text(
        0.985, 0.022, "Cities: geonames.org, CC BY 4.0", color="#9aa7bd", size=8, ha="right"
    )
    canvas = FigureCanvasAgg(figure)
    pixels, size_in_pixels = canvas.print_to_buffer()  # type: ignore[no-untyped-call, unused-ignore]
    return Image.frombytes("RGBA", size_in_pixels, pixels).convert("RGB")


def save(frames: list[Image.Image], path: Path) -> None:
    """With one palette and no dithering, a frame need only hold what has changed."""
    sample = Image.fromarray(np.vstack([np.asarray(frame) for frame in frames[::12]]))
    palette = sample.quantize(48, method=Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(path, save_all=True, append_images=rest, duration=FRAME_MILLISECONDS, loop=0)


def main() -> None:
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    program, cities_file, gif = sys.argv[1:]
    columns = 4, 5, 14  # latitude, longitude, population
    cities = np.loadtxt(
        cities_file, delimiter="\t", usecols=columns, comments=None, encoding="utf-8"
    )
    states = play(program)
    save([draw(cities, states, step) for step in range(STEPS_IN_DAY, len(states))], Path(gif))
    print(f"{gif}: {Path(gif).stat().st_size:,} bytes")


if __name__ == "__main__":
    main()
