"""The command line."""

import argparse
import math
import os
from collections.abc import Callable, Sequence
from typing import Any, get_args

from .. import __version__
from .._options import MetricName, Objective, Strategy
from .messages import UserError, quoted
from .reading.numbers import MARKS
from .reading.rows import DELIMITERS
from .reading.table import Format

STANDARD_STREAM = "-"
DEFAULT_K = 10

_EXAMPLES = """examples:
  dyncluster replay points.csv -k 5 --window 500 --plot out.png
  dyncluster replay quakes.csv --metric haversine --window 2000 --beta 1.05,1.1,1.5
  dyncluster replay log.csv --id-column user --event-column action --changes changes.csv
"""


class Arguments(argparse.Namespace):
    file: str
    objective: Objective
    k: int | None
    strategy: Strategy
    beta: list[str] | None
    betas: list[float]
    epsilon: float | None
    opening_cost: float | None
    metric: MetricName
    seed: int
    columns: list[str] | None
    weight_column: str | None
    window: int | None
    id_column: str | None
    event_column: str | None
    encoding: str | None
    delimiter: str | None
    decimal: str | None
    header: bool | None
    skip: int
    json: bool
    changes: str | None
    plot: str | None
    offline: bool
    offline_work: float | None
    trailing_file: str | None = None

    @property
    def on_globe(self) -> bool:
        return self.metric == "haversine"

    def format(self) -> Format:
        return Format(self.encoding, self.delimiter, self.decimal, self.header, self.skip)

    def column_names(self) -> list[str]:
        words = [*(self.columns or []), self.weight_column, self.id_column, self.event_column]
        return [name.strip() for word in words if word for name in word.split(",")]


class _Words(argparse.Action):
    """Collects a list, but leaves out a file at its end, as in `--beta 1.1 1.5 points.csv`."""

    def __call__(self, _: object, namespace: argparse.Namespace, words: Any, *__: object) -> None:  # noqa: ANN401
        is_file = words[-1] == STANDARD_STREAM or os.path.exists(words[-1])  # noqa: PTH110
        if len(words) > 1 and is_file and namespace.file is None:
            namespace.trailing_file = words.pop()
        setattr(namespace, self.dest, (getattr(namespace, self.dest) or []) + words)


def _at_least(least: int, kind: Callable[[str], float]) -> Callable[[str], float]:
    def convert(text: str) -> float:
        try:
            number = kind(text)
        except ValueError:
            number = math.nan
        if not least <= number < math.inf:
            noun = "a whole number" if kind is int else "a number"
            raise argparse.ArgumentTypeError(f"needs {noun} of at least {least}, not {text!r}")
        return number

    return convert


def _character(names: dict[str, str]) -> Callable[[str], str]:
    def convert(text: str) -> str:
        character = names.get(text.lower(), text.replace("\\t", "\t"))
        if character not in names.values():
            raise argparse.ArgumentTypeError(f"needs one of {', '.join(names)}, not {text!r}")
        return character

    return convert


def _add_problem(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the problem").add_argument
    add(
        "--objective",
        type=str.lower,
        choices=get_args(Objective),
        default="k-median",
        help="(default: %(default)s)",
    )
    add("-k", "--k", type=_at_least(1, int), help=f"the most centers (default: {DEFAULT_K})")
    add(
        "--opening-cost",
        type=_at_least(0, float),
        metavar="COST",
        help="the price of a center in facility location (default: from the spread of the points)",
    )
    add(
        "--metric",
        type=str.lower,
        choices=get_args(MetricName),
        default="euclidean",
        help="(default: %(default)s)",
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
        "--epsilon",
        type=_at_least(0, float),
        help="the competitive strategy's slack (default: 0.25)",
    )
    add("--seed", type=_at_least(0, int), default=0, help="(default: %(default)s)")


def _add_stream(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the points", "A column is a name, or a number from 1.")
    group.add_argument(
        "--columns",
        nargs="+",
        action=_Words,
        metavar="COLUMN",
        help="the coordinates, such as x,y or 2-10 (default: all numbers but ids)",
    )
    group.add_argument("--weight-column", metavar="COLUMN", help="(default: every weight is 1)")
    group.add_argument("--id-column", metavar="COLUMN", help="what the points are called")
    order = group.add_mutually_exclusive_group()
    order.add_argument(
        "--window",
        type=_at_least(1, int),
        metavar="N",
        help="keep the last N rows (default: keep all)",
    )
    order.add_argument(
        "--event-column", metavar="COLUMN", help="says of each row's id: insert, delete or move"
    )


def _add_format(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the file", "Needed only where it is ambiguous.").add_argument
    add("--encoding", help="such as cp1250")
    add("--delimiter", type=_character(DELIMITERS), help=", ".join(DELIMITERS))
    add("--decimal", type=_character(MARKS), help=" or ".join(MARKS))
    add(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether the table's first row names the columns",
    )
    add(
        "--skip", type=_at_least(0, int), default=0, metavar="N", help="pass over the first N lines"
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
    add("--plot", metavar="OUT.png", help="draw cost, recourse and centers over time")
    add("--offline", action="store_true", help="also find the least recourse in hindsight")
    add(
        "--offline-work",
        type=_at_least(1, float),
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
    replay.add_argument("file", nargs="?", metavar="FILE", help="a table, or - for standard input")
    for add_group in (_add_problem, _add_stream, _add_format, _add_output):
        add_group(replay)
    return parser


def _betas(words: list[str]) -> list[float]:
    parts = [part for word in words for part in word.split(",") if part.strip()] or words
    try:
        return list(dict.fromkeys(map(_at_least(1, float), parts)))
    except argparse.ArgumentTypeError as error:
        raise UserError(f"--beta {error}") from None


def parse(argv: Sequence[str] | None) -> Arguments:
    arguments = _parser().parse_args(argv, Arguments())
    arguments.betas = _betas(arguments.beta or ["1.1"])
    if arguments.file and arguments.trailing_file:
        raise UserError(f"replay takes one file, and {quoted(arguments.trailing_file)} is another")
    arguments.file = arguments.file or arguments.trailing_file or ""
    if not arguments.file:
        raise UserError("replay needs a FILE to read, or - for standard input")
    if arguments.json and arguments.changes == STANDARD_STREAM:
        raise UserError("--json and --changes cannot share standard output. Give --changes a file.")
    return arguments
