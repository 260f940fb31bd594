"""Views, and reads that do not wait."""

import copy
import gc
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from numpy.typing import NDArray

from dyncluster import ClosedError, Engine, InfeasibleError, InvalidArgumentError, View

PATIENCE = 60  # seconds, after which a wait counts as a deadlock


def apart(point: NDArray[np.float64], site: NDArray[np.float64]) -> float:
    if point[0] == 13:
        raise ZeroDivisionError(threading.get_ident())
    return float(abs(point[0] - site[0]))


def test_a_view_stays_as_it_was(engine: Engine) -> None:
    queries = np.random.default_rng(1).uniform(0, 100, (20_000, 2))
    view, centers, assigned = engine.view(), engine.centers(), engine.assign(queries)
    engine.update(delete=[20, 21, 22], insert=[30], positions=[[0, 900]])
    assert 30 in engine.view().centers().origins
    engine.close()
    np.testing.assert_equal(view.centers(), centers)
    np.testing.assert_equal(view.assign(queries), assigned)
    assert repr(view) == "<View of 2 centers>"
    for call in (engine.view, engine.centers):
        with pytest.raises(ClosedError):
            call()


def test_what_a_view_refuses(engine: Engine) -> None:
    queries = np.zeros((20_000, 2))
    queries[19_999] = np.nan
    with engine.view() as view:
        with pytest.raises(InvalidArgumentError, match="19999"):
            view.assign(queries)
        with pytest.raises(InvalidArgumentError, match=r"shape \(n, 2\)"):
            view.assign([[1, 2, 3]])
        with pytest.raises(TypeError, match="cannot be pickled"):
            copy.copy(view)
    with pytest.raises(ClosedError):
        view.assign([0, 0])
    with pytest.raises(InfeasibleError):
        Engine("k-center", dimension=1, k=1).view().assign([0])


def test_a_view_reads_a_frame_by_its_names() -> None:
    engine = Engine("k-center", metric="haversine", k=1)
    engine.insert("Oslo", [60, 11])
    view = engine.view()
    assert view.assign(pd.DataFrame({"lon": [11], "lat": [60]})).distances.tolist() == [0]
    assert view.centers().origins.tolist() == ["Oslo"]


def test_a_view_keeps_texts_that_the_engine_has_dropped() -> None:
    engine = Engine("k-center", dimension=1, k=1, sites="live")
    engine.insert("p0", 0)
    view = engine.view()
    for n in range(300):
        engine.update(delete=[f"p{n}"], insert=[f"p{n + 1}"], positions=[n + 1])
    assert "p0" not in engine._text_ids._texts.values()
    assert view.centers().origins.tolist() == ["p0"]


def test_reads_do_not_wait_for_an_update(engine: Engine) -> None:
    def read() -> list[int]:
        assert engine.view().assign([1, 0]).distances.tolist() == [0]
        return sorted(engine.centers().origins)

    seen = []

    def stop_after_reading(_: int) -> bool:
        seen.extend([pool.submit(read).result(PATIENCE), read()])
        raise TimeoutError

    engine.set_progress(stop_after_reading)
    positions = np.random.default_rng(1).normal(size=(5000, 2))
    with ThreadPoolExecutor(1) as pool, pytest.raises(TimeoutError):
        engine.update(insert=range(100, 5100), positions=positions)
    assert seen == [[11, 21]] * 2


def test_a_view_keeps_the_distance_and_raises_on_the_caller_s_thread() -> None:
    with Engine("k-median", dimension=1, k=1, metric=lambda *pair: apart(*pair)) as engine:
        engine.insert(0, 1)
        view = engine.view()
    del engine
    gc.collect()

    def ask(place: int) -> float:
        try:
            return float(view.assign([place]).distances[0])
        except ZeroDivisionError as error:
            return -1 if error.args == (threading.get_ident(),) else -2

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(ask, [5, 13] * 50, timeout=PATIENCE)) == [4, -1] * 50


class Holder:
    """Is in a cycle with its view, which a call may close."""

    view: View | None = None

    def __init__(self) -> None:
        with Engine("k-median", dimension=1, k=1, metric=self.distance) as engine:
            engine.insert(0, 1)
            self.view = engine.view()

    def distance(self, point: NDArray[np.float64], site: NDArray[np.float64]) -> float:
        if self.view is not None:
            self.view.close()
        return apart(point, site)


def test_a_view_may_be_closed_during_a_call() -> None:
    view = Holder().view
    assert view is not None
    assert view.assign([3, 4]).distances.tolist() == [2, 3]
    assert view.closed


def test_a_cycle_through_a_view_is_collected() -> None:
    reference = weakref.ref(Holder())
    gc.collect()
    assert reference() is None


def test_a_report_survives_a_close_during_its_step() -> None:
    def distance(point: NDArray[np.float64], site: NDArray[np.float64]) -> float:
        pool.submit(engine.close).result(PATIENCE)
        return apart(point, site)

    engine = Engine("k-center", dimension=1, k=1, metric=distance)
    with ThreadPoolExecutor(1) as pool:
        report = engine.reporting().update(insert=[7, 8], positions=[0, 1])
    assert (len(report.opened.origins), engine.closed) == (1, True)
