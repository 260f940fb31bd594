"""Prints the tables of docs/guide/performance.md. scripts/bench builds what this needs, and runs it."""

import argparse
import sys
import time

import sections
from layout import replace_table
from programs import ROOT, DataAbsentError
from targets import targets

PAGE = ROOT / "docs" / "guide" / "performance.md"
SECTIONS = {
    section.__name__.replace("_", "-"): section
    for section in (
        sections.machine,
        sections.quality,
        sections.speed,
        sections.baselines,
        sections.batches,
        sections.scale,
        sections.sampled,
        sections.proof_limit,
        sections.long_run,
        sections.sizes,
        sections.bindings,
        targets,
    )
}


def main() -> None:
    listing = "\n".join(f"  {name:12} {section.__doc__}" for name, section in SECTIONS.items())
    parser = argparse.ArgumentParser(
        prog="scripts/bench",
        epilog=f"sections:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("sections", nargs="*", metavar="SECTION", help="all, if none is named")
    parser.add_argument("--write", action="store_true", help="also update docs/guide/performance.md")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(sorted(unknown))}")

    for name in arguments.sections or SECTIONS:
        began = time.monotonic()
        try:
            text = SECTIONS[name]()
        except DataAbsentError as reason:
            print(f"Skipped {name}: {reason}\n", file=sys.stderr)
            continue
        print(f"## {name} ({time.monotonic() - began:.0f} s)\n\n{text}\n", flush=True)
        if arguments.write:
            page = replace_table(PAGE.read_text(encoding="utf-8"), name, text)
            PAGE.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
