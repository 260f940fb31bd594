"""What a query may not change between the runs on one checkpoint."""

from collections.abc import Mapping
from typing import Any, NoReturn

from .._errors import InvalidArgumentError
from .._options import RECONFIGURABLE

# Each trigger sends a row to this key, which no JSON equals. Its state is then compared with the
# query even if the changed query would reach none of the keys that the checkpoint has.
SENTRY_KEY = ""


def check_options(before: Mapping[str, Any], now: Mapping[str, Any]) -> None:
    for name in sorted(before.keys() | now.keys()):
        changeable = name in RECONFIGURABLE and name in now
        if before.get(name) != now.get(name) and not changeable:
            _refuse(name, before.get(name), now.get(name))


def check_layout(before: Mapping[str, Any], now: Mapping[str, Any]) -> None:
    """A coordinate may get a new name, but not the place of another."""
    for name in ("key", "id"):
        if before[name] != now[name]:
            _refuse(name, before[name], now[name])
    places = zip(before["position"], now["position"], strict=False)
    if any(old != new and old in now["position"] for old, new in places):
        _refuse("position", before["position"], now["position"])


def _refuse(name: str, before: object, now: object) -> NoReturn:
    raise InvalidArgumentError(
        f"the checkpoint has {name}={before!r}, and the query {name}={now!r}: "
        "change it back, or start a new checkpoint"
    )
