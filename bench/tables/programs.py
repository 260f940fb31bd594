"""Runs the benchmark programs that scripts/bench has built. Each measurement is made once."""

import json
import os
import resource
import signal
import subprocess
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build-bench"
SKIPPED = 77

# The most that a quick run takes of each. A run with no such flag gets as many steps.
QUICK = {"window": 600, "k": 20, "steps": 40, "audits": 2, "dimension": 32}

Figures = dict[str, float]
Flag = str | float | bool
Flags = dict[str, Flag]


class AbsentError(Exception):
    """A data set or a toolchain is missing."""


class TooSlowError(Exception):
    """A run has used up its processor time."""


@cache
def run(command: tuple[str, ...], library: Path | None = None, seconds: int | None = None) -> str:
    def set_limits() -> None:
        if seconds is not None:
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 1))

    environment = dict(os.environ)
    if library is not None:
        paths = str(library), environment.get("LD_LIBRARY_PATH")
        environment["LD_LIBRARY_PATH"] = os.pathsep.join(filter(None, paths))
    done = subprocess.run(
        command, capture_output=True, text=True, env=environment, preexec_fn=set_limits
    )
    if done.returncode == SKIPPED:
        raise AbsentError(done.stderr.strip())
    if done.returncode == -signal.SIGXCPU:
        raise TooSlowError(f"over {seconds} s")
    done.check_returncode()
    return done.stdout


@dataclass(frozen=True)
class Bench:
    """One build of the library, and the scale at which to measure it."""

    library: Path
    """The folder of the shared library."""
    plots: Path
    quick: bool
    seconds: int | None = None
    """The processor time that one run may take."""

    def output(self, program: str, **flags: Flag) -> str:
        command = [str(BUILD / "bench" / program)]
        for name, value in sorted(flags.items()):
            if value is not False:
                command.append("--" + name.replace("_", "-"))
            if not isinstance(value, bool):
                command.append(str(value))
        return run(tuple(command), self.library, self.seconds)

    def figures(self, program: str, **flags: Flag) -> Figures:
        result: Figures = json.loads(self.output(program, json=True, **flags))
        return result

    def play(self, stream: str, objective: str = "k-median", **flags: Flag) -> Figures:
        return self.play_in("stream_bench", stream, objective, flags)

    def play_in(self, program: str, stream: str, objective: str, flags: Flags) -> Figures:
        if self.quick:
            flags.setdefault("steps", QUICK["steps"])
            flags |= {name: min(int(flags[name]), QUICK[name]) for name in QUICK.keys() & flags}
        return self.figures(program, stream=stream, objective=objective, **flags)
