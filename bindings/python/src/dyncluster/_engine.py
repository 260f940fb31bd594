"""The engine, and the results that it gives."""

from dataclasses import dataclass
from typing import Any, NamedTuple, SupportsIndex, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native, _options
from ._arrays import LABEL, Floats, Id, Labels, position_rows
from ._options import Distance, Metric, Objective, Options, Proof, Sites, Strategy
from ._text_ids import TextIds, numbered
from ._updates import Updatable

_Self = TypeVar("_Self", bound="Engine")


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
    """For each position, the label of its nearest center and the distance to it."""

    labels: Labels
    distances: Floats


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


class Engine(Updatable):
    """Keeps centers near optimal while points come and go, and changes them seldom.

    Args:
        objective: "k-center", "k-median" or "facility-location".
        dimension: The numbers in a position. Haversine and a matrix imply it.
        k: The most centers, for k-center and k-median.
        strategy: "certified" keeps at most k centers within beta of a lower bound. "competitive"
            bounds the recourse in the worst case instead, at a higher cost.
        metric: A name; a function `distance(point, site)` of two arrays; or a matrix, in which
            case a point's position is a row number and a site's a column number. "haversine"
            takes latitude and then longitude, unless a data frame's names say otherwise.
        sites: Where centers may open. "seen": at points, and a center may outlive its point.
            "live": it may not. "declared": at the places given to `add_sites`.
        beta: How many times the optimum the cost may be. At least 1.
        epsilon: The competitive strategy's slack.
        opening_cost: The price of a center in facility location.
        proof_limit: Past this many points the bound may be an estimate. None takes the library's
            default, and `math.inf` means never.
        seed: The same calls with the same seed give the same results.

    Threads may share an engine: their calls take turns.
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
    ) -> None:
        fields = _options.problem_fields(objective, dimension, k, metric, sites, opening_cost)
        fields["strategy"] = _options.STRATEGIES.code(strategy)
        fields["seed"] = _options.unsigned(seed, "seed", 64)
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

    def centers(self) -> Centers:
        """The centers that are open now."""
        labels, positions, origins = _native.centers(self._handle)
        return Centers(
            np.frombuffer(labels, LABEL),
            np.frombuffer(positions).reshape(-1, self._dimension),
            self._text_ids.ids_of(np.frombuffer(origins, LABEL)),
        )

    def _origins(self) -> Labels:
        return np.frombuffer(_native.centers(self._handle)[2], LABEL)

    def center_origin(self, label: SupportsIndex) -> Any:  # noqa: ANN401
        """The id of the point, or of the declared site, at which an open center opened."""
        return self._text_ids.id_of(_native.center_origin(self._handle, label))

    def changes(self) -> Changes:
        """What the last step did to the centers."""
        opened, closed = _native.changes(self._handle)
        return Changes(np.frombuffer(opened, LABEL), np.frombuffer(closed, LABEL))

    def assign(self, positions: ArrayLike) -> Assignment:
        """The nearest center of any positions, one in each row. Ties go to the lowest label."""
        rows = position_rows(self._ordered(positions), self._dimension)
        labels, distances = _native.assign(self._handle, rows.tobytes())
        return Assignment(np.frombuffer(labels, LABEL), np.frombuffer(distances))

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
        return self._text_ids.wrap(lambda: _native.save(self._handle), self._origins)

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
