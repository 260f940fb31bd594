"""A local cluster of two executors, which listens on the loopback address only."""

import os
import time
from collections.abc import Mapping
from pathlib import Path

import pyspark
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.streaming.query import StreamingQuery

EXECUTORS = 2


def session(partitions: int, settings: Mapping[str, str]) -> SparkSession:
    home = Path(pyspark.__file__).parent
    scala = next(home.glob("jars/spark-core_*")).name.removeprefix("spark-core_").split("-")[0]
    os.environ.update(SPARK_HOME=str(home), SPARK_SCALA_VERSION=scala, SPARK_LOCAL_IP="127.0.0.1")
    os.environ.update(OMP_NUM_THREADS="1", TZ="UTC")
    usual: dict[str, bool | float | int | str | None] = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.log.level": "ERROR",
        "spark.locality.wait": "0s",  # or short tasks all wait for the executor with their input
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.shuffle.partitions": partitions,
    }
    return SparkSession.builder.config(map={**usual, **settings}).getOrCreate()


def start(partitions: int) -> SparkSession:
    spark = session(partitions, {"spark.master": f"local-cluster[{EXECUTORS},1,1024]"})
    tracker = spark.sparkContext._jsc.sc().statusTracker()
    deadline = time.monotonic() + 300
    while len(tracker.getExecutorInfos()) <= EXECUTORS:  # the driver is among them
        if time.monotonic() > deadline:
            raise TimeoutError("the executors did not start")
        time.sleep(0.2)
    return spark


def drain(result: DataFrame, folder: Path) -> StreamingQuery:
    """Runs a stream from its checkpoint until it has read all there is, and stops it."""
    writer = result.writeStream.option("checkpointLocation", str(folder / "checkpoint"))
    query = writer.trigger(availableNow=True).start(str(folder / "output"), "parquet")
    query.awaitTermination()
    return query
