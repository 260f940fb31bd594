import csv
import io
import json
import os
import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from dyncluster import Engine
from dyncluster.__main__ import main

DATA = Path(os.environ.get("DC_DATA_DIR", Path(__file__).parents[4] / "shared" / "data"))


def public_data(name: str) -> bytes:
    if not DATA.is_dir():
        pytest.skip(f"no data in {DATA}")
    return (DATA / name).read_bytes()


@pytest.fixture
def engine() -> Iterator[Engine]:
    """Two groups on a line, whose medians are the points 11 and 21."""
    with Engine("k-median", dimension=2, k=2) as made:
        positions = [[0, 0], [1, 0], [2, 0], [100, 0], [101, 0], [102, 0]]
        made.update(insert=[10, 11, 12, 20, 21, 22], positions=positions)
        yield made


class Replay:
    """Runs the command on a file with the given content."""

    def __init__(self, folder: Path, capture: pytest.CaptureFixture[str]) -> None:
        self.file = folder / "points.csv"
        self._capture = capture

    def _run(self, content: str | bytes, flags: tuple[object, ...]) -> tuple[int, str, str]:
        self.file.write_bytes(content.encode() if isinstance(content, str) else content)
        status = main(["replay", str(self.file), *map(str, flags)])
        return status, *self._capture.readouterr()

    def text(self, content: str | bytes, *flags: object) -> str:
        status, out, err = self._run(content, flags)
        assert status == 0, err
        return out

    def json(self, content: str | bytes, *flags: object) -> dict[str, Any]:
        return dict(json.loads(self.text(content, "--json", *flags)))

    def points(self, content: str | bytes, *flags: object) -> list[list[float]]:
        """The last points, as they were read: with centers to spare, each point gets one."""
        centers = self.json(content, "--objective", "k-center", "-k", 99, *flags)["centers"]
        centers.sort(key=lambda one: one["row"])
        return [center["position"] for center in centers if center["points"]]

    def notes(self, content: str | bytes, *flags: object) -> str:
        return "\n".join(self.json(content, *flags)["notes"])

    def table(self, content: str | bytes, *flags: object) -> list[dict[str, str]]:
        """The CSV that one of the flags sends to standard output."""
        return list(csv.DictReader(io.StringIO(self.text(content, *flags))))

    def beside(self, name: str, content: str) -> Path:
        path = self.file.with_name(name)
        path.write_text(content, encoding="utf-8")
        return path

    def error(self, content: str | bytes, *flags: object) -> str:
        status, out, err = self._run(content, flags)
        assert (status, out) == (2, "")
        return err

    def settled(self, content: str | bytes, *flags: object) -> list[dict[str, Any]]:
        """The results of the commands that a refusal prints, each run as it stands."""
        lines = self.error(content, *flags).splitlines()
        commands = [shlex.split(line) for line in lines if line.startswith("  dyncluster replay")]
        return [self.json(content, *words[3:]) for words in commands]


@pytest.fixture
def replay(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> Replay:
    return Replay(tmp_path, capsys)
