"""Parquet and Feather, read by Arrow. GeoParquet's geometry becomes the coordinates."""

import json
import struct
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from ..._arrays import Floats
from ..messages import UserError
from . import shapes, systems
from .cells import POINT
from .extras import reading_with
from .table import Column, Table

PARQUET, FEATHER = b"PAR1", b"ARROW1"

# How a point starts in well-known binary, and the layout of its numbers, in either byte order.
_WKB_POINTS = {b"\1\1\0\0\0": "<dd", b"\0\0\0\0\1": ">dd"}
_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}


def read(raw: bytes, notes: list[str]) -> Table:
    kind = "Parquet" if raw.startswith(PARQUET) else "Feather"
    with reading_with("pyarrow", kind):
        import pyarrow
        import pyarrow.parquet

        if raw.startswith(PARQUET):
            source = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(raw)).read(use_threads=False)
        else:
            source = pyarrow.ipc.open_file(pyarrow.BufferReader(raw)).read_all()
        if source.num_rows == 0:
            raise UserError("the file has no rows")
        metadata = source.schema.metadata or {}
        if b"geo" in metadata:
            return _with_geometry(kind, source, json.loads(metadata[b"geo"]), notes)
        columns = [_column(n, name, data) for n, (name, data) in enumerate(_fields(source), 1)]
        index = json.loads(metadata.get(b"pandas", "{}")).get("index_columns", [])
    table = Table(kind, columns, np.arange(1, source.num_rows + 1), "row", decimal=POINT)
    table.index = [column for column in columns if column.name in index]
    return table


def _fields(source: Any) -> Iterator[tuple[str, Any]]:  # noqa: ANN401
    """The columns, and after them the members of those that are structs, as "location.lat"."""
    import pyarrow

    fields = list(zip(source.column_names, source.columns, strict=True))
    for name, data in fields:  # the list grows
        yield name, data
        if pyarrow.types.is_struct(data.type):
            members = zip(data.type, data.flatten(), strict=True)
            fields.extend((f"{name}.{field.name}", member) for field, member in members)


def _column(number: int, name: str, data: Any) -> Column:  # noqa: ANN401
    from pyarrow import types

    if (vectors := _vectors(data)) is not None:
        return Column.of_vectors(number, name, vectors)
    if types.is_float64(data.type) or types.is_integer(data.type):
        values = np.asarray(data.to_numpy(), dtype=float)
        if np.isfinite(values).all():
            return Column(number, name, partial(_cells, data), values)
    return Column(number, name, _cells(data))


def _vectors(data: Any) -> Floats | None:  # noqa: ANN401
    """The quick way through lists of numbers, if all have one length. Others are read as text."""
    from pyarrow import compute, types

    lists = (types.is_list, types.is_large_list, types.is_fixed_size_list)
    if not any(is_kind(data.type) for is_kind in lists):
        return None
    if not (types.is_floating(data.type.value_type) or types.is_integer(data.type.value_type)):
        return None
    lengths = compute.list_value_length(data).drop_null().unique().to_pylist()
    if len(lengths) != 1 or lengths[0] < 2:
        return None
    values = np.full((len(data), lengths[0]), np.nan)
    flat = compute.list_flatten(data).to_numpy(zero_copy_only=False)
    values[data.is_valid().to_numpy()] = flat.reshape(-1, lengths[0])
    return values


def _cells(data: Any) -> list[str]:  # noqa: ANN401
    import pyarrow

    if getattr(data.type, "tz", None):  # the instants are in UTC, whatever zone is named
        naive = _cells(data.cast(pyarrow.timestamp(data.type.unit)))
        return [cell and cell + "Z" for cell in naive]
    if pyarrow.types.is_duration(data.type):
        counts = data.cast(pyarrow.int64()).to_pylist()
        return ["" if n is None else _duration(n, _PER_SECOND[data.type.unit]) for n in counts]
    try:
        values = data.cast(pyarrow.string()).to_pylist()
    except pyarrow.ArrowException:  # lists, structs and bytes
        values = [x.hex() if isinstance(x, bytes) else x for x in data.to_pylist()]
    if any(isinstance(value, str) and "\0" in value for value in values[:1]):
        values = [x.hex() if isinstance(x, bytes) else x for x in data.to_pylist()]
    return ["" if value is None else str(value).strip() for value in values]


def _duration(count: int, per_second: int) -> str:
    """As pandas prints one."""
    seconds, rest = divmod(count, per_second)
    days, seconds = divmod(seconds, 86_400)
    fraction = f".{rest * 10**9 // per_second:09}".rstrip("0") if rest else ""
    return f"{days} days {seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}{fraction}"


def _with_geometry(kind: str, source: Any, geo: dict[str, Any], notes: list[str]) -> Table:  # noqa: ANN401
    primary = geo["primary_column"]
    about, geometries = geo["columns"][primary], source[primary].to_pylist()

    def place(row: int) -> str:
        return f"row {row + 1}"

    encoding, rows = about.get("encoding", "WKB"), np.arange(len(geometries))
    if encoding == "point":
        values = np.array([(x["x"], x["y"]) if x else (None, None) for x in geometries], float)
    elif encoding == "WKB" and all(x is None or x[:5] in _WKB_POINTS for x in geometries):
        values = np.array(list(map(_point, geometries)))
    elif encoding == "WKB":
        rows, values = shapes.positions(shapes.parse(geometries, place)[0], place, notes)
    else:
        raise UserError(f"the geometry is encoded as {encoding}. Save it with the encoding WKB.")
    # No `crs` means degrees, and a null one means unknown.
    definition = _definition(about.get("crs", systems.WGS84.definition))
    others = {name: _cells(source[name]) for name in source.column_names if name != primary}
    system = shapes.system_of(definition, values, notes)
    return shapes.table_of(kind, "row", rows, values, others, system)


def _point(shape: bytes | None) -> tuple[float, ...]:
    """Shapely would read it too, but plain points should need no library beside Arrow."""
    return struct.unpack_from(_WKB_POINTS[shape[:5]], shape, 5) if shape else (np.nan, np.nan)


def _definition(crs: object) -> str | None:
    match crs:
        case {"id": {"authority": authority, "code": code}}:
            return f"{authority}:{code}"
        case dict():
            return json.dumps(crs)
    return None if crs is None else str(crs)
