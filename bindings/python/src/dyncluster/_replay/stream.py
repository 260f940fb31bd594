"""A file and the arguments about it, made into checked points and steps."""

from dataclasses import dataclass

import numpy as np

from .._arrays import Floats
from .._misreads import ONE_TRIANGLE, has_one_triangle
from .._options import MetricName
from . import events, places, roles, steps, timing
from .arguments import Arguments
from .messages import UserError, counted, listed
from .places import Places
from .reading.formats import read_table
from .reading.numbers import gaps
from .reading.table import Column, Flags, Table
from .reading.times import Times
from .roles import Roles
from .steps import Steps


@dataclass
class Matrix:
    columns: list[Column]
    """One for each site."""
    costs: Floats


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
    metric = None if arguments.matrix else arguments.metric or table.metric or "euclidean"
    parts = roles.assign(table, arguments, metric, notes)
    actions = events.read(table, parts.parts["event"]) if "event" in parts.parts else None

    placed = np.ones(len(table), dtype=bool)
    if actions:
        placed = np.array([action != events.DELETE for action in actions])
    skipped = _skip_rows(table, parts, placed, arguments, notes)
    reader = places.number_reader(table, parts, arguments.decimal)
    if metric is None:
        values = places.read_costs(table, parts, reader, placed, arguments.allows_no_route)
    else:
        values = places.read_positions(table, parts, reader, placed, metric)
    weights: Floats = np.broadcast_to(1.0, len(table))
    if weight := parts.parts.get("weight"):
        weights = places.read_amounts(table, [weight], reader, placed, "a weight")[:, 0]

    times = None
    if "time" in parts.parts:
        times = timing.read(table, parts.parts, arguments, reader.mark, notes)
        timing.note_other_half(times, parts.parts, parts.ignored, notes)
    names = parts.id if actions or (times and arguments.id_column) else None
    sequence = _steps(table, names, arguments, placed, times, actions)
    if arguments.every:
        sequence = _in_batches(sequence, arguments.every.microseconds, parts, notes)
    if len(sequence) == 0:
        raise UserError("no point is left to play")
    if arguments.start:
        sequence = steps.filled_at_once(sequence)

    matrix = None
    if metric is None:
        matrix = Matrix(parts.coordinates, values)
        parts.coordinates, values = [], np.arange(len(table), dtype=float)[:, None]
        _note_matrix(matrix.costs, notes)
    elif metric == "haversine" and (nowhere := int(np.sum(~values.any(axis=1)))):
        notes.append(
            f"Latitude and longitude are both 0, as for no fix, in {counted(nowhere, 'row')}."
        )
    points = Places(table, parts, values)
    return Stream(
        points,
        metric,
        matrix,
        weights,
        times,
        sequence,
        reader.mark,
        skipped,
        names,
        _step_length(sequence, arguments),
    )


def _step_length(sequence: Steps, arguments: Arguments) -> float | None:
    if sequence.times is None or (span := int(sequence.times[-1] - sequence.times[0])) == 0:
        return None
    return arguments.every.microseconds if arguments.every else span / (len(sequence) - 1)


def _note_matrix(costs: Floats, notes: list[str]) -> None:
    if has_one_triangle(costs):
        notes.insert(0, f"{ONE_TRIANGLE[0].upper()}{ONE_TRIANGLE[1:]}.")
    lacking = np.isinf(costs)
    if not lacking.any():
        return
    notes.append(f"No route was taken for {counted(int(lacking.sum()), 'cell')} without a cost.")
    if len(costs) == costs.shape[1]:
        upper = np.triu(np.ones_like(lacking), 1)
        if lacking[upper].all() != lacking[upper.T].all():
            notes.append("One triangle is empty. If the costs are the same both ways, mirror it.")
        if lacking.diagonal().all():
            notes.append("The diagonal is empty, so no place serves itself. If it can, write 0.")


def _skip_rows(
    table: Table, parts: Roles, placed: Flags, arguments: Arguments, notes: list[str]
) -> int:
    if not arguments.skip_missing:
        return 0
    count = 0 if arguments.allows_no_route else skip_missing(table, parts, placed, notes)
    # To leave out a deletion would keep its point for ever.
    if "time" in parts.parts and "event" not in parts.parts:
        count += _leave_out(table, timing.lacking(parts.parts), placed, "a time", notes)
    return count


def skip_missing(table: Table, parts: Roles, placed: Flags, notes: list[str]) -> int:
    """Takes the rows that lack a coordinate out of `placed`, and counts them."""
    return _leave_out(table, gaps(parts.coordinates), placed, "coordinates", notes)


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
        ("--sheet", arguments.sheet and not table.kind.startswith("sheet")),
        ("--skip", arguments.skip and not rows_are_free),
        ("--header", arguments.header is not None and not rows_are_free),
        ("--delimiter", arguments.delimiter and not rows_are_free),
        ("--decimal", arguments.decimal and not rows_are_free),
    ]:
        if idle:
            notes.append(f"{flag} plays no part in a file of this format.")
    if arguments.skip_missing and arguments.allows_no_route:
        notes.append("--skip-missing plays no part where an empty cell is no route.")
