"""Writes all that follows from description.py and the header."""

import argparse
import sys

import c
import go
import julia
import python
import rust
import since
import unused
from header import HEADER, parse
from tree import ROOT, Tree

# Where a package repeats the header's version.
VERSIONS = {
    "bindings/rust/Cargo.toml": r'\nversion = "(.*)"',
    "bindings/rust/Cargo.lock": r'name = "dyncluster"\nversion = "(.*)"',
    "bindings/go/README.md": r"dyncluster@v(\S+)",
    "bindings/julia/Project.toml": r'\nversion = "(.*)"',
    "bindings/python/pyproject.toml": r'\nversion = "(.*)"',
}


def generate(tree: Tree) -> None:
    c.generate(tree)  # first, since the others read the header that it completes
    header = parse(tree.read(HEADER))
    for language in rust, go, julia, python:
        language.generate(tree, header)
    for path, pattern in VERSIONS.items():
        tree.replace(path, pattern, header.version)


def problems(tree: Tree) -> list[str]:
    generate(tree)
    stale = (f"{path} is stale: run bindings/generate" for path in tree.stale())
    return [*stale, *unused.problems(tree), *since.problems(tree)]


def main() -> None:
    parser = argparse.ArgumentParser("bindings/generate", description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing, and report problems")
    tree = Tree()
    if parser.parse_args().check:
        sys.exit("\n".join(problems(tree)) or 0)
    generate(tree)
    for path in tree.stale():
        (ROOT / path).write_text(tree.written[path], "utf-8")
        print("Wrote", path)


if __name__ == "__main__":
    main()
