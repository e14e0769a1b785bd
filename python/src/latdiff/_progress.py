"""Shows how far Java has got."""

from __future__ import annotations

import datetime
import sys
import time

_BAR = 24
_QUIET_SECONDS = 1
_LOG_SECONDS = 15


class Progress:
    """A bar in a terminal or a notebook, and a line now and then in a log. Quick work is silent."""

    def __init__(self) -> None:
        self._in_place = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
        self._task = ""
        self._began = self._next = 0.0
        self._done_at_first = 0
        self._shown = False

    def advance(self, task: str, done: int, total: int) -> None:
        now = time.monotonic()
        if task != self._task:
            self.close()
            self._task, self._began, self._done_at_first = task, now, done
            self._next = now + _QUIET_SECONDS
        if now >= self._next or (done == total and self._shown):
            self._show(done, total, now - self._began)
            self._next = now + (0 if self._in_place else _LOG_SECONDS)
        if done == total:
            self.close()

    def _show(self, done: int, total: int, seconds: float) -> None:
        share = done / max(1, total)
        line = f"{self._task} [{'#' * int(_BAR * share):{_BAR}}] {share:4.0%}"
        if done == total:
            line += f" in {_clock(seconds)}"
        elif done > self._done_at_first:
            left = seconds * (total - done) / (done - self._done_at_first)
            line += f", about {_clock(left)} left"
        text = f"\r{line:76}" if self._in_place else line + "\n"
        print(text, end="", file=sys.stderr, flush=True)
        self._shown = True

    def close(self) -> None:
        if self._shown and self._in_place:
            print(file=sys.stderr, flush=True)
        self._task, self._shown = "", False


def _clock(seconds: float) -> str:
    return str(datetime.timedelta(seconds=round(seconds)))
