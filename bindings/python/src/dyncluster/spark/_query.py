"""The query around the functions of one key. Values change type here, where a fault is a null."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import pyarrow as pa
from pyspark.sql import Column, DataFrame, functions, types

from .._errors import InvalidArgumentError
from ._functions import play_all, play_trigger
from ._group import STATE_SCHEMA
from ._plan import OUTPUT, Plan
from ._restart import SENTRY_KEY
from ._spellings import column, spelled_alike, spelling_of, type_of

# A key travels as JSON, since pandas would change its nulls, large integers and time zones.
_KEY_FORMAT = {
    "timeZone": "UTC",
    "timestampFormat": "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
    "timestampNTZFormat": "yyyy-MM-dd'T'HH:mm:ss.SSSSSS",
}
_OUTPUT_SCHEMA = ", ".join(f"{name} {kind}" for name, kind in ({"key": "string"} | OUTPUT).items())
_BATCH_ROWS = "spark.sql.execution.arrow.maxRecordsPerBatch"

# The years 1 to 9999 in any time zone, which is what Python can show of an error row's time.
_FIRST_SECOND, _LAST_SECOND = -62_135_510_400, 253_402_214_400


def build(rows: DataFrame, plan: Plan, ahead: int | None) -> DataFrame:
    names = plan.columns
    keys = rows.select(*map(column, names.key)).schema
    spelled = [name for name in (*names.key, names.id) if name is not None]
    plan = replace(plan, spellings={name: spelling_of(type_of(rows, name)) for name in spelled})
    read = _read(spelled_alike(rows, names.key, names.id), plan, ahead)

    # Past this many, the blank rows that fill a batch would cost more than the states they send.
    batch_rows = min(int(rows.sparkSession.conf.get(_BATCH_ROWS) or 0), 1_000_000)

    # No annotations on these two: PySpark would take them for a choice among kinds of function.
    def on_trigger(key, frames, state):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        return play_trigger(plan, key[0], frames, state, batch_rows)

    def on_all(key, frame):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        return play_all(plan, key[0], frame)

    if rows.isStreaming:
        watched = read.mapInArrow(_with_sentry, read.schema)
        groups = _watermarked(watched, plan.delay).groupBy("key")
        events = groups.applyInPandasWithState(
            on_trigger, _OUTPUT_SCHEMA, STATE_SCHEMA, "append", "EventTimeTimeout"
        ).where("event is not null")
    else:
        events = read.groupBy("key").applyInPandas(on_all, _OUTPUT_SCHEMA)

    key = functions.from_json("key", keys, _KEY_FORMAT)
    return events.select(
        *(key.getField(name).alias(name) for name in keys.names),
        functions.timestamp_micros("time").alias("time"),
        *(name for name in OUTPUT if name != "time"),
    )


def _read(rows: DataFrame, plan: Plan, ahead: int | None) -> DataFrame:
    """The columns that `screen` takes, and the key."""
    names = plan.columns
    faults = [(column(name).isNull(), name, "is missing") for name in names.key]

    stamp = column(names.time).try_cast("timestamp")
    timed = functions.unix_seconds(stamp).between(_FIRST_SECOND, _LAST_SECOND)
    dated = _has_date(rows, names.time)
    faults.append((stamp.isNotNull() & ~dated, names.time, "lacks its date"))
    timed = functions.coalesce(timed & dated, functions.lit(False))
    time = functions.when(timed, functions.unix_micros(stamp)).otherwise(0)
    faults.append((~timed, names.time, "is not a time in the years 1 to 9999"))
    if ahead is not None:
        latest = functions.unix_micros(functions.current_timestamp()) + ahead
        faults.append((time > latest, names.time, "is in the future"))

    id, inserts, weight = functions.lit(""), functions.lit(True), functions.lit(1.0)
    if names.id is not None:
        id = functions.coalesce(column(names.id).cast("string"), id)
        faults.append((id == "", names.id, "is missing"))
    if names.delete is not None:
        deletes = column(names.delete).try_cast("boolean")
        unread = deletes.isNull() & column(names.delete).isNotNull()
        faults.append((unread, names.delete, "is neither true nor false"))
        inserts = ~deletes.eqNullSafe(True)
    if names.weight is not None:
        weight = column(names.weight).try_cast("double")
        faults.append((inserts & weight.isNull(), names.weight, "is not a number"))

    position, unread_positions = _position(rows, plan)
    faults += [(inserts & unread, name, "is not a number") for unread, name in unread_positions]

    nan = functions.lit(float("nan"))
    position = functions.transform(position, lambda value: functions.coalesce(value, nan))
    empty = functions.array().cast("array<double>")
    return rows.select(
        functions.to_json(functions.struct(*map(column, names.key)), _KEY_FORMAT).alias("key"),
        time.alias("time"),
        timed.alias("timed"),
        id.alias("id"),
        inserts.alias("inserts"),
        functions.coalesce(functions.when(inserts, position), empty).alias("position"),
        functions.coalesce(functions.when(inserts, weight), functions.lit(1.0)).alias("weight"),
        functions.coalesce(*(_problem(*fault) for fault in faults)).alias("problem"),
    )


def _has_date(rows: DataFrame, name: str) -> Column:
    """Spark would put "08:01" on the day of the run, and take "1200" as a year."""
    kind = type_of(rows, name)
    if isinstance(kind, types.NumericType | types.TimestampType | types.TimestampNTZType):
        return functions.lit(True)
    dated = column(name).cast("string").rlike(r"^\W*\d{4,}-\d")
    if isinstance(kind, types.VariantType):  # which may hold seconds
        return dated | ~functions.schema_of_variant(column(name)).rlike("^(STRING|TIME\\b)")
    return dated


def _position(rows: DataFrame, plan: Plan) -> tuple[Column, list[tuple[Column, str]]]:
    """An array of doubles, and for each of its columns whether it could not be read."""
    names = plan.columns.position
    if len(names) == 1:
        if isinstance(type_of(rows, names[0]), types.ArrayType):
            if plan.options["dimension"] == 1:
                raise InvalidArgumentError(f"{names[0]} holds arrays: give a dimension above 1")
            values = column(names[0]).try_cast("array<double>")
            unread = values.isNull() | functions.exists(values, lambda value: value.isNull())
            return values, [(unread, names[0])]
        if (dimension := plan.options["dimension"]) != 1:
            raise InvalidArgumentError(f"position has 1 column, but dimension is {dimension}")
    numbers = [column(name).try_cast("double") for name in names]
    faults = [(number.isNull(), name) for number, name in zip(numbers, names, strict=True)]
    return functions.array(*numbers), faults


def _problem(fault: Column, name: str, complaint: str) -> Column:
    value = column(name).cast("string")
    message = functions.concat(functions.lit(f"{name} {complaint}: '"), value, functions.lit("'"))
    missing = functions.lit(f"{name} is missing")
    return functions.when(fault, functions.coalesce(message, missing))


def _with_sentry(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    """Adds a copy of a partition's first row, under the sentry's key."""
    sent = False
    for batch in batches:
        if not sent and batch.num_rows > 0:
            key, *others = batch.slice(0, 1).columns
            yield pa.record_batch([pa.array([SENTRY_KEY], key.type), *others], schema=batch.schema)
            sent = True
        yield batch


def _watermarked(read: DataFrame, delay: int) -> DataFrame:
    """Has Spark keep a watermark of the rows that it could read, and drop no row for it.

    With timeouts by event time, Spark silently drops the rows whose watermarked column is behind
    the watermark. It knows that column by its metadata. So once the watermark has seen the true
    times, a column with the same metadata and only nulls, which are never behind, takes its place.
    """
    clock = functions.when(functions.col("problem").isNull(), functions.col("time")).otherwise(0)
    marked = read.withColumn("clock", functions.timestamp_micros(clock))
    marked = marked.withWatermark("clock", f"{delay // 1000} milliseconds")
    never = functions.lit(None).cast("timestamp")
    return marked.select(
        *read.columns, never.alias("clock", metadata=marked.schema["clock"].metadata)
    )
