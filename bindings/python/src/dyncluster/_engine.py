"""The engine."""

import functools
from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec, SupportsIndex, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _matrix, _native, _options
from ._arrays import LABEL, Id, Ids, Labels, pack_entries, pack_ids, position_rows
from ._errors import InvalidArgumentError
from ._options import Distance, Metric, Objective, Options, Sites, Strategy
from ._results import Assignment, Centers, Changes, Clusters, Reassigned, Report, Stats
from ._text_ids import TextIds, numbered
from ._updates import Updatable

_Self = TypeVar("_Self", bound="Engine")
_Arguments = ParamSpec("_Arguments")


class Engine(Updatable):
    """Keeps centers near optimal while points come and go, and changes them seldom.

    Args:
        objective: "k-center", "k-median" or "facility-location".
        dimension: The numbers in a position. Haversine and a matrix imply it.
        k: The most centers, for k-center and k-median.
        strategy: "certified" keeps at most k centers within beta of a lower bound. "competitive"
            bounds the recourse in the worst case instead, at a higher cost. "hybrid" keeps that
            bound, and fills the free slots with good centers.
        metric: A name; a function `distance(point, site)` of two arrays; or a matrix, in which
            case a point's position is a row number and a site's a column number. The matrix may
            be condensed, as SciPy's `pdist` gives it. "haversine" takes latitude and then
            longitude, unless a data frame's names say otherwise.
        sites: Where centers may open. "seen": at points, and a center may outlive its point.
            "live": it may not. "declared": at the places given to `add_sites`.
        beta: How many times the optimum the cost may be. At least 1.
        epsilon: The slack of the competitive and hybrid strategies.
        opening_cost: The price of a center in facility location.
        proof_limit: Past this many points the bound may be an estimate. None takes the library's
            default, and `math.inf` means never.
        seed: The same calls with the same seed give the same results.
        move_cost: The price of one opening or closing, against the sum of the steps' costs. beta
            still caps each step, so raise that too.
        penalty: The most that a point pays for each unit of weight, or 0 for no limit. With it, a
            matrix or a function may give infinity for no route.
        radius: Within it a point pays nothing, and beyond it the penalty. k-median then is maximal
            coverage, and facility location with a high penalty set cover. 0 is none.
        outliers: How many of the farthest points k-center leaves out of its cost.

    Threads may share an engine: their calls take turns. With several writers, use `reporting`.
    """

    def __init__(
        self,
        objective: Objective,
        *,
        dimension: int | None = None,
        k: int | None = None,
        strategy: Strategy = "certified",
        metric: Metric = "euclidean",
        sites: Sites = "seen",
        beta: float = 1.1,
        epsilon: float = 0.25,
        opening_cost: float = 0.0,
        proof_limit: float | None = None,
        seed: int = 0,
        move_cost: float = 0.0,
        penalty: float = 0.0,
        radius: float = 0.0,
        outliers: int = 0,
    ) -> None:
        fields = _options.problem_fields(objective, dimension, k, metric, sites, opening_cost)
        fields["strategy"] = _options.STRATEGIES.code(strategy)
        fields["seed"] = _options.unsigned(seed, "seed", 64)
        fields["outliers"] = _options.unsigned(outliers, "outliers", 64)
        fields.update(move_cost=move_cost, penalty=penalty, radius=radius)
        if proof_limit is not None:
            fields["proof_limit"] = _options.limit(proof_limit, "proof_limit", 32)
        handle = _native.create_engine(beta=beta, epsilon=epsilon, **fields)
        self._adopt(handle, _options.on_globe(fields))
        self._distance = metric if callable(metric) else None

    def pin_site(self, id: Id, pinned: bool = True) -> None:
        """Keep a declared site open, or let it go. It counts toward k. Certified only."""
        [number], texts = numbered([id])
        with self._text_ids.spelling(texts):
            _native.pin_site(self._handle, number, pinned)

    def start(
        self,
        centers: Ids,
        center_positions: ArrayLike | None = None,
        *,
        insert: Ids = (),
        positions: ArrayLike = (),
        weights: ArrayLike | None = None,
    ) -> None:
        """Insert the first points as `update` does, with the centers that exist already.

        These get the next labels in the order given, at no recourse and without being pinned.
        `centers` are the ids of declared sites, or else of points in `insert`. With
        `center_positions`, which needs `sites="seen"`, they are any names for their origins.
        """
        (existing, named), (entering, added) = numbered(centers), numbered(insert)
        ids, places = pack_ids(existing, "centers"), None
        if center_positions is not None:
            rows = position_rows(self._ordered(center_positions), self._dimension)
            places = pack_entries(ids, rows, None, "center_positions")[1]
        rows = position_rows(self._ordered(positions), self._dimension)
        points = pack_entries(pack_ids(entering, "insert"), rows, weights, "weights")
        with self._step(added, {}), self._step(named, named):
            _native.start(self._handle, ids, places, points)

    def reconfigure(
        self, *, k: int | None = None, beta: float | None = None, move_cost: float | None = None
    ) -> None:
        """Change any of these in one step. Centers move only as far as the new values call for."""
        _native.reconfigure(
            self._handle,
            (k is not None, 0 if k is None else _options.unsigned(k, "k", 32)),
            (beta is not None, beta or 0.0),
            (move_cost is not None, move_cost or 0.0),
        )

    def set_duration(self, duration: float) -> None:
        """Have the cost of each step from now on count this many times against `move_cost`.

        On an uneven clock, call it before each step with the time until the next or, if that is
        not known, the time since the last. It is 1 at first, and is no step itself.
        """
        _native.set_duration(self._handle, duration)

    def extend_matrix(self, rows: ArrayLike = (), columns: ArrayLike | None = None) -> None:
        """Append to the matrix, so that new points and sites can name its rows and columns.

        `rows` have the new width, and `columns` the old height. Where the matrix must be square,
        the columns mirror the rows unless they are given. It is no step.
        """
        shape = self._matrix_shape("extend_matrix")
        _native.extend_matrix(self._handle, *_matrix.extension(shape, rows, columns))

    def _matrix_shape(self, call: str) -> tuple[int, int]:
        shape = _native.matrix_shape(self._handle)
        if shape == (0, 0):
            raise InvalidArgumentError(f"{call} needs an engine whose metric is a matrix")
        return shape

    def centers(self) -> Centers:
        """The centers that are open now."""
        labels, positions, origins = _native.centers(self._handle)
        return Centers(
            np.frombuffer(labels, LABEL),
            np.frombuffer(positions).reshape(-1, self._dimension),
            self._text_ids.ids_of(np.frombuffer(origins, LABEL)),
        )

    def _mentioned(self) -> Labels:
        feed = _native.reassigned(self._handle)
        return np.frombuffer(_native.centers(self._handle)[2] + (feed[0] if feed else b""), LABEL)

    def center_origin(self, label: SupportsIndex) -> Any:  # noqa: ANN401
        """The id of the point, or of the declared site, at which an open center opened."""
        return self._text_ids.id_of(_native.center_origin(self._handle, label))

    def changes(self) -> Changes:
        """What the last step did to the centers, whichever thread took it. See `reporting`."""
        opened, closed = _native.changes(self._handle)
        return Changes(np.frombuffer(opened, LABEL), np.frombuffer(closed, LABEL))

    def assign(self, positions: ArrayLike) -> Assignment:
        """The nearest center of any positions, one in each row. Ties go to the lowest label."""
        rows = position_rows(self._ordered(positions), self._dimension)
        return _assignment(*_native.assign(self._handle, rows.tobytes()))

    def assign_rows(self, rows: ArrayLike) -> Assignment:
        """The same for rows that are not in the matrix, each with a distance for every column."""
        given = _matrix.rows_of(rows, self._matrix_shape("assign_rows")[1])
        return _assignment(*_native.assign_rows(self._handle, given.tobytes(), len(given)))

    def center_of(self, ids: Ids) -> Assignment:
        """The same for live points. One that is unserved or an outlier still has its nearest."""
        numbers, texts = numbered(ids)
        with self._text_ids.spelling(texts):
            return _assignment(*_native.center_of(self._handle, pack_ids(numbers, "ids")))

    def members(self, label: SupportsIndex) -> NDArray[Any]:
        """The ids of an open center's points. Integers ascend, and texts come in no order."""
        return self._text_ids.ids_of(np.frombuffer(_native.members(self._handle, label), LABEL))

    def clusters(self) -> Clusters:
        """Each center's number of points, their weight and their cost."""
        labels, counts, weights, costs = _native.clusters(self._handle)
        return Clusters(
            np.frombuffer(labels, LABEL),
            np.frombuffer(counts, LABEL),
            np.frombuffer(weights),
            np.frombuffer(costs),
        )

    def track_reassignments(self, on: bool = True) -> None:
        """Turn `reassigned` on, which lists every live point as new, or off. It is no step."""
        _native.track_reassignments(self._handle, on)

    def reassigned(self) -> Reassigned:
        """The points whose center changed in the last step. Needs `track_reassignments`."""
        moved = self._handle.hold(self._reassigned_if_tracked)
        if moved is None:
            raise InvalidArgumentError("call track_reassignments first")
        return moved

    def _reassigned_if_tracked(self) -> Reassigned | None:
        feed = _native.reassigned(self._handle)
        if feed is None:
            return None
        ids, before, after = (np.frombuffer(part, LABEL) for part in feed)
        return Reassigned(self._text_ids.ids_of(ids), before, after)

    def reporting(self) -> "Reporter":
        """The same steps, each of which returns its own changes: `engine.reporting().insert(...)`.

        The step and the reading share one turn, so no other thread's step comes between them.
        """
        return Reporter(self)

    def _last_report(self) -> Report:
        labels, closed = self.changes()
        if len(labels):
            # Labels only grow, so the centers that just opened are the last.
            _, positions, origins = self.centers()
            opened = Centers(labels, positions[-len(labels) :], origins[-len(labels) :])
        else:
            opened = Centers(labels, np.empty((0, self._dimension)), self._text_ids.ids_of(labels))
        return Report(self.stats().steps, opened, closed, self._reassigned_if_tracked())

    @property
    def recourse(self) -> int:
        """Openings plus closings so far."""
        return _native.recourse(self._handle)

    def stats(self) -> Stats:
        """The counts, the cost and its proof."""
        proof, figures = _native.stats(self._handle)
        return Stats(_options.PROOFS.names[proof], *figures)

    def options(self) -> Options:
        """The options in force, as of an engine that was loaded."""
        return _options.from_fields(_native.options(self._handle), self._distance)

    def save(self) -> bytes:
        """A snapshot, which later releases can load too, and without text ids other languages."""
        return self._text_ids.wrap(lambda: _native.save(self._handle), self._mentioned)

    @classmethod
    def load(
        cls: type[_Self], snapshot: bytes | bytearray | memoryview, distance: Distance | None = None
    ) -> _Self:
        """An engine that goes on as the saved one would. Pass `distance` if it had a function."""
        engine = cls.__new__(cls)
        engine._restore(snapshot, distance)
        return engine

    def _restore(self, snapshot: bytes | bytearray | memoryview, distance: Distance | None) -> None:
        if distance is not None and not callable(distance):
            raise TypeError(f"distance must be a function or None, not {distance!r}")
        frozen = snapshot if isinstance(snapshot, bytes) else memoryview(snapshot).tobytes()
        text_ids, frozen = TextIds.unwrap(frozen)
        handle = _native.load(frozen, None if distance is None else _options.on_bytes(distance))
        # The dimension comes first, since the options would hold a copy of any matrix.
        flat = _native.dimension(handle) == 2
        self._adopt(handle, flat and _options.on_globe(_native.options(handle)))
        self._distance, self._text_ids = distance, text_ids

    def _contradicts(self, option: str, value: object) -> bool:
        in_force = getattr(self.options(), option)
        return value is not None and not np.array_equal(np.asarray(value), in_force)

    def __getstate__(self) -> dict[str, Any]:
        ours = ("_handle", "_dimension", "_on_globe", "_distance", "_text_ids")
        others = {name: value for name, value in vars(self).items() if name not in ours}
        return {"snapshot": self.save(), "distance": self._distance, "attributes": others}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state["attributes"])
        self._restore(state["snapshot"], state["distance"])

    def __repr__(self) -> str:
        if self.closed:
            return f"<{type(self).__name__}, closed>"
        return f"<{type(self).__name__} of dimension {self._dimension}>"


def _assignment(labels: bytearray, distances: bytearray) -> Assignment:
    return Assignment(np.frombuffer(labels, LABEL), np.frombuffer(distances))


def _reported(
    step: Callable[Concatenate[Engine, _Arguments], None],
) -> Callable[Concatenate["Reporter", _Arguments], Report]:
    @functools.wraps(step, assigned=("__name__", "__doc__"))
    def method(
        reporter: "Reporter", /, *arguments: _Arguments.args, **keywords: _Arguments.kwargs
    ) -> Report:
        engine = reporter._engine

        def take() -> Report:
            # By name, since a subclass may have its own.
            getattr(engine, step.__name__)(*arguments, **keywords)
            return engine._last_report()

        return engine._handle.hold(take)

    return method


class Reporter:
    """Takes an engine's steps, and returns a `Report` of each. `Engine.reporting` makes one."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    insert = _reported(Engine.insert)
    delete = _reported(Engine.delete)
    update = _reported(Engine.update)
    add_sites = _reported(Engine.add_sites)
    remove_sites = _reported(Engine.remove_sites)
    pin_site = _reported(Engine.pin_site)
    start = _reported(Engine.start)
    reconfigure = _reported(Engine.reconfigure)
