"""Which column plays which part."""

import re
import unicodedata
from dataclasses import dataclass, field

import numpy as np

from .messages import UserError, counted, listed, quoted
from .reading.table import Column, Table

_RANGE = re.compile(r"(\d{1,9})(?:\s*-\s*(\d{1,9}))?")
_ID_NAME = re.compile(r"(.*[ _.-])?id|index|row|#|no\.|nr\.?|unnamed: 0", re.IGNORECASE)
_LATITUDE = re.compile(r"lat(itude)?\b", re.IGNORECASE)
_LONGITUDE = re.compile(r"(lon|lng|long|longitude)\b", re.IGNORECASE)
_SHORTEST_ROW_COUNT = 10


@dataclass
class Roles:
    coordinates: list[Column] = field(default_factory=list)
    weight: Column | None = None
    id: Column | None = None
    event: Column | None = None
    ignored: dict[Column, str] = field(default_factory=dict)
    """With the reason for each."""

    def special(self) -> dict[str, Column]:
        parts = {"weight": self.weight, "id": self.id, "event": self.event}
        return {part: column for part, column in parts.items() if column is not None}


def _key(name: str) -> str:
    """The same for "Fixed acidity", "fixed_acidity" and "fixedAcidity"."""
    return re.sub(r"[\s_#]+", "", unicodedata.normalize("NFKC", name).casefold())


def _named(table: Table, name: str) -> list[Column]:
    exact = [column for column in table.columns if column.name == name]
    return exact or [c for c in table.columns if c.name and _key(c.name) == _key(name)]


def _by_name(table: Table, name: str, flag: str) -> Column:
    found = _named(table, name)
    if len(found) == 1:
        return found[0]
    if found:
        numbers = " and ".join(str(column.number) for column in found)
        raise UserError(
            f"{flag}: line {table.header_line} has the name {quoted(name)} in columns {numbers}. "
            "Give the column's number."
        )
    if table.header_line is None:
        raise UserError(
            f"{flag}: no header was found, so no column is named {quoted(name)}. "
            f"Give numbers from 1 to {len(table.columns)}."
        )
    names = listed([quoted(column.name) for column in table.columns])
    raise UserError(
        f"{flag}: no column is named {quoted(name)}. Line {table.header_line} names {names}."
    )


def _by_word(table: Table, word: str, flag: str) -> list[Column]:
    span = _RANGE.fullmatch(word)
    if span is None:
        return [_by_name(table, word if _named(table, word) else word.removeprefix("="), flag)]
    first, last = int(span[1]), int(span[2] or span[1])
    if 1 <= first <= last <= len(table.columns):
        return table.columns[first - 1 : last]
    if _named(table, word):
        return [_by_name(table, word, flag)]
    raise UserError(
        f"{flag}: there is no column {word}. The file has {counted(len(table.columns), 'column')}, "
        "numbered from 1."
    )


def select(table: Table, words: list[str], flag: str, notes: list[str]) -> list[Column]:
    """The columns that names, numbers and ranges stand for, with or without commas between."""
    parts = [
        part.strip()
        for word in words
        for part in ([word] if _named(table, word) else word.split(","))
        if part.strip()
    ]
    if not parts:
        raise UserError(f"{flag} needs a column's name or number")
    chosen = [column for part in parts for column in _by_word(table, part, flag)]
    if not all(_named(table, part) for part in parts):
        return chosen
    named = [_by_name(table, part, flag) for part in parts]
    if named == chosen:
        return chosen
    if not all(column.numeric for column in chosen):
        notes.append(f"The numbers in {flag} were taken as names from the header.")
        return named
    notes.append(
        f"The numbers in {flag} count columns from the left. For the column named "
        f"{quoted(parts[0])}, write ={parts[0]}."
    )
    return chosen


def select_one(table: Table, word: str | None, flag: str, notes: list[str]) -> Column | None:
    if word is None:
        return None
    chosen = select(table, [word], flag, notes)
    if len(chosen) > 1:
        raise UserError(f"{flag} takes one column, and {quoted(word)} stands for {len(chosen)}")
    return chosen[0]


def has_id_name(column: Column) -> bool:
    return _ID_NAME.fullmatch(column.name) is not None


def _counts_rows(column: Column) -> bool:
    values = column.plain
    if column.name or column.number > 1 or values is None or len(values) < _SHORTEST_ROW_COUNT:
        return False
    return values[0] in (0, 1) and bool(np.all(np.diff(values) == 1))


def latitude_and_longitude(columns: list[Column]) -> list[Column] | None:
    found = [
        [column for column in columns if pattern.match(column.name.replace("_", " "))]
        for pattern in (_LATITUDE, _LONGITUDE)
    ]
    return found[0] + found[1] if len(found[0]) == len(found[1]) == 1 else None


def choose_coordinates(table: Table, roles: Roles, on_globe: bool) -> None:
    """Takes every column of numbers that has no other part and does not just name the rows."""
    free = [column for column in table.columns if column not in roles.special().values()]
    numeric = [column for column in free if column.numeric]
    for column in free:
        if not column.numeric:
            roles.ignored[column] = "text" if any(column.cells) else "empty"
        elif has_id_name(column):
            roles.ignored[column] = "ids"
        elif len(numeric) > 2 and _counts_rows(column):
            roles.ignored[column] = "row numbers"
    roles.coordinates = [column for column in free if column not in roles.ignored]
    if on_globe:
        roles.coordinates = latitude_and_longitude(roles.coordinates) or roles.coordinates
    if not roles.coordinates:
        raise UserError("no column of numbers is left for the points. Choose some with --columns.")


def check_roles(roles: Roles, on_globe: bool) -> None:
    used = roles.coordinates + list(roles.special().values())
    seen: set[Column] = set()
    for column in used:
        if column in seen:
            raise UserError(f"{column.title} is chosen twice. Each column can play one part.")
        seen.add(column)
    if not on_globe:
        return
    if len(roles.coordinates) != 2:
        raise UserError(
            "--metric haversine needs two columns, latitude and then longitude, and has "
            f"{listed([column.title for column in roles.coordinates])}. Choose with --columns."
        )
    if latitude_and_longitude(roles.coordinates) == roles.coordinates[::-1]:
        raise UserError("--metric haversine takes latitude first. Swap the two --columns.")
