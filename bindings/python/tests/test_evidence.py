"""What shows a position, what is plainly features, and what is refused as neither."""

import pytest
from conftest import Replay

GLOBE = ("--metric", "haversine")


def numbers(header: str, rows: int = 3) -> str:
    width = len(header.split(","))
    lines = (",".join(f"{(7 * n + 3 * m) % 11}.5" for m in range(width)) for n in range(rows))
    return "\n".join([header, *lines])


@pytest.mark.parametrize(
    ("header", "chosen"),
    [
        ("rooms,stop_lon,stop_lat", "stop_lon,stop_lat"),
        ("x,y,z,red,green,blue", "x,y,z"),
        ("x,y,vel_x,vel_y", "x,y"),
        ("Easting,Northing,depth", "Easting,Northing"),
        ("X Coordinate,Y Coordinate,lat,lon", "X Coordinate,Y Coordinate"),
        ("shop_x,shop_y,revenue", "shop_x,shop_y"),
        ("acc_x,acc_y,acc_z,gyro_x,gyro_y,gyro_z,heat", None),
        ("x-box,y-box,width,x-bar,y-bar,x-ege,y-ege", None),
        ("X1,X2,X3,Y1,Y2", None),
        ("x1,y1,x2,y2", None),
        ("north,east,south,west", None),
        ("max,may,june", None),
    ],
)
def test_names(replay: Replay, header: str, chosen: str | None) -> None:
    assert replay.json(numbers(header))["columns"] == (chosen or header).split(",")


@pytest.mark.parametrize("header", ["price_x,price_y,a,b,c,d,e", "Länge,Breite,Höhe"])
def test_names_that_could_be_either(replay: Replay, header: str) -> None:
    results = replay.settled(numbers(header))
    assert [one["columns"] for one in results] == [header.split(",")[:2], header.split(",")]


@pytest.mark.parametrize(
    "table",
    [
        'lat,lon,a,b\n60,10,,"1,234"\n61,11,5%,7\n',
        "name,lat,lon,2019,2020,2021\na,60,10,1,2,3\nb,61,11,4,5,6\n",
        "name,lat,lon,parent\na,60,10,7\nb,61,11\n",
        'lat,lon,shape,v\n60,10,POINT (1 2),"[1.5, 2]"\n61,11,POINT (,"[1.5, ...]"\n',
    ],
)
def test_beside_a_pair_no_column_matters(replay: Replay, table: str) -> None:
    assert replay.points(table) == [[60, 10], [61, 11]]


def test_a_short_row_that_has_shifted(replay: Replay) -> None:
    assert "line 4" in replay.error("lat,lon,people\n60,10,500\n61,11,700\n60,900\n")


@pytest.mark.parametrize(
    "cell",
    [
        "60.5,-10.25",
        "60.5 -10.25",
        "(60.5, -10.25)",
        "60,5; -10,25",
        "1 High St\n(60.5, -10.25)",
        "10.25W 60.5N",
        "60°30'N, 10°15'0\"W",
        "N 60 30.0 W 10 15.0",
        "POINT (-10.25 60.5)",
        "SRID=4326;Point Z(-10.25 60.5 3)",
        "MULTIPOINT ((-10.25 60.5))",
        "POLYGON ((-10.5 60, -10 60, -10 61, -10.5 61, -10.5 60))",
        "0101000020E610000000000000008024C00000000000404E40",
        '{"type": "Point", "coordinates": [-10.25, 60.5]}',
    ],
)
@pytest.mark.parametrize("layout", ["place\n{0}\n{0}", "n,place\n5,{0}\n7,{0}", "{0};a\n{0};b"])
def test_a_position_in_one_cell(replay: Replay, cell: str, layout: str) -> None:
    table = layout.format('"{}"'.format(cell.replace('"', '""')))
    result = replay.json(table, *GLOBE, "-k", 1)
    assert (result["points"], result["centers"][0]["position"]) == (2, [60.5, -10.25])


@pytest.mark.parametrize(
    "table",
    [
        "lat,lon\n60.5 N,10.25 W",
        "lat;lon\n60,5°;-10,25°",
        "lat,lon\n60:30:00,-10:15:00",
        "lat,lon\n60 30 00,-10 15 00",
        "lat,lon\n60-30-00.0N,010-15-00.0W",
        "lon,lat\n10 deg 15' 0.00\" W,60 deg 30' 0.00\" N",
        "lat,ns,lon,ew\n60.5,N,10.25,W",
        "GPSLatitudeRef,GPSLongitudeRef,GPSLatitude,GPSLongitude\nN,W,60.5,10.25",
        "lat,ns,lon,ew\n60.5,n,10.25,WEST",
        "lat,lon,lon_dir\n60.5,10.25,W",
        "lon,lat,heading\n-10.25,60.5,S",
        "W10.25,N60.5,7",
        "latitudeE7,longitudeE7\n605000000,-102500000",
        'lng_lat\n"[-10.25, 60.5]"',
    ],
)
def test_angles(replay: Replay, table: str) -> None:
    assert replay.points(table, *GLOBE) == [[60.5, -10.25]]


@pytest.mark.parametrize("cell", ["10.5E", "-60.5S", "60°75'N", "north"])
def test_a_bad_angle(replay: Replay, cell: str) -> None:
    message = replay.error(f"lat,lon\n60N,10E\n61N,11E\n{cell},12E\n")
    assert f'line 4, column 1 (lat): "{cell}" is not a latitude' in message


def test_a_list_on_the_globe_has_no_usual_order(replay: Replay) -> None:
    results = replay.settled('at\n"[10.5, 60]"\n', *GLOBE)
    assert [one["centers"][0]["position"] for one in results] == [[10.5, 60], [60, 10.5]]
    assert replay.points('at\n"[139.5, 35]"\n', *GLOBE) == [[35, 139.5]]


@pytest.mark.parametrize(
    "cell",
    [
        "[0.5, -1e-2, 3]",
        "[ 0.5  -0.01\n  3.  ]",
        "{0.5,-0.01,3}",
        "0.5 -0.01 3.0",
        "array([0.5, -0.01, 3.], dtype=float32)",
        "[np.float64(0.5), np.float64(-0.01), np.float64(3.0)]",
    ],
)
def test_a_vector_in_one_cell(replay: Replay, cell: str) -> None:
    assert replay.points(f'tokens,score,v\n12,0.5,"{cell}"\n') == [[0.5, -0.01, 3]]


def test_the_metric_chooses_between_a_pair_and_vectors(replay: Replay) -> None:
    table = 'x,y,v\n1,5,"[0.5, 2, 3]"\n'
    assert replay.points(table) == [[1, 5]]
    assert replay.points(table, "--metric", "cosine") == [[0.5, 2, 3]]


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("v", "[0.1234 0.5678 ... 0.9012]"),
        ("at", "{'a': 60.1234, 'b': 10.5678}"),
        ("at", "geo:60.12,10.55"),
        ("entry", "3:0.5"),
        ("geohash", "u4pruydqq"),
        ("geometry", "<POINT (10 60)>"),
    ],
)
def test_positions_that_are_not_read_are_not_passed_over(
    replay: Replay, name: str, cell: str
) -> None:
    table = f'people,rooms,{name}\n5,2,"{cell}"\n'
    assert f"{name} seems to hold positions" in replay.error(table)
    assert [one["columns"] for one in replay.settled(table)] == [["people", "rooms"]]


@pytest.mark.parametrize(
    "index", ["1 2 3", "3 8 9 21 40", "104 101 109 100 107 102 105 108 103 106"]
)
def test_what_looks_like_an_index(replay: Replay, index: str) -> None:
    header, *rows = numbers("a,b", len(index.split())).splitlines()
    lines = map(",".join, zip(index.split(), rows, strict=True))
    results = replay.settled("\n".join([f"member,{header}", *lines]))
    assert [one["columns"] for one in results] == [["a", "b"], ["member", "a", "b"]]


@pytest.mark.parametrize("name", ["", "Unnamed: 0", "Unnamed: 0.1", "...1"])
def test_the_index_of_a_data_frame(replay: Replay, name: str) -> None:
    assert replay.points(f"{name},a,b\n40,1,5\n7,2,9\n") == [[1, 5], [2, 9]]
    assert replay.points(f"{name},a\n40,1\n7,2\n") == [[1], [2]]


@pytest.mark.parametrize(
    ("table", "position"),
    [
        ("szer;dł;ludność\n52,2297;21,0122;1790000\n50,0647;19,9451;780000", [52.2297, 21.0122]),
        ("E,N,people\n2600000,1200000,134000\n2600300,1200400,500", [2600000, 1200000]),
        ("101,5012.31,2001.55,312.4\n105,5020.31,2007.55,313.1", [5012.31, 2001.55]),
        ("60.5,S,10.25,E,545\n60.5,S,11.25,E,700", [-60.5, 10.25]),
        ("Lat,Lo,people\n60.1,10.2,5\n61.3,11.2,700", [60.1, 10.2]),
        ("rooms,gps\n2,60.5 10.25 120.0 4.9", [60.5, 10.25]),
    ],
)
def test_values_that_look_like_a_position(
    replay: Replay, table: str, position: list[float]
) -> None:
    alone, everything = replay.settled(table)
    assert position in [center["position"] for center in alone["centers"]]
    assert everything["dimension"] > 2


def test_two_features_and_a_label_are_no_hidden_position(replay: Replay) -> None:
    assert replay.json("a,b,label\n1.23456,-7.65432,0\n9.87654,2.34567,1")["dimension"] == 3


@pytest.mark.parametrize(
    "above", ["property float x\nproperty float y\nend_header", "CUST NO. XCOORD. YCOORD. DUE DATE"]
)
def test_coordinates_that_only_a_preamble_names(replay: Replay, above: str) -> None:
    assert "speak of coordinates" in replay.error(f"{above}\n\n7 40 50 9\n3 45 68 2\n5 41 60 4\n")


def test_half_a_pair_does_not_go_on_alone(replay: Replay) -> None:
    assert "column 2 (y): the number is missing" in replay.error("x,y,n\n1,,5\n2,,7\n")


def test_values_that_stand_for_no_position(replay: Replay) -> None:
    table = "lat,lon\n60,10\n91,181\n-999,-999\n"
    assert 'line 3, column 1 (lat): "91" stands for no position' in replay.error(table)
    assert replay.points(table, "--skip-missing") == [[60, 10]]
    assert "swapped" in replay.error("lat,lon\n60,10\n139,35\n", *GLOBE, "--skip-missing")


def test_the_advice_on_gaps_says_what_would_be_lost(replay: Replay) -> None:
    message = replay.error("a,b,parent\n1,5,\n2,7,\n9,3,4\n")
    assert "If the column is no coordinate" in message
    assert "such rows: 2 of 3" in message


def test_a_column_of_hemispheres_has_no_gaps(replay: Replay) -> None:
    message = replay.error("lat,ns,lon,ew\n60.5,S,10.25,W\n60.5,,11.25,W\n")
    assert "line 3, column 2 (ns): the hemisphere is missing" in message


def test_whole_degrees_at_the_prime_meridian(replay: Replay) -> None:
    assert replay.points("latitudeE7,longitudeE7\n515000000,100\n", *GLOBE) == [[51.5, 1e-5]]
    assert replay.points("latitudeE7,longitudeE7\n51.5,100\n", *GLOBE) == [[51.5, 100]]


@pytest.mark.parametrize(
    "table",
    [
        "bmi,fat,age\n21.34567,18.76543,25\n29.12345,30.54321,61",
        "price,tax_value,rooms\n350000,410000,3\n820000,470000,6",
        "pressure,at_sea_level,heat\n1009.5,1017.2,21\n1013.1,1020.4,18",
        "szer,dł,ludność\n52.2,21.1,1790000\n50.1,19.9,780000",
    ],
)
def test_features_that_are_a_little_like_a_position(replay: Replay, table: str) -> None:
    names = table.splitlines()[0].split(",")
    result = replay.json(table, "-k", 1)
    assert result["columns"] == names
    assert f"If {names[0]}, {names[1]} are a position, pass --columns" in result["notes"][0]


def test_features_that_are_sorted_by_the_first(replay: Replay) -> None:
    table = "weight,hp,mpg\n1800,60,33\n2100,90,30\n2350,88,28\n2900,130,22\n3400,150,18\n"
    result = replay.json(table, "-k", 1)
    assert result["columns"] == ["weight", "hp", "mpg"]
    assert result["notes"][0].endswith("only numbers the rows, pass --columns hp,mpg.")


@pytest.mark.parametrize("cell", ["120.5/80.5", "(0.25, 1.75)"])
def test_a_note_tells_when_lists_put_features_aside(replay: Replay, cell: str) -> None:
    assert "For those instead, pass --columns a,b." in replay.notes(f'a,b,c\n1,5,"{cell}"\n')


def test_among_many_features_a_faint_likeness_is_chance(replay: Replay) -> None:
    table = "a,b,c,d,e,f,g,h,i\n1.1,3.2,900,1,5,2,7,3,4\n1.2,3.5,40,2,5,3,8,3,1\n"
    assert replay.notes(table, "-k", 1) == ""


def test_an_unknown_hemisphere_does_not_hide_the_others(replay: Replay) -> None:
    message = replay.error("lat,ns,lon,ew\n60.5,S,10.25,W\n60.5,N,11.25,O\n")
    assert 'line 3, column 3 (lon): "11.25 O" is not a longitude' in message
