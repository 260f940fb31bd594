"""Prints the tables of docs/guide/performance.md. scripts/bench builds what this needs."""

import argparse
import io
import subprocess
import sys
import tarfile
import time
from dataclasses import replace
from pathlib import Path

import host
import live
import moves
import peers
import quality
import scaling
import workloads
from layout import has_place, replace_table
from programs import BUILD, ROOT, AbsentError, Bench, TooSlowError

PAGE = ROOT / "docs" / "guide" / "performance.md"
README = ROOT / "README.md"
SECTIONS = {
    section.__name__.replace("_", "-"): section
    for section in (
        host.machine,
        peers.headline,
        workloads.updates,
        live.live,
        live.views,
        workloads.batches,
        quality.tsplib,
        quality.orlib,
        workloads.proofs,
        quality.estimates,
        scaling.by_k,
        scaling.by_n,
        moves.prices,
        moves.hindsight,
        moves.strategies,
        moves.outliers,
        host.bindings,
    )
}


def parse_arguments() -> argparse.Namespace:
    listing = "\n".join(f"  {name:12} {section.__doc__}" for name, section in SECTIONS.items())
    parser = argparse.ArgumentParser(
        prog="scripts/bench",
        epilog=f"sections:\n{listing}\n\nscripts/bench --animation redraws docs/centers.gif.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("sections", nargs="*", metavar="SECTION", help="all, if none is named")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--write", action="store_true", help="update the docs' tables and plots")
    mode.add_argument("--quick", action="store_true", help="tiny runs, to check that they work")
    comparable = ", ".join(workloads.CASES)
    parser.add_argument("--against", metavar="REV", help=f"also compare with it on {comparable}")
    parser.add_argument(
        "--limit", type=int, default=240, metavar="SECONDS", help="processor time for one run (240)"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(sorted(unknown))}")
    if arguments.limit < 1:
        parser.error("--limit must be at least 1")
    if not arguments.sections:
        arguments.sections = list(workloads.CASES if arguments.against else SECTIONS)
    if arguments.against and not workloads.CASES.keys() & arguments.sections:
        parser.error(f"--against needs one of {comparable}")
    return arguments


def build_revision(revision: str) -> Path:
    """Builds that revision's shared library, once, and returns its folder."""

    def output(*command: str | Path) -> bytes:
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, cwd=ROOT).stdout

    commit = output("git", "rev-parse", "--verify", f"{revision}^{{commit}}").decode().strip()
    source = BUILD / "against" / commit
    if not source.is_dir():
        with tarfile.open(fileobj=io.BytesIO(output("git", "archive", commit))) as archive:
            archive.extractall(source)
    print(f"Building {revision}", file=sys.stderr)
    folder = source / "build"
    settings = "-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_UNITY_BUILD=ON", "-DBUILD_TESTING=OFF"
    output("cmake", "-S", source, "-B", folder, *settings)
    output("cmake", "--build", folder, "--target", "dyncluster")
    # Without it, the programs would fall back on this build, and compare it with itself.
    if not (folder / "libdyncluster.so.0").exists():
        sys.exit(f"{revision} does not build libdyncluster.so.0")
    return folder


def write(name: str, text: str) -> None:
    """The README takes whichever tables it has a place for, so both show the same run."""
    for path in PAGE, README:
        page = path.read_text(encoding="utf-8")
        if path == PAGE or has_place(page, name):
            path.write_text(replace_table(page, name, text), encoding="utf-8")


def show(name: str, bench: Bench, other: Bench | None, arguments: argparse.Namespace) -> None:
    began = time.monotonic()
    text = SECTIONS[name](bench)
    print(f"## {name} ({time.monotonic() - began:.0f} s)\n\n{text}\n", flush=True)
    if arguments.write:
        write(name, text)
    if other and name in workloads.CASES:
        ratios = workloads.comparison(bench, other, workloads.CASES[name])
        print(f"Against {arguments.against}:\n\n{ratios}\n", flush=True)


def main() -> None:
    arguments = parse_arguments()
    plots = PAGE.with_suffix("") if arguments.write else BUILD / "plots"
    bench = Bench(BUILD, plots, arguments.quick, arguments.limit)
    other = None
    if arguments.against:
        try:
            other = replace(bench, library=build_revision(arguments.against))
        except subprocess.CalledProcessError:
            sys.exit(f"{arguments.against} could not be built")
    if arguments.quick:
        print("Quick runs are far smaller than their rows say: the figures mean nothing.\n")

    failed = []
    for name in arguments.sections:
        try:
            show(name, bench, other, arguments)
        except AbsentError as reason:
            print(f"Skipped {name}: {reason}\n", file=sys.stderr)
        except TooSlowError as limit:
            print(f"Failed {name}: a run took {limit}; raise --limit\n", file=sys.stderr)
            failed.append(name)
        except subprocess.CalledProcessError as error:
            cause = error.stderr.split("\n\n")[0]
            print(f"Failed {name}: {' '.join(error.cmd)}\n{cause}\n", file=sys.stderr)
            failed.append(name)
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
