"""Runs the benchmark programs that scripts/bench has built. Each measurement is made once."""

import json
import os
import subprocess
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build-bench"
SKIPPED = 77

Figures = dict[str, float]
Flag = str | float | bool


class DataAbsentError(Exception):
    """A section needs the public data sets."""


def require_data() -> None:
    folder = Path(os.environ.get("DC_DATA_DIR", "../shared/data"))
    if not folder.is_dir():
        raise DataAbsentError(f"the data sets are not in {folder}; set DC_DATA_DIR")


@cache
def _output(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def output(program: str, **flags: Flag) -> str:
    command = [str(BUILD / "bench" / program)]
    for name, value in sorted(flags.items()):
        if value is not False:
            command.append("--" + name.replace("_", "-"))
        if not isinstance(value, bool):
            command.append(str(value))
    return _output(*command)


def figures(program: str, **flags: Flag) -> Figures:
    result: Figures = json.loads(output(program, json=True, **flags))
    return result


def slide(stream: str, objective: str, **flags: Flag) -> Figures:
    return figures("stream_bench", stream=stream, objective=objective, **flags)


def call_times(binding: str) -> Figures | None:
    """Nanoseconds for a read and for an update, or None without the binding's toolchain."""
    try:
        lines = _output(str(ROOT / "bindings" / binding / "overhead"), str(BUILD / "prefix"))
    except subprocess.CalledProcessError as error:
        if error.returncode == SKIPPED:
            return None
        raise
    return {name: float(time) for name, time in map(str.split, lines.splitlines())}
