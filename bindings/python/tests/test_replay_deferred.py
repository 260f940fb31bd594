"""replay --deferred."""

import csv
from pathlib import Path

import numpy as np
import pytest
from conftest import Replay

from dyncluster import Engine

PLACES = np.random.default_rng(1).normal(size=(300, 2)).round(3) + np.arange(300)[:, None] / 50
LOG = "\n".join(["id,x,y", *(f"p{n},{x},{y}" for n, (x, y) in enumerate(PLACES))])
FLAGS = ("-k", 4, "--id-column", "id", "--beta", 1.02)


@pytest.mark.parametrize("work", [0, 2000])
def test_it_does_what_a_program_would(replay: Replay, work: int) -> None:
    engine = Engine("k-median", dimension=2, k=4, beta=1.02, deferred=True)
    pending = longest = 0
    for n, place in enumerate(PLACES):
        before = engine.usage().work
        engine.insert(n, place)
        longest = max(longest, engine.usage().work - before)
        pending += not engine.improve(work)
    assert (engine.improve(), pending > 0) == (True, True)
    stats, result = engine.stats(), replay.json(LOG, *FLAGS, "--deferred", work)
    for name in ("cost", "recourse", "repairs", "proof"):
        assert result[name] == getattr(stats, name)
    assert (result["pending_steps"], result["longest_update"]) == (pending, longest)
    assert result["deferred"] == work
    assert f"the longest took {longest:,} units" in replay.text(LOG, *FLAGS, "--deferred", work)


@pytest.mark.parametrize("started", [False, True])
def test_every_output_has_the_moves(replay: Replay, tmp_path: Path, started: bool) -> None:
    flags = [*FLAGS, "--window", 100, "--deferred", "2e3"]
    flags += ["--start", replay.beside("start.csv", "x,y\n0,0\n9,9\n")] * started
    names = ("changes", "reassignments", "assignments")
    result = replay.json(LOG, *flags, *(f"--{name}={tmp_path / name}.csv" for name in names))
    changes, moved, final = (
        list(csv.DictReader((tmp_path / f"{name}.csv").read_text().splitlines())) for name in names
    )
    labels = {"1", "2"} if started else set()
    for change in changes:
        labels ^= {change["label"]}
    assert len(changes) == result["recourse"]
    assert labels == {str(center["label"]) for center in result["centers"]}
    served: dict[str, str] = {}
    for one in moved:
        assert served.pop(one["id"], "") == one["from_label"]
        served |= {one["id"]: one["to_label"]} if one["to_label"] else {}
    assert served == {one["id"]: one["label"] for one in final}


def test_with_all_the_work_none_is_left(replay: Replay) -> None:
    result = replay.json(LOG, *FLAGS, "--deferred", "inf")
    assert (result["deferred"], result["pending_steps"]) == ("inf", 0)
    plain = replay.json(LOG, *FLAGS)
    assert (plain["deferred"], plain["pending_steps"], plain["repairs"] > 0) == (None, None, True)
    assert "repairs  pending  longest update" in replay.text(LOG, *FLAGS, 2, "--deferred", 0)


@pytest.mark.parametrize("other", ["--forget", "--offline", "--strategy hybrid"])
def test_flags_that_it_does_not_go_with(replay: Replay, other: str) -> None:
    error = replay.error(LOG, "--deferred", 0, *other.split())
    assert f"--deferred does not go with {other}" in error


def test_missing_routes_need_a_penalty(replay: Replay) -> None:
    routes = "from,to,cost\nAsh,A,2\nBirch,B,1\n"
    assert "--deferred needs a --penalty" in replay.error(routes, "--matrix", "--deferred", 0)
    assert replay.json(routes, "--matrix", "--deferred", 0, "--penalty", 9)["cost"] == 3
