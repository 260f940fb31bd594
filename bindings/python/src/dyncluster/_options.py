"""Options, between their Python form and the fields of `dc_options`."""

import math
import operator
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, Literal, SupportsFloat, TypeAlias, TypeVar, get_args

import numpy as np
from numpy.typing import ArrayLike

from . import _matrix, _native
from ._arrays import Floats, floats
from ._errors import InvalidArgumentError
from ._misreads import ONE_TRIANGLE, has_one_triangle

Objective: TypeAlias = Literal["k-center", "k-median", "facility-location"]
Strategy: TypeAlias = Literal["certified", "competitive", "hybrid"]
Sites: TypeAlias = Literal["seen", "live", "declared"]
Proof: TypeAlias = Literal["none", "exact", "estimated"]
MetricName: TypeAlias = Literal[
    "euclidean", "manhattan", "chebyshev", "haversine", "angular", "squared-euclidean", "cosine"
]
Distance: TypeAlias = Callable[[Floats, Floats], SupportsFloat]
Metric: TypeAlias = MetricName | Distance | ArrayLike
Progress: TypeAlias = Callable[[int], object]

RECONFIGURABLE = ("k", "beta", "move_cost")

_Name = TypeVar("_Name", bound=str)


def _constant(name: str) -> int:
    return int(getattr(_native, "DC_" + name.upper().replace("-", "_")))


class Choice(Generic[_Name]):
    """The names that an option can take, and the header's constants for them."""

    def __init__(self, option: str, names: tuple[_Name, ...], prefix: str = "") -> None:
        self._option = option
        self._codes = {name: _constant(prefix + name) for name in names}
        self.names = {code: name for name, code in self._codes.items()}

    def code(self, name: _Name) -> int:
        if name not in self._codes:
            known = ", ".join(map(repr, self._codes))
            raise InvalidArgumentError(f"{self._option} must be one of {known}, not {name!r}")
        return self._codes[name]


OBJECTIVES: Choice[Objective] = Choice("objective", get_args(Objective))
STRATEGIES: Choice[Strategy] = Choice("strategy", get_args(Strategy))
METRICS: Choice[Any] = Choice("a metric's name", get_args(MetricName))
SITES: Choice[Sites] = Choice("sites", get_args(Sites), prefix="sites-")
PROOFS: Choice[Proof] = Choice("proof", get_args(Proof), prefix="proof-")


@dataclass(frozen=True, eq=False)
class Options:
    """The options in force. `Engine(**vars(options))` makes an empty engine with the same."""

    objective: Objective
    strategy: Strategy
    metric: MetricName | Distance | Floats
    sites: Sites
    dimension: int
    k: int | None
    beta: float
    epsilon: float
    opening_cost: float
    proof_limit: int
    seed: int
    move_cost: float = 0.0
    penalty: float = 0.0
    radius: float = 0.0
    outliers: int = 0


def unsigned(number: Any, name: str, bits: int) -> int:  # noqa: ANN401
    try:
        whole = operator.index(number)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {number!r}") from None
    if not 0 <= whole < 2**bits:
        raise InvalidArgumentError(f"{name} must be from 0 to 2**{bits} - 1, not {whole}")
    return whole


def limit(number: float, name: str, bits: int) -> int:
    """An integer, or `math.inf` for no limit."""
    return (1 << bits) - 1 if number == math.inf else unsigned(number, name, bits)


def on_globe(fields: dict[str, Any]) -> bool:
    return bool(fields["metric"] == METRICS.code("haversine"))


def on_bytes(distance: Distance) -> Callable[[bytes, bytes], object]:
    """The arrays are copies, so the function may keep them."""
    return lambda point, site: distance(np.frombuffer(point), np.frombuffer(site))


def _metric_fields(metric: Metric) -> dict[str, object]:
    if isinstance(metric, str):
        return {"metric": METRICS.code(metric)} | (
            {"dimension": 2} if metric == "haversine" else {}
        )
    if callable(metric):
        return {"metric": _constant("callback"), "distance": on_bytes(metric)}
    matrix = floats(metric, "a matrix of distances")
    if matrix.ndim == 1:
        matrix = _matrix.from_condensed(matrix)
    if matrix.ndim != 2:
        raise InvalidArgumentError(
            f"metric must be a name, a function or a matrix, not an array of shape {matrix.shape}"
        )
    if has_one_triangle(matrix):
        warnings.warn(f"{ONE_TRIANGLE}: matrix + matrix.T", stacklevel=4)
    return {
        "metric": _constant("matrix"),
        "dimension": 1,
        "matrix": matrix.tobytes(),
        "matrix_rows": matrix.shape[0],
        "matrix_columns": matrix.shape[1],
    }


def problem_fields(
    objective: Objective,
    dimension: int | None,
    k: int | None,
    metric: Metric,
    sites: Sites,
    opening_cost: float,
) -> dict[str, object]:
    """The fields that an engine and a history have in common."""
    fields = _metric_fields(metric)
    fields.update(
        objective=OBJECTIVES.code(objective), sites=SITES.code(sites), opening_cost=opening_cost
    )
    if dimension is not None:
        fields["dimension"] = unsigned(dimension, "dimension", 32)
    if k is not None:
        fields["k"] = unsigned(k, "k", 32)
    return fields


def from_fields(fields: dict[str, Any], distance: Distance | None) -> Options:
    matrix, rows = fields.pop("matrix"), fields.pop("matrix_rows")
    if fields["metric"] == _constant("matrix"):
        fields["metric"] = np.frombuffer(matrix).reshape(rows, -1)
    else:
        fields["metric"] = METRICS.names.get(fields["metric"], distance)
    fields["objective"] = OBJECTIVES.names[fields["objective"]]
    fields["strategy"] = STRATEGIES.names[fields["strategy"]]
    fields["sites"] = SITES.names[fields["sites"]]
    fields["k"] = fields["k"] or None
    return Options(**fields)
