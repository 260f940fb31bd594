"""The rows of a table as checked positions: the points, or the sites."""

from dataclasses import dataclass

import numpy as np

from .._arrays import Floats
from .._options import MetricName
from .messages import UserError, counted, quoted
from .reading.numbers import NumberReader
from .reading.table import Column, Flags, Table
from .roles import Roles

LARGEST = 1e150  # the library's limit on any number


@dataclass
class Places:
    table: Table
    roles: Roles
    positions: Floats
    """One for each row of the table; NaN where it has none. In a matrix, the row's number."""

    def id(self, row: int) -> str | None:
        return self.roles.id.cells[row] if self.roles.id else None

    def line(self, row: int) -> int:
        return int(self.table.lines[row])

    def names(self) -> list[str]:
        return [column.name or column.title for column in self.roles.coordinates]

    def coordinates(self, row: int) -> list[float]:
        return self.positions[row].tolist() if self.roles.coordinates else []


def number_reader(table: Table, roles: Roles, mark: str | None) -> NumberReader:
    amounts = [roles.parts[part] for part in ("weight", "cost") if part in roles.parts]
    return NumberReader(table, roles.coordinates + amounts, mark)


def read_positions(
    table: Table, roles: Roles, reader: NumberReader, wanted: Flags, metric: MetricName | None
) -> Floats:
    """With no metric, they are a matrix's costs. The library checks too, but knows no lines."""
    advice = "Fill it in, or leave out such rows with --skip-missing, or the column with --columns."
    _check_short_rows(table, wanted, advice)
    if metric is None:
        return read_amounts(table, roles.coordinates, reader, wanted, "a cost", advice)
    positions = reader.read(roles.coordinates, wanted, advice)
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
        _refuse(table, column, np.abs(values) > limit, problem)
    if metric == "angular" and (zeros := (positions == 0).all(axis=1)).any():
        place = table.place(int(zeros.argmax()), roles.coordinates[0])
        raise UserError(f"{place}: the point is the zero vector, which has no angle.")
    return positions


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
        _refuse(table, column, (values < 0) | (values > LARGEST), f"is not {noun} from 0 to 1e150.")
    return amounts


def _refuse(table: Table, column: Column, faulty: Flags, problem: str) -> None:
    if faulty.any():
        row = int(faulty.argmax())
        raise UserError(f"{table.place(row, column)}: {quoted(column.cells[row])} {problem}")


def _check_short_rows(table: Table, wanted: Flags, advice: str) -> None:
    """A row may stop before trailing text. If it lacks a number, the others may have shifted."""
    if table.widths is None:
        return
    for row in np.flatnonzero(wanted & (table.widths < len(table.columns))).tolist():
        width = int(table.widths[row])
        for column in table.columns[width:]:
            if column.numeric:
                raise UserError(
                    f"{table.place(row, column)}: the number is missing. The row has "
                    f"{counted(width, 'cell')}, and the table {len(table.columns)} columns. "
                    + advice
                )
