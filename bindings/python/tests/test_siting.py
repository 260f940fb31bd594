"""Replay with no route, a radius, outliers, a price for moves and centers that exist already."""

import itertools
import json
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from conftest import Replay
from scipy.spatial.distance import cdist

from dyncluster import Engine
from dyncluster._arrays import Floats

MINUTES = (Path(__file__).parent / "cases/minutes.csv").read_text()
POINTS = np.random.default_rng(3).integers(1, 60, (11, 2))
WEIGHTS = np.random.default_rng(4).integers(1, 9, 11)
TABLE = "x,y,w\n" + "".join(f"{x},{y},{w}\n" for (x, y), w in zip(POINTS, WEIGHTS, strict=True))
WEIGHTED = ("--weight-column", "w", "--beta", 1)
DISTANCES = cdist(POINTS, POINTS)
ROUTES = ("--matrix", "--penalty", 100, "--beta", 1)
PAIRS = "name,x,y\na,0,0\nb,2,0\nc,100,0\nd,102,0\n"


def nearest_of_each_choice(k: int, distances: Floats = DISTANCES) -> Floats:
    choices = list(itertools.combinations(range(len(distances)), k))
    return np.asarray(distances[:, choices].min(axis=2).T)


@pytest.mark.parametrize("gap", ["", "inf", "NaN", "null", "-", "#N/A"])
def test_an_empty_cell_is_no_route(replay: Replay, gap: str) -> None:
    matrix = MINUTES.replace(",,", f",{gap},").replace(",\n", f",{gap}\n")
    result = replay.json(matrix, "-k", 2, *ROUTES)
    assert (result["cost"], result["unserved"]) == (14, 0)
    assert "3 cells without a cost" in " ".join(result["notes"])
    assert "--penalty" in replay.error(matrix, "-k", 2, "--matrix")


def test_a_point_with_no_route_has_no_center(replay: Replay) -> None:
    matrix = ",A,B\nNowhere,,\nAsh,2,9\nBirch,300,\nIsle,,\n"
    rows = replay.table(matrix, "-k", 1, *ROUTES, "--assignments", "-")
    assert [(one["id"], one["center_id"], one["distance"], one["service"]) for one in rows] == [
        ("Nowhere", "", "", "unserved"),
        ("Ash", "A", "2.0", "served"),
        ("Birch", "A", "300.0", "unserved"),
        ("Isle", "", "", "unserved"),
    ]
    assert "Unserved     3 of 4 points" in replay.text(matrix, "-k", 1, *ROUTES)


@pytest.mark.parametrize(
    ("matrix", "cost"),
    [
        ("2,9,\n3,8,7\n,1,6\n", 18),
        (",9,4\n3,8,7\n,1,6\n", 17),
        (",,4\n3,8,\n5,1,\n", 108),
        ("A,B,C\n,,4\n3,8,\n5,1,\n", 108),
        ("A,B,C\n1,,\n,2,\n,,3\n", 201),
        ("Minutes,,,\n,A,B,C\nAsh,,,3\nElm,1,,\nOak,,2,\n", 201),
        ("Ash,,,3\nElm,1,,\nOak,,2,\n", 201),
        (",0,1\n0,5,\n1,7,3\n2,,1\n", 104),
        ("-2e-16,1,4\n1,0,3\n4,3,0\n", 4),
    ],
)
def test_gaps_along_the_edges(replay: Replay, matrix: str, cost: float) -> None:
    assert replay.json(matrix, "-k", 1, *ROUTES)["cost"] == cost


def test_gaps_in_doubt(replay: Replay) -> None:
    assert "--header or --no-header" in replay.error(",1,6\n2,9,\n3,8,7\n", *ROUTES)
    assert replay.json(",1,6\n2,9,\n3,8,7\n", *ROUTES, "-k", 1, "--no-header")["cost"] == 18
    assert '"#REF!" is not a number' in replay.error(",A,B\nAsh,2,#REF!\nElm,1,2\n", *ROUTES)
    assert "One triangle is empty" in replay.notes("0,,\n1,0,\n4,3,0\n", *ROUTES)


def test_maximal_coverage(replay: Replay) -> None:
    best = ((nearest_of_each_choice(2) <= 15) @ WEIGHTS).max()
    flags = ("-k", 2, "--radius", 15, *WEIGHTED)
    assert replay.json(TABLE, *flags)["cost"] == WEIGHTS.sum() - best
    text = replay.text(TABLE, *flags, "--objective", "maximal-coverage")
    assert "maximal coverage" in text
    assert f"a weight of {best} of {WEIGHTS.sum()}" in text


def test_set_cover(replay: Replay) -> None:
    fewest = next(k for k in range(1, 12) if (nearest_of_each_choice(k) <= 15).all(axis=1).any())
    flags = ("--objective", "set-cover", "--radius", 15)
    result = replay.json(TABLE, *flags, *WEIGHTED)
    assert (len(result["centers"]), result["cost"], result["unserved"]) == (fewest, fewest, 0)
    assert replay.json(TABLE, *flags, "--columns", "x,y", "--beta", 50)["unserved"] == 0


def test_set_cover_with_points_out_of_reach(replay: Replay) -> None:
    matrix = MINUTES + "".join(f"Isle {n},,,40\n" for n in range(30))
    result = replay.json(matrix, "--matrix", "--objective", "set-cover", "--radius", 6)
    assert sorted(one["id"] for one in result["centers"]) == ["Depot A", "Depot C"]
    assert (result["cost"], result["unserved"]) == (2, 30)
    assert "radius of 30 points" in " ".join(result["notes"])


def test_outliers(replay: Replay) -> None:
    flags = ("--objective", "k-center", "-k", 2, "--outliers", 2, "--columns", "x,y", "--beta", 1)
    best = np.sort(nearest_of_each_choice(2))[:, -3].min()
    assert replay.json(TABLE, *flags)["cost"] == pytest.approx(best)
    rows = replay.table(TABLE, *flags, "--assignments", "-")
    outliers = [float(one["distance"]) for one in rows if one["service"] == "outlier"]
    assert len(outliers) == 2
    assert min(outliers) > best


def test_the_cosine(replay: Replay) -> None:
    best = (nearest_of_each_choice(2, cdist(POINTS, POINTS, "cosine")) @ WEIGHTS).min()
    result = replay.json(TABLE, "-k", 2, "--metric", "cosine", *WEIGHTED)
    assert result["cost"] == pytest.approx(best)
    assert sum(one["cost"] for one in result["centers"]) == pytest.approx(best)
    assert sum(one["weight"] for one in result["centers"]) == WEIGHTS.sum()
    assert "line 3" in replay.error("x,y\n1,2\n0,0\n", "--metric", "cosine")


def test_the_hybrid_costs_no_more_than_the_competitive(replay: Replay) -> None:
    """On one batch the paper's rounding leaves slots free."""
    log = "t,x\n" + "".join(f"0,{x}\n" for x in range(60))
    flags = ["--time-column", "t", "--every", "1s", "-k", 8, "--epsilon", 0.5]
    hybrid, competitive = (
        replay.json(log, *flags, "--strategy", name) for name in ("hybrid", "competitive")
    )
    assert hybrid["epsilon"] == 0.5
    assert hybrid["cost"] < competitive["cost"]


def test_prices_with_the_times_give_what_an_engine_does(replay: Replay, tmp_path: Path) -> None:
    random = np.random.default_rng(5)
    gaps = random.choice([1, 1, 1, 200], 150)
    times, places = np.cumsum(gaps) - gaps, random.normal(size=150) + np.arange(150) / 30
    log = "t,id,x\n" + "".join(f"{t},v{n % 12},{places[n]}\n" for n, t in enumerate(times))
    flags = ["--time-column", "t", "--id-column", "id", "-k", 2, "--beta", 3]
    plot = tmp_path / "out.svg"
    result = replay.json(log, *flags, "--move-cost", "0.5,20", "--plot", plot)
    durations = np.diff(times, append=times[-1]) * 149 / times[-1]
    for run, price in zip(result["runs"], [0.5, 20], strict=True):
        engine, costs = Engine("k-median", dimension=1, k=2, beta=3, move_cost=price), []
        for n, duration in enumerate(durations):
            engine.set_duration(duration)
            engine.update(delete=[n - 12] * (n >= 12), insert=[n], positions=[places[n]])
            costs.append(engine.stats().cost)
        assert (run["move_cost"], run["recourse"]) == (price, engine.recourse)
        assert run["mean_cost_over_time"] == pytest.approx(np.average(costs, weights=durations))
    assert result["runs"][0]["recourse"] > result["runs"][1]["recourse"]
    assert "<!-- mean cost over time -->" in plot.read_text()


def test_good_centers_that_exist_stay(replay: Replay, tmp_path: Path) -> None:
    start = replay.beside("start.csv", "name,y,x\nWest,0,1\nEast,0,101\n")
    out, gif = tmp_path / "out.geojson", tmp_path / "out.gif"
    result = replay.json(PAIRS, "--start", start, "--centers", out, "--plot", gif)
    assert (result["k"], result["steps"], result["cost"], result["recourse"]) == (2, 1, 4, 0)
    assert [(one["id"], one["line"]) for one in result["centers"]] == [
        ("West", None),
        ("East", None),
    ]
    assert json.loads(out.read_text())["features"][1]["geometry"]["coordinates"] == [101, 0]
    assert "West" in replay.text(PAIRS, "--start", start)


def test_of_too_many_centers_the_idle_one_closes(replay: Replay) -> None:
    start = replay.beside("start.csv", "name,x,y\nWest,1,0\nIdle,50,0\nEast,101,0\n")
    changes = replay.table(PAIRS, "--start", start, "-k", 2, "--changes")
    assert [(one["step"], one["change"], one["center_id"]) for one in changes] == [
        ("1", "close", "Idle")
    ]


def test_a_start_waits_for_the_window_to_fill(replay: Replay) -> None:
    start = replay.beside("start.csv", "x\n1\n")
    result = replay.json("x\n0\n1\n2\n1\n", "--start", start, "--window", 3)
    assert (result["steps"], result["recourse"], result["cost"]) == (3, 0, 1)


@pytest.mark.parametrize("start", ["site\nDepot A\nDepot C\n", "Depot A\nDepot C\n"])
def test_a_start_by_name(replay: Replay, start: str) -> None:
    result = replay.json(MINUTES, *ROUTES, "--start", replay.beside("start.csv", start))
    assert (result["k"], result["cost"], result["recourse"]) == (2, 14, 0)


@pytest.mark.parametrize("sites", [None, "x,y\n1,0\n50,0\n101,0\n", "id,x,y\n007,1,0\n=9,101,0\n"])
@pytest.mark.parametrize("points", [PAIRS, "0,0.5\n2,0\n100,0\n102,0\n"])
def test_one_run_s_centers_start_the_next(replay: Replay, points: str, sites: str | None) -> None:
    flags = ["-k", 2, *(["--sites", replay.beside("sites.csv", sites)] if sites else [])]
    out = replay.file.with_name("centers.csv")
    cost = replay.json(points, *flags, "--centers", out)["cost"]
    again = replay.json(points, *flags, "--start", out)
    assert (again["cost"], again["recourse"]) == (cost, 0)


def test_a_start_beside_a_pin(replay: Replay) -> None:
    sites = replay.beside("sites.csv", "name,x,y,pinned\nW,1,0,\nM,50,0,yes\nE,101,0,\n")
    start = replay.beside("start.csv", "name\nE\nM\nW\n")
    result = replay.json(PAIRS, "--sites", sites, "--start", start)
    assert [(one["id"], one["points"]) for one in result["centers"]] == [
        ("M", 0),
        ("E", 2),
        ("W", 2),
    ]


def test_the_reassignments_add_up_to_the_assignments(replay: Replay) -> None:
    places = np.random.default_rng(7).normal(size=120)
    log = "t,id,x\n" + "".join(f"{n},v{n * n % 23},{x}\n" for n, x in enumerate(places))
    for more in ([], ["--every", "7s"]):
        flags = ["--time-column", "t", "--id-column", "id", "--window", "15s", "-k", 3, *more]
        mirror: dict[str, str] = {}
        for one in replay.table(log, *flags, "--reassignments", "-"):
            assert mirror.pop(one["id"], "") == one["from_label"] != one["to_label"]
            mirror |= {one["id"]: one["to_label"]} if one["to_label"] else {}
        final = replay.table(log, *flags, "--assignments", "-")
        assert mirror == {one["id"]: one["label"] for one in final}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--objective", "set-cover"], "needs a --radius"),
        (["--objective", "k-center", "--radius", 1], "use maximal-coverage"),
        (["--outliers", 1], "use k-center"),
        (["--move-cost", 1, "--strategy", "hybrid"], "--move-cost does not go with --strategy"),
        (["--forget", "--strategy", "hybrid"], "--forget does not go with --strategy hybrid"),
        (["--forget", "--move-cost", 1], "--forget does not go with --move-cost"),
        (["--forget", "--offline"], "--forget does not go with --offline"),
        (["--move-cost", "1,x"], "--move-cost needs a number"),
        (["--reassignments", "out.geojson"], "writes .csv"),
    ],
)
def test_flags_that_do_not_go_together(replay: Replay, flags: list[object], message: str) -> None:
    assert message in replay.error(PAIRS, *flags)


@pytest.mark.parametrize(
    ("start", "message"),
    [
        ("name\nW\nNorth\n", 'start.csv: line 3, column 1 (name): "North" must name one site'),
        ("name\nW\nW\n", "line 3 repeats the center of line 2"),
        ("x,y\n5,5\n", "line 2: no site has this position"),
    ],
)
def test_a_bad_start(replay: Replay, start: str, message: str) -> None:
    flags = ["--sites", replay.beside("sites.csv", "name,x,y\nW,1,0\n")]
    assert message in replay.error(PAIRS, *flags, "--start", replay.beside("start.csv", start))


DRIFT = "\n".join(["x,y", *(f"{n},{n % 3}" for n in range(40))])


def test_forget_reaches_the_library(replay: Replay, monkeypatch: pytest.MonkeyPatch) -> None:
    forgets = []

    def spy(*given: Any, **options: Any) -> Engine:  # noqa: ANN401
        engine = Engine(*given, **options)
        forgets.append(engine.options().forget)
        return engine

    monkeypatch.setattr("dyncluster._replay.problem.Engine", spy)
    result = replay.json(DRIFT, "--columns", "x", "-k", 1, "--beta", 1, "--window", 3, "--forget")
    assert (forgets, result["forget"]) == ([True], True)
    assert (result["cost"], result["centers"][0]["line"]) == (2, 40)


@pytest.mark.parametrize("strategy", ["competitive", "hybrid"])
def test_a_note_tells_when_departed_sites_were_dropped(replay: Replay, strategy: str) -> None:
    flags = ["-k", 2, "--window", 5, "--strategy", strategy, "--departed-limit"]
    result = replay.json(DRIFT, *flags, 2)
    assert result["retired_sites"] > 0
    assert "recourse no longer holds. Raise --departed-limit" in result["notes"][-1]
    for limit in ("inf", 2**40):
        result = replay.json(DRIFT, *flags, limit)
        assert (result["departed_limit"], result["retired_sites"], result["notes"]) == (
            "inf",
            0,
            [],
        )


def test_a_departed_limit_that_plays_no_part(replay: Replay) -> None:
    assert "--departed-limit plays a part only" in replay.notes(DRIFT, "--departed-limit", 0)
