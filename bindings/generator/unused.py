"""Finds what the header offers and a binding's own code never uses.

Rust is left out: its declarations are private, so rustc reports those that go unused.
"""

import re
from collections.abc import Iterator

from header import HEADER, library_names, parse, without_c_comments
from tree import ROOT, Tree

# The files that touch the ABI.
SOURCES = {"go": "*.go", "julia": "src/*.jl", "python": "native/*.c"}
PLUMBING_FIELDS = {"size", "reserved", "user"}


def code_of(tree: Tree, language: str) -> str:
    paths = (ROOT / "bindings" / language).glob(SOURCES[language])
    source = "\n".join(
        tree.read(str(path.relative_to(ROOT)))
        for path in paths
        if not path.stem.endswith("_test") and path.name != "abi.jl"
    )
    if language == "julia":
        return re.sub(r'""".*?"""|#[^\n]*', "", source, flags=re.DOTALL)
    return without_c_comments(source)


def problems(tree: Tree) -> Iterator[str]:
    header = parse(tree.read(HEADER))
    for language in SOURCES:
        code = code_of(tree, language)
        for name in sorted({*header.functions, *header.constants} - library_names(code)):
            yield f"{language} never uses {name}"
        for struct, members in header.structs.items():
            for name in sorted({member.name for member in members} - PLUMBING_FIELDS):
                if not re.search(rf"(\.|->){name}\b", code):
                    yield f"{language} never uses {struct}.{name}"
