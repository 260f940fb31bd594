"""The headline: beside the methods that a user can install, on data that a user can install."""

import json
import time

import kmedoids  # type: ignore[import-not-found, import-untyped, unused-ignore]
import numpy as np
from layout import Row, number, ratio, table
from numpy.typing import NDArray
from programs import Bench, Figures, Flags

EARTH_RADIUS = 6371.0088
BURSTS = 4

Array = NDArray[np.float64]


def arcs(places: Array) -> Array:
    """By columns, which is how FasterPAM reads it: over twice as fast."""
    latitude, longitude = np.radians(places).T
    ring = np.cos(latitude)
    vectors = np.column_stack(
        [ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)]
    )
    matrix: Array = vectors @ vectors.T
    np.arccos(np.clip(matrix, -1, 1, out=matrix), out=matrix)
    np.fill_diagonal(matrix, 0)
    matrix *= EARTH_RADIUS
    return matrix.T


def fasterpam_burst(places: Array, window: int, k: int) -> Figures:
    """Solves the first window afresh, then restarts from the last medoids after each update.

    The first solution pays for its distance matrix. An update does not pay for the upkeep.
    """
    began = time.process_time()
    matrix = arcs(places)
    start = kmedoids.fasterpam(matrix[:window, :window], k, n_cpu=1, random_state=0)
    first_seconds = time.process_time() - began

    medoids = set(start.medoids.tolist())
    updates = 2 * (len(places) - window)
    seconds = changes = 0.0
    for update in range(1, updates + 1):
        first, end = (update + 1) // 2, window + update // 2
        kept = {medoid - first for medoid in medoids if medoid >= first}
        if len(kept) < k:  # The nearest point stands in for a medoid that has left.
            by_distance = np.argsort(matrix[first - 1, first:end]).tolist()
            kept.add(next(point for point in by_distance if point not in kept))
        warm = np.array(sorted(kept), dtype=np.uintp)
        began = time.process_time()
        result = kmedoids.fasterpam(matrix[first:end, first:end], warm, n_cpu=1)
        seconds += time.process_time() - began
        before, medoids = medoids, {medoid + first for medoid in result.medoids.tolist()}
        changes += len(before ^ medoids)
    return {
        "first_s": first_seconds,
        "mean_us": seconds / updates * 1e6,
        "cost": start.loss,
        "recourse": changes / updates,
    }


def fasterpam(bench: Bench, window: int, k: int, every: int) -> Figures:
    slid = 3 if bench.quick else 20
    count = window + BURSTS * every // 2 + slid
    text = bench.output("stream_bench", stream="cities", window=count, print_batch=True)
    places = np.loadtxt(text.splitlines())
    firsts = (burst * every // 2 for burst in range(1, BURSTS + 1))
    bursts = [fasterpam_burst(places[first:][: window + slid], window, k) for first in firsts]
    return {name: sum(burst[name] for burst in bursts) / BURSTS for name in bursts[0]}


def ours(bench: Bench, objective: str, every: int, flags: Flags) -> Figures:
    """A whole run, with the cost of the states at which the peers' bursts start."""
    text = bench.output("stream_bench", objective=objective, trace=every, json=True, **flags)
    _first, *states, figures = map(json.loads, text.splitlines())
    return {**figures, "cost": sum(state["cost"] for state in states) / len(states)}


def headline(bench: Bench) -> str:
    """Beside FasterPAM and farthest-first traversal. Needs only the cities."""
    window, every, sizes = (400, 100, (10,)) if bench.quick else (4000, 8000, (100, 500))
    rows: list[Row] = []
    for objective in ("k-median", "k-center"):
        for k in sizes:
            flags: Flags = {"stream": "cities", "unweighted": True, "window": window, "k": k}
            flags["steps"] = BURSTS * every
            if objective == "k-median":
                peer, theirs = "FasterPAM", fasterpam(bench, window, k, every)
            else:
                peer = "farthest-first"
                theirs = bench.figures("farthest_first", every=every, burst=every // 20, **flags)
            runs = {
                "dyncluster": ours(bench, objective, every, flags),
                "dyncluster, live sites": ours(bench, objective, every, flags | {"sites": "live"}),
                peer: theirs,
            }
            for method, run in runs.items():
                cost = ratio(run["cost"] / runs["dyncluster"]["cost"])
                results = number(run["recourse"], 2), run["mean_us"], run["first_s"]
                rows.append((objective, k, method, number(run["cost"], 4), cost, *results))
    header = (
        "Objective | k | Method | Cost, km | Over ours | Recourse | µs an update | First batch, s"
    )
    return table(header, rows)
