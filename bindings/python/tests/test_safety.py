"""Callbacks, signals, threads and closing."""

import gc
import os
import signal
import subprocess
import sys
import threading
import weakref
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.typing import NDArray

from dyncluster import BusyError, CallbackError, CancelledError, ClosedError, Engine, History

PATIENCE = 60  # seconds, after which a wait counts as a deadlock


class Hooked:
    """An engine whose distance function runs `hook`, once, at its next call."""

    def __init__(self) -> None:
        self.hook: Callable[[], object] | None = None
        self.engine = Engine("k-median", dimension=1, k=1, metric=self.distance)
        self.engine.update(insert=[0, 1], positions=[0, 1])

    def distance(self, point: NDArray[np.float64], site: NDArray[np.float64]) -> float:
        hook, self.hook = self.hook, None
        if hook is not None:
            hook()
        return float(abs(point[0] - site[0]))


def insert_many(target: Engine | History, count: int = 5000) -> None:
    positions = np.random.default_rng(1).normal(size=(count, 2))
    target.update(insert=np.arange(100, 100 + count), positions=positions)


def fail(error: BaseException) -> None:
    raise error


@pytest.mark.parametrize("error", [ZeroDivisionError("mine"), KeyboardInterrupt()])
def test_an_exception_in_the_distance_comes_back(error: BaseException) -> None:
    hooked = Hooked()
    before = hooked.engine.save()
    for call in (lambda: hooked.engine.insert(2, 5), lambda: hooked.engine.assign([5])):
        hooked.hook = lambda: fail(error)
        with pytest.raises(type(error)) as caught:
            call()
        assert caught.value is error
        assert hooked.engine.save() == before
    hooked.engine.insert(2, 5)


@pytest.mark.parametrize(("value", "kind"), [(-1.0, CallbackError), (None, TypeError)])
def test_a_bad_distance(value: float, kind: type[Exception]) -> None:
    engine = Engine("k-median", dimension=1, k=1, metric=lambda point, site: value)
    with pytest.raises(kind):
        engine.update(insert=[0, 1], positions=[0, 1])
    assert engine.stats().points == 0


@pytest.mark.parametrize("method", ["close", "stats", "changes", "save", "update"])
def test_a_callback_cannot_use_its_own_engine(method: str) -> None:
    hooked = Hooked()
    hooked.hook = getattr(hooked.engine, method)
    with pytest.raises(BusyError):
        hooked.engine.insert(2, 5)
    assert hooked.engine.stats().points == 2


def test_a_callback_cannot_change_the_arguments() -> None:
    hooked = Hooked()
    ids = np.array([2, 3], dtype=np.uint64)
    hooked.hook = lambda: ids.fill(0)
    hooked.engine.update(insert=ids, positions=[5, 6])
    hooked.engine.update(delete=[0, 1, 2, 3])
    assert hooked.engine.stats().points == 0


def test_progress_reports_and_cancels(engine: Engine) -> None:
    before = engine.save()
    reports: list[int] = []

    def stop_at_third(work: int) -> bool:
        reports.append(work)
        return len(reports) == 3

    engine.set_progress(stop_at_third)
    with pytest.raises(CancelledError):
        insert_many(engine)
    assert 0 < reports[0] < reports[1] < reports[2]
    engine.set_progress(lambda work: fail(TimeoutError()))
    with pytest.raises(TimeoutError):
        insert_many(engine)
    assert engine.save() == before
    engine.set_progress(None)
    insert_many(engine, 1500)


def test_a_solve_can_be_cancelled() -> None:
    history = History("k-median", dimension=2, k=3)
    insert_many(history, 1000)
    history.set_progress(lambda work: True)
    with pytest.raises(CancelledError):
        history.solve(1.5)


def test_ctrl_c_cancels_a_long_call() -> None:
    """The thread that sends it can run only because the call has released the GIL."""
    engine = Engine("k-median", dimension=2, k=100, proof_limit=np.inf)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        insert_many(engine, 100_000)
    signal.signal(signal.SIGINT, previous)
    assert engine.stats().points == 0


def test_use_after_close(engine: Engine) -> None:
    centers = engine.centers()
    engine.close()
    engine.close()
    assert engine.closed
    assert sorted(centers.origins) == [11, 21]
    for call in (engine.stats, engine.save, engine.update, lambda: engine.insert(1, [0, 0])):
        with pytest.raises(ClosedError):
            call()


def test_threads_take_turns(engine: Engine) -> None:
    def work(first: int) -> None:
        for point in range(first, first + 100):
            engine.insert(point, [point % 7, point % 11])
            assert len(engine.centers().labels) == 2
            if point % 2:
                engine.delete(point)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, [100, 200, 300, 400], timeout=PATIENCE))
    assert (engine.stats().points, engine.stats().steps) == (206, 601)


def test_closing_does_not_wait_for_a_call_in_flight() -> None:
    hooked = Hooked()
    with ThreadPoolExecutor(1) as pool:
        hooked.hook = lambda: pool.submit(hooked.engine.close).result(PATIENCE)
        hooked.engine.insert(2, 5)
    with pytest.raises(ClosedError):
        hooked.engine.stats()


def test_engines_that_call_each_other_do_not_deadlock() -> None:
    first, second = Hooked(), Hooked()
    both_inside = threading.Barrier(2, timeout=PATIENCE)
    first.hook = lambda: (both_inside.wait(), second.engine.stats())
    second.hook = lambda: (both_inside.wait(), first.engine.stats())
    with ThreadPoolExecutor(2) as pool:
        calls = [pool.submit(hooked.engine.insert, 2, 5) for hooked in (first, second)]
        assert {type(call.exception(PATIENCE)) for call in calls} == {BusyError, type(None)}


def test_a_cycle_through_a_callback_is_collected() -> None:
    reference = weakref.ref(Hooked())
    gc.collect()
    assert reference() is None


_BUSY_DAEMON = """
import os, threading, dyncluster
inside = threading.Event()
def distance(point, site):
    inside.set()
    while True: pass
engine = dyncluster.Engine("k-median", dimension=1, k=1, metric=distance)
batch = {"insert": [0, 1], "positions": [0, 1]}
threading.Thread(target=engine.update, kwargs=batch, daemon=True).start()
inside.wait()
if os.fork() == 0:
    try: engine.stats()
    except dyncluster.BusyError as error: print(error, flush=True)
    os._exit(0)
os.wait()
"""


def test_fork_and_exit_while_a_thread_is_in_a_callback() -> None:
    command = [sys.executable, "-c", _BUSY_DAEMON]
    assert b"forked" in subprocess.check_output(command, timeout=PATIENCE)
