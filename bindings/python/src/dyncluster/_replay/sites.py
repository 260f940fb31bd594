"""The places where centers may open, from a file of their own or the columns of a matrix."""

import re
from dataclasses import dataclass

import numpy as np

from .. import _axes
from .._arrays import Floats
from . import alignment, columns, events, places
from .arguments import Arguments
from .evidence import pairs
from .matrix import Matrix
from .messages import UserError, counted, listed, quoted
from .places import Places
from .reading import packed
from .reading.formats import read_table
from .reading.numbers import NumberReader, gaps
from .reading.table import Column, Flags, Ints, Table
from .roles import Roles, find_coordinates
from .stream import Stream, skip_missing

# Matched against a name's words, with a space between them.
_NAMES = {
    "cost": r"((opening|open|fixed|setup|site|facility) ?)?(costs?|price)( (usd|eur|gbp|k))?",
    "pin": r"(is )?(pin|pinned|fixed|required|mandatory|forced|locked|existing|keep|open)"
    r"|(must|always|keep|stay|force)( be| stay| remain)? ?open|must (stay|keep)",
}
_ID_NAME = r"(.* )?name|site|depot|facility|label"
_TRUTHS = dict.fromkeys(["1", "1.0", "true", "yes", "y", "t", "x", "ja", "wahr", "pinned"], True)
_TRUTHS |= dict.fromkeys(["", "0", "0.0", "false", "no", "n", "f", "-", "nein", "falsch"], False)


@dataclass
class Sites:
    places: Places
    rows: Ints
    """Those that are declared. A site's id in the library is its row."""
    costs: Floats | None
    """For each row, NaN where --opening-cost holds."""
    pinned: Flags


def of_matrix(matrix: Matrix) -> Sites:
    names = zip(matrix.sites, matrix.lines.tolist(), strict=True)
    ids = Column(1, "site", [name or f"column {number}" for name, number in names])
    table = Table("matrix", [ids], matrix.lines, matrix.unit)
    rows = np.arange(len(table))
    found = Places(table, Roles(parts={"id": ids}), rows.astype(float)[:, None])
    return Sites(found, rows, None, np.zeros(len(table), dtype=bool))


def load(raw: bytes, stream: Stream, arguments: Arguments, notes: list[str]) -> Sites:
    form = arguments.other_format("site", needs_numbers=stream.matrix is None)
    table = read_table(raw, form, notes)
    roles = _assign_roles(table, stream, arguments, notes)
    reader = places.number_reader(table, roles, arguments.decimal)
    wanted = np.ones(len(table), dtype=bool)
    if stream.matrix:
        found = Places(table, roles, _matrix_columns(table, roles, stream.matrix, notes))
    else:
        if arguments.skip_missing:
            skip_missing(table, roles, reader, wanted, notes)
        positions = places.read_positions(table, roles, reader, wanted, notes)
        found = alignment.aligned(Places(table, roles, positions), stream, notes)
    pinned = _pins(table, roles.parts.get("pin"))
    if (lost := pinned & ~wanted).any():
        raise UserError(f"{table.place(int(lost.argmax()))}: a pinned site needs its coordinates.")
    costs = _costs(table, roles, reader, wanted, arguments, notes)
    return Sites(found, np.flatnonzero(wanted), costs, pinned)


def _assign_roles(table: Table, stream: Stream, arguments: Arguments, notes: list[str]) -> Roles:
    roles = Roles()
    for part, word in arguments.site_part_columns().items():
        roles.name(table, part, word, f"--site-{part}-column", notes)
    if arguments.site_columns:
        roles.coordinates = columns.select(table, [arguments.site_columns], "--site-columns", notes)
    elif not table.coordinates:
        roles.coordinates = named_as(stream.points.roles.coordinates, table)
    for part, pattern in _NAMES.items():
        found = _matching(pattern, roles.free(table))
        if part not in roles.parts and len(found) > 1:
            titles = listed([column.title for column in found])
            raise UserError(f"{titles} could each be the {part}. Pass --site-{part}-column.")
        if found:
            roles.parts.setdefault(part, found[0])
    find_ids(table, roles, stream)
    if stream.metric:
        match_coordinates(table, roles, stream, "--site-columns", notes)
    roles.finish(table)
    if roles.ignored:
        notes.append(
            f"{listed([column.title for column in roles.ignored])} played no part. "
            "--site-cost-column and --site-pin-column name the costs and the sites that stay open."
        )
    return roles


def find_ids(table: Table, roles: Roles, stream: Stream) -> None:
    free = roles.free(table)
    named = [table.id, events.id_column(table), *_matching(_ID_NAME, free)]
    named += [column for column in free[:1] if stream.matrix or _is_label(column)]
    if ids := next((column for column in named if column in free), None):
        roles.parts.setdefault("id", ids)


def _is_label(column: Column) -> bool:
    is_angle = _axes.axis(column.name) and packed.has_angles(column)
    return not (column.numeric or is_angle or packed.notation(column))


def _matching(pattern: str, free: list[Column]) -> list[Column]:
    return [one for one in free if re.fullmatch(pattern, " ".join(_axes.words(one.name)))]


def named_as(theirs: list[Column], table: Table) -> list[Column]:
    """The columns with the names of the points' coordinates, if there are all of them."""
    found = [columns.named(table, column.name or column.title) for column in theirs]
    return [one[0] for one in found] if all(len(one) == 1 for one in found) else []


def match_coordinates(
    table: Table, roles: Roles, stream: Stream, flag: str, notes: list[str]
) -> None:
    theirs = stream.points.roles.coordinates
    free = [column for column in roles.free(table) if column.numeric]
    found = pairs(free)
    if not roles.coordinates and not table.coordinates and len(theirs) == 2 and len(found) == 1:
        roles.coordinates = [free[n] for n in sorted((found[0].north, found[0].east))]
    find_coordinates(table, roles, stream.metric, flag, notes)
    if len(roles.coordinates) != len(theirs):
        raise UserError(
            f"the points have {counted(len(theirs), 'coordinate')}, and this file "
            f"{listed([column.title for column in roles.coordinates])}. "
            f"Give them the points' names, or choose with {flag}."
        )
    ours, others = pairs(roles.coordinates), pairs(theirs)
    if len(theirs) == 2 and ours and others and ours[0].north != others[0].north:
        roles.coordinates = roles.coordinates[::-1]


def _matrix_columns(table: Table, roles: Roles, matrix: Matrix, notes: list[str]) -> Floats:
    """The column that each row names: by the header, or else by its place among the costs."""
    if roles.id is None:
        raise UserError("no column names the matrix's sites. Pass --site-id-column.")
    names = [name or str(n) for n, name in enumerate(matrix.sites, 1)]
    found: list[int] = []
    for row, cell in enumerate(roles.id.cells):
        name = " ".join(cell.split())
        if names.count(name) != 1 or names.index(name) in found:
            raise UserError(
                f"{table.place(row, roles.id)}: {quoted(name)} must name one of the matrix's "
                f"sites, once. They are {listed(list(map(quoted, names)))}."
            )
        found.append(names.index(name))
    if left_out := [name for n, name in enumerate(names) if n not in found]:
        notes.append(f"Not listed, and so no sites: {listed(left_out)}.")
    return np.array(found, dtype=float)[:, None]


def _pins(table: Table, column: Column | None) -> Flags:
    if column is None:
        return np.zeros(len(table), dtype=bool)
    for row, cell in enumerate(column.cells):
        if cell.casefold() not in _TRUTHS:
            raise UserError(
                f"{table.place(row, column)}: {quoted(cell)} does not say whether the site must "
                "stay open. Write yes or no, or rename the column."
            )
    return np.array([_TRUTHS[cell.casefold()] for cell in column.cells])


def _costs(
    table: Table,
    roles: Roles,
    reader: NumberReader,
    wanted: Flags,
    arguments: Arguments,
    notes: list[str],
) -> Floats | None:
    column = roles.parts.get("cost")
    if column is None:
        return None
    if arguments.objective != "facility-location":
        notes.append(f"{column.title} plays a part only with --objective facility-location.")
        return None
    if arguments.opening_cost is not None:
        wanted = wanted & ~gaps([column])
        notes.append(f"--opening-cost holds only where {column.title} is empty.")
    advice = "Fill it in, or pass --opening-cost for such sites."
    return places.read_amounts(table, [column], reader, wanted, "an opening cost", advice)[:, 0]
