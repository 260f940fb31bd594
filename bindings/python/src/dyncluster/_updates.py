"""What an engine and a history have in common."""

from contextlib import AbstractContextManager, nullcontext

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import LABEL, Id, Ids, Labels, pack_entries, pack_ids, pack_position, position_rows
from ._misreads import latitude_first
from ._options import RECONFIGURABLE, Options
from ._owners import Cancellable
from ._text_ids import TextIds, numbered

# What users try to change on a running engine. A subclass may well have other uses for "sites".
_TUNING = ("k", "beta", "epsilon", "opening_cost")


class Updatable(Cancellable):
    """Takes updates. Each is one time step, and takes effect whole or not at all.

    Ids are yours to choose, texts or integers from 0 to 2**64 - 1, and free again after deletion.
    Points and sites have separate ids.
    """

    def _adopt(self, handle: _native.Handle, on_globe: bool) -> None:
        self._handle = handle
        self._dimension = _native.dimension(handle)
        self._on_globe = on_globe
        self._text_ids = TextIds()

    def _mentioned(self) -> Labels:
        """The library's ids that results may name, live or not, so that their texts must stay."""
        return np.empty(0, LABEL)

    def _prune(self) -> None:
        self._text_ids.prune_now(self._mentioned)

    def _step(self, added: dict[int, str], removed: dict[int, str]) -> AbstractContextManager[None]:
        """Surrounds a call that adds and removes these text ids."""
        if not added and not removed:
            return nullcontext()
        if self._text_ids.crowded:
            self._handle.hold(self._prune)
        return self._text_ids.step(added, removed)

    def _ordered(self, positions: ArrayLike) -> ArrayLike:
        return latitude_first(positions) if self._on_globe else positions

    def _contradicts(self, option: str, value: object) -> bool:
        """Whether the option is known to have another value."""
        return False

    def __setattr__(self, name: str, value: object) -> None:
        """Refuses what nothing would read. A subclass may keep attributes of its own."""
        if not name.startswith("_") and not hasattr(type(self), name):
            kind = type(self).__name__
            ours = type(self).__module__ == __package__
            tuned = name in _TUNING and hasattr(self, "_handle") and self._contradicts(name, value)
            if tuned or (ours and name in Options.__annotations__):
                live = name in RECONFIGURABLE and hasattr(self, "reconfigure")
                remedy = f", or call reconfigure({name}=...)" if live else ""
                raise AttributeError(f"{name} cannot be set: pass it to a new {kind}{remedy}")
            if ours:
                raise AttributeError(
                    f"{kind} has no attribute {name!r}, and to set it would have no effect. "
                    "To keep data with it, make a subclass"
                )
        super().__setattr__(name, value)

    def insert(self, id: Id, position: ArrayLike, weight: float = 1.0) -> None:
        """Add one point. k-center ignores weights."""
        packed = pack_position(self._ordered(position), self._dimension)
        if isinstance(id, str):
            [number], added = numbered([id])
            with self._step(added, {}):
                _native.insert(self._handle, number, packed, weight)
        else:
            _native.insert(self._handle, id, packed, weight)

    def delete(self, id: Id) -> None:
        """Remove one point."""
        if isinstance(id, str):
            [number], removed = numbered([id])
            with self._step({}, removed):
                _native.delete(self._handle, number)
        else:
            _native.delete(self._handle, id)

    def update(
        self,
        *,
        delete: Ids = (),
        insert: Ids = (),
        positions: ArrayLike = (),
        weights: ArrayLike | None = None,
    ) -> None:
        """Delete and then insert many points in one step, so that an id in both lists moves.

        `positions` has a row for each id in `insert`, and `weights` a number.
        """
        rows = position_rows(self._ordered(positions), self._dimension)
        (entering, added), (leaving, removed) = numbered(insert), numbered(delete)
        points = pack_entries(pack_ids(entering, "insert"), rows, weights, "weights")
        with self._step(added, removed):
            _native.update(self._handle, pack_ids(leaving, "delete"), points)

    def add_sites(
        self, ids: Ids, positions: ArrayLike, opening_costs: ArrayLike | None = None
    ) -> None:
        """Declare places where a center may open. Needs `sites="declared"`."""
        rows = position_rows(self._ordered(positions), self._dimension)
        numbers, added = numbered(ids)
        sites = pack_entries(pack_ids(numbers, "ids"), rows, opening_costs, "opening_costs")
        with self._step(added, {}):
            _native.add_sites(self._handle, sites)

    def remove_sites(self, ids: Ids) -> None:
        """Withdraw declared sites. A center at one of them closes, pinned or not."""
        numbers, removed = numbered(ids)
        with self._step({}, removed):
            _native.remove_sites(self._handle, pack_ids(numbers, "ids"))
