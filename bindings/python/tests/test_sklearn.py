"""The estimator, against scikit-learn's own checks and distances, and against brute force."""

import itertools
import math
import pickle
from typing import Any

import numpy as np
import pandas as pd
import pytest
from sklearn.datasets import make_blobs
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import adjusted_rand_score, pairwise_distances
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

from dyncluster import DuplicateIdError, InvalidArgumentError, UnknownIdError
from dyncluster.sklearn import DynamicClustering

POINTS = np.random.default_rng(1).normal(size=(14, 3))
WEIGHTS = np.random.default_rng(2).uniform(0.5, 3, 14)


def expected_failures(model: DynamicClustering) -> dict[str, str]:
    failures = {
        "check_sample_weight_equivalence_on_dense_data": "The check also shuffles the samples, "
        "whose order decides how clusters are numbered, and which centers within beta are found."
    }
    if model.metric == "precomputed":
        failures["check_clustering"] = "The check passes coordinates, whatever the pairwise tag."
    return failures


CHECKS = parametrize_with_checks(
    [
        DynamicClustering(3),
        DynamicClustering(3, objective="k-center", window=1000),
        DynamicClustering(3, metric="precomputed"),
    ],
    expected_failed_checks=expected_failures,
)


# As a list: some releases of scikit-learn give a generator, of which pytest warns.
@pytest.mark.parametrize(CHECKS.args[0], list(CHECKS.args[1]), **CHECKS.kwargs)
def test_scikit_learn_s_own_checks(estimator: DynamicClustering, check: Any) -> None:  # noqa: ANN401
    check(estimator)


@pytest.mark.parametrize("objective", ["k-median", "k-center"])
@pytest.mark.parametrize("metric", ["euclidean", "cityblock", "chebyshev", "precomputed"])
def test_the_gap_holds_against_brute_force(objective: Any, metric: str) -> None:  # noqa: ANN401
    distances = pairwise_distances(POINTS, metric="l2" if metric == "precomputed" else metric)
    given = distances if metric == "precomputed" else POINTS
    model = DynamicClustering(3, objective=objective, metric=metric)
    model.fit(given, sample_weight=WEIGHTS)

    def cost(centers: Any) -> float:  # noqa: ANN401
        nearest = distances[:, list(centers)].min(axis=1)
        return float(nearest.max() if objective == "k-center" else nearest @ WEIGHTS)

    best = min(map(cost, itertools.combinations(range(14), 3)))
    assert model.inertia_ == pytest.approx(cost(model.center_ids_))
    assert model.score(given, sample_weight=WEIGHTS) == pytest.approx(-model.inertia_)
    assert model.lower_bound_ <= best * (1 + 1e-9)
    assert model.gap_ == pytest.approx(model.inertia_ / model.lower_bound_ - 1)
    np.testing.assert_array_equal(model.cluster_centers_, given[model.center_ids_])
    np.testing.assert_allclose(model.transform(given[:5]), distances[:5, model.center_ids_])
    np.testing.assert_array_equal(model.labels_, distances[:, model.center_ids_].argmin(axis=1))


def test_an_estimated_bound_is_no_proved_gap() -> None:
    points = np.random.default_rng(3).normal(size=(5000, 12))
    assert math.isnan(DynamicClustering(3, options={"proof_limit": 64}).fit(points).gap_)


def test_a_weight_counts_as_repeats_and_zero_as_absence() -> None:
    points, counts = np.array([[0.0], [1], [2], [3], [90]]), [1, 1, 1, 5, 0]
    for objective, center in (("k-median", [3]), ("k-center", [1, 2])):
        weighted = DynamicClustering(1, beta=1).set_params(objective=objective)
        weighted.fit(points, sample_weight=counts)
        repeated = DynamicClustering(**weighted.get_params()).fit(points.repeat(counts, axis=0))
        assert weighted.inertia_ == repeated.inertia_
        assert weighted.cluster_centers_.item() in center


@pytest.mark.parametrize("options", [{}, {"objective": "facility-location"}])
def test_numbers_stay_with_their_centers_in_a_window(options: dict[str, Any]) -> None:
    random = np.random.default_rng(4)
    model = DynamicClustering(5, window=40, options={"opening_cost": 6}, **options)
    seen = np.empty((0, 2))
    numbers: dict[int, int] = {}
    for step in range(40):
        batch = random.normal(size=(random.integers(1, 50), 2)) * (3 + 2.5 * math.sin(step / 3))
        seen = np.vstack([seen, batch])
        model = pickle.loads(pickle.dumps(model.partial_fit(batch)))

        now = {id: number for number, id in enumerate(model.center_ids_) if id is not None}
        assert all(numbers[id] == now[id] for id in numbers.keys() & now.keys())
        numbers = now
        np.testing.assert_array_equal(model.cluster_centers_[list(now.values())], seen[list(now)])
        np.testing.assert_array_equal(model.labels_, model.transform(batch).argmin(axis=1))
        rent = 6 * len(now) if options else 0
        cost = pairwise_distances(seen[-40:], seen[list(now)]).min(axis=1).sum() + rent
        assert model.inertia_ == pytest.approx(cost)
    assert model.recourse_ > 20
    assert model.n_samples_seen_ == len(seen)


def test_clusters_that_shift_keep_their_numbers() -> None:
    places = np.arange(6.0)[:, None] * 100
    model = DynamicClustering(6, window=6).fit(places)
    before = model.labels_
    model.partial_fit(places[::-1] + 1)
    assert model.recourse_ == 18
    np.testing.assert_array_equal(model.predict(places), before)


def test_a_vacant_number_waits_for_the_next_center() -> None:
    model = DynamicClustering(2, options={"sites": "live"}).fit([[0], [9]], ids=["a", "b"])
    first, second = model.center_ids_
    model.forget([first])
    assert model.center_ids_ == [None, second]
    assert np.isnan(model.cluster_centers_[0, 0])
    assert model.transform([[4]])[0, 0] == math.inf
    assert model.predict([[0], [9]]).tolist() == [1, 1]
    assert model.forget([second]).predict([[0]]).tolist() == [-1]
    assert model.partial_fit([[5]], ids=["c"]).center_ids_ == ["c", None]


def test_a_text_id_moves_and_becomes_the_latest() -> None:
    model = DynamicClustering(3, window=3, options={"sites": "live"})
    model.fit([[0], [10], [20]], ids=pd.Series(["bus-7", "tram", "7"]))
    model.partial_fit([[1], [30]], ids=["bus-7", 7])
    places = dict(zip(model.center_ids_, model.cluster_centers_[:, 0], strict=True))
    assert places == {"bus-7": 1, "7": 20, 7: 30}
    with pytest.raises(UnknownIdError, match="id 'tram'"):
        model.forget(["tram"])


@pytest.mark.parametrize(
    ("arguments", "kind", "message"),
    [
        ({}, InvalidArgumentError, "ids in every call"),
        ({"ids": ["c"]}, InvalidArgumentError, "1 ids but 2 rows"),
        ({"ids": ["c", "c"]}, DuplicateIdError, "'c' appears twice"),
        ({"ids": ["c", None]}, TypeError, "ids must be"),
        ({"ids": "cd"}, TypeError, "not as one text"),
        ({"ids": ["c", "d"], "sample_weight": [1, -1]}, ValueError, "Negative"),
        ({"ids": ["c", "d"], "sample_weight": [1, 1e200]}, InvalidArgumentError, "id 'd'"),
    ],
)
def test_a_bad_batch_changes_nothing(
    arguments: dict[str, Any], kind: type[Exception], message: str
) -> None:
    model = DynamicClustering(1, window=2).fit([[0], [1]], ids=["a", "b"])
    with pytest.raises(kind, match=message):
        model.partial_fit([[5], [6]], **arguments)
    model.partial_fit([[3]], ids=["e"])
    assert (model.inertia_, model.n_samples_seen_) == (2, 3)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"n_clusters": 0}, "n_clusters must be"),
        ({"window": 2.5}, "window must be"),
        ({"metric": "nearness"}, "'euclidean'"),
        ({"metric": "precomputed"}, "square"),
        ({"options": {"k": 3}}, "n_clusters sets it"),
        ({"options": {"sites": "declared"}}, "use an Engine"),
        ({"options": {"deferred": True}}, "cannot have deferred"),
    ],
)
def test_bad_parameters_leave_it_unfitted(parameters: dict[str, Any], message: str) -> None:
    model = DynamicClustering().fit(POINTS).set_params(**parameters)
    with pytest.raises(InvalidArgumentError, match=message):
        model.fit(abs(POINTS))
    with pytest.raises(NotFittedError):
        model.predict(POINTS)


def test_a_changed_parameter_is_not_ignored() -> None:
    model = DynamicClustering(2).fit(POINTS)
    assert model.set_params(window=1).partial_fit(POINTS[:1]).inertia_ == 0
    with pytest.raises(InvalidArgumentError, match="metric changed"):
        model.set_params(metric="l1").partial_fit(POINTS)


def test_a_function_as_the_metric() -> None:
    model = DynamicClustering(2, metric=lambda a, b: abs(a - b).sum()).fit(POINTS)
    expected = pairwise_distances(POINTS, model.cluster_centers_, metric="l1")
    np.testing.assert_allclose(model.transform(POINTS), expected)


def test_pipelines_and_searches() -> None:
    points, truth = make_blobs(90, centers=3, cluster_std=0.3, random_state=0)
    clusters = make_pipeline(StandardScaler(), DynamicClustering(3))
    assert adjusted_rand_score(truth, clusters.fit_predict(points)) == 1
    frame = clusters.set_output(transform="pandas").fit_transform(points)
    assert list(frame) == ["dynamicclustering0", "dynamicclustering1", "dynamicclustering2"]

    steps = make_pipeline(DynamicClustering(metric="precomputed"), LogisticRegression())
    search = GridSearchCV(steps, {"dynamicclustering__n_clusters": [1, 3]}, cv=2)
    assert search.fit(pairwise_distances(points), truth).best_score_ == 1


def test_the_number_of_clusters_may_change_between_steps() -> None:
    model = DynamicClustering(n_clusters=3).fit([[0], [1], [50], [52], [90]])
    with pytest.raises(InvalidArgumentError, match="beta"):
        model.set_params(n_clusters=2, beta=0.5).partial_fit([[2]])
    assert model.n_samples_seen_ == 5
    model.set_params(beta=1).partial_fit([[2]])
    assert model.inertia_ == 2 + 2 + 38
    assert model.predict([[0]]) != model.predict([[90]]) == model.predict([[50]])


def test_centers_that_exist_keep_their_order() -> None:
    rows = [[0], [2], [100], [102]]
    model = DynamicClustering(n_clusters=2, init=[[101], [1]]).fit(rows)
    assert (model.labels_.tolist(), model.recourse_) == ([1, 1, 0, 0], 0)
    assert model.center_ids_ == [None, None]
    matrix = pairwise_distances([[0], [1], [2], [100]])
    model = DynamicClustering(n_clusters=2, metric="precomputed", init=[0, 1]).fit(matrix)
    assert (model.center_ids_, model.recourse_) == ([3, 1], 2)


@pytest.mark.parametrize(
    ("objective", "options"),
    [
        ("k-median", {"penalty": 1.5}),
        ("k-median", {"penalty": 2, "radius": 1.2}),
        ("k-median", {"opening_cost": 4}),
        ("k-center", {"outliers": 3}),
        ("facility-location", {"opening_cost": 4}),
        ("facility-location", {"opening_cost": 4, "strategy": "competitive"}),
        ("facility-location", {"opening_cost": 4, "penalty": 1.5}),
        ("facility-location", {"opening_cost": 4, "penalty": 2, "radius": 1.2}),
    ],
)
def test_the_score_is_of_what_the_samples_pay(objective: Any, options: dict[str, Any]) -> None:  # noqa: ANN401
    model = DynamicClustering(n_clusters=2, objective=objective, options=options)
    model.fit(POINTS, sample_weight=WEIGHTS)
    assert model.score(POINTS, sample_weight=WEIGHTS) == pytest.approx(-model.inertia_)
    assert (model.n_unserved_ > 0) == ("penalty" in options)


def test_a_center_that_is_not_worth_its_price_lowers_the_score() -> None:
    rows = [[0], [1], [2]]
    model = DynamicClustering(objective="facility-location", beta=100, options={"opening_cost": 10})
    search = GridSearchCV(model, {"init": [rows, [[1]]]}, cv=[([0, 1, 2], [0, 1, 2])]).fit(rows)
    assert search.cv_results_["mean_test_score"].tolist() == [-30, -12]


def test_precomputed_distances_with_no_route_and_with_noise() -> None:
    matrix = np.array([[-2e-16, 1, math.inf], [1, 0, 3], [math.inf, 3, 0]])
    model = DynamicClustering(n_clusters=1, metric="precomputed", options={"penalty": 100})
    assert model.fit(matrix).inertia_ == 4
    assert model.score([[1, math.inf, 1]]) == -100
    with pytest.raises(InvalidArgumentError, match="NaN"):
        model.predict([[1, math.nan, 1]])
    with pytest.raises(ValueError, match="infinity"):
        model.set_params(options=None).fit(matrix)
