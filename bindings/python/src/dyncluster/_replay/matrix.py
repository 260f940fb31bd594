"""The costs from each point to each site, from a wide table or a long one."""

import re
from dataclasses import dataclass, replace

import numpy as np

from .._arrays import Floats
from .._misreads import ONE_TRIANGLE, has_one_triangle
from . import places
from .columns import titles
from .messages import UserError, counted, quoted
from .reading.numbers import NumberReader
from .reading.table import Column, Flags, Ints, Table
from .roles import Roles
from .steps import name_of

_NOISE = 1e-6  # the library counts a cost that is negative by no more as 0
_NO_ROUTE = re.compile(r"|\+?(inf|infinity|∞)|nan|#?n/?a|<na>|null|none|-+", re.IGNORECASE)
_PASS_PENALTY = "If there is no route, pass --penalty with what an unserved point costs."


@dataclass
class Matrix:
    costs: Floats
    """Infinite where there is no route."""
    source: list[Column]
    """The file's columns of costs."""
    sites: list[str]
    """Their names, which may be empty."""
    lines: Ints
    """Where the file first has each site, counted in `unit`."""
    unit: str


def of_wide(
    table: Table, roles: Roles, reader: NumberReader, wanted: Flags, no_routes: bool
) -> Matrix:
    sites = roles.coordinates
    costs = _read(table, sites, reader, wanted, no_routes)
    numbers = np.array([column.number for column in sites])
    return Matrix(costs, sites, [column.name for column in sites], numbers, "column")


def _read(
    table: Table, columns: list[Column], reader: NumberReader, wanted: Flags, no_routes: bool
) -> Floats:
    """They are 0 in rows not `wanted`."""
    advice = "Give it a cell for each column, empty where there is no route."
    places.check_short_rows(table, wanted, advice, columns)
    lacking = np.zeros((len(table), len(columns)), dtype=bool)
    for n, column in enumerate(columns):
        if no_routes and column.plain is None:
            lacking[:, n] = [_NO_ROUTE.fullmatch(cell) is not None for cell in column.cells]
    advice = "Fill it in, or leave it empty for no route." if no_routes else _PASS_PENALTY
    costs = reader.read(columns, wanted[:, None] & ~lacking, advice)
    for column, values in zip(columns, costs.T, strict=True):
        faulty = (values < -_NOISE) | (values > places.LARGEST)
        places.refuse(table, column, faulty, "is not a cost from 0 to 1e150.")
    return np.where(wanted[:, None] & lacking, np.inf, np.nan_to_num(costs))


def of_long(
    table: Table, roles: Roles, reader: NumberReader, priced: bool, notes: list[str]
) -> tuple[Matrix, Table, Roles]:
    """Also a table with a row for each origin, and the parts of its columns.

    A missing pair is no route. `priced` says that a point may then go unserved, at a price.
    """
    assert roles.id is not None
    origin, destination = roles.id, roles.parts["destination"]
    every_row = np.ones(len(table), bool)
    listed = _read(table, roles.coordinates, reader, every_row, no_routes=True)[:, 0]
    points, rows = _numbered(table, origin, [])
    # Where the places are the same at both ends, the matrix is square as the file's author sees it.
    sites, columns = _numbered(table, destination, points)
    costs = np.full((len(points), len(sites)), np.inf)
    costs[rows, columns] = listed
    if (clashes := costs[rows, columns] != listed).any():
        row = int(clashes.argmax())
        last = int(np.flatnonzero((rows == rows[row]) & (columns == columns[row]))[-1])
        raise UserError(
            f"{table.place(row)} and {table.place(last)} give two costs from "
            f"{quoted(points[rows[row]])} to {quoted(sites[columns[row]])}. Keep one for each pair."
        )
    one_way = _one_way(points, sites, costs)
    if not priced and (stranded := np.isinf(costs).all(axis=1)).any():
        raise UserError(
            f"no row has a cost from {quoted(points[stranded.argmax()])}. {_PASS_PENALTY}"
        )
    if not priced and one_way:
        point, site = np.argwhere(np.isinf(costs))[0]
        raise UserError(
            f"no row leads from {quoted(points[point])} to {quoted(sites[site])}. "
            f"{one_way}{_PASS_PENALTY}"
        )
    notes.append(
        f"Each {origin.title} is a point and each {destination.title} a site: "
        f"{counted(len(points), 'point')} and {counted(len(sites), 'site')}, "
        f"from {counted(len(table), 'row')}."
    )
    if one_way and points != sites:
        notes.append(one_way.strip())
    lines = table.lines[np.unique(columns, return_index=True)[1]]
    matrix = Matrix(costs, roles.coordinates, sites, lines, table.unit)
    return matrix, *_by_origin(table, roles, rows, notes)


def _numbered(table: Table, column: Column, known: list[str]) -> tuple[list[str], Ints]:
    """The distinct names, as `known` if they are the same, and the number of each row's."""
    names = {cell: name_of(cell) for cell in dict.fromkeys(column.cells)}
    if "" in names:
        raise UserError(f"{table.place(column.cells.index(''), column)}: the id is missing.")
    distinct = list(dict.fromkeys(names.values()))
    distinct = known if set(known) == set(distinct) else distinct
    numbers = {name: n for n, name in enumerate(distinct)}
    by_cell = {cell: numbers[name] for cell, name in names.items()}
    return distinct, np.array([by_cell[cell] for cell in column.cells])


def _one_way(points: list[str], sites: list[str], costs: Floats) -> str:
    """A warning, if places are at both ends but none leads to itself, as in a list of edges."""
    columns = {name: n for n, name in enumerate(sites)}
    own = [costs[row, columns[name]] for row, name in enumerate(points) if name in columns]
    if not own or np.isfinite(own).any():
        return ""
    return (
        "Only the rows that are listed are routes: add those from a place to itself, the ways "
        "back and the paths over other places, if there are such. "
    )


def _by_origin(table: Table, roles: Roles, origins: Ints, notes: list[str]) -> tuple[Table, Roles]:
    """A column stays if it says one thing of each origin, as a weight does."""
    firsts = np.unique(origins, return_index=True)[1]
    parts = {part: column for part, column in roles.parts.items() if part != "destination"}
    kept: dict[Column, Column] = {}
    for column in [*parts.values(), *roles.ignored]:
        values = np.array(column.cells, dtype=object) if column.plain is None else column.plain
        differs = values != values[firsts[origins]]
        if column is roles.id or not differs.any():
            cells = [column.cells[row] for row in firsts.tolist()]
            kept[column] = Column(column.number, column.name, cells)
        elif column in parts.values():
            row = int(differs.argmax())
            raise UserError(
                f"{table.place(row, column)}: {quoted(column.cells[row])} differs from the same "
                f"origin's value on {table.place(int(firsts[origins[row]]))}."
            )
    if varying := [column for column in roles.ignored if column not in kept]:
        notes.append(f"{titles(varying)} played no part.")
    folded = replace(table, columns=list(kept.values()), lines=table.lines[firsts], widths=None)
    return folded, Roles(
        parts={part: kept[column] for part, column in parts.items()},
        ignored={kept[column]: why for column, why in roles.ignored.items() if column in kept},
    )


def note_gaps(costs: Floats, notes: list[str]) -> None:
    if has_one_triangle(costs):
        notes.insert(0, f"{ONE_TRIANGLE[0].upper()}{ONE_TRIANGLE[1:]}.")
    lacking = np.isinf(costs)
    if not lacking.any():
        return
    notes.append(f"No route was taken for {counted(int(lacking.sum()), 'cell')} without a cost.")
    if len(costs) == costs.shape[1]:
        upper = np.triu(np.ones_like(lacking), 1)
        if lacking[upper].all() != lacking[upper.T].all():
            notes.append("One triangle is empty. If the costs are the same both ways, mirror it.")
        if lacking.diagonal().all():
            notes.append("The diagonal is empty, so no place serves itself. If it can, write 0.")
