"""k-center, k-median and facility location under insertions and deletions.

>>> with Engine("k-median", dimension=1, k=1) as engine:
...     engine.update(insert=[7, 8, 9], positions=[0.0, 1.0, 5.0])
...     engine.centers().origins.tolist()
[8]
"""

try:
    from ._native import VERSION as __version__  # noqa: N811
except ImportError as error:
    if "glpk" not in str(error):
        raise
    raise ImportError(
        f"dyncluster needs GLPK: install it (libglpk40 on Debian and Ubuntu). {error}"
    ) from None

from ._engine import Engine, Reporter
from ._errors import (
    BusyError,
    CallbackError,
    CancelledError,
    ClosedError,
    DuplicateIdError,
    Error,
    InfeasibleError,
    InvalidArgumentError,
    LimitError,
    OutOfMemoryError,
    SnapshotError,
    UnknownIdError,
    UnsupportedError,
)
from ._history import History, Offline
from ._options import Metric, Objective, Options, Sites, Strategy
from ._results import Assignment, Centers, Changes, Clusters, Reassigned, Report, Stats

__all__ = [
    "Assignment",
    "BusyError",
    "CallbackError",
    "CancelledError",
    "Centers",
    "Changes",
    "ClosedError",
    "Clusters",
    "DuplicateIdError",
    "Engine",
    "Error",
    "History",
    "InfeasibleError",
    "InvalidArgumentError",
    "LimitError",
    "Metric",
    "Objective",
    "Offline",
    "Options",
    "OutOfMemoryError",
    "Reassigned",
    "Report",
    "Reporter",
    "Sites",
    "SnapshotError",
    "Stats",
    "Strategy",
    "UnknownIdError",
    "UnsupportedError",
    "__version__",
]

# Pickles and tracebacks then name the public module, whatever becomes of the private ones.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
