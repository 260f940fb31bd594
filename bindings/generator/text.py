"""Lays out generated code as the formatters would, so that generating needs none of them."""

import textwrap
from collections.abc import Iterable

WIDTH = 100


def lines(parts: Iterable[str], indent: str = "") -> str:
    return textwrap.indent("\n".join(parts), indent)


def wrap(text: str, first: str, rest: str | None = None, width: int = WIDTH) -> str:
    """Fills lines that start with `first`, and after the first with `rest` if that is given."""
    return textwrap.fill(
        text,
        width,
        initial_indent=first,
        subsequent_indent=first if rest is None else rest,
        break_long_words=False,
        break_on_hyphens=False,
    )


def listing(head: str, items: Iterable[str], tail: str, indent: str = "") -> str:
    """A list between brackets: on one line if it fits, and else with a line for each item."""
    items = list(items)
    line = f"{indent}{head}{', '.join(items)}{tail}"
    if len(line) <= WIDTH:
        return line
    return lines([head.rstrip(), *(f"    {item}," for item in items), tail], indent)


def camel(name: str) -> str:
    return name.title().replace("_", "")


def number(value: float) -> str:
    return str(value).replace("e+", "e")
