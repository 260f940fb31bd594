"""The `dyncluster` command."""

import os
import shlex
import signal
import sys
from collections.abc import Sequence

from ._replay.arguments import parse
from ._replay.command import replay
from ._replay.messages import AmbiguityError, UserError, printable

_MISTAKE = 2  # as argparse
_SIGNALLED = 128  # plus the signal's number, as shells report it


def main(argv: Sequence[str] | None = None) -> int:
    try:
        replay(parse(argv))
    except UserError as error:
        print(f"dyncluster: {printable(str(error))}", file=sys.stderr)
        typed = sys.argv[1:] if argv is None else argv
        for purpose, flags in error.choices.items() if isinstance(error, AmbiguityError) else ():
            command = shlex.join(["dyncluster", *typed, *flags])
            print(f"{printable(purpose)}:\n  {printable(command)}", file=sys.stderr)
        return _MISTAKE
    except MemoryError:
        print("dyncluster: out of memory", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("dyncluster: interrupted", file=sys.stderr)
        return _SIGNALLED + signal.SIGINT
    except BrokenPipeError:
        # Python flushes standard output at exit, and would complain of the same pipe.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _SIGNALLED + signal.SIGPIPE
    return 0


if __name__ == "__main__":
    sys.exit(main())
