"""Tables of costs with an origin, a destination and a cost on each row."""

import itertools
from typing import Any

import numpy as np
import pytest
import scipy.sparse
from conftest import Replay

from dyncluster import Engine, InvalidArgumentError

ROUTES = [(7, 1, 20), (7, 2, 90), (8, 1, 30), (8, 2, 10), (9, 1, 80), (9, 2, 20)]
ONE = ("--matrix", "-k", 1, "--beta", 1)


def table(header: str, row: str = "{0},{1},{2}", routes: list[Any] = ROUTES) -> str:
    return "\n".join([header, *(row.format(*route, n=n) for n, route in enumerate(routes))])


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("InputID,TargetID,Distance", "{0},{1},{2}"),
        ("start_vid,end_vid,agg_cost", "{0},{1},{2}"),
        ("IN_FID,NEAR_FID,NEAR_DIST,NEAR_RANK", "{0},{1},{2},1"),
        ("source,target,weight", "{0},{1},{2}"),
        ("customer,depot,km", "c{0},{1},{2}"),
        (",from_id,to_id,travel_time_p50", "{n},{0},{1},{2}"),
        ("Total_TravelTime;DestinationRank;DestinationID;OriginID", "{2},0;1;{1};{0}"),
        ("from_name,from_id,from_lat,to_name,to_id,to_lat,minutes", "a,{0},1.5,b,{1},2.5,{2}"),
    ],
)
def test_names_tell_the_parts(replay: Replay, header: str, row: str) -> None:
    result = replay.json(table(header, row), *ONE)
    assert (result["cost"], result["points"], result["centers"][0]["id"]) == (120, 3, "2")


@pytest.mark.parametrize("header", ["tract,clinic,minutes", "Var1,Var2,value", ""])
def test_where_names_do_not_tell_the_shape_does(replay: Replay, header: str) -> None:
    results = replay.settled(table(header), *ONE)
    assert [one["points"] for one in results] == [3, 2, 6]
    assert [one["cost"] for one in results[:2]] == [120, 40]


def test_labels_beside_one_cost_are_its_ends(replay: Replay) -> None:
    content = "distance,name,tract,demand\n6,A,479.01,65\n13,A,479.02,35\n1,B,479.02,35\n"
    assert replay.settled(content, *ONE, "--penalty", 99)[1]["cost"] == 6 + 13


def test_several_costs_need_a_choice(replay: Replay) -> None:
    content = table("origin,destination,duration,distance", "{0},{1},{2},{2}0")
    assert [one["cost"] for one in replay.settled(content, *ONE)] == [120, 1200]


def test_routes_are_not_taken_for_points(replay: Replay) -> None:
    results = replay.settled(table("from_id,to_id,travel_time"), *ONE[1:])
    assert [(one["metric"], one["points"]) for one in results] == [("matrix", 3), ("euclidean", 6)]


def test_a_missing_pair_is_no_route(replay: Replay) -> None:
    content = table("from,to,cost", routes=[*ROUTES[:1], *ROUTES[2:-1], (9, 2, "")])
    for whole in (content, content + "5"):
        result = replay.json(whole, *ONE)
        assert (result["cost"], result["centers"][0]["id"], result["penalty"]) == (130, "1", None)
    assert replay.json(content, *ONE, "--penalty", 1000)["cost"] == 130
    result = replay.json(content, *ONE, "--penalty", 25, "-k", 2)
    assert (result["cost"], result["unserved"]) == (20 + 10 + 25, 1)


def test_without_a_penalty_every_point_needs_a_route(replay: Replay) -> None:
    apart = "from,to,cost\na,x,1\nb,y,2\n"
    assert replay.json(apart, *ONE, "-k", 2)["cost"] == 3
    assert "line 3: no centers were found with a route from every" in replay.error(apart, *ONE)
    assert 'no row has a cost from "c"' in replay.error(apart + "c,x,\n", *ONE, "-k", 2)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("objective", ["k-median", "k-center", "facility-location"])
def test_missing_pairs_against_every_choice(replay: Replay, objective: str, seed: int) -> None:
    chance = np.random.default_rng(seed)
    costs = chance.integers(1, 60, (12, 6)).astype(float)
    costs[chance.random(costs.shape) < 0.5] = np.inf
    costs[np.arange(12), np.arange(12) % 3] = 70
    routes = [(f"p{i}", f"s{j}", costs[i, j]) for i, j in np.argwhere(np.isfinite(costs))]
    flags = ["--matrix", "--objective", objective, "-k", 3]
    result = replay.json(table("from,to,cost", routes=routes), *flags)
    price = result["opening_cost"] or 0
    total = np.max if objective == "k-center" else np.sum
    best = min(
        total(costs[:, sites].min(axis=1)) + price * size
        for size in (range(1, 7) if price else [3])
        for sites in itertools.combinations(range(6), size)
    )
    assert result["lower_bound"] - 1e-6 <= best <= result["cost"] + 1e-6
    assert result["cost"] <= 1.1 * best


def test_a_list_of_edges_gets_a_warning(replay: Replay) -> None:
    edges = "from,to,cost\na,b,1\nb,c,2\n"
    assert "the ways back" in replay.error(edges, *ONE)
    assert "the ways back" in replay.notes(edges, *ONE, "--penalty", 9)


def test_edges_without_a_header_are_no_wide_table(replay: Replay) -> None:
    assert "two ends of a route" in replay.error("4 4 2\n1 2 30\n3 1 46\n2 4 1\n4 3 28\n", *ONE)


def test_routes_without_costs(replay: Replay) -> None:
    assert "--cost-column" in replay.error(table("from_id,to_id", "{0},{1}"), *ONE)


def test_a_pair_has_one_cost(replay: Replay) -> None:
    content = table("from,to,cost")
    assert replay.json(content + "\n7,1,20", *ONE)["cost"] == 120
    assert "line 2 and line 8 give two costs" in replay.error(content + "\n7,1,25", *ONE)


def test_weights_sites_and_outputs(replay: Replay) -> None:
    content = table("from,to,cost,people,rank", "{0},{1},{2},{0},{n}")
    flags = [*ONE, "--weight-column", "people"]
    assert replay.json(content, *flags)["cost"] == 7 * 90 + 8 * 10 + 9 * 20
    sites = replay.beside("sites.csv", "site,pinned\n1,yes\n2,no\n")
    rows = replay.table(content, *flags, "--sites", sites, "--assignments", "-")
    served = [(one["id"], one["center_id"], float(one["distance"])) for one in rows]
    assert served == [("7", "1", 20), ("8", "1", 30), ("9", "1", 80)]
    assert "rank" not in rows[0]
    assert "differs from the same origin's" in replay.error(content, *ONE, "--weight-column", 5)


def test_numbers_down_the_side_of_a_wide_table(replay: Replay) -> None:
    content = "kiosk,A,B\n1,30,20\n2,31,20\n3,35,20\n"
    assert [one["cost"] for one in replay.settled(content, *ONE)] == [60, 6]
    assert "--id-column 1" in replay.error("school,A,B\n12,30,20\n11,31,20\n", *ONE)


def test_a_position_in_a_wide_table_is_no_site(replay: Replay) -> None:
    assert replay.json("town,lat,lon,A,B\na,6,1,30,20\nb,6,2,30,20\n", *ONE)["cost"] == 40


def test_the_advice_on_a_sparse_matrix_fills_in_no_zeros() -> None:
    rows: Any = scipy.sparse.csr_matrix([[0, 1]])
    engine = Engine("k-median", metric=[[0, 1], [1, 0]], k=1)
    with pytest.raises(InvalidArgumentError, match=r"shortest_path.*numpy\.inf"):
        engine.extend_matrix(rows)


def test_the_advice_on_a_sparse_metric_fills_in_no_zeros() -> None:
    graph: Any = scipy.sparse.csr_matrix([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
    with pytest.raises(InvalidArgumentError, match="shortest_path") as caught:
        Engine("k-median", metric=graph, k=1)
    assert "toarray" not in str(caught.value)


def test_a_sparse_matrix_in_a_file_is_no_table(replay: Replay) -> None:
    content = "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 3.5\n2 3 4.5\n"
    assert "a row for each entry" in replay.error(content, *ONE)


def test_unordered_numbers_down_the_side_get_a_note(replay: Replay) -> None:
    content = "Kunde,Lager A,Lager B\n17,30,20\n4,31,25\n9,35,22\n"
    assert "Kunde counts as a site" in replay.notes(content, *ONE)
    result = replay.json(content, *ONE, "--id-column", 1)
    assert (result["cost"], result["notes"]) == (67, [])


@pytest.mark.parametrize(
    ("content", "cost"),
    [
        ("A,B,C\n1,30,20\n2,31,25\n3,35,22", 6),
        ("A,B,C\n1,2,3\n2,1,3\n1,3,2\n2,2,1", 6),
        ("\n".join(map(",".join, ["ABCDEFGHIJKLMNO", "2" * 15, "1" + "2" * 14])), 3),
    ],
)
def test_sites_that_go_by_letters(replay: Replay, content: str, cost: int) -> None:
    result = replay.json(content, *ONE)
    assert (result["cost"], result["notes"]) == (cost, [])


def test_few_routes_under_unknown_names_are_not_one_site(replay: Replay) -> None:
    content = "von,nach,zeit\na,x,5\nb,y,9\nc,z,4\nb,x,3\nc,y,8\nd,w,2\n"
    assert replay.settled(content, *ONE, "-k", 3)[0]["cost"] == 5 + 3 + 4 + 2


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("InputID,TargetID,Distance", "{0},{1},{2}"),
        ("OriginID,DestinationID,DestinationRank,Total_TravelTime", "{0},{1},{1},{2}"),
    ],
)
def test_a_gis_table_of_routes_is_not_taken_for_points(
    replay: Replay, header: str, row: str
) -> None:
    routes = [(101, 1, 2), (101, 2, 9), (102, 1, 3), (102, 2, 8), (103, 2, 1), (104, 2, 7)]
    table = "\n".join([header, *(row.format(*route) for route in routes)])
    assert "--matrix" in replay.error(table, "-k", 1)
    assert replay.json(table, "--matrix", "-k", 1)["cost"] == 25
