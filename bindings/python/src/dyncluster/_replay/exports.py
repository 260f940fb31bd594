"""The changes, the centers and who is served by whom, as CSV or GeoJSON."""

import csv
import io
import json
import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from .coordinates import across_and_up
from .globe import are_degrees
from .messages import UserError
from .places import Places
from .problem import Problem
from .reading.systems import WGS84
from .reading.table import Column
from .report import Report
from .steps import NO_ROW

_MONTH = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
# What a spreadsheet would run as a formula, or turn into a number, a date or a truth value.
_CONVERTED = re.compile(
    rf"[\s=+\-@\uff1d\uff0b\uff0d\uff20\d.,($€£#']|(true|false)$|({_MONTH})[a-z]*[ ./-]?\d", re.I
)
_KEPT_INTEGER = re.compile(r"0|[1-9][0-9]{0,10}")
_KEPT_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,10})(\.[0-9]{1,15})?")


class _Ours(str):
    """Text that the program wrote, such as a time, and that a spreadsheet is welcome to convert."""


Value: TypeAlias = str | float | None


@dataclass
class Records:
    """Each record is about one row of `places`, whose coordinates the writer adds to its values."""

    names: list[str]
    rows: Iterable[tuple[int, list[Value]]]
    places: Places
    others: list[Column]
    """The user's own columns, which follow the coordinates."""


def as_text(cell: str) -> str:
    """A leading apostrophe makes a spreadsheet leave the user's text alone."""
    return "'" + cell if _CONVERTED.match(cell) and not _KEPT_INTEGER.fullmatch(cell) else cell


def changes(report: Report) -> Records:
    stream, homes = report.problem.stream, report.problem.homes

    def rows() -> Iterator[tuple[int, list[Value]]]:
        for run in report.runs:
            for step, opens, label, row in run.changes:
                cause = int(stream.steps.causes[step - 1]) if step else NO_ROW
                time = stream.time(max(step - 1, 0))
                when = [step, _Ours(time)] if time else [step]
                line = None if cause == NO_ROW else stream.points.line(cause)
                center = ["open" if opens else "close", label, homes.line(row), homes.id(row)]
                yield row, [*run.setting.fields().values(), *when, line, *center]

    names = [*report.runs[0].setting.fields(), "step", *(["time"] if stream.times else []), "line"]
    return Records([*names, "change", "label", "center_line", "center_id"], rows(), homes, [])


def reassignments(report: Report) -> Records:
    stream, homes = report.problem.stream, report.problem.homes

    def rows() -> Iterator[tuple[int, list[Value]]]:
        for run in report.runs:
            opened = run.existing | {one.label: one.row for one in run.changes}
            ids = {label: homes.id(row) for label, row in opened.items()}
            for step, row, before, after in run.reassignments:
                when = [step, _Ours(time)] if (time := stream.time(step - 1)) else [step]
                point = [stream.points.line(row), stream.points.id(row)]
                centers = [before or None, after or None, ids.get(before), ids.get(after)]
                yield row, [*run.setting.fields().values(), *when, *point, *centers]

    names = [*report.runs[0].setting.fields(), "step", *(["time"] if stream.times else [])]
    names += ["line", "id", "from_label", "to_label", "from_id", "to_id"]
    return Records(names, rows(), stream.points, [])


def centers(report: Report) -> Records:
    homes = report.problem.homes
    rows = (
        (row, [*run.setting.fields().values(), label, *totals, homes.line(row), homes.id(row)])
        for run in report.runs
        for label, row, *totals in run.centers
    )
    names = [*report.runs[0].setting.fields(), "label", "points", "cluster_weight", "cluster_cost"]
    return Records([*names, "line", "id"], rows, homes, _others(homes))


def assignments(report: Report) -> Records:
    problem = report.problem
    points, homes = problem.stream.points, problem.homes
    live = problem.stream.steps.final().tolist()
    has_status = bool(problem.penalty or problem.outliers)

    def rows() -> Iterator[tuple[int, list[Value]]]:
        for run in report.runs:
            centers = {one.label: (homes.line(one.row), homes.id(one.row)) for one in run.centers}
            labels, distances = (part.tolist() for part in run.assignment)
            statuses = run.statuses(problem).tolist()
            for row, label, distance, status in zip(live, labels, distances, statuses, strict=True):
                point = [*run.setting.fields().values(), points.line(row), points.id(row)]
                center = [label, *centers[label], distance] if distance < math.inf else [None] * 4
                yield row, [*point, *center, *[status] * has_status]

    names = [*report.runs[0].setting.fields(), "line", "id"]
    names += ["label", "center_line", "center_id", "distance", *["service"] * has_status]
    return Records(names, rows(), points, _others(points))


def _others(places: Places) -> list[Column]:
    roles = places.roles
    kept = {*roles.parts.values(), *roles.ignored} - {roles.id}
    if places.converted:
        kept |= {column.source or column for column in roles.coordinates}
    return [column for column in places.table.columns if column in kept]


def _other_values(records: Records) -> list[list[str] | list[float]]:
    """A column is numbers only if none would lose a zero in front or a digit behind."""
    return [
        [float(cell) if "." in cell else int(cell) for cell in column.cells]
        if column.plain is not None and all(map(_KEPT_NUMBER.fullmatch, column.cells))
        else column.cells
        for column in records.others
    ]


def _row_of(columns: list[list[str] | list[float]], row: int) -> list[Value]:
    """A center that was there from the start has no row among the points."""
    return [column[row] if row < len(column) else None for column in columns]


def _distinct(names: list[str]) -> list[str]:
    """A user's column named like one of ours gets a number. A GIS ignores case in names."""
    found: dict[str, str] = {}
    for name in names:
        choices = (name if n == 1 else f"{name}_{n}" for n in range(1, len(names) + 2))
        free = next(choice for choice in choices if choice.casefold() not in found)
        found[free.casefold()] = free
    return list(found.values())


def as_csv(records: Records) -> str:
    def cell(value: Value) -> Value:
        return as_text(value) if type(value) is str else value

    others = _other_values(records)
    titles = [column.name or column.title for column in records.others]
    out = io.StringIO()
    # With quotes around text, a spreadsheet that splits at semicolons finds no formula inside it.
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerow(map(cell, _distinct([*records.names, *records.places.names(), *titles])))
    for row, values in records.rows:
        rest = [*records.places.coordinates(row), *_row_of(others, row)]
        writer.writerow(map(cell, values + rest))
    return out.getvalue()


def check_for_geojson(problem: Problem, flag: str, notes: list[str]) -> None:
    columns = problem.stream.points.roles.coordinates
    if len(columns) != 2:
        raise UserError(f"{flag}: GeoJSON needs points with two coordinates. Write a .csv file.")
    if not (problem.stream.on_globe or are_degrees(columns) or problem.stream.points.roles.system):
        notes.append(f"A GIS takes the GeoJSON of {flag} as degrees, until it is told the grid.")


def as_geojson(records: Records, problem: Problem) -> str:
    on_globe = problem.stream.on_globe
    across, up = across_and_up(problem.stream.points.roles.coordinates, on_globe)
    others = _other_values(records)
    names = _distinct([*records.names, *(one.name or one.title for one in records.others)])

    def feature(row: int, values: list[Value]) -> str:
        position = records.places.coordinates(row)
        east, north = position[across], position[up]
        if on_globe and abs(east) > 180:
            east = (east + 180) % 360 - 180
        properties = dict(zip(names, [*values, *_row_of(others, row)], strict=True))
        geometry = {"type": "Point", "coordinates": [east, north]}
        return json.dumps({"type": "Feature", "geometry": geometry, "properties": properties})

    features = ",\n".join(feature(row, values) for row, values in records.rows)
    crs = ""
    if (system := problem.stream.points.roles.system) and system != WGS84:
        # GeoJSON has had no such member since 2016, but every GIS reads it.
        named = {"type": "name", "properties": {"name": system.code or system.definition}}
        crs = f'"crs": {json.dumps(named)}, '
    return f'{{"type": "FeatureCollection", {crs}"features": [\n{features}\n]}}\n'
