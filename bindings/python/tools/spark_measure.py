"""Measures the figures of docs/guide/spark.md, and prints its tables. `spark-check` runs it."""

import os
import statistics
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import spark_cluster
from plain_engine import MINUTE, expected_events
from pyspark.sql import DataFrame, SparkSession, functions

from dyncluster._arrays import Floats
from dyncluster.spark import cluster
from dyncluster.spark._group import Group
from dyncluster.spark._plan import Columns, Plan
from dyncluster.spark._rows import Row

OPTIONS: dict[str, Any] = {"objective": "k-median", "k": 10, "metric": "haversine"}
KEYS, HOURS, ROWS_AN_HOUR = 32, 24, 600
START = 28_000_020 * MINUTE  # a full hour
SCHEMA = "city long, time long, lat double, lon double"


def positions(random: np.random.Generator, minutes: Floats) -> Floats:
    """Around twenty places in a city, of which the busiest change through the day."""
    places = random.normal([40.7, -74], 0.05, (20, 2))
    chosen = np.round(minutes / 72 + random.normal(0, 4, len(minutes))).astype(int) % 20
    return random.normal(places[chosen], 0.01, (len(minutes), 2))


def demand(city: int) -> pd.DataFrame:
    random = np.random.default_rng(city)
    minutes = random.uniform(0, 60 * HOURS, HOURS * ROWS_AN_HOUR)
    lat, lon = positions(random, minutes).T
    times = START + (minutes * MINUTE).astype(np.int64)
    return pd.DataFrame({"city": city, "time": times, "lat": lat, "lon": lon})


def query(rows: DataFrame) -> DataFrame:
    rows = rows.withColumn("time", functions.timestamp_micros("time"))
    spans: dict[str, Any] = {"every": "10min", "window": "3h"}
    return cluster(rows, key="city", time="time", position=["lat", "lon"], **spans | OPTIONS)


def time_plain_engines(table: pd.DataFrame) -> float:
    began = time.perf_counter()
    for _, own in table.groupby("city"):
        given = own["time"].to_numpy(), own[["lat", "lon"]].to_numpy()
        expected_events(*given, 10 * MINUTE, 180 * MINUTE, START + HOURS * 60 * MINUTE, **OPTIONS)
    return time.perf_counter() - began


def time_stream(spark: SparkSession, inbox: Path, hours_a_trigger: int) -> tuple[float, float]:
    """The seconds of the whole run, and of its median trigger."""
    reader = spark.readStream.schema(SCHEMA).option("maxFilesPerTrigger", hours_a_trigger)
    began = time.perf_counter()
    run = spark_cluster.drain(query(reader.parquet(str(inbox))), Path(f"by-{hours_a_trigger}"))
    triggers = [progress["durationMs"]["triggerExecution"] for progress in run.recentProgress]
    return time.perf_counter() - began, statistics.median(triggers) / 1000


def print_speeds() -> None:
    table = pd.concat(map(demand, range(KEYS)))
    inbox = Path("inbox").resolve()
    inbox.mkdir()
    for hour, part in table.groupby((table["time"] - START) // (60 * MINUTE)):
        part.to_parquet(inbox / f"{hour}.parquet", index=False)
        os.utime(inbox / f"{hour}.parquet", (hour + 1, hour + 1))  # Spark takes the oldest first

    print("| Run | Rows a second | Seconds a trigger |\n|---|---|---|")
    print(f"| Plain engines, in one process | {len(table) / time_plain_engines(table):,.0f} | |")
    with spark_cluster.start(partitions=4) as spark:
        time_stream(spark, inbox, HOURS)  # warms up the JVMs and the workers
        began = time.perf_counter()
        query(spark.read.parquet(str(inbox))).write.parquet("static")
        print(f"| Static | {len(table) / (time.perf_counter() - began):,.0f} | |")
        for hours in (6, 1):
            whole, trigger = time_stream(spark, inbox, hours)
            name = f"Stream, {hours * KEYS * ROWS_AN_HOUR:,} rows a trigger"
            print(f"| {name} | {len(table) / whole:,.0f} | {trigger:.1f} |")


def measure_state(points: int, id: str | None) -> str:
    plan = Plan.checked(Columns(("city",), "time", ("lat", "lon"), id), OPTIONS, "10min", "3h")
    places = positions(np.random.default_rng(0), np.zeros(points)).tolist()
    group = Group(plan, {})
    ids = [f"bus-{n:06}" if id else "" for n in range(points)]
    group.receive([Row(START + n, ids[n], True, places[n], 1.0) for n in range(points)])
    list(group.play(until=START + 10 * MINUTE))
    return f"{sum(map(len, group.state())) / 1000:,.0f} kB"


def print_states() -> None:
    sizes = (100, 1_000, 10_000, 100_000)
    print("| Live points of a key |", " | ".join(f"{points:,}" for points in sizes), "|")
    print("|---" * (len(sizes) + 1) + "|")
    for name, id in (("State, without ids", None), ("With ids of 10 characters", "bus")):
        print(f"| {name} |", " | ".join(measure_state(points, id) for points in sizes), "|")


if __name__ == "__main__":
    print_speeds()
    print()
    print_states()
