"""Columns of numbers, from a column whose cells each hold a position, a vector or an angle."""

import math
import re
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ... import _axes
from ..._arrays import Floats
from ..messages import UserError, counted, quoted
from . import notations, shapes, systems
from .cells import is_missing
from .notations import ADDRESS, ANGLES, NUMBERS, SHAPE
from .rows import sample
from .systems import System
from .table import Column, Table

_LATITUDE_FIRST = re.compile(r"lat\w* ?(lon|lng)")
_LONGITUDE_FIRST = re.compile(r"(lon|lng)\w* ?lat")
_ALIKE = 0.8  # the share of lists that have one length in a column of vectors


class Unpacked(NamedTuple):
    columns: list[Column]
    system: System | None = None


def present(column: Column) -> list[str]:
    """A sample of the cells that hold something."""
    filled = sample(list(filter(None, column.cells)))
    return [cell for cell in filled if not _is_gap(cell)]


def _is_gap(cell: str) -> bool:
    return cell in ("", "[]", "()", "{}") or is_missing(cell)


def notation(column: Column) -> str | None:
    """That of most cells. Lists of many lengths are no vectors."""
    if column.vectors is not None:
        return NUMBERS
    if column.plain is not None or not (cells := present(column)):
        return None
    counts = Counter(map(notations.notation, cells))
    if counts[ADDRESS] and 2 * (counts[ADDRESS] + counts[NUMBERS]) >= len(cells):
        return ADDRESS
    counts.pop(None, 0)
    if not counts or 2 * counts.total() < len(cells):
        return None
    found = counts.most_common(1)[0][0]
    if found != NUMBERS:
        return found
    lists = list(filter(None, map(notations.numbers, cells)))
    alike = Counter(map(len, lists)).most_common(1)[0][1] >= _ALIKE * len(lists)
    return NUMBERS if alike or any(number % 1 for one in lists for number in one) else None


def unpack(table: Table, column: Column, notes: list[str]) -> Unpacked:
    """A row without a position has NaN."""
    found = notation(column)
    if found == SHAPE:
        return _of_shapes(table, column, notes)
    values = column.vectors
    if values is None:
        readers = {ADDRESS: _after_address, ANGLES: notations.two_angles}
        values = _rows(table, column, readers.get(found or "", notations.numbers))
    names = [f"{column.title}[{n + 1}]" for n in range(values.shape[1])]
    words = " ".join(_axes.words(column.name))
    if len(names) == 2 and (found == ANGLES or _LATITUDE_FIRST.search(words)):
        names = ["latitude", "longitude"]
    elif len(names) == 2 and _LONGITUDE_FIRST.search(words):
        names = ["longitude", "latitude"]
    return Unpacked([column.derive(name, one) for name, one in zip(names, values.T, strict=True)])


def _after_address(cell: str) -> list[float] | None:
    """An address that was never placed has no position, which is no fault of spelling."""
    return notations.after_address(cell) or []


def _rows(table: Table, column: Column, read: Callable[[str], list[float] | None]) -> Floats:
    values: Floats | None = None
    for row, cell in enumerate(column.cells):
        numbers = [] if _is_gap(cell) else read(cell)
        if numbers is None:
            cut = " It was cut short when the file was written." if "..." in cell else ""
            raise UserError(
                f"{table.place(row, column)}: {quoted(cell)} is not a position or a vector.{cut}"
            )
        if not numbers:
            continue
        if values is None:
            values = np.full((len(table), len(numbers)), np.nan)
        if len(numbers) != values.shape[1]:
            raise UserError(
                f"{table.place(row, column)}: the cell has {counted(len(numbers), 'number')}, and "
                f"those above it have {values.shape[1]}."
            )
        values[row] = numbers
    assert values is not None
    return values


def _of_shapes(table: Table, column: Column, notes: list[str]) -> Unpacked:
    cells = ["" if _is_gap(cell) else cell for cell in column.cells]
    parsed, definition = shapes.parse(cells, lambda row: table.place(row, column))
    rows, values = shapes.positions(parsed, lambda row: table.place(row, column), notes)
    if len(rows) > len(table):
        place = table.place(int(rows[1:][np.diff(rows) == 0][0]), column)
        raise UserError(f"{place}: the cell has several points. Give each a row of its own.")
    system = systems.describe(definition, values, notes) if definition else None
    if system is None and systems.could_be_degrees(values):
        system = systems.WGS84
        notes.append(
            f"{column.title} names no reference system, and was taken as longitude and latitude. "
            "If it is a plane, pass --metric euclidean."
        )
    named = zip(systems.axis_names(system), values.T, strict=True)
    return Unpacked([column.derive(name, one) for name, one in named], system)


def hemisphere(column: Column) -> bool | None:
    """True if letters make the column's angles latitudes, and False for longitudes."""
    cells = [] if column.plain is not None else present(column)
    sides = [one.north if (one := notations.angle(cell)) else None for cell in cells]
    return next((side for side in (True, False) if 2 * sides.count(side) > len(sides)), None)


def has_angles(column: Column) -> bool:
    """Whether any is more than a plain number, as 60.5N or 60:30:15."""
    if column.plain is not None:
        return False
    return any(notations.angle(cell) for cell in set(column.cells) if re.search(r"[^-+\d.,]", cell))


def in_degrees(table: Table, column: Column, north: bool, letters: Column | None) -> Column:
    """`letters` is a column that has the hemisphere of each row."""
    values = np.full(len(table), math.nan)
    for row, cell in enumerate(column.cells):
        if _is_gap(cell):
            continue
        if letters and not letters.cells[row]:
            raise UserError(f"{table.place(row, letters)}: the hemisphere is missing.")
        whole = f"{cell} {letters.cells[row].title()}" if letters else cell
        angle = notations.angle(whole)
        if (
            angle is None
            or angle.north is (not north)
            or abs(angle.degrees) > (90 if north else 360)
        ):
            kind = "latitude" if north else "longitude"
            raise UserError(f"{table.place(row, column)}: {quoted(whole)} is not a {kind}.")
        values[row] = angle.degrees
    return column.derive(column.name, values)
