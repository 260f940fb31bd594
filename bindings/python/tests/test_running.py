"""Who is served by whom, and changes to an engine that is running."""

import copy
from collections.abc import Callable
from typing import Any

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from dyncluster import Engine, InfeasibleError, InvalidArgumentError, UnknownIdError

POINTS = np.random.default_rng(6).normal(size=(9, 2))
MATRIX = cdist(POINTS, POINTS)


@pytest.mark.parametrize("name", [int, "p{}".format])
def test_the_feed_and_the_clusters_agree_with_numpy(name: Callable[[int], Any]) -> None:
    random = np.random.default_rng(2)
    points, weights = random.normal(size=(800, 2)), random.uniform(1, 2, 800)
    engine = Engine("k-median", dimension=2, k=3)
    engine.track_reassignments()
    mirror: dict[Any, int] = {}
    for end in range(10, 801, 10):
        live = slice(max(0, end - 30), end)
        ids = [name(n) for n in range(live.start, end)]
        gone = [id for id in mirror if id not in ids]
        new = slice(end - 10, end)
        engine.update(delete=gone, insert=ids[-10:], positions=points[new], weights=weights[new])
        with pytest.raises(UnknownIdError):
            engine.delete(name(999))
        engine = copy.copy(engine) if end % 70 == 0 else engine
        for id, before, after in zip(*engine.reassigned(), strict=True):
            assert mirror.pop(id, 0) == before != after
            mirror |= {id: after} if after else {}

        centers = engine.centers()
        distances = cdist(points[live], centers.positions)
        labels, nearest = centers.labels[distances.argmin(axis=1)], distances.min(axis=1)
        assert mirror == dict(zip(ids, labels, strict=True))
        np.testing.assert_allclose(engine.center_of(ids), [labels, nearest])
        for label, count, weight, cost in zip(*engine.clusters(), strict=True):
            inside = labels == label
            assert sorted(engine.members(label)) == sorted(np.array(ids)[inside])
            paid = (weights[live] * nearest)[inside].sum()
            assert (count, weight, cost) == pytest.approx(
                (inside.sum(), weights[live][inside].sum(), paid)
            )


def test_a_deleted_text_stays_in_the_feed_through_a_failed_step() -> None:
    engine, ids = Engine("k-median", dimension=1, k=1), [f"p{n}" for n in range(300)]
    engine.update(insert=ids, positions=range(300))
    engine.track_reassignments()
    engine.update(delete=ids)
    with pytest.raises(UnknownIdError):
        engine.delete("p0")
    assert set(engine.reassigned().ids) == set(ids)


def test_a_start_with_centers_of_their_own() -> None:
    engine = Engine("k-median", dimension=1, k=2, beta=2)
    engine.start(["west", "b"], [0.5, 50.5], insert=list("abcd"), positions=[0, 1, 50, 51])
    engine.delete("b")
    centers = Engine.load(engine.save()).centers()
    assert (centers.origins.tolist(), centers.labels.tolist()) == (["west", "b"], [1, 2])
    assert engine.recourse == 0


def test_a_start_at_points_moves_only_the_poor_center() -> None:
    engine = Engine("k-median", dimension=1, k=2)
    engine.start([1, 0], insert=range(4), positions=[0, 1, 2, 90])
    assert (engine.centers().origins.tolist(), engine.recourse) == ([1, 3], 2)
    with pytest.raises(InfeasibleError):
        Engine("k-median", dimension=1, k=1).start([0, 1], [0, 1])


def test_reconfigure_keeps_what_is_left_out(engine: Engine) -> None:
    engine.reconfigure(beta=1.5)
    engine.reconfigure(k=1)
    assert (engine.stats().centers, engine.recourse) == (1, 3)
    assert (engine.options().k, engine.options().beta) == (1, 1.5)
    with pytest.raises(AttributeError, match=r"reconfigure\(k="):
        engine.k = 3


def test_a_square_matrix_grows() -> None:
    engine = Engine("k-median", metric=MATRIX[:3, :3], k=2)
    engine.extend_matrix(MATRIX[3, :4])
    engine.extend_matrix(MATRIX[4:6, :6])
    engine.extend_matrix(MATRIX[6:], 2 * MATRIX[:6, 6:])
    expected = MATRIX.copy()
    expected[:6, 6:] *= 2
    np.testing.assert_array_equal(engine.options().metric, expected)


def test_a_table_of_costs_grows_either_way_and_assigns_other_rows() -> None:
    engine = Engine("k-median", metric=MATRIX[:4, :2], k=2, sites="declared")
    engine.extend_matrix(MATRIX[4:6, :2])
    engine.extend_matrix(columns=MATRIX[:6, 2])
    np.testing.assert_array_equal(engine.options().metric, MATRIX[:6, :3])
    engine.add_sites(range(3), range(3))
    engine.update(insert=range(6), positions=range(6))
    centers = engine.centers()
    labels, distances = engine.assign_rows(MATRIX[6:, :3])
    np.testing.assert_array_equal(distances, MATRIX[6:, centers.origins].min(axis=1))
    np.testing.assert_array_equal(
        labels, centers.labels[MATRIX[6:, centers.origins].argmin(axis=1)]
    )


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda e: e.extend_matrix([1, 2]), InvalidArgumentError, r"shape \(n, 3\)"),
        (lambda e: e.extend_matrix(4), InvalidArgumentError, r"shape \(n, 3\)"),
        (lambda e: e.extend_matrix([1, 2, 3]), InvalidArgumentError, "square"),
        (lambda e: e.extend_matrix([1, 1, 1, 0], [1, 1]), InvalidArgumentError, r"shape \(3, n\)"),
        (lambda e: e.extend_matrix([1, -5, 1, 0]), InvalidArgumentError, "is -5"),
        (lambda e: e.assign_rows([[1, 2, 3, 4]]), InvalidArgumentError, r"shape \(n, 3\)"),
        (lambda e: e.assign_rows([1, 2, -3]), InvalidArgumentError, "row 0, column 2"),
        (lambda e: e.center_of([0, "ferry"]), UnknownIdError, "'ferry'"),
        (lambda e: e.members(99), UnknownIdError, "label"),
        (lambda e: e.reassigned(), InvalidArgumentError, "track_reassignments"),
        (lambda e: e.reconfigure(k=0), InvalidArgumentError, "k "),
        (lambda e: e.reconfigure(beta=0), InvalidArgumentError, "beta"),
        (lambda e: e.start([0]), InvalidArgumentError, "must come first"),
        (lambda e: e.start(["a"], [0, 1]), InvalidArgumentError, "1 ids but 2 positions"),
    ],
)
def test_a_bad_call_says_why_and_changes_nothing(
    call: Callable[[Engine], object], kind: type[Exception], message: str
) -> None:
    engine = Engine("k-median", metric=MATRIX[:3, :3], k=1)
    engine.update(insert=range(3), positions=range(3))
    before = engine.save()
    with pytest.raises(kind, match=message):
        call(engine)
    assert engine.save() == before


def test_rows_need_a_matrix(engine: Engine) -> None:
    for call in (engine.assign_rows, engine.extend_matrix):
        with pytest.raises(InvalidArgumentError, match="metric is a matrix"):
            call([1, 2])
