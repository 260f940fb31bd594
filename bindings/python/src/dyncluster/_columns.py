"""Which column is which, in the tables that the scikit-learn estimator gets."""

import numpy as np

from ._arrays import Floats
from ._errors import InvalidArgumentError
from ._misreads import Names, look_like_radians, names_put_latitude_first, warn


def has_longitude_first(rows: Floats, names: Names | None, latitude_first: bool | None) -> bool:
    """By the parameter, the names or the values. It warns if none of them tells."""
    named = names_put_latitude_first(names)
    if latitude_first is not None:
        if not isinstance(latitude_first, bool | np.bool_):
            raise InvalidArgumentError(
                f"latitude_first must be True, False or None, not {latitude_first!r}"
            )
        if named not in (None, latitude_first):
            raise InvalidArgumentError(f"latitude_first is {latitude_first}, but X has {names}")
        return not latitude_first
    # The engine refuses a latitude past 90 degrees, so with one such value no order is misread.
    if named is None and np.abs(rows).max() <= 90:
        warn(
            "the first column of X was taken as the latitude, since no names tell, and a step of "
            "a pipeline may have dropped them. Pass latitude_first=True or False"
        )
    return named is False


def warn_of_radians(positions: Floats, name: str) -> None:
    if look_like_radians(positions):
        warn(
            f'{name} looks like radians or scaled values, but here "haversine" takes degrees, '
            "unlike scikit-learn's. For radians, pass np.degrees of them"
        )


def in_order_of_samples(init: Floats, names: Names | None, wanted: Names | None) -> Floats:
    """The rows of `init`, with its columns where those of the same names are in X."""
    if names is None or names == wanted:
        return init
    if wanted is not None and len(set(names)) == len(names) and sorted(names) == sorted(wanted):
        return init[:, [names.index(name) for name in wanted]]
    places = zip(names, wanted or (), strict=False)
    if any(name != other and name in (wanted or ()) for name, other in places):
        raise InvalidArgumentError(f"init has the columns {names}, but X has {wanted}")
    warn(f"init has the columns {names}, and X has {wanted or 'no names'}: they go by their order")
    return init
