"""Results against plain NumPy and brute force, and snapshots."""

import copy
import importlib.metadata
import itertools
import math
import pickle
from typing import Any

import numpy as np
import pytest
from numpy.typing import NDArray

import dyncluster
from dyncluster import Engine, History, Objective, Strategy

Floats = NDArray[np.float64]


def taxicab(point: Floats, site: Floats) -> float:
    return float(np.abs(point - site).sum())


class Named(Engine):
    name = ""


def test_the_package_has_the_version_of_its_library() -> None:
    assert dyncluster.__version__ == importlib.metadata.version("dyncluster")


@pytest.mark.parametrize("strategy", ["certified", "competitive", "hybrid"])
@pytest.mark.parametrize("objective", ["k-center", "k-median", "facility-location"])
def test_results_agree_with_numpy(objective: Objective, strategy: Strategy) -> None:
    random = np.random.default_rng(3)
    points, weights = random.normal(size=(60, 3)), random.uniform(0.5, 2, 60)
    engine = Engine(objective, dimension=3, k=3, strategy=strategy, opening_cost=4)
    labels: set[int] = set()
    recourse = 0
    for n in range(60):
        live = slice(max(0, n - 19), n + 1)
        gone = [n - 20] if n >= 20 else []
        engine.update(delete=gone, insert=[n], positions=points[n], weights=weights[[n]])

        centers = engine.centers()
        opened, closed = (set(part.tolist()) for part in engine.changes())
        labels = labels - closed | opened
        recourse += len(opened) + len(closed)
        assert centers.labels.tolist() == sorted(labels)
        assert engine.recourse == engine.stats().recourse == recourse
        np.testing.assert_array_equal(centers.positions, points[centers.origins])

        distances = np.linalg.norm(points[live, None] - centers.positions, axis=2)
        nearest = distances.min(axis=1)
        assignment = engine.assign(points[live])
        np.testing.assert_allclose(assignment.distances, nearest)
        np.testing.assert_array_equal(assignment.labels, centers.labels[distances.argmin(axis=1)])
        cost = nearest.max() if objective == "k-center" else nearest @ weights[live]
        cost += 4 * len(labels) if objective == "facility-location" else 0
        assert engine.stats().cost == pytest.approx(cost)


def test_stats_are_in_their_places(engine: Engine) -> None:
    engine.insert(30, [1, 1], weight=0.25)
    stats = engine.stats()
    assert (stats.points, stats.sites, stats.centers, stats.steps) == (7, 7, 2, 2)
    assert (stats.proof, stats.cost, stats.guarantee) == ("exact", 4.25, 1.1)
    assert 4.25 / 1.1 <= stats.lower_bound <= 4.25
    assert sorted(map(engine.center_origin, engine.centers().labels)) == [11, 21]


def test_a_cost_table_with_declared_and_pinned_sites() -> None:
    costs = np.random.default_rng(5).uniform(1, 9, (6, 4))
    opening = np.array([3.0, 1.0, 2.0, 50.0])
    engine = Engine("facility-location", metric=np.asfortranarray(costs), sites="declared", beta=1)
    engine.add_sites(range(4), range(4), opening)
    engine.update(insert=range(6), positions=range(6))
    choices = (list(c) for size in (1, 2, 3, 4) for c in itertools.combinations(range(4), size))
    best = min(opening[sites].sum() + costs[:, sites].min(axis=1).sum() for sites in choices)
    assert engine.stats().cost == pytest.approx(best)

    engine.pin_site(3)
    assert 3 in engine.centers().origins
    engine.remove_sites([3])
    assert 3 not in engine.centers().origins
    np.testing.assert_array_equal(engine.options().metric, costs)


def test_a_long_assignment_is_whole(engine: Engine) -> None:
    across = np.linspace(-10, 110, 40_000)
    distances = engine.assign(np.column_stack([across, 0 * across])).distances
    np.testing.assert_allclose(distances, np.minimum(abs(across - 1), abs(across - 101)))


def test_an_empty_engine_gives_empty_arrays() -> None:
    centers = Engine("k-center", metric="haversine", k=1).centers()
    assert (centers.labels.shape, centers.positions.shape) == ((0,), (0, 2))


def test_options_come_back() -> None:
    given: dict[str, Any] = {
        "objective": "k-median",
        "strategy": "competitive",
        "metric": taxicab,
        "sites": "declared",
        "dimension": 3,
        "k": 4,
        "beta": 1.5,
        "epsilon": 0.125,
        "opening_cost": 7.0,
        "proof_limit": 99,
        "seed": 2**64 - 1,
        "move_cost": 0.0,
        "penalty": 50.0,
        "radius": 0.0,
        "outliers": 0,
        "departed_limit": 0,
    }
    given = vars(Engine("k-center", dimension=1, k=1).options()) | given
    assert vars(Engine(**given).options()) == given
    given |= {"strategy": "certified", "move_cost": 3.0, "radius": 2.0}
    assert vars(Engine(**given).options()) == given
    given |= {"objective": "k-center", "radius": 0.0, "outliers": 5}
    assert vars(Engine(**given).options()) == given
    given["proof_limit"] = math.inf
    assert Engine(**given).options().proof_limit == 2**32 - 1


def test_forget_is_true_or_false() -> None:
    assert Engine("k-center", dimension=1, k=1, forget=True).options().forget is True
    with pytest.raises(TypeError, match="forget must be True or False, not 'no'"):
        Engine("k-center", dimension=1, k=1, forget="no")  # type: ignore[arg-type]


def test_pickles_from_before_a_field_was_added() -> None:
    engine = Engine("k-center", dimension=1, k=1)
    stats, options = engine.stats(), engine.options()
    del stats.retired_sites, vars(options)["departed_limit"], vars(options)["forget"]
    assert pickle.loads(pickle.dumps(stats)) == engine.stats()
    loaded = pickle.loads(pickle.dumps(options))
    assert (loaded.departed_limit, loaded.forget) == (engine.options().departed_limit, False)


def test_the_defaults_are_the_library_s() -> None:
    handle = dyncluster._native.create_engine(objective=1, dimension=1, k=1)
    theirs = dyncluster._options.from_fields(dyncluster._native.options(handle), None)
    assert vars(Engine("k-center", dimension=1, k=1).options()) == vars(theirs)


@pytest.mark.parametrize("metric", ["euclidean", taxicab])
def test_copies_go_on_as_the_original(metric: dyncluster.Metric) -> None:
    points = np.random.default_rng(7).normal(size=(30, 2))
    original = Named("k-median", dimension=2, k=3, metric=metric)
    original.name = "mine"
    original.update(insert=range(15), positions=points[:15])
    copies = [pickle.loads(pickle.dumps(original)), copy.copy(original), copy.deepcopy(original)]
    assert [(type(one), one.name) for one in copies] == [(Named, "mine")] * 3

    for one in (original, *copies, loaded := Engine.load(bytearray(original.save()), taxicab)):
        for n in range(15, 30):
            one.update(delete=[n - 15], insert=[n], positions=points[n])
    assert {one.save() for one in (*copies, loaded)} == {original.save()}


def test_a_bad_snapshot_says_why(engine: Engine) -> None:
    with pytest.raises(dyncluster.SnapshotError, match="truncated"):
        Engine.load(engine.save()[:-1])
    with pytest.raises(dyncluster.InvalidArgumentError, match="distance"):
        Engine.load(Engine("k-center", dimension=1, k=1, metric=taxicab).save())


def test_the_offline_optimum_of_a_point_that_jumps() -> None:
    """The optimum is 0 throughout, so the one center must follow: one opening, then two moves."""
    with History("k-median", dimension=1, k=1) as history:
        history.insert(0, 0.0)
        history.update(delete=[0], insert=[0], positions=[10])
        history.update(delete=[0], insert=[0], positions=[20])
        offline = history.solve(1.5, work_limit=math.inf)
        assert (offline.exact, offline.steps) == (True, 3)
        assert offline.recourse == pytest.approx(5)
        np.testing.assert_allclose(offline.optima, [0, 0, 0], atol=1e-9)
        np.testing.assert_allclose(offline.movement, [1, 3, 5])
        assert not history.solve(1.5, work_limit=1).exact
        with pytest.raises(dyncluster.InvalidArgumentError, match="beta"):
            history.solve(0.5)
        with pytest.raises(dyncluster.UnknownIdError, match="id 4"):
            history.delete(4)


def test_a_history_with_declared_sites() -> None:
    history = History("facility-location", dimension=1, sites="declared")
    history.add_sites([1, 2], [0, 3], opening_costs=[1, 2])
    history.insert(0, 0.0, weight=2)
    history.remove_sites([1])
    np.testing.assert_allclose(history.solve(1).optima[-2:], [1, 8], rtol=1e-5)
