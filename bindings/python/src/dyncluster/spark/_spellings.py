"""Keys and ids reach an engine as text. What the types of their columns mean for that text."""

import re

from pyspark.sql import Column, DataFrame, Window, functions, types

from .._misreads import warn

_COLLATION = re.compile(r" collate [\w.]+")
_INTEGER = re.compile(r"\b(?:tinyint|smallint|int|bigint)\b(?!:)|decimal\(\d+,0\)")


def column(name: str) -> Column:
    """A name is a name, even with a dot in it."""
    return functions.col("`" + name.replace("`", "``") + "`")


def type_of(rows: DataFrame, name: str) -> types.DataType:
    return rows.select(column(name)).schema[0].dataType


def spelling_of(kind: types.DataType) -> str:
    """The same for types that give a value the same text, such as int and long."""
    name = _INTEGER.sub("integer", _COLLATION.sub("", kind.simpleString()))
    name = re.sub(r"\b(?:var)?char\(\d+\)", "string", name)
    return re.sub(r"decimal\(\d+,", "decimal(*,", name)


def spelled_alike(rows: DataFrame, key: tuple[str, ...], id: str | None) -> DataFrame:
    """Gives one spelling to the keys that their collation holds equal, and to a key's ids."""
    for name in dict.fromkeys(key if id is None else (*key, id)):
        if not _COLLATION.search(type_of(rows, name).simpleString()):
            continue
        if rows.isStreaming:
            # Spark finds state by a key's bytes, and a checkpoint has the spellings as they came.
            warn(
                f"{name} has a collation, but a stream tells keys and ids apart by their exact "
                f"spelling. Give each value one, as lower({name}) does, and COLLATE UTF8_BINARY"
            )
            continue
        equals = Window.partitionBy(*map(column, key if name in key else (*key, name)))
        spelling = functions.to_json(functions.struct(column(name))).cast("binary")
        shortest = functions.struct(functions.length(spelling), spelling)
        rows = rows.withColumn(name, functions.min_by(column(name), shortest).over(equals))
    return rows
