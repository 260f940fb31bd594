"""FasterPAM, restarted from its last medoids after each update.

Only the solver is timed: the upkeep of its distance matrix is free.
"""

import time
from functools import cache

import kmedoids  # type: ignore[import-not-found, import-untyped, unused-ignore]
import numpy as np
from numpy.typing import NDArray
from programs import Figures, output

WINDOW = 2000
K = 10
BURSTS = 4
BURST_LENGTH = 150
EARTH_RADIUS = 6371.0088

Array = NDArray[np.float64]


def distances(stream: str, points: Array) -> Array:
    if stream != "quakes":
        return np.array([np.linalg.norm(points - point, axis=1) for point in points])
    latitude, longitude = np.radians(points).T
    across = np.sin((latitude[:, None] - latitude) / 2) ** 2
    along = np.sin((longitude[:, None] - longitude) / 2) ** 2
    haversine = across + np.outer(np.cos(latitude), np.cos(latitude)) * along
    arcs: Array = 2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
    return arcs


def burst(matrix: Array) -> list[tuple[float, float, int]]:
    """Seconds, cost and recourse of each update, as the window slides from the matrix's corner."""
    start = kmedoids.fasterpam(matrix[:WINDOW, :WINDOW], K, n_cpu=1, random_state=0)
    medoids = set(start.medoids.tolist())
    outcomes = []
    for update in range(1, BURST_LENGTH + 1):
        first, end = (update + 1) // 2, WINDOW + update // 2
        window = matrix[first:end, first:end]
        kept = {medoid - first for medoid in medoids if medoid >= first}
        if len(kept) < K:  # The nearest point stands in for a medoid that has left.
            by_distance = np.argsort(matrix[first - 1, first:end]).tolist()
            kept.add(next(point for point in by_distance if point not in kept))
        began = time.thread_time()
        result = kmedoids.fasterpam(window, np.array(sorted(kept), dtype=np.uintp), n_cpu=1)
        seconds = time.thread_time() - began
        before, medoids = medoids, {medoid + first for medoid in result.medoids.tolist()}
        outcomes.append((seconds, result.loss, len(before ^ medoids)))
    return outcomes


@cache
def fasterpam(stream: str) -> Figures:
    rows = np.loadtxt(output("baseline_bench", stream=stream, print_rows=True).splitlines())
    outcomes = []
    for number in range(BURSTS):
        first = (len(rows) - WINDOW) * number // BURSTS
        matrix = distances(stream, rows[first : first + WINDOW + BURST_LENGTH])
        # It reads the matrix by columns, and is over twice as fast when they are contiguous.
        outcomes += burst(np.asfortranarray(matrix))
    seconds, cost, recourse = np.mean(outcomes, axis=0)
    return {"updates": len(outcomes), "mean_us": seconds * 1e6, "cost": cost, "recourse": recourse}
