"""What users pass in Python and could be misread without a word."""

import copy
import pickle
from typing import Any

import numpy as np
import pandas
import pyarrow
import pytest
import scipy.sparse

from dyncluster import Engine, History, InvalidArgumentError

DEGREE_AT_60 = pytest.approx(55.597, abs=1e-3)


@pytest.mark.parametrize("kind", [pandas.DataFrame, pyarrow.table])
@pytest.mark.parametrize("names", [("lon", "lat"), ("pickup_longitude", "pickup_latitude"), "XY"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_frame_s_names_decide_the_latitude(kind: Any, names: list[str], order: int) -> None:  # noqa: ANN401
    frame = kind(dict([(names[0], [10.0, 11.0]), (names[1], [60.0, 60.0])][::order]))
    engine = Engine("k-median", metric="haversine", k=1)
    engine.update(insert=[0, 1], positions=frame)
    assert engine.stats().cost == DEGREE_AT_60
    assert copy.copy(engine).assign(frame).distances.sum() == DEGREE_AT_60

    history = History("k-median", metric="haversine", k=1, sites="declared")
    history.add_sites([0, 1], frame)
    history.insert(0, pandas.Series({names[0]: 12, names[1]: 60}))
    assert history.solve(1).optima[-1] == DEGREE_AT_60


@pytest.mark.parametrize("order", [1, -1])
def test_a_frame_s_rows_keep_its_names(order: int) -> None:
    frame = pandas.DataFrame({"lon": [10.0, 11.0], "lat": [60.0, 60.0]}).iloc[:, ::order]
    tuples: list[Any] = list(frame.itertuples(index=False))
    series: list[Any] = [row for _, row in frame.iterrows()]
    for rows in (tuples, series, [[60, 10], tuples[1]]):
        singly, together = (Engine("k-median", metric="haversine", k=1) for _ in range(2))
        for id, row in enumerate(rows):
            singly.insert(id, row)
        together.update(insert=[0, 1], positions=rows)
        assert singly.stats().cost == together.stats().cost == DEGREE_AT_60
        assert together.assign(rows).distances.sum() == DEGREE_AT_60


def test_a_frame_without_telling_names() -> None:
    engine = Engine("k-median", metric="haversine", k=1)
    with pytest.warns(UserWarning, match="'a' was taken as the latitude") as caught:
        engine.update(insert=[0], positions=pandas.DataFrame({"a": [10], "b": [60]}))
    assert caught[0].filename == __file__
    assert engine.centers().positions.tolist() == [[10, 60]]


def test_off_the_globe_a_frame_keeps_its_order(engine: Engine) -> None:
    assert engine.assign(pandas.DataFrame({"lon": [101], "lat": [0]})).distances == [0]


@pytest.mark.parametrize("upper", [False, True])
def test_a_matrix_with_one_triangle(upper: bool) -> None:
    half = np.array([[0, 0, 0], [1, 0, 0], [4, 3, 0]])
    with pytest.warns(UserWarning, match="only one triangle was filled in") as caught:
        Engine("k-median", metric=half.T if upper else half, k=1)
    assert caught[0].filename == __file__
    mirrored = Engine("k-median", metric=half + half.T, k=1, beta=1)
    mirrored.update(insert=range(3), positions=range(3))
    assert mirrored.stats().cost == 4


@pytest.mark.parametrize(
    ("positions", "message"),
    [
        (scipy.sparse.csr_matrix(np.eye(2)), "sparse matrix.*toarray"),
        ([[0, 1], [None, 2]], r"row 1, column 0 is missing \(None\)"),
        (pandas.DataFrame({"x": [0, 1], "y": [2, pandas.NA]}), "row 1, column 1 is missing"),
        (pandas.DataFrame({"x": [0, 1], "name": ["a", "b"]}), "row 0, column 1 is 'a'"),
        (np.ma.masked_equal([[0, 1], [2, 3]], 2), "masked entries, the first in row 1, column 0"),
        (list(np.ma.masked_equal([[0, 1], [2, 3]], 2)), "masked entries, the first in row 1, col"),
    ],
)
def test_positions_that_are_not_all_numbers(engine: Engine, positions: Any, message: str) -> None:  # noqa: ANN401
    with pytest.raises(InvalidArgumentError, match=message):
        engine.update(insert=[1, 2], positions=positions)


@pytest.mark.parametrize("name", ["k", "beta", "metric", "n_clusters", "recourse"])
def test_no_attribute_is_set_to_no_effect(engine: Engine, name: str) -> None:
    for target in (engine, History("k-median", dimension=1, k=1)):
        with pytest.raises(AttributeError):
            setattr(target, name, 3)


class Keeper(Engine):
    def __init__(self, k: int) -> None:
        super().__init__("k-median", dimension=1, k=k)
        self.k, self.remark = k, "mine"


def test_a_subclass_keeps_its_own_attributes() -> None:
    keeper = pickle.loads(pickle.dumps(Keeper(2)))
    assert (keeper.k, keeper.remark) == (2, "mine")
    with pytest.raises(AttributeError, match="k cannot be set: pass it to a new Keeper"):
        keeper.k = 3
