"""Tables that the estimator could misread: by their order, their units or their masks."""

import pickle
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.impute import SimpleImputer
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from dyncluster import Engine, InvalidArgumentError
from dyncluster.sklearn import DynamicClustering

DEGREE_AT_60 = pytest.approx(55.597, abs=1e-3)
TOWNS = pd.DataFrame({"lon": [10.0, 11.0], "lat": [60.0, 60.0]})
TABLE = pd.DataFrame({"a": [0.0, 1, 10], "b": [5.0, 6, 70]})
MASKED = np.ma.masked_equal([[0, 1], [9999, 0]], 9999)
TAKE_X = ["fit", "fit_predict", "fit_transform", "partial_fit", "predict", "transform", "score"]


def on_globe(**parameters: Any) -> DynamicClustering:  # noqa: ANN401
    return DynamicClustering(1, metric="haversine", **parameters)


@pytest.mark.parametrize("towns", [TOWNS, list(TOWNS.itertuples(index=False))])
def test_names_say_which_column_is_the_latitude(towns: Any) -> None:  # noqa: ANN401
    model = on_globe().fit(towns, sample_weight=[2, 1])
    assert model.cluster_centers_.tolist() == [[10, 60]]
    assert model.transform(towns)[:, 0].tolist() == [0, DEGREE_AT_60]
    assert model.partial_fit(towns).inertia_ == pytest.approx(-2 * model.score(towns))


def test_names_count_also_after_a_fit_without_them() -> None:
    model = on_globe(latitude_first=True).fit([[60, 10]])
    with pytest.warns(UserWarning, match="fitted without feature names"):
        assert -model.score(TOWNS) == DEGREE_AT_60
    assert model.partial_fit(list(TOWNS.itertuples(index=False))).inertia_ == DEGREE_AT_60


def test_a_step_that_drops_the_names() -> None:
    with pytest.warns(UserWarning, match="Pass latitude_first") as caught:
        make_pipeline(SimpleImputer(), on_globe()).fit(TOWNS)
    assert caught[0].filename == __file__

    told = make_pipeline(SimpleImputer(), on_globe(latitude_first=False))
    named = make_pipeline(SimpleImputer().set_output(transform="pandas"), on_globe())
    for pipeline in (told, named):
        assert pipeline.fit(TOWNS)[-1].inertia_ == DEGREE_AT_60
        assert -pipeline.score(TOWNS) == DEGREE_AT_60


def test_a_value_past_90_degrees_leaves_no_doubt() -> None:
    assert on_globe().fit([[60, 110], [60, 111]]).inertia_ == DEGREE_AT_60
    with pytest.raises(InvalidArgumentError, match="swapped"):
        on_globe().fit([[110, 60], [111, 60]])


def test_an_order_that_cannot_hold() -> None:
    with pytest.raises(InvalidArgumentError, match="latitude_first is True, but X has"):
        on_globe(latitude_first=True).fit(TOWNS)
    with pytest.raises(InvalidArgumentError, match="True, False or None"):
        on_globe(latitude_first="no").fit(TOWNS)
    with pytest.raises(InvalidArgumentError, match="latitude_first changed since fit"):
        on_globe().fit(TOWNS).set_params(latitude_first=True).partial_fit(TOWNS)
    rows = [next(frame.itertuples(index=False)) for frame in (TOWNS, TOWNS[["lat", "lon"]])]
    with pytest.raises(InvalidArgumentError, match="different columns"):
        on_globe().fit(rows)


class Place(NamedTuple):
    x: float
    y: float


def test_tuples_of_x_and_y_keep_their_order() -> None:
    places = [Place(60, 10), Place(60, 11)]
    with pytest.warns(UserWarning, match="latitude"):
        assert on_globe().fit(places).inertia_ == DEGREE_AT_60
    engine = Engine("k-median", k=1, metric="haversine")
    with pytest.warns(UserWarning, match="'x' was taken as the latitude"):
        engine.insert(1, places[0])
    with pytest.warns(UserWarning, match="'x' was taken as the latitude"):
        engine.update(insert=[2], positions=places[1:])
    assert engine.stats().cost == DEGREE_AT_60


def test_rows_with_and_without_names_may_mix() -> None:
    rows: list[Any] = [Place(0, 0), (3, 4), pd.Series({"a": 6, "b": 8})]
    assert DynamicClustering(1).fit(rows).inertia_ == 10


def test_a_pickle_from_before_latitude_first() -> None:
    model = on_globe().fit(TOWNS)
    del model.latitude_first
    loaded = pickle.loads(pickle.dumps(model))
    assert -loaded.partial_fit(TOWNS).score(TOWNS) == DEGREE_AT_60
    assert clone(loaded).latitude_first is None


@pytest.mark.parametrize("method", TAKE_X)
def test_radians(method: str) -> None:
    with pytest.warns(UserWarning, match="X looks like radians"):
        getattr(on_globe().fit(TOWNS), method)(np.radians(TOWNS))


def test_other_values_that_are_no_degrees() -> None:
    with pytest.warns(UserWarning, match="init looks like radians"):
        on_globe(init=np.radians(TOWNS[:1])).fit(TOWNS)
    with pytest.warns(UserWarning, match="scaled values"):
        make_pipeline(StandardScaler(), on_globe(latitude_first=False)).fit(TOWNS)


@pytest.mark.parametrize(
    "init", [TABLE[1:2][["b", "a"]], list(TABLE[1:2][["b", "a"]].itertuples(index=False)), [[1, 6]]]
)
def test_init_goes_by_its_names(init: Any) -> None:  # noqa: ANN401
    model = DynamicClustering(1, init=init, beta=100).fit(TABLE)
    assert model.cluster_centers_.tolist() == [[1, 6]]


@pytest.mark.parametrize("names", [("lat", "lon"), ("Latitude", "Longitude")])
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("towns", [TOWNS, TOWNS.to_numpy()])
def test_init_on_the_globe(names: tuple[str, str], order: int, towns: Any) -> None:  # noqa: ANN401
    depot = pd.DataFrame([[60, 10.5]], columns=names).iloc[:, ::order]
    model = on_globe(init=depot, beta=100, latitude_first=False).fit(towns)
    assert (model.cluster_centers_.tolist(), model.recourse_) == ([[10.5, 60]], 0)


def test_init_whose_names_do_not_match() -> None:
    with pytest.raises(InvalidArgumentError, match=r"init has the columns \('b', 'c'\), but X"):
        DynamicClustering(1, init=pd.DataFrame({"b": [6], "c": [1]})).fit(TABLE)
    model = DynamicClustering(1, init=pd.DataFrame({"A": [1], "B": [6]}), beta=100)
    for table in (TABLE, TABLE.to_numpy()):
        with pytest.warns(UserWarning, match="they go by their order"):
            assert model.fit(table).cluster_centers_.tolist() == [[1, 6]]


def test_init_that_is_no_list_of_centers() -> None:
    with pytest.raises(InvalidArgumentError, match="init has 1 columns, but X has 2"):
        DynamicClustering(2, init=[[0], [1]]).fit(TABLE)
    with pytest.raises(InvalidArgumentError, match="row numbers"):
        DynamicClustering(2, metric="precomputed", init=[True, False]).fit(1 - np.eye(2))


@pytest.mark.parametrize("method", TAKE_X)
@pytest.mark.parametrize("masked", [MASKED, list(MASKED)])
def test_masked_samples(method: str, masked: Any) -> None:  # noqa: ANN401
    call = getattr(DynamicClustering(1).fit(np.ma.array(np.eye(2), mask=False)), method)
    with pytest.raises(InvalidArgumentError, match="X has masked entries, the first in row 1, c"):
        call(masked)


@pytest.mark.parametrize("method", ["fit", "partial_fit", "score"])
def test_masked_weights(method: str) -> None:
    with pytest.raises(InvalidArgumentError, match="sample_weight has masked entries"):
        getattr(DynamicClustering(1).fit(np.eye(2)), method)(np.eye(2), sample_weight=MASKED[1])


def test_masked_centers_and_ids() -> None:
    for metric, init in (("euclidean", MASKED), ("precomputed", MASKED[1])):
        with pytest.raises(InvalidArgumentError, match="init has masked entries"):
            DynamicClustering(2, metric=metric, init=init).fit(1 - np.eye(2))
    with pytest.raises(InvalidArgumentError, match="ids has masked entries"):
        DynamicClustering(1).fit(np.eye(2), ids=MASKED[1])


def test_a_pickle_has_no_text_of_a_forgotten_id() -> None:
    model = DynamicClustering(1, options={"forget": True, "sites": "live"})
    model.fit([[0], [1], [9]], ids=["ann", "bob", "secret"]).forget(["secret"])
    saved = pickle.dumps(model)
    assert b"secret" not in saved
    assert list(pickle.loads(saved).forget(["ann"]).center_ids_) == ["bob"]
