"""A scikit-learn estimator over an engine.

>>> model = DynamicClustering(n_clusters=2).fit([[0], [1], [2], [50]])
>>> sorted(model.cluster_centers_.tolist())
[[1.0], [50.0]]
"""

# scikit-learn carries no types, and its interface fixes the name X.
# mypy: allow-subclassing-any, allow-untyped-decorators
# ruff: noqa: N803, ANN401

import math
import numbers
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Floats, refuse_masked
from ._columns import has_longitude_first, in_order_of_samples, warn_of_radians
from ._engine import Engine
from ._errors import InvalidArgumentError
from ._extras import needed_for
from ._misreads import Names, column_names, names_on_globe, names_put_latitude_first
from ._options import RECONFIGURABLE, Distance, Objective
from ._results import Stats

with needed_for("sklearn"):
    from sklearn.base import (
        BaseEstimator,
        ClassNamePrefixFeaturesOutMixin,
        ClusterMixin,
        TransformerMixin,
    )
    from sklearn.utils import check_array, check_random_state
    from sklearn.utils.metaestimators import available_if
    from sklearn.utils.validation import check_is_fitted, check_non_negative, validate_data

    from ._estimator import ClusterNumbers, SampleIds, Samples

__all__ = ["DynamicClustering"]

_Self = TypeVar("_Self", bound="DynamicClustering")

# What scikit-learn and SciPy call the library's metrics.
_ALIASES = {
    "cityblock": "manhattan",
    "l1": "manhattan",
    "l2": "euclidean",
    "sqeuclidean": "squared-euclidean",
}

# The engine's options that the estimator sets, and where it takes each from.
_SET_FROM = {
    "k": "n_clusters",
    "objective": "objective",
    "metric": "metric",
    "beta": "beta",
    "move_cost": "move_cost",
    "seed": "random_state",
    "dimension": "X",
}


_NOISE = 1e-6  # the library counts a distance that is negative by no more as 0


def _takes_new_samples(model: "DynamicClustering") -> bool:
    if model.metric == "precomputed":
        raise AttributeError('with metric="precomputed", fit fixes the samples')
    return True


class DynamicClustering(
    ClassNamePrefixFeaturesOutMixin, ClusterMixin, TransformerMixin, BaseEstimator
):
    """Clusters a stream around centers that are samples, and changes those centers seldom.

    Args:
        n_clusters: The most centers. Facility location ignores it.
        objective: "k-median", "k-center" or "facility-location".
        metric: One of `Engine`'s names, a function of two rows, or "precomputed".
        window: Keep only this many of the latest samples. None keeps all.
        beta: How many times the optimum the cost may be. More means fewer changes.
        move_cost: The price of one opening or closing, against the sum of the steps' inertia.
        init: The centers that exist already, which `fit` starts from: their rows or, if X is
            precomputed, their row numbers. They get the first cluster numbers, in order.
        options: Any other arguments of `Engine`, such as `{"penalty": 50}` or `{"outliers": 5}`.
        random_state: The engine's seed, a `RandomState`, or None for NumPy's global one.
        latitude_first: For "haversine", the order of the columns. None goes by their names, and
            where they do not tell takes the latitude first, with a warning.

    Attributes:
        cluster_centers_: A row for each cluster number, and NaN where a number is vacant.
        center_ids_: The id of the sample at which each center opened, and None where vacant
            or from `init`.
        labels_: The cluster of each sample of the last `fit` or `partial_fit`.
        inertia_: The objective's value on the samples that are kept.
        lower_bound_: On the least inertia of any centers among the kept samples and open centers.
        gap_: `inertia_ / lower_bound_ - 1`, which is proved. NaN if the bound is an estimate.
        recourse_: The centers opened plus those closed, since `fit`.
        n_unserved_: The kept samples that pay the penalty.
        n_samples_seen_: The rows given since `fit`.
    """

    def __init__(
        self,
        n_clusters: int = 8,
        *,
        objective: Objective = "k-median",
        metric: str | Distance = "euclidean",
        window: int | None = None,
        beta: float = 1.1,
        move_cost: float = 0.0,
        init: ArrayLike | None = None,
        options: Mapping[str, Any] | None = None,
        random_state: int | np.random.RandomState | None = 0,
        latitude_first: bool | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.objective = objective
        self.metric = metric
        self.window = window
        self.beta = beta
        self.move_cost = move_cost
        self.init = init
        self.options = options
        self.random_state = random_state
        self.latitude_first = latitude_first

    def fit(
        self: _Self,
        X: ArrayLike,
        y: object = None,
        sample_weight: ArrayLike | None = None,
        ids: SampleIds | None = None,
    ) -> _Self:
        """Start afresh from these samples. `ids` are texts or integers, by default row numbers."""
        if self.__sklearn_is_fitted__():
            delattr(self, "_samples")
        self._fitted_with = self._engine_options()
        rows = self._validated(X, reset=True)
        weights = _weights(sample_weight, len(rows))
        if not weights.any():
            raise InvalidArgumentError("sample_weight must have a weight that is not zero")
        samples = Samples(self._new_engine(rows), has_ids=ids is not None)
        names, self._longitude_first = self._names_of(X), False
        if self._on_globe:
            self._longitude_first = has_longitude_first(rows, names, self.latitude_first)
            warn_of_radians(self._positions(rows), "X")
        positions = np.arange(len(rows)) if self._precomputed else self._positions(rows)
        first = self._first_centers(names)
        samples.add(ids, positions, weights, self._checked_window(), first)
        self._samples, self._numbers = samples, ClusterNumbers(first)
        self._read_engine(rows)
        self.labels_ = self._nearest(rows)[0]
        return self

    @available_if(_takes_new_samples)
    def partial_fit(
        self: _Self,
        X: ArrayLike,
        y: object = None,
        sample_weight: ArrayLike | None = None,
        ids: SampleIds | None = None,
    ) -> _Self:
        """Add samples in one step, and let the oldest leave the window. A known id moves."""
        if not self.__sklearn_is_fitted__():
            return self.fit(X, sample_weight=sample_weight, ids=ids)
        options = self._engine_options()
        names = sorted(options.keys() | self._fitted_with.keys())
        changed = [name for name in names if options.get(name) != self._fitted_with.get(name)]
        fixed = [name for name in changed if name not in RECONFIGURABLE]
        if self._on_globe and self.latitude_first not in (None, not self._longitude_first):
            fixed.append("latitude_first")
        if fixed:
            listed = ", ".join(_SET_FROM.get(name, name) for name in fixed)
            raise InvalidArgumentError(f"{listed} changed since fit: call fit to start afresh")
        if changed:  # refuses bad values before any sample is added
            Engine(**options, dimension=self.n_features_in_).close()
        rows = self._rows(X)
        weights = _weights(sample_weight, len(rows))
        self._samples.add(ids, self._positions(rows), weights, self._checked_window())
        if changed:
            self._samples.engine.reconfigure(**{name: options[name] for name in changed})
            self._fitted_with = options
        self._read_engine(rows)
        self.labels_ = self._nearest(rows)[0]
        return self

    @available_if(_takes_new_samples)
    def forget(self: _Self, ids: SampleIds) -> _Self:
        """Remove samples in one step. It leaves `labels_` as it was."""
        check_is_fitted(self)
        self._samples.remove(ids)
        self._read_engine(None)
        return self

    def predict(self, X: ArrayLike) -> NDArray[np.intp]:
        """The number of each row's nearest center, or -1 while there is no center."""
        return self._nearest(self._rows(X))[0]

    def transform(self, X: ArrayLike) -> Floats:
        """The distance from each row to each center. It is infinite where a number is vacant."""
        rows = self._rows(X)
        distances = np.full((len(rows), len(self.cluster_centers_)), math.inf)
        centers = self._samples.engine.centers()
        distances[:, self._numbers.of(centers.labels)] = (
            self._columns(rows)
            if self._precomputed
            else self._distances(self._positions(rows), centers.positions)
        )
        return distances

    def score(
        self, X: ArrayLike, y: object = None, sample_weight: ArrayLike | None = None
    ) -> float:
        """Minus the objective's value on these rows, with the centers' opening costs."""
        rows = self._rows(X)
        weights = _weights(sample_weight, len(rows))
        paid, options = self._nearest(rows)[1][weights > 0], self._fitted_with
        if options.get("radius"):
            paid = options["penalty"] * (paid > options["radius"])
        elif options.get("penalty"):
            paid = np.minimum(paid, options["penalty"])
        if options["objective"] == "k-center":
            return -float(np.sort(paid)[::-1][options.get("outliers", 0) :].max(initial=0))
        cost = float(paid @ weights[weights > 0])
        if options["objective"] == "facility-location":
            cost += options.get("opening_cost", 0) * len(self._samples.engine.centers().labels)
        return -cost

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__({"latitude_first": None} | state)  # older pickles lack it

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "_samples")

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.metric == "precomputed"
        return tags

    @property
    def _precomputed(self) -> bool:
        return bool(self._fitted_with["metric"] == "precomputed")

    @property
    def _on_globe(self) -> bool:
        return bool(self._fitted_with["metric"] == "haversine")

    def _engine_options(self) -> dict[str, Any]:
        options = dict(self.options or {})
        for name in sorted(options.keys() & _SET_FROM.keys()):
            raise InvalidArgumentError(f"options cannot have {name}: {_SET_FROM[name]} sets it")
        if options.get("sites") == "declared":
            raise InvalidArgumentError("the estimator's sites are its samples: use an Engine")
        if options.get("deferred"):
            raise InvalidArgumentError(
                "options cannot have deferred, since nothing would call improve: use an Engine"
            )
        if not isinstance(self.metric, str) and not callable(self.metric):
            raise TypeError('metric must be a name or a function: pass a matrix as "precomputed"')
        if self.objective != "facility-location":
            options["k"] = _count(self.n_clusters, "n_clusters")
        metric = self.metric if callable(self.metric) else _ALIASES.get(self.metric, self.metric)
        options.update(objective=self.objective, metric=metric)
        return options | {"beta": self.beta, "move_cost": self.move_cost}

    def _new_engine(self, rows: Floats) -> Engine:
        seed = self.random_state
        if not isinstance(seed, numbers.Integral):
            seed = check_random_state(seed).randint(2**31 - 1)
        options = self._fitted_with | {"seed": seed, "dimension": rows.shape[1]}
        if self._precomputed:
            if rows.shape[0] != rows.shape[1]:
                raise InvalidArgumentError(f"precomputed X must be square, not {rows.shape}")
            options.update(metric=rows, dimension=1)
        return Engine(**options)

    def _checked_window(self) -> int | None:
        return None if self.window is None else _count(self.window, "window")

    def _rows(self, X: ArrayLike) -> Floats:
        check_is_fitted(self)
        rows = self._validated(X, reset=False)
        return self._in_fitted_order(rows, self._names_of(X), "X") if self._on_globe else rows

    def _in_fitted_order(self, rows: Floats, names: Names | None, name: str) -> Floats:
        """Of places on the globe. Unless their names tell, they have that order already."""
        if names_put_latitude_first(names) == self._longitude_first:
            rows = rows[:, ::-1]
        warn_of_radians(self._positions(rows), name)
        return rows

    def _validated(self, X: ArrayLike, *, reset: bool) -> Floats:
        """With a penalty, a precomputed distance may be infinite for no route."""
        refuse_masked(X, "X")
        routed = self._precomputed and bool(self._fitted_with.get("penalty"))
        rows: Floats = validate_data(
            self, X, dtype=np.float64, reset=reset, ensure_all_finite=not routed
        )
        if routed and np.isnan(rows).any():
            raise InvalidArgumentError("X contains NaN. For no route, write infinity")
        if self._precomputed and rows.min() < 0:
            check_non_negative(rows + _NOISE, type(self).__name__)
            return rows.clip(min=0)
        return rows

    def _first_centers(self, wanted: Names | None) -> Floats | None:
        if self.init is None:
            return None
        if isinstance(self.init, str):
            raise InvalidArgumentError(f"init must be None or the centers, not {self.init!r}")
        refuse_masked(self.init, "init")
        given = np.reshape(self.init, (-1, 1)) if self._precomputed else self.init
        rows: Floats = check_array(given, dtype=np.float64, input_name="init")
        if self._precomputed:
            if np.asarray(given).dtype == bool:
                raise InvalidArgumentError("init must hold row numbers, not True and False")
            return rows
        if rows.shape[1] != self.n_features_in_:
            raise InvalidArgumentError(
                f"init has {rows.shape[1]} columns, but X has {self.n_features_in_}"
            )
        names = self._names_of(self.init)
        if not self._on_globe or names_put_latitude_first(names) is None:
            rows = in_order_of_samples(rows, names, wanted)
        if self._on_globe:
            rows = self._in_fitted_order(rows, names, "init")
        return self._positions(rows)

    def _names_of(self, table: object) -> Names | None:
        return names_on_globe(table) if self._on_globe else column_names(table)

    def _positions(self, rows: Floats) -> Floats:
        """Rows as the engine takes them, and back: at most a swap of longitude and latitude."""
        return rows[:, ::-1] if self._longitude_first else rows

    def _columns(self, rows: Floats) -> Floats:
        """Of precomputed rows, the distances to the centers in label order."""
        return rows[:, self._samples.engine.centers().positions[:, 0].astype(np.intp)]

    def _distances(self, positions: Floats, centers: Floats) -> Floats:
        """By an engine that holds one center at a time, so that the metric is the library's own."""
        metric, dimension = self._fitted_with["metric"], positions.shape[1]
        distances = np.empty((len(positions), len(centers)))
        # A penalty leaves distances as they are, but allows infinite ones.
        options: dict[str, Any] = {"metric": metric, "penalty": self._fitted_with.get("penalty", 0)}
        with Engine("k-median", dimension=dimension, k=1, sites="live", **options) as ruler:
            for n, center in enumerate(centers):
                ruler.insert(0, center)
                distances[:, n] = ruler.assign(positions).distances
                ruler.delete(0)
        return distances

    def _apart(self, opened: Floats, closed: Floats) -> Floats:
        if not self._precomputed:
            return self._distances(opened, closed)
        matrix = np.asarray(self._samples.engine.options().metric)
        return matrix[opened.astype(np.intp), closed.astype(np.intp).T]

    def _nearest(self, rows: Floats) -> tuple[NDArray[np.intp], Floats]:
        engine = self._samples.engine
        labels = engine.centers().labels
        if len(labels) == 0:
            return np.full(len(rows), -1, np.intp), np.full(len(rows), math.inf)
        if self._precomputed:
            columns = self._columns(rows)
            return self._numbers.of(labels[columns.argmin(axis=1)]), columns.min(axis=1)
        labels, distances = engine.assign(self._positions(rows))
        return self._numbers.of(labels), distances

    def _read_engine(self, rows: Floats | None) -> None:
        """Sets the attributes after a step. `rows` are needed only if they are precomputed."""
        centers, stats = self._samples.engine.centers(), self._samples.engine.stats()
        self._numbers.follow(centers, self._apart)
        taken = self._numbers.of(centers.labels)
        self._n_features_out = self._numbers.count
        self.cluster_centers_ = np.full((self._numbers.count, self.n_features_in_), math.nan)
        self.cluster_centers_[taken] = (
            rows[centers.positions[:, 0].astype(np.intp)]
            if rows is not None and self._precomputed
            else self._positions(centers.positions)
        )
        ids = np.full(self._numbers.count, None)
        ids[taken] = [self._samples.id_of(origin) for origin in centers.origins.tolist()]
        given = centers.labels <= self._samples.given
        ids[taken[given]] = (
            centers.positions[given, 0].astype(int).tolist() if self._precomputed else None
        )
        self.center_ids_ = ids.tolist()
        self.inertia_, self.lower_bound_, self.gap_ = stats.cost, stats.lower_bound, _gap(stats)
        self.n_unserved_ = stats.unserved
        self.recourse_, self.n_samples_seen_ = stats.recourse, self._samples.seen


def _count(value: object, name: str) -> int:
    if not isinstance(value, numbers.Integral) or isinstance(value, bool) or int(value) < 1:
        raise InvalidArgumentError(f"{name} must be an integer of at least 1, not {value!r}")
    return int(value)


def _weights(sample_weight: ArrayLike | None, count: int) -> Floats:
    refuse_masked(sample_weight, "sample_weight")
    if sample_weight is None or isinstance(sample_weight, numbers.Real):
        sample_weight = np.full(count, 1 if sample_weight is None else sample_weight)
    weights: Floats = check_array(
        sample_weight, dtype=np.float64, ensure_2d=False, input_name="sample_weight"
    )
    if weights.shape != (count,):
        raise InvalidArgumentError(f"sample_weight must have shape ({count},), not {weights.shape}")
    check_non_negative(weights, "sample_weight")
    return weights


def _gap(stats: Stats) -> float:
    if stats.proof == "estimated":
        return math.nan
    if stats.cost <= stats.lower_bound:
        return 0.0
    return stats.cost / stats.lower_bound - 1 if stats.lower_bound > 0 else math.inf
