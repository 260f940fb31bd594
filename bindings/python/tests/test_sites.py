"""Candidate sites and tables of costs, against brute force."""

import itertools

import numpy as np
import pytest
from conftest import Replay

POINTS = np.random.default_rng(8).integers(0, 50, (12, 2))
SITES = np.random.default_rng(9).integers(0, 50, (5, 2))
OPENING = np.array([40, 5, 90, 20, 300])
TABLE = "x,y\n" + "".join(f"{x},{y}\n" for x, y in POINTS)
DISTANCES = np.linalg.norm(POINTS[:, None] - SITES, axis=2)
FACILITIES = ("--objective", "facility-location", "--beta", 1)


def least_cost(pinned: set[int]) -> float:
    sets = (list(one) for n in range(1, 6) for one in itertools.combinations(range(5), n))
    costs = (OPENING[s].sum() + DISTANCES[:, s].min(axis=1).sum() for s in sets if pinned <= {*s})
    return float(min(costs))


@pytest.mark.parametrize("pinned", [set(), {4}])
@pytest.mark.parametrize("header", ["Y;X;Opening cost;must_stay_open", "pos_y;pos_x;cost;Pinned"])
def test_sites_with_costs_and_pins(replay: Replay, header: str, pinned: set[int]) -> None:
    rows = [
        f"s{n};{y};{x};{OPENING[n]},0;{'yes' if n in pinned else ''};9\n"
        for n, (x, y) in enumerate(SITES)
    ]
    sites = replay.beside("sites.csv", f"name;{header};capacity\n" + "".join(rows))
    result = replay.json(TABLE, "--sites", sites, *FACILITIES)
    assert result["cost"] == pytest.approx(least_cost(pinned))
    assert "capacity played no part" in " ".join(result["notes"])
    for center in result["centers"]:
        assert center["position"] == SITES[int(center["id"][1:])].tolist()
    changes = replay.table(TABLE, "--sites", sites, *FACILITIES, "--changes")
    assert len(changes) == result["recourse"]
    assert [one["center_id"] for one in changes if one["step"] == "0"] == [f"s{n}" for n in pinned]


def test_flags_name_the_sites_columns(replay: Replay) -> None:
    sites = replay.beside("sites.csv", "a,b,rent,ours\n0,3,7,0\n0,4,,1\n")
    flags = ["--sites", sites, "--site-cost-column", "rent", "--site-pin-column", "ours"]
    assert "line 3, column 3 (rent)" in replay.error("x,y\n0,0\n", *flags, *FACILITIES)
    assert replay.json("x,y\n0,0\n", *flags, *FACILITIES, "--opening-cost", 2)["cost"] == 6


def test_the_offline_optimum_over_sites(replay: Replay) -> None:
    sites = replay.beside("sites.csv", "x\n1\n101\n")
    flags = ["--sites", sites, "-k", 1, "--window", 1, "--offline", "--beta", 1]
    assert replay.json("x\n0\n100\n", *flags)["offline"]["recourse"] == pytest.approx(3, abs=1e-3)


@pytest.mark.parametrize(
    ("sites", "flags", "message"),
    [
        ("x,y,pinned\n1,5,maybe\n", [], 'sites.csv: line 2, column 3 (pinned): "maybe"'),
        ("x,y,pinned\n1,5,1\n2,5,1\n", ["-k", 1], "2 sites must stay open, and k is 1"),
        ("x,y,pinned\n1,5,1\n", ["--offline"], "--offline cannot keep sites open"),
        ("x,y,pinned\n1,5,0\n,,1\n", ["--skip-missing"], "a pinned site needs its coordinates"),
        ("x,y,cost\n1,5,-3\n", FACILITIES, "is not an opening cost"),
        ("x,y,cost,price\n1,5,3,4\n", [], "--site-cost-column"),
        ("a,b,c\n1,5,3\n", [], "--site-columns"),
    ],
)
def test_bad_sites(replay: Replay, sites: str, flags: list[object], message: str) -> None:
    assert message in replay.error(TABLE, "--sites", replay.beside("sites.csv", sites), *flags)


def test_outputs_do_not_overwrite_the_sites(replay: Replay) -> None:
    sites = replay.beside("sites.csv", TABLE)
    assert "would overwrite the input" in replay.error(TABLE, "--sites", sites, "--centers", sites)


COSTS = ["2,9,30", "3,8,7", "30,1,6", "12,30,3"]


def edged(top: str, side: str) -> str:
    names = [f"{name}," for name in side.split()] or [""] * len(COSTS)
    return top + "".join(f"\n{name}{row}" for name, row in zip(names, COSTS, strict=True))


@pytest.mark.parametrize(
    ("content", "names"),
    [
        (edged("", ""), ["column 1", "column 3"]),
        (edged("", "Ash Birch Cedar Dale"), ["column 2", "column 4"]),
        (edged("A,B,C", ""), ["A", "C"]),
        (edged(",A,B,C", "Ash Birch Cedar Dale"), ["A", "C"]),
        (edged("Minutes by car\n\ntown,A,B,C", "Ash Birch Cedar Dale"), ["A", "C"]),
        (edged("A,B,C,remark", "").replace("8,7", "8,7,steep"), ["A", "C"]),
        (edged(",A,B,C", "11 12 13 14"), ["A", "C"]),
        (edged(",0,1,2", "0 1 2 3"), ["0", "2"]),
        (edged("from/to,501,322,708", "Ash Birch Cedar Dale"), ["501", "708"]),
        (edged("zip,10115,80331,20095", "10117 80333 20097 50667"), ["10115", "20095"]),
        (edged(",A,B,C", "Ash Birch Cedar Dale").replace(",", ";"), ["A", "C"]),
    ],
)
def test_a_matrix_with_or_without_names(replay: Replay, content: str, names: list[str]) -> None:
    result = replay.json(content, "--matrix", "-k", 2, "--beta", 1)
    assert (result["cost"], result["points"]) == (2 + 3 + 6 + 3, 4)
    assert sorted(one["id"] for one in result["centers"]) == names


def test_a_matrix_with_weights_and_sites(replay: Replay) -> None:
    matrix = "town,people,A,B,C\nAsh,10,2,9,1\nBirch,1,30,8,1\n"
    flags = ["--matrix", "--weight-column", "people", *FACILITIES]
    sites = replay.beside("sites.csv", "site,cost\nB,1\nA,5\n")
    assert replay.json(matrix, *flags, "--sites", sites)["cost"] == 6 + 20 + 8
    pins = replay.beside("pins.csv", "site,pinned\nB,yes\nC,no\n")
    assert replay.json(matrix, *flags, "--sites", pins, "--opening-cost", 99)["cost"] == 99 + 98
    unknown = replay.beside("unknown.csv", "site,cost\nD,1\n")
    assert '"D" must name one of' in replay.error(matrix, *flags, "--sites", unknown)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (",A,B\nAsh,2,\nBirch,3,8\n", "line 2, column 3 (B): the number is missing"),
        (",A,B\nAsh,,2\nBirch,,8\n", "line 2, column 2 (A): the number is missing"),
        (",A,B\nAsh,n/a,2\nBirch,n/a,8\n", "line 2, column 2 (A)"),
        (",A,B\nAsh,2,-1\n", '"-1" is not a cost'),
        (edged("0,1,2", ""), "--header or --no-header"),
    ],
)
def test_a_matrix_in_doubt(replay: Replay, content: str, message: str) -> None:
    assert message in replay.error(content, "--matrix")


def test_square_matrices(replay: Replay) -> None:
    assert replay.json("0,1,2\n1,0,1\n2,1,0\n", "--matrix", "-k", 1)["cost"] == 2
    assert "one triangle" in replay.notes("0,0,0\n1,0,0\n4,3,0\n", "--matrix")
