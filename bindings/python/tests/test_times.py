"""Times as people write them, and the steps that they make."""

import datetime
import random

import pytest
from conftest import Replay, public_data

from dyncluster._replay.arguments import parse
from dyncluster._replay.stream import load

TIMED = ("--time-column", "t")


def read(replay: Replay, cells: list[str], *flags: object) -> list[str]:
    """The time of each row: with centers to spare, each opens one."""
    log = "t;x\n" + "".join(f"{cell};{n}\n" for n, cell in enumerate(cells))
    changes = replay.table(log, *TIMED, "--objective", "k-center", "-k", 99, "--changes", *flags)
    return [one["time"] for one in sorted(changes, key=lambda one: int(one["line"]))]


SPELLINGS = [
    "2026-03-14T20:05:00Z",
    "2026-03-14 20:05",
    "2026-03-14T22:05:00.000+02:00",
    "2026-03-15 01:35:00 +0530",
    "2026-03-14 15:05:00-05",
    "2026-03-14 20:05:00 UTC",
    "20260314T200500Z",
    "20260314200500",
    "20260314200500000",
    "2026-073T20:05",
    "2026-W11-6T20:05",
    "2026/03/14 20:05:00",
    "1773518700",
    "1773518700000",
    "1773518700000000000",
    "46095.83681",
    "46095,8368055556",
    "3/14/2026 8:05 PM",
    "03-14-26 20:05",
    "14 Mar 2026 20:05",
    "14-Mar-26 20:05",
    "14. März 2026 20:05",
    "Saturday, March 14th, 2026 8:05:00\N{NARROW NO-BREAK SPACE}p.m.",
    "Sat Mar 14 20:05:00 +0000 2026",
    "14/Mar/2026:21:05:00 +0100",
    "2026年3月14日 20:05",
]


@pytest.mark.parametrize("cell", [*SPELLINGS, "14/03/2026 20:05", "14.03.26 20:05:00"])
def test_a_spelling(replay: Replay, cell: str) -> None:
    assert read(replay, [cell])[0].removesuffix("Z") == "2026-03-14T20:05:00"


def test_spellings_mix_in_one_column(replay: Replay) -> None:
    assert set(read(replay, SPELLINGS)) == {"2026-03-14T20:05:00Z"}


HOURLY = [f"04-0{day}-14 {hour}:00" for day in (1, 2) for hour in range(24)]


@pytest.mark.parametrize(
    ("cells", "flags", "first"),
    [
        (["01/02/2026", "13/02/2026"], [], "2026-02-01T00:00:00"),
        (["01/02/2026", "01/13/2026"], [], "2026-01-02T00:00:00"),
        (["01/02/2026", "2026-02-01"], [], "2026-02-01T00:00:00"),
        (["01.02.2026"], [], "2026-02-01T00:00:00"),
        (["02/02/2026 12:30 AM"], [], "2026-02-02T00:30:00"),
        (HOURLY, [], "2014-04-01T00:00:00"),
        (["01/02/2026"], ["--time-format", "month-first"], "2026-01-02T00:00:00"),
        (["01/02/2026"], ["--time-format", "DD/MM/YYYY"], "2026-02-01T00:00:00"),
        (["26-03-02"], ["--time-format", "year-first"], "2026-03-02T00:00:00"),
        (["1~2~26 7h"], ["--time-format", "%d~%m~%y %Hh"], "2026-02-01T07:00:00"),
        (["1500", "0"], [], "00:25:00"),
        (["45000"], ["--time-format", "milliseconds"], "00:00:45"),
        (["25:10:00", "8:00"], [], "25:10:00"),
        (["100:30", "8:00"], [], "100:30:00"),
        (["1 day, 1:10:00", "8:00:00"], [], "25:10:00"),
        (["0 days 00:10:00.5"], [], "00:10:00.500000"),
        (["PT1H15M", "P2D"], [], "01:15:00"),
        (["1h 30min", "90s"], [], "01:30:00"),
        (["1.5"], ["--time-format", "hours"], "01:30:00"),
        (["2024-005"], [], "2024-01-05T00:00:00"),
        (["2021093004", "2021100104"], [], "2021-09-30T04:00:00"),
        (["2021093004", "2021093099"], [], "2034-01-17T06:43:24Z"),
        (["1801010100"], [], "2027-01-27T00:35:00Z"),
        (["2021093004"], ["--time-format", "seconds"], "2034-01-17T06:43:24Z"),
    ],
)
def test_the_column_or_the_flag_settles_it(
    replay: Replay, cells: list[str], flags: list[str], first: str
) -> None:
    assert read(replay, cells, *flags)[0] == first


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["01/02/2026", "03/04/2026"], "--time-format day-first or --time-format month-first"),
        ([f"01/{month:02}/2026" for month in range(1, 13)], "--time-format day-first"),
        ([cell for cell in HOURLY if 8 <= int(cell[9:-3]) <= 20], "--time-format day-first"),
        (["2026-01-01", "2026-03-31", "01/04/2026", "02/04/2026"], "--time-format day-first"),
        (["26-03-02", "26-03-03"], "--time-format year-first"),
        (["13/02/2026", "02/13/2026"], '"02/13/2026" is not day-first, and "13/02/2026" is not'),
        (["2026-02-30"], 'line 2, column 1 (t): "2026-02-30" is not a known spelling'),
        (["2026-02-03 08:00 CST"], "--time-format"),
        (["2026-02-03", ""], "line 3, column 1 (t): the time is missing"),
        (["2026-02-03", "08:00"], "has no date"),
        (["1773518700", "0"], '"0" is far from the other times'),
        (["2023-366"], "is not a known spelling"),
        (["1e400"], "is not a known spelling"),
    ],
)
def test_times_in_doubt(replay: Replay, cells: list[str], message: str) -> None:
    assert message in replay.error("t;x\n" + "".join(f"{cell};1\n" for cell in cells), *TIMED)


@pytest.mark.parametrize("every", [None, 7])
@pytest.mark.parametrize("age", [None, 5, 20])
@pytest.mark.parametrize("with_ids", [False, True])
def test_each_step_has_the_points_that_its_time_calls_for(
    with_ids: bool, age: int | None, every: int | None
) -> None:
    chance = random.Random(4)
    rows = [(2 * chance.randrange(150), chance.randrange(12)) for _ in range(90)]
    log = "t,who,x\n" + "".join(f"{time},v{who},{n}\n" for n, (time, who) in enumerate(rows))
    flags = ["--id-column", "who"] if with_ids else []
    flags += ["--window", f"{age}s"] if age else []
    flags += ["--every", f"{every}s"] if every else []
    steps = load(log.encode(), parse(["replay", "-", *TIMED, *flags]), []).steps
    assert steps.times is not None

    def expected(now: int) -> set[int]:
        come = sorted((time, n) for n, (time, _) in enumerate(rows) if time <= now)
        latest = {rows[n][1] if with_ids else n: n for _, n in come}
        return {n for n in latest.values() if not age or now - rows[n][0] < age}

    end = max(rows)[0]
    times = [time // 10**6 for time in steps.times.tolist()]
    assert times == sorted(times)
    assert times[-1] == end
    for now in [*range(every, end, every), end] if every else range(end + 1):
        step = sum(time <= now for time in times) - 1
        # A batch has what came before its interval's end.
        assert set(steps.live(step)) == expected(now - 1 if every and now < end else now)


def test_the_file_s_order_makes_no_difference(replay: Replay) -> None:
    chance = random.Random(1)
    start = datetime.datetime(2026, 3, 2)
    rows = [f"{start + datetime.timedelta(minutes=7 * n)},{chance.random()}\n" for n in range(60)]
    flags = (*TIMED, "-k", 3, "--window", "1h30min", "--every", "20min")
    results = [
        replay.json("t,x\n" + "".join(order), *flags)
        for order in (rows, rows[::-1], chance.sample(rows, len(rows)))
    ]
    assert len({(one["recourse"], round(one["mean_cost"], 9)) for one in results}) == 1
    assert [results[0][key] for key in ("points", "steps", "end")] == [
        13,
        21,
        "2026-03-02T06:53:00",
    ]


def test_the_date_and_the_time_of_day_in_two_columns(replay: Replay) -> None:
    log = "Date,Time,x\n14/03/2026,8:00 AM,2\n13/03/2026,11:30 PM,1\n"
    result = replay.json(log, "--time-column", "date,time")
    assert (result["start"], result["end"]) == ("2026-03-13T23:30:00", "2026-03-14T08:00:00")
    for half in ("date", "time"):
        assert "pass --time-column 1,2" in replay.notes(log, "--time-column", half)


@pytest.mark.parametrize(
    ("names", "cells", "start"),
    [
        ("time", "1990", "1990-01-01T00:00:00"),
        ("time", "202103", "2021-03-01T00:00:00"),
        ("date", "2024005", "2024-01-05T00:00:00"),
        ("date", "20240105.0", "2024-01-05T00:00:00"),
        ("year", "1066", "1066-01-01T00:00:00"),
        ("year", "2021.5", "2021-07-02T12:00:00"),
        ("seconds", "2000", "00:33:20"),
        ("elapsed_s", "36000", "10:00:00"),
        ("time_ms", "1500", "00:00:01.500000"),
        ("minute", "90", "01:30:00"),
        ("day of year", "2", "48:00:00"),
        ("year,month", "2021,9", "2021-09-01T00:00:00"),
        ("day,month,year", "3,9,2021", "2021-09-03T00:00:00"),
        ("year,doy,hour", "2024,5,7", "2024-01-05T07:00:00"),
        ("date,hour", "2024-03-01,7", "2024-03-01T07:00:00"),
        ("year,month,day,time", "2021,Sep,3,8:05 PM", "2021-09-03T20:05:00"),
        ("a,b,c,d,e,f", "2021.0,9,3,4,5,6.5", "2021-09-03T04:05:06.500000"),
    ],
)
def test_names_tell_the_fields_and_units(
    replay: Replay, names: str, cells: str, start: str
) -> None:
    log = f"{names},x\n{cells},0.5\n"
    assert replay.json(log, "--time-column", names)["start"] == start


def test_a_time_of_day_in_digits(replay: Replay) -> None:
    log = "date,hour,x\n2024-03-01,5,1.5\n2024-03-01,930,2.5\n"
    result = replay.json(log, "--time-column", "date,hour")
    assert (result["start"], result["end"]) == ("2024-03-01T00:05:00", "2024-03-01T09:30:00")


def test_digits_under_the_name_date_are_never_seconds(replay: Replay) -> None:
    log = "date,x\n240301,1\n"
    assert "--time-format" in replay.error(log, "--time-column", "date")
    result = replay.json(log, "--time-column", "date", "--time-format", "%y%m%d")
    assert result["start"] == "2024-03-01T00:00:00"


@pytest.mark.parametrize(
    ("day", "clocks", "noted"),
    [
        ("2024-11-03", "01:30 01:50 01:10 01:30", True),
        ("2024-10-27", "01:00 02:00 02:00 03:00", True),
        ("2024-10-27", "03:00 02:10 02:50 02:30 02:00 01:00", True),
        ("2024-10-27", "02:50+02:00 02:10+01:00", False),
        ("2024-10-27", "14:50 14:10", False),
        ("2024-10-27", "01:50 02:10 02:50 03:10", False),
    ],
)
def test_a_repeated_hour(replay: Replay, day: str, clocks: str, noted: bool) -> None:
    log = "t,x\n" + "".join(f"{day} {clock},1\n" for clock in clocks.split())
    assert ("clocks go back" in replay.notes(log, *TIMED)) == noted


def test_rows_without_a_time(replay: Replay) -> None:
    result = replay.json("t,x\n,1\n9,2\nNaT,3\n5,4\n", *TIMED, "--skip-missing")
    assert (result["points"], result["skipped_rows"], result["start"]) == (2, 2, "00:00:05")
    log = "t,id,event,x\n1,a,insert,1\n,a,delete,\n"
    assert "the time is missing" in replay.error(log, *TIMED, "--skip-missing")


def test_a_log_with_the_newest_first(replay: Replay) -> None:
    log = "t,id,event,x\n9,a,move,3\n9,a,move,2\n1,a,insert,1\n"
    assert replay.points(log, *TIMED) == [[3]]


def test_a_bare_number_counts_points(replay: Replay) -> None:
    log = "t,id,x\n4,c,40\n1,a,10\n2,b,20\n3,a,30\n"
    assert replay.points(log, *TIMED, "--window", 3) == [[40], [20], [30]]
    assert replay.points(log, *TIMED, "--window", 2, "--id-column", "id") == [[40], [30]]


def test_ids_that_look_alike_are_one(replay: Replay) -> None:
    log = "t,id,x\n1,Müller 1,10\n2,Mu\N{COMBINING DIAERESIS}ller\N{NO-BREAK SPACE}1,20\n"
    assert replay.points(log, *TIMED, "--id-column", "id") == [[20]]


def test_without_times_a_repeated_id_is_another_point(replay: Replay) -> None:
    result = replay.json("id,x\na,1\na,2\n", "--id-column", "id")
    assert result["points"] == 2
    assert "With --time-column, a repeated id moves" in result["notes"][0]


def test_an_event_may_delete_what_has_expired(replay: Replay) -> None:
    log = "t,id,event,x\n0,a,insert,1\n50,b,insert,2\n70,a,delete,\n"
    assert replay.points(log, *TIMED, "--window", "1min") == [[2]]


@pytest.mark.parametrize("flags", [("--window", "3h"), ("--every", "1d")])
def test_durations_need_times(replay: Replay, flags: tuple[str, str]) -> None:
    assert "needs --time-column" in replay.error("x\n1\n", *flags)


@pytest.mark.parametrize("text", ["10", "1M", "3 hours ago", "0s", "1y"])
def test_bad_durations(text: str, capsys: pytest.CaptureFixture[str]) -> None:
    with pytest.raises(SystemExit):
        parse(["replay", "-", *TIMED, "--every", text])
    assert "needs a duration" in capsys.readouterr().err


def test_six_days_of_pickups(replay: Replay) -> None:
    raw = public_data("streams/pickups-nyc.csv")
    flags = "--metric haversine --time-column Date/Time --window 3h --every 10min"
    result = replay.json(raw, *flags.split(), "-k", 1, "--beta", 2)
    cells = [line.partition(",")[0] for line in raw.decode().splitlines()[1:]]
    times = [datetime.datetime.strptime(cell, "%m-%d-%y %H:%M") for cell in cells]
    end = max(times)
    recent = [time for time in times if end - time < datetime.timedelta(hours=3)]
    assert (result["points"], result["end"]) == (len(recent), end.isoformat())
    assert result["steps"] == 6 * 24 * 6


@pytest.mark.parametrize("names", ["year,week", "year,quarter", "year,iso_week,day"])
def test_weeks_and_quarters_are_not_taken_for_months(replay: Replay, names: str) -> None:
    rest = ",1" * names.count(",")
    table = f"x,y,{names}\n0,0,2024{rest}\n3,4,2025{rest}\n"
    assert "joins no weeks or quarters" in replay.error(table, "--time-column", names)


@pytest.mark.parametrize("first", [2000, 202401, 2000100])
def test_digits_under_a_short_window_are_seconds(replay: Replay, first: int) -> None:
    table = "\n".join(["time,x,y", *(f"{first + n},{n},0" for n in range(9))])
    assert replay.json(table, "--time-column", "time", "--window", "5s")["points"] == 5
