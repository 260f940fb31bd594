"""Steps that return their own changes."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any

import pytest

from dyncluster import BusyError, ClosedError, Engine, Metric, Report, UnknownIdError


@pytest.mark.parametrize("metric", ["euclidean", lambda point, site: abs(point[0] - site[0])])
def test_two_writers_miss_no_change(metric: Metric) -> None:
    """The window is short, so that the texts of deleted ids are dropped many times on the way."""
    engine = Engine("k-center", dimension=1, k=2, metric=metric, sites="live")
    engine.track_reassignments()
    each, window = 600, 5

    def write(writer: str) -> list[Report]:
        return [
            engine.reporting().update(
                delete=[f"{writer}{n - window}"] if n >= window else [],
                insert=[f"{writer}{n}"],
                positions=[n],
            )
            for n in range(each)
        ]

    with ThreadPoolExecutor(2) as pool:
        ours, theirs = pool.map(write, "ab")
    reports = sorted(ours + theirs, key=lambda report: report.step)
    assert [report.step for report in reports] == list(range(1, 2 * each + 1))

    labels: set[int] = set()
    served_by: dict[str, int] = {}
    for report in reports:
        labels = labels - set(report.closed) | set(report.opened.labels)
        assert [int(id[1:]) for id in report.opened.origins] == list(report.opened.positions.flat)
        assert report.reassigned is not None
        for id, before, after in zip(*report.reassigned, strict=True):
            assert served_by.pop(id, 0) == before
            if after:
                served_by[id] = after
    assert labels == set(engine.centers().labels)
    assert len(served_by) == 2 * window
    assert list(served_by.values()) == list(engine.center_of(list(served_by)).labels)


def test_every_kind_of_step_reports() -> None:
    steps = Engine("k-median", dimension=1, k=1, sites="declared").reporting()

    def changed(report: Report) -> tuple[int, list[Any], list[Any]]:
        assert report.reassigned is None
        return report.step, list(report.opened.origins), list(report.closed)

    assert changed(steps.add_sites([10, 20, 30], [0, 50, 90])) == (1, [], [])
    assert changed(steps.start([10], insert=[0], positions=[0])) == (2, [], [])
    assert changed(steps.pin_site(20)) == (3, [20], [1])
    assert changed(steps.pin_site(20, pinned=False)) == (4, [10], [2])
    assert changed(steps.update(delete=[0], insert=[1], positions=[90])) == (5, [30], [3])
    assert changed(steps.remove_sites([30])) == (6, [20], [4])
    assert changed(steps.reconfigure(k=2)) == (7, [], [])
    assert changed(steps.insert(2, 0)) == (8, [10], [])
    assert changed(steps.update()) == (8, [], [])
    assert steps.delete(2).step == 9


def test_a_failed_step_gives_up_its_turn() -> None:
    engine: Engine = Engine("k-center", dimension=1, k=1, metric=lambda *_: engine.recourse)
    with pytest.raises(BusyError):
        engine.reporting().update(insert=[1, 2], positions=[0, 1])
    with pytest.raises(UnknownIdError):
        engine.reporting().delete(1)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(engine.stats).result(timeout=10).steps == 0


def test_a_step_is_reported_though_another_thread_closes_the_engine() -> None:
    def distance(*_: object) -> float:
        with ThreadPoolExecutor(1) as pool:
            pool.submit(engine.close).result()
        return 0

    engine = Engine("k-center", dimension=1, k=1, metric=distance)
    assert len(engine.reporting().update(insert=[1, 2], positions=[0, 1]).opened.labels) == 1
    with pytest.raises(ClosedError):
        engine.reporting().delete(1)
