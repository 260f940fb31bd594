"""Latitudes and longitudes: their order, their spelling, and values that are no place."""

import math
import re

import numpy as np

from .. import _axes
from .._arrays import Floats
from .columns import titles
from .evidence import pairs
from .messages import UserError, counted
from .reading import packed, systems
from .reading.systems import System
from .reading.table import Column, Flags, Table

_NO_FIX = (91, 181)  # as ships' transponders send it
_NINES = (99, 99.9, 99.99, 99.999, 99.9999, 999, 999.9, 999.99, 999.999, 999.9999, 9999, 99999)
_SCALE = re.compile(r"[eE]([5-7])$")
_LETTERS_NAME = re.compile(r"(.* )?(n ?s|e ?w|hemi\w*|(lat|lon|lng)\w*)( .*)?")


def are_degrees(chosen: list[Column]) -> bool:
    return len(chosen) == 2 and any(pair.degrees for pair in pairs(chosen))


def reach(column: Column) -> float:
    return 0.0 if column.plain is None else float(np.nanmax(np.abs(column.plain), initial=0))


def latitude_first(chosen: list[Column], flag: str, notes: list[str]) -> list[Column]:
    """Names decide the order. Unless they say latitude or longitude, a note tells it."""
    if len(chosen) != 2:
        raise UserError(
            "--metric haversine needs two columns, latitude and longitude, and has "
            f"{titles(chosen)}. Choose with {flag}."
        )
    axes = [_axes.axis(column.name) for column in chosen]
    in_order = _axes.latitude_first(*(column.name for column in chosen))
    in_degrees = any(axis and axis.degrees for axis in axes)
    if not in_degrees and (side := packed.hemisphere(chosen[0])) is not None:
        return chosen if side else chosen[::-1]
    if in_order is None and all(axis and axis.degrees and axis.plain for axis in axes):
        raise UserError(f"{titles(chosen)} are not a latitude and a longitude. See {flag}.")
    north, east = chosen[::-1] if in_order is False else chosen
    if in_order is None:
        other = f'"{east.name},{north.name}"' if east.source else f"{east.number},{north.number}"
        advice = f"For the other order, pass {flag} {other}."
    elif in_degrees:
        return [north, east]
    elif 90 < reach(north) <= 180 and reach(east) <= 90:
        north, east = east, north  # as surveyors use x and y
        advice = f"That is against custom, but {east.title} goes past 90 degrees."
    else:
        advice = "If that is wrong, name the columns lat and lon."
    notes.append(f"{north.title} was taken as latitude, and {east.title} as longitude. {advice}")
    return [north, east]


def from_projection(chosen: list[Column], system: System, notes: list[str]) -> list[Column]:
    east, north = sorted(chosen, key=lambda column: column.name)  # x and y
    values = np.column_stack([one.plain for one in (east, north) if one.plain is not None])
    moved = systems.transform(values, system, systems.WGS84)
    notes.append(f"For --metric haversine, the positions went from {system.name} to degrees.")
    return [east.derive("longitude", moved[:, 0]), north.derive("latitude", moved[:, 1])]


def in_degrees(
    table: Table, chosen: list[Column], free: list[Column], on_globe: bool, notes: list[str]
) -> list[Column]:
    """As plain numbers, where they have letters, minutes or a column for the hemisphere."""
    if len(chosen) != 2:
        return chosen
    first = has_letters(chosen, free) or packed.hemisphere(chosen[0])
    if on_globe or are_degrees(chosen):
        first = on_globe or pairs(chosen)[0].north == 0
    if first is None:
        return chosen
    chosen = list(map(_unscaled, chosen)) if max(map(reach, chosen)) > 360 else chosen
    sides = [first, not first]
    letters = [_letters(column, north, free) for column, north in zip(chosen, sides, strict=True)]
    if not all(letters):  # one alone may be a heading, or a side of town
        letters = [one if one and _is_named_for_letters(one) else None for one in letters]
    if any(letters):
        notes.append(f"{titles(list(filter(None, letters)))} gave the hemispheres.")
    return [
        packed.in_degrees(table, column, north, signs)
        if signs or packed.has_angles(column)
        else column
        for column, north, signs in zip(chosen, sides, letters, strict=True)
    ]


def _unscaled(column: Column) -> Column:
    """A name such as latitudeE7 says that the degrees were multiplied to be whole."""
    scale = _SCALE.search(column.name)
    if scale is None or column.plain is None:
        return column
    return column.derive(column.name, column.plain / 10 ** int(scale[1]))


def has_letters(pair: list[Column], free: list[Column]) -> bool:
    """Whether a column of N and S goes with the first, and one of E and W with the second."""
    return bool(_letters(pair[0], True, free) and _letters(pair[1], False, free))


def _letters(angles: Column, north: bool, free: list[Column]) -> Column | None:
    """The column that has N or S, or E or W, for angles without a sign."""
    near = [
        column
        for column in free
        if column.plain is None
        and (column.number == angles.number + 1 or _is_named_for_letters(column))
    ]
    sides = {"n", "s", "north", "south"} if north else {"e", "w", "east", "west"}
    found = next((one for one in near if _holds_sides(one, sides)), None)
    if found is None or packed.hemisphere(angles) is not None:
        return None
    return None if any(cell.startswith("-") for cell in angles.cells) else found


def _is_named_for_letters(column: Column) -> bool:
    return _LETTERS_NAME.fullmatch(" ".join(_axes.words(column.name))) is not None


def _holds_sides(column: Column, sides: set[str]) -> bool:
    """Under a telling name, one odd cell must not cost all the others their sign."""
    if column.vectors is not None:
        return False
    words = {cell.lower() for cell in set(column.cells) if cell}
    return bool(words & sides) and (words <= sides or _is_named_for_letters(column))


def no_fix(positions: Floats, north: int) -> Flags:
    """The rows with a value that stands for no position. Others out of range may be swapped."""
    latitudes, longitudes = positions[:, north], positions[:, 1 - north]
    nines = np.isin(np.abs(latitudes), _NINES) & np.isin(np.abs(longitudes), _NINES)
    return np.asarray(nines | ((latitudes == _NO_FIX[0]) & (longitudes == _NO_FIX[1])))


def note_doubts(positions: Floats, system: System | None, notes: list[str]) -> None:
    """`positions` have the latitude first."""
    if nowhere := int(np.sum(~positions.any(axis=1))):
        notes.append(
            f"Latitude and longitude are both 0, as for no fix, in {counted(nowhere, 'row')}."
        )
    sizes = np.abs(positions)
    if system is None and np.any(sizes > 0) and not np.any(sizes > [math.pi / 2, 2 * math.pi]):
        notes.insert(
            0,
            "The positions were taken as degrees, but all are small enough to be radians. "
            "If they are, multiply them by 180 / pi first.",
        )
