"""The centers, the assignments and the pictures."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from conftest import Replay
from PIL import Image, ImageSequence

TOWNS = (
    "name,lon,lat,zip,label,people\n=1+1,10,60,01067,a,5\nZürich,11,60,8001,b,7\n007,350,0,1,c,1\n"
)
FLAGS = ("-k", 2, "--metric", "haversine", "--id-column", "name", "--weight-column", "people")
LOG = "$t$,$\\x$,y\n2026-03-02 08:00,0,0\n2026-03-02 09:00,50,9\n2026-03-02 10:00,100,0\n"
TIMED = ("--time-column", 1, "--window", "90min", "-k", 1)


def test_centers_and_assignments_as_csv(replay: Replay) -> None:
    centers = replay.table(TOWNS, *FLAGS, "--centers", "-")
    assert {one["id"]: one["points"] for one in centers} == {"Zürich": "2", "'007": "1"}
    rows = replay.table(TOWNS, *FLAGS, "--assignments", "-")
    assert [(one["id"], one["center_id"], one["zip"], one["label_2"]) for one in rows] == [
        ("'=1+1", "Zürich", "'01067", "a"),
        ("Zürich", "Zürich", "8001", "b"),
        ("'007", "'007", "1", "c"),
    ]
    assert {one["label"] for one in rows} == {one["label"] for one in centers}
    assert [float(one["distance"]) for one in rows] == pytest.approx([55.597, 0, 0], abs=1e-3)


def test_geojson_has_longitude_first_and_reads_back(replay: Replay, tmp_path: Path) -> None:
    out = tmp_path / "out.geojson"
    cost = replay.json(TOWNS, *FLAGS, "--assignments", out)["cost"]
    features = json.loads(out.read_text())["features"]
    assert [one["geometry"]["coordinates"] for one in features] == [[10, 60], [11, 60], [-10, 0]]
    first = features[0]["properties"]
    assert (first["id"], first["zip"], first["people"]) == ("=1+1", "01067", 5)
    again = replay.json(out.read_bytes(), "-k", 2, "--weight-column", "people")
    assert math.isclose(again["cost"], cost)

    replay.text("lat,lon\n60,10\n", "--centers", out)
    assert json.loads(out.read_text())["features"][0]["geometry"]["coordinates"] == [10, 60]


def test_outputs_when_no_point_is_left(replay: Replay, tmp_path: Path) -> None:
    log = "id,event,x,y\na,insert,0,0\na,delete,,\n"
    assert replay.table(log, "--assignments", "-", "--plot", tmp_path / "out.gif") == []


def test_outputs_that_cannot_be_made(replay: Replay, tmp_path: Path) -> None:
    assert "two coordinates" in replay.error("x\n1\n", "--centers", tmp_path / "out.geojson")
    assert ".csv or .geojson" in replay.error("x\n1\n", "--centers", tmp_path / "out.xlsx")
    assert "has none" in replay.error("1,5\n", "--matrix", "--plot", tmp_path / "out.gif")
    assert "share standard output" in replay.error("x\n1\n", "--centers", "-", "--changes")


def test_changes_show_the_times(replay: Replay) -> None:
    changes = replay.table(LOG, *TIMED, "--changes")
    assert [(one["time"][11:16], one["line"], one["change"]) for one in changes] == [
        ("08:00", "2", "open"),
        ("09:30", "", "close"),
        ("09:30", "", "open"),
    ]


def test_the_plot_shows_the_times_and_the_names_as_written(replay: Replay, tmp_path: Path) -> None:
    replay.text(LOG, *TIMED, "--plot", tmp_path / "out.svg")
    picture = (tmp_path / "out.svg").read_text()
    for text in ("09:00", "$t$", "$\\x$"):
        assert f"<!-- {text} -->" in picture


def test_in_the_gif_the_center_follows_the_points(replay: Replay, tmp_path: Path) -> None:
    replay.text(LOG, *TIMED, "--plot", tmp_path / "out.gif")
    across = []
    with Image.open(tmp_path / "out.gif") as gif:
        for frame in ImageSequence.Iterator(gif):
            pixels = np.asarray(frame.convert("RGB")).astype(int)
            on_map = pixels[: 7 * len(pixels) // 10]
            across.append(np.nonzero(on_map[..., 2] - on_map[..., 0] > 100)[1].mean())
    assert len(across) == 4
    assert across[0] == pytest.approx(across[1], abs=5)
    assert across[2] == pytest.approx(across[3], abs=5)
    assert across[2] > across[1] + 50
