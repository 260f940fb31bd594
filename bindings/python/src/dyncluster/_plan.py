"""Moves that are found apart from the engine, and made later or never."""

from typing import NamedTuple, NoReturn

import numpy as np

from . import _native
from ._arrays import LABEL
from ._errors import InvalidArgumentError
from ._owners import Cancellable
from ._results import Closing, Opening
from ._text_ids import Spellings


class _Outcome(NamedTuple):
    opening: Opening
    closing: Closing
    cost_before: float
    cost_after: float
    lower_bound: float


class Plan(Cancellable):
    """The moves that an engine would make, on a copy of its input. `Engine.plan` makes one.

    `run` finds them, and `Engine.apply` makes them. What it found can still be read after `close`.
    """

    def __init__(self, handle: _native.Handle, spellings: Spellings) -> None:
        self._handle = handle
        self._spellings = spellings
        self._outcome: _Outcome | None = None

    def run(self) -> "Plan":
        """Find the moves, while the engine goes on. After a failure it may be called again."""
        with self._spellings.in_errors():
            self._outcome = self._handle.hold(self._run)
        return self

    def _run(self) -> _Outcome:
        _native.run_plan(self._handle)
        outcome = _native.plan_outcome(self._handle)
        assert outcome is not None
        (origins, opening), (labels, closing), before, after, lower_bound = outcome
        shape = (-1, _native.dimension(self._handle))
        ids = self._spellings.ids_of(np.frombuffer(origins, LABEL))
        return _Outcome(
            Opening(ids, np.frombuffer(opening).reshape(shape)),
            Closing(np.frombuffer(labels, LABEL), np.frombuffer(closing).reshape(shape)),
            before,
            after,
            lower_bound,
        )

    def _opening_texts(self) -> dict[int, str]:
        outcome = _native.plan_outcome(self._handle)
        origins = np.frombuffer(outcome[0][0], LABEL).tolist() if outcome else []
        texts = self._spellings.texts
        return {number: texts[number] for number in origins if number in texts}

    def _found(self) -> _Outcome:
        if self._outcome is None:
            raise InvalidArgumentError("the plan has not run: call run() first")
        return self._outcome

    @property
    def opening(self) -> Opening:
        """The centers that it would open."""
        return self._found().opening

    @property
    def closing(self) -> Closing:
        """The centers that it would close."""
        return self._found().closing

    @property
    def cost_before(self) -> float:
        """On the points that it was taken with."""
        return self._found().cost_before

    @property
    def cost_after(self) -> float:
        """On the same points, after its moves."""
        return self._found().cost_after

    @property
    def lower_bound(self) -> float:
        """On those points and for its k, or 0 if there is only an estimate."""
        return self._found().lower_bound

    def __getstate__(self) -> NoReturn:
        raise TypeError("a Plan cannot be pickled or copied: it fits only the engine that made it")

    def __repr__(self) -> str:
        if self._outcome is None:
            return "<Plan, closed>" if self.closed else "<Plan that has not run>"
        opening, closing, before, after, lower_bound = self._outcome
        return (
            f"<Plan to open {len(opening.origins)} and close {len(closing.labels)}: "
            f"cost {before:g} to {after:g}, lower bound {lower_bound:g}>"
        )
