"""What is asked of the library: the options that all runs share, and those in which they differ."""

import itertools
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from .. import Engine, History
from .._misreads import ONE_TRIANGLE
from .._options import Objective, Strategy
from .arguments import DEFAULT_K, Arguments
from .messages import UserError, counted
from .places import Places
from .sites import Sites
from .steps import NEVER
from .stream import Stream

_Target = TypeVar("_Target", Engine, History)

_DEFAULT_EPSILON = 0.25
_SAMPLE_POINTS = 500
# As a share of what it costs to serve all points from one center. About five to fifteen then open.
_OPENING_SHARE = 0.02


@dataclass(frozen=True)
class Setting:
    """The options of `Engine` of which several values can be compared. Each run has one setting."""

    beta: float

    def fields(self) -> dict[str, float]:
        """For the engine, and for the first columns of every output."""
        return vars(self)

    def __str__(self) -> str:
        return ", ".join(f"{name.replace('_', ' ')} {x:g}" for name, x in self.fields().items())


def settings(arguments: Arguments) -> list[Setting]:
    return list(itertools.starmap(Setting, itertools.product(arguments.betas)))


@dataclass(frozen=True)
class Problem:
    stream: Stream
    sites: Sites | None
    objective: Objective
    k: int | None
    opening_cost: float | None
    """None outside facility location, and if every site has its own."""
    strategy: Strategy
    epsilon: float | None
    seed: int

    @property
    def homes(self) -> Places:
        """The rows at which centers stand."""
        return self.sites.places if self.sites else self.stream.points

    def fields(self) -> dict[str, Any]:
        """As the JSON output has them."""
        options = {name: x for name, x in vars(self).items() if name not in ("stream", "sites")}
        dimension = self.stream.points.positions.shape[1]
        return options | {"metric": self.stream.metric or "matrix", "dimension": dimension}

    def __str__(self) -> str:
        size = f"k = {self.k}" if self.k else "each site's opening cost"
        size = size if self.opening_cost is None else f"opening cost {self.opening_cost:g}"
        slack = f", epsilon {self.epsilon:g}" if self.epsilon else ""
        return f"{self.objective}, {size}, {self.stream.metric or 'matrix'}, {self.strategy}{slack}"

    def engine(self, setting: Setting) -> Engine:
        """With its sites, which are not yet pinned."""
        epsilon = _DEFAULT_EPSILON if self.epsilon is None else self.epsilon
        return self._create(
            Engine, strategy=self.strategy, epsilon=epsilon, seed=self.seed, **setting.fields()
        )

    def history(self) -> History:
        return self._create(History)

    def pins(self) -> list[int]:
        return np.flatnonzero(self.sites.pinned).tolist() if self.sites else []

    def _create(self, kind: Callable[..., _Target], **options: object) -> _Target:
        stream, sites = self.stream, self.sites
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ONE_TRIANGLE)  # a note says it
            target = kind(
                self.objective,
                dimension=stream.points.positions.shape[1],
                k=self.k,
                metric=stream.matrix.costs if stream.matrix else stream.metric,
                sites="declared" if sites else "seen",
                opening_cost=self.opening_cost or 0.0,
                **options,
            )
        if sites:
            costs = None
            if sites.costs is not None:
                costs = np.nan_to_num(sites.costs[sites.rows], nan=self.opening_cost or 0.0)
            target.add_sites(sites.rows, sites.places.positions[sites.rows], costs)
        return target


def pose(arguments: Arguments, stream: Stream, sites: Sites | None, notes: list[str]) -> Problem:
    _note_idle_flags(arguments, notes)
    problem = Problem(
        stream, sites, arguments.objective, None, None, arguments.strategy, None, arguments.seed
    )
    if arguments.objective != "facility-location":
        problem = replace(problem, k=arguments.k or DEFAULT_K)
        if arguments.k is None:
            notes.append(f"k = {problem.k} is the default. -k changes that.")
    elif arguments.opening_cost is not None:
        problem = replace(problem, opening_cost=arguments.opening_cost)
    elif sites is None or sites.costs is None:
        problem = replace(problem, opening_cost=_fitting_opening_cost(problem))
        notes.append(
            f"The opening cost is about {_OPENING_SHARE:.0%} of serving the points from one "
            "center. --opening-cost changes that."
        )
    if arguments.strategy == "competitive":
        epsilon = _DEFAULT_EPSILON if arguments.epsilon is None else arguments.epsilon
        problem = replace(problem, epsilon=epsilon)
    _check_pins(problem, arguments)
    return problem


def _check_pins(problem: Problem, arguments: Arguments) -> None:
    pins = len(problem.pins())
    if problem.k and pins > problem.k:
        raise UserError(f"{counted(pins, 'site')} must stay open, and k is {problem.k}. Raise -k.")
    if pins and arguments.wants_offline:
        raise UserError("--offline cannot keep sites open. Leave out the flag, or the pins.")


def _note_idle_flags(arguments: Arguments, notes: list[str]) -> None:
    facilities = arguments.objective == "facility-location"
    for flag, given, idle in [
        ("-k", arguments.k, facilities),
        ("--opening-cost", arguments.opening_cost, not facilities),
        ("--weight-column", arguments.weight_column, arguments.objective == "k-center"),
    ]:
        if given is not None and idle:
            notes.append(f"{flag} plays no part in {arguments.objective}.")
    if arguments.epsilon is not None and arguments.strategy != "competitive":
        notes.append("--epsilon plays a part only with --strategy competitive.")


def _fitting_opening_cost(problem: Problem) -> float:
    stream = problem.stream
    ids = np.flatnonzero(stream.steps.born[stream.steps.order] != NEVER)
    ids = ids[:: max(1, len(ids) // _SAMPLE_POINTS)]
    rows = stream.steps.order[ids]
    with replace(problem, objective="k-median", k=1)._create(Engine) as engine:
        positions = stream.points.positions[rows]
        engine.update(insert=ids, positions=positions, weights=stream.weights[rows])
        cost_of_point = engine.stats().cost / len(rows)
    return float(f"{_OPENING_SHARE * cost_of_point * stream.steps.counts().max():.2g}") or 1.0
