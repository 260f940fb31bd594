"""Map formats and reference systems."""

import csv
import json
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import pyogrio.raw
import pytest
import shapely
from conftest import Replay

from dyncluster.__main__ import main

CASES = Path(__file__).parent / "cases"
HOMES = (CASES / "homes-utm32.geojson").read_bytes()
TOWNS = ["POINT (10 60)", "POINT (11 60)"]
PLACES = [[60, 10], [60, 11]]


def write(path: Path, shapes: list[str], crs: str = "EPSG:4326", layer: str = "towns") -> bytes:
    people = np.arange(len(shapes)) + 5
    geometries = shapely.to_wkb(shapely.from_wkt(shapes))
    kind = shapely.from_wkt(shapes[0]).geom_type
    driver = "KML" if path.suffix == ".kml" else None
    pyogrio.raw.write(
        path,
        geometries,
        [people],
        ["people"],
        geometry_type=kind,
        crs=crs,
        layer=layer,
        driver=driver,
    )
    return path.read_bytes()


@pytest.mark.parametrize("suffix", ["gpkg", "fgb", "kml"])
def test_a_map_in_one_file(replay: Replay, tmp_path: Path, suffix: str) -> None:
    content = write(tmp_path / f"towns.{suffix}", TOWNS)
    assert sorted(replay.points(content)) == PLACES
    result = replay.json(content, "-k", 1, "--beta", 1, "--weight-column", "people")
    assert result["cost"] == pytest.approx(5 * 55.597, rel=1e-4)


def test_a_shapefile(replay: Replay, tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    folder = tmp_path / "map"
    folder.mkdir()
    alone = write(folder / "towns.shp", TOWNS)
    assert "needs its .shx" in replay.error(alone)
    archive = Path(shutil.make_archive(str(tmp_path / "all"), "zip", tmp_path, "map"))
    assert replay.points(archive.read_bytes()) == PLACES

    def cost() -> float:
        assert main(["replay", str(folder / "towns.shp"), "-k", "1", "--json"]) == 0
        return float(json.loads(capsys.readouterr().out)["cost"])

    assert cost() == pytest.approx(55.597, rel=1e-4)
    (folder / "towns.prj").unlink()
    assert cost() == 1


def test_layers(replay: Replay, tmp_path: Path) -> None:
    path = tmp_path / "both.gpkg"
    write(path, TOWNS)
    write(path, ["LINESTRING (0 0, 1 1)"], layer="roads")
    content = write(path, TOWNS[1:], layer="depots")
    assert [one["points"] for one in replay.settled(content)] == [2, 1]
    result = replay.json(content, "--layer", "towns", "--sites", path, "--site-layer", "depots")
    assert result["cost"] == pytest.approx(55.597, rel=1e-4)


def test_the_folders_of_kml_are_one_table(replay: Replay) -> None:
    mark = "<Placemark><Point><coordinates>{},60,0</coordinates></Point></Placemark>"
    folders = "".join(f"<Folder><name>f{x}</name>{mark.format(x)}</Folder>" for x in (10, 11))
    content = f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{folders}</Document></kml>'
    assert replay.points(content) == PLACES
    assert replay.points(content, "--layer", "f11") == PLACES[1:]


def test_a_track_has_times(replay: Replay) -> None:
    fix = '<trkpt lat="60" lon="1{0}"><time>2026-03-02T0{0}:00:00Z</time></trkpt>'
    track = f"<trk><trkseg>{fix.format(0)}{fix.format(1)}</trkseg></trk>"
    result = replay.json(f'<gpx version="1.1">{track}</gpx>', "--time-column", "time")
    assert (result["points"], result["end"]) == (2, "2026-03-02T01:00:00Z")


@pytest.mark.parametrize("suffix", ["gpkg", "geojson"])
def test_a_polygon_counts_by_a_point_inside(replay: Replay, tmp_path: Path, suffix: str) -> None:
    horseshoe = "POLYGON ((0 0, 9 0, 9 9, 8 9, 8 1, 1 1, 1 9, 0 9, 0 0))"
    content = write(tmp_path / f"areas.{suffix}", [horseshoe])
    [[latitude, longitude]] = replay.points(content)
    assert shapely.from_wkt(horseshoe).contains(shapely.Point(longitude, latitude))
    assert "A point inside" in replay.notes(content)


def test_the_points_of_an_arcgis_service(replay: Replay) -> None:
    features = [{"attributes": {"beds": 30}, "geometry": {"x": 1113194.908, "y": 8399737.89}}]
    grid = {"wkid": 102100, "latestWkid": 3857}
    answer = {"geometryType": "esriGeometryPoint", "spatialReference": grid, "features": features}
    assert "stretches distances" in replay.notes(json.dumps(answer))
    assert replay.points(json.dumps(answer), "--metric", "haversine") == [pytest.approx([60, 10])]


def test_sites_in_degrees_for_points_on_a_grid(replay: Replay) -> None:
    sites = replay.beside("sites.csv", "lat,lon\n60,10\n60,11\n60,13\n")
    assert replay.json(HOMES, "--sites", sites)["cost"] < 3


@pytest.mark.parametrize(
    ("points", "sites"),
    [
        (HOMES, "x,y\n10,60\n"),
        ("x,y\n555776,6651832\n", "lat,lon\n60,10\n"),
        ("x,y\n555776,6651832\n", "shape\nPOINT (10 60)\n"),
        ("lat,lon\n60,10\n", "easting,northing\n555776,6651832\n"),
    ],
)
def test_an_unknown_system_is_not_mixed(replay: Replay, points: str | bytes, sites: str) -> None:
    message = replay.error(points, "--sites", replay.beside("sites.csv", sites))
    assert "name no reference system" in message


def test_without_proj_one_system_plays_and_two_do_not(
    replay: Replay, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setitem(sys.modules, "pyproj", None)
    assert replay.json(HOMES, "--sites", CASES / "homes-utm32.geojson")["cost"] == 0
    assert "pip install" in replay.error(HOMES, "--sites", CASES / "depots-utm33.geojson")


@pytest.mark.parametrize("name", ["centers.geojson", "centers.csv"])
def test_centers_on_a_grid_read_back(replay: Replay, tmp_path: Path, name: str) -> None:
    sites = ("--sites", CASES / "depots-degrees.geojson")
    for flags in ((), sites):
        cost = replay.json(HOMES, *flags, "-k", 2, "--centers", tmp_path / name)["cost"]
        again = replay.json(HOMES, *flags, "--start", tmp_path / name)
        assert (again["cost"], again["recourse"]) == (pytest.approx(cost), 0)


def test_converted_sites_are_written_under_the_points_names(replay: Replay, tmp_path: Path) -> None:
    sites, out = replay.beside("sites.csv", "name,lat,lon\nA,0,9\n"), tmp_path / "centers.csv"
    replay.json(HOMES, "--sites", sites, "--centers", out)
    (center,) = csv.DictReader(out.read_text(encoding="utf-8-sig").splitlines())
    # Zone 32 has its false easting on the meridian of 9 degrees.
    expected = {"x": 500_000, "y": 0, "lat": 0, "lon": 9}
    assert {name: float(center[name]) for name in expected} == pytest.approx(expected, abs=1e-3)


def test_centers_of_a_small_plane_read_back(replay: Replay, tmp_path: Path) -> None:
    points, out = "x,y\n0,0\n50,50\n100,100\n", tmp_path / "centers.geojson"
    cost = replay.json(points, "-k", 1, "--beta", 1, "--centers", out)["cost"]
    assert replay.json(points, "--start", out)["cost"] == pytest.approx(cost)


def test_a_broken_map_is_not_called_by_its_copy(replay: Replay) -> None:
    message = replay.error("<kml><Document><a></kml>")
    assert "cannot be read as a map (KML)" in message
    assert tempfile.gettempdir() not in message
