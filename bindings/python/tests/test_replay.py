"""What `dyncluster replay` does with the points, and its outputs."""

import csv
import fcntl
import io
import os
import pty
import signal
import struct
import subprocess
import sys
import termios
from pathlib import Path

import numpy as np
import pytest
from conftest import Replay, public_data

from dyncluster import Engine, Strategy
from dyncluster._replay.exports import as_text

COMMAND = [sys.executable, "-m", "dyncluster", "replay"]
ROWS = np.random.default_rng(2).uniform(1, 9, (80, 3)).round(2)
TABLE = "x,y,w\n" + "".join(f"{x},{y},{w}\n" for x, y, w in ROWS)
EVENTS = "id,event,x\n=a,insert,0\nb,ADD,10\n=a,delete\nb,move,20\n"


@pytest.mark.parametrize("strategy", ["certified", "competitive"])
def test_a_window_gives_what_the_library_gives(replay: Replay, strategy: Strategy) -> None:
    engine = Engine("k-median", dimension=2, k=3, strategy=strategy, beta=1.2, epsilon=0.5)
    for n, (x, y, weight) in enumerate(ROWS):
        if n >= 25:
            engine.delete(n - 25)
        engine.insert(n, [x, y], weight)
    flags = ["-k", 3, "--window", 25, "--weight-column", "w", "--strategy", strategy]
    result = replay.json(TABLE, *flags, "--epsilon", 0.5, "--beta", "1.2,2")
    for name in ("cost", "lower_bound", "recourse", "points", "proof"):
        assert result[name] == getattr(engine.stats(), name)
    assert [one["position"] for one in result["centers"]] == engine.centers().positions.tolist()
    assert sum(one["points"] for one in result["centers"]) == 25
    assert [run["beta"] for run in result["runs"]] == [1.2, 2]


def test_a_long_file_gives_each_step_what_the_library_gives(replay: Replay) -> None:
    rows = np.random.default_rng(6).uniform(1, 9, (1300, 2)).round(3)
    engine = Engine("k-median", dimension=1, k=2, beta=1.5)
    costs, changed = [], []
    for n, (x, weight) in enumerate(rows):
        engine.insert(n, x, weight)
        costs.append(engine.stats().cost)
        changed += [str(n + 1)] * sum(map(len, engine.changes()))
    table = "x,w\n" + "".join(f"{x},{w}\n" for x, w in rows)
    flags = ["-k", 2, "--beta", 1.5, "--weight-column", "w"]
    assert replay.json(table, *flags)["mean_cost"] == pytest.approx(np.mean(costs), rel=1e-12)
    assert [one["step"] for one in replay.table(table, *flags, "--changes")] == changed


def test_a_step_that_the_library_refuses_has_its_line(replay: Replay) -> None:
    table = "x,w\n0,1e150\n0,1\n0,1\n1e150,1e150\n"
    flags = ["-k", 1, "--metric", "squared-euclidean", "--weight-column", "w"]
    assert "line 5: " in replay.error(table, *flags)


def test_events_and_their_changes(replay: Replay) -> None:
    changes = list(csv.reader(io.StringIO(replay.text(EVENTS, "-k", 1, "--changes"))))
    assert changes[0] == [
        "beta",
        "step",
        "line",
        "change",
        "label",
        "center_line",
        "center_id",
        "x",
    ]
    assert changes[1:] == [
        ["1.1", "1", "2", "open", "1", "2", "'=a", "0.0"],
        ["1.1", "3", "4", "close", "1", "2", "'=a", "0.0"],
        ["1.1", "3", "4", "open", "2", "3", "b", "10.0"],
        ["1.1", "4", "5", "close", "2", "3", "b", "10.0"],
        ["1.1", "4", "5", "open", "3", "5", "b", "20.0"],
    ]


def test_the_offline_optimum(replay: Replay) -> None:
    """A lone point needs the center to itself, at 0, then at 10, then at 20."""
    offline = replay.json(EVENTS, "-k", 1, "--offline")["offline"]
    assert offline == {"recourse": pytest.approx(5), "exact": True}
    assert "at least" in replay.text(TABLE, "-k", 2, "--offline-work", 1)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("b,insert,1", 'line 6, column 1 (id): "b" is there already, from line 5'),
        ("c,delete,", 'line 6, column 1 (id): "c" is not there to delete'),
        (",insert,1", "line 6, column 1 (id): the id is missing"),
        ("c,jump,1", 'line 6, column 2 (event): "jump" is not an event'),
    ],
)
def test_bad_events(replay: Replay, line: str, message: str) -> None:
    assert message in replay.error(EVENTS + line, "--id-column", "id", "--event-column", 2)


def test_deletions_do_not_pass_for_points(replay: Replay) -> None:
    assert "--id-column" in replay.error(EVENTS.replace("id,", "who,"))
    assert replay.json("id,op,x\n1,+,0\n2,+,5\n1,-,0\n")["points"] == 1


def test_text_stays_text_in_a_spreadsheet() -> None:
    for cell in (
        "=1+1",
        "+1",
        "-x",
        "@a",
        "\t=1",
        "007",
        "1-2",
        "1E5",
        "TRUE",
        "March 1",
        "9" * 16,
    ):
        assert as_text(cell) == "'" + cell
    for cell in ("Zürich", "42", "a=b", "Marseille"):
        assert as_text(cell) == cell


def test_the_summary(replay: Replay) -> None:
    summary = replay.text(TABLE, "--objective", "facility-location", "-k", 2, "--beta", 1.1, 3)
    for part in ("Final centers at beta 3", "-k plays no part", "The opening cost is about"):
        assert part in summary


@pytest.mark.parametrize("columns", ["x", "x,y"])
def test_the_plot_is_an_image(replay: Replay, tmp_path: Path, columns: str) -> None:
    plot = tmp_path / "out.PNG"
    replay.text(TABLE, "--columns", columns, "-k", 2, "--window", 9, "--plot", plot, "--offline")
    assert plot.read_bytes().startswith(b"\x89PNG")


def test_bad_outputs_are_refused_beforehand(replay: Replay, tmp_path: Path) -> None:
    link = tmp_path / "link.png"
    link.symlink_to(replay.file)
    assert "would overwrite the input" in replay.error(TABLE, "--changes", replay.file)
    assert "would overwrite the input" in replay.error(TABLE, "--plot", link)
    assert "no folder" in replay.error(TABLE, "--changes", tmp_path / "absent" / "out.csv")
    assert ".png" in replay.error(TABLE, "--plot", tmp_path / "out.txt")
    assert replay.file.read_text() == TABLE


def test_bad_options(replay: Replay) -> None:
    assert "--beta needs a number of at least 1" in replay.error(TABLE, "--beta", 0.5)
    flags = ["--strategy", "competitive", "--metric", "squared-euclidean"]
    assert "use certified" in replay.error(TABLE, *flags)


def test_standard_input_and_a_closed_pipe() -> None:
    reader, writer = os.pipe()
    os.close(reader)
    command = [*COMMAND, "--beta", "1.1", "2", "-"]
    ended = subprocess.run(command, input=TABLE.encode(), stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (ended.returncode, ended.stderr) == (128 + signal.SIGPIPE, b"")


def test_a_terminal_gets_a_bar_and_ctrl_c_is_clean(tmp_path: Path) -> None:
    table, changes = tmp_path / "long.csv", tmp_path / "changes.csv"
    np.savetxt(table, np.random.default_rng(1).normal(size=(20_000, 2)))
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    with subprocess.Popen(
        [*COMMAND, str(table), "--changes", str(changes), "--beta", "1,1.01,1.02"],
        stderr=theirs,
        preexec_fn=lambda: signal.signal(
            signal.SIGINT, signal.SIG_DFL
        ),  # a background job ignores it
    ) as process:
        os.close(theirs)
        shown = b""
        while b"steps" not in shown:
            shown += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        while b"interrupted" not in shown:
            shown += os.read(ours, 4096)
    os.close(ours)
    assert process.returncode == 128 + signal.SIGINT
    assert b"Traceback" not in shown
    assert not changes.exists()


@pytest.mark.parametrize(
    ("name", "rows", "columns"),
    [
        ("uci/glass.data", 214, range(2, 12)),
        ("uci/winequality-red.csv", 1599, range(1, 13)),
        ("uci/winequality-white.csv", 4898, range(1, 13)),
        ("uci/airfoil_self_noise.dat", 1503, range(1, 7)),
        ("streams/letter-recognition.data", 20_000, range(2, 18)),
        ("streams/earthquakes-23k.csv", 23_412, range(2, 4)),
        ("tsplib/pcb3038.tsp", 3038, range(2, 4)),
        ("tsplib/usa13509.tsp", 13_509, range(2, 4)),
    ],
)
def test_public_data_as_it_is(replay: Replay, name: str, rows: int, columns: range) -> None:
    result = replay.json(public_data(name), "--objective", "k-center", "--beta", 2)
    assert (result["rows"], result["column_numbers"]) == (rows, list(columns))
