"""Fills templates of code with the words that a language has for a field."""

from collections.abc import Iterable
from dataclasses import dataclass

from field import Field, Kind
from text import camel, lines

PLURALS = {"strategy": "strategies", "sites": "sites"}


@dataclass(frozen=True)
class Spelling:
    """For each kind, the templates of some words.

    Any template may use {name}, {Name} and {NAMES}. One given to `one` or `each` may use the words.
    """

    words: tuple[str, ...]
    kinds: dict[Kind, tuple[str, ...]]

    def one(self, field: Field, template: str) -> str:
        plural = PLURALS.get(field.name, field.name + "s")
        names = {"name": field.name, "Name": camel(field.name), "NAMES": plural.upper()}
        values = (each.format(**names) for each in self.kinds[field.kind])
        return template.format(**names, **dict(zip(self.words, values, strict=True)))

    def each(self, fields: Iterable[Field], template: str, indent: str = "") -> str:
        return lines((self.one(field, template) for field in fields), indent)
