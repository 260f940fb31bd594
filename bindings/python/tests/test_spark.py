"""What happens to the rows of one key, without Spark. `tools/spark-check` covers the rest."""

import json
import math
import re
import sys
from dataclasses import replace
from datetime import timedelta
from typing import Any

import numpy as np
import pandas as pd
import pytest
from plain_engine import MINUTE, comparable, expected_events

from dyncluster import Engine, InvalidArgumentError, SnapshotError
from dyncluster.spark import cluster
from dyncluster.spark._functions import play_all, play_trigger
from dyncluster.spark._plan import Columns, Plan, microseconds
from dyncluster.spark._restart import SENTRY_KEY

Record = dict[Any, Any]
KEY = '{"city":"Oslo"}'
BATCH_ROWS = 10_000
UNNAMED = Columns(("city",), "time", ("lat", "lon"))
NAMED = Columns(("city",), "time", ("lat", "lon"), id="bus", delete="gone")
MEDIAN: dict[str, Any] = {"objective": "k-median", "k": 3}
FOLLOWING: dict[str, Any] = {"objective": "k-median", "k": 9, "sites": "live"}


def row(minute: float, id: str, *position: float, **others: object) -> Record:
    """A row as the query hands it over. Without a position it is a deletion."""
    return {
        "time": round(minute * MINUTE),
        "timed": True,
        "id": id,
        "inserts": bool(position),
        "position": np.array(position),
        "weight": 1.0,
        "problem": None,
    } | others


def static(plan: Plan, rows: list[Record]) -> list[Record]:
    return list(play_all(plan, KEY, pd.DataFrame(rows)).to_dict("records"))


def only(kind: str, events: list[Record], *names: str) -> list[tuple[Any, ...]]:
    return [tuple(event[name] for name in names) for event in events if event["event"] == kind]


class Stream:
    """Calls the function of one key when Spark would, and keeps its state as Spark does."""

    def __init__(self, plan: Plan, key: str = KEY) -> None:
        self.plan, self.key = plan, key
        self.rows_sent = 0
        self.getOption: tuple[bytearray, ...] | None = None
        self.timeout = math.inf
        self._watermark = 0

    def getCurrentWatermarkMs(self) -> int:  # noqa: N802
        return self._watermark

    def setTimeoutTimestamp(self, timestamp: int) -> None:  # noqa: N802
        assert timestamp >= max(self._watermark, 1)
        self.timeout = timestamp

    def update(self, state: tuple[bytes, bytes]) -> None:
        self.getOption = tuple(map(bytearray, state))

    def trigger(self, watermark_minute: float, rows: list[Record]) -> list[Record]:
        self._watermark = round(watermark_minute * 60_000)
        if not rows and self.timeout >= self._watermark:
            return []
        self.timeout = math.inf
        frames = (pd.DataFrame(rows[n::3]) for n in range(3))
        output = play_trigger(self.plan, self.key, frames, self, BATCH_ROWS)
        records = [record for frame in output for record in frame.to_dict("records")]
        self.rows_sent = len(records)
        return [record for record in records if record["event"]]


@pytest.mark.parametrize(
    "options",
    [
        MEDIAN,
        {"objective": "k-center", "k": 4, "metric": "haversine"},
        {"objective": "facility-location", "opening_cost": 5, "strategy": "competitive"},
        MEDIAN | {"metric": lambda a, b: abs(a - b).sum()},
    ],
)
def test_any_order_and_any_triggers_give_what_a_plain_engine_does(options: dict[str, Any]) -> None:
    random = np.random.default_rng(8)
    minutes = random.integers(0, 100, 120)
    minutes[minutes > 60] += 100  # long enough for the window to empty
    positions = random.normal(size=(120, 2)) + minutes[:, None] / 10
    rows = [row(minute, "", *at) for minute, at in zip(minutes, positions, strict=True)]
    plan = Plan.checked(UNNAMED, options, "10min", "25min")

    def expected(until: int) -> list[tuple[Any, ...]]:
        spans = 10 * MINUTE, 25 * MINUTE, until * MINUTE
        return expected_events(minutes * MINUTE, positions, *spans, **options)

    assert comparable(static(plan, rows)) == expected(200)

    stream, events = Stream(plan), []
    arrivals = (minutes + random.integers(0, 15, 120)) // 7
    for trigger in range(40):
        arrived = [rows[n] for n in np.flatnonzero(arrivals == trigger)]
        events += stream.trigger(max(0, 7 * trigger - 15), arrived)
    assert only("error", events) == []
    assert comparable(events) == expected(300)
    assert stream.timeout == math.inf


def test_ids_move_leave_and_name_the_centers() -> None:
    stream = Stream(Plan.checked(NAMED, FOLLOWING, "10min", "30min"))
    events = stream.trigger(10, [row(2, "bus-7", 1, 1), row(1, "bus-7", 0, 0), row(3, "7", 9, 9)])
    events += stream.trigger(20, [row(12, "bus-7", 2, 2), row(12, "bus-7")])
    events += stream.trigger(30, [row(21, "brief", 5, 5), row(22, "brief"), row(23, "nobody")])
    events += stream.trigger(50, [])
    moves = [(10, "7", [9, 9]), (10, "bus-7", [1, 1]), (20, "bus-7", [2, 2])]
    ends = [(20, "bus-7", [1, 1]), (40, "7", [9, 9]), (50, "bus-7", [2, 2])]
    for kind, expected in (("open", moves), ("close", ends)):
        found = only(kind, events, "time", "id", "position")
        assert sorted((time // MINUTE, *rest) for time, *rest in found) == expected
    assert only("error", events, "id", "error") == [
        ("nobody", "there is no point with this id to delete")
    ]


def test_a_row_is_late_only_once_its_step_has_been_played() -> None:
    stream = Stream(Plan.checked(NAMED, FOLLOWING, "10min"))
    assert stream.trigger(9.99, [row(9, "a", 0, 0)]) == []
    assert only("stats", stream.trigger(10, []), "time", "points") == [(10 * MINUTE, 1)]
    events = stream.trigger(50, [row(9.99, "late", 1, 1), row(10, "behind", 2, 2)])
    assert only("error", events, "id", "error") == [
        ("late", "the row is late: its step has been played")
    ]
    assert only("open", events, "time", "id") == [(20 * MINUTE, "behind")]


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        (row(5, "a", 91, 0), "^the position has a latitude outside"),
        (row(5, "a", math.nan, 0), "not finite"),
        (row(5, "a", 1, 2, 3), "3 numbers, not 2"),
        (row(5, "a", 1, 2, weight=-1.0), "weight -1.0"),
        (row(5, "a", 1, 2, weight=math.nan), "weight nan"),
        (row(99, "a", 1, 2, weight=1e151), "weight 1e"),
        (row(0, "a", 1, 2, timed=False, problem="time is missing"), "time is missing"),
    ],
)
def test_a_bad_row_is_an_error_and_changes_nothing_else(bad: Record, message: str) -> None:
    plan = Plan.checked(NAMED, MEDIAN | {"metric": "haversine"}, "10min")
    good = [row(n, id, n, -n) for n, id in enumerate("abcde")]
    error, *others = static(plan, [*good, bad])
    assert others == static(plan, good)
    assert (error["id"], error["time"]) == ("a", bad["time"] if bad["timed"] else None)
    assert re.search(message, error["error"])
    assert len(static(plan, [bad])) == 1


def test_a_row_that_fails_only_in_play_is_an_error_too() -> None:
    def distance(point: Any, site: Any) -> float:  # noqa: ANN401
        return math.nan if 13 in (point[0], site[0]) else float(abs(point - site).sum())

    plan = Plan.checked(NAMED, FOLLOWING | {"metric": distance}, "10min")
    rows = [row(1, "a", 0, 0), row(1, "b", 1, 0), row(11, "a"), row(12, "c", 13, 0)]
    events = static(plan, [*rows, row(13, "d", 5, 0), row(21, "d")])
    assert only("error", events, "id") == [("c",)]
    assert only("stats", events, "points") == [(2,), (2,), (1,)]


def test_names_say_which_column_is_the_latitude() -> None:
    columns = Columns(("city",), "time", ("pickup_lon", "pickup_lat"))
    plan = Plan.checked(columns, MEDIAN | {"k": 1, "metric": "haversine"}, "10min")
    events = static(plan, [row(1, "", 110, 60, weight=2.0), row(2, "", 111, 60), row(3, "", 1, 99)])
    assert only("stats", events, "cost") == [(pytest.approx(55.597, abs=1e-3),)]
    assert only("open", events, "position") == [([110, 60],)]
    assert only("error", events, "position") == [([1, 99],)]


def test_setup_declares_the_sites_of_its_key_once() -> None:
    def setup(engine: Engine, key: dict[str, Any]) -> None:
        engine.add_sites([4, 5], {"Oslo": [[0, 0], [9, 9]]}[key["city"]])
        engine.pin_site(5)

    stream = Stream(Plan.checked(UNNAMED, MEDIAN | {"sites": "declared"}, "1min", setup=setup))
    events = stream.trigger(1, [row(0, "", 1, 0, weight=3.0)])
    events += stream.trigger(2, [row(1, "", 9, 7)])
    assert sorted(only("open", events, "id")) == [("4",), ("5",)]
    assert only("stats", events, "cost") == [(3,), (5,)]


def test_a_restart_may_change_the_window_but_not_the_engine() -> None:
    stream = Stream(Plan.checked(UNNAMED, MEDIAN, "10min", "1d"))
    stream.trigger(60, [row(1, "", 0, 0), row(55, "", 1, 1)])
    stream.plan = Plan.checked(UNNAMED, MEDIAN, "10min", "30min")
    events = stream.trigger(70, [row(61, "", 2, 2)])
    assert only("stats", events, "time", "points") == [(70 * MINUTE, 2)]

    stream.plan = Plan.checked(UNNAMED, MEDIAN | {"seed": np.int64(4)}, "10min")
    with pytest.raises(InvalidArgumentError, match="has seed=None, and the query seed=4"):
        stream.trigger(80, [row(71, "", 0, 0)])
    stream.update((b"", b'{"version":2}'))
    with pytest.raises(SnapshotError, match="version 2"):
        stream.trigger(80, [row(71, "", 0, 0)])


def plan_with(spellings: dict[str, str], **columns: Any) -> Plan:  # noqa: ANN401
    plan = Plan.checked(replace(NAMED, **columns), MEDIAN, "10min")
    return replace(plan, spellings={"city": "string", "bus": "integer"} | spellings)


@pytest.mark.parametrize("key", [KEY, SENTRY_KEY])
@pytest.mark.parametrize(
    ("changed", "message"),
    [
        (plan_with({"town": "string"}, key=("town",)), r"key=\['city: string'\].*'town: string'"),
        (plan_with({"zone": "string"}, key=("city", "zone")), "zone: string"),
        (plan_with({"city": "integer"}), "city: integer"),
        (plan_with({"bus": "double"}), "id='double'"),
        (plan_with({}, position=("lon", "lat")), "has position="),
        (plan_with({}, position=("height", "lat")), "has position="),
        (replace(plan_with({}), options=FOLLOWING | {"dimension": 2}), "sites='live'"),
    ],
)
def test_a_restart_may_not_read_the_columns_anew(key: str, changed: Plan, message: str) -> None:
    stream = Stream(plan_with({}), key)
    stream.trigger(0, [row(1, "7", 0, 0)])
    stream.plan = changed
    with pytest.raises(InvalidArgumentError, match=message):
        stream.trigger(0, [row(2, "7", 0, 0)])


def test_a_restart_may_rename_all_but_the_key() -> None:
    stream = Stream(plan_with({}))
    stream.trigger(10, [row(1, "7", 0, 0)])
    stream.plan = plan_with({"tram": "string"}, time="at", id="tram", position=("north", "lon"))
    assert only("stats", stream.trigger(20, [row(11, "7", 1, 1)]), "points") == [(1,)]


def test_a_restart_on_the_globe_may_swap_named_columns() -> None:
    options = MEDIAN | {"k": 1, "metric": "haversine"}
    stream = Stream(Plan.checked(UNNAMED, options, "10min"))
    stream.trigger(0, [row(1, "", 60, 10)])
    stream.plan = Plan.checked(replace(UNNAMED, position=("lon", "lat")), options, "10min")
    events = stream.trigger(10, [row(2, "", 11, 60)])
    assert only("stats", events, "cost") == [(pytest.approx(55.597, abs=1e-3),)]


@pytest.mark.parametrize("key", ["city", "town"])
def test_a_checkpoint_from_before_layouts(key: str) -> None:
    stream = Stream(plan_with({}))
    stream.trigger(10, [row(1, "7", 0, 0), row(11, "8", 1, 1)])
    assert stream.getOption is not None
    snapshot, notes = stream.getOption
    older = {name: value for name, value in json.loads(notes).items() if name != "layout"}
    stream.update((bytes(snapshot), json.dumps(older).encode()))
    stream.plan = plan_with({}, key=(key,))
    [*_, last] = stream.trigger(20, [])
    if key == "city":
        assert last["points"] == 2
    else:
        assert last["error"].startswith(f"the engine of {KEY} has stopped")


def test_delay_counts_before_1970() -> None:
    stream = Stream(Plan.checked(NAMED, FOLLOWING, "10min", delay="30min"))
    assert stream.trigger(0, [row(-95, "a", 0, 0), row(-61, "b", 1, 1)]) == []
    events = stream.trigger(0, [row(-91, "c", 2, 2), row(-60, "d", 3, 3)])
    assert only("stats", events, "time", "points") == [(-90 * MINUTE, 2)]
    assert only("error", events) == []
    assert only("stats", stream.trigger(1, []), "points") == [(3,), (4,)]


def test_a_large_state_fills_its_share_of_a_batch() -> None:
    stream = Stream(Plan.checked(UNNAMED, MEDIAN, "10min"))
    assert stream.trigger(0, [row(1, "", n / 7, n / 9) for n in range(5000)]) == []
    assert stream.getOption is not None
    held = sum(map(len, stream.getOption)) * BATCH_ROWS / stream.rows_sent
    assert 60e6 < held < 70e6


def test_a_restart_may_change_k_from_the_next_step_on() -> None:
    stream = Stream(Plan.checked(UNNAMED, MEDIAN, "10min"))
    stream.trigger(10, [row(1, "", x, 0) for x in (0, 1, 20)])
    stream.plan = Plan.checked(UNNAMED, MEDIAN | {"k": 2}, "10min")
    assert stream.trigger(15, [row(11, "", 20, 0)]) == []
    events = stream.trigger(20, [])
    assert only("stats", events, "centers", "cost") == [(2, 1)]
    assert len(only("close", events)) == 1


@pytest.mark.parametrize(("pause", "site"), [(1, "old"), (1000, "new")])
def test_a_step_counts_against_a_price_for_as_long_as_it_took(pause: int, site: str) -> None:
    """The new site saves 1 a minute, and to move there costs 200."""

    def setup(engine: Engine, _: object) -> None:
        engine.add_sites(["old", "new"], [[10, 0], [9, 0]])
        engine.start(["old"])

    options = MEDIAN | {"k": 1, "sites": "declared", "beta": 3, "move_cost": 100, "penalty": 50}
    plan = Plan.checked(NAMED, options, "1min", setup=setup)
    events = static(plan, [row(n * pause, "a", 0, 0) for n in range(10)])
    assert only("open", events, "id")[-1] == (site,)
    assert set(only("stats", events, "unserved")) == {(0,)}


def test_durations() -> None:
    spellings: list[str | timedelta] = ["90min", "1.5h", "90 minutes", timedelta(seconds=5400)]
    assert {microseconds(text, "every") for text in spellings} == {90 * MINUTE}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"every": 10}, "every must be a timedelta"),
        ({"every": "10m"}, "every must be a timedelta"),
        ({"every": "0s"}, "at least 1"),
        ({"every": "1.5ms"}, "whole milliseconds"),
        ({"window": "1min"}, "window must be at least every"),
        ({"options": MEDIAN | {"beta": 0}}, "beta"),
        ({"options": MEDIAN | {"dimension": 3}}, "2 columns, but dimension is 3"),
        ({"options": MEDIAN | {"sites": "declared"}}, "needs setup"),
        ({"options": MEDIAN | {"deferred": True}}, "deferred cannot be used"),
        ({"columns": Columns(("Label",), "t", ("x",))}, "rename the key"),
        ({"columns": Columns((), "t", ("x",))}, "at least one column"),
        ({"columns": Columns(("city",), "t", ("x",), delete="gone")}, "delete needs id"),
    ],
)
def test_a_bad_plan_is_refused_before_any_row(change: dict[str, Any], message: str) -> None:
    good: dict[str, Any] = {"columns": UNNAMED, "options": MEDIAN, "every": "10min"}
    with pytest.raises(InvalidArgumentError, match=message):
        Plan.checked(**good | change)


def test_without_pyspark_the_message_gives_the_command(monkeypatch: pytest.MonkeyPatch) -> None:
    for module in ("pyspark", "pyspark.sql"):
        monkeypatch.setitem(sys.modules, module, None)
    rows: Any = None
    with pytest.raises(ImportError, match=r"pip install .*python\[spark\]"):
        cluster(rows, key="city", time="time", position="x", every="1s", **MEDIAN)
