"""Which columns are coordinates or events, and that the run says what it took."""

from pathlib import Path

import pytest
from conftest import Replay

CASES = Path(__file__).parent / "cases"
GLOBE = ("--metric", "haversine")
FLEET = "fleet.csv -k 1 --id-column vehicle_id --time-column time"


@pytest.mark.parametrize(
    ("command", "optimum"),
    [
        ("pickups.csv -k 1 --metric haversine --columns pickup_longitude,pickup_latitude", 24.5516),
        ("pickups.csv -k 1 --metric haversine", 24.5516),
        ("xy.csv -k 1 --metric haversine", 55.597),
        ("objectid.csv -k 1", 0.210329),
        ("epoch.csv -k 1", 4),
        ("moves.csv -k 1", 5),
        ("created.csv -k 1", 5),
        (FLEET, 43),
        (f"{FLEET} --window 15min", 3),
        ("ungeocoded.csv -k 1 --metric haversine --skip-missing", 55.597),
        ("five.tsp -k 2", 12),
        ("two.geojson -k 1", 55.597),
    ],
)
def test_small_files_give_their_optima(replay: Replay, command: str, optimum: float) -> None:
    name, *flags = command.split()
    cost = replay.json((CASES / name).read_bytes(), *flags, "--beta", 1)["cost"]
    assert cost == pytest.approx(optimum, rel=1e-5)


@pytest.mark.parametrize(
    ("east", "north"),
    [
        ("lon", "lat"),
        ("Start Station Longitude", "Start Station Latitude"),
        ("decimalLongitude", "decimalLatitude"),
        ("INTPTLONG", "INTPTLAT"),
        ("startlng", "startlat"),
        ("Lon (°E)", "Lat (°N)"),
        ("lng1", "lat1"),
        ("Längengrad", "Breitengrad"),
        ("долгота", "широта"),
        ("X", "Y"),
        ("POINT_X", "POINT_Y"),
        ("xcoord", "ycoord"),
        ("longitude", "b"),
        ("a", "lat_dd"),
    ],
)
def test_names_decide_the_latitude(replay: Replay, east: str, north: str) -> None:
    table = f"{east},{north}\n10,60\n"
    assert replay.points(table, *GLOBE) == [[60, 10]]
    assert replay.points(table, *GLOBE, "--columns", "1,2") == [[60, 10]]
    assert replay.points(f"{north},{east}\n60,10\n", *GLOBE) == [[60, 10]]


@pytest.mark.parametrize(
    ("table", "point", "note"),
    [
        ("10,60\n", [10, 60], "column 1 was taken as latitude"),
        ("salon,flats\n10,60\n", [10, 60], "salon was taken as latitude"),
        ("x,y\n10,60\n", [60, 10], "y was taken as latitude"),
        ("x,y\n35,139\n", [35, 139], "x was taken as latitude"),
        ("x,y,lat,lon\n7,8,0,0\n", [0, 0], "both 0, as for no fix, in 1 row"),
    ],
)
def test_a_note_tells_the_order(replay: Replay, table: str, point: list[int], note: str) -> None:
    assert replay.points(table, *GLOBE) == [point]
    assert note in replay.notes(table, *GLOBE)


def test_two_pairs_on_the_globe_need_a_choice(replay: Replay) -> None:
    results = replay.settled("from_lat,from_lon,to_lat,to_lon\n1,5,3,4\n", *GLOBE)
    assert [one["centers"][0]["position"] for one in results] == [[1, 5], [3, 4]]


def with_column(name: str, cells: str, others: str) -> str:
    rows = zip(cells.split(), ("0.5,7", "3,4.5", "9,1"), strict=True)
    return f"{name},{others}\n" + "".join(f"{cell},{rest}\n" for cell, rest in rows)


@pytest.mark.parametrize(
    ("name", "cells", "reason"),
    [
        *(
            (name, "4 17 9", "ids")
            for name in [
                "OBJECTID",
                "OBJECTID_1",
                "fid",
                "VendorID",
                "RateCodeID",
                "bikeid",
                "GEOID",
                "MMSI",
            ]
        ),
        *((name, "4 17 9", "ids") for name in ("id_station", "Order No", "flight number")),
        *((name, "10115 80331 20095", "codes") for name in ("zip", "Postal Code", "STATEFIPS")),
        ("timestamp", "0 60 120", "times"),
        ("time", "60 0 120", "times"),
        ("seen", "1700000600 1700000000 1700001200", "times"),
        ("t", "1700000000000 1700000600000 1700001200000", "times"),
        ("pickup_time", "45352.5 45351.25 45353", "times"),
        ("visit", "45351 45352 45353", "times"),
        ("sold_on", "20240301 20240215 20240302", "times"),
        ("seen", "2024-03-01 2024-03-02 2024-03-03", "times"),
    ],
)
def test_what_is_no_coordinate(replay: Replay, name: str, cells: str, reason: str) -> None:
    result = replay.json(with_column(name, cells, "x,y"))
    assert result["ignored_columns"] == [{"number": 1, "name": name, "reason": reason}]


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        *((name, "4 17 9") for name in ("citric acid", "humid", "paid", "travel_time", "NO")),
        ("income", "38000 45351 51000"),
        ("population", "700000000 1400000000 1300000000"),
        ("time", "7.5 2 3"),
        ("key", "4 11 9"),
        ("heat index", "4 17 9"),
    ],
)
def test_measurements_stay_coordinates(replay: Replay, name: str, cells: str) -> None:
    assert replay.json(with_column(name, cells, "a,b"))["columns"] == [name, "a", "b"]


def test_numbers_beside_an_evident_pair_are_announced(replay: Replay) -> None:
    result = replay.json("lat,lon,fare\n1,5,30\n")
    assert result["columns"] == ["lat", "lon"]
    assert result["notes"][0].startswith("Distances count only lat, lon, and not fare.")
    assert result["notes"][0].endswith("--columns lat,lon,fare.")
    assert replay.notes("x,y,z\n1,5,30\n", "-k", 1) == ""


@pytest.mark.parametrize(
    ("name", "come", "go"),
    [
        ("status", "created", "deleted"),
        ("what", "Added", "Removed"),
        ("event_type", "join", "leave"),
        ("op", "c", "d"),
    ],
)
def test_events_need_no_flag(replay: Replay, name: str, come: str, go: str) -> None:
    log = f"fid,id,{name},x\n1,a,{come},0\n2,b,{come},7\n3,a,{go},0\n"
    assert replay.points(log) == [[7]]
    assert replay.json(log, "--no-events")["points"] == 3


@pytest.mark.parametrize(
    ("table", "flags", "why"),
    [
        ("id,status,x\na,created,0\nb,deleted,7\n", [], "no id comes twice"),
        ("id,status,x\na,open,0\na,closed,7\n", [], "it may be a state"),
        ("id,event,x\na,born,0\na,died,7\n", [], "its words are not insert"),
        ("id,status,x\na,active,0\nb,active,1\na,deleted,7\n", [], "its words are not insert"),
        ("id,note,x\na,,0\na,removed,7\n", [], "no row inserts a point"),
        ("who,event,x\na,insert,0\na,move,7\n", [], "no --id-column"),
        ("id,event,x\na,insert,0\na,delete,7\n", ["--window", 5], "With --window every row"),
    ],
)
def test_events_that_are_not_used_get_a_reason(
    replay: Replay, table: str, flags: list[object], why: str
) -> None:
    result = replay.json(table, *flags)
    assert result["points"] == result["rows"]
    assert why in " ".join(result["notes"])


def test_rows_without_coordinates(replay: Replay) -> None:
    table = "name,x,y\na,,\nb,1,5\nc,n/a,2\nd,3,4\ne\n"
    assert "--skip-missing" in replay.error(table)
    result = replay.json(table, "--skip-missing")
    assert (result["points"], result["skipped_rows"]) == (2, 3)
    assert "Left out 3 rows without coordinates: line 2, 4, 6." in result["notes"]
    assert '"oops" is not a number' in replay.error(table + "f,oops,1\n", "--skip-missing")


def test_events_of_rows_that_were_left_out(replay: Replay) -> None:
    log = "id,event,x\na,insert,\nb,insert,\nc,insert,1\na,delete,\nb,move,5\nc,move,\n"
    assert replay.points(log, "--skip-missing") == [[1], [5]]
