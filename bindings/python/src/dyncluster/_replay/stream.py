"""A file and the arguments about it, made into checked points and steps."""

from dataclasses import dataclass

import numpy as np

from .._arrays import Floats
from . import columns, steps
from .arguments import Arguments
from .columns import Roles
from .messages import UserError, counted, quoted
from .reading.numbers import NumberReader
from .reading.table import Column, Table, read_table
from .steps import Step

_LARGEST = 1e150  # the library's limit on any number


@dataclass
class Stream:
    table: Table
    roles: Roles
    decimal: str
    positions: Floats
    """One for each row of the table; NaN for a row that only deletes."""
    weights: Floats
    steps: list[Step]

    def id(self, row: int) -> str | None:
        return self.roles.id.cells[row] if self.roles.id else None

    def final_rows(self) -> list[int]:
        """The rows of the points that are left at the end."""
        gone = {step.leaves for step in self.steps}
        return [step.row for step in self.steps if step.arrives and step.row not in gone]


def load(raw: bytes, arguments: Arguments, notes: list[str]) -> Stream:
    table = read_table(raw, arguments.format(), arguments.column_names(), notes)
    roles = _assign_roles(table, arguments, notes)
    if roles.id and roles.event:
        sequence = steps.from_events(table, roles.id, roles.event)
    else:
        sequence = steps.sliding(len(table.lines), arguments.window)
    rows = [step.row for step in sequence if step.arrives]
    _check_short_rows(table, rows)

    numeric = roles.coordinates + ([roles.weight] if roles.weight else [])
    reader = NumberReader(table, numeric, rows, arguments.format().decimal)
    values = reader.read()
    dimension = len(roles.coordinates)
    weights = values[:, dimension] if roles.weight else np.ones(len(values))
    stream = Stream(table, roles, reader.mark, values[:, :dimension], weights, sequence)
    _check_ranges(stream, arguments.on_globe)
    if arguments.metric == "angular":
        _check_directions(stream)
    return stream


def _assign_roles(table: Table, arguments: Arguments, notes: list[str]) -> Roles:
    roles = Roles(
        weight=columns.select_one(table, arguments.weight_column, "--weight-column", notes),
        id=columns.select_one(table, arguments.id_column, "--id-column", notes),
        event=columns.select_one(table, arguments.event_column, "--event-column", notes),
    )
    _find_events(table, roles, arguments, notes)
    if arguments.columns:
        roles.coordinates = columns.select(table, arguments.columns, "--columns", notes)
    else:
        columns.choose_coordinates(table, roles, arguments.on_globe)
    columns.check_roles(roles, arguments.on_globe)

    used = {*roles.coordinates, *roles.special().values()}
    roles.ignored = {
        column: roles.ignored.get(column, "not chosen")
        for column in table.columns
        if column not in used and (column.name or any(column.cells))
    }
    if not arguments.on_globe and columns.latitude_and_longitude(roles.coordinates):
        notes.append("For distances on the globe in km, pass --metric haversine.")
    return roles


def _find_events(table: Table, roles: Roles, arguments: Arguments, notes: list[str]) -> None:
    """A deletion must not pass for a point just because a flag was left out."""
    found = roles.event or next(filter(steps.holds_events, table.columns), None)
    if found is None:
        return
    if arguments.window is not None:
        notes.append(f"With --window every row is a point, whatever {found.title} says.")
        return
    named = [column for column in table.columns if columns.has_id_name(column)]
    roles.event = found
    roles.id = roles.id or (named[0] if len(named) == 1 else None)
    if roles.id is None:
        raise UserError(
            f"{found.place(table.lines[0])} holds events. Say with --id-column which column has "
            "the ids of their points."
        )


def _check_short_rows(table: Table, rows: list[int]) -> None:
    """A row may stop before trailing text. If it lacks a number, the others may have shifted."""
    for row in rows:
        width = table.widths[row]
        for column in table.columns[width:]:
            if column.numeric:
                raise UserError(
                    f"{column.place(table.lines[row])}: the number is missing. The row has "
                    f"{counted(width, 'cell')}, and the table {len(table.columns)} columns."
                )


def _check_ranges(stream: Stream, on_globe: bool) -> None:
    """The library checks these too, but knows no lines or columns."""

    def require(column: Column, values: Floats, low: float, high: float, problem: str) -> None:
        outside = np.flatnonzero((values < low) | (values > high))
        if len(outside) > 0:
            place = column.place(stream.table.lines[outside[0]])
            raise UserError(f"{place}: {quoted(column.cells[outside[0]])} {problem}")

    limits = [(_LARGEST, "is too large. The limit is 1e150.")] * stream.positions.shape[1]
    if on_globe:
        limits = [
            (90, "is not a latitude from -90 to 90. Are latitude and longitude swapped?"),
            (360, "is not a longitude from -360 to 360."),
        ]
    for n, (limit, problem) in enumerate(limits):
        require(stream.roles.coordinates[n], stream.positions[:, n], -limit, limit, problem)
    if stream.roles.weight:
        require(
            stream.roles.weight, stream.weights, 0, _LARGEST, "is not a weight from 0 to 1e150."
        )


def _check_directions(stream: Stream) -> None:
    zeros = np.flatnonzero((stream.positions == 0).all(axis=1))
    if len(zeros) > 0:
        place = stream.roles.coordinates[0].place(stream.table.lines[zeros[0]])
        raise UserError(f"{place}: the point is the zero vector, which has no angle.")
