"""From JSON to Python's values, and from those to cells."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ..messages import UserError, quoted

_BETWEEN = re.compile(r"[\s\x1e]*")  # a sequence has one document after another


class Number(str):
    """As it was written, so that a long id keeps its digits."""


def documents(text: str) -> list[Any]:
    try:
        return list(_documents(text))
    except json.JSONDecodeError as error:
        raise UserError(
            f"line {error.lineno}, character {error.colno}: this is not valid JSON: {error.msg}."
        ) from None


def _documents(text: str) -> Iterator[object]:
    decoder = json.JSONDecoder(
        parse_float=Number, parse_int=Number, parse_constant=Number, object_pairs_hook=_object
    )
    end = 0
    while (between := _BETWEEN.match(text, end)) and between.end() < len(text):
        document, end = decoder.raw_decode(text, between.end())
        yield document


def _object(members: list[tuple[str, Any]]) -> dict[str, Any]:
    made = dict(members)
    for name, value in members if len(made) < len(members) else ():
        if made[name] != value:
            raise UserError(f"an object has two values for {quoted(name)}. Remove one.")
    return made


def cell(value: object) -> str:
    if value is None:
        return ""
    return str(value).strip() if isinstance(value, str) else _written(value)


def _written(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_written, value))}]"
    if isinstance(value, dict):
        members = (f"{_written(name)}: {_written(one)}" for name, one in value.items())
        return f"{{{', '.join(members)}}}"
    return str(value) if isinstance(value, Number) else json.dumps(value, ensure_ascii=False)


def columns(records: list[dict[str, Any]]) -> dict[str, list[str]]:
    names = dict.fromkeys(name for record in records for name in record)
    return {name: [cell(record.get(name)) for record in records] for name in names}
