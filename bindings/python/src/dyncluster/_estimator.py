"""What the scikit-learn estimator keeps beside its engine."""

from collections import OrderedDict
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from ._arrays import LABEL, Floats, Labels, pack_ids
from ._engine import Engine
from ._errors import DuplicateIdError, InvalidArgumentError
from ._results import Centers
from ._text_ids import TextIds, numbered

SampleIds: TypeAlias = Iterable[int | str]

_NO_ROUTE = 1e150  # in place of infinity, among which SciPy may find no pairing


class Samples:
    """The samples that an engine holds, from the oldest to the latest."""

    def __init__(self, engine: Engine, *, has_ids: bool) -> None:
        self.engine = engine
        self.seen = 0
        self.given = 0
        """The centers that existed already, which have the first labels."""
        self._has_ids = has_ids
        self._kept: OrderedDict[int, None] = OrderedDict()
        self._text_ids = TextIds()

    def id_of(self, number: int) -> int | str:
        return self._text_ids.id_of(number)

    def add(
        self,
        ids: SampleIds | None,
        positions: NDArray[Any],
        weights: Floats,
        window: int | None,
        centers: Floats | None = None,
    ) -> None:
        """One step. A row of weight 0 is left out, and takes an earlier sample of its id along."""
        if (ids is not None) != self._has_ids:
            raise InvalidArgumentError("pass ids in every call since fit, or in none")
        numbers, texts = _read(range(self.seen, self.seen + len(weights)) if ids is None else ids)
        if len(numbers) != len(weights):
            raise InvalidArgumentError(f"there are {len(numbers)} ids but {len(weights)} rows")
        given: set[int] = set()
        for number in numbers:
            if number in given:
                raise DuplicateIdError(f"id {texts.get(number, number)!r} appears twice in ids")
            given.add(number)

        rows = np.flatnonzero(weights)
        leaving = [number for number in numbers if number in self._kept]
        if window is not None:
            rows = rows[-window:]
            excess = len(self._kept) - len(leaving) + len(rows) - window
            leaving += islice((old for old in self._kept if old not in given), max(excess, 0))
        entering = [numbers[row] for row in rows]
        added = {number: texts[number] for number in entering if number in texts}
        removed = {n: text for n in leaving if isinstance(text := self.id_of(n), str)}
        batch: dict[str, Any] = {
            "insert": entering,
            "positions": positions[rows],
            "weights": weights[rows],
        }
        with self._text_ids.step(added, removed):
            if centers is None:
                self.engine.update(delete=leaving, **batch)
            else:
                self.engine.start(range(len(centers)), centers, **batch)
                self.given = len(centers)
        self._drop(leaving)
        self._kept.update(dict.fromkeys(entering))
        self.seen += len(numbers)

    def remove(self, ids: SampleIds) -> None:
        numbers, texts = _read(ids)
        with self._text_ids.step({}, texts):
            self.engine.update(delete=numbers)
        self._drop(numbers)

    def _drop(self, numbers: list[int]) -> None:
        for number in numbers:
            del self._kept[number]
        self._text_ids.prune(self._origins)

    def _origins(self) -> Labels:
        return self.engine.centers().origins

    def __getstate__(self) -> dict[str, Any]:
        self._text_ids.prune_now(self._origins)
        return vars(self)


def _read(ids: SampleIds) -> tuple[list[int], dict[int, str]]:
    numbers, texts = numbered(ids)
    return np.frombuffer(pack_ids(numbers, "ids"), LABEL).tolist(), texts


class ClusterNumbers:
    """Gives each center one of the numbers 0, 1, 2, ... for as long as it is open.

    Centers that open take over the numbers of those that close in the same step, paired for the
    least total distance. So a cluster whose center shifts a little keeps its number too.
    """

    def __init__(self, first: Floats | None) -> None:
        self._positions: Floats = np.empty((0, 0)) if first is None else first
        self.count = 0
        """The numbers that have been in use, of which some may be vacant now."""
        self._numbers: NDArray[np.intp] = np.arange(len(self._positions))
        self._labels: Labels = (self._numbers + 1).astype(LABEL)

    def of(self, labels: Labels) -> NDArray[np.intp]:
        return self._numbers[np.searchsorted(self._labels, labels)]

    def follow(self, centers: Centers, distances: Callable[[Floats, Floats], Floats]) -> None:
        stayed = np.isin(centers.labels, self._labels)
        numbers = np.full(len(stayed), -1, np.intp)
        numbers[stayed] = self.of(centers.labels[stayed])

        opened = np.flatnonzero(~stayed)
        closed = np.flatnonzero(~np.isin(self._labels, centers.labels))
        if len(opened) > 0 and len(closed) > 0:
            apart = distances(centers.positions[opened], self._positions[closed])
            heirs, left = linear_sum_assignment(apart.clip(max=_NO_ROUTE))
            numbers[opened[heirs]] = self._numbers[closed[left]]

        self.count = max(self.count, len(numbers), int(numbers.max(initial=-1)) + 1)
        unpaired = np.flatnonzero(numbers < 0)
        numbers[unpaired] = np.setdiff1d(np.arange(self.count), numbers)[: len(unpaired)]
        self._labels, self._positions, self._numbers = centers.labels, centers.positions, numbers
