"""The rows of a table as checked positions: the points, or the sites."""

import re
from dataclasses import dataclass

import numpy as np

from .._arrays import Floats
from .._options import MetricName
from .messages import UserError, counted, quoted
from .reading.numbers import NumberReader
from .reading.table import Column, Flags, Table
from .roles import Roles

LARGEST = 1e150  # the library's limit on any number
_NOISE = 1e-6  # the library counts a cost that is negative by no more as 0
_NO_ROUTE = re.compile(r"|\+?(inf|infinity|∞)|nan|#?n/?a|null|none|-+", re.IGNORECASE)


@dataclass
class Places:
    table: Table
    roles: Roles
    positions: Floats
    """One for each row of the table; NaN where it has none. In a matrix, the row's number."""

    def id(self, row: int) -> str | None:
        return self.roles.id.cells[row] if self.roles.id else None

    def line(self, row: int) -> int | None:
        return int(self.table.lines[row])

    def names(self) -> list[str]:
        return [column.name or column.title for column in self.roles.coordinates]

    def coordinates(self, row: int) -> list[float]:
        return self.positions[row].tolist() if self.roles.coordinates else []


def number_reader(table: Table, roles: Roles, mark: str | None) -> NumberReader:
    amounts = [roles.parts[part] for part in ("weight", "cost") if part in roles.parts]
    return NumberReader(table, roles.coordinates + amounts, mark)


def read_positions(
    table: Table, roles: Roles, reader: NumberReader, wanted: Flags, metric: MetricName
) -> Floats:
    """The library checks them too, but knows no lines."""
    advice = "Fill it in, or leave out such rows with --skip-missing, or the column with --columns."
    _check_short_rows(table, wanted, advice)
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
    if metric in ("angular", "cosine") and (zeros := (positions == 0).all(axis=1)).any():
        place = table.place(int(zeros.argmax()), roles.coordinates[0])
        raise UserError(f"{place}: the point is the zero vector, which has no angle.")
    return positions


def read_costs(
    table: Table, roles: Roles, reader: NumberReader, wanted: Flags, no_routes: bool
) -> Floats:
    """Of a matrix. They are infinite where there is no route, and 0 in rows not `wanted`."""
    columns = roles.coordinates
    _check_short_rows(table, wanted, "Give it a cell for each site, empty where there is no route.")
    lacking = np.zeros((len(table), len(columns)), dtype=bool)
    for n, column in enumerate(columns):
        if no_routes and column.plain is None:
            lacking[:, n] = [_NO_ROUTE.fullmatch(cell) is not None for cell in column.cells]
    advice = (
        "Fill it in, or leave it empty for no route."
        if no_routes
        else "If there is no route, pass --penalty. Or fill it in, or leave out such rows with "
        "--skip-missing, or the column with --columns."
    )
    costs = reader.read(columns, wanted[:, None] & ~lacking, advice)
    for column, values in zip(columns, costs.T, strict=True):
        faulty = (values < -_NOISE) | (values > LARGEST)
        _refuse(table, column, faulty, "is not a cost from 0 to 1e150.")
    return np.where(wanted[:, None] & lacking, np.inf, np.nan_to_num(costs))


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
