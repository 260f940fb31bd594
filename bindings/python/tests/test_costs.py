"""Penalties, radii, outliers, the cosine and the price of a move, against brute force."""

import itertools
import math
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist, squareform

from dyncluster import CallbackError, Engine, History, InvalidArgumentError, Metric
from dyncluster._arrays import Floats

POINTS = np.random.default_rng(4).normal(size=(12, 3))
NO_ROUTE: list[list[float]] = [[0, 1, math.inf], [1, 0, 3], [math.inf, 3, 0]]
NOISY: list[list[float]] = [[-2e-16, 1, 4], [1, 0, 3], [4, 3, 0]]


def looked_up(matrix: list[list[float]]) -> Metric:
    return lambda point, site: matrix[int(point[0])][int(site[0])]


def cost_of_three(metric: Metric, penalty: float = 0) -> float:
    engine = Engine("k-median", metric=metric, dimension=1, k=1, beta=1, penalty=penalty)
    engine.update(insert=range(3), positions=range(3))
    return engine.stats().cost


def least(distances: Floats, k: int, cost: Callable[[Floats], float]) -> float:
    choices = itertools.combinations(range(len(distances)), k)
    return min(cost(distances[:, sites].min(axis=1)) for sites in choices)


def test_no_route_needs_a_penalty() -> None:
    assert cost_of_three(NO_ROUTE, 100) == cost_of_three(looked_up(NO_ROUTE), 100) == 4
    with pytest.raises(InvalidArgumentError, match=r"row 0, column 2.*penalty"):
        cost_of_three(NO_ROUTE)
    with pytest.raises(CallbackError, match="penalty"):
        cost_of_three(looked_up(NO_ROUTE))


def test_rounding_noise_counts_as_zero() -> None:
    assert cost_of_three(NOISY) == cost_of_three(looked_up(NOISY)) == 4


def test_a_huge_number_for_no_route() -> None:
    towns = np.loadtxt(Path(__file__).parent / "cases/towns.csv", delimiter=",", skiprows=1)
    matrix = cdist(towns, towns)
    engine = Engine("k-median", metric=np.where(matrix > 24, 2147483647, matrix), k=8)
    engine.update(insert=range(len(towns)), positions=range(len(towns)))
    assert 1106.88 <= engine.stats().cost <= 1.1 * 1106.89


@pytest.mark.parametrize("radius", [0, 1.2])
def test_a_penalty_with_or_without_a_radius(radius: float) -> None:
    def paid(distances: Floats) -> Floats:
        return np.where(distances > (radius or 1.5), 1.5, 0 if radius else distances)

    engine = Engine("k-median", dimension=3, k=2, beta=1, penalty=1.5, radius=radius)
    history = History("k-median", dimension=3, k=2, penalty=1.5, radius=radius)
    for target in (engine, history):
        target.update(insert=range(12), positions=POINTS)
    best = least(cdist(POINTS, POINTS), 2, lambda distances: paid(distances).sum())
    assert engine.stats().cost == pytest.approx(best)
    assert engine.stats().unserved == np.sum(paid(engine.assign(POINTS).distances) == 1.5) > 0
    assert engine.stats().lower_bound - 1e-4 <= history.solve(1).optima[0] <= best + 1e-4


def test_outliers() -> None:
    engine = Engine("k-center", dimension=3, k=2, beta=1, outliers=3)
    engine.update(insert=range(12), positions=POINTS)
    best = least(cdist(POINTS, POINTS), 2, lambda distances: np.sort(distances)[-4])
    assert engine.stats().cost == pytest.approx(best)


def test_the_cosine() -> None:
    engine = Engine("k-median", dimension=3, k=2, beta=1, metric="cosine")
    engine.update(insert=range(12), positions=POINTS)
    assert engine.stats().cost == pytest.approx(least(cdist(POINTS, POINTS, "cosine"), 2, np.sum))


@pytest.mark.parametrize("count", [2, 3, 12])
def test_a_condensed_matrix(count: int) -> None:
    pairs = pdist(POINTS[:count])
    matrix = Engine("k-median", metric=pairs, k=1).options().metric
    np.testing.assert_array_equal(matrix, squareform(pairs))
    with pytest.raises(InvalidArgumentError, match="condensed"):
        Engine("k-median", metric=[*pairs, 1], k=1)


@pytest.mark.parametrize(("duration", "site"), [(0.001, "old"), (1000, "new")])
def test_a_move_is_made_if_it_pays_for_as_long_as_the_steps_last(
    duration: float, site: str
) -> None:
    """The new site saves 1 in each unit of time, and to move there costs 200."""
    engine = Engine("k-median", dimension=1, k=1, sites="declared", beta=3, move_cost=100)
    engine.add_sites(["old", "new"], [10, 9])
    engine.set_duration(duration)
    engine.start(["old"], insert=[0], positions=[0])
    for n in range(50):
        engine.update(delete=[n], insert=[n + 1], positions=[0])
    assert engine.centers().origins.tolist() == [site]
    with pytest.raises(InvalidArgumentError, match="duration"):
        engine.set_duration(-1)
