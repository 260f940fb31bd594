"""What an engine gives back."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from numpy.typing import NDArray

from ._arrays import Floats, Labels
from ._options import Proof


class Centers(NamedTuple):
    """The open centers, in label order."""

    labels: Labels
    """1, 2, 3, ... in order of opening. A label is never used again."""
    positions: Floats
    origins: NDArray[Any]
    """The id of the point, or of the declared site, at which each opened. The type is uint64, or
    object once the engine has had a text id."""


class Changes(NamedTuple):
    """The labels of the centers that a step opened and closed."""

    opened: Labels
    closed: Labels


class Assignment(NamedTuple):
    """For each position or point, the label of its nearest center and the distance to it."""

    labels: Labels
    distances: Floats


class Clusters(NamedTuple):
    """What each open center serves, in label order."""

    labels: Labels
    counts: Labels
    weights: Floats
    costs: Floats
    """What its points pay, plus its opening cost. For k-center, the most that one of them pays."""


class Reassigned(NamedTuple):
    """The points whose center changed in a step, with its label before and after."""

    ids: NDArray[Any]
    before: Labels
    """0 for a point that was inserted."""
    after: Labels
    """0 for a point that was deleted."""


@dataclass(frozen=True, eq=False)
class Report:
    """What one step changed."""

    step: int
    """The number of steps so far, which puts the reports of several threads in order."""
    opened: Centers
    closed: Labels
    reassigned: Reassigned | None
    """None unless `track_reassignments` is on."""


@dataclass(slots=True)
class Stats:
    """An engine's counts, cost and proof at one moment."""

    proof: Proof
    """If "exact", cost <= guarantee * lower_bound. If "estimated", the bound is from a sample."""
    points: int
    sites: int
    centers: int
    steps: int
    recourse: int
    cost: float
    """Of the open centers on the live points, opening costs included."""
    lower_bound: float
    """On the best cost over the sites available now."""
    guarantee: float
    """The factor aimed at: beta, or the competitive strategy's bound."""
    fractional_recourse: float
    """Of the competitive strategy's fractional solution."""
    unserved: int = 0
    """The points that pay the penalty."""
