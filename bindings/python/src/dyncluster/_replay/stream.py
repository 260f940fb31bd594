"""A file and the arguments about it, made into checked points and steps."""

from dataclasses import dataclass

import numpy as np

from .._arrays import Floats
from .._options import MetricName
from . import events, matrix, places, roles, steps, timing
from .arguments import Arguments
from .matrix import Matrix
from .messages import UserError, counted, listed
from .places import Places
from .reading.formats import read_table
from .reading.numbers import NumberReader
from .reading.table import Column, Flags, Table
from .reading.times import Times
from .roles import Roles
from .steps import Steps


@dataclass
class Stream:
    points: Places
    metric: MetricName | None
    """None if there is a `matrix`."""
    matrix: Matrix | None
    weights: Floats
    times: Times | None
    steps: Steps
    decimal: str
    skipped: int
    """The rows left out for lack of coordinates or a time."""
    names: Column | None
    """The ids, if rows that share one are about the same point."""
    step_length: float | None
    """What counts as one step against the price of a move, in microseconds. None if no time
    passes."""

    @property
    def on_globe(self) -> bool:
        return self.metric == "haversine"

    def durations(self) -> Floats | None:
        """Of each step, until the next, in units of `step_length`. The last ends the run."""
        times = self.steps.times
        if times is None or self.step_length is None:
            return None
        return np.diff(times, append=times[-1]) / self.step_length

    def time(self, step: int) -> str | None:
        """Of a step counted from 0."""
        if self.times is None or self.steps.times is None:
            return None
        return self.times.show(self.steps.times[step])


def load(raw: bytes, arguments: Arguments, notes: list[str]) -> Stream:
    table = read_table(raw, arguments.format(), notes)
    _note_idle_flags(table, arguments, notes)
    parts = roles.assign(table, arguments, notes)
    reader = places.number_reader(table, parts, arguments.decimal)
    costs = None
    if "destination" in parts.parts:
        costs, table, parts = matrix.of_long(table, parts, reader, arguments.allows_no_route, notes)
        reader = reader.of_part(table, parts.amounts())
    actions = events.read(table, parts.parts["event"]) if "event" in parts.parts else None

    placed = np.ones(len(table), dtype=bool)
    if actions:
        placed = np.array([action != events.DELETE for action in actions])
    skipped = _skip_rows(table, parts, reader, placed, arguments, notes)
    if arguments.matrix:
        costs = costs or matrix.of_wide(table, parts, reader, placed, arguments.allows_no_route)
        matrix.note_gaps(costs.costs, notes)
        parts.coordinates, values = [], np.arange(len(table), dtype=float)[:, None]
    else:
        values = places.read_positions(table, parts, reader, placed, notes)
    weights: Floats = np.broadcast_to(1.0, len(table))
    if weight := parts.parts.get("weight"):
        weights = places.read_amounts(table, [weight], reader, placed, "a weight")[:, 0]

    times = None
    if "time" in parts.parts:
        times = timing.read(table, parts.parts, arguments, reader.mark, notes)
        timing.note_other_half(times, parts.parts, parts.ignored, notes)
    names = parts.id if actions or (times and arguments.id_column) else None
    sequence = _steps(table, names, arguments, placed, times, actions)
    sequence = _as_played(sequence, parts, arguments, notes)
    return Stream(
        Places(table, parts, values),
        parts.metric,
        costs,
        weights,
        times,
        sequence,
        reader.mark,
        skipped,
        names,
        _step_length(sequence, arguments),
    )


def _as_played(sequence: Steps, parts: Roles, arguments: Arguments, notes: list[str]) -> Steps:
    if arguments.every:
        sequence = _in_batches(sequence, arguments.every.microseconds, parts, notes)
    if len(sequence) == 0:
        raise UserError("no point is left to play")
    return steps.filled_at_once(sequence) if arguments.start else sequence


def _step_length(sequence: Steps, arguments: Arguments) -> float | None:
    if sequence.times is None or (span := int(sequence.times[-1] - sequence.times[0])) == 0:
        return None
    return arguments.every.microseconds if arguments.every else span / (len(sequence) - 1)


def _skip_rows(
    table: Table,
    parts: Roles,
    reader: NumberReader,
    placed: Flags,
    arguments: Arguments,
    notes: list[str],
) -> int:
    if not arguments.skip_missing:
        return 0
    count = 0
    if parts.coordinates and not arguments.allows_no_route:
        count = skip_missing(table, parts, reader, placed, notes)
    # To leave out a deletion would keep its point for ever.
    if "time" in parts.parts and "event" not in parts.parts:
        count += _leave_out(table, timing.lacking(parts.parts), placed, "a time", notes)
    return count


def skip_missing(
    table: Table, parts: Roles, reader: NumberReader, placed: Flags, notes: list[str]
) -> int:
    """Takes the rows that lack a coordinate out of `placed`, and counts them."""
    return _leave_out(table, places.without_position(parts, reader), placed, "coordinates", notes)


def _leave_out(table: Table, lacking: Flags, placed: Flags, what: str, notes: list[str]) -> int:
    missing = np.flatnonzero(placed & lacking)
    placed[missing] = False
    if not placed.any():
        raise UserError(f"every row is without {what}. Choose other columns.")
    if len(missing) > 0:
        lines = listed([str(line) for line in table.lines[missing].tolist()])
        notes.append(
            f"Left out {counted(len(missing), 'row')} without {what}: {table.unit} {lines}."
        )
    return len(missing)


def _steps(
    table: Table,
    ids: Column | None,
    arguments: Arguments,
    placed: Flags,
    times: Times | None,
    actions: list[str] | None,
) -> Steps:
    clock = times.values if times else None
    order = np.arange(len(table)) if clock is None else steps.in_time_order(clock)
    if ids is None and arguments.window is None:
        return steps.inserting(order, placed, clock)
    age = arguments.window_age and arguments.window_age.microseconds
    return steps.Player(table, ids, arguments.window_size, age).play(order, placed, clock, actions)


def _in_batches(single: Steps, every: int, parts: Roles, notes: list[str]) -> Steps:
    batches = steps.batched(single, every)
    unseen = len(single.played()) - len(batches.played())
    if unseen and not parts.id:
        notes.append(
            f"No step has {counted(unseen, 'point')} that came and went within one interval. "
            "Make --every shorter, or --window longer."
        )
    return batches


def _note_idle_flags(table: Table, arguments: Arguments, notes: list[str]) -> None:
    rows_are_free = table.delimiter is not None
    for flag, idle in [
        ("--skip", arguments.skip and not rows_are_free),
        ("--header", arguments.header is not None and not rows_are_free),
        ("--delimiter", arguments.delimiter and not rows_are_free),
        ("--decimal", arguments.decimal and not rows_are_free),
    ]:
        if idle:
            notes.append(f"{flag} plays no part in a file of this format.")
    if arguments.skip_missing and arguments.allows_no_route:
        notes.append("--skip-missing plays no part where an empty cell is no route.")
