"""What is asked of the library: the options that all runs share, and those in which they differ."""

import itertools
import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .. import Engine, History
from .._misreads import ONE_TRIANGLE
from .._options import Objective, Strategy
from .arguments import COVERINGS, DEFAULT_K, Arguments
from .existing import Existing
from .messages import UserError, counted, listed
from .places import LARGEST, Places
from .reading.table import Ints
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
    move_cost: float | None

    def fields(self) -> dict[str, float]:
        """For the engine, and for the first columns of every output."""
        return {name: x for name, x in vars(self).items() if x is not None}

    def __str__(self) -> str:
        return ", ".join(f"{name.replace('_', ' ')} {x:g}" for name, x in self.fields().items())


def settings(arguments: Arguments) -> list[Setting]:
    prices: list[float | None] = [*arguments.move_costs] or [None]
    return list(itertools.starmap(Setting, itertools.product(arguments.betas, prices)))


class Barrier(NamedTuple):
    """The library needs a penalty where routes are missing, even if every point must be served."""

    penalty: float
    """So high that no solution within beta pays it, unless all do."""
    ceiling: float
    """No solution that serves every point costs more."""


@dataclass(frozen=True)
class Problem:
    stream: Stream
    sites: Sites | None
    existing: Existing | None
    objective: Objective
    strategy: Strategy
    seed: int
    penalty: float | None
    radius: float | None
    outliers: int
    forget: bool
    departed_limit: float | None
    deferred: float | None
    """The work after each step, or None if updates make their own repairs."""
    k: int | None = None
    opening_cost: float | None = None
    """None outside facility location, and if every site has its own."""
    epsilon: float | None = None
    barrier: Barrier | None = None

    @property
    def name(self) -> str:
        covering = (name for name, plain in COVERINGS.items() if plain == self.objective)
        return next(covering).replace("-", " ") if self.radius else self.objective

    @property
    def homes(self) -> Places:
        """The rows at which centers stand."""
        if self.existing:
            return self.existing.homes
        return self.sites.places if self.sites else self.stream.points

    def fields(self) -> dict[str, Any]:
        """As the JSON output has them."""
        inputs = ("stream", "sites", "existing", "barrier")
        options = {name: x for name, x in vars(self).items() if name not in inputs}
        for name in ("departed_limit", "deferred"):
            if options[name] == math.inf:
                options[name] = "inf"  # JSON has no such number
        dimension = self.stream.points.positions.shape[1]
        return options | {"metric": self.stream.metric or "matrix", "dimension": dimension}

    def __str__(self) -> str:
        size = f"k = {self.k}" if self.k else "each site's opening cost"
        size = size if self.opening_cost is None else f"opening cost {self.opening_cost:g}"
        reach = [f"{name} {x:g}" for name in ("radius", "penalty") if (x := getattr(self, name))]
        reach += [counted(self.outliers, "outlier")] if self.outliers else []
        slack = [f"epsilon {self.epsilon:g}"] if self.epsilon else []
        metric = self.stream.metric or "matrix"
        return ", ".join([self.name, size, *reach, metric, self.strategy, *slack])

    def engine(self, setting: Setting) -> Engine:
        """With its sites, which are not yet pinned."""
        epsilon = _DEFAULT_EPSILON if self.epsilon is None else self.epsilon
        names = ("strategy", "seed", "outliers", "forget", "departed_limit")
        options = {name: getattr(self, name) for name in names}
        options["deferred"] = self.deferred is not None
        return self._create(Engine, epsilon=epsilon, **options, **setting.fields())

    def history(self) -> History:
        return self._create(History)

    def pins(self) -> list[int]:
        return np.flatnonzero(self.sites.pinned).tolist() if self.sites else []

    def first_centers(self) -> list[int]:
        """The rows of `homes` with the centers that exist already, and then the other pins."""
        return list(dict.fromkeys([*(self.existing.rows if self.existing else []), *self.pins()]))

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
                penalty=self.barrier.penalty if self.barrier else self.penalty or 0.0,
                radius=self.radius or 0.0,
                **options,
            )
        if sites:
            costs = None
            if sites.costs is not None:
                costs = np.nan_to_num(sites.costs[sites.rows], nan=self.opening_cost or 0.0)
            target.add_sites(sites.rows, sites.places.positions[sites.rows], costs)
        return target


def pose(
    arguments: Arguments,
    stream: Stream,
    sites: Sites | None,
    existing: Existing | None,
    notes: list[str],
) -> Problem:
    _note_idle_flags(arguments, notes)
    problem = Problem(
        stream,
        sites,
        existing,
        arguments.objective,
        arguments.strategy,
        arguments.seed,
        arguments.penalty or None,
        arguments.radius or None,
        arguments.outliers,
        arguments.forget,
        arguments.departed_limit,
        arguments.deferred,
    )
    problem = _sized(problem, arguments, notes)
    if problem.radius and not problem.penalty:
        covers_all = problem.objective == "facility-location"
        problem = (
            _covering_all(problem, max(arguments.betas), notes)
            if covers_all
            else replace(problem, penalty=1.0)
        )
    if (dearest := _dearest_route(problem)) is not None:
        if problem.deferred is not None:
            raise UserError(
                "--deferred needs a --penalty where routes are missing, since a point may have "
                "none to any center while work is pending"
            )
        problem = replace(problem, barrier=_barrier(problem, dearest, max(arguments.betas)))
    if arguments.strategy != "certified":
        epsilon = _DEFAULT_EPSILON if arguments.epsilon is None else arguments.epsilon
        problem = replace(problem, epsilon=epsilon)
    _check_pins(problem, arguments)
    return problem


def _sized(problem: Problem, arguments: Arguments, notes: list[str]) -> Problem:
    """With k, or with the opening cost."""
    if problem.objective != "facility-location":
        k = arguments.k or (len(problem.first_centers()) if problem.existing else DEFAULT_K)
        if arguments.k is None:
            why = "as many centers as exist" if problem.existing else "the default"
            notes.append(f"k = {k} is {why}. -k changes that.")
        return replace(problem, k=k)
    if arguments.opening_cost is not None or (problem.sites and problem.sites.costs is not None):
        return replace(problem, opening_cost=arguments.opening_cost)
    if problem.radius:
        return replace(problem, opening_cost=1.0)
    notes.append(
        f"The opening cost is about {_OPENING_SHARE:.0%} of serving the points from one "
        "center. --opening-cost changes that."
    )
    return replace(problem, opening_cost=_fitting_opening_cost(problem))


def _covering_all(problem: Problem, beta: float, notes: list[str]) -> Problem:
    """With a penalty so high that no solution within beta leaves out a point that it could cover.

    The points that no site reaches get no weight: beta times their penalties would excuse anything.
    """
    stream, sites = problem.stream, problem.sites
    weights = (stream.weights > 0).astype(float)
    most_centers, dearest = int(stream.steps.counts().max()), _dearest_site(problem)
    if sites:
        most_centers = len(sites.rows)
        if len(lost := _out_of_reach(problem, sites)) > 0:
            weights[lost] = 0
            lines = listed([str(stream.points.line(row)) for row in lost.tolist()])
            notes.append(
                f"No site is within the radius of {counted(len(lost), 'point')}, which the cost "
                f"leaves out: {stream.points.table.unit} {lines}."
            )
    penalty = min(float(f"{2 * beta * most_centers * dearest:.1g}") or 1.0, LARGEST)
    return replace(problem, stream=replace(stream, weights=weights), penalty=penalty)


def _dearest_route(problem: Problem) -> float | None:
    """None unless routes are missing and have no price."""
    matrix = problem.stream.matrix
    if problem.penalty or matrix is None or (routes := np.isfinite(matrix.costs)).all():
        return None
    return float(matrix.costs[routes].max()) or 1.0


def _barrier(problem: Problem, dearest: float, beta: float) -> Barrier:
    assert problem.sites is not None
    weights = problem.stream.weights
    ceiling = dearest * max(float(weights.sum()), 1)
    ceiling += len(problem.sites.rows) * _dearest_site(problem)
    lightest = float(weights[weights > 0].min(initial=1))
    # The margin keeps a rounded sum from passing for the penalty.
    return Barrier(min(2 * beta * ceiling / lightest, LARGEST), 1.5 * ceiling)


def _dearest_site(problem: Problem) -> float:
    sites, usual = problem.sites, problem.opening_cost or 0.0
    if sites is None or sites.costs is None:
        return usual
    return float(np.nanmax(sites.costs[sites.rows], initial=usual))


def _out_of_reach(problem: Problem, sites: Sites) -> Ints:
    rows = np.sort(problem.stream.steps.played())
    everywhere = replace(problem, objective="k-median", k=len(sites.rows), penalty=1.0)
    with everywhere._create(Engine) as engine:
        for site in sites.rows:
            engine.pin_site(site)
        nearest = engine.assign(problem.stream.points.positions[rows]).distances
    lost: Ints = rows[nearest > (problem.radius or 0)]
    return lost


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
    if arguments.epsilon is not None and arguments.strategy == "certified":
        notes.append("--epsilon plays a part only with --strategy competitive or hybrid.")
    sited = arguments.sites or arguments.matrix
    if arguments.departed_limit is not None and (arguments.strategy == "certified" or sited):
        notes.append(
            "--departed-limit plays a part only with --strategy competitive or hybrid, where "
            "centers open at the points."
        )
    if any(arguments.move_costs) and arguments.beta is None:
        notes.append("Beta forces moves whatever their price. With --move-cost, try --beta 3.")


def _fitting_opening_cost(problem: Problem) -> float:
    stream = problem.stream
    ids = np.flatnonzero(stream.steps.born[stream.steps.order] != NEVER)
    ids = ids[:: max(1, len(ids) // _SAMPLE_POINTS)]
    rows = stream.steps.order[ids]
    penalty = problem.penalty or _dearest_route(problem)
    with replace(problem, objective="k-median", k=1, penalty=penalty)._create(Engine) as engine:
        positions = stream.points.positions[rows]
        engine.update(insert=ids, positions=positions, weights=stream.weights[rows])
        cost_of_point = engine.stats().cost / len(rows)
    return float(f"{_OPENING_SHARE * cost_of_point * stream.steps.counts().max():.2g}") or 1.0
