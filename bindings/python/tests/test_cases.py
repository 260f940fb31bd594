"""Small files of the kinds that users have, each with its exact optimum."""

import json
from pathlib import Path
from typing import Any

import pytest

from dyncluster.__main__ import main

GLOBE = "--metric haversine"


def run(command: str, capture: pytest.CaptureFixture[str]) -> dict[str, Any]:
    status = main(["replay", *command.split(), "--beta", "1", "--json"])
    out, err = capture.readouterr()
    assert status == 0, err
    return dict(json.loads(out))


@pytest.fixture(autouse=True)
def _among_the_cases(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(Path(__file__).parent / "cases")


@pytest.mark.parametrize(
    ("command", "optimum"),
    [
        ("long-od.csv --matrix", 120),
        ("long-od-names.csv --matrix", 5),
        ("matrix-districts.csv --matrix", 200),
        ("vectors.csv --metric cosine", 1),
        ("vectors.parquet --metric cosine", 1),
        ("filtered.csv", 12),
        ("filtered.parquet", 12),
        ("sirgas.geojson", 166.788),
        ("unknown-crs.parquet", 10),
        (f"pair-cell.csv {GLOBE}", 166.788),
        ("pair-cell.csv", 3),
        ("wkt.csv", 166.788),
        (f"hours.csv {GLOBE} --time-column time --window 3h", 0),
        (f"years.csv {GLOBE} --time-column year --window 730d", 55.597),
        ("durations.parquet --time-column time --window 15min", 1.41421),
        (f"stops.txt {GLOBE}", 166.788),
        ("stops.txt", 3),
        ("stops.txt --skip-missing", 3),
        (f"records.json {GLOBE}", 55.597),
        (f"records.jsonl {GLOBE}", 55.597),
        (f"stations.json {GLOBE}", 55.597),
        ("two.gpx", 55.597),
        (f"towns.csv.zip {GLOBE}", 166.788),
        (f"address-cell.csv {GLOBE}", 166.788),
        (f"hemispheres.csv {GLOBE}", 55.597),
        ("two-line-address.csv", 141.421),
        ("hash-in-quotes.csv", 149.907),
        (f"split-time.csv {GLOBE} --time-column year,month,day,hour --window 3h", 0),
        (f"no-fix.csv {GLOBE} --skip-missing", 55.597),
        (f"no-time.csv {GLOBE} --time-column time --skip-missing", 55.597),
        (f"thousands.csv {GLOBE} --weight-column demand", 66211.6),
    ],
)
def test_the_cost_of_one_center(
    command: str, optimum: float, capsys: pytest.CaptureFixture[str]
) -> None:
    assert run(f"{command} -k 1", capsys)["cost"] == pytest.approx(optimum, rel=1e-5)


@pytest.mark.parametrize(
    ("files", "metre"),
    [
        ("homes-utm32.geojson --sites depots-degrees.geojson", 1),
        ("homes-utm32.geojson --sites depots-utm33.geojson", 1),
        ("homes-utm32.geojson --start depots-utm33.geojson", 1),
        ("depots-degrees.geojson --sites homes-utm32.geojson", 0.001),
        (f"homes-utm32.geojson --sites depots-utm33.geojson {GLOBE}", 0.001),
        ("depots-degrees.geojson --sites homes-utm32.geojson --metric euclidean", 1e-5),
    ],
)
def test_the_same_places_in_two_reference_systems(
    files: str, metre: float, capsys: pytest.CaptureFixture[str]
) -> None:
    assert run(f"{files} -k 3", capsys)["cost"] < 3 * metre


@pytest.mark.parametrize(
    ("command", "note"),
    [
        (f"radians.csv {GLOBE}", "radians"),
        ("clocks-go-back.csv --time-column time --id-column id", "clocks go back"),
    ],
)
def test_what_needs_a_note(command: str, note: str, capsys: pytest.CaptureFixture[str]) -> None:
    assert note in run(f"{command} -k 1", capsys)["notes"][0]
