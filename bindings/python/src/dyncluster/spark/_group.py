"""The engine of one key, with the rows that wait for their step and the ages of its points."""

import json
import re
from collections import OrderedDict, deque
from collections.abc import Iterator
from functools import cached_property
from typing import Any, TypeAlias

from .._engine import Engine
from .._errors import Error, OutOfMemoryError, SnapshotError
from .._text_ids import number_of
from ._plan import Plan
from ._restart import check_layout, check_options
from ._rows import Row, error_at

Event: TypeAlias = dict[str, Any]
State: TypeAlias = tuple[bytes, bytes]

# Spark refuses a checkpoint whose state has another schema, so all but the snapshot is JSON, which
# has a version of its own.
STATE_SCHEMA = "snapshot binary, notes binary"
_VERSION = 1

# The library's ids and indexes mean nothing to the reader of an error row, which has its own id.
_POINT_IN_MESSAGE = re.compile(r"point id \d+( \(index \d+\))?")


class Group:
    """Plays the rows of one key in time order, a step for each interval in which points change."""

    def __init__(self, plan: Plan, key: dict[str, Any], state: State | None = None) -> None:
        self._plan, self._key = plan, key
        self._snapshot = b"" if state is None else bytes(state[0])
        self._options = plan.fixed_part()  # as the snapshot has them
        self._played: int | None = None  # the end of the last step
        self._unnamed = 0  # rows without an id are numbered as they play
        self._waiting: deque[Row] = deque()  # in the order of play
        self._live: OrderedDict[int, tuple[int, str]] = OrderedDict()  # time and id, oldest first
        self._centers: dict[int, tuple[str | None, list[float]]] = {}  # origin and position
        if state is not None:
            self._read(json.loads(bytes(state[1])))

    def _read(self, notes: dict[str, Any]) -> None:
        if notes["version"] != _VERSION:
            raise SnapshotError(f"the checkpoint's state has unknown version {notes['version']}")
        check_options(notes["fixed"], self._plan.fixed_part())
        if "layout" in notes:  # older checkpoints have none
            check_layout(notes["layout"], self._plan.layout())
        self._options = notes["fixed"]
        self._played, self._unnamed = notes["played"], notes["unnamed"]
        self._waiting.extend(Row(*fields) for fields in notes["waiting"])
        for time, id in zip(notes["times"], notes["ids"], strict=True):
            number, text = (number_of(id), id) if isinstance(id, str) else (id, "")
            self._live[number] = time, text
        self._centers = {label: (id, position) for label, id, position in notes["centers"]}

    def state(self) -> State:
        notes = {
            "version": _VERSION,
            "fixed": self._options,
            "layout": self._plan.layout(),
            "played": self._played,
            "unnamed": self._unnamed,
            "waiting": list(self._waiting),
            "times": [time for time, _ in self._live.values()],
            "ids": [id or number for number, (_, id) in self._live.items()],
            "centers": [(label, *center) for label, center in self._centers.items()],
        }
        snapshot = self._engine.save() if "_engine" in vars(self) else self._snapshot
        return snapshot, json.dumps(notes, separators=(",", ":")).encode()

    @cached_property
    def _engine(self) -> Engine:
        """Made only when a step is due: in most triggers, rows just join those that wait."""
        before, self._options = self._options, self._plan.fixed_part()
        if self._snapshot:
            metric = self._plan.options.get("metric")
            engine = Engine.load(self._snapshot, metric if callable(metric) else None)
            # Only what the query has changed, since `setup` may have chosen the rest for this key.
            if changed := {name: x for name, x in self._options.items() if before.get(name) != x}:
                engine.reconfigure(**changed)
            return engine
        engine = Engine(**self._plan.options)
        if self._plan.setup is not None:
            self._plan.setup(engine, self._key)
        return engine

    def receive(self, rows: list[Row]) -> list[Event]:
        """Keeps rows for their steps. Gives an error for each whose step is past."""
        played = self._played
        late = [row for row in rows if played is not None and row.time < played]
        timely = [row for row in rows if played is None or row.time >= played]
        self._waiting = deque(sorted([*self._waiting, *timely]))
        return [error_at(row, "the row is late: its step has been played") for row in late]

    def watermark(self, of_query: int) -> int:
        """Spark's own is never before 1970, so until it moves the key goes by its latest row."""
        if of_query > 0 or not self._waiting:
            return of_query
        return min(self._waiting[-1].time - self._plan.delay, 0)

    def next_step(self) -> int | None:
        """The end of the first step in which a row arrives or a point grows too old."""
        times = [self._waiting[0].time] if self._waiting else []
        if self._plan.window is not None and self._live:
            oldest, _ = next(iter(self._live.values()))
            times.append(oldest + self._plan.window)
        if not times:
            return None
        # A restart with a shorter window can leave points that were due before the last step.
        return self._plan.step_of(
            min(times) if self._played is None else max(min(times), self._played)
        )

    def play(self, until: int) -> Iterator[Event]:
        """Plays the steps that end by this time."""
        while (end := self.next_step()) is not None and end <= until:
            yield from self._step(end)

    def _step(self, end: int) -> Iterator[Event]:
        leaving: list[int] = []
        entering: dict[int, Row] = {}
        while self._waiting and self._waiting[0].time < end:
            row = self._waiting.popleft()
            number = number_of(row.id) if row.id else self._unnamed
            self._unnamed += not row.id
            known = entering.pop(number, None) is not None
            if self._live.pop(number, None) is not None:
                leaving.append(number)
            elif not known and not row.inserts:
                yield error_at(row, "there is no point with this id to delete")
            if row.inserts:
                entering[number] = row

        while self._plan.window is not None and self._live:
            oldest, (time, _) = next(iter(self._live.items()))
            if time + self._plan.window >= end:
                break
            del self._live[oldest]
            leaving.append(oldest)

        since = self._plan.every if self._played is None else end - self._played
        self._engine.set_duration(since / self._plan.every)
        self._played = end
        yield from self._update(leaving, entering)
        yield from self._report(end)

    def _update(self, leaving: list[int], entering: dict[int, Row]) -> Iterator[Event]:
        """One batch. What only playing can find, such as a cost that overflows, splits it."""
        if self._try(leaving, entering):
            self._engine.update(delete=leaving)
            for number, row in entering.items():
                if refusal := self._try([], {number: row}):
                    yield error_at(row, refusal)

    def _try(self, leaving: list[int], entering: dict[int, Row]) -> str:
        rows = entering.values()
        try:
            self._engine.update(
                delete=leaving,
                insert=entering.keys(),
                positions=[row.position for row in rows],
                weights=[row.weight for row in rows],
            )
        except OutOfMemoryError:
            raise  # no fault of the rows, and another attempt at the task may succeed
        except Error as error:
            return _POINT_IN_MESSAGE.sub("the point", str(error))
        self._live.update((number, (row.time, row.id)) for number, row in entering.items())
        return ""

    def _report(self, end: int) -> Iterator[Event]:
        """Compares the centers with the last step's, which also covers `setup` and a split."""
        centers, stats = self._engine.centers(), self._engine.stats()
        labels = centers.labels.tolist()
        for label in sorted(self._centers.keys() - set(labels)):
            id, position = self._centers.pop(label)
            yield {"time": end, "event": "close", "label": label, "id": id, "position": position}
        for n, label in enumerate(labels):
            if label not in self._centers:
                id, position = self._id_of(centers.origins[n]), centers.positions[n].tolist()
                self._centers[label] = id, position
                yield {"time": end, "event": "open", "label": label, "id": id, "position": position}
        figures = ("points", "unserved", "centers", "recourse", "cost", "lower_bound", "proof")
        yield {"time": end, "event": "stats"} | {name: getattr(stats, name) for name in figures}

    def _id_of(self, origin: int | str) -> str | None:
        if isinstance(origin, str) or self._plan.options.get("sites") == "declared":
            return str(origin)
        return self._live.get(int(origin), (0, ""))[1] or None
