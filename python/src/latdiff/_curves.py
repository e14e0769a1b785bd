"""Results against a coupling: scans, and the free energy."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _plotting, _work
from ._call import call
from ._ensembles import Report, model_word, report
from ._errors import BadInputError
from ._estimates import Correlator, Estimate, html_table, number, optional_module, text_table
from ._results import Results, _estimate
from ._theories import Theory, as_preset, resolved
from ._work import PathLike

Rows = list[tuple[object, ...]]


class Judged:
    """A table with its checks. ``json`` is all that the command prints with ``--json``."""

    def __init__(self, found: dict[str, Any]) -> None:
        self.json = found
        verdict = Results({key: found[key] for key in ("trusted", "checks")})
        self.trusted, self.checks = verdict.trusted, verdict.checks

    def _tables(self) -> list[Rows]:
        raise NotImplementedError

    def _remarks(self) -> list[str]:
        return [f"{each.severity} [{each.code}]: {each.text}" for each in self.checks]

    def __repr__(self) -> str:
        return "\n".join(["\n\n".join(map(text_table, self._tables())), *self._remarks()])

    def _repr_html_(self) -> str:
        verdict = "" if self.trusted else "<p><strong>Do not quote these numbers yet.</strong></p>"
        remarks = "".join(f"<p>{escape(text)}</p>" for text in self._remarks())
        return verdict + "".join(map(html_table, self._tables())) + remarks


def _axes_of(vary: Mapping[str, Iterable[Any]]) -> dict[str, list[Any]]:
    if not isinstance(vary, Mapping) or not vary:
        raise BadInputError('vary must be a dict of values, such as {"beta": [1, 2, 3]}')
    axes = {}
    for key, given in vary.items():
        values = [given] if isinstance(given, str) or not np.iterable(given) else list(given)
        if not values:
            raise BadInputError(f"vary has no values for {key}; give some")
        axes[key] = [_value(key, each) for each in values]
    return axes


def _value(key: str, value: Any) -> Any:
    if key == "lattice" and not isinstance(value, str):
        return "x".join(map(str, np.atleast_1d(value)))
    # np.linspace leaves tails such as 0.6799999999999999, which could fall outside a range.
    return float(f"{value:.14g}") if isinstance(value, float) else value


def _known(name: str, names: Sequence[str]) -> str:
    if name not in names:
        raise BadInputError(f"no estimate is called {name!r}; there are {', '.join(names)}")
    return name


class FreeEnergy(Judged):
    """log Z at the ``values`` of one ``coupling``, with its first two derivatives by it.

    ``log_z``, ``slope`` and ``curvature`` each have the arrays ``value``, ``error`` and
    ``covariance``, and an Estimate for each point.
    """

    _NAMES = ("log_z", "slope", "curvature")

    def __init__(self, found: dict[str, Any]) -> None:
        super().__init__(found)
        self.coupling: str = found["coupling"]
        points = found["points"]
        self.values = np.array([each["couplings"][self.coupling] for each in points], float)
        self.log_z, self.slope, self.curvature = (
            Correlator(
                np.array([each[name]["value"] for each in points], float),
                np.array([each[name]["error"] for each in points], float),
                np.array(found["covariance"][name], float),
            )
            for name in self._NAMES
        )

    def _tables(self) -> list[Rows]:
        rows = zip(self.values.tolist(), self.log_z, self.slope, self.curvature)
        return [[(self.coupling, *self._NAMES), *rows]]

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each point, and a column for each value and each error."""
        columns = {}
        for name in self._NAMES:
            own = getattr(self, name)
            columns.update({name: own.value, f"{name} error": own.error})
        return optional_module("pandas").DataFrame(columns, self.values).rename_axis(self.coupling)

    def plot(self, name: str = "log_z", ax: Any = None, **style: Any) -> Any:
        """Draws "log_z", "slope" or "curvature" against the coupling, and returns the axes."""
        own = getattr(self, _known(name, self._NAMES))
        ax = _plotting.axes(ax)
        _plotting.points(ax, self.values, own.value, own.error, **style)
        ax.set_xlabel(_plotting.label(self.coupling))
        ax.set_ylabel(("" if name == "log_z" else f"{name} of ") + _plotting.label("log_z"))
        return ax


def free_energy(
    model: PathLike | None = None,
    vary: Mapping[str, Iterable[float]] | None = None,
    *,
    theory: Theory | PathLike | None = None,
    lattice: Sequence[int] | str | None = None,
    at: Mapping[str, float] | None = None,
    n: int | None = None,
    seed: int | None = None,
    **settings: Any,
) -> FreeEnergy:
    """log Z along one coupling, as in ``free_energy("u1-range", {"beta": [1, 2, 3]})``.

    A model draws ``n`` fields at each value. With a ``theory`` in its place, chains integrate from
    a solved theory. ``at`` has the couplings that stay fixed.
    """
    axes = _axes_of(vary or {})
    if len(axes) > 1:
        raise BadInputError("vary names several couplings; give one, and the others as at")
    given = {"vary": axes, "theory": theory, "lattice": lattice, "at": at, "n": n, "seed": seed}
    inputs = [] if model is None else [model_word(model)]
    settings = resolved({**given, **settings, "json": True})
    return FreeEnergy(json.loads(call("free-energy", inputs, settings)))


@dataclass(frozen=True, eq=False)
class Curve:
    """One estimate at the ``values`` of a coupling. It is NaN where the fields do not reach."""

    values: NDArray[np.float64]
    value: NDArray[np.float64]
    error: NDArray[np.float64]


class Scan(Judged, Mapping[str, Results]):
    """The Results at each point of a scan, by names such as "kappa-0.6", and the curves between.

    ``key`` is the coupling along which they run, and ``lines`` names each set of points that differ
    in it alone. ``findings`` has any crossings and peaks, such as "8x8-16x16/crossing".
    """

    def __init__(self, path: PathLike) -> None:
        self.path = _work.absolute(path)
        try:
            found = json.loads((self.path / "scan.json").read_bytes())
            current = {each["name"] for each in found["points"]} == _finished(self.path)
        except (OSError, ValueError, KeyError, TypeError):
            current = False
        if not current:
            # An earlier release wrote no such file, and a scan that was cut short leaves it behind.
            found = json.loads(call("measure", [str(self.path)], {"json": True}))
        super().__init__(found)
        self.key: str = found["key"]
        self._points = {each["name"]: each for each in found["points"]}
        self._results = {name: Results(each["results"]) for name, each in self._points.items()}
        self._curves = {each["label"]: each for each in found["curves"]}
        self.lines = list(self._curves)
        self.findings = {name: _estimate(each) for name, each in found["findings"].items()}

    def __getitem__(self, point: str) -> Results:
        if point not in self._results:
            raise KeyError(f"no point is called {point!r}; there are {', '.join(self)}")
        return self._results[point]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def __fspath__(self) -> str:
        return str(self.path)

    def _names(self) -> list[str]:
        names = (name for each in self._curves.values() for name in each["observables"])
        return list(dict.fromkeys(names))

    def _line(self, name: str, line: str | None) -> dict[str, Any]:
        _known(name, self._names())
        if line not in self._curves and (line is not None or len(self.lines) > 1):
            raise BadInputError(f"give line as one of {', '.join(self.lines)}")
        found: dict[str, Any] = self._curves[line or self.lines[0]]
        return found

    def _estimate(self, point: str, name: str) -> Estimate | None:
        return self[point].log_z if name == "log_z" else self[point].get(name)

    def points(self, name: str, line: str | None = None) -> Curve:
        """An observable or "log_z" at each point of a line, from that point's own fields."""
        rows = []
        for point in self._line(name, line)["points"]:
            about, own = self._points[point], self._estimate(point, name)
            place = about["couplings"].get(self.key, np.prod(about["lattice"]))
            rows.append((place, np.nan, np.nan) if own is None else (place, own.value, own.error))
        return Curve(*np.array(rows, float).T)

    def curve(self, name: str, line: str | None = None) -> Curve:
        """The same between the points, by multi-histogram reweighting of the fields of all."""
        found = self._line(name, line)
        own = found["observables"].get(name, {})
        blank = [None] * len(found["values"])
        columns = (found["values"], own.get("value", blank), own.get("error", blank))
        return Curve(*(np.array(each, float) for each in columns))

    def plot(self, name: str | None = None, ax: Any = None, **style: Any) -> Any:
        """Draws the points and the curve of each line, and returns the axes.

        It shows log Z, or for chains its change from the first point, unless you name another.
        """
        name = _known(name or self._names()[-1], self._names())
        ax = _plotting.axes(ax)
        for line in self.lines:
            points, curve = self.points(name, line), self.curve(name, line)
            usual = {"label": line.replace("_", ", "), **style}
            colour = _plotting.points(ax, points.values, points.value, points.error, **usual)
            _plotting.band(ax, curve.values, curve.value, curve.error, color=colour)
        ax.set_xlabel("volume" if self.key == "lattice" else _plotting.label(self.key))
        ax.set_ylabel(_plotting.label(name))
        if len(self.lines) > 1:
            ax.legend()
        return ax

    def report(self, **settings: Any) -> Report:
        """The HTML report, with a plot of every observable."""
        return report(self.path, **settings)

    def _measured(self) -> list[str]:
        return [name for name in self._names() if name != "log_z_change"]

    def _tables(self) -> list[Rows]:
        names = self._measured()
        points: Rows = [("point", *names)]
        for point in self:
            found = (self._estimate(point, name) for name in names)
            points.append((point, *("" if each is None else each for each in found)))
        findings: Rows = [("finding", "estimate"), *self.findings.items()]
        return [points, findings] if self.findings else [points]

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each point, and a column for each value and each error."""
        rows = {}
        for point, about in self._points.items():
            row = {"lattice": "x".join(map(str, about["lattice"])), **about["couplings"]}
            for name in self._measured():
                own = self._estimate(point, name)
                row[name] = number(None if own is None else own.value)
                row[f"{name} error"] = number(None if own is None else own.error)
            rows[point] = row
        return optional_module("pandas").DataFrame.from_dict(rows, "index").rename_axis("point")


def _points_in(path: PathLike) -> list[Path]:
    files = (
        file for name in ("settings", "chains") for file in Path(path).glob(f"*-*/{name}.toml")
    )
    return [file.parent for file in files]


def _finished(path: Path) -> set[str]:
    return {point.name for point in _points_in(path) if (point / "results.json").exists()}


def is_scan(path: PathLike) -> bool:
    return os.path.isdir(path) and bool(_points_in(path))


def scan(
    preset: Theory | PathLike,
    vary: Mapping[str, Iterable[Any]],
    *,
    output: PathLike | None = None,
    **settings: Any,
) -> Scan:
    """Does a ``run`` at each point of a grid, or with ``no_model=True`` only its chains.

    ``vary`` has the values of each coupling that varies, and of any "lattice", as in
    ``{"lattice": [(8, 8), (16, 16)], "kappa": [0.66, 0.68]}``.
    """
    axes = _axes_of(vary)
    with as_preset(preset, settings, axes.get("lattice", [None])[0]) as (word, settings):
        settings = {"vary": axes, **settings}
        directory = _work.place(output, "scan", [word], settings)
        call("scan", [word], {**settings, "output": directory})
    return Scan(directory)
