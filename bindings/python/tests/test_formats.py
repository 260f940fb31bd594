"""JSON, TSPLIB, workbooks, Parquet, arrays, archives, and the quick way through long text."""

import bz2
import datetime
import io
import json
import lzma
import struct
import sys
import zipfile
from typing import Any

import numpy as np
import openpyxl
import pyarrow
import pyarrow.parquet
import pytest
from conftest import Replay
from numpy.typing import NDArray

from dyncluster._replay.messages import UserError
from dyncluster._replay.reading import bulk
from dyncluster._replay.reading.formats import read_table
from dyncluster._replay.reading.table import Format


def feature(coordinates: object, kind: str = "Point", **properties: object) -> dict[str, Any]:
    geometry = coordinates and {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def collection(*features: object, **members: object) -> str:
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


WEST, EAST = feature([10, 60], name="007", people=3), feature([11, 60.5, 200], name="b", people=1)


@pytest.mark.parametrize(
    "content",
    [
        collection(WEST, EAST),
        collection(WEST, EAST).encode("utf-16"),
        collection(WEST, EAST, crs={"properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}),
        collection(feature([[10, 60], [11, 60.5]], "MultiPoint")),
        f"\x1e{json.dumps(WEST)}\n\x1e{json.dumps(EAST)}\n",
    ],
)
def test_geojson_is_on_the_globe(replay: Replay, content: str | bytes) -> None:
    assert replay.points(content) == [[60, 10], [60.5, 11]]
    assert replay.points(content, "--metric", "euclidean") == [[10, 60], [11, 60.5]]


def test_geojson_properties_are_columns(replay: Replay) -> None:
    content = collection(EAST, feature(None, name="c"), WEST)
    assert "feature 2, column 2 (latitude)" in replay.error(content)
    flags = ["--skip-missing", "--weight-column", "people", "--id-column", "name", "--beta", 1]
    assert replay.json(content, "-k", 1, *flags)["centers"][0]["id"] == "007"


def test_projected_geojson_is_in_a_plane(replay: Replay) -> None:
    features = feature([500_000, 30]), feature([500_003, 34])
    crs = {"properties": {"name": "EPSG:27700"}}
    assert replay.json(collection(*features, crs=crs), "-k", 1)["cost"] == pytest.approx(5)
    assert "--metric euclidean" in replay.error(collection(feature([500_000, 300_000])))


def tsplib(kind: str, nodes: str, count: int = 2) -> str:
    return f"DIMENSION: {count}\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n{nodes}"


@pytest.mark.parametrize(
    ("content", "cost"),
    [
        (tsplib("MAN_2D", "1 0 0\n2 3e0 4\n"), 7),
        (tsplib("EUC_3D", " 1\t0 0 0\r\n\r\n 2 2 3 6\r\nDEMAND_SECTION\n1 5\n2 9\nEOF"), 7),
        (tsplib("GEO", "1 -0.30 5\n2 0.30 5\nEOF\n"), 111.195),  # one degree apart
    ],
)
def test_tsplib(replay: Replay, content: str, cost: float) -> None:
    assert replay.json(content, "-k", 1)["cost"] == pytest.approx(cost, rel=1e-5)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (collection(WEST, feature([[0, 0], [1, 1]], "LineString")), "feature 2: its geometry is"),
        (collection(feature([10])), "two coordinates"),
        (collection(), "no features"),
        ("// mine\n" + collection(WEST, EAST), "line 1, character 1: this is not valid JSON"),
        (collection(WEST)[:-3], "not valid JSON"),
        ('{"type": "Point", "coordinates": [1, 2], "coordinates": [3, 4]}', "two values"),
        (tsplib("EUC_2D", "1 0 0\n2 3 4\n", count=3), "cut short"),
        (tsplib("EUC_2D", "1 0 0\n2 3\n"), "line 5: a node needs"),
        ("EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n0 1\n1 0\n", "--matrix"),
        (b"PAR1 and no more", "cannot be read as Parquet"),
        (b"\xd0\xcf\x11\xe0", "Save it as CSV, .xlsx"),
    ],
)
def test_what_cannot_be_read_says_why(replay: Replay, content: str | bytes, message: str) -> None:
    assert message in replay.error(content)


def workbook(**sheets: list[list[object]]) -> bytes:
    book = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


NOON = datetime.datetime(2026, 3, 2, 12)
SHEET: list[list[object]] = [
    ["Survey of 2026"],
    [],
    ["name", "when", "x", "y"],
    ["a", NOON, 1.234, "5"],
    ["b", NOON - datetime.timedelta(days=1), -2, 1e-7],
]


def test_a_workbook(replay: Replay) -> None:
    content = workbook(About=[["Made by us"]], Data=SHEET)
    assert replay.points(content) == [[1.234, 5], [-2, 1e-7]]
    assert replay.points(content, "--decimal", "comma") == [[1.234, 5], [-2, 1e-7]]
    result = replay.json(content, "--time-column", "when", "--id-column", "name", "--window", "1h")
    assert (result["end"], result["centers"][-1]["id"]) == ("2026-03-02T12:00:00", "a")
    assert "row 6, column 3 (x)" in replay.error(workbook(Data=[*SHEET, ["c", NOON, "=1/0", 1]]))


def test_several_sheets_need_a_choice(replay: Replay) -> None:
    content = workbook(First=SHEET, Second=[["x"], [9]])
    assert "--sheet" in replay.error(content)
    assert replay.points(content, "--sheet", "second") == [[9]]
    assert '"First", "Second"' in replay.error(content, "--sheet", "Third")


def parquet(columns: dict[str, Any], **metadata: str) -> bytes:
    out = io.BytesIO()
    pyarrow.parquet.write_table(pyarrow.table(columns).replace_schema_metadata(metadata), out)
    return out.getvalue()


def test_parquet(replay: Replay) -> None:
    zone = datetime.timezone(datetime.timedelta(hours=2))
    content = parquet(
        {
            "id": [2**62 + 1, 2**62 + 2, 5],
            "at": [NOON.replace(tzinfo=zone)] * 3,
            "lon": pyarrow.array([10.1, 11, None], pyarrow.float32()),
            "lat": [60.0, 61.0, 62.0],
            "tags": [["a"], [], None],
        }
    )
    assert "row 3, column 3 (lon): the number is missing" in replay.error(content)
    flags = ["--skip-missing", "--metric", "haversine", "--time-column", "at", "--id-column", "id"]
    result = replay.json(content, *flags)
    assert result["end"] == "2026-03-02T10:00:00Z"
    assert {one["id"]: one["position"] for one in result["centers"]} == {
        str(2**62 + 1): [60, 10.1],
        str(2**62 + 2): [61, 11],
    }


def test_geoparquet(replay: Replay, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setitem(sys.modules, "shapely", None)
    geo = json.dumps({"primary_column": "shape", "columns": {"shape": {"encoding": "WKB"}}})
    shapes = [struct.pack("<BIdd", 1, 1, 10, 60), struct.pack(">BIdd", 0, 1, 11, 61)]
    content = parquet({"people": [5, 7], "shape": shapes}, geo=geo)
    assert replay.points(content) == [[60, 10], [61, 11]]


def test_parquet_with_structs_lists_and_bytes(replay: Replay) -> None:
    places = [{"lat": 60.0, "lon": 10.0}, {"lat": 61.0, "lon": 11.0}]
    assert replay.points(parquet({"people": [5, 7], "at": places})) == [[60, 10], [61, 11]]
    shapes = [struct.pack("<BIdd", 1, 1, 10, 60), struct.pack("<BIdd", 1, 1, 2, 8)]
    assert replay.points(parquet({"people": [5, 7], "shape": shapes})) == [[60, 10], [8, 2]]
    vectors = pyarrow.array([[1, 2.5], None, [3, 4]], pyarrow.list_(pyarrow.float32()))
    content = parquet({"tokens": [5, 7, 9], "v": vectors})
    assert "row 2, column 2 (v): the number is missing" in replay.error(content)
    assert replay.points(content, "--skip-missing") == [[1, 2.5], [3, 4]]
    assert "row 2" in replay.error(parquet({"tokens": [5, 7], "v": [[1.5, 2], [1, 2, 3]]}))


def test_hours_past_24_in_a_workbook(replay: Replay) -> None:
    rows: list[list[object]] = [[datetime.timedelta(hours=n, minutes=10), n] for n in (25, 8)]
    result = replay.json(workbook(Data=[["t", "x"], *rows]), "--time-column", "t")
    assert (result["start"], result["end"]) == ("08:10:00", "25:10:00")


def npy(array: NDArray[Any]) -> bytes:
    out = io.BytesIO()
    np.save(out, array)
    return out.getvalue()


def test_numpy_files(replay: Replay) -> None:
    assert replay.points(npy(np.array([[1, 2.5], [9, 4]], "f4", order="F"))) == [[1, 2.5], [9, 4]]
    assert replay.points(npy(np.array([7, 3], ">i2"))) == [[7], [3]]
    named = np.array([("a", 60, 10, 5)], [("id", "U1"), ("lat", "f8"), ("lon", "f8"), ("n", "i4")])
    assert replay.points(npy(named)) == [[60, 10]]
    costs = npy(np.array([[2, np.inf], [3, 1]]))
    assert replay.json(costs, "--matrix", "--penalty", 9, "-k", 1, "--beta", 1)["cost"] == 5
    assert "shape (2, 2, 2)" in replay.error(npy(np.zeros((2, 2, 2))))
    assert "cannot be read" in replay.error(npy(np.array([{}], object)))


def zipped(files: dict[str, str | bytes]) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def test_packed_tables(replay: Replay) -> None:
    table = b"x,y\n1,5\n"
    extras: dict[str, str | bytes] = {"README.txt": "1,2", "__MACOSX/._a.csv": "", "logo.png": ""}
    for content in (bz2.compress(table), lzma.compress(table), zipped({"d/a.csv": table} | extras)):
        assert replay.points(content) == [[1, 5]]
    both = zipped({"stops.txt": table, "shapes.txt": "x,y\n2,7\n"})
    assert [one["centers"][0]["position"] for one in replay.settled(both)] == [[1, 5], [2, 7]]
    book = zipped({"a.xlsx": workbook(First=SHEET, Second=[["x"], [9]])})
    assert replay.points(book, "--sheet", "Second") == [[9]]
    assert "damaged" in replay.error(both[:40])


TOWNS = [{"id": "a", "lat": 60, "lon": 10, "n": 5}, {"id": "b", "lat": 61, "lon": 11, "n": 7}]


@pytest.mark.parametrize(
    "document",
    [
        {"links": [{"rel": "next", "page": 2}], "result": {"items": TOWNS}},
        [{"n": 5, "at": {"lat": str(one["lat"]), "lng": one["lon"]}} for one in TOWNS],
        [{"route": 7, "stops": [one]} for one in TOWNS],
        [{"n": 5, "geometry": feature([one["lon"], one["lat"]])["geometry"]} for one in TOWNS],
        {one["id"]: one for one in TOWNS},
        {"lon": [10, 11], "lat": [60, 61]},
        {"lon": {"0": 10, "3": 11}, "lat": {"0": 60, "3": 61}},
        {"columns": ["lon", "lat"], "index": [0, 1], "data": [[10, 60], [11, 61]]},
        [["lon", "lat"], [10, 60], [11, 61]],
        [[60, 10], [61, 11]],
    ],
)
def test_tables_in_json(replay: Replay, document: object) -> None:
    assert replay.points(json.dumps(document), "--metric", "haversine") == [[60, 10], [61, 11]]


def test_several_lists_in_json_need_a_choice(replay: Replay) -> None:
    results = replay.settled(json.dumps({"homes": TOWNS, "depots": TOWNS[:1]}))
    assert [one["points"] for one in results] == [2, 1]


@pytest.mark.parametrize(
    ("library", "content"),
    [
        ("openpyxl", zipped({"[Content_Types].xml": ""})),
        ("pyarrow", b"PAR1"),
        ("pyogrio", "<gpx/>"),
        ("shapely", "shape\nPOINT (1 5)\n"),
        ("pyproj", collection(WEST, crs={"properties": {"name": "EPSG:4674"}})),
    ],
    ids=lambda value: value[:8] if isinstance(value, str) else "bytes",
)
def test_without_the_extra_the_message_has_the_command(
    replay: Replay, monkeypatch: pytest.MonkeyPatch, library: str, content: str | bytes
) -> None:
    monkeypatch.setitem(sys.modules, library, None)
    assert 'pip install "./bindings/python[formats]"' in replay.error(content)


@pytest.mark.parametrize("delimiter", [",", "\t", " "])
@pytest.mark.parametrize(
    "line",
    [
        "a|1|2",
        "",
        "||",
        "a| 007 |2 ",
        "a||2",
        "a|nan|1e999",
        "a|1_0|0x1",
        "a|1",
        "a|1|2|3",
        '"a|b"|"1"|2',
        ' "a"|1|2',
        '"a\nb"|1|2',
        '"a|1|2',
        'a"b|1|2',
        "# a|1|2",
        "name|x|y",
        "Total|1|2",
    ],
)
def test_the_quick_way_reads_as_the_careful_one(
    monkeypatch: pytest.MonkeyPatch, line: str, delimiter: str
) -> None:
    rows = [f"p{n}|{n}.5|{n * n}" for n in range(30)]

    def read(text: str, head: int) -> object:
        monkeypatch.setattr(bulk, "HEAD", head)
        notes: list[str] = []
        try:
            table = read_table(text.replace("|", delimiter).encode(), Format(), notes)
        except UserError as error:
            return str(error)
        values = [None if one.plain is None else one.plain.tolist() for one in table.columns]
        return [one.cells for one in table.columns], values, table.lines.tolist(), notes

    for body in ([*rows, line], [*rows[:20], line, *rows[20:]]):
        text = "\n".join(["A title", "name|x|y", *body, ""])
        assert read(text, head=10) == read(text, head=1000)


def test_a_long_file_takes_the_quick_way() -> None:
    table = read_table(b"x,y\n" + b"1.5,2\n" * 3 * bulk.HEAD, Format(), [])
    assert "cells" not in vars(table.columns[0])
    assert table.columns[0].cells == ["1.5"] * 3 * bulk.HEAD
