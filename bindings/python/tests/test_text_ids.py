"""An engine with text ids does what one with numbers does, and gives the texts back."""

import copy
import pickle
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pandas as pd
import pytest

from dyncluster import (
    DuplicateIdError,
    Engine,
    History,
    InvalidArgumentError,
    SnapshotError,
    Strategy,
    UnknownIdError,
    _text_ids,
)


@pytest.fixture
def buses() -> Engine:
    engine = Engine("k-median", dimension=1, k=2)
    engine.insert("bus-7", 0)
    engine.insert("tram", 50)
    return engine


@pytest.mark.parametrize("strategy", ["certified", "competitive"])
def test_texts_give_what_numbers_do_through_saves_and_copies(strategy: Strategy) -> None:
    points = np.random.default_rng(1).normal(size=700) + np.arange(700) / 100
    plain, named = (Engine("k-median", dimension=1, k=2, strategy=strategy) for _ in range(2))
    copiers: dict[int, Callable[[Engine], Engine]] = {
        400: lambda engine: Engine.load(engine.save()),
        500: lambda engine: pickle.loads(pickle.dumps(engine)),
        600: copy.copy,
    }
    for n, point in enumerate(points):
        gone = [n - 8] if n >= 8 else []
        plain.update(delete=gone, insert=[n], positions=[point])
        named.update(delete=[f"p{old}" for old in gone], insert=[f"p{n}"], positions=[point])
        named = copiers[n](named) if n in copiers else named
        assert named.centers().origins.tolist() == [f"p{id}" for id in plain.centers().origins]
        assert len(named._text_ids._texts) < 300
    assert named.stats() == plain.stats()


def test_a_center_keeps_the_text_of_a_point_long_gone(buses: Engine) -> None:
    buses.update(delete=["bus-7"], insert=["heir"], positions=[0])
    for n in range(600):
        buses.insert(f"visitor {n}", 0)
        buses.delete(f"visitor {n}")
    assert Engine.load(buses.save()).center_origin(1) == buses.center_origin(1) == "bus-7"


@pytest.mark.parametrize("container", [list, iter, np.array, pd.Series, pd.Index, pd.Categorical])
def test_any_text_in_any_container(container: Callable[[list[str]], Any]) -> None:
    ids = ["", "7", "Zürich 🚋", 'id 5 "\n']
    engine = Engine("k-center", dimension=1, k=6)
    engine.update(insert=container(ids), positions=range(4))
    engine.update(insert=[7, "\ud800"], positions=[4, 5])
    centers = Engine.load(engine.save()).centers()
    origins = centers.origins[centers.positions[:, 0].argsort()].tolist()
    assert origins == [*ids, 7, "\ud800"]
    assert {type(origin) for origin in origins} == {str, int}


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda e: e.insert("bus-7", 1), DuplicateIdError, "id 'bus-7' .* already in use"),
        (lambda e: e.insert("new", np.nan), InvalidArgumentError, "id 'new' .* not finite"),
        (lambda e: e.delete("ferry"), UnknownIdError, "id 'ferry' .* unknown"),
        (lambda e: e.update(delete=["tram", "tram"]), DuplicateIdError, "id 'tram' appears twice"),
        (lambda e: e.update(delete="tram"), TypeError, "not as one text"),
        (lambda e: e.update(delete=["tram", None]), TypeError, "integers or texts"),
        (lambda e: e.pin_site("depot"), InvalidArgumentError, "id 'depot'"),
    ],
)
def test_a_bad_call_names_the_text_and_changes_nothing(
    buses: Engine, call: Callable[[Engine], object], kind: type[Exception], message: str
) -> None:
    before = buses.save()
    with pytest.raises(kind, match=message):
        call(buses)
    assert buses.save() == before


def test_two_texts_with_one_hash_are_refused(
    buses: Engine, monkeypatch: pytest.MonkeyPatch
) -> None:
    taken = _text_ids.number_of("tram")
    monkeypatch.setattr(_text_ids, "number_of", lambda _: taken)
    with pytest.raises(DuplicateIdError, match="'tram' and 'twin'"):
        buses.insert("twin", 1)
    with pytest.raises(DuplicateIdError, match="'tram' and 'twin'"):
        buses.delete("twin")


def test_the_hash_is_the_one_in_released_snapshots() -> None:
    assert _text_ids.number_of("bus-7") == int.from_bytes(
        bytes.fromhex("a1f3dd5eac9be0aa"), "little"
    )


def test_a_site_and_a_point_may_share_a_text() -> None:
    engine = Engine("k-median", dimension=1, k=1, sites="declared")
    engine.add_sites(["Oslo", "Rome"], [0, 9])
    engine.insert("Rome", 0)
    engine.delete("Rome")
    engine = Engine.load(engine.save())
    engine.pin_site("Rome")
    assert engine.centers().origins.tolist() == ["Rome"]
    engine.remove_sites(["Rome"])
    assert engine.stats().sites == 1


def test_a_history_takes_texts() -> None:
    history = History("k-median", dimension=1, k=1)
    history.insert("bus-7", 0)
    history.update(delete=["bus-7"], insert=["bus-7"], positions=[10])
    assert history.solve(1.5).recourse == pytest.approx(3)


def test_threads_lose_no_text() -> None:
    engine = Engine("k-center", dimension=1, k=8, sites="live")

    def drive(bus: int) -> None:
        for n in range(200):
            gone = [f"{bus}/{n - 1}"] if n else []
            engine.update(delete=gone, insert=[f"{bus}/{n}"], positions=[bus])

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(drive, range(4)))
    origins = Engine.load(engine.save()).centers().origins
    assert sorted(origins) == [f"{bus}/199" for bus in range(4)]


def test_every_cut_and_flipped_bit_is_refused(buses: Engine) -> None:
    saved = buses.save()
    for n in range(len(saved)):
        for broken in (saved[:n], saved[:n] + bytes([saved[n] ^ 1]) + saved[n + 1 :]):
            with pytest.raises(SnapshotError):
                Engine.load(broken)
