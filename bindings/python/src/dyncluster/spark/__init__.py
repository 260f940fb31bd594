"""One engine for each key of a Spark DataFrame, streaming or static.

Only `cluster` needs PySpark, and only `_query` and `_spellings` import it. What happens to the
rows of one key is plain Python, in the other modules.
"""

from collections.abc import Callable, Sequence
from datetime import timedelta
from typing import TYPE_CHECKING, Any

from .._engine import Engine
from .._extras import needed_for

with needed_for("spark"):
    from ._plan import Columns, Plan, microseconds

if TYPE_CHECKING:
    from pyspark.sql import DataFrame

__all__ = ["cluster"]


def cluster(
    rows: "DataFrame",
    *,
    key: str | Sequence[str],
    time: str,
    position: str | Sequence[str],
    every: str | timedelta,
    id: str | None = None,
    weight: str | None = None,
    delete: str | None = None,
    window: str | timedelta | None = None,
    delay: str | timedelta = "0s",
    ahead: str | timedelta | None = "1h",
    setup: Callable[[Engine, dict[str, Any]], object] | None = None,
    **options: Any,  # noqa: ANN401
) -> "DataFrame":
    """The openings, closings, stats and errors of an engine for each key, a row for each.

    The result has the key's columns, `time`, and `event`, which is "open", "close", "stats" or
    "error" and says which of the other columns are filled. Write a stream in append mode.

    Args:
        rows: The input. A stream must not have a watermark yet: `delay` sets it.
        key: The column, or columns, whose values each get an engine.
        time: A column of timestamps, of ISO text with the date, or of seconds since 1970.
        position: The columns of the coordinates, or one column of arrays with `dimension`.
        every: The length of a step, such as "10min". Each step is one batch for the engine.
        id: A column of ids. A row with a live id moves that point. Without it each row is new.
        weight: A column of weights.
        delete: A column that is true where a row removes the point with its id.
        window: A point leaves when its last row is this old. Without it points stay.
        delay: How long a stream waits for late rows before it plays a step.
        ahead: A row further than this ahead of the clock is an error, since it would make all
            other rows late. None allows any time.
        setup: Called as `setup(engine, key)` on each new engine, to add or pin sites. The key is
            a dict by column.
        **options: The arguments of `Engine`, such as `objective="k-median", k=10`.
    """
    with needed_for("spark"):
        from . import _query

    columns = Columns(_names(key), time, _names(position), id, weight, delete)
    plan = Plan.checked(columns, options, every, window, setup, delay)
    allowed = None if ahead is None else microseconds(ahead, "ahead", may_be_zero=True)
    return _query.build(rows, plan, allowed)


def _names(given: str | Sequence[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)
