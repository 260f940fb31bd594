"""The centers that exist before the first step, from a file of their own."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np

from . import alignment, columns, places
from .arguments import Arguments
from .messages import UserError, listed, quoted
from .places import Places
from .reading.formats import read_table
from .reading.table import Column, Table
from .roles import Roles
from .sites import Sites, find_ids, match_coordinates, named_as
from .steps import name_of
from .stream import Stream


@dataclass
class Existing:
    homes: Places
    """Wherever a center may stand, these included."""
    rows: list[int]


@dataclass
class _PointsAndCenters(Places):
    """The points, and in the rows after theirs the centers, which have no line among them."""

    centers: Places

    def id(self, row: int) -> str | None:
        return super().id(row) if row < len(self.table) else self.centers.id(row - len(self.table))

    def line(self, row: int) -> int | None:
        return super().line(row) if row < len(self.table) else None


def load(
    raw: bytes, stream: Stream, sites: Sites | None, arguments: Arguments, notes: list[str]
) -> Existing:
    table = read_table(raw, arguments.other_format("start", needs_numbers=not sites), notes)
    roles = Roles([] if table.coordinates else named_as(stream.points.roles.coordinates, table))
    if arguments.start_columns:
        told = [arguments.start_columns]
        roles.coordinates = columns.select(table, told, "--start-columns", notes)
    find_ids(table, roles, stream)
    if sites and sites.places.roles.id and roles.id:
        return Existing(sites.places, _by_name(table, roles.id, sites, sites.places.roles.id))
    if stream.metric is None:
        raise UserError('no column names the sites. Give it the header "site".')

    match_coordinates(table, roles, stream, "--start-columns", notes)
    roles.finish(table)
    reader = places.number_reader(table, roles, arguments.decimal)
    positions = places.read_positions(table, roles, reader, np.ones(len(table), bool), notes)
    centers, points = (
        alignment.aligned(Places(table, roles, positions), stream, notes),
        stream.points,
    )
    _check_distinct(table, map(tuple, centers.positions))
    if sites:
        return Existing(sites.places, _by_position(centers, sites))
    both = np.vstack([points.positions, centers.positions])
    rows = list(range(len(points.table), len(both)))
    return Existing(_PointsAndCenters(points.table, points.roles, both, centers), rows)


def _check_distinct(table: Table, keys: Iterable[Hashable]) -> None:
    first: dict[Hashable, int] = {}
    for row, key in enumerate(keys):
        if first.setdefault(key, row) != row:
            raise UserError(f"{table.place(row)} repeats the center of {table.place(first[key])}.")


def _by_name(table: Table, ids: Column, sites: Sites, names: Column) -> list[int]:
    known: dict[str, list[int]] = {}
    for row in sites.rows.tolist():
        known.setdefault(name_of(names.cells[row]), []).append(row)
    rows = []
    for row, cell in enumerate(ids.cells):
        # --centers puts an apostrophe before what a spreadsheet would convert.
        found = known.get(name_of(cell)) or known.get(name_of(cell.removeprefix("'")), [])
        if len(found) != 1:
            raise UserError(
                f"{table.place(row, ids)}: {quoted(cell)} must name one site. "
                f"They are {listed(list(map(quoted, known)))}."
            )
        rows += found
    _check_distinct(table, rows)
    # In a bare list of names, the first looks like a header.
    headed = known.get(name_of(ids.name), [])[:1]
    return [row for row in headed if row not in rows] + rows


def _by_position(centers: Places, sites: Sites) -> list[int]:
    known = {tuple(sites.places.positions[row]): row for row in sites.rows[::-1].tolist()}
    for row, position in enumerate(centers.positions):
        if tuple(position) not in known:
            raise UserError(f"{centers.table.place(row)}: no site has this position.")
    return [known[tuple(position)] for position in centers.positions]
