"""Runs one command in Java, and turns what it reports into progress, warnings and exceptions."""

from __future__ import annotations

import inspect
import json
import os
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _java
from ._errors import BadInputError, LatdiffError, LatdiffWarning, flag_name, worded
from ._progress import Progress

_BAD_INPUT = 2


def flags(settings: Mapping[str, Any]) -> list[str]:
    """Each setting as one word, so that no value can pass for a flag. None leaves one out."""
    words = []
    for argument, value in settings.items():
        name = flag_name(argument)
        flag = "-n" if name == "n" else "--" + name
        if isinstance(value, (bool, np.bool_)):
            words.append(flag if value else flag + "=false")
        elif isinstance(value, Mapping):
            for key, each in value.items():
                key = "lambda" if key == "lambda_" and name != "observable" else key
                words.append(f"{flag}={key}={_text(name, each)}")
        elif value is not None:
            words += [f"{flag}={text}" for text in [_text(name, value)] if text]
    return words


def _text(name: str, value: Any) -> str:
    if isinstance(value, os.PathLike):
        return str(os.path.abspath(os.path.expanduser(value)))
    if isinstance(value, str):
        return value.replace("_", "-") if name == "symmetries" else value
    if np.ndim(value) == 0 and hasattr(value, "item"):
        return _text(name, value.item())
    if not isinstance(value, Iterable):
        # A count may well be written as 1e6.
        whole = isinstance(value, float) and value.is_integer() and abs(value) < 2**53
        return str(int(value) if whole else value)
    parts = [_text(name, each) for each in value]
    if name == "symmetries":
        parts.sort()
    return ("x" if name == "lattice" else ",").join(parts)


def call(
    command: str,
    inputs: Sequence[str],
    settings: Mapping[str, Any],
    aliases: Mapping[str, str] | None = None,
) -> str:
    """Returns what the command prints. Messages call each file among the aliases by its alias."""

    def word(text: str) -> str:
        for path, alias in (aliases or {}).items():
            text = text.replace(path, alias)
        return worded(text, settings)

    words = [command, *flags(settings), *(["--", *inputs] if inputs else [])]
    if any("\0" in each for each in words):
        raise BadInputError("an argument holds a null character; leave it out")
    with tempfile.TemporaryFile() as printed:
        process = _java.start(words, "events=true", subprocess.DEVNULL, printed.fileno())
        with process:
            try:
                events, rest = _listen(process.stderr or ())
                status = process.wait()
            finally:
                _java.stop(process)
        printed.seek(0)
        output = printed.read().decode(errors="replace")
    for event in events:
        if event["latdiff"] == "failure":
            raise (BadInputError if status == _BAD_INPUT else LatdiffError)(word(event["text"]))
    if _java.was_killed(status):
        raise LatdiffError(_java.KILLED)
    if status != 0:
        # The JVM reports a crash on standard output.
        crash = [line for line in output.splitlines(keepends=True) if line.startswith("# ")]
        said = "".join(rest + crash).strip()
        raise LatdiffError(f"Java ended with status {status}; the same call goes on. {said}")
    for event in events:
        if event["latdiff"] == "note":
            # How an array's axes and a history's columns were read is for the user to check.
            plain = event["text"].startswith(("read ", "column 1 to "))
            chosen = command in ("analyze", "fit") and not plain
            if command == "import" or chosen:
                print(word(event["text"]), file=sys.stderr)
            continue
        severity = "doubt" if event["doubt"] else "note"
        warn(LatdiffWarning(word(event["text"]), event["code"], severity))
    return output


def _listen(lines: Iterable[bytes]) -> tuple[list[dict[str, Any]], list[str]]:
    """Shows progress until Java ends. Returns its other events, and the JVM's own lines."""
    events, rest, progress = [], [], Progress()
    try:
        for line in lines:
            if not line.startswith(b'{"latdiff":') or not line.rstrip().endswith(b"}"):
                rest += [] if _java.is_notice(line) else [line.decode(errors="replace")]
                continue
            event = json.loads(line)
            if event["latdiff"] == "progress":
                progress.advance(event["text"], event["done"], event["total"])
            else:
                events.append(event)
    finally:
        progress.close()
    return events, rest


def warn(warning: LatdiffWarning) -> None:
    """Points at the user's own line."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(warning, stacklevel=level)
