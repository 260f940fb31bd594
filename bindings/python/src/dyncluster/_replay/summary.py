"""The results for a person to read."""

import math

from .messages import counted, listed, printable
from .places import Places
from .problem import Problem
from .reading.durations import SECOND
from .reading.numbers import MARK_NAMES
from .reading.table import Column
from .report import Report
from .run import Run

_PROOFS = {
    "exact": "proved within a factor {:.4g} of the optimum",
    "estimated": "the bound is estimated from a sample",
    "none": "too low just now to prove the factor {:.4g}",
}


def summary(report: Report) -> str:
    runs, problem = report.runs, report.problem
    blocks = [_labelled(_inputs(report))]
    blocks.append(
        _labelled(_results(runs[0], problem)) if len(runs) == 1 else _comparison(runs, problem)
    )
    blocks += [_center_table(run, report) for run in runs]
    blocks.append([f"Note: {note}" for note in report.notes])
    return "\n".join("".join(f"{printable(line)}\n" for line in block) for block in blocks if block)


def _inputs(report: Report) -> list[tuple[str, str]]:
    problem, stream = report.problem, report.problem.stream
    form = _form(stream.points)
    if stream.points.table.delimiter:
        form.append(f"decimal {MARK_NAMES[stream.decimal]}")
    if stream.skipped:
        form.append(f"{stream.skipped:,} left out")
    lines = [("File", f"{report.arguments.source}: {', '.join(form)}")]
    if stream.matrix:
        lines.append(("Costs", _titles(stream.matrix.source)))
    lines += _columns(stream.points)
    if problem.sites and report.arguments.sites:
        form = _form(problem.homes) + [f"{len(problem.pins()):,} pinned"] * bool(problem.pins())
        lines.append(("Sites", f"{report.arguments.site_source}: {', '.join(form)}"))
        lines += [(f"  {label}", text) for label, text in _columns(problem.homes)]
    if problem.existing:
        centers = counted(len(problem.existing.rows), "center")
        points = counted(len(stream.steps.live(0)), "point")
        lines.append(
            ("Start", f"{report.arguments.start_source}: {centers}, and {points} in step 1")
        )
    if stream.times:
        lines.append(("Period", f"{stream.time(0)} to {stream.time(-1)}"))
    steps = f"{len(stream.steps):,}: {_course(report)}"
    lines.append(("Steps", steps))
    if any(report.arguments.move_costs) and stream.step_length:
        length = f"{stream.step_length / SECOND:,.6g} s"
        lines.append(("Durations", f"against --move-cost, a cost counts once for each {length}"))
    lines.append(("Problem", str(problem)))
    if problem.deferred is not None:
        work = "all the" if problem.deferred == math.inf else f"up to {problem.deferred:,} units of"
        lines.append(("Deferred", f"{work} pending work after each step"))
    return lines


def _form(places: Places) -> list[str]:
    table = places.table
    form = [counted(len(table), "row"), table.kind]
    if table.header_line:
        form.append(f"header on {table.unit} {table.header_line}")
    elif table.delimiter:
        form.append("no header")
    return form


def _columns(places: Places) -> list[tuple[str, str]]:
    roles = places.roles
    ignored: dict[str, list[Column]] = {}
    for column, why in roles.ignored.items():
        ignored.setdefault(why, []).append(column)
    return [
        *([("Columns", _titles(roles.coordinates))] if roles.coordinates else []),
        *((f"{part.title()}s", column.title) for part, column in roles.parts.items()),
        *(("Ignored", f"{_titles(columns)} ({why})") for why, columns in ignored.items()),
    ]


def _course(report: Report) -> str:
    arguments = report.arguments
    has_events = "event" in report.problem.stream.points.roles.parts
    course = "one for each event" if has_events else "each row is inserted"
    if arguments.time_column and arguments.id_column and not has_events:
        course = "each row inserts or moves its id"
    if arguments.window_size:
        course += f", and the last {arguments.window_size:,} stay"
    elif arguments.window_age:
        course += f", and a point stays for {arguments.window_age.text}"
    elif course == "each row is inserted":
        course += " and stays (see --window)"
    return course + (f"; one batch every {arguments.every.text}" if arguments.every else "")


def _center_table(run: Run, report: Report) -> list[str]:
    homes = report.problem.homes
    title = "Final centers" + (f" at {run.setting}" if len(report.runs) > 1 else "")
    if not run.centers:
        return [f"{title}: none"]
    ids = homes.roles.id
    named = [ids.title] if ids else ["id"] * any(homes.id(one.row) for one in run.centers)
    rows = [["label", "points", homes.table.unit, *named, *homes.names()]]
    for center in run.centers:
        cells = [str(center.label), f"{center.points:,}", str(homes.line(center.row) or "")]
        cells += [homes.id(center.row) or ""] * len(named)
        rows.append(cells + [f"{x:.15g}" for x in homes.coordinates(center.row)])
    return [title, *_aligned(rows)]


def _titles(columns: list[Column]) -> str:
    """Columns without names go by their numbers, and a run of them by its ends."""
    if len(columns) == 1 or any(column.title == column.name for column in columns):
        return listed([column.title for column in columns])
    numbers = [column.number for column in columns]
    if len(numbers) > 2 and numbers == list(range(numbers[0], numbers[-1] + 1)):
        return f"{columns[0].title} to {columns[-1].title}"
    return "columns " + listed([str(number) for number in numbers])


def _figure(number: float) -> str:
    return f"{number:,.0f}" if 1e5 <= number < 1e15 else f"{number:,.6g}"


def _share(run: Run, proof: str) -> str:
    """Rounded down, so that 100% means every step."""
    return f"{1000 * run.proofs[proof] // len(run.cost) / 10:g}%"


def _pending_share(run: Run) -> str:
    """Rounded up, so that 0% means no step."""
    assert run.deferral is not None
    return f"{-(-1000 * run.deferral.pending_steps // len(run.cost)) / 10:g}%"


def _offline(run: Run) -> str:
    assert run.offline is not None
    return ("" if run.offline.exact else "at least ") + f"{run.offline.recourse:,.2f}"


def _reach(run: Run, problem: Problem) -> list[tuple[str, str]]:
    points, unserved = run.final.points, run.final.unserved
    if not problem.radius:
        return [("Unserved", f"{unserved:,} of {counted(points, 'point')}")] * bool(problem.penalty)
    covered = f"{points - unserved:,} of {counted(points, 'point')}"
    weights = problem.stream.weights[problem.stream.steps.final()]
    if problem.k and "weight" in problem.stream.points.roles.parts:
        reached = weights[run.statuses(problem) == "served"].sum()
        covered += f", with a weight of {_figure(reached)} of {_figure(weights.sum())}"
    return [("Covered", f"{covered}, by {counted(run.final.centers, 'center')}")]


def _results(run: Run, problem: Problem) -> list[tuple[str, str]]:
    final = run.final
    rate = final.recourse / len(run.cost)
    proved = f"{_share(run, 'exact')} of the steps"
    if run.proofs["estimated"]:
        proved += f", and estimated on {_share(run, 'estimated')}"
    mean = _figure(run.mean_cost)
    if (over_time := run.mean_cost_over_time(problem.stream)) is not None:
        mean += f" over the steps, and {_figure(over_time)} over time"
    results = [
        *(
            (name.replace("_", " ").capitalize(), f"{x:g}")
            for name, x in run.setting.fields().items()
        ),
        ("Cost", f"{_figure(final.cost)} at the end, on {counted(final.points, 'point')}"),
        (
            "Lower bound",
            f"{_figure(final.lower_bound)}: " + _PROOFS[final.proof].format(final.guarantee),
        ),
        *_reach(run, problem),
        ("Mean cost", mean),
        ("Proved on", proved),
        (
            "Recourse",
            f"{final.recourse:,} openings and closings, {rate:.3g} a step",
        ),
    ]
    if problem.strategy == "certified":
        results.append(("Repairs", f"{final.repairs:,}"))
    if run.deferral:
        results.append(("Pending", f"work was left after {_pending_share(run)} of the steps"))
        results.append(
            ("Updates", f"the longest took {run.deferral.longest_update:,} units of work")
        )
    if run.offline:
        results.append(("Offline", f"{_offline(run)}, the least fractional recourse in hindsight"))
    return results


def _comparison(runs: list[Run], problem: Problem) -> list[str]:
    offline = runs[0].offline is not None
    rows = [[name.replace("_", " ") for name in runs[0].setting.fields()]]
    rows[0] += ["cost", "lower bound", "proof", "mean cost"]
    rows[0] += ["over time"] if problem.stream.step_length else []
    rows[0] += ["centers", "recourse"]
    rows[0] += ["unserved"] if problem.penalty else []
    rows[0] += ["repairs"] if problem.strategy == "certified" else []
    rows[0] += ["pending", "longest update"] if runs[0].deferral else []
    rows[0] += ["offline"] if offline else []
    for run in runs:
        final = run.final
        cells = [f"{x:g}" for x in run.setting.fields().values()]
        cells += [_figure(final.cost), _figure(final.lower_bound), final.proof]
        means = (run.mean_cost, run.mean_cost_over_time(problem.stream))
        cells += [_figure(mean) for mean in means if mean is not None]
        cells += [f"{final.centers:,}", f"{final.recourse:,}"]
        cells += [f"{final.unserved:,}"] if problem.penalty else []
        cells += [f"{final.repairs:,}"] if problem.strategy == "certified" else []
        cells += [_pending_share(run), f"{run.deferral.longest_update:,}"] if run.deferral else []
        rows.append(cells + ([_offline(run)] if offline else []))
    return _aligned(rows)


def _labelled(pairs: list[tuple[str, str]]) -> list[str]:
    return [f"{label:<13}{text}" for label, text in pairs]


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]
