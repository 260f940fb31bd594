"""The query around the functions of one key. Values change type here, where a fault is a null."""

from pyspark.sql import Column, DataFrame, functions, types

from .._errors import InvalidArgumentError
from ._functions import play_all, play_trigger
from ._group import STATE_SCHEMA
from ._plan import OUTPUT, Plan

# A key travels as JSON, since pandas would change its nulls, large integers and time zones.
_KEY_FORMAT = {
    "timeZone": "UTC",
    "timestampFormat": "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
    "timestampNTZFormat": "yyyy-MM-dd'T'HH:mm:ss.SSSSSS",
}
_OUTPUT_SCHEMA = ", ".join(f"{name} {kind}" for name, kind in ({"key": "string"} | OUTPUT).items())

# The years 1 to 9999 in any time zone, which is what Python can show of an error row's time.
_FIRST_SECOND, _LAST_SECOND = -62_135_510_400, 253_402_214_400


def build(rows: DataFrame, plan: Plan, delay: int, ahead: int | None) -> DataFrame:
    keys = rows.select(*map(_column, plan.columns.key)).schema
    read = _read(rows, plan, ahead)

    # No annotations on these two: PySpark would take them for a choice among kinds of function.
    def on_trigger(key, frames, state):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        return play_trigger(plan, key[0], frames, state)

    def on_all(key, frame):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        return play_all(plan, key[0], frame)

    if rows.isStreaming:
        groups = _watermarked(read, delay).groupBy("key")
        events = groups.applyInPandasWithState(
            on_trigger, _OUTPUT_SCHEMA, STATE_SCHEMA, "append", "EventTimeTimeout"
        )
    else:
        events = read.groupBy("key").applyInPandas(on_all, _OUTPUT_SCHEMA)

    key = functions.from_json("key", keys, _KEY_FORMAT)
    return events.select(
        *(key.getField(name).alias(name) for name in keys.names),
        functions.timestamp_micros("time").alias("time"),
        *(name for name in OUTPUT if name != "time"),
    )


def _column(name: str) -> Column:
    """A name is a name, even with a dot in it."""
    return functions.col("`" + name.replace("`", "``") + "`")


def _read(rows: DataFrame, plan: Plan, ahead: int | None) -> DataFrame:
    """The columns that `screen` takes, and the key."""
    names = plan.columns
    faults = [(_column(name).isNull(), name, "is missing") for name in names.key]

    stamp = _column(names.time).try_cast("timestamp")
    timed = functions.unix_seconds(stamp).between(_FIRST_SECOND, _LAST_SECOND)
    timed = functions.coalesce(timed, functions.lit(False))
    time = functions.when(timed, functions.unix_micros(stamp)).otherwise(0)
    faults.append((~timed, names.time, "is not a time in the years 1 to 9999"))
    if ahead is not None:
        latest = functions.unix_micros(functions.current_timestamp()) + ahead
        faults.append((time > latest, names.time, "is in the future"))

    id, inserts, weight = functions.lit(""), functions.lit(True), functions.lit(1.0)
    if names.id is not None:
        id = functions.coalesce(_column(names.id).cast("string"), id)
        faults.append((id == "", names.id, "is missing"))
    if names.delete is not None:
        deletes = _column(names.delete).try_cast("boolean")
        unread = deletes.isNull() & _column(names.delete).isNotNull()
        faults.append((unread, names.delete, "is neither true nor false"))
        inserts = ~deletes.eqNullSafe(True)
    if names.weight is not None:
        weight = _column(names.weight).try_cast("double")
        faults.append((inserts & weight.isNull(), names.weight, "is not a number"))

    position, unread_positions = _position(rows, plan)
    faults += [(inserts & unread, name, "is not a number") for unread, name in unread_positions]

    nan = functions.lit(float("nan"))
    position = functions.transform(position, lambda value: functions.coalesce(value, nan))
    empty = functions.array().cast("array<double>")
    return rows.select(
        functions.to_json(functions.struct(*map(_column, names.key)), _KEY_FORMAT).alias("key"),
        time.alias("time"),
        timed.alias("timed"),
        id.alias("id"),
        inserts.alias("inserts"),
        functions.coalesce(functions.when(inserts, position), empty).alias("position"),
        functions.coalesce(functions.when(inserts, weight), functions.lit(1.0)).alias("weight"),
        functions.coalesce(*(_problem(*fault) for fault in faults)).alias("problem"),
    )


def _position(rows: DataFrame, plan: Plan) -> tuple[Column, list[tuple[Column, str]]]:
    """An array of doubles, and for each of its columns whether it could not be read."""
    names = plan.columns.position
    if len(names) == 1:
        if isinstance(rows.select(_column(names[0])).schema[0].dataType, types.ArrayType):
            if plan.options["dimension"] == 1:
                raise InvalidArgumentError(f"{names[0]} holds arrays: give a dimension above 1")
            values = _column(names[0]).try_cast("array<double>")
            unread = values.isNull() | functions.exists(values, lambda value: value.isNull())
            return values, [(unread, names[0])]
        if (dimension := plan.options["dimension"]) != 1:
            raise InvalidArgumentError(f"position has 1 column, but dimension is {dimension}")
    numbers = [_column(name).try_cast("double") for name in names]
    faults = [(number.isNull(), name) for number, name in zip(numbers, names, strict=True)]
    return functions.array(*numbers), faults


def _problem(fault: Column, name: str, complaint: str) -> Column:
    value = _column(name).cast("string")
    message = functions.concat(functions.lit(f"{name} {complaint}: '"), value, functions.lit("'"))
    missing = functions.lit(f"{name} is missing")
    return functions.when(fault, functions.coalesce(message, missing))


def _watermarked(read: DataFrame, delay: int) -> DataFrame:
    """Has Spark keep a watermark of the rows that it could read, and drop no row for it.

    With timeouts by event time, Spark silently drops the rows whose watermarked column is behind
    the watermark. It knows that column by its metadata. So once the watermark has seen the true
    times, a column with the same metadata and the last of all times takes its place.
    """
    clock = functions.when(functions.col("problem").isNull(), functions.col("time")).otherwise(0)
    marked = read.withColumn("clock", functions.timestamp_micros(clock))
    marked = marked.withWatermark("clock", f"{delay // 1000} milliseconds")
    # Late in the range of pandas, whose times end in 2262 where they count nanoseconds.
    never = functions.timestamp_seconds(functions.lit(9_000_000_000))
    return marked.select(
        *read.columns, never.alias("clock", metadata=marked.schema["clock"].metadata)
    )
