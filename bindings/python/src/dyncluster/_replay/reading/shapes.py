"""From geometries to positions, by Shapely, and the table of a format that has them."""

import re
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Floats
from ..messages import UserError, counted, quoted
from . import systems
from .cells import POINT
from .extras import reading_with
from .systems import System
from .table import Column, Ints, Table

Place: TypeAlias = Callable[[int], str]
"""Names the place of a row in its file."""

ALTITUDES = "The points' altitudes were left out."

_POINTS, _POLYGONS = (0, 4), (3, 6)  # Shapely's numbers for one and for several
_SYSTEM = re.compile(r"srid=(\d+);", re.IGNORECASE)


def parse(cells: Sequence[str | bytes | None], place: Place) -> tuple[NDArray[Any], str | None]:
    """Well-known text or binary, or GeoJSON, and the reference system that the cells name."""
    with reading_with("shapely", "geometries"):
        import shapely

        shapes = np.full(len(cells), None)
        for row, cell in enumerate(cells):
            try:
                shapes[row] = _shape(cell) if cell else None
            except shapely.errors.ShapelyError as error:
                raise UserError(f"{place(row)}: this is not a geometry: {error}") from None
        codes = np.setdiff1d(shapely.get_srid(shapes), [-1, 0]).tolist()
    if len(codes) > 1:
        raise UserError(f"the geometries mix the reference systems {codes[0]} and {codes[1]}.")
    return shapes, f"EPSG:{codes[0]}" if codes else None


def _shape(cell: str | bytes) -> object:
    import shapely

    if isinstance(cell, bytes):
        return shapely.from_wkb(cell)
    if cell.startswith("{"):
        return shapely.from_geojson(cell)
    if cell.startswith(("0", "\\x")):
        return shapely.from_wkb(cell.removeprefix("0x").removeprefix("\\x"))
    if system := _SYSTEM.match(cell):
        return shapely.set_srid(shapely.from_wkt(cell[system.end() :]), int(system[1]))
    return shapely.from_wkt(cell)


def positions(shapes: NDArray[Any], place: Place, notes: list[str]) -> tuple[Ints, Floats]:
    """The row and the position of each point. A row without a shape has one, which is NaN."""
    with reading_with("shapely", "geometries"):
        import shapely

        absent = shapely.is_missing(shapes) | shapely.is_empty(shapes)
        kinds = shapely.get_type_id(shapes)
        if (others := ~absent & ~np.isin(kinds, _POINTS + _POLYGONS)).any():
            row = int(others.argmax())
            raise not_a_place(place(row), shapes[row].geom_type)
        points = shapes.copy()
        if (areas := ~absent & np.isin(kinds, _POLYGONS)).any():
            points[areas] = shapely.point_on_surface(shapes[areas])
            notes.append(
                f"A point inside stands for each polygon, in {counted(areas.sum(), 'row')}."
            )
        if shapely.has_z(points).any():
            notes.append(ALTITUDES)
        values, rows = shapely.get_coordinates(points, return_index=True)
    lacking = np.setdiff1d(np.arange(len(shapes)), rows)
    rows = np.concatenate([rows, lacking])
    order = np.argsort(rows, kind="stable")
    return rows[order], np.vstack([values, np.full((len(lacking), 2), np.nan)])[order]


def not_a_place(place: str, kind: str) -> UserError:
    return UserError(
        f"{place}: its geometry is {quoted(kind)}, and only points and polygons are read. "
        "A GIS can make points of it."
    )


def table_of(
    kind: str,
    unit: str,
    rows: Ints,
    east_and_north: Floats,
    properties: dict[str, list[str]],
    system: System | None,
) -> Table:
    """A row for each position, with the properties of the feature that `rows` has for it."""
    if len(rows) == 0:
        raise UserError("the file has no features")
    axes = zip(systems.axis_names(system), east_and_north.T, strict=True)
    columns = [Column.of_numbers(n, name, values) for n, (name, values) in enumerate(axes, 1)]
    features = rows.tolist()
    for n, (name, cells) in enumerate(properties.items(), 3):
        columns.append(Column(n, name, [cells[feature] for feature in features]))
    table = Table(kind, columns, rows + 1, unit, decimal=POINT, coordinates=columns[:2])
    table.system = system
    table.metric = "haversine" if system and system.in_degrees else None
    return table


def system_of(definition: str | None, east_and_north: Floats, notes: list[str]) -> System | None:
    """For a format that has room for a reference system, so that none means unknown."""
    system = systems.describe(definition, east_and_north, notes) if definition else None
    if system is None:
        notes.append(
            "The file's reference system is unknown, so its positions were taken as in a plane."
            + " If they are degrees, pass --metric haversine."
            * systems.could_be_degrees(east_and_north)
        )
    return system
