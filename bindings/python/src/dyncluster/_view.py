"""The centers as of one step, for readers that must not wait."""

from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import LABEL, position_rows
from ._misreads import latitude_first
from ._owners import Closable
from ._results import Assignment, Centers
from ._text_ids import Spellings


class View(Closable):
    """The centers as they were when `Engine.view` made it.

    Any number of threads may use it at once, and it outlives its engine. A distance function is
    called on the thread that calls `assign`.
    """

    def __init__(
        self, handle: _native.ViewHandle, spellings: Spellings, dimension: int, on_globe: bool
    ) -> None:
        self._handle: _native.ViewHandle = handle
        self._spellings, self._dimension, self._on_globe = spellings, dimension, on_globe

    def centers(self) -> Centers:
        """The centers that were open."""
        return centers_of(self._handle, self._spellings, self._dimension)

    def assign(self, positions: ArrayLike) -> Assignment:
        """The nearest center of any positions, one in each row. Ties go to the lowest label."""
        ordered = latitude_first(positions) if self._on_globe else positions
        labels, distances = self._handle.assign(position_rows(ordered, self._dimension).tobytes())
        return Assignment(np.frombuffer(labels, LABEL), np.frombuffer(distances))

    def __getstate__(self) -> NoReturn:
        raise TypeError("a View cannot be pickled or copied: share it, or take its centers()")

    def __repr__(self) -> str:
        if self.closed:
            return "<View, closed>"
        count = len(self._handle.centers()[0]) // LABEL.itemsize
        return f"<View of {count} center{'s' * (count != 1)}>"


def centers_of(handle: _native.ViewHandle, spellings: Spellings, dimension: int) -> Centers:
    labels, positions, origins = handle.centers()
    return Centers(
        np.frombuffer(labels, LABEL),
        np.frombuffer(positions).reshape(-1, dimension),
        spellings.ids_of(np.frombuffer(origins, LABEL)),
    )
