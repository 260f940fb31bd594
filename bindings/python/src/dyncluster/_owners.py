"""What the objects that own a part of the library have in common."""

from typing import TypeVar

from . import _native
from ._options import Progress

_Self = TypeVar("_Self", bound="Closable")


class Closable:
    _handle: _native.Handle | _native.ViewHandle

    def close(self) -> None:
        """Free the memory now, or as soon as a call on another thread ends. Safe to repeat."""
        self._handle.close()

    @property
    def closed(self) -> bool:
        """Whether `close()` has been called."""
        return self._handle.is_closed()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class Cancellable(Closable):
    _handle: _native.Handle

    def set_progress(self, progress: Progress | None) -> None:
        """Have `progress(work)` called now and then during a long call, or with None no longer.

        `work` grows by about one for each distance measured. To cancel the call, raise an
        exception, or return True for `CancelledError`. Ctrl-C cancels with or without a function.
        """
        if progress is not None and not callable(progress):
            raise TypeError(f"progress must be a function or None, not {progress!r}")
        self._handle.set_progress(progress)
