"""Holds the header to its word on the release since which each function exists."""

import re
from collections.abc import Iterator

from header import HEADER, parse
from tree import Tree

RECORD = "tests/abi/releases.txt"
FIRST_RELEASE = "0.1.0"


def claims(source: str) -> Iterator[tuple[str, str]]:
    """Each function, with the release that ends the comment right above it, or else the first."""
    pattern = r"(?:Since[\s*]+([\d.]+)\.\s*\*/\s*)?\nDC_API [^(;]*\b(dc_\w+)\("
    return ((name, since or FIRST_RELEASE) for since, name in re.findall(pattern, source))


def problems(tree: Tree) -> Iterator[str]:
    """A function that no earlier release had must name the header's own version."""
    source = tree.read(HEADER)
    version = parse(source).version
    released = dict(re.findall(r"^(dc_\w+) (\S+)$", tree.read(RECORD), re.MULTILINE))
    for name, since in claims(source):
        if name in released and since != released[name]:
            yield f"{name} came with {released[name]}, but the header says {since}"
        elif name not in released and since != version:
            yield f'{name} is not in {RECORD}, so its comment must end with "Since {version}."'
