"""Deferred work, and plans."""

import copy
import dataclasses
import gc
import math
import os
import pickle
import signal
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pytest

from dyncluster import (
    CancelledError,
    Engine,
    History,
    InvalidArgumentError,
    LimitError,
    StalePlanError,
    Stats,
)

PATIENCE = 60  # seconds, after which a wait counts as a deadlock


def behind(count: int = 1000, k: int = 5, **options: Any) -> Engine:  # noqa: ANN401
    """A deferred engine whose one batch has left work pending."""
    engine = Engine("k-median", dimension=2, k=k, deferred=True, **options)
    engine.update(insert=range(count), positions=np.random.default_rng(1).normal(size=(count, 2)))
    assert engine.stats().pending is True
    return engine


def churn(engine: Engine, steps: int = 300) -> None:
    """Enough passing texts for the engine to drop those that it does not need."""
    for n in range(steps):
        engine.insert(f"visitor {n}", [0, 0])
        engine.delete(f"visitor {n}")


@pytest.mark.parametrize("work", [(), (None,), (math.inf,), (1e12,)])
def test_improve_does_all_unless_told(work: tuple[float | None, ...]) -> None:
    engine = behind()
    assert (engine.improve(0), engine.improve(10)) == (False, False)
    assert engine.improve(*work) is True
    stats = engine.stats()
    assert (stats.pending, stats.proof, stats.last_move) == (False, "exact", "first")
    assert (stats.centers, stats.repairs > 0) == (5, True)


def test_reports_of_slices_add_up_to_the_engine() -> None:
    engine = behind()
    engine.track_reassignments()
    labels = set(engine.centers().labels)
    served = dict(enumerate(engine.center_of(range(1000)).labels))
    reports = [engine.reporting().improve(50_000)]
    while reports[-1].pending:
        reports.append(engine.reporting().improve(50_000))
    for report in [*reports, engine.reporting().improve()]:
        assert labels >= set(report.closed)
        assert labels.isdisjoint(report.opened.labels)
        labels ^= {*report.closed, *report.opened.labels}
        assert report.reassigned is not None
        for point, before, after in zip(*report.reassigned, strict=True):
            assert served[point] == before
            served[point] = after
    assert (len(reports) > 2, labels) == (True, set(engine.centers().labels))
    assert list(served.values()) == engine.center_of(range(1000)).labels.tolist()


def test_improve_can_be_cancelled() -> None:
    engine = behind()
    engine.set_progress(lambda work: True)
    with pytest.raises(CancelledError):
        engine.improve()
    assert engine.recourse == 1
    engine.set_progress(None)
    assert engine.improve()


@pytest.mark.parametrize("copier", [copy.deepcopy, lambda one: pickle.loads(pickle.dumps(one))])
def test_a_copy_has_the_pending_work(copier: Callable[[Engine], Engine]) -> None:
    engine = behind()
    engine.improve(30_000)
    twin = copier(engine)
    assert (twin.options().deferred, twin.stats().pending) == (True, True)
    assert (engine.improve(), twin.improve(), engine.save()) == (True, True, twin.save())


def test_a_history_refuses_deferred() -> None:
    with pytest.raises(TypeError, match="deferred"):
        History("k-median", dimension=1, k=1, deferred=True)  # type: ignore[call-arg]


def test_stats_without_the_later_figures_still_compare(engine: Engine) -> None:
    stats = engine.stats()
    assert (stats.repairs > 0, stats.last_move, stats.pending) == (True, "first", False)
    assert Stats(*dataclasses.astuple(stats)[:12]) == stats
    assert pickle.loads(pickle.dumps(stats)).last_move == "first"
    del stats.repairs, stats.last_move, stats.pending
    loaded = pickle.loads(pickle.dumps(stats))
    assert (loaded, loaded.last_move) == (engine.stats(), "none")


def test_reserve_and_usage(engine: Engine) -> None:
    before, saved = engine.usage(), engine.save()
    engine.reserve(10_000)
    assert engine.usage().bytes >= before.bytes + 10_000 * 16
    assert (engine.usage().work, engine.save()) == (before.work, saved)
    engine.insert(1, [5, 5])
    assert engine.usage().work > before.work
    with pytest.raises(LimitError):
        engine.reserve(2**40)


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda e: e.improve(-1), InvalidArgumentError, "work must be from 0"),
        (lambda e: e.reserve(1.5), TypeError, "points must be an integer"),
        (lambda e: e.plan(k=0), InvalidArgumentError, "k must be at least 1"),
        (lambda e: e.plan(beta=0), InvalidArgumentError, "beta must be at least 1"),
        (lambda e: e.plan().opening, InvalidArgumentError, "has not run"),
        (lambda e: e.apply(e.plan()), InvalidArgumentError, "has not run"),
        (lambda e: e.apply(copy.copy(e).plan().run()), InvalidArgumentError, "another engine"),
        (lambda e: e.reporting().apply(e), TypeError, "must be a Plan"),
        (lambda e: pickle.dumps(e.plan()), TypeError, "cannot be pickled"),
    ],
)
def test_bad_calls(
    engine: Engine, call: Callable[[Engine], object], kind: type[Exception], message: str
) -> None:
    with pytest.raises(kind, match=message):
        call(engine)


def test_a_plan_does_what_it_says(engine: Engine) -> None:
    engine.track_reassignments()
    with engine.plan(k=1) as plan:
        assert (repr(plan), plan.run()) == ("<Plan that has not run>", plan)
        assert plan.cost_before == engine.stats().cost == 4
        report = engine.reporting().apply(plan)
        with pytest.raises(StalePlanError, match="applied already"):
            engine.apply(plan)
    assert report.closed.tolist() == plan.closing.labels.tolist() != []
    np.testing.assert_equal(report.opened[1:], plan.opening[::-1])
    assert report.reassigned is not None
    assert len(report.reassigned.ids) >= 3
    assert plan.lower_bound <= plan.cost_after == engine.stats().cost
    assert (engine.options().k, engine.stats().last_move) == (1, "plan")
    assert f"close {len(report.closed)}: cost 4 to {plan.cost_after:g}," in repr(plan)


def test_the_engine_goes_on_while_a_plan_runs() -> None:
    engine = behind()
    plan = engine.plan()

    def insert_and_cancel(_: int) -> bool:
        pool.submit(engine.insert, 5000, [0, 0]).result(PATIENCE)
        return True

    plan.set_progress(insert_and_cancel)
    with ThreadPoolExecutor(1) as pool, pytest.raises(CancelledError):
        plan.run()
    plan.set_progress(None)
    engine.apply(plan.run())
    assert (engine.stats().points, len(engine.changes().opened)) == (1001, len(plan.opening[0]))
    assert engine.stats().cost < plan.cost_before


@pytest.mark.parametrize("call", [Engine.improve, lambda engine: engine.plan().run()])
def test_ctrl_c_cancels(call: Callable[[Engine], object]) -> None:
    """The thread that sends it can run only because the call has released the GIL."""
    engine = behind(50_000, k=100, proof_limit=math.inf)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        call(engine)
    signal.signal(signal.SIGINT, previous)
    assert engine.recourse == 1


def test_a_plan_keeps_the_distance() -> None:
    with Engine("k-median", dimension=1, k=1, metric=lambda a, b: abs(a[0] - b[0])) as engine:
        engine.update(insert=range(3), positions=[0, 1, 50])
        plan = engine.plan(k=2)
    del engine
    gc.collect()
    assert plan.run().cost_after == 1


def named(**options: Any) -> Engine:  # noqa: ANN401
    engine = Engine("k-median", dimension=2, **options)
    positions = np.random.default_rng(1).normal(size=(600, 2))
    engine.update(insert=[f"p{n}" for n in range(600)], positions=positions)
    return engine


@pytest.mark.parametrize("deferred", [False, True])
def test_a_plan_keeps_the_texts_of_deleted_points(deferred: bool) -> None:
    engine = named(k=1, deferred=deferred)
    engine.improve()
    origins = engine.plan(k=3).run().opening.origins.tolist()
    plan = engine.plan(k=3)
    engine.update(delete=origins)
    engine.improve()
    churn(engine, 1300)
    assert set(origins).isdisjoint(engine._text_ids._texts.values())
    assert plan.run().opening.origins.tolist() == origins
    assert engine.reporting().apply(plan).opened.origins.tolist()[: len(origins)] == origins
    assert set(origins) <= set(Engine.load(engine.save()).centers().origins)


def test_a_stale_plan_names_the_text() -> None:
    engine = named(k=1, sites="live")
    plan = engine.plan(k=3).run()
    engine.delete(gone := plan.opening.origins[0])
    with pytest.raises(StalePlanError, match=f"point id '{gone}', which has been removed"):
        engine.apply(plan)


@pytest.mark.parametrize("restored", [False, True])
def test_pending_work_keeps_the_texts_of_deleted_points_and_no_others(restored: bool) -> None:
    engine = named(k=3, deferred=True)
    twin = copy.copy(engine)
    twin.improve()
    gone = set(twin.centers().origins) - set(engine.centers().origins)
    engine.update(delete=sorted(gone))
    churn(engine, 3000)
    assert len(engine._text_ids._texts) < 2400
    engine = Engine.load(engine.save()) if restored else engine
    while not gone & set(engine.centers().origins):
        assert not engine.improve(1000)
    assert {type(origin) for origin in engine.centers().origins} == {str}
