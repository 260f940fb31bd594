"""Parquet, read by Arrow. GeoParquet's points become coordinates, as GeoJSON's do."""

import json
import struct
from functools import partial
from typing import Any

import numpy as np

from ..messages import UserError
from .cells import POINT
from .extras import reading_with
from .geojson import with_geometry
from .table import Column, Format, Table

_WKB_POINTS = (1, 1001, 2001, 3001)  # also with an altitude, a measure, or both


def read(raw: bytes, form: Format, notes: list[str]) -> Table:
    with reading_with("pyarrow", "Parquet"):
        import pyarrow
        import pyarrow.parquet

        source = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(raw)).read(use_threads=False)
        if source.num_rows == 0:
            raise UserError("the file has no rows")
        table = Table("Parquet", [], np.arange(1, source.num_rows + 1), "row", decimal=POINT)
        metadata = source.schema.metadata or {}
        if b"geo" in metadata:
            return _with_points(table, source, json.loads(metadata[b"geo"]), notes)
        for n, (name, data) in enumerate(zip(source.column_names, source.columns, strict=True), 1):
            exact = pyarrow.types.is_float64(data.type) or pyarrow.types.is_integer(data.type)
            values = np.asarray(data.to_numpy(), dtype=float) if exact else None
            if values is not None and np.isfinite(values).all():
                table.columns.append(Column(n, name, partial(_cells, data), values))
            else:
                table.columns.append(Column(n, name, _cells(data)))
        return table


def _cells(data: Any) -> list[str]:  # noqa: ANN401
    import pyarrow

    if getattr(data.type, "tz", None):  # the instants are in UTC, whatever zone is named
        naive = _cells(data.cast(pyarrow.timestamp(data.type.unit)))
        return [cell and cell + "Z" for cell in naive]
    try:
        values = data.cast(pyarrow.string()).to_pylist()
    except pyarrow.ArrowException:  # lists, structs and bytes
        values = data.to_pylist()
    return ["" if value is None else str(value).strip() for value in values]


def _with_points(table: Table, source: Any, geo: dict[str, Any], notes: list[str]) -> Table:  # noqa: ANN401
    primary = geo["primary_column"]
    points = [_point(shape, row) for row, shape in enumerate(source[primary].to_pylist(), 1)]
    others = {name: _cells(source[name]) for name in source.column_names if name != primary}
    # A projection's description names the system in degrees on which it rests: only its id counts.
    crs = geo["columns"][primary].get("crs")
    name = json.dumps(crs.get("id")) if isinstance(crs, dict) else crs
    east_and_north = [list(cells) for cells in zip(*points, strict=True)]
    return with_geometry(table, east_and_north, others, name, notes)


def _point(shape: object, row: int) -> tuple[str, str]:
    match shape:
        case None:
            return "", ""
        case {"x": x, "y": y}:
            return repr(x), repr(y)
        case bytes():
            order = "<" if shape[0] else ">"
            if struct.unpack_from(f"{order}I", shape, 1)[0] in _WKB_POINTS:
                x, y = struct.unpack_from(f"{order}dd", shape, 5)
                return repr(x), repr(y)
    raise UserError(f"row {row}: the geometry is not a point. A GIS can give its centroid.")
