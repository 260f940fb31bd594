"""The columns that the words of a flag stand for."""

import re
import unicodedata

from .messages import UserError, counted, listed, quoted
from .reading.table import Column, Table

_RANGE = re.compile(r"(\d{1,9})(?:\s*-\s*(\d{1,9}))?")


def _key(name: str) -> str:
    """The same for "Fixed acidity", "fixed_acidity" and "fixedAcidity"."""
    return re.sub(r"[\s_#]+", "", unicodedata.normalize("NFKC", name).casefold())


def named(table: Table, name: str) -> list[Column]:
    exact = [column for column in table.columns if column.name == name]
    return exact or [c for c in table.columns if c.name and _key(c.name) == _key(name)]


def _header(table: Table) -> str:
    return f"{table.unit} {table.header_line}" if table.header_line else "the file"


def _by_name(table: Table, name: str, flag: str) -> Column:
    found = named(table, name)
    if len(found) == 1:
        return found[0]
    if found:
        numbers = " and ".join(str(column.number) for column in found)
        raise UserError(
            f"{flag}: {_header(table)} has the name {quoted(name)} in columns {numbers}. "
            "Give the column's number."
        )
    if not any(column.name for column in table.columns):
        raise UserError(
            f"{flag}: no header was found, so no column is named {quoted(name)}. "
            f"Give numbers from 1 to {len(table.columns)}."
        )
    names = listed([quoted(column.name) for column in table.columns])
    raise UserError(
        f"{flag}: no column is named {quoted(name)}. {_header(table).capitalize()} names {names}."
    )


def _by_word(table: Table, word: str, flag: str) -> list[Column]:
    span = _RANGE.fullmatch(word)
    if span is None:
        return [_by_name(table, word if named(table, word) else word.removeprefix("="), flag)]
    first, last = int(span[1]), int(span[2] or span[1])
    if 1 <= first <= last <= len(table.columns):
        return table.columns[first - 1 : last]
    if named(table, word):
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
        for part in ([word] if named(table, word) else word.split(","))
        if part.strip()
    ]
    if not parts:
        raise UserError(f"{flag} needs a column's name or number")
    chosen = [column for part in parts for column in _by_word(table, part, flag)]
    if not all(named(table, part) for part in parts):
        return chosen
    by_name = [_by_name(table, part, flag) for part in parts]
    if by_name == chosen:
        return chosen
    if not all(column.numeric for column in chosen):
        notes.append(f"The numbers in {flag} were taken as names from the header.")
        return by_name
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
