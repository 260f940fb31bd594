"""Tells a file's format by its content, so that a pipe or a wrong suffix makes no difference."""

import re

from ..messages import UserError
from . import (
    archives,
    arrays,
    delimited,
    geojson,
    json_tables,
    json_text,
    maps,
    parquet,
    tsplib,
    workbook,
)
from .archives import File
from .table import Format, Table
from .text import decode

_MAPS = {b"\x00\x00\x27\x0a": maps.SHAPEFILE, b"fgb\x03": "fgb"}
_SQLITE, _GEOPACKAGE = b"SQLite format 3", slice(68, 70)
_UNREAD = {
    b"\xd0\xcf\x11\xe0": "an Excel workbook that is old or has a password",
    b"%PDF": "a PDF file",
    b"\x89HDF": "an HDF5 or NetCDF file",
    _SQLITE: "a database",
}
_TAR = slice(257, 263)
_PACKED = (b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf", b"Rar!\x1a")
# Also under a comment or a fence, which must not make a table of it.
_JSON = re.compile(r'(\s*(//|/\*|#|```)[^\r\n]*[\r\n])*[\s\x1e]*(\{\s*["}]|\[\s*[\[{])')
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|!--|html|kml|gpx)", re.IGNORECASE)
_ROOT = re.compile(r"(?:\s*(?:<\?.*?\?>|<!--.*?-->))*\s*<(?:\w+:)?(\w+)", re.DOTALL)


def read_table(raw: bytes, form: Format, notes: list[str]) -> Table:
    file, form = archives.unpack(archives.on_disk(raw, form.path), form, notes)
    table = _of_binary(file, form, notes) or _of_text(file, form, notes)
    if form.layer and not table.kind.startswith(("sheet", "JSON")) and "layer" not in table.kind:
        notes.append(f"{form.layer_flag} plays no part in a file of this format.")
    return table


def _of_binary(file: File, form: Format, notes: list[str]) -> Table | None:
    raw = file.content
    if raw.startswith(archives.ZIP):
        return workbook.read(raw, form, notes)
    if raw.startswith((parquet.PARQUET, parquet.FEATHER)):
        return parquet.read(raw, notes)
    if raw.startswith(b"\x93NUMPY"):
        return arrays.read(raw)
    if raw.startswith(_SQLITE) and raw[_GEOPACKAGE] == b"GP":
        return maps.read(file, "gpkg", form, notes)
    if suffix := _MAPS.get(raw[:4]):
        return maps.read(file, suffix, form, notes)
    if raw.startswith(_PACKED) or raw[_TAR] in (b"ustar\0", b"ustar "):
        raise UserError("the file is packed, but not by zip, gzip, bzip2 or xz. Unpack it first.")
    if raw.startswith(b"%%MatrixMarket"):
        # Saved in full, it would have a cost of 0 for each pair that it leaves out.
        raise UserError(
            "the file is in MatrixMarket's format. If it holds costs, save it as CSV with a row "
            "for each entry, under the header from,to,cost."
        )
    for start, kind in _UNREAD.items():
        if raw.startswith(start):
            raise UserError(f"the file is {kind}. Save it as CSV, .xlsx or GeoJSON.")
    return None


def _of_text(file: File, form: Format, notes: list[str]) -> Table:
    text = decode(file.content, form.encoding, form.names, notes)
    if _MARKUP.match(text):
        root = _ROOT.match(text)
        if root is None or root[1] not in (maps.KML, "gpx"):
            raise UserError("the file is markup, but not KML or GPX. Save it as CSV.")
        return maps.read(file, root[1], form, notes)
    if _JSON.match(text):
        return _of_json(text, form, notes)
    if tsplib.recognises(text):
        return tsplib.read(text, notes)
    return delimited.read(text, form, notes)


def _of_json(text: str, form: Format, notes: list[str]) -> Table:
    try:
        documents = json_text.documents(text)
        if geojson.recognises(documents):
            return geojson.read(documents, notes)
        return json_tables.read(documents, form, notes)
    except RecursionError:
        raise UserError("the JSON is nested too deeply to be a table.") from None
