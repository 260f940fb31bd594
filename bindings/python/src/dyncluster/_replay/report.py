"""The results for a person to read, and as JSON."""

import json
from dataclasses import dataclass
from typing import Any

from .messages import counted, listed, printable
from .problem import Problem
from .reading.numbers import MARKS
from .reading.rows import DELIMITERS
from .reading.table import Column
from .run import Center, Run
from .stream import Stream

_PROOFS = {
    "exact": "proved within a factor {:.4g} of the optimum",
    "estimated": "the bound is estimated from a sample",
    "none": "too low just now to prove the factor {:.4g}",
}


@dataclass
class Report:
    source: str
    window: int | None
    stream: Stream
    problem: Problem
    runs: list[Run]
    notes: list[str]

    def describe_problem(self) -> str:
        problem = self.problem
        size = f"k = {problem.k}" if problem.k else f"opening cost {problem.opening_cost:g}"
        slack = f", epsilon {problem.epsilon:g}" if problem.epsilon else ""
        return f"{problem.objective}, {size}, {problem.metric}, {problem.strategy}{slack}"

    def summary(self) -> str:
        blocks = [_labelled(self._inputs())]
        if len(self.runs) == 1:
            blocks.append(_labelled(_results(self.runs[0])))
        else:
            blocks.append(_comparison(self.runs))
        blocks += map(self._center_table, self.runs)
        blocks.append([f"Note: {note}" for note in self.notes])
        return "\n".join(
            "".join(f"{printable(line)}\n" for line in block) for block in blocks if block
        )

    def _inputs(self) -> list[tuple[str, str]]:
        table, roles = self.stream.table, self.stream.roles
        form = [
            counted(len(table.lines), "row"),
            f"header on line {table.header_line}" if table.header_line else "no header",
            f"decimal {_name(MARKS, self.stream.decimal)}",
        ]
        if len(table.columns) > 1:
            form.insert(1, f"{_name(DELIMITERS, table.delimiter)}-separated")
        if roles.event:
            order = "one for each event"
        elif self.window:
            order = f"each row is inserted, and the last {self.window:,} stay"
        else:
            order = "each row is inserted and stays (see --window)"
        ignored: dict[str, list[Column]] = {}
        for column, why in roles.ignored.items():
            ignored.setdefault(why, []).append(column)
        return [
            ("File", f"{self.source}: {', '.join(form)}"),
            ("Columns", _titles(roles.coordinates)),
            *((f"{part.title()}s", column.title) for part, column in roles.special().items()),
            *(("Ignored", f"{_titles(columns)} ({why})") for why, columns in ignored.items()),
            ("Steps", f"{len(self.stream.steps):,}: {order}"),
            ("Problem", self.describe_problem()),
        ]

    def _center_table(self, run: Run) -> list[str]:
        roles = self.stream.roles
        title = "Final centers" + (f" at beta {run.beta:g}" if len(self.runs) > 1 else "")
        if not run.centers:
            return [f"{title}: none"]
        names = [roles.id.title] if roles.id else []
        names += [column.name or column.title for column in roles.coordinates]
        rows = [["label", "points", "line", *names]]
        for center in run.centers:
            cells = [str(center.label), f"{center.points:,}"]
            cells.append(str(self.stream.table.lines[center.row]))
            cells += [roles.id.cells[center.row]] if roles.id else []
            rows.append(cells + [f"{x:.15g}" for x in self.stream.positions[center.row]])
        return [title, *_aligned(rows)]

    def json(self) -> str:
        """The first beta's results stand at the top level, and every beta's under "runs"."""
        table, roles, problem = self.stream.table, self.stream.roles, self.problem
        runs = [self._run_object(run) for run in self.runs]
        special = roles.special()
        document = {
            **runs[0],
            **vars(problem),
            "window": self.window,
            "rows": len(table.lines),
            "steps": len(self.stream.steps),
            "columns": [column.name or column.title for column in roles.coordinates],
            "column_numbers": [column.number for column in roles.coordinates],
            **{
                f"{part}_column": special[part].number if part in special else None
                for part in ("weight", "id", "event")
            },
            "ignored_columns": [
                {"number": column.number, "name": column.name, "reason": why}
                for column, why in roles.ignored.items()
            ],
            "decimal": self.stream.decimal,
            "notes": self.notes,
            "runs": runs,
        }
        return json.dumps(document, allow_nan=False) + "\n"

    def _run_object(self, run: Run) -> dict[str, Any]:
        offline = run.offline and {"recourse": run.offline.recourse, "exact": run.offline.exact}
        return {
            "beta": run.beta,
            "cost": run.final.cost,
            "lower_bound": run.final.lower_bound,
            "recourse": run.final.recourse,
            "centers": [self._center_object(center) for center in run.centers],
            "points": run.final.points,
            "proof": run.final.proof,
            "guarantee": run.final.guarantee,
            "mean_cost": _mean_cost(run),
            "proof_steps": run.proofs,
            "offline": offline,
        }

    def _center_object(self, center: Center) -> dict[str, Any]:
        return {
            "label": center.label,
            "position": self.stream.positions[center.row].tolist(),
            "points": center.points,
            "row": center.row + 1,
            "line": self.stream.table.lines[center.row],
            "id": self.stream.id(center.row),
        }


def _name(names: dict[str, str], character: str) -> str:
    return next((name for name, known in names.items() if known == character), character)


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


def _mean_cost(run: Run) -> float:
    return float((run.cost / len(run.cost)).sum())  # the plain sum could overflow


def _share(run: Run, proof: str) -> str:
    """Rounded down, so that 100% means every step."""
    return f"{1000 * run.proofs[proof] // len(run.cost) / 10:g}%"


def _offline(run: Run) -> str:
    assert run.offline is not None
    return ("" if run.offline.exact else "at least ") + f"{run.offline.recourse:,.2f}"


def _results(run: Run) -> list[tuple[str, str]]:
    final = run.final
    rate = final.recourse / len(run.cost)
    proved = f"{_share(run, 'exact')} of the steps"
    if run.proofs["estimated"]:
        proved += f", and estimated on {_share(run, 'estimated')}"
    results = [
        ("Beta", f"{run.beta:g}"),
        ("Cost", f"{_figure(final.cost)} at the end, on {counted(final.points, 'point')}"),
        (
            "Lower bound",
            f"{_figure(final.lower_bound)}: " + _PROOFS[final.proof].format(final.guarantee),
        ),
        ("Mean cost", _figure(_mean_cost(run))),
        ("Proved on", proved),
        (
            "Recourse",
            f"{final.recourse:,} openings and closings, {rate:.3g} a step",
        ),
    ]
    if run.offline:
        results.append(("Offline", f"{_offline(run)}, the least fractional recourse in hindsight"))
    return results


def _comparison(runs: list[Run]) -> list[str]:
    offline = runs[0].offline is not None
    rows = [["beta", "cost", "lower bound", "proof", "mean cost", "centers", "recourse"]]
    rows[0] += ["offline"] if offline else []
    for run in runs:
        final = run.final
        cells = [f"{run.beta:g}", _figure(final.cost), _figure(final.lower_bound), final.proof]
        cells += [_figure(_mean_cost(run)), f"{final.centers:,}", f"{final.recourse:,}"]
        rows.append(cells + ([_offline(run)] if offline else []))
    return _aligned(rows)


def _labelled(pairs: list[tuple[str, str]]) -> list[str]:
    return [f"{label:<13}{text}" for label, text in pairs]


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]
