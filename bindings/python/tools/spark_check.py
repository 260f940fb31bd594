"""Tests of dyncluster.spark that need Spark itself. `spark-check` runs them."""

import os
import re
import warnings
from collections.abc import Iterator
from datetime import datetime, timezone
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
import spark_cluster
from plain_engine import MINUTE, comparable, expected_events
from pyspark.errors import StreamingQueryException
from pyspark.sql import DataFrame, SparkSession, functions, types
from pyspark.sql.pandas.utils import require_minimum_pandas_version

from dyncluster import InvalidArgumentError
from dyncluster.spark import cluster

Record = dict[str, Any]
GUIDE = Path(__file__).parents[3] / "docs/guide/spark.md"
OPTIONS: dict[str, Any] = {"objective": "k-median", "k": 10, "metric": "haversine"}


@pytest.fixture(scope="module")
def spark() -> Iterator[SparkSession]:
    session = spark_cluster.start(partitions=2)
    # So that the rows of a key do come in several frames.
    session.conf.set("spark.sql.execution.arrow.maxRecordsPerBatch", 500)
    yield session
    session.stop()


def collected(result: DataFrame) -> list[Record]:
    timed = result.withColumn("time", functions.unix_micros("time"))
    return [row.asDict() for row in timed.collect()]


def read_pickups() -> pd.DataFrame:
    file = Path(os.environ["DC_DATA_DIR"]) / "streams/pickups-nyc.csv"
    if not file.exists():
        pytest.skip(f"{file} is absent, so only generated pickups are checked")
    table = pd.read_csv(file, names=["time", "lat", "lon", "base"], header=0)
    times = pd.to_datetime(table["time"], format="%m-%d-%y %H:%M")
    table["base"] = "NYC " + table["base"]  # bare, Spark hashes both to one partition
    return table.assign(time=times.to_numpy("datetime64[us]").astype(np.int64))


def generate_pickups() -> pd.DataFrame:
    """Two busy bases, and one that falls silent and whose points leave by timeouts alone."""
    random = np.random.default_rng(0)
    minutes = random.integers(0, 24 * 60, 6000)
    drift = 0.05 * np.sin(minutes / 200)
    lat, lon = random.normal([40.7, -74.0], 0.02, (6000, 2)).T + drift
    base = np.where(minutes < 100, "night", random.choice(["north", "south"], 6000))
    time = (23_000_000 + minutes) * MINUTE
    return pd.DataFrame({"time": time, "lat": lat, "lon": lon, "base": base})


@pytest.mark.parametrize("source", [read_pickups, generate_pickups])
def test_pickups_by_base_match_plain_engines(
    spark: SparkSession,
    tmp_path: Path,
    source: Any,  # noqa: ANN401
) -> None:
    pickups = source().sample(frac=1, random_state=1)
    every, window, delay = 10 * MINUTE, 180 * MINUTE, 30 * MINUTE

    executors = tmp_path / "executors"
    executors.mkdir()

    def note_executor(*_: object) -> None:
        (executors / Path.cwd().name).touch()  # each works in a folder named by its number

    def query(rows: DataFrame) -> DataFrame:
        rows = rows.withColumn("time", functions.timestamp_micros("time"))
        named: dict[str, Any] = {"every": "10min", "window": "3h", "delay": "30min"}
        named["setup"] = note_executor
        return cluster(rows, key="base", time="time", position=["lat", "lon"], **named | OPTIONS)

    def compare(events: list[Record], until: int | None) -> None:
        assert [event for event in events if event["event"] == "error"] == []
        for base, own in pickups.groupby("base"):
            end = own["time"].max() + every if until is None else until
            given = own["time"].to_numpy(), own[["lat", "lon"]].to_numpy()
            expected = expected_events(*given, every, window, end, **OPTIONS)
            assert sum(event[1] == "close" for event in expected) > 0
            assert comparable(event for event in events if event["base"] == base) == expected

    # Six files, with rows up to the delay out of order. The query stops after every second one.
    arrival = pickups["time"] + np.random.default_rng(2).integers(0, delay, len(pickups))
    inbox, schema = tmp_path / "inbox", "time long, lat double, lon double, base string"
    inbox.mkdir()
    for n, part in pickups.groupby(pd.qcut(arrival, 6, labels=False)):
        part.to_parquet(inbox / f"{n}.parquet", index=False)
        os.utime(inbox / f"{n}.parquet", (n + 1, n + 1))  # Spark takes the oldest first
        if n % 2 == 1:
            reader = spark.readStream.schema(schema).option("maxFilesPerTrigger", 1)
            run = spark_cluster.drain(query(reader.parquet(str(inbox))), tmp_path)
            assert (run.recentProgress[0]["batchId"] > 0) == (n > 1)

    assert len(list(executors.iterdir())) == spark_cluster.EXECUTORS
    streamed = collected(spark.read.parquet(str(tmp_path / "output")))
    compare(streamed, until=pickups["time"].max() - delay)
    compare(collected(query(spark.read.parquet(str(inbox)))), until=None)


def test_bad_and_late_rows_are_errors_and_the_stream_goes_on(
    spark: SparkSession, tmp_path: Path
) -> None:
    inbox = tmp_path / "inbox"
    inbox.mkdir()

    def feed(name: str, lines: list[str]) -> list[Record]:
        (inbox / name).write_text("\n".join(lines))
        columns = ("city", "at", "bus", "lat", "lon", "load", "gone")
        rows = spark.readStream.csv(str(inbox), ", ".join(f"{name} string" for name in columns))
        named: dict[str, Any] = {"id": "bus", "weight": "load", "delete": "gone", "every": "1min"}
        result = cluster(rows, key="city", time="at", position=["lat", "lon"], **named | OPTIONS)
        spark_cluster.drain(result, tmp_path)
        return collected(spark.read.parquet(str(tmp_path / "output")))

    bad = {
        ",2020-01-01 00:00:01,x,1,1,1,": "city is missing",
        "Oslo,,x,1,1,1,": "at is missing",
        "Oslo,noon,x,1,1,1,": "at is not a time in the years 1 to 9999: 'noon'",
        "Oslo,2999-01-01,x,1,1,1,": "at is in the future: '2999-01-01'",
        "Oslo,2020-01-01 00:00:01,,1,1,1,": "bus is missing",
        "Oslo,2020-01-01 00:00:01,x,north,1,1,": "lat is not a number: 'north'",
        "Oslo,2020-01-01 00:00:01,x,1,,1,": "lon is missing",
        "Oslo,2020-01-01 00:00:01,x,1,1,,": "load is missing",
        "Oslo,2020-01-01 00:00:01,x,1,1,1,maybe": "gone is neither true nor false: 'maybe'",
        "Oslo,2020-01-01 00:00:01,x,1,NaN,1,": "the position has a coordinate that is not finite",
        "Oslo,2020-01-01 00:00:01,x,,,,true": "there is no point with this id to delete",
    }
    feed(
        "1.csv",
        [*bad, "Oslo,2020-01-01 00:00:01,bus-7,1,1,1,", "Rome,2020-01-01 00:09:00,a,2,2,1,"],
    )
    later = ["Oslo,2020-01-01 00:00:02,x,1,1,1,", "Oslo,2020-01-01 00:09:01,bus-7,,,,true"]
    events = feed("2.csv", [*later, "Rome,2020-01-01 00:10:00,a,3,3,1,"])

    errors = sorted(event["error"] for event in events if event["event"] == "error")
    expected = sorted([*bad.values(), "the row is late: its step has been played"])
    assert [error[: len(start)] for error, start in zip(errors, expected, strict=True)] == expected
    oslo = [event for event in events if event["city"] == "Oslo"]
    assert [event[2] for event in comparable(oslo) if event[1] == "stats"] == [1, 0]
    assert {event["id"] for event in events if event["event"] == "open"} == {"bus-7", "a"}


def test_keys_keep_their_values_and_positions_may_be_arrays(spark: SparkSession) -> None:
    shift = datetime(2020, 1, 1, 0, 0, 0, 123456, timezone.utc)
    vectors = [(0, [0.0, 1.0, 2.0]), (1, [1.0, 1.0, 2.0]), (0, [0.0, None, 2.0])]
    rows = spark.createDataFrame(
        [(2**62 + n, shift, 61, 2**62 + 1, vector) for n, vector in vectors],
        "`tenant.id` long, shift timestamp, second int, item long, vector array<float>",
    )
    named: dict[str, Any] = {"key": ["tenant.id", "shift"], "time": "second", "id": "item"}
    named |= {"position": "vector", "every": "1min", "objective": "k-center", "k": 1}
    with pytest.raises(InvalidArgumentError, match="holds arrays"):
        cluster(rows, **named)

    events = collected(cluster(rows, dimension=3, **named))
    opened = [event for event in events if event["event"] == "open"]
    assert sorted((e["tenant.id"], e["time"], e["id"], e["position"]) for e in opened) == [
        (2**62 + n, 2 * MINUTE, str(2**62 + 1), [n, 1, 2]) for n in (0, 1)
    ]
    assert {event["shift"].astimezone(timezone.utc) for event in events} == {shift}
    errors = [event["error"] for event in events if event["event"] == "error"]
    assert errors == ["vector is not a number: '[0.0, null, 2.0]'"]


class Inbox:
    """A stream of a city, a time and one coordinate, which runs once for each list of lines."""

    def __init__(self, spark: SparkSession, folder: Path) -> None:
        self._spark, self._folder = spark, folder
        self._path = folder / "inbox"
        self._path.mkdir()
        self.rows = spark.readStream.csv(str(self._path), "city string, at string, x double")

    def add(self, *lines: str) -> None:
        (self._path / f"{len(list(self._path.iterdir()))}.csv").write_text("\n".join(lines))

    def points(self, result: DataFrame) -> list[int]:
        """Of each step so far. There must be no error."""
        spark_cluster.drain(result, self._folder)
        events = collected(self._spark.read.parquet(str(self._folder / "output")).orderBy("time"))
        assert {event["event"] for event in events} <= {"open", "close", "stats"}
        return [event["points"] for event in events if event["event"] == "stats"]


def on_a_line(rows: DataFrame, **changes: Any) -> DataFrame:  # noqa: ANN401
    usual: dict[str, Any] = {"key": "city", "time": "at", "position": "x", "every": "1min"}
    return cluster(rows, objective="k-median", k=2, **usual | changes)


def test_a_changed_key_stops_the_query_until_it_is_changed_back(
    spark: SparkSession, tmp_path: Path
) -> None:
    inbox = Inbox(spark, tmp_path)

    def query(city: str, name: str = "CITY") -> DataFrame:
        return on_a_line(inbox.rows.selectExpr(f"{city} as {name.lower()}", "at", "x"), key=name)

    inbox.add("7,2020-01-01 00:00:01,1", "7,2020-01-01 00:01:01,2")
    assert inbox.points(query("int(city)")) == [1]
    inbox.add("7,2020-01-01 00:01:02,3")  # which wakes no key of the checkpoint by a timeout
    for changed in (query("int(city)", "town"), query("city")):
        with pytest.raises(StreamingQueryException, match=r"has key=\['CITY: integer'\]"):
            inbox.points(changed)
    inbox.add("7,2020-01-01 00:02:01,4")
    assert inbox.points(query("bigint(city)")) == [1, 3]


@pytest.mark.parametrize("year", [1960, 2300])
def test_delay_counts_in_any_year(spark: SparkSession, tmp_path: Path, year: int) -> None:
    inbox = Inbox(spark, tmp_path)
    result = on_a_line(inbox.rows, delay="1h", ahead=None)
    inbox.add(f"a,{year}-01-01 00:00:01,1")
    assert inbox.points(result) == []
    inbox.add(f"a,{year}-01-01 00:00:02,2", f"a,{year}-01-01 01:01:00,3")
    assert inbox.points(result) == [2]


@pytest.mark.parametrize("kind", ["at", "collate(at, 'UNICODE_CI')", "cast(at as variant)"])
def test_a_time_needs_its_date(spark: SparkSession, kind: str) -> None:
    partial = ["08:01", " 8:1", "T08", "T08:01", "08:01:02.5Z", "08:01:02+01:00", "1200", "2024"]
    whole = ["2024-05", "2024-5-1", " 2024-05-01T00", "+2024-05-01 01:00:00+01:00"]
    texts = spark.createDataFrame([(text,) for text in partial + whole], "at string")
    events = collected(on_a_line(texts.selectExpr("'a' city", f"{kind} at", "0 x")))
    errors = {(event["time"], event["error"]) for event in events if event["event"] == "error"}
    assert errors == {(None, f"at lacks its date: '{text}'") for text in partial}
    stats = [(event["time"], event["points"]) for event in events if event["event"] == "stats"]
    assert stats == [(1_714_521_660_000_000, len(whole))]


@pytest.mark.parametrize("time", ["date'1970-01-01'", "parse_json('30')", "30.5"])
def test_times_of_other_types(spark: SparkSession, time: str) -> None:
    events = collected(on_a_line(spark.sql(f"select 'a' city, {time} at, 0 x")))
    assert {(event["time"], event["error"]) for event in events} == {(MINUTE, None)}


def test_a_column_of_times_of_day(spark: SparkSession) -> None:
    if not hasattr(types, "TimeType"):
        pytest.skip("this PySpark has no type for times of day")
    spark.conf.set("spark.sql.timeType.enabled", True)
    [event] = collected(on_a_line(spark.sql("select 'a' city, time'08:01:00' at, 0 x")))
    assert event["error"] == "at lacks its date: '08:01:00'"


@pytest.mark.parametrize(
    ("collation", "other"),
    [("UTF8_LCASE", "oslo"), ("de_CI_AI", "Öslo"), ("UTF8_BINARY_RTRIM", "Oslo ")],
)
def test_what_a_collation_holds_equal_is_one_key_or_id(
    spark: SparkSession, tmp_path: Path, collation: str, other: str
) -> None:
    names = [(other, other), ("Oslo", "Oslo"), (other, "bus"), ("Rome", "bus")]
    collated = [f"collate({name}, '{collation}') as {name}" for name in ("city", "bus")]
    table = spark.createDataFrame(names, "city string, bus string")
    rows = table.selectExpr(*collated, "1 at", "0 x")
    stats = on_a_line(rows, id="bus").where("event = 'stats'")
    assert sorted(map(tuple, stats.select("city", "points").collect())) == [
        ("Oslo", 2),
        ("Rome", 1),
    ]
    nested = on_a_line(rows.withColumn("city", functions.struct("city")))
    assert nested.where("event = 'stats'").count() == 2

    stream = Inbox(spark, tmp_path).rows
    with pytest.warns(UserWarning, match="city has a collation"):
        on_a_line(stream.selectExpr(collated[0], "at", "x"))


def test_the_extra_brings_a_pandas_that_pyspark_supports() -> None:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        require_minimum_pandas_version()
    assert caught == []


@pytest.mark.parametrize(("persisted", "engines"), [(True, 1), (False, 2)])
def test_the_guide_s_way_to_split_a_batch_runs_each_engine_once(
    spark: SparkSession, tmp_path: Path, persisted: bool, engines: int
) -> None:
    [code] = re.findall(r"^(def split[^`]*)```", GUIDE.read_text(), re.MULTILINE)
    log = tmp_path / "engines"

    def note_engine(*_: object) -> None:
        with log.open("a") as file:
            file.write("x")

    inbox = Inbox(spark, tmp_path)
    inbox.add("a,2020-01-01 00:00:01,1", "a,2020-01-01 00:01:01,2", "a,noon,3")
    names: dict[str, Any] = {"folder": tmp_path, "events": on_a_line(inbox.rows, setup=note_engine)}
    exec(code if persisted else code.replace("batch.persist()", ""), names)
    run = names["writer"].option("checkpointLocation", str(tmp_path / "checkpoint"))
    run.trigger(availableNow=True).start().awaitTermination()
    assert len(log.read_text()) == engines
    assert spark.read.parquet(str(tmp_path / "errors")).count() == 1


@pytest.mark.usefixtures("spark")
def test_the_guide_s_snippets_print_what_it_says(capsys: pytest.CaptureFixture[str]) -> None:
    text = GUIDE.read_text()
    snippets = re.findall(r"```python[^\n]*\n([^`]*)```\n\n```text\n([^`]*)```", text)
    assert len(snippets) == text.count("```python") - 1 > 0  # `split` has a test of its own
    names = {"__name__": "__main__"}
    for code, output in snippets:
        exec(code, names)
        assert capsys.readouterr().out.strip() == output.strip()
