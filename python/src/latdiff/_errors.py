"""What can go wrong, and how latdiff's messages are worded for Python."""

from __future__ import annotations

import keyword
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass


class LatdiffError(Exception):
    """latdiff could not do what was asked. The message names the cause and the way out."""


class BadInputError(LatdiffError, ValueError):
    """An argument or a file is at fault, and nothing was lost."""


class LatdiffWarning(UserWarning):
    """A check failed.

    ``code`` names its kind, and stays the same from release to release. ``severity`` is "doubt"
    if the numbers may be wrong by more than their errors, and otherwise "note".
    """

    def __init__(self, text: str, code: str = "", severity: str = "doubt") -> None:
        super().__init__(text, code, severity)
        self.text, self.code, self.severity = text, code, severity

    def __str__(self) -> str:
        return f"[{self.code}] {self.text}"


@dataclass(frozen=True)
class Check:
    """A check that failed, as in LatdiffWarning, with the figures behind it."""

    code: str
    severity: str
    text: str
    numbers: Mapping[str, float]


_RENAMED = {"o": "output", "observable": "observables", "coupling": "couplings"}
_SETTING = re.compile(r"(?<![^ ('])(?:`([a-z][a-z0-9-]*)`|--([a-z][a-z0-9-]*)|-([no])\b)")


def argument_name(flag: str) -> str:
    name = _RENAMED.get(flag, flag).replace("-", "_")
    return name + "_" if keyword.iskeyword(name) else name


def flag_name(argument: str) -> str:
    flags = {name: flag for flag, name in _RENAMED.items() if flag != "o"}
    return flags.get(argument, argument.rstrip("_").replace("_", "-"))


def worded(text: str, given: Iterable[str] = ()) -> str:
    """Spells the settings in a message as arguments, among them those that it names bare."""
    unknown = re.match(r"Unknown options?: '--([\w-]+)", text)
    if unknown:
        text = f"there is no argument --{unknown[1]}" + text[text.index("; ") :]
    text = re.sub(r"see 'latdiff (\w+) --help'", r"the command 'latdiff \1 -h' lists them", text)
    text = _SETTING.sub(lambda match: argument_name(match[1] or match[2] or match[3]), text)
    text = re.sub(r"(?<=give )(?:\w+(?:,| and) )*lambda\b", r"\g<0>_", text)
    for argument in given:
        text = re.sub(rf"(?<![^ (]){re.escape(flag_name(argument))}(?= is )", argument, text)
    return text
