"""The rows of a table as checked positions: the points, or the sites."""

from dataclasses import dataclass, field

import numpy as np

from .._arrays import Floats
from . import globe
from .coordinates import across_and_up
from .messages import UserError, counted, listed, quoted
from .reading.numbers import NumberReader, gaps
from .reading.table import Column, Flags, Table
from .roles import Roles

LARGEST = 1e150  # the library's limit on any number
_STRAY = 3  # times the extent of the other rows


@dataclass
class Places:
    table: Table
    roles: Roles
    positions: Floats
    """One for each row of the table; NaN where it has none. In a matrix, the row's number."""
    converted: list[str] | None = field(default=None, kw_only=True)
    """The names of the axes, if the positions were brought into another reference system."""

    def id(self, row: int) -> str | None:
        return self.roles.id.cells[row] if self.roles.id else None

    def line(self, row: int) -> int | None:
        return int(self.table.lines[row])

    def names(self) -> list[str]:
        return self.converted or [one.name or one.title for one in self.roles.coordinates]

    def coordinates(self, row: int) -> list[float]:
        return self.positions[row].tolist() if self.roles.coordinates else []


def number_reader(table: Table, roles: Roles, mark: str | None) -> NumberReader:
    return NumberReader(table, roles.coordinates, roles.amounts(), mark)


def read_positions(
    table: Table, roles: Roles, reader: NumberReader, wanted: Flags, notes: list[str]
) -> Floats:
    """The library checks them too, but knows no lines."""
    metric, advice = roles.metric, _if_missing(table, roles, wanted)
    trusted = _short_but_in_place(table, roles, reader, notes)
    check_short_rows(table, wanted & ~trusted, advice, roles.coordinates)
    positions = reader.read(roles.coordinates, wanted, advice)
    no_fix = wanted & _no_fix(roles, reader)
    problem = "stands for no position. --skip-missing leaves out such rows."
    refuse(table, roles.coordinates[0], no_fix, problem)
    limits = [(LARGEST, "is too large. The limit is 1e150.")] * positions.shape[1]
    if metric == "haversine":
        limits = [
            (90, "is not a latitude from -90 to 90. Are latitude and longitude swapped?"),
            (360, "is not a longitude from -360 to 360."),
        ]
        if np.nanmax(np.abs(positions), initial=0) > 1000:
            limits[0] = (90, "is not a latitude. For a projected grid, pass --metric euclidean.")
    for column, values, (limit, problem) in zip(
        roles.coordinates, positions.T, limits, strict=True
    ):
        refuse(table, column, np.abs(values) > limit, problem)
    if metric in ("angular", "cosine") and (zeros := (positions == 0).all(axis=1)).any():
        place = table.place(int(zeros.argmax()), roles.coordinates[0])
        raise UserError(f"{place}: the point is the zero vector, which has no angle.")
    if metric == "haversine":
        globe.note_doubts(positions, roles.system, notes)
    return positions


def without_position(roles: Roles, reader: NumberReader) -> Flags:
    return gaps(roles.coordinates) | _no_fix(roles, reader)


def _no_fix(roles: Roles, reader: NumberReader) -> Flags:
    columns = roles.coordinates
    if roles.metric != "haversine" and not (roles.metric and globe.are_degrees(columns)):
        return np.array(False)
    north = across_and_up(columns, roles.metric == "haversine")[1]
    return globe.no_fix(reader.values(columns), north)


def _if_missing(table: Table, roles: Roles, wanted: Flags) -> str:
    """Rows must not be given up for a column that may be no coordinate at all."""
    lacking = int(np.sum(gaps(roles.coordinates) & wanted))
    rows = f"--skip-missing leaves out such rows: {lacking:,} of {len(table):,}."
    if roles.evident:
        return f"Fill it in. {rows}"
    return f"If the column is no coordinate, name those that are with --columns. If it is, {rows}"


def read_amounts(
    table: Table,
    columns: list[Column],
    reader: NumberReader,
    wanted: Flags,
    noun: str,
    advice: str = "Fill it in.",
) -> Floats:
    amounts = reader.read(columns, wanted, advice)
    for column, values in zip(columns, amounts.T, strict=True):
        refuse(table, column, (values < 0) | (values > LARGEST), f"is not {noun} from 0 to 1e150.")
    return amounts


def refuse(table: Table, column: Column, faulty: Flags, problem: str) -> None:
    if faulty.any():
        row = int(faulty.argmax())
        raise UserError(f"{table.place(row, column)}: {quoted(column.cells[row])} {problem}")


def _short_but_in_place(
    table: Table, roles: Roles, reader: NumberReader, notes: list[str]
) -> Flags:
    """The rows that stop after an evident position, which lies among those of the whole rows."""
    if table.widths is None or not roles.evident:
        return np.array(False)
    last = max(column.number for column in table.columns if column.numeric or column.number == 1)
    short = table.widths < last
    values = reader.values(roles.coordinates)
    whole = values[~short & np.isfinite(values).all(axis=1)]
    if not short.any() or len(whole) == 0:
        return np.array(False)
    room = _STRAY * np.ptp(whole, axis=0) + 1
    near = (whole.min(axis=0) - room <= values) & (values <= whole.max(axis=0) + room)
    trusted: Flags = short & near.all(axis=1)
    if trusted.any():
        lines = listed([str(line) for line in table.lines[trusted].tolist()])
        notes.append(
            f"The last cells are lacking, and were taken as empty, in {table.unit} {lines}."
        )
    return trusted


def check_short_rows(table: Table, wanted: Flags, advice: str, needed: list[Column]) -> None:
    """A row may stop before trailing text. If it lacks a number, the others may have shifted."""
    if table.widths is None:
        return
    for row in np.flatnonzero(wanted & (table.widths < len(table.columns))).tolist():
        width = int(table.widths[row])
        for column in table.columns[width:]:
            if column.numeric:
                if row == 0 and table.header_line is None:
                    advice, needed = f"If it is no data, pass --skip {table.lines[0]}.", [column]
                raise UserError(
                    f"{table.place(row, column)}: the number is missing. The row has "
                    f"{counted(width, 'cell')}, and the table {len(table.columns)} columns. "
                    + (advice if column in needed else "Give it a cell for each.")
                )
