"""The columns that the words of a flag stand for."""

import re
import unicodedata
from itertools import groupby

from .messages import UserError, counted, listed, quoted
from .reading import packed
from .reading.table import Column, Table

_RANGE = re.compile(r"(\d{1,9})(?:\s*-\s*(\d{1,9}))?")
_PART_OF_LIST = re.compile(r"(.+)\[(\d{1,9})\]")
_EASY_NAME = re.compile(r"[A-Za-z_][\w.]*", re.ASCII)  # the same in every shell
_MOST_NAMES = 6


def titles(some: list[Column]) -> str:
    return listed([column.title for column in some])


def spelled(table: Table, some: list[Column]) -> str:
    """What to write after a flag to choose these: their names, or numbers and ranges."""
    easy = all(_EASY_NAME.fullmatch(one.name) and named(table, one.name) == [one] for one in some)
    if easy and len(some) <= _MOST_NAMES:
        return ",".join(column.name for column in some)
    numbers = enumerate(column.number for column in some)
    runs = [[x for _, x in run] for _, run in groupby(numbers, lambda pair: pair[1] - pair[0])]
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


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
    if (part := _PART_OF_LIST.fullmatch(word)) and not named(table, word):
        return [_part_of_list(table, part[1], int(part[2]), flag)]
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


def _part_of_list(table: Table, name: str, number: int, flag: str) -> Column:
    source = _by_word(table, name.removeprefix("column "), flag)[0]
    parts = packed.unpack(table, source, []).columns if packed.notation(source) else []
    if not 1 <= number <= len(parts):
        raise UserError(f"{flag}: the cells of {source.title} have {counted(len(parts), 'part')}.")
    return parts[number - 1]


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
