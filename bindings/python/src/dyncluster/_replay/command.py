"""The course of one replay."""

import gc
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .. import Error
from . import existing, exports, files, sites, stream
from .arguments import STANDARD_STREAM, Arguments
from .messages import UserError, counted
from .problem import Problem, pose, settings
from .report import Report, as_json
from .run import add_offline, run
from .summary import summary

_IMAGES = ("png", "svg", "pdf", "jpg", "jpeg", "gif")
_GEOJSON = ("geojson", "json")
# CSV under one of these names would mislead whatever opens it.
_NOT_WRITTEN = ("xlsx", "xls", "parquet", "shp", "gpkg", "kml")
_TABLES = {
    "changes": exports.changes,
    "centers": exports.centers,
    "assignments": exports.assignments,
    "reassignments": exports.reassignments,
}


def replay(arguments: Arguments) -> None:
    """Nothing is written until every run has ended, so an interruption leaves no partial file."""
    _check_outputs(arguments)
    try:
        report = _measure(arguments)
    except Error as error:
        raise UserError(_in_flags(str(error))) from None

    if arguments.plot:
        files.write(arguments.plot, _picture(report, _suffix(arguments.plot)))
    for flag, name in arguments.tables().items():
        _write_table(_TABLES[flag](report), name, flag, report.problem)
    summary_to = sys.stderr if STANDARD_STREAM in arguments.tables().values() else sys.stdout
    files.show(as_json(report) if arguments.json else summary(report), summary_to)


def _suffix(name: str) -> str:
    return Path(name).suffix.lower().removeprefix(".")


def _is_geojson(flag: str, name: str) -> bool:
    return flag in ("centers", "assignments") and _suffix(name) in _GEOJSON


def _check_outputs(arguments: Arguments) -> None:
    outputs = {f"--{flag}": name for flag, name in arguments.tables().items()}
    files.check_outputs(arguments.sources, outputs | {"--plot": arguments.plot})
    if arguments.plot is not None and _suffix(arguments.plot) not in _IMAGES:
        raise UserError(
            "--plot needs a name that ends in .png, .svg, .pdf, .jpg or .gif, "
            f"not {arguments.plot!r}"
        )
    if arguments.matrix and _suffix(arguments.plot or "") == "gif":
        raise UserError("a .gif shows positions, and a --matrix has none. Plot to a .png.")
    for flag, name in outputs.items():
        if flag == "--reassignments" and _suffix(name) in _NOT_WRITTEN + _GEOJSON:
            raise UserError(f"{flag} writes .csv, not {name!r}")
        if flag != "--changes" and _suffix(name) in _NOT_WRITTEN:
            raise UserError(f"{flag} writes .csv or .geojson, not {name!r}")


@contextmanager
def _reading(source: str) -> Iterator[None]:
    gc.disable()  # rows hold no cycles, and to search them takes a third of the time
    try:
        yield
    except UserError as error:
        error.args = (f"{source}: {error}",)
        raise
    finally:
        gc.enable()


def _read(arguments: Arguments, notes: list[str]) -> Problem:
    raw = files.read(arguments.file)
    with _reading(arguments.source):
        points = stream.load(raw, arguments, notes)
    declared = sites.of_matrix(points.matrix) if points.matrix else None
    if arguments.sites:
        raw = files.read(arguments.sites)
        about_sites: list[str] = []
        with _reading(arguments.site_source):
            declared = sites.load(raw, points, arguments, about_sites)
        notes += [f"{arguments.site_source}: {note}" for note in about_sites]
    first = None
    if arguments.start:
        raw = files.read(arguments.start)
        about_centers: list[str] = []
        with _reading(arguments.start_source):
            first = existing.load(raw, points, declared, arguments, about_centers)
        notes += [f"{arguments.start_source}: {note}" for note in about_centers]
    return pose(arguments, points, declared, first, notes)


def _measure(arguments: Arguments) -> Report:
    notes: list[str] = []
    problem = _read(arguments, notes)
    for flag, name in arguments.tables().items():
        if _is_geojson(flag, name):
            exports.check_for_geojson(problem, f"--{flag}", notes)
    tracks = "reassignments" in arguments.tables()
    runs = [run(problem, setting, tracks=tracks) for setting in settings(arguments)]
    if retired := max(one.final.retired_sites for one in runs):
        notes.append(
            f"The library dropped {counted(retired, 'site')} whose points had left, so the bound "
            "on recourse no longer holds. Raise --departed-limit, or pass --departed-limit inf."
        )
    if arguments.wants_offline:
        add_offline(runs, problem, arguments.offline_work)
        if not all(one.offline and one.offline.exact for one in runs):
            notes.append("The offline optimum ran out of work. --offline-work allows more.")
    return Report(arguments, problem, runs, notes)


def _picture(report: Report, suffix: str) -> bytes:
    # The font may lack a name's letters, and an older matplotlib warns of its own dependencies.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        from .pictures import animation, plot  # slower to import than most replays are to run

        return animation.draw(report) if suffix == "gif" else plot.draw(report, suffix)


def _write_table(records: exports.Records, name: str, flag: str, problem: Problem) -> None:
    if _is_geojson(flag, name):
        files.write(name, exports.as_geojson(records, problem).encode())
        return
    text = exports.as_csv(records)
    if name == STANDARD_STREAM:
        files.show(text, sys.stdout)
    else:
        # Excel reads UTF-8 only after a byte-order mark, which other programs are better without.
        files.write(
            name, text.encode("ascii" if text.isascii() else "utf-8-sig", "backslashreplace")
        )


def _in_flags(message: str) -> str:
    """The library's DC_SQUARED_EUCLIDEAN is the command line's squared-euclidean."""
    return re.sub(r"DC_(\w+)", lambda match: match[1].lower().replace("_", "-"), message)
