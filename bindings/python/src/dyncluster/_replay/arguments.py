"""The command line."""

import argparse
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, get_args

from .. import __version__
from .._options import MetricName, Objective, Strategy
from . import values
from .messages import UserError, quoted
from .reading.numbers import MARKS
from .reading.rows import DELIMITERS
from .reading.table import Format
from .values import Duration

STANDARD_STREAM = "-"
DEFAULT_K = 10
# The usual names of two objectives with a radius.
COVERINGS: dict[str, Objective] = {"maximal-coverage": "k-median", "set-cover": "facility-location"}

_EXAMPLES = """examples:
  dyncluster replay points.csv -k 5 --window 500 --plot out.png
  dyncluster replay quakes.csv --metric haversine --window 2000 --beta 1.05,1.1,1.5
  dyncluster replay log.csv --id-column user --event-column action --changes changes.csv
  dyncluster replay taxis.csv --metric haversine --time-column time --window 3h --every 10min
  dyncluster replay homes.geojson --sites depots.csv -k 3 --assignments served.geojson
  dyncluster replay clients.csv --window 500 --start servers.csv --beta 3 --move-cost 10,100,1000
  dyncluster replay minutes.csv --matrix --objective set-cover --radius 15
"""


class Arguments(argparse.Namespace):
    file: str
    objective: Objective
    k: int | None
    strategy: Strategy
    beta: list[str] | None
    betas: list[float]
    move_cost: list[str] | None
    move_costs: list[float]
    penalty: float | None
    radius: float | None
    outliers: int
    start: str | None
    epsilon: float | None
    departed_limit: float | None
    forget: bool
    deferred: float | None
    opening_cost: float | None
    metric: MetricName | None
    seed: int
    columns: list[str] | None
    weight_column: str | None
    window: int | Duration | None
    every: Duration | None
    id_column: str | None
    event_column: str | None
    no_events: bool
    time_column: str | None
    time_format: str | None
    skip_missing: bool
    matrix: bool
    sites: str | None
    site_columns: str | None
    start_columns: str | None
    layer: str | None
    site_layer: str | None
    start_layer: str | None
    encoding: str | None
    delimiter: str | None
    decimal: str | None
    header: bool | None
    skip: int
    json: bool
    plot: str | None
    offline: bool
    offline_work: float | None
    trailing_file: str | None = None

    @property
    def source(self) -> str:
        return _shown(self.file)

    @property
    def start_source(self) -> str:
        return _shown(self.start or "")

    @property
    def sources(self) -> list[str]:
        return [name for name in (self.file, self.sites, self.start) if name]

    @property
    def allows_no_route(self) -> bool:
        return self.matrix and bool(self.penalty or self.radius)

    @property
    def site_source(self) -> str:
        return _shown(self.sites or "")

    @property
    def window_size(self) -> int | None:
        return self.window if isinstance(self.window, int) else None

    @property
    def window_age(self) -> Duration | None:
        return self.window if isinstance(self.window, Duration) else None

    @property
    def wants_offline(self) -> bool:
        return self.offline or self.offline_work is not None

    def part_columns(self) -> dict[str, str | None]:
        parts = ("weight", "id", "event", "time")
        return {part: getattr(self, f"{part}_column") for part in parts}

    def route_columns(self) -> dict[str, str | None]:
        return {part: getattr(self, f"{part}_column") for part in ("origin", "destination", "cost")}

    def site_part_columns(self) -> dict[str, str | None]:
        return {part: getattr(self, f"site_{part}_column") for part in ("id", "cost", "pin")}

    def tables(self) -> dict[str, str]:
        """The outputs that are tables, by their flags' names."""
        names = ("changes", "centers", "assignments", "reassignments")
        return {name: getattr(self, name) for name in names if getattr(self, name)}

    def format(self) -> Format:
        words = [*(self.columns or []), *self.part_columns().values()]
        words += self.route_columns().values()
        names = tuple(name.strip() for word in words if word for name in word.split(","))
        return Format(
            self.encoding,
            self.delimiter,
            self.decimal,
            self.header,
            self.skip,
            self.layer,
            names,
            self.matrix and not any(self.route_columns().values()),
            self.allows_no_route,
            path=_path(self.file),
        )

    def other_format(self, name: str, needs_numbers: bool) -> Format:
        """Of the file of sites, or of "start"."""
        return Format(
            decimal=self.decimal,
            layer=getattr(self, f"{name}_layer"),
            needs_numbers=needs_numbers,
            path=_path((self.sites if name == "site" else self.start) or STANDARD_STREAM),
            layer_flag=f"--{name}-layer",
        )


def _path(file: str) -> Path | None:
    return None if file == STANDARD_STREAM else Path(file)


def _shown(file: str) -> str:
    return "standard input" if file == STANDARD_STREAM else Path(file).name


class _Words(argparse.Action):
    """Collects a list, but leaves out a file at its end, as in `--beta 1.1 1.5 points.csv`."""

    def __call__(self, _: object, namespace: argparse.Namespace, words: Any, *__: object) -> None:  # noqa: ANN401
        is_file = words[-1] == STANDARD_STREAM or os.path.exists(words[-1])  # noqa: PTH110
        if len(words) > 1 and is_file and namespace.file is None:
            namespace.trailing_file = words.pop()
        setattr(namespace, self.dest, (getattr(namespace, self.dest) or []) + words)


def _add_problem(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the problem").add_argument
    add(
        "--objective",
        type=str.lower,
        choices=[*get_args(Objective), *COVERINGS],
        default="k-median",
        help="the last two need --radius (default: %(default)s)",
    )
    add("-k", "--k", type=values.at_least(1, int), help=f"the most centers (default: {DEFAULT_K})")
    add(
        "--opening-cost",
        type=values.at_least(0, float),
        metavar="COST",
        help="the price of a center in facility location (default: from the spread of the points)",
    )
    add(
        "--metric",
        type=str.lower,
        choices=get_args(MetricName),
        help="(default: euclidean, or what the format says: haversine for degrees)",
    )
    add(
        "--strategy",
        type=str.lower,
        choices=get_args(Strategy),
        default="certified",
        help="(default: %(default)s)",
    )
    add(
        "--beta",
        nargs="+",
        action=_Words,
        help="how many times the optimum the cost may be; several are compared (default: 1.1)",
    )
    add(
        "--move-cost",
        nargs="+",
        action=_Words,
        metavar="PRICE",
        help="of one opening or closing, against the sum of the steps' costs; several are compared",
    )
    add(
        "--epsilon",
        type=values.at_least(0, float),
        help="the slack of competitive and hybrid (default: 0.25)",
    )
    add(
        "--departed-limit",
        type=values.limit,
        metavar="N",
        help="the most sites that competitive and hybrid keep after their points have left, or inf "
        "(default: 65536)",
    )
    add(
        "--forget",
        action="store_true",
        help="the library keeps nothing of a deleted point but a center that stands there",
    )
    add(
        "--deferred",
        type=values.work,
        metavar="WORK",
        help="updates leave repairs pending, and each step then does this much of them, such as "
        "1e5 or inf; a unit is about one distance",
    )
    add("--seed", type=values.at_least(0, int), default=0, help="(default: %(default)s)")


def _add_reach(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("points that are out of reach").add_argument
    add(
        "--penalty",
        type=values.at_least(0, float),
        metavar="COST",
        help="the most that a point pays; in a --matrix, an empty cell is then no route",
    )
    add(
        "--radius",
        type=values.at_least(0, float),
        metavar="DISTANCE",
        help="only whether a center is this near counts: maximal coverage, or set cover",
    )
    add(
        "--outliers",
        type=values.at_least(0, int),
        default=0,
        metavar="N",
        help="k-center leaves out the N farthest points",
    )


def _add_stream(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the points", "A column is a name, or a number from 1.")
    group.add_argument(
        "--columns",
        nargs="+",
        action=_Words,
        metavar="COLUMN",
        help="the coordinates, such as x,y or 2-10 (default: a position, or else the features)",
    )
    group.add_argument("--weight-column", metavar="COLUMN", help="(default: every weight is 1)")
    group.add_argument("--id-column", metavar="COLUMN", help="what the points are called")
    events = group.add_mutually_exclusive_group()
    events.add_argument(
        "--event-column", metavar="COLUMN", help="says of each row's id: insert, delete or move"
    )
    events.add_argument("--no-events", action="store_true", help="take no column for events")
    group.add_argument(
        "--skip-missing", action="store_true", help="leave out rows that lack a position or time"
    )


def _add_costs(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("a table of costs").add_argument
    add("--matrix", action="store_true", help="FILE has points by sites, or a route on each row")
    add("--origin-column", metavar="COLUMN", help="the point of each route")
    add("--destination-column", metavar="COLUMN", help="its site")
    add("--cost-column", metavar="COLUMN", help="its cost")


def _add_time(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("time").add_argument
    add(
        "--time-column",
        metavar="COLUMN",
        help="play the rows in this order (or date,time, or year,month,day,hour); with "
        "--id-column, a repeated id moves",
    )
    add(
        "--time-format",
        type=values.time_format,
        metavar="FORMAT",
        help="day-first, month-first, year-first, a unit such as seconds or hours, serial, or a "
        "pattern such as %%d/%%m/%%Y",
    )
    add(
        "--window",
        type=values.count_or_duration,
        metavar="N|AGE",
        help="keep the last N points, or those younger than 15min, 3h, 1d (default: keep all)",
    )
    add(
        "--every",
        type=values.duration,
        metavar="INTERVAL",
        help="make one batch of each interval, such as 10min (default: a step for each row)",
    )


def _add_sites(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the sites", "Their columns are found by name.").add_argument
    add("--sites", metavar="FILE", help="where centers may open (default: at the points)")
    add("--start", metavar="FILE", help="the centers that exist already, which open at no recourse")
    add("--site-columns", metavar="COLUMNS", help="the coordinates, such as x,y")
    add("--start-columns", metavar="COLUMNS", help="the same for --start")
    add("--site-id-column", metavar="COLUMN", help="what the sites are called")
    add("--site-cost-column", metavar="COLUMN", help="the opening costs")
    add("--site-pin-column", metavar="COLUMN", help="yes for the sites that must stay open")


def _add_format(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the file", "Needed only where it is ambiguous.").add_argument
    add(
        "--layer",
        "--sheet",
        metavar="NAME",
        help="a map's layer, a workbook's sheet, a file in a zip archive, or a list in JSON",
    )
    add("--site-layer", "--site-sheet", metavar="NAME", help="the same for --sites")
    add("--start-layer", "--start-sheet", metavar="NAME", help="the same for --start")
    add("--encoding", help="such as cp1250")
    add("--delimiter", type=values.character(DELIMITERS), help=", ".join(DELIMITERS))
    add("--decimal", type=values.character(MARKS), help=" or ".join(MARKS))
    add(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether the table's first row names the columns",
    )
    add(
        "--skip",
        type=values.at_least(0, int),
        default=0,
        metavar="N",
        help="pass over the first N lines",
    )


def _add_output(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the output").add_argument
    add("--json", action="store_true", help="print one JSON object instead of the summary")
    add(
        "--changes",
        nargs="?",
        const=STANDARD_STREAM,
        metavar="OUT.csv",
        help="write every opening and closing; without a file, to standard output",
    )
    add("--centers", metavar="OUT", help="write the final centers, as .csv or .geojson")
    add("--assignments", metavar="OUT", help="write each final point with its center, likewise")
    add("--reassignments", metavar="OUT.csv", help="write every change of a point's center")
    add(
        "--plot",
        metavar="OUT.png",
        help="draw cost, recourse and centers over time; a .gif shows the points move",
    )
    add("--offline", action="store_true", help="also find the least recourse in hindsight")
    add(
        "--offline-work",
        type=values.at_least(1, float),
        metavar="N",
        help="the operations that --offline may spend on each beta, such as 1e11",
    )


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="dyncluster", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    replay = parser.add_subparsers(metavar="COMMAND", required=True).add_parser(
        "replay",
        usage="%(prog)s FILE [options]",
        help="run the library on a table of points",
        description="Insert and delete the points of a table, and report cost and recourse.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    replay.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help="CSV, JSON, .xlsx, Parquet, .npy, TSPLIB or a map, also zipped; - for standard input",
    )
    groups = (
        _add_problem,
        _add_reach,
        _add_stream,
        _add_costs,
        _add_time,
        _add_sites,
        _add_format,
        _add_output,
    )
    for add_group in groups:
        add_group(replay)
    return parser


def parse(argv: Sequence[str] | None) -> Arguments:
    arguments = _parser().parse_args(argv, Arguments())
    arguments.betas = values.several(arguments.beta or ["1.1"], 1, "--beta")
    arguments.move_costs = values.several(arguments.move_cost or [], 0, "--move-cost")
    if arguments.objective in COVERINGS:
        if not arguments.radius:
            raise UserError(f"--objective {arguments.objective} needs a --radius above 0")
        arguments.objective = COVERINGS[arguments.objective]
    if arguments.file and arguments.trailing_file:
        raise UserError(f"replay takes one file, and {quoted(arguments.trailing_file)} is another")
    arguments.file = arguments.file or arguments.trailing_file or ""
    if not arguments.file:
        raise UserError("replay needs a FILE to read, or - for standard input")
    arguments.matrix = arguments.matrix or any(arguments.route_columns().values())
    _check_together(arguments)
    _check_choices(arguments)
    return arguments


def _check_together(arguments: Arguments) -> None:
    timed, sited = arguments.time_column, arguments.sites
    site_columns = {f"--site-{part}-column": x for part, x in arguments.site_part_columns().items()}
    for flag, given, other, present in [
        ("--window with a duration", arguments.window_age, "--time-column", timed),
        ("--every", arguments.every, "--time-column", timed),
        ("--time-format", arguments.time_format, "--time-column", timed),
        ("--site-columns", arguments.site_columns, "--sites", sited),
        ("--site-layer", arguments.site_layer, "--sites", sited),
        ("--start-columns", arguments.start_columns, "--start", arguments.start),
        ("--start-layer", arguments.start_layer, "--start", arguments.start),
        *((flag, given, "--sites", sited) for flag, given in site_columns.items()),
    ]:
        if given and not present:
            raise UserError(f"{flag} needs {other}")
    if arguments.matrix and (arguments.metric or arguments.site_columns):
        raise UserError(
            "--matrix has costs in place of coordinates, so no --metric or --site-columns"
        )
    if arguments.sources.count(STANDARD_STREAM) > 1:
        raise UserError("the points, --sites and --start cannot share standard input")
    printed = ["--json"] if arguments.json else []
    printed += [f"--{flag}" for flag, name in arguments.tables().items() if name == STANDARD_STREAM]
    if len(printed) > 1:
        raise UserError(
            f"{printed[0]} and {printed[1]} cannot share standard output. Give {printed[1]} a file."
        )


def _check_choices(arguments: Arguments) -> None:
    """The library refuses most of these too, but in the words of its own options."""
    k_center, strategy = arguments.objective == "k-center", f"--strategy {arguments.strategy}"
    uncertified, offline = arguments.strategy != "certified", arguments.wants_offline
    deferred = arguments.deferred is not None
    for flag, given, other, present in [
        ("--radius", arguments.radius, "k-center: use maximal-coverage or set-cover", k_center),
        ("--outliers", arguments.outliers, "this --objective: use k-center", not k_center),
        ("--radius", arguments.radius, strategy, uncertified),
        ("--outliers", arguments.outliers, strategy, uncertified),
        ("--move-cost", any(arguments.move_costs), strategy, uncertified),
        (
            "--start",
            arguments.start,
            f"{strategy}: use hybrid",
            arguments.strategy == "competitive",
        ),
        ("--forget", arguments.forget, strategy, uncertified),
        ("--forget", arguments.forget, "--move-cost", any(arguments.move_costs)),
        ("--forget", arguments.forget, "--offline", offline),
        ("--deferred", deferred, strategy, uncertified),
        ("--deferred", deferred, "--forget", arguments.forget),
        ("--deferred", deferred, "--offline", offline),
        ("--outliers", arguments.outliers, "--offline", offline),
        ("--start", arguments.start, "--offline", offline),
    ]:
        if given and present:
            raise UserError(f"{flag} does not go with {other}")
