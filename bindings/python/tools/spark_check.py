"""Tests of dyncluster.spark that need Spark itself. `spark-check` runs them."""

import os
import re
from collections.abc import Iterator
from datetime import datetime, timezone
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
import spark_cluster
from plain_engine import MINUTE, comparable, expected_events
from pyspark.sql import DataFrame, SparkSession, functions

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


@pytest.mark.usefixtures("spark")
def test_the_guide_s_snippets_print_what_it_says(capsys: pytest.CaptureFixture[str]) -> None:
    text = GUIDE.read_text()
    snippets = re.findall(r"```python\n(.*?)```\n\n```text\n(.*?)```", text, re.DOTALL)
    assert len(snippets) == text.count("```python") > 0
    for code, output in snippets:
        exec(code, {"__name__": "__main__"})
        assert capsys.readouterr().out.strip() == output.strip()
