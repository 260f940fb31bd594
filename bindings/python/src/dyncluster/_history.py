"""The least recourse that a sequence of updates allowed in hindsight."""

from dataclasses import dataclass
from typing import NoReturn

import numpy as np

from . import _native, _options
from ._arrays import Floats
from ._options import Metric, Objective, Sites
from ._updates import Updatable


@dataclass(slots=True, eq=False)
class Offline:
    """The offline optimum of a history."""

    recourse: float
    """The least fractional movement, from no centers."""
    exact: bool
    """If False, the work ran out and `recourse` is a lower bound."""
    steps: int
    work: int
    """Spent, in the units of `work_limit`."""
    optima: Floats
    """The fractional optimum's cost after each step that the solver reached."""
    movement: Floats
    """The offline solution's recourse up to each of those steps."""


class History(Updatable):
    """Records updates, to find their offline optimum. The arguments are those of `Engine`."""

    def __init__(
        self,
        objective: Objective,
        *,
        dimension: int | None = None,
        k: int | None = None,
        metric: Metric = "euclidean",
        sites: Sites = "seen",
        opening_cost: float = 0.0,
        penalty: float = 0.0,
        radius: float = 0.0,
    ) -> None:
        fields = _options.problem_fields(objective, dimension, k, metric, sites, opening_cost)
        fields.update(penalty=penalty, radius=radius)
        self._adopt(_native.create_history(**fields), _options.on_globe(fields))

    def solve(self, beta: float, *, work_limit: float | None = None) -> Offline:
        """The least recourse of a fractional solution that is within beta at every step.

        `work_limit` counts operations, so runs repeat. None takes the library's default, and
        `math.inf` means no limit.
        """
        limit = 0 if work_limit is None else _options.limit(work_limit, "work_limit", 64)
        recourse, exact, steps, work, optima, movement = _native.solve(self._handle, beta, limit)
        return Offline(
            recourse, bool(exact), steps, work, np.frombuffer(optima), np.frombuffer(movement)
        )

    def __getstate__(self) -> NoReturn:
        raise TypeError("a History cannot be pickled or copied: record the updates again")
