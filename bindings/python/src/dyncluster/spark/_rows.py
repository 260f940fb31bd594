"""Sorts the rows that reach a key into those that an engine can take, and errors."""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._engine import Engine
from .._errors import Error, InfeasibleError
from ._plan import Plan

# The library's limit on a weight.
_LARGEST_WEIGHT = 1e150


class Row(NamedTuple):
    """The fields' order is the order of play, so the order of arrival changes nothing."""

    time: int
    id: str
    """Empty in every row, if the input has no ids."""
    inserts: bool
    """At one time a deletion comes first, as within `Engine.update`."""
    position: list[float]
    weight: float


def error_at(row: Row, message: str, *, timed: bool = True) -> dict[str, Any]:
    return {
        "time": row.time if timed else None,
        "event": "error",
        "id": row.id or None,
        "position": row.position or None,
        "error": message,
    }


def screen(plan: Plan, frame: pd.DataFrame) -> tuple[list[Row], list[dict[str, Any]]]:
    """The good rows of a pandas frame, and an error for each of the others.

    The frame has the fields of `Row`, `timed` for whether its time could be read, and `problem`
    for a fault that Spark has found. No other column has nulls.
    """
    fields = [frame[name].tolist() for name in Row._fields]
    order = -1 if plan.longitude_first else 1
    fields[3] = [np.asarray(position, float)[::order].tolist() for position in fields[3]]
    rows = list(map(Row, *fields))
    problems = frame["problem"].fillna("").tolist()
    dimension = plan.options["dimension"]
    for n, row in enumerate(rows):
        if problems[n] or not row.inserts:
            continue
        if len(row.position) != dimension:
            problems[n] = f"the position has {len(row.position)} numbers, not {dimension}"
        elif not 0 <= row.weight <= _LARGEST_WEIGHT:
            problems[n] = f"the weight {row.weight} is not between 0 and {_LARGEST_WEIGHT}"

    placed = [n for n, row in enumerate(rows) if row.inserts and not problems[n]]
    with Engine(**plan.options) as empty:
        if _refusal(empty, [rows[n].position for n in placed]):
            for n in placed:
                problems[n] = _refusal(empty, [rows[n].position]).replace(" at index 0", "")

    good = [row for row, problem in zip(rows, problems, strict=True) if not problem]
    outcomes = zip(rows, problems, frame["timed"].tolist(), strict=True)
    return good, [error_at(row, why, timed=timed) for row, why, timed in outcomes if why]


def _refusal(empty: Engine, positions: list[list[float]]) -> str:
    """Why an engine refuses these positions. It checks them before it looks for a center."""
    try:
        with suppress(InfeasibleError):
            empty.assign(positions)
    except Error as error:
        return str(error)
    return ""
