"""What `dyncluster.spark` must give for one key, from a plain engine and no code of that module."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dyncluster import Engine

MINUTE = 60_000_000


def expected_events(
    times: NDArray[np.int64],
    positions: NDArray[np.float64],
    every: int,
    window: int,
    until: int,
    **options: Any,  # noqa: ANN401
) -> list[tuple[Any, ...]]:
    """For points without ids, in the form of `comparable`. Times are in microseconds."""
    order = np.lexsort([*positions.T[::-1], times])
    times, positions = times[order], positions[order]
    engine = Engine(dimension=positions.shape[1], **options)
    places: dict[int, list[float]] = {}
    events: list[tuple[Any, ...]] = []
    for end in range(int(times[0]) // every * every + every, until + 1, every):
        leaving = range(*times.searchsorted([end - window - every, end - window]))
        entering = range(*times.searchsorted([end - every, end]))
        if not leaving and not entering:
            continue
        engine.update(delete=leaving, insert=entering, positions=positions[entering])
        centers, changes, stats = engine.centers(), engine.changes(), engine.stats()
        places.update(zip(centers.labels.tolist(), centers.positions.tolist(), strict=True))
        events += [(end, "open", label, places[label]) for label in changes.opened.tolist()]
        events += [(end, "close", label, places[label]) for label in changes.closed.tolist()]
        events.append((end, "stats", stats.points, stats.recourse, stats.cost, stats.lower_bound))
    return sorted(events)


def comparable(events: Iterable[Mapping[str, Any]]) -> list[tuple[Any, ...]]:
    """The rows of a result other than its errors, in a fixed order."""
    fields = {
        "open": ("label", "position"),
        "close": ("label", "position"),
        "stats": ("points", "recourse", "cost", "lower_bound"),
    }
    return sorted(
        tuple(event[name] for name in ("time", "event", *fields[event["event"]]))
        for event in events
        if event["event"] != "error"
    )
