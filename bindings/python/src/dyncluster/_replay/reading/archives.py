"""The file inside a compressed file or a zip archive."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ..messages import UserError
from . import layers
from .table import Format

ZIP = b"PK\x03\x04"

_COMPRESSIONS: dict[str, tuple[bytes, Callable[[bytes], bytes]]] = {
    "gzip": (rb"\x1f\x8b", gzip.decompress),
    "bzip2": (rb"BZh\d1AY&SY", bz2.decompress),
    "xz": (rb"\xfd7zXZ", lzma.decompress),
}
_ASIDE = re.compile(r"(.*/)?(__MACOSX/.*|\.[^/]*|(read_?me|licen[cs]e)[^/]*)|.*/", re.IGNORECASE)
_DATA = re.compile(
    r".*\.([ct]sv|txt|dat|data|tsp|(geo|nd)?jsonl?|xlsx|parquet|npy|shp|gpkg|fgb|kml|gpx)(\.gz)?",
    re.IGNORECASE,
)


class File(NamedTuple):
    content: bytes
    beside: Callable[[str], bytes | None]
    """Gives the file of the same name with another suffix, if there is one."""


def on_disk(content: bytes, path: Path | None) -> File:
    def beside(suffix: str) -> bytes | None:
        paths = [path.with_suffix(f".{one}") for one in (suffix, suffix.upper())] if path else []
        return next((one.read_bytes() for one in paths if one.is_file()), None)

    return File(content, beside)


@contextmanager
def _opening(kind: str) -> Iterator[None]:
    broken = (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
    try:
        yield
    except broken as error:
        raise UserError(f"the {kind} is damaged: {error}") from None
    except RuntimeError as error:  # a password, or a method that Python lacks
        raise UserError(f"the {kind} cannot be opened: {error}. Unpack it first.") from None


def unpack(file: File, form: Format, notes: list[str]) -> tuple[File, Format]:
    """A workbook stays whole. The format loses its `layer`, if that names a file in an archive."""
    file = _decompressed(file)
    if not file.content.startswith(ZIP):
        return file, form
    with _opening("zip archive or workbook"):
        archive = zipfile.ZipFile(io.BytesIO(file.content))
        names = archive.namelist()
        if "[Content_Types].xml" in names:
            return file, form
        if {"mimetype", "content.xml"} <= set(names):
            raise UserError("the file is an OpenDocument. Save it as CSV or .xlsx.")
        files = [name for name in names if not _ASIDE.fullmatch(name)]
        if not files:
            raise UserError("the zip archive has no table in it")
        name = layers.named(list(filter(_DATA.fullmatch, files)), form.layer)
        if name := name or layers.named(files, form.layer):
            form = replace(form, layer=None)
        else:
            tables = list(filter(_DATA.fullmatch, files)) or files
            name = tables[0] if len(tables) == 1 else layers.choose(tables, form, "tables")
        content = archive.read(name)
    notes.append(f"From the archive, {name} was read.")
    folded = {one.casefold(): one for one in names}

    def beside(suffix: str) -> bytes | None:
        other = folded.get(str(PurePosixPath(name).with_suffix(f".{suffix}")).casefold())
        return archive.read(other) if other else None

    return _decompressed(File(content, beside)), form


def _decompressed(file: File) -> File:
    for kind, (start, decompress) in _COMPRESSIONS.items():
        if re.match(start, file.content):
            with _opening(f"{kind} file"):
                return file._replace(content=decompress(file.content))
    return file
