"""The machine, and the languages that call the library on it."""

import os
import platform
import re
from pathlib import Path

from layout import Row, table
from programs import BUILD, ROOT, AbsentError, Bench, Figures, run


def machine(_bench: Bench) -> str:
    """The hardware and the compiler."""
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    settings = next(BUILD.glob("CMakeFiles/*/CMakeCXXCompiler.cmake")).read_text()
    compiler = re.findall(r'CMAKE_CXX_COMPILER_(?:ID|VERSION) "(.*)"', settings)
    system = f"{platform.system()}, {platform.machine()}"
    row = processor[1] if processor else "unknown", os.cpu_count() or 1, system, " ".join(compiler)
    return table("Processor | Logical cores | System | Compiler", [row])


def call_times(binding: str) -> Figures:
    """Nanoseconds for a read and for an update."""
    lines = run((str(ROOT / "bindings" / binding / "overhead"), str(BUILD / "prefix")))
    return {name: float(time) for name, time in map(str.split, lines.splitlines())}


def bindings(bench: Bench) -> str:
    """What each language adds to a call."""
    from_c = call_times("conformance")
    rows: list[Row] = [("C", from_c["read"], "", from_c["update"], "")]
    for language in () if bench.quick else ("Rust", "Go", "Julia", "Python"):
        try:
            times = call_times(language.lower())
        except AbsentError:
            rows.append((language, "no toolchain", "", "", ""))
            continue
        read, update = (round(times[call] - from_c[call]) for call in ("read", "update"))
        rows.append((language, times["read"], read, times["update"], update))
    return table("Language | Read, ns | Over C | Update, ns | Over C", rows)
