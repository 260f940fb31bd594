"""What the user asked for, checked before any row is read."""

import json
import re
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

import numpy as np
import pandas as pd

from .._engine import Engine
from .._errors import InvalidArgumentError
from .._misreads import latitude_first

# The result's columns after the key's, with their types in Spark.
OUTPUT = {
    "time": "long",
    "event": "string",
    "label": "long",
    "id": "string",
    "position": "array<double>",
    "points": "long",
    "unserved": "long",
    "centers": "long",
    "recourse": "long",
    "cost": "double",
    "lower_bound": "double",
    "proof": "string",
    "error": "string",
}

_UNITS = {
    "milliseconds": ("ms", "millisecond"),
    "seconds": ("s", "sec", "second"),
    "minutes": ("min", "minute"),
    "hours": ("h", "hour"),
    "days": ("d", "day"),
    "weeks": ("w", "week"),
}


def microseconds(duration: str | timedelta, name: str, *, may_be_zero: bool = False) -> int:
    """Of a duration in whole milliseconds, which is what Spark's watermark counts."""
    length = duration if isinstance(duration, timedelta) else _parsed(duration)
    if length is None:
        raise InvalidArgumentError(
            f'{name} must be a timedelta, or a text such as "10min" or "3 hours", not {duration!r}'
        )
    least = timedelta(milliseconds=0 if may_be_zero else 1)
    if length < least or length % timedelta(milliseconds=1):
        raise InvalidArgumentError(
            f"{name} must be whole milliseconds, at least {int(not may_be_zero)}, not {duration!r}"
        )
    return length // timedelta(microseconds=1)


def _parsed(text: object) -> timedelta | None:
    match = isinstance(text, str) and re.fullmatch(r"\s*(\d+(?:\.\d+)?)\s*([a-z]+)\s*", text)
    for unit, spellings in _UNITS.items():
        if match and match[2] in (unit, *spellings):
            return timedelta(**{unit: float(match[1])})
    return None


@dataclass(frozen=True)
class Columns:
    """The names of the input's columns."""

    key: tuple[str, ...]
    time: str
    position: tuple[str, ...]
    id: str | None = None
    weight: str | None = None
    delete: str | None = None


@dataclass(frozen=True)
class Plan:
    """All that a worker needs to know. Times are in microseconds."""

    columns: Columns
    options: dict[str, Any]
    every: int
    window: int | None
    setup: Callable[[Engine, dict[str, Any]], object] | None
    delay: int
    longitude_first: bool
    """Whether the input and the result have the reverse of the engine's order."""
    spellings: Mapping[str, str] = field(default_factory=dict)
    """For the columns of the key and the id, what kind of text their values become."""

    @classmethod
    def checked(
        cls,
        columns: Columns,
        options: dict[str, Any],
        every: str | timedelta,
        window: str | timedelta | None = None,
        setup: Callable[[Engine, dict[str, Any]], object] | None = None,
        delay: str | timedelta = "0s",
    ) -> "Plan":
        if not columns.key or not columns.position:
            raise InvalidArgumentError("key and position must each name at least one column")
        for name in columns.key:
            if name.lower() in OUTPUT:
                raise InvalidArgumentError(f"the result has its own column {name}: rename the key")
        if columns.delete is not None and columns.id is None:
            raise InvalidArgumentError("delete needs id, to say which point leaves")
        if options.get("sites") == "declared" and setup is None:
            raise InvalidArgumentError('sites="declared" needs setup, to add the sites')
        if options.get("deferred"):
            raise InvalidArgumentError("deferred cannot be used, since nothing would call improve")
        step = microseconds(every, "every")
        age = None if window is None else microseconds(window, "window")
        if age is not None and age < step:
            raise InvalidArgumentError("window must be at least every, or rows would go unseen")

        count = len(columns.position)
        on_globe = isinstance(metric := options.get("metric"), str) and metric == "haversine"
        options = {"dimension": 2 if on_globe else count} | options
        Engine(**options).close()  # refuses bad options here, and not on a worker
        dimension = options["dimension"]
        if count not in (1, dimension):
            raise InvalidArgumentError(
                f"position has {count} columns, but dimension is {dimension}"
            )
        named = pd.Series(0.0, index=columns.position)
        swapped = on_globe and latitude_first(named) is not named
        wait = microseconds(delay, "delay", may_be_zero=True)
        return cls(columns, options, step, age, setup, wait, swapped)

    def step_of(self, time: int) -> int:
        """The end of the step that has this time. A step has its start, and not its end."""
        return (time // self.every + 1) * self.every

    def layout(self) -> dict[str, Any]:
        """How the columns become keys, ids and positions, which a restarted query must keep."""
        id = self.spellings.get(self.columns.id or "")
        return {
            "key": [f"{name}: {self.spellings.get(name)}" for name in self.columns.key],
            "id": "string or integer" if id in ("string", "integer") else id,
            "position": list(self.columns.position[:: -1 if self.longitude_first else 1]),
        }

    def fixed_part(self) -> dict[str, Any]:
        """What a restarted query may change only by `reconfigure`: its snapshots overrule it."""
        fixed = self.options | {"id": self.columns.id is not None}
        return dict(json.loads(json.dumps(fixed, default=_described)))


def _described(option: object) -> object:
    if callable(option):
        return "a function"
    values = np.asarray(option)
    if values.ndim == 0:
        return values.item()
    return f"a matrix with checksum {zlib.crc32(values.astype('<f8').tobytes())}"
