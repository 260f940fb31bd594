"""Measures a partition of 2,000 keys of 1 MB, with a heap of 8 GB. `spark-check` runs it."""

import os
import time
from pathlib import Path

import numpy as np
import spark_cluster
from pyspark.errors import StreamingQueryException
from pyspark.sql import SparkSession

from dyncluster import Engine
from dyncluster.spark import cluster

KEYS, SITES, DIMENSION = 2000, 250, 500


def declare_sites(engine: Engine, key: dict[str, int]) -> None:
    engine.add_sites(range(SITES), np.random.default_rng(key["shop"]).random((SITES, DIMENSION)))


def run(spark: SparkSession, name: str) -> None:
    rows = spark.readStream.csv("inbox", "shop int, second int")
    events = cluster(
        rows.selectExpr("*", f"array_repeat(0.5, {DIMENSION}) as place"),
        key="shop", time="second", position="place", every="1min", setup=declare_sites,
        objective="k-center", k=1, sites="declared", dimension=DIMENSION,
    )  # fmt: skip
    began = time.perf_counter()
    try:
        spark_cluster.drain(events, Path.cwd())
    except StreamingQueryException as error:
        if "OversizedAllocationException" not in str(error):
            raise
        print(f"{name}: fails with OversizedAllocationException")
    else:
        print(f"{name}: {time.perf_counter() - began:.0f} s, worker at {worker_peak():.1f} GB")


def descendants(process: str) -> list[str]:
    lists = Path("/proc", process).glob("task/*/children")
    children = [child for one in lists for child in one.read_text().split()]
    return children + [later for child in children for later in descendants(child)]


def worker_peak() -> float:
    """The most memory that one of Spark's Python workers has had so far, in GB."""
    reports = (Path("/proc", one, "status").read_text() for one in descendants(str(os.getpid())))
    workers = (report for report in reports if report.startswith("Name:\tpython"))
    return max(int(report.split("VmHWM:")[1].split()[0]) for report in workers) / 1e6


def main() -> None:
    inbox = Path("inbox")
    inbox.mkdir()
    alone = {"spark.master": "local[1]", "spark.driver.memory": "8g", "spark.log.level": "OFF"}
    with spark_cluster.session(partitions=1, settings=alone) as spark:
        (inbox / "1").write_text("".join(f"{key},1\n" for key in range(KEYS)) + "0,61")
        run(spark, "Each new key plays a step")
        (inbox / "2").write_text("".join(f"{key},61\n" for key in range(KEYS)))
        run(spark, "Each key gets a row that waits")
        spark.conf.set("spark.sql.execution.arrow.maxRecordsPerBatch", 100)
        run(spark, "Restarted with batches of 100 rows")


if __name__ == "__main__":
    main()
