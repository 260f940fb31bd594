"""The table in JSON that is not GeoJSON: records at any depth, columns, or rows of numbers."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np

from ... import _axes
from ..messages import UserError
from . import json_text, layers
from .cells import POINT
from .json_text import Number
from .notations import is_position
from .table import Column, Format, Table

Record: TypeAlias = dict[str, Any]
_GLANCE = 20  # records, which show what the others hold


def read(documents: list[Any], form: Format, notes: list[str]) -> Table:
    whole = documents[0] if len(documents) == 1 else documents
    if len(documents) > 1 and all(_are(dict, one) or one == [] for one in documents):
        whole = [record for page in documents for record in page]
    found = dict(_tables(whole, ""))
    if not found and isinstance(whole, dict) and _has_places([whole]):
        found = {"": [whole]}
    if not found:
        raise UserError("the file is JSON, but has no list of records or of rows in it.")
    fitting = [
        path
        for path, rows in found.items()
        if (_are(list, rows) if form.matrix else _are(dict, rows) and _has_places(rows))
    ]
    names = list(found) if form.layer or not fitting else fitting
    path = layers.choose(names, form, "lists")
    if path:
        notes.append(f"The rows are those of {path}.")
    rows = found[path]
    named = _of_rows(rows) if _are(list, rows) else _of_records(rows, notes)
    if not named:
        raise UserError("the records are empty")
    columns = [Column(n, name, cells) for n, (name, cells) in enumerate(named, 1)]
    return Table("JSON", columns, np.arange(1, len(columns[0].cells) + 1), "record", decimal=POINT)


def _are(kind: type, items: object) -> bool:
    return isinstance(items, list) and bool(items) and all(isinstance(x, kind) for x in items)


def _tables(value: object, path: str) -> Iterator[tuple[str, list[Any]]]:
    """Each list of records or of rows, by the names that lead to it."""
    if isinstance(value, list):
        items = [item for item in value if item is not None]
        if _are(dict, items):
            yield path, [item or {} for item in value]
        elif _are(list, value):
            yield path, value
    elif isinstance(value, dict):
        if records := _as_records(value):
            yield path, records
            return
        for name, member in value.items():
            yield from _tables(member, f"{path}.{name}" if path else name)


def _as_records(value: Record) -> list[Record]:
    """An object that is a table by itself, in one of the ways in which data frames write it."""
    members = list(value.values())
    match value:
        case {"columns": list(names), "data": list(rows)} if _are(str, names) and _are(list, rows):
            if all(len(row) == len(names) for row in rows):
                return [dict(zip(names, row, strict=True)) for row in rows]
    if _are(list, members) and len(members) > 1 and len(set(map(len, members))) == 1:
        flat = not any(isinstance(item, (dict, list)) for one in members for item in one[:1])
        # Under other names, the lists could as well be the points.
        if flat and _axes.pairs(list(value)):
            return [dict(zip(value, row, strict=True)) for row in zip(*members, strict=True)]
    if not _are(dict, members) or len(members) < 2:
        return []
    same_keys = all(one.keys() == members[0].keys() for one in members)
    if same_keys and (_axes.pairs(list(value)) or all(map(str.isdecimal, members[0]))):
        return [{name: one[key] for name, one in value.items()} for key in members[0]]
    if all(_axes.pairs(list(_flat(one))) for one in members[:_GLANCE]):
        return [{"id": key} | one for key, one in value.items()]
    return []


def _flat(record: Record, prefix: str = "") -> Record:
    """With a name such as "location.lat" for what is nested. A geometry stays whole."""
    flat: Record = {}
    for name, value in record.items():
        if isinstance(value, dict) and not {"type", "coordinates"} <= value.keys():
            flat |= _flat(value, f"{prefix}{name}.")
        else:
            flat[prefix + name] = value
    return flat


def _has_places(records: list[Record]) -> bool:
    return any(
        _axes.pairs(list(flat)) or any(is_position(json_text.cell(x)) for x in flat.values())
        for flat in map(_flat, records[:_GLANCE])
    )


def _of_records(records: list[Record], notes: list[str]) -> list[tuple[str, list[str]]]:
    flat = list(map(_flat, records))
    inner = {
        name
        for record in flat[:_GLANCE]
        for name, value in record.items()
        if _are(dict, value) and _has_places(value)
    }
    if len(inner) == 1 and not _has_places(records):
        name = inner.pop()
        notes.append(f"Each record of {name} is a row, with the fields of the record around it.")
        rows = [row for record in flat for row in _spread(record, name)]
        return _of_records(rows, notes)
    # A field that is an object in some records and null in others has its columns already.
    columns = json_text.columns(flat)
    return [
        (name, cells)
        for name, cells in columns.items()
        if any(cells) or not any(other.startswith(f"{name}.") for other in columns)
    ]


def _spread(outer: Record, name: str) -> Iterator[Record]:
    inner = outer.get(name) or []
    if inner and not _are(dict, inner):
        raise UserError(f"{name} is not a list of records everywhere.")
    for record in inner:
        around = {key: value for key, value in outer.items() if key != name}
        yield record | {f"outer.{key}" if key in record else key: x for key, x in around.items()}


def _of_rows(rows: list[list[Any]]) -> list[tuple[str, list[str]]]:
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise UserError(f"row {number} has {len(row)} values, and the first {len(rows[0])}.")
    headed = len(rows) > 1 and all(type(name) is str for name in rows[0])
    headed = headed and (any(isinstance(x, Number) for x in rows[1]) or bool(_axes.pairs(rows[0])))
    names = rows[0] if headed else [""] * len(rows[0])
    return [
        (name, [json_text.cell(row[n]) or "null" for row in rows[headed:]])
        for n, name in enumerate(names)
    ]
