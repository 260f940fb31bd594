#!/usr/bin/env python3
"""Fails if the library's ABI differs from the baseline by anything but additions."""

from __future__ import annotations

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

BASELINE = Path(__file__).with_name("baseline.xml")
CONSTANTS = Path(__file__).with_name("constants.txt")

# Callers pass the sizes of these structs, so they may grow at the end.
SIZED_STRUCTS = ("dc_options", "dc_stats", "dc_offline")

# Public types only, and nothing about the machine that built the library.
ABIDW_FLAGS = (
    "--exported-interfaces-only",
    "--drop-private-types",
    "--drop-undefined-syms",
    "--no-architecture",
    "--no-comp-dir-path",
    "--no-corpus-path",
    "--no-elf-needed",
    "--no-show-locs",
    "--short-locs",
    *("--type-id-style", "hash"),
)


def definition_of(struct: str) -> str:
    return f".//class-decl[@name='{struct}'][@size-in-bits]"


def describe(library: Path, header: Path) -> str:
    """The library's ABI in libabigail's XML."""
    command = ["abidw", *ABIDW_FLAGS, "--headers-dir", str(header.parent), str(library)]
    description = subprocess.check_output(command, text=True)
    abi = ElementTree.fromstring(description)
    # abidiff would pass any function or struct whose type it cannot see.
    typed = {function.get("elf-symbol-id") for function in abi.iter("function-decl")}
    for symbol in abi.iter("elf-symbol"):
        if symbol.get("name") not in typed:
            sys.exit(f"{library} has no debug information for {symbol.get('name')}")
    for name in SIZED_STRUCTS:
        if abi.find(definition_of(name)) is None:
            sys.exit(f"{library} has no debug information for {name}")
    return description


def constants_of(header: Path) -> list[str]:
    """Enumerators reach no function's type, so libabigail does not see them."""
    code = re.sub(r"/\*.*?\*/", "", header.read_text(), flags=re.DOTALL)
    return re.findall(r"\bDC_\w+ = [^,\s}]+", code)


def drop_appended_fields(abi: ElementTree.Element) -> None:
    """Cuts each sized struct back to its size in the baseline.

    A suppression rule for appended fields would also hide other changes to the same struct.
    """
    baseline = ElementTree.parse(BASELINE)
    for name in SIZED_STRUCTS:
        known = baseline.find(definition_of(name))
        if known is None:
            continue
        size = int(known.attrib["size-in-bits"])
        for struct in abi.findall(definition_of(name)):
            for field in struct.findall("data-member"):
                if int(field.attrib["layout-offset-in-bits"]) >= size:
                    struct.remove(field)
                    struct.set("size-in-bits", str(size))


def functions_and_types_hold(description: str) -> bool:
    abi = ElementTree.fromstring(description)
    drop_appended_fields(abi)
    with tempfile.NamedTemporaryFile("w", suffix=".xml") as current:
        current.write(ElementTree.tostring(abi, encoding="unicode"))
        current.flush()
        # What abidiff calls harmless, such as a renamed field, still breaks a caller's source.
        command = ["abidiff", "--harmless", "--no-added-syms", str(BASELINE), current.name]
        return subprocess.run(command, check=False).returncode == 0


def constants_hold(constants: list[str]) -> bool:
    lost = [line for line in CONSTANTS.read_text().splitlines() if line not in constants]
    for line in lost:
        print(f"The header no longer has {line}")
    return not lost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path)
    parser.add_argument("header", type=Path)
    parser.add_argument("--record", action="store_true", help="add the additions to the baseline")
    arguments = parser.parse_args()

    description = describe(arguments.library, arguments.header)
    constants = constants_of(arguments.header)
    if not all([functions_and_types_hold(description), constants_hold(constants)]):
        sys.exit("The ABI has changed by more than additions.")
    if arguments.record:
        BASELINE.write_text(description)
        CONSTANTS.write_text("\n".join(constants) + "\n")


if __name__ == "__main__":
    main()
