"""Text ids, for a library whose ids are numbers.

A text's number is its 64-bit BLAKE2b hash. That needs no table on the way in, so the library still
finds repeated and unknown ids itself, and a call that is interrupted cannot leave the two at odds.
The table here serves the way back: the ids in results and in messages.
"""

import hashlib
import json
import re
import struct
import threading
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._errors import DuplicateIdError, Error, SnapshotError

Mentioned: TypeAlias = Callable[[], NDArray[np.uint64]]
"""Gives the numbers of the ids that results name: origins of centers, and reassigned points."""

_Result = TypeVar("_Result")

_MAGIC = b"DYNCLTXT"
_VERSION = 1
_HEADER = struct.Struct("<8sIQI")  # magic, version, and the table's length and CRC-32

# Pruning reads all the centers, so it waits until there is enough to drop.
_LEAST_TO_PRUNE = 256
# After a search of a snapshot it also waits until the texts take about as much room as that did.
_BYTES_FOR_A_TEXT = 256

_ID_IN_MESSAGE = re.compile(r"(?<=\bid )\d+")


def number_of(text: str) -> int:
    """The id by which the library knows this text, in any process and release."""
    digest = hashlib.blake2b(text.encode("utf-8", "surrogatepass"), digest_size=8).digest()
    return int.from_bytes(digest, "little")


def numbered(ids: Any) -> tuple[Any, dict[int, str]]:  # noqa: ANN401
    """A list of ids with numbers in place of its texts, and those texts by number.

    What is no list of ids comes back as it is, for the caller's own checks to refuse.
    """
    if isinstance(ids, str):
        raise TypeError(f"ids come in a sequence, such as [{ids!r}], and not as one text")
    if isinstance(ids, range) or not isinstance(ids, Iterable):
        return ids, {}
    if isinstance(ids, np.ndarray) and (ids.dtype.kind not in "OUT" or ids.ndim != 1):
        return ids, {}
    given = list(ids)
    texts: dict[int, str] = {}
    if any(issubclass(kind, str) for kind in set(map(type, given))):
        for n, one in enumerate(given):
            if isinstance(one, str):
                given[n] = number_of(one)
                _check(texts.setdefault(given[n], str.__str__(one)), one)
    return given, texts


def _check(known: str, given: str) -> None:
    if known != given:
        raise DuplicateIdError(f"ids {known!r} and {given!r} have one hash: rename one")


def _found_in(snapshot: bytes, numbers: set[int]) -> set[int]:
    """Those of the numbers that stand anywhere in the snapshot, as 8 bytes.

    No call lists the deleted points at which pending work may yet open a center, but a snapshot
    must hold their ids. Should other bytes match a hash, a text merely stays longer.
    """
    if not numbers or not snapshot:
        return set()
    wanted = np.fromiter(numbers, np.uint64, len(numbers))
    low_bits = np.uint64((16 << len(wanted).bit_length()) - 1)
    likely = np.zeros(int(low_bits) + 1, bool)
    likely[wanted & low_bits] = True
    found: set[int] = set()
    for offset in range(8):
        words = np.frombuffer(snapshot, "<u8", (len(snapshot) - offset) // 8, offset)
        found |= numbers.intersection(words[likely[words & low_bits]].tolist())
    return found


class Spellings(NamedTuple):
    """The texts of one moment. Others may join them, and none leaves."""

    texts: dict[int, str]
    used: bool

    def ids_of(self, numbers: NDArray[np.uint64]) -> NDArray[Any]:
        """The ids as the user gave them: objects if any step had a text id, or else `numbers`."""
        # Another thread's first step with texts shows in results before it has returned.
        if not self.used and (not self.texts or self.texts.keys().isdisjoint(numbers.tolist())):
            return numbers
        return np.array([self.texts.get(n, n) for n in numbers.tolist()], dtype=object)

    @contextmanager
    def in_errors(self, others: dict[int, str] | None = None) -> Iterator[None]:
        """Surrounds a call, and puts texts in place of numbers in its errors."""

        def spell(match: re.Match[str]) -> str:
            number = int(match[0])
            return repr((others or {}).get(number, self.texts.get(number, number)))

        try:
            yield
        except Error as error:
            error.args = (_ID_IN_MESSAGE.sub(spell, str(error)),)
            raise


class TextIds:
    """Keeps the text of each id for as long as a point, a site, a result or pending work has it."""

    _slack = 0

    def __init__(self) -> None:
        self.used = False
        """Whether any step has had a text id."""
        # Pruning replaces it, so that whoever has the old one needs no lock and misses no text.
        self._texts: dict[int, str] = {}
        # The points and sites that have each text. Counts, unlike flags, come out the same in
        # whatever order the threads that share an engine return from their calls.
        self._holders: Counter[int] = Counter()
        self._lock = threading.RLock()

    @contextmanager
    def step(self, added: dict[int, str], removed: dict[int, str]) -> Iterator[None]:
        """Surrounds a call that adds and removes these ids."""
        with self._lock:
            for number, text in removed.items():
                _check(self._texts.get(number, text), text)
            for number, text in added.items():
                _check(self._texts.setdefault(number, text), text)
            self._holders.update(added.keys())
        try:
            with self.spelling(added | removed):
                yield
        except Exception:
            self._release(added)
            raise
        except BaseException:
            # After Ctrl-C the step may stand or not, so the texts on both sides of it stay.
            self.used = self.used or bool(added)
            raise
        self.used = self.used or bool(added)
        self._release(removed)

    def _release(self, numbers: Iterable[int]) -> None:
        with self._lock:
            for number in numbers:
                if self._holders[number] > 1:
                    self._holders[number] -= 1
                else:
                    self._holders.pop(number, None)

    def spelling(self, texts: dict[int, str]) -> AbstractContextManager[None]:
        """Surrounds a call with these ids, and puts texts in place of numbers in its errors."""
        return self.now().in_errors(texts)

    def now(self) -> Spellings:
        return Spellings(self._texts, self.used)

    def beside(self, read: Callable[[], _Result]) -> tuple[_Result, Spellings]:
        """What `read` gives, with the texts of the ids in it, whatever other threads do."""
        while True:
            texts, result = self._texts, read()
            if texts is self._texts:
                return result, Spellings(texts, self.used)

    @property
    def crowded(self) -> bool:
        """Whether it is time to prune."""
        return len(self._texts) >= 2 * len(self._holders) + _LEAST_TO_PRUNE + self._slack

    def prune(self, mentioned: Mentioned) -> None:
        """Now and then, drops the texts that nothing has."""
        if self.crowded:
            self.prune_now(mentioned)

    def prune_now(self, mentioned: Mentioned, pending: bytes = b"") -> None:
        """No step may run meanwhile. `pending` is the library's snapshot, if work is pending."""
        unheld = self._unheld().difference(mentioned().tolist())
        awaited = _found_in(pending, unheld)
        self._slack = len(awaited) + len(pending) // _BYTES_FOR_A_TEXT
        with self._lock:
            gone = unheld - awaited - self._holders.keys()
            self._texts = {n: text for n, text in self._texts.items() if n not in gone}

    def _unheld(self) -> set[int]:
        with self._lock:
            return self._texts.keys() - self._holders.keys()

    def id_of(self, number: int) -> int | str:
        """The id as the user gave it."""
        return self._texts.get(number, number)

    def ids_of(self, numbers: NDArray[np.uint64]) -> NDArray[Any]:
        """The ids as the user gave them: objects if any step had a text id, or else `numbers`."""
        return self.now().ids_of(numbers)

    def wrap(self, snapshot: bytes, mentioned: Mentioned, pending: bool) -> bytes:
        """The library's snapshot, with the table in front of it if any step had a text id.

        No step may have run since the snapshot.
        """
        entries = self._needed(mentioned, snapshot if pending else b"")
        if not entries and not self.used:
            return snapshot
        table = json.dumps(entries, separators=(",", ":"), sort_keys=True).encode()
        return _HEADER.pack(_MAGIC, _VERSION, len(table), zlib.crc32(table)) + table + snapshot

    def _needed(self, mentioned: Mentioned, pending: bytes) -> dict[str, int]:
        if not self._texts:
            return {}
        numbers = mentioned().tolist()
        with self._lock:
            if pending:
                numbers += _found_in(pending, self._unheld())
            holders = dict.fromkeys(self._texts.keys() & numbers, 0) | self._holders
            return {self._texts[number]: count for number, count in holders.items()}

    @classmethod
    def unwrap(cls, saved: bytes) -> tuple["TextIds", bytes]:
        """The table and the library's snapshot, from what `wrap` gave."""
        ids = cls()
        if not saved.startswith(_MAGIC):
            return ids, saved
        if len(saved) < _HEADER.size:
            raise SnapshotError("the snapshot is truncated within its header")
        _, version, length, checksum = _HEADER.unpack_from(saved)
        if version != _VERSION:
            raise SnapshotError(f"the snapshot's text ids have the unknown version {version}")
        end = _HEADER.size + length
        if len(saved) < end:
            raise SnapshotError("the snapshot is truncated within its text ids")
        table = saved[_HEADER.size : end]
        if zlib.crc32(table) != checksum:
            raise SnapshotError("the snapshot's text ids are damaged: their checksum differs")
        for text, holders in _entries(table):
            number = number_of(text)
            ids._texts[number] = text
            if holders > 0:
                ids._holders[number] = holders
        ids.used = True
        return ids, saved[end:]

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_lock"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=threading.RLock())


def _entries(table: bytes) -> list[tuple[str, int]]:
    try:
        return [(text, int(holders)) for text, holders in json.loads(table).items()]
    except (AttributeError, OverflowError, RecursionError, TypeError, ValueError) as error:
        raise SnapshotError(f"the snapshot's text ids are inconsistent: {error}") from None
