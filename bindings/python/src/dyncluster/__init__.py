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
    StalePlanError,
    UnknownIdError,
    UnsupportedError,
)
from ._history import History, Offline
from ._options import LastMove, Metric, Objective, Options, Sites, Strategy
from ._plan import Plan
from ._results import (
    Assignment,
    Centers,
    Changes,
    Closing,
    Clusters,
    Opening,
    Reassigned,
    Report,
    Stats,
    Usage,
)
from ._view import View

__all__ = [
    "Assignment",
    "BusyError",
    "CallbackError",
    "CancelledError",
    "Centers",
    "Changes",
    "ClosedError",
    "Closing",
    "Clusters",
    "DuplicateIdError",
    "Engine",
    "Error",
    "History",
    "InfeasibleError",
    "InvalidArgumentError",
    "LastMove",
    "LimitError",
    "Metric",
    "Objective",
    "Offline",
    "Opening",
    "Options",
    "OutOfMemoryError",
    "Plan",
    "Reassigned",
    "Report",
    "Reporter",
    "Sites",
    "SnapshotError",
    "StalePlanError",
    "Stats",
    "Strategy",
    "UnknownIdError",
    "UnsupportedError",
    "Usage",
    "View",
    "__version__",
]

# Pickles and tracebacks then name the public module, whatever becomes of the private ones.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
