"""Reading the input and writing the outputs, with the system's errors as messages."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from .arguments import STANDARD_STREAM
from .messages import UserError


@contextmanager
def _attempt(action: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise UserError(f"cannot {action}: {error.strerror or error}") from None


def read(name: str) -> bytes:
    if name == STANDARD_STREAM and sys.stdin is None:
        raise UserError("standard input is closed")
    with _attempt(f"read {name}"):
        return sys.stdin.buffer.read() if name == STANDARD_STREAM else Path(name).read_bytes()


def _identity(name: str) -> object:
    """The same for all names and links of one file, and of standard input if it is that file."""
    with suppress(OSError, AttributeError):
        status = os.fstat(sys.stdin.fileno()) if name == STANDARD_STREAM else Path(name).stat()
        return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else object()
    return os.path.realpath(name)


def check_outputs(sources: list[str], outputs: dict[str, str | None]) -> None:
    """Finds out before a long run that its outputs, by flag, could not be written."""
    taken = {_identity(source): "the input" for source in sources}
    for flag, name in outputs.items():
        if name is None or name == STANDARD_STREAM:
            continue
        if _identity(name) in taken:
            raise UserError(f"{flag} {name} would overwrite {taken[_identity(name)]}")
        taken[_identity(name)] = f"the output of {flag}"
        path = Path(name)
        with _attempt(f"write {name}"):
            if path.is_dir():
                raise UserError(f"{flag} needs a file's name, and {path} is a folder")
            if not path.parent.is_dir():
                raise UserError(f"cannot write {name}: there is no folder {path.parent}")
            if not os.access(path if path.exists() else path.parent, os.W_OK):
                raise UserError(f"cannot write {name}: Permission denied")


def write(name: str, content: bytes) -> None:
    with _attempt(f"write {name}"):
        Path(name).write_bytes(content)


def show(text: str, terminal: TextIO | None) -> None:
    """Escapes the letters that the terminal's encoding lacks."""
    if terminal is None:
        return
    with _attempt("write the results"):
        encoding = terminal.encoding or "utf-8"
        terminal.write(text.encode(encoding, "backslashreplace").decode(encoding))
        terminal.flush()
