"""GeoJSON and ArcGIS's points: a row for each, with its position and then its properties.

GDAL would read it too, but points in WGS 84 should need no extra.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..messages import UserError, quoted
from . import json_text, shapes, systems
from .cells import POINT, value
from .table import Table

_POLYGONS = ("Polygon", "MultiPolygon")
_KINDS = ("Point", "MultiPoint", "LineString", "MultiLineString", *_POLYGONS)
_COLLECTIONS = ("Feature", "FeatureCollection", "GeometryCollection")


def recognises(document: object) -> bool:
    match document:
        case {"type": str(kind)} if kind in _COLLECTIONS:
            return True
        case {"type": str(kind), "coordinates": _} if kind in _KINDS:
            return True
        case {"geometryType": "esriGeometryPoint", "features": list()}:
            return True
        case list(parts) | {"features": list(parts)}:
            return any(map(recognises, parts[:1]))
        case {"geometry": geometry} if isinstance(document, dict):
            # A record with fields of its own beside the geometry is a row of a table.
            own = document.keys() - {"geometry", "properties", "id", "bbox"}
            return not own and recognises(geometry)
    return False


def read(documents: list[Any], notes: list[str]) -> Table:
    features = list(_features(documents))
    geometries = [feature.get("geometry") for feature in features]
    inside = _inside_polygons(geometries, notes)
    rows, positions = [], []
    for row, geometry in enumerate(geometries):
        for position in [inside[row]] if row in inside else _positions(geometry, row + 1):
            rows.append(row)
            positions.append(position)
    if any(len(position) > 2 for position in positions):
        notes.append(shapes.ALTITUDES)
    values = np.array([position[:2] for position in positions]).reshape(-1, 2)

    definition = _definition(documents[0])
    system = shapes.system_of(definition, values, notes) if definition else systems.WGS84
    properties = json_text.columns(list(map(_properties, features)))
    return shapes.table_of("GeoJSON", "feature", np.array(rows), values, properties, system)


def _definition(document: object) -> str | None:
    match document:
        case {"crs": {"properties": {"name": str(name)}}} | {"crs": str(name)}:
            return name
        case {"crs": {"properties": {"code": str(code)}}}:
            return f"EPSG:{code}"
        case {"spatialReference": {"latestWkid": str(code)} | {"wkid": str(code)}}:
            return f"{'EPSG' if len(code) < 6 else 'ESRI'}:{code}"
        case {"spatialReference": {"wkt": str(text)}}:
            return text
        case {"crs": crs} if crs:
            return json_text.cell(crs)
    return None


def _features(document: object) -> Iterator[dict[str, Any]]:
    match document:
        case list(parts) | {"features": list(parts)} | {"geometries": list(parts)}:
            for part in parts:
                yield from _features(part)
        case {"type": "Feature"} | {"geometry": _} | {"attributes": _} if isinstance(
            document, dict
        ):
            yield document
        case {"type": _, "coordinates": _}:
            yield {"geometry": document}
        case _:
            raise UserError("the file starts as GeoJSON, but has parts that are no features.")


def _inside_polygons(geometries: list[Any], notes: list[str]) -> dict[int, list[float]]:
    rows = [
        n for n, x in enumerate(geometries) if isinstance(x, dict) and x.get("type") in _POLYGONS
    ]
    if not rows:
        return {}

    def place(index: int) -> str:
        return f"feature {rows[index] + 1}"

    parsed, _ = shapes.parse([json_text.cell(geometries[row]) for row in rows], place)
    return dict(zip(rows, shapes.positions(parsed, place, notes)[1].tolist(), strict=True))


def _positions(geometry: object, number: int) -> list[list[float]]:
    """A feature without a place has one position, which is NaN."""
    match geometry:
        case None | {"type": "Point" | "MultiPoint", "coordinates": [] | None}:
            return [[np.nan, np.nan]]
        case {"type": "Point", "coordinates": [_, _, *_] as position}:
            return [[_coordinate(one, number) for one in position[:2]] + [0] * len(position[2:])]
        case {"x": east, "y": north}:
            return _positions({"type": "Point", "coordinates": [east, north]}, number)
        case {"type": "MultiPoint", "coordinates": list(parts)}:
            points = ({"type": "Point", "coordinates": part} for part in parts)
            return [position for point in points for position in _positions(point, number)]
        case {"type": str(kind)} if kind not in ("Point", "MultiPoint"):
            raise shapes.not_a_place(f"feature {number}", kind)
    raise UserError(f"feature {number}: the geometry needs a type, and two coordinates in a list.")


def _coordinate(given: object, number: int) -> float:
    if isinstance(given, json_text.Number):
        return float(given)
    cell = json_text.cell(given)
    if not cell:
        return np.nan
    if "," in cell or (found := value(cell, POINT)) is None:
        raise UserError(f"feature {number}: the coordinate {quoted(cell)} is not a number.")
    return found


def _properties(feature: dict[str, Any]) -> dict[str, Any]:
    own = {"id": feature["id"]} if "id" in feature else {}
    given = feature.get("properties", feature.get("attributes"))
    return own | (given if isinstance(given, dict) else {})
