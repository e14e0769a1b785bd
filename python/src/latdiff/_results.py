"""What measuring, checking and analysing find."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from html import escape
from json import loads
from pathlib import Path
from typing import Any

import numpy as np

from . import _work
from ._errors import Check as Check
from ._errors import LatdiffError, worded
from ._estimates import (
    Correlator,
    Estimate,
    cell,
    html_table,
    number,
    optional_module,
    standing_for,
    text_table,
    vector_of,
)
from ._fluctuations import Measured, Noise, Primary, Series, fixed_part


def _estimate(entry: Mapping[str, Any]) -> Estimate:
    gain = number(entry["gain"]) if "gain" in entry else None
    return Estimate(number(entry["value"]), number(entry["error"]), entry.get("tau_int"), gain)


def _columns(columns: list[dict[str, Any]]) -> dict[str, Estimate]:
    """A name that comes again is numbered, as in "x (2)"."""
    names = {column["name"] for column in columns}
    estimates: dict[str, Estimate] = {}
    for column in columns:
        name, count = column["name"], 1
        while name in estimates or (count > 1 and name in names):
            count += 1
            name = f"{column['name']} ({count})"
        estimates[name] = _estimate(column)
    return estimates


def _correlator(entry: Mapping[str, Any]) -> Correlator:
    keys = ("value", "error", "covariance", "gain")
    return Correlator(*(np.array(entry[key], float) for key in keys if key in entry))


class Results(Mapping[str, Estimate]):
    """Estimates by name, with the reasons to doubt them.

    ``ess`` and ``log_z`` are None unless there are weights. ``correlators`` holds the vectors by
    name, ``checks`` the warnings, and ``json`` all that the command prints with ``--json``.
    Gauge fields also have ``creutz_ratios`` by name, and a ``string_tension`` if those level off.
    """

    def __init__(
        self,
        json: dict[str, Any],
        export: Callable[[Path], object] | None = None,
        series: Series | None = None,
    ):
        self.json = json
        self._export = export
        self._estimates = _columns(json.get("columns", []))
        for name, entry in json.get("observables", {}).items():
            self._estimates[name] = _estimate(entry)
        if json.get("log_z_change"):
            self._estimates["log_z_change"] = _estimate(json["log_z_change"])
        if json.get("draws"):
            self._estimates["draws/log_z"] = _estimate(json["draws"]["log_z"])
        self.ess: float | None = json.get("ess")
        self.log_z = _estimate(json["log_z"]) if json.get("log_z") else None
        self.correlators = {
            name: _correlator(entry) for name, entry in json.get("correlators", {}).items()
        }
        self.trusted: bool = json.get("trusted", not json.get("warnings"))
        self.checks = [
            Check(each["code"], each["severity"], worded(each["text"]), each["numbers"])
            for each in json.get("checks", [])
        ]
        self.creutz_ratios = {
            name: self._apart(name, entry) for name, entry in json.get("creutz_ratios", {}).items()
        }
        tension = json.get("string_tension")
        self.string_tension = self._apart("string_tension", tension) if tension else None
        self._connect(series)

    def _apart(self, name: str, entry: Mapping[str, Any]) -> Estimate:
        """An estimate that comes with no fluctuations."""
        each = _estimate(entry)
        noise = Noise(each.error, checks=self._doubts_on(name))
        return standing_for(each, Primary(noise, [fixed_part(each._name, each.error)]))

    def _connect(self, series: Series | None) -> None:
        """Gives each estimate its doubts, and its column of the fluctuations if there are any."""

        def connect(each: Estimate, name: str, column: int | str, value: float) -> Estimate:
            noise = Noise(each.error, each.tau_int, self._doubts_on(name))
            if series is None:
                return standing_for(each, Primary(noise, [fixed_part(each._name, each.error)]))
            return standing_for(each, Measured(noise, series, column, value))

        columns = self.json.get("columns")
        for place, (name, each) in enumerate(self._all().items()):
            if columns:
                connect(each, columns[place]["name"], place, each.value)
            else:
                # A chain's log Z is a known number and its change.
                own = "log_z_change" if name == "log_z" and "log_z_change" in self._all() else name
                connect(each, name, own, self[own].value)
        for name, vector in self.correlators.items() if series else ():
            gains = [None] * len(vector) if vector.gain is None else vector.gain.tolist()
            rows = enumerate(zip(vector.value.tolist(), vector.error.tolist(), gains))
            entries = [
                connect(Estimate(value, error, gain=gain), name, f"{name}({t})", value)
                for t, (value, error, gain) in rows
            ]
            self.correlators[name] = vector_of(entries, **vars(vector), _about={"name": name})

    def _doubts_on(self, name: str) -> tuple[Check, ...]:
        """All doubts but those that name only other estimates."""
        if self.trusted:
            return ()
        openings = tuple(each + ": " for each in self._estimates)

        def concerns(check: Check) -> bool:
            if check.text.startswith(openings):
                return check.text.startswith(name + ": ")
            named = set(check.numbers) & {*self._estimates, *self.correlators}
            return check.code != "rare-fields" or not named or name in named

        return tuple(each for each in self.checks if each.severity == "doubt" and concerns(each))

    def __getitem__(self, name: str) -> Estimate:
        if name not in self._all():
            known = [*self._all(), *(f".correlators[{vector!r}]" for vector in self.correlators)]
            raise KeyError(f"no estimate is called {name!r}; there are {', '.join(known)}")
        return self._all()[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._estimates)

    def __len__(self) -> int:
        return len(self._estimates)

    def _all(self) -> dict[str, Estimate]:
        return {**self._estimates, **({"log_z": self.log_z} if self.log_z else {})}

    def _rows(self) -> list[tuple[object, ...]]:
        rows: list[tuple[object, ...]] = [("observable", "estimate", "tau_int", "gain")]
        for name, each in self._all().items():
            tau_int = "" if each.tau_int is None else f"{each.tau_int:.2f}"
            gain = "" if each.gain is None or not each.gain > 0 else f"{each.gain:.1f}"
            rows.append((name, cell(each.value, each.error), tau_int, gain))
        if self.ess is not None:
            rows.append(("ess", f"{self.ess:.4f}", "", ""))
        shown = [0, 1, *(column for column in (2, 3) if any(row[column] for row in rows[1:]))]
        return [tuple(row[column] for column in shown) for row in rows]

    def _remarks(self) -> list[str]:
        remarks = [f"correlators: {', '.join(self.correlators)}"] if self.correlators else []
        remarks += [f"string tension: {self.string_tension}"] if self.string_tension else []
        remarks += [f"{each.severity} [{each.code}]: {each.text}" for each in self.checks]
        unchecked = self.json.get("verdict", {}).get("unchecked", [])
        return remarks + [f"not checked: {worded(text)}" for text in unchecked]

    def __repr__(self) -> str:
        return "\n".join([text_table(self._rows()), *self._remarks()])

    def _repr_html_(self) -> str:
        verdict = "" if self.trusted else "<p><strong>Do not quote these numbers yet.</strong></p>"
        remarks = "".join(f"<p>{escape(text)}</p>" for text in self._remarks())
        return verdict + html_table(self._rows()) + remarks

    def to_pandas(self) -> Any:
        """A DataFrame with the value, error and tau_int of each estimate, and of any log Z."""
        rows = self._all()
        table = optional_module("pandas").DataFrame(
            [(each.value, each.error, number(each.tau_int)) for each in rows.values()],
            index=list(rows),
            columns=["value", "error", "tau_int"],
        )
        return table.rename_axis("observable")

    def to_pyerrors(self) -> dict[str, Any]:
        """An Obs for each estimate, for log Z, and for each entry of a correlator, as "phi(0)".

        Those of an ensemble keep their fluctuations, so that any function of them gets the right
        error. That takes another pass over the fields. Any others are taken as independent.
        """
        reader = optional_module("pyerrors.input.json")
        if self._export is None:
            known = {name: each for name, each in self._all().items() if each.error > 0}
            return {name: each.to_pyerrors() for name, each in known.items()}
        with _work.files() as files:
            file = files.directory / "estimates.json.gz"
            self._export(file)
            found = reader.load_json(str(file), verbose=False, full_output=True)["obsdata"]
        # Left to itself, pyerrors would take the noise of independent draws for autocorrelation.
        independent = all(each.tau_int is None for each in self.values())
        for obs in found:
            obs.gamma_method(**({"S": 0} if independent else {}))
        return {obs.tag: obs for obs in found}


def measured(
    run: Callable[[Mapping[str, Any]], str],
    again: Callable[[Mapping[str, Any]], str],
    small: bool,
    export: Callable[[Path], object] | None = None,
) -> Results:
    """Runs a command, with further settings, whose estimates then calculate.

    The fluctuations of small data come along. Others take a second pass when they are needed.
    """
    series = Series(again)
    if small:
        try:
            return Results(series.take(run), export, series)
        except LatdiffError as error:
            if "fluctuations" not in str(error):
                raise
    return Results(loads(run({})), export, series)
