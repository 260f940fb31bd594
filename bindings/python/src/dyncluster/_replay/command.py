"""The course of one replay."""

import gc
import re
import sys
from pathlib import Path

from .. import Error
from . import files
from .arguments import STANDARD_STREAM, Arguments
from .changes import changes_csv
from .messages import UserError
from .problem import pose
from .report import Report
from .run import add_offline, run
from .stream import load

_IMAGE_FORMATS = ("png", "svg", "pdf", "jpg", "jpeg")


def replay(arguments: Arguments) -> None:
    """Nothing is written until every run has ended, so an interruption leaves no partial file."""
    files.check_outputs(arguments.file, {"--changes": arguments.changes, "--plot": arguments.plot})
    image_format = _image_format(arguments.plot)
    try:
        report = _measure(arguments)
    except Error as error:
        raise UserError(_in_flags(str(error))) from None

    if arguments.plot:
        from .plot import draw  # matplotlib takes longer to import than most replays take

        files.write(arguments.plot, draw(report, image_format))
    summary_to = sys.stdout
    if arguments.changes == STANDARD_STREAM:
        files.show(changes_csv(report), sys.stdout)
        summary_to = sys.stderr
    elif arguments.changes:
        text = changes_csv(report)
        # Excel reads UTF-8 only after a byte-order mark, which other programs are better without.
        files.write(arguments.changes, text.encode("ascii" if text.isascii() else "utf-8-sig"))
    files.show(report.json() if arguments.json else report.summary(), summary_to)


def _measure(arguments: Arguments) -> Report:
    from_pipe = arguments.file == STANDARD_STREAM
    source = "standard input" if from_pipe else Path(arguments.file).name
    notes: list[str] = []
    raw = files.read(arguments.file)
    gc.disable()  # rows hold no cycles, and to search them takes a third of the time
    try:
        stream = load(raw, arguments, notes)
    except UserError as error:
        raise UserError(f"{source}: {error}") from None
    finally:
        gc.enable()
    problem = pose(arguments, stream, notes)
    runs = [run(problem, stream, beta) for beta in arguments.betas]
    if arguments.offline or arguments.offline_work:
        add_offline(runs, problem, stream, arguments.offline_work)
        if not all(one.offline and one.offline.exact for one in runs):
            notes.append("The offline optimum ran out of work. --offline-work allows more.")
    return Report(source, arguments.window, stream, problem, runs, notes)


def _image_format(name: str | None) -> str:
    suffix = Path(name or "").suffix.lower().removeprefix(".")
    if name is not None and suffix not in _IMAGE_FORMATS:
        raise UserError(f"--plot needs a name that ends in .png, .svg, .pdf or .jpg, not {name!r}")
    return suffix


def _in_flags(message: str) -> str:
    """The library's DC_SQUARED_EUCLIDEAN is the command line's squared-euclidean."""
    return re.sub(r"DC_(\w+)", lambda match: match[1].lower().replace("_", "-"), message)
