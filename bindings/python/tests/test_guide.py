"""Runs the snippets of the README and the guide, each in a folder of sample files.

The word after a fence says what becomes of its block:

    python             It runs by itself. One without any import is given `FRAGMENT`.
    sh                 Its `dyncluster` commands run. The scripts that it names must exist.
    c                  It is compiled and run, and each call in it must return DC_OK. One without
                       `main` goes into snippet.c.in.
    text               Straight after one of those, it is what that prints: all of it, or for `sh`
                       some of the lines, in order.
    ... title="NAME"   It is a file of this name, for the snippets further down its page.
    ... skip="REASON"  It is not run.
"""

import json
import re
import shlex
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest

from dyncluster.__main__ import main

ROOT = Path(__file__).parents[3]
FRAGMENT = "import dyncluster; positions = [[n % 5, n // 5] for n in range(12)]\n"
BLOCK = re.compile(r"^```(\w*)(.*)\n((?s:.*?))^```\n(?:\n```text\n((?s:.*?))^```\n)?", re.MULTILINE)


class Snippet(NamedTuple):
    place: str
    language: str
    code: str
    output: str | None
    files: dict[str, str]
    skip: str | None


def snippets(page: Path) -> list[Snippet]:
    text, files, found = page.read_text("utf-8"), dict[str, str](), []
    for block in BLOCK.finditer(text):
        language, rest, code, output = block.groups()
        marks = dict(re.findall(r'(\w+)="(.*?)"', rest))
        if "title" in marks:
            files = files | {marks["title"]: code}
        elif language not in ("", "text", "csv"):
            line = text.count("\n", 0, block.start()) + 1
            place = f"{page.name}:{line}"
            found.append(Snippet(place, language, code, output, files, marks.get("skip")))
    return found


PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/guide/*.md"))]
SNIPPETS = [snippet for page in PAGES for snippet in snippets(page)]


def write_samples() -> None:
    """The files that the pages name without showing them."""
    random = np.random.default_rng(0)
    places = pd.DataFrame(random.normal([48, 11], 0.1, (600, 2)), columns=["lat", "lon"])
    places.to_csv("points.csv", index=False)
    places[:5].assign(name=list("ABCDE")).to_csv("depots.csv", index=False)
    log = places[:60].assign(time=pd.date_range("2026-03-02", periods=60, freq="1min"))
    log.to_csv("pickups.csv", index=False)
    log.assign(vehicle=random.integers(0, 20, 60)).to_csv("fleet.csv", index=False)
    shutil.copy(Path(__file__).parent / "cases/minutes.csv", ".")
    homes = [
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": [lon, lat]}}
        for lat, lon in places.to_numpy().tolist()[:50]
    ]
    Path("homes.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": homes}))


def run_python(code: str) -> None:
    if "pyspark" in code:
        pytest.skip("needs a JVM, so tools/spark-check runs it")
    exec(code if "import " in code else FRAGMENT + code, {"__name__": "__main__"})


def run_shell(code: str) -> None:
    commands = [shlex.split(line, comments=True) for line in code.replace("\\\n", "").splitlines()]
    for script in re.findall(r"^(?:scripts|bindings)/\S+", code, re.MULTILINE):
        assert (ROOT / script).is_file()
    ours = [words[1:] for words in commands if words[:1] == ["dyncluster"]]
    if not ours:
        pytest.skip("only builds, installs or runs scripts")
    for arguments in ours:
        assert main(arguments) == 0


def run_c(code: str) -> None:
    found = shutil.which("pkg-config") and subprocess.run(
        ["pkg-config", "--cflags", "--libs", "dyncluster"], capture_output=True, text=True
    )
    if not found or found.returncode != 0:
        pytest.skip("pkg-config does not find the C library")
    header = (ROOT / "include/dyncluster.h").read_text("utf-8")
    checks = "".join(
        f"#define {name}(...) checked({name}(__VA_ARGS__), {json.dumps(name)})\n"
        for name in re.findall(r"DC_API dc_status (\w+)", header)
    )
    frame = Path(__file__).with_name("snippet.c.in").read_text().replace("@CHECKS@", checks)
    if "main(" in code:
        program = frame.partition("@FUNCTIONS@")[0] + code
    else:
        function = re.compile(r"^static .*?^}\n", re.MULTILINE | re.DOTALL)
        program = frame.replace("@FUNCTIONS@", "".join(function.findall(code)))
        program = program.replace("@STATEMENTS@", function.sub("", code))
        program = program.replace("@TEXT@", json.dumps(code))
    Path("snippet.c").write_text(program)
    strict = ["-std=c11", "-Wall", "-Werror", "-Wno-unused"]
    subprocess.run(["cc", *strict, "snippet.c", *shlex.split(found.stdout)], check=True)
    subprocess.run(["./a.out"], check=True)


RUNNERS = {"python": run_python, "sh": run_shell, "c": run_c}


def test_no_snippet_is_overlooked() -> None:
    fences = sum(
        len(re.findall(r"``` ?(python|py|sh|bash|shell|c)\b", page.read_text("utf-8")))
        for page in PAGES
    )
    assert sum(one.language in RUNNERS for one in SNIPPETS) == fences > 0


@pytest.mark.parametrize("snippet", SNIPPETS, ids=lambda one: one.place)
def test_a_snippet(
    snippet: Snippet,
    tmp_path: Path,
    monkeypatch: pytest.MonkeyPatch,
    capfd: pytest.CaptureFixture[str],
) -> None:
    if snippet.skip or snippet.language not in RUNNERS:
        pytest.skip(snippet.skip or f"{snippet.language} is not run here")
    monkeypatch.chdir(tmp_path)
    write_samples()
    for name, content in snippet.files.items():
        Path(name).write_text(content, "utf-8")
    RUNNERS[snippet.language](snippet.code)
    printed = capfd.readouterr().out
    if snippet.output is not None and snippet.language == "sh":
        lines = iter(printed.splitlines())
        assert all(line in lines for line in snippet.output.splitlines()), printed
    elif snippet.output is not None:
        assert printed == snippet.output
