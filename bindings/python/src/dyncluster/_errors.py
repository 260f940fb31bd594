"""One exception for each of the library's statuses."""


class Error(Exception):
    """A call failed and changed nothing. `status` is the C library's number for the cause."""

    status: int = 10


class InvalidArgumentError(Error, ValueError):
    """An option, a position, a weight or the shape of an array cannot be used."""

    status = 1


class NotNumbersError(InvalidArgumentError, TypeError):
    """An array is sparse, or has an entry that is missing or no number."""


class DuplicateIdError(Error, ValueError):
    """An id is already in use, or stands twice in one list."""

    status = 2


class UnknownIdError(Error, KeyError):
    """No point or site has this id, or no open center this label."""

    status = 3

    def __str__(self) -> str:
        return Exception.__str__(self)  # KeyError would put the message in quotes


class OutOfMemoryError(Error, MemoryError):
    """The library could not allocate."""

    status = 5


class InfeasibleError(Error):
    """Points have no site or center to serve them, or more than k sites would be pinned."""

    status = 6


class LimitError(Error, ValueError):
    """A size is past the library's limit, or a cost is too large for a float."""

    status = 7


class CallbackError(Error):
    """The distance function returned NaN, a negative value, or infinity without a penalty."""

    status = 8


class SnapshotError(Error, ValueError):
    """A snapshot is truncated, damaged, or from a newer release."""

    status = 9


class CancelledError(Error):
    """The progress function asked to stop."""

    status = 11


class BusyError(Error):
    """To wait for the object would deadlock, as when its own callback calls it."""

    status = 12


class UnsupportedError(Error):
    """This needs GLPK, and the library was built without it."""

    status = 13


class StalePlanError(Error):
    """The plan has been applied, or the engine has changed so that it no longer fits or helps."""

    status = 14


class ClosedError(Error, ValueError):
    """The object was used after `close()`."""

    status = 1


_BY_STATUS = {kind.status: kind for kind in Error.__subclasses__() if kind is not ClosedError}


def from_status(status: int, message: str) -> Error:
    error = _BY_STATUS.get(status, Error)(message)
    error.status = status
    return error


def id_out_of_range(number: int) -> Error:
    return InvalidArgumentError(f"id {number} is outside the range from 0 to 2**64 - 1")
