"""Files as people save them give the points of the clean file, or a message with the place."""

import csv
import gzip
import io
import random

import pytest
from conftest import Replay

CLEAN = "name,x,y\nZürich,1.5,-2\nKöln,3,4.25\nMalmö,-0.125,1000\n"
POINTS = [[1.5, -2], [3, 4.25], [-0.125, 1000]]
HEADER, BODY = CLEAN.split("\n", 1)
BARE = "1.5,-2\n3,4.25\n-0.125,1000\n"


def european(text: str, delimiter: str = ";") -> str:
    return text.replace(",", delimiter).replace(".", ",")


FORMS: dict[str, str | bytes] = {
    "clean": CLEAN,
    "no header": BODY,
    "numbers only": BARE,
    "capitals": CLEAN.upper(),
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", " | "),
    "aligned with spaces": CLEAN.replace(",", "   ").replace("\n", " \n  "),
    "spaces after commas": CLEAN.replace(",", ", "),
    "decimal commas": european(CLEAN),
    "decimal commas, bare": european(BARE),
    "decimal commas and tabs": european(BARE, "\t"),
    "decimal commas and spaces": european(BARE, " "),
    "decimal commas in quotes": 'x,y\n"1,5",-2\n3,"4,25"\n"-0,125",1000\n',
    "thousands": european(CLEAN).replace("1000", "1.000,0"),
    "thousands with spaces": european(CLEAN).replace("1000", "1\N{NO-BREAK SPACE}000"),
    "typographic minus": CLEAN.replace("-", "\N{MINUS SIGN}"),
    "exponents": CLEAN.replace("1000", "1E+3"),
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    },
    "gzip": gzip.compress(CLEAN.encode()),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "empty rows": "\n" + CLEAN.replace("\n", "\n,,\n \n"),
    "trailing delimiters": CLEAN.replace("\n", ",\n"),
    "title": "Survey of 2024\n" + CLEAN,
    "title with commas": "Survey, spring, final\n" + CLEAN,
    "padded title": "Survey,,\n,,\n" + CLEAN,
    "title without a header": "Survey of 2024\n" + BARE,
    "title over spaces": "My best points\n" + CLEAN.replace(",", " "),
    "title with a year over spaces": "Survey 2024\n" + CLEAN.replace(",", " "),
    "title with a number, bare": "Sample of 3 points\n" + BARE.replace(",", " "),
    "export details": "Rows:,3\nBy:,me\n\n" + CLEAN,
    "group names": ",place,\n" + CLEAN,
    "units": f"{HEADER}\n,(km),[km]\n{BODY}",
    "comments": f'# a "remark\n# x,y\n{BARE}# the end\n',
    "Excel's hint": "sep=;\n" + european(CLEAN),
    "a database's printout": f"{HEADER}\n-----+---+---\n{BODY}(3 rows)\n".replace(",", " | "),
    "code fence": f"```csv\n{CLEAN}```\n",
    "quoted text": CLEAN.replace("Köln", '"Köln, ""am""\nRhein"'),
    "text with numbers in it": "".join(f"at 1234567 Long St,{line}\n" for line in BARE.split()),
    "a stray quote among tabs": CLEAN.replace(",", "\t").replace("Köln", '"Köln'),
    "dates": "".join(f"01.02.2024;{line}\n" for line in european(BARE).splitlines()),
    "a remark on one row": "x,y,remark\n" + BARE.replace("4.25", "4.25,check"),
    "a remark on one row, bare": BARE.replace("\n", ",\n").replace("4.25,", "4.25,check"),
    "ids": "ID,x,y\n" + "".join(f"{n},{line}\n" for n, line in enumerate(BARE.splitlines())),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_form_makes_no_difference(replay: Replay, form: str) -> None:
    assert replay.points(FORMS[form]) == POINTS


@pytest.mark.parametrize(
    ("content", "flags", "points"),
    [
        ("7\n", [], [[7]]),
        ("height\n1.5\n2\n", [], [[1.5], [2]]),
        ("Title\nheight\n1.5\n2\n", [], [[1.5], [2]]),
        ("height\n1,5\n2,25\n", ["--decimal", "comma"], [[1.5], [2.25]]),
        ("height\n1,5\n2,05\n", [], [[1.5], [2.05]]),
        ("1,5\n2,25\n", [], [[1, 5], [2, 25]]),
        ("1,2,3\n9,5,7\n", [], [[1, 2, 3], [9, 5, 7]]),
        ("1,234;5\n2,500;6\n", [], [[1.234, 5], [2.5, 6]]),
        ("1,234\t5\n2,500\t6\n", ["--decimal", "point"], [[1234, 5], [2500, 6]]),
        ("Code,1,2,3,4,5\nA,5,4,3,2,9\nB,0,0,0,0,0\n", ["--columns", "=5"], [[9], [0]]),
        ("2019,2020\n5,9\n", ["--header"], [[5, 9]]),
        ("2019,2020\n5,9\n", ["--no-header"], [[2019, 2020], [5, 9]]),
        ("1,2,3\nx,y\n5,9\n", ["--skip", 1], [[5, 9]]),
        (CLEAN, ["--columns", "Y, X"], [point[::-1] for point in POINTS]),
        (CLEAN, ["--columns", "2-3"], POINTS),
        (CLEAN, ["--columns", 2, "y"], POINTS),
        ('"a, b",Fixed Acidity\n1,5\n', ["--columns", "fixed_acidity", "a, b"], [[5, 1]]),
        ("долгота;ширина\n1;5\n".encode("cp1251"), ["--columns", "ширина"], [[5]]),
        ("lon,size,lat\n100,1,5\n", ["--metric", "haversine"], [[5, 100]]),
    ],
)
def test_special_cases(
    replay: Replay, content: str | bytes, flags: list[object], points: list[list[float]]
) -> None:
    assert replay.points(content, *flags) == points


@pytest.mark.parametrize("cell", ["", "NaN", "inf", "n/a", "#DIV/0!", "$3", "3_0", "10²", "1e999"])
@pytest.mark.parametrize("line", [2, 3])
def test_a_bad_cell_is_named(replay: Replay, cell: str, line: int) -> None:
    rows = [["x", "y"], ["1", "2"], ["5", "7"], ["8", "3"]]
    rows[line - 1][1] = cell
    assert f"line {line}, column 2 (y)" in replay.error("\n".join(map(",".join, rows)))


@pytest.mark.parametrize(
    ("content", "flags", "message"),
    [
        ("", [], "no rows"),
        ("x,y\n", [], "line 1 is the only row"),
        ("x,y\na,b\n", [], "no row of numbers was found"),
        ("x,y,z\n1,5,a\0b\n2,7,c\n", [], "line 2, character 6: a NUL"),
        ("n/a,n/a\n1,5\n2,7\n", [], "line 1, column 1"),
        ("1.5,oops\n1,5\n2,7\n", [], "line 1, column 2"),
        ("New York 1 5\nBern 2 7\nRome 3 9\n", [], "line 1, column 4"),
        ("x,y,z\n1,5,\n2,7,\n3,5,9,\n", ["--columns", "x,y"], "line 4, column 4"),
        ("x,y\nabc,def\n1,5\n2,7\n", [], "line 2, column 1 (x)"),
        (f"{HEADER}\nBern,,\n{BODY}", [], "line 2, column 2 (x): the number is missing"),
        (f"{HEADER}\nBern,-,-\n{BODY}", [], "line 2, column 2 (x)"),
        (CLEAN + CLEAN, [], 'line 5, column 2 (x): "x" is not a number'),
        (CLEAN + "Bern,1\n", ["--columns", "x"], "line 5, column 3 (y): the number is missing"),
        (CLEAN + "Bern,1,5,2\n", [], "line 5, column 4: the row has 4 cells"),
        (CLEAN + "Total,4.375,1002.25\n", [], "line 5, column 1"),
        (CLEAN.replace("Köln", '"Köln'), [], "line 3, column 2"),
        ('x;y;z\n1;5;"\n2;7;"\n', [], "quotes join lines 2 to 3"),
        ("x,y\n1,5,2,5\n3,5,4,5\n", [], "line 2, column 3: the row has 4 cells"),
        ("height\n1,5\n2,25\n", [], "--decimal comma"),
        ("1,234\t5\n2,500\t6\n", [], 'line 1, column 1: "1,234" could be 1234 or 1.234'),
        ("1,5;2,5\n3.5;4\n", [], 'line 2, column 1: "3.5" has a decimal point'),
        ("1,5;2,5\n3.500;4\n", [], 'line 2, column 1: "3.500" could be'),
        ("x;y\n5%;1\n6%;2\n", [], 'line 2, column 1 (x): "5%" is not a number'),
        ("2019,2020\n5,9\n", [], "--header or --no-header"),
        (CLEAN, ["--columns", "z"], 'no column is named "z". Line 1 names "name", "x", "y"'),
        (CLEAN, ["--columns", 0], "numbered from 1"),
        (CLEAN, ["--columns", "name"], 'line 2, column 1 (name): "Zürich" is not a number'),
        (CLEAN, ["--columns", "x,y", "--weight-column", "y"], "chosen twice"),
        (CLEAN, ["--weight-column", "y"], 'line 2, column 3 (y): "-2" is not a weight'),
        ("x,x\n1,5\n", ["--columns", "x"], "columns 1 and 2"),
        ("100,5\n", ["--metric", "haversine"], 'line 1, column 1: "100" is not a latitude'),
        ("lat1,lat2\n1,5\n", ["--metric", "haversine"], "not a latitude and a longitude"),
        ("1,5\n0,0\n", ["--metric", "angular"], "line 2, column 1: the point is the zero vector"),
        (b"x\n1\n\xff", ["--encoding", "utf-8"], "line 3, character 1"),
        (CLEAN, ["--encoding", "rot13"], "not a known text encoding"),
        (b"PK\x03\x04\x00", [], "workbook"),
        ('{"status": "ok"}', [], "JSON"),
    ],
)
def test_what_is_in_doubt_gets_a_message(
    replay: Replay, content: str | bytes, flags: list[object], message: str
) -> None:
    assert message in replay.error(content, *flags)


def test_ditto_marks_that_are_valid_quotes_get_a_note(replay: Replay) -> None:
    assert "Quotes join lines 2 to 3" in replay.notes('x,y,z\n1,5,"\n2,7,"\n3,0,a\n4,1,b\n')


@pytest.mark.parametrize("seed", range(40))
def test_whatever_rfc_4180_allows_in_a_cell(replay: Replay, seed: int) -> None:
    chance = random.Random(seed)
    bits = ["\n", "\r\n", "\n# ", "\n```", "\nsep=;\n", '"', ",", ", ", " ", "a"]
    bits += [";123456;7890123;", "|123456|7890123|", "\t123456\t", " 1234567 "]
    points = [[n + 0.5, n * n] for n in range(4)]
    place = chance.randrange(3)
    rows: list[list[object]] = [["x", "y"]]
    rows += [[x, y] for x, y in points]
    for n, row in enumerate(rows):
        row.insert(place, "at" + "".join(chance.choices(bits, k=5)) if n else "remark")
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    assert replay.points(text.getvalue()) == points


def test_the_summary_says_what_was_passed_over(replay: Replay) -> None:
    summary = replay.text(("Survey\x1b[2J\n" + european(CLEAN)).encode("cp1252"))
    for part in ("header on line 2", "decimal comma", "name (text)", "cp1252", r'"Survey\x1b[2J"'):
        assert part in summary


def test_a_space_after_each_comma_and_numbers_in_the_text(replay: Replay) -> None:
    table = "name, x, y, load\nbus 1, 48.137, 11.575, 2\nbus 2, 48.353, 11.786, 3\n"
    assert replay.points(table, "--columns", "x,y") == [[48.137, 11.575], [48.353, 11.786]]
