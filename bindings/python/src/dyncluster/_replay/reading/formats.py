"""Tells a file's format by its content, so that a pipe or a wrong suffix makes no difference."""

import gzip
import re
import zlib

from ..messages import UserError
from . import delimited, geojson, parquet, tsplib, workbook
from .table import Format, Table
from .text import decode

_GZIP = b"\x1f\x8b"
_READERS = {b"PK\x03\x04": workbook.read, b"PAR1": parquet.read}
_UNREAD = {
    b"\xd0\xcf\x11\xe0": "an Excel workbook that is old or has a password",
    b"%PDF": "a PDF file",
    b"\x93NUMPY": "a NumPy file",
    b"SQLite format 3": "a GeoPackage or another database",
    b"\x00\x00\x27\x0a": "a shapefile",
}
# Also under a comment or a fence, which must not make a table of it.
_JSON = re.compile(r'(\s*(//|/\*|#|```)[^\r\n]*[\r\n])*[\s\x1e]*(\{\s*["}]|\[\s*[\[{])')
_MARKUP = re.compile(r"\s*(<\?xml|<!doctype|<html)", re.IGNORECASE)


def read_table(raw: bytes, form: Format, notes: list[str]) -> Table:
    if raw.startswith(_GZIP):
        try:
            raw = gzip.decompress(raw)
        except (OSError, EOFError, zlib.error) as error:
            raise UserError(f"the gzip file is damaged: {error}") from None
    for start, read in _READERS.items():
        if raw.startswith(start):
            return read(raw, form, notes)
    for start, kind in _UNREAD.items():
        if raw.startswith(start):
            raise UserError(f"the file is {kind}. Save it as CSV, .xlsx or GeoJSON.")

    text = decode(raw, form.encoding, form.names, notes)
    if _MARKUP.match(text):
        raise UserError("the file is markup, not a table. Save it as CSV.")
    if _JSON.match(text):
        return geojson.read(text, notes)
    if tsplib.recognises(text):
        return tsplib.read(text, notes)
    return delimited.read(text, form, notes)
