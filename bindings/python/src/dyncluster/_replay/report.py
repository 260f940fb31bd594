"""The results of a replay, and their form as JSON."""

import json
from dataclasses import dataclass
from typing import Any

from .arguments import Arguments
from .places import Places
from .problem import Problem
from .reading.durations import SECOND
from .run import Center, Run


@dataclass
class Report:
    arguments: Arguments
    problem: Problem
    runs: list[Run]
    notes: list[str]


def as_json(report: Report) -> str:
    """The first run's results stand at the top level, and every run's under "runs"."""
    arguments, problem, stream = report.arguments, report.problem, report.problem.stream
    runs = [_run_object(run, problem) for run in report.runs]
    sites = problem.sites
    document = {
        **runs[0],
        **problem.fields(),
        "window": arguments.window_size,
        "window_seconds": arguments.window_age and arguments.window_age.seconds,
        "every_seconds": arguments.every and arguments.every.seconds,
        "step_seconds": stream.step_length and stream.step_length / SECOND,
        "start": stream.time(0),
        "end": stream.time(-1),
        "steps": len(stream.steps),
        **_reading_object(stream.points, ("weight", "id", "event", "time")),
        "skipped_rows": stream.skipped,
        "sites": sites and _reading_object(sites.places, ("id", "cost", "pin")),
        "decimal": stream.decimal,
        "notes": report.notes,
        "runs": runs,
    }
    return json.dumps(document, allow_nan=False) + "\n"


def _reading_object(places: Places, parts: tuple[str, ...]) -> dict[str, Any]:
    roles = places.roles
    return {
        "rows": len(places.table),
        "columns": places.names(),
        "column_numbers": [column.number for column in roles.coordinates],
        **{
            f"{part}_column": roles.parts[part].number if part in roles.parts else None
            for part in parts
        },
        "ignored_columns": [
            {"number": column.number, "name": column.name, "reason": why}
            for column, why in roles.ignored.items()
        ],
    }


def _run_object(run: Run, problem: Problem) -> dict[str, Any]:
    offline = run.offline and {"recourse": run.offline.recourse, "exact": run.offline.exact}
    return {
        "beta": run.setting.beta,
        "move_cost": run.setting.move_cost,
        "cost": run.final.cost,
        "lower_bound": run.final.lower_bound,
        "recourse": run.final.recourse,
        "centers": [_center_object(center, problem.homes) for center in run.centers],
        "points": run.final.points,
        "unserved": run.final.unserved,
        "retired_sites": run.final.retired_sites,
        "repairs": run.final.repairs,
        "proof": run.final.proof,
        "guarantee": run.final.guarantee,
        "mean_cost": run.mean_cost,
        "mean_cost_over_time": run.mean_cost_over_time(problem.stream),
        "proof_steps": run.proofs,
        "pending_steps": run.deferral and run.deferral.pending_steps,
        "longest_update": run.deferral and run.deferral.longest_update,
        "offline": offline,
    }


def _center_object(center: Center, homes: Places) -> dict[str, Any]:
    return {
        "label": center.label,
        "position": homes.positions[center.row].tolist(),
        "points": center.points,
        "weight": center.weight,
        "cost": center.cost,
        "row": center.row + 1 if center.row < len(homes.table) else None,
        "line": homes.line(center.row),
        "id": homes.id(center.row),
    }
