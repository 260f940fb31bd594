"""Shapefiles, GeoPackages, FlatGeobuf, KML and GPX, read by GDAL."""

import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from ..messages import UserError
from . import layers, shapes
from .archives import File
from .extras import reading_with
from .table import Format, Table

SHAPEFILE, KML = "shp", "kml"
_NAMES = {
    SHAPEFILE: "shapefile",
    "gpkg": "GeoPackage",
    "fgb": "FlatGeobuf",
    KML: "KML",
    "gpx": "GPX",
}
_COPY = "map"
_SIDECARS = ("shx", "dbf", "prj", "cpg")


class _Layer(NamedTuple):
    geometries: list[bytes | None]
    properties: dict[str, list[str]]
    crs: str | None


def read(file: File, suffix: str, form: Format, notes: list[str]) -> Table:
    kind = _NAMES[suffix]
    with tempfile.TemporaryDirectory() as folder:
        try:
            with reading_with("pyogrio", f"a map ({kind})"):
                found = _layers(_copy(file, suffix, Path(folder)))
        except UserError as error:  # GDAL names the copy, which the user has never seen
            name = form.path.stem if form.path else "input"
            raise UserError(str(error).replace(str(Path(folder, _COPY)), name)) from None
    if not found:
        raise UserError("the file has no points or polygons")
    if suffix == KML and form.layer is None and len(found) > 1:
        layer = _merged(found)
        notes.append(f"All {len(found)} folders were read. {form.layer_flag} chooses one.")
    elif suffix == SHAPEFILE:
        (layer,) = found.values()
    else:
        name = layers.choose(list(found), form, "layers")
        layer = found[name]
        kind += f", layer {name}"

    def place(row: int) -> str:
        return f"feature {row + 1}"

    rows, values = shapes.positions(shapes.parse(layer.geometries, place)[0], place, notes)
    system = shapes.system_of(layer.crs, values, notes)
    # GPX and KML come with every field that they could have.
    properties = {
        name: cells
        for name, cells in layer.properties.items()
        if any(cells) or suffix not in (KML, "gpx")
    }
    return shapes.table_of(kind, "feature", rows, values, properties, system)


def _copy(file: File, suffix: str, folder: Path) -> Path:
    """GDAL wants a file with its suffix, and the input may be a pipe or part of an archive."""
    path = folder / f"{_COPY}.{suffix}"
    path.write_bytes(file.content)
    if suffix == SHAPEFILE:
        parts = {part: file.beside(part) for part in (SHAPEFILE, *_SIDECARS)}
        if parts["shx"] is None:
            raise UserError("a shapefile needs its .shx, .dbf and .prj beside it, or in one zip.")
        for part, content in parts.items():
            if content is not None:
                path.with_suffix(f".{part}").write_bytes(content)
    return path


def _layers(path: Path) -> dict[str, _Layer]:
    """Those with places in them. A GPX file has each track both as a line and as its points."""
    import pyogrio
    import pyogrio.raw

    found = {}
    for index, (name, geometry_type) in enumerate(pyogrio.list_layers(path)):
        if geometry_type is None or "LineString" in geometry_type:
            continue
        about, _, geometries, fields = pyogrio.raw.read(path, layer=index, datetime_as_string=True)
        cells = [list(map(_cell, field.tolist())) for field in fields]
        if len(geometries) > 0:
            properties = dict(zip(about["fields"], cells, strict=True))
            title = name if name not in found else f"{name} {index + 1}"
            found[title] = _Layer(list(geometries), properties, about["crs"])
    return found


def _merged(folders: dict[str, _Layer]) -> _Layer:
    names = dict.fromkeys(name for layer in folders.values() for name in layer.properties)
    whole = _Layer([], {name: [] for name in (*names, "folder")}, next(iter(folders.values())).crs)
    for title, layer in folders.items():
        whole.geometries.extend(layer.geometries)
        own = {"folder": [title] * len(layer.geometries)} | layer.properties
        for name, cells in whole.properties.items():
            cells.extend(own.get(name, [""] * len(layer.geometries)))
    return whole


def _cell(value: Any) -> str:  # noqa: ANN401
    if isinstance(value, float):  # also a whole number, in a field with gaps
        return repr(value).removesuffix(".0").replace("nan", "")
    return "" if value is None else str(value).strip()
