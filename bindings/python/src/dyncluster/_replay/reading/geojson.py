"""GeoJSON points: a row for each, with its position first and its properties after."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..messages import UserError, quoted
from .cells import POINT
from .table import Column, Table

_BETWEEN = re.compile(r"[\s\x1e]*")  # a sequence has one object after another
# WGS 84, and the datums of Europe, North America and Australia that lie within metres of it.
_IN_DEGREES = re.compile(r"CRS:?8[34]|\b(4326|4979|4258|4269|4283|7844)\b", re.IGNORECASE)
_NOT_GEOJSON = "the file is JSON, but not GeoJSON with points in it. Save the table as CSV."


def read(text: str, notes: list[str]) -> Table:
    try:
        documents = list(_documents(text))
        features = [feature for document in documents for feature in _features(document)]
    except json.JSONDecodeError as error:
        raise UserError(
            f"line {error.lineno}, character {error.colno}: this is not valid JSON: {error.msg}."
        ) from None
    except RecursionError:
        raise UserError(_NOT_GEOJSON) from None

    numbers, positions, properties = [], [], []
    for number, feature in enumerate(features, 1):
        for position in _positions(feature.get("geometry"), number):
            numbers.append(number)
            positions.append(position)
            properties.append(_properties(feature))
    if not numbers:
        raise UserError("the file has no features")
    if any(len(position) > 2 for position in positions):
        notes.append("The points' altitudes were left out.")

    crs = documents[0].get("crs") if isinstance(documents[0], dict) else None
    return with_geometry(
        Table("GeoJSON", [], np.array(numbers), "feature", decimal=POINT),
        [[_cell(position[n]) for position in positions] for n in (0, 1)],
        {
            name: [_cell(one.get(name)) for one in properties]
            for name in dict.fromkeys(name for one in properties for name in one)
        },
        json.dumps(crs) if crs else None,
        notes,
    )


def with_geometry(
    table: Table,
    east_and_north: list[list[str]],
    properties: dict[str, list[str]],
    crs: str | None,
    notes: list[str],
) -> Table:
    """Fills in the columns. Without a reference system, `crs`, positions are in degrees."""
    in_degrees = crs is None or _IN_DEGREES.search(crs) is not None
    if not in_degrees:
        notes.append("The file names a projection, so its positions were taken as in a plane.")
    names = ("longitude", "latitude") if in_degrees else ("x", "y")
    named = [*zip(names, east_and_north, strict=True), *properties.items()]
    table.columns = [Column(n, name, cells) for n, (name, cells) in enumerate(named, 1)]
    table.coordinates = table.columns[:2]
    table.metric = "haversine" if in_degrees else None
    return table


def _documents(text: str) -> Iterator[object]:
    """Numbers stay as they were written, so that a long id keeps its digits."""
    decoder = json.JSONDecoder(
        parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object
    )
    end = 0
    while (between := _BETWEEN.match(text, end)) and between.end() < len(text):
        document, end = decoder.raw_decode(text, between.end())
        yield document


def _object(members: list[tuple[str, Any]]) -> dict[str, Any]:
    made = dict(members)
    for name, value in members if len(made) < len(members) else ():
        if made[name] != value:
            raise UserError(f"an object has two values for {quoted(name)}. Remove one.")
    return made


def _features(document: object) -> Iterator[dict[str, Any]]:
    match document:
        case list(parts) | {"features": list(parts)} | {"geometries": list(parts)}:
            for part in parts:
                yield from _features(part)
        case {"type": "Feature"} | {"geometry": _} if isinstance(document, dict):
            yield document
        case {"type": _, "coordinates": _}:
            yield {"geometry": document}
        case _:
            raise UserError(_NOT_GEOJSON)


def _positions(geometry: object, number: int) -> list[list[Any]]:
    """A feature without a place has one position, which is empty."""
    match geometry:
        case None | {"type": "Point" | "MultiPoint", "coordinates": [] | None}:
            return [[None, None]]
        case {"type": "Point", "coordinates": [_, _, *_] as position}:
            return [list(position)]
        case {"type": "MultiPoint", "coordinates": list(parts)}:
            points = ({"type": "Point", "coordinates": part} for part in parts)
            return [position for point in points for position in _positions(point, number)]
        case {"type": str(kind)} if kind not in ("Point", "MultiPoint"):
            raise UserError(
                f"feature {number}: its geometry is {quoted(kind)}, and only Point and MultiPoint "
                "are read. A GIS can turn shapes into their centroids."
            )
    raise UserError(f"feature {number}: the geometry needs a type, and two coordinates in a list.")


def _properties(feature: dict[str, Any]) -> dict[str, Any]:
    own = {"id": feature["id"]} if "id" in feature else {}
    given = feature.get("properties")
    return own | (given if isinstance(given, dict) else {})


def _cell(value: object) -> str:
    if value is None:
        return ""
    return value.strip() if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
