"""The ``latdiff`` command."""

from __future__ import annotations

import io
import os
import shutil
import signal
import sys
from typing import cast

from . import _java
from ._errors import LatdiffError


def _relay(errors: io.BufferedReader) -> bool:
    """Copies standard error as it comes, since a progress bar ends no line.

    Returns whether all of it could be written. The job goes on either way.
    """
    whole = True
    while errors.peek(1):
        piece = errors.readline() if errors.peek(1).startswith(b"W") else errors.read1()
        try:
            while piece and not _java.is_notice(piece):
                piece = piece[os.write(2, piece) :]
        except OSError:
            whole = False
    return whole


def main() -> int:
    """Runs Java on the words of this process, and returns its exit status."""
    bars = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    columns = shutil.get_terminal_size().columns if bars else 0
    try:
        process = _java.start(sys.argv[1:], f"columns={columns}", stdin=None, stdout=None)
    except LatdiffError as error:
        print(f"latdiff: {error}", file=sys.stderr)
        return 1
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        whole = _relay(cast(io.BufferedReader, process.stderr))
        status = process.wait() or (0 if whole else 1)
        if _java.was_killed(status):
            print(f"latdiff: {_java.KILLED}", file=sys.stderr)
        return status if status >= 0 else 128 - status
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    finally:
        _java.stop(process)


if __name__ == "__main__":
    sys.exit(main())
