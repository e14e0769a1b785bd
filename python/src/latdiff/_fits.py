"""Masses and amplitudes from correlators."""

from __future__ import annotations

import functools
import json
import math
import os
import uuid
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _figures, _work
from ._call import call
from ._ensembles import measuring
from ._errors import BadInputError, Check, LatdiffWarning
from ._estimates import Correlator, number, standing_for, vector_of
from ._fluctuations import Form, Noise, Part, Primary, aligned, as_written, combined
from ._fluctuations import fixed_part, write_history
from ._masses import Shape, effective_mass
from ._results import Results, _estimate
from ._samples import are_estimates
from ._samples import correlator as correlator_of
from ._steps import Run, analyze, on_history

_OF_FITS = ("correlator", "times", "states", "uncorrelated", "boundary", "period", "oscillating")


class _Data:
    """The correlator behind a fit, which is measured only when it is needed."""

    def __init__(self, source: Correlator | Callable[[], Correlator]) -> None:
        self.source = source

    def get(self) -> Correlator:
        if not isinstance(self.source, Correlator):
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", LatdiffWarning)
                self.source = self.source()
        return self.source


def _along(gradient: Sequence[float | None], correlator: Correlator) -> Form:
    return combined((slope, each._form) for slope, each in zip(gradient, correlator) if slope)


class _Parameter(Primary):
    """It moves with the correlator, and has the independent error of choosing among fits."""

    def __init__(self, noise: Noise, entry: Mapping[str, Any], data: _Data) -> None:
        super().__init__(noise, [fixed_part(uuid.uuid4().hex, entry["systematic"] or 0)])
        self._gradient, self._data = entry["gradient"], data

    def parts(self) -> Sequence[Part]:
        return [*_along(self._gradient, self._data.get()).parts(), *self._parts]

    def is_at_hand(self) -> bool:
        source = self._data.source
        return isinstance(source, Correlator) and all(
            primary.is_at_hand() for form in source._forms() for primary in form.slopes
        )

    def has_fields(self) -> bool:
        return True


class Fit(Results):
    """The ``mass`` and ``amplitude`` of a correlator's lightest state, which calculate.

    ``chi2_per_dof``, ``p_value``, ``times`` (the first and the last) and ``states`` (a mass and an
    amplitude for each) are those of the best single fit.
    """

    def __init__(self, json: dict[str, Any], data: _Data, doubts: Sequence[Check] = ()) -> None:
        super().__init__({key: each for key, each in json.items() if key != "columns"})
        self.json, self._data = json, data
        self.checks += [each for each in doubts if each not in self.checks]
        self.trusted = self.trusted and not doubts
        standing = tuple(each for each in self.checks if each.severity == "doubt")
        for name in ("mass", "amplitude"):
            found = _estimate(json[name])
            noise = Noise(found.error, found.tau_int, standing)
            self._estimates[name] = standing_for(found, _Parameter(noise, json[name], data))
        self.mass, self.amplitude = self["mass"], self["amplitude"]
        self.chi2_per_dof, self.p_value = number(json["chi2_per_dof"]), number(json["p_value"])
        self.times: tuple[int, ...] = tuple(json["range"] or ())
        self.states = [(_estimate(s["mass"]), _estimate(s["amplitude"])) for s in json["states"]]
        self._shape = Shape(json["period"] or 0, -1 if json["boundary"] == "antiperiodic" else 1)

    @property
    def correlator(self) -> Correlator:
        """What was fitted."""
        return self._data.get()

    def effective_mass(self) -> Correlator:
        """That of the correlator, with the fit's boundary."""
        return effective_mass(self.correlator, self._shape)

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draws the effective mass with the fitted band, and returns the axes."""
        return _figures.draw(self.effective_mass(), ax, self, style)

    def _remarks(self) -> list[str]:
        if not self.times:
            return super()._remarks()
        count = len(self.states)
        best = f"best fit: {count} state{'s' * (count > 1)}, t = {self.times[0]} to {self.times[1]}"
        if math.isfinite(self.chi2_per_dof + self.p_value):
            best += f", chi2/dof = {self.chi2_per_dof:.2f}, p = {self.p_value:.2g}"
        return [best, *super()._remarks()]


def fit(
    source: Any,
    *,
    correlator: str | None = None,
    times: tuple[int, int] | str | None = None,
    states: int | None = None,
    **settings: Any,
) -> Fit:
    """Fits the correlator of an ensemble, of its results or of a history, or a ``Correlator``.

    A history is a file or an array, with a row for each field and a column for each time. With no
    ``times`` (the first and the last) and no ``states``, the fit averages over both, and its error
    includes that choice. An ensemble takes ``improve``, ``with_`` and ``at`` as ``measure`` does.
    """
    settings = {"correlator": correlator, "times": _range(times), "states": states, **settings}
    if isinstance(source, Results) and (source.correlators or isinstance(source, Run)):
        name = settings.pop("correlator") or next(iter(source.correlators), None)
        if name not in source.correlators:
            raise BadInputError(
                f"there is no correlator {name}; give one of {[*source.correlators]}"
            )
        source = source.correlators[name]
    elif isinstance(source, Results) or are_estimates(source):
        source = correlator_of(source)
    if isinstance(source, Correlator):
        if "fit" not in source._about:
            return _of_series(source, settings)
        printed = source._about["fit"]({**settings, "correlator": source._about["name"]})
        return Fit(json.loads(printed), _Data(source))
    own = {key: settings.pop(key, None) for key in _OF_FITS}
    if _work.names_files(source):
        source = _work.paths(source)
        if source and os.path.isdir(source[0]):
            arrays = settings.pop("action", None), settings.pop("observables", None)
            ensemble = measuring(source, *arrays, settings)
            found = json.loads(ensemble.run({**settings, **own}, "fit"))
            return Fit(found, _Data(functools.partial(ensemble.correlator, found["correlator"])))
    elif "chains" in settings:
        return fit(correlator_of(source, settings.pop("chains")), **settings, **own)
    found = json.loads(on_history("fit", source, settings, own))
    return Fit(found, _Data(functools.partial(_columns, source, settings, found["columns"])))


def stored_fit(found: dict[str, Any], correlator: Correlator) -> Fit:
    return Fit(found, _Data(correlator))


def _range(times: Any) -> str | None:
    if times is None or isinstance(times, str):
        return times
    if isinstance(times, range) and times.step == 1 and times:
        times = times[0], times[-1]
    if np.shape(times) != (2,):
        raise BadInputError(f"times is {times!r}; give the first and the last, as in (4, 12)")
    return f"{times[0]}:{times[1]}"


def _columns(history: Any, settings: Mapping[str, Any], times: Mapping[str, int]) -> Correlator:
    results = analyze(history, **settings)
    return vector_of((results[name] for name in times), _about={"times": list(times.values())})


def _of_series(correlator: Correlator, settings: Mapping[str, Any]) -> Fit:
    """Hands Java a history with the correlator's values and fluctuations.

    Independent ensembles follow each other as replicas, so that their variances add.
    """
    if not np.isfinite(correlator.value).all():
        t = np.flatnonzero(~np.isfinite(correlator.value))[0]
        raise BadInputError(f"the correlator has no value at t = {t}; fit only its part [:{t}]")
    replicas: list[int] = []
    blocks = []
    for columns, parts, shares in aligned(correlator._forms()):
        if parts[0].replicas:
            replicas += max(parts, key=lambda part: len(part.shares)).replicas
            blocks.append(np.zeros((len(shares), len(correlator))))
            blocks[-1][:, columns] = shares
    if not blocks:
        raise BadInputError(
            "this correlator came with errors and no fields, which a fit needs; make it of a row"
            " for each field, with latdiff.correlator"
        )
    with _work.files() as files:
        rows = correlator.value + sum(replicas) * np.concatenate(blocks)
        inputs = [str(write_history(files, replicas, rows))]
        reading = {**as_written(len(correlator)), "json": True}
        found = json.loads(call("fit", inputs, {**settings, **reading}, files.aliases))
    doubts: list[Check] = []
    for name in ("mass", "amplitude"):
        form = _along(found[name]["gradient"], correlator)
        doubts += [each for each in form.inherited() if each not in doubts]
        if found[name]["error"]:
            unseen = (np.linalg.norm(part.shares) for part in form.parts() if not part.replicas)
            found[name]["error"] = math.hypot(found[name]["error"], *unseen)
    return Fit(found, _Data(correlator), doubts)
