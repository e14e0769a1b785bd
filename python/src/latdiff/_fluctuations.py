"""How errors pass through functions of estimates, to first order.

A derived estimate is a linear form in measured ones. Its noise is the same combination of what each
field adds to those, and Java gives that series its error by the Gamma method.
"""

from __future__ import annotations

import json
import math
import warnings
import weakref
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _work
from ._call import call
from ._errors import Check, LatdiffError, LatdiffWarning, worded

Array = NDArray[np.float64]

# The most series, and the most numbers in all, that one call of Java analyses.
_MOST_SERIES, _MOST_NUMBERS = 1000, 1 << 23
# Within this many errors of a pole or a branch point, a function is far from linear.
_CLEAR = 4
_OF_GAMMA_METHOD = ("too-few", "too-short", "replicas-disagree")


@dataclass(frozen=True)
class Noise:
    """The error of an estimate, or of one part of it, with the reasons to doubt that."""

    error: float
    tau_int: float | None = None
    checks: tuple[Check, ...] = ()


@dataclass(eq=False)
class Part:
    """What the random numbers of one origin add to an estimate, field by field.

    ``replicas`` has the lengths of the chains, and is empty for an error that came with no fields.
    ``effective`` is the number of samples that independent fields are worth, and None for chains.
    """

    origin: str
    shares: Array
    replicas: tuple[int, ...] = ()
    effective: float | None = math.inf
    noise: Noise | None = None

    def times(self, slope: float) -> Part:
        noise = self.noise and replace(self.noise, error=abs(slope) * self.noise.error)
        return replace(self, shares=slope * self.shares, noise=noise)


def _sum(parts: Sequence[Part]) -> Part:
    """Of one origin. A shorter run from the same seed is the start of a longer one."""
    if len(parts) == 1:
        return parts[0]
    longest = max(parts, key=lambda part: len(part.shares))
    shares = np.zeros(len(longest.shares))
    for part in parts:
        shares[: len(part.shares)] += part.shares
    counts = [part.effective for part in parts if part.effective is not None]
    effective = min(counts) if len(counts) == len(parts) else None
    if np.abs(shares).max() <= 1e-12 * max(np.abs(part.shares).max() for part in parts):
        return Part(longest.origin, 0 * shares, longest.replicas, effective, Noise(0.0))
    total = Part(longest.origin, shares, longest.replicas, effective)
    if effective is not None:
        bessel = 1 / (1 - 1 / effective) if effective > 1 else math.nan
        total.noise = Noise(math.sqrt(bessel * float(shares @ shares)))
    return total


class Primary:
    """An estimate whose error is known. Unless it is given parts, it is independent of all else."""

    def __init__(self, noise: Noise, parts: Sequence[Part] = ()) -> None:
        self.noise, self._parts = noise, parts

    def parts(self) -> Sequence[Part]:
        return self._parts

    def is_at_hand(self) -> bool:
        """Whether its parts take no further pass over the fields."""
        return True

    def has_fields(self) -> bool:
        return False


def fixed_part(origin: str, error: float) -> Part:
    return Part(origin, np.array([error]), noise=Noise(error))


class Series:
    """What ``--fluctuations`` saves for one command, which ``again`` repeats if need be."""

    def __init__(self, again: Callable[[Mapping[str, Any]], str]) -> None:
        self._again = again
        self.about: dict[str, Any] = {}
        self._rows = np.empty((0, 0))

    def take(self, run: Callable[[Mapping[str, Any]], str]) -> dict[str, Any]:
        """Runs the command so that it saves them, and returns the rest of what it prints."""
        with _work.files() as files:
            file = files.directory / "fluctuations.npy"
            printed: dict[str, Any] = json.loads(run({"fluctuations": file}))
            self._rows = np.load(file)
        self.about = printed.pop("fluctuations")
        return printed

    def parts(self, column: int | str, value: float, noise: Noise) -> list[Part]:
        if not self.about:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", LatdiffWarning)
                self.take(self._again)
        names, origin = self.about["names"], self.about["source"]
        index = names.index(column) if column in names else column
        series = self._rows[:, index] if isinstance(index, int) else np.full(1, np.nan)
        if not abs(series.mean() - value) <= 1e-6 * series.std() + 1e-9 * abs(value):
            raise LatdiffError("the data have changed since they were measured; measure them again")
        unseen = self.about["unseen"][index]
        seen = replace(noise, error=math.sqrt(max(0, noise.error**2 - unseen**2)), checks=())
        shares = (series - series.mean()) / len(series)
        own = Part(origin, shares, tuple(self.about["replicas"]), self.about.get("effective"), seen)
        return [own, *([fixed_part(f"{origin} {value!r} {unseen!r}", unseen)] if unseen else [])]


class Measured(Primary):
    """One column of some series, by its name or its place."""

    def __init__(self, noise: Noise, series: Series, column: int | str, value: float) -> None:
        super().__init__(noise)
        self._series, self._column, self._value = series, column, value

    def parts(self) -> Sequence[Part]:
        return self._series.parts(self._column, self._value, self.noise)

    def is_at_hand(self) -> bool:
        return bool(self._series.about)

    def has_fields(self) -> bool:
        return True


@dataclass(frozen=True, eq=False)
class Margin:
    """How far the argument of a function lies from where that function breaks down."""

    argument: Form
    distance: float
    what: str


@dataclass(eq=False)
class Form:
    """The slope of an estimate by each primary one."""

    slopes: dict[Primary, float]
    margins: dict[Margin, None] = field(default_factory=dict)
    noise: Noise | None = None

    def parts(self) -> list[Part]:
        by_origin: dict[str, list[Part]] = {}
        for primary, slope in self.slopes.items():
            for part in primary.parts():
                by_origin.setdefault(part.origin, []).append(part.times(slope))
        return [_sum(parts) for parts in by_origin.values()]

    def inherited(self) -> list[Check]:
        """The doubts on its primary estimates."""
        return _distinct(check for primary in self.slopes for check in primary.noise.checks)

    def own_checks(self) -> list[Check]:
        """The doubts that arose in deriving it."""
        noise, *_ = noises([self, *(margin.argument for margin in self.margins)])
        known = {check.code for check in self.inherited()}
        checks = [check for check in noise.checks if check.code not in known]
        for margin in self.margins:
            error = noises([margin.argument])[0].error
            if margin.distance < _CLEAR * error and math.isfinite(noise.error):
                text = (
                    f"{margin.what} is within {_CLEAR} errors of where that breaks down, so the"
                    " result is far from linear, and no one error describes it; collect more"
                )
                checks.append(Check("not-linear", "doubt", text, {}))
        return _distinct(checks)


def _distinct(checks: Iterable[Check]) -> list[Check]:
    return list({(check.code, check.text): check for check in checks}.values())


# Starting Java costs more than many series, so those that are likely to be asked for go along.
_PENDING: weakref.WeakSet[Form] = weakref.WeakSet()


def combined(terms: Iterable[tuple[float, Form]], margins: Iterable[Margin] = ()) -> Form:
    """The sum of some forms, each times a slope."""
    form = Form({}, dict.fromkeys(margins))
    for factor, term in terms:
        form.margins.update(term.margins)
        for primary, slope in term.slopes.items():
            form.slopes[primary] = form.slopes.get(primary, 0.0) + factor * slope
    form.slopes = {primary: slope for primary, slope in form.slopes.items() if slope != 0}
    _PENDING.add(form)
    return form


def _parts_to_add(form: Form) -> list[Part]:
    """Parts whose errors add in quadrature. One measured estimate alone needs no fields."""
    terms = form.slopes.items()
    if not all(math.isfinite(slope * primary.noise.error) for primary, slope in terms):
        return [fixed_part("", math.nan)]
    measured = [primary for primary in form.slopes if primary.has_fields()]
    if len(measured) != 1:
        return form.parts()
    alone = Part("", np.zeros(1), noise=replace(measured[0].noise, checks=()))
    rest = Form({primary: slope for primary, slope in terms if primary is not measured[0]})
    return [alone.times(form.slopes[measured[0]]), *rest.parts()]


def noises(forms: Sequence[Form]) -> list[Noise]:
    """The error of each, in as few calls of Java as can be."""
    wanted = [form for form in dict.fromkeys(forms) if form.noise is None]
    for batch in _batches(wanted):
        settle([part for parts in batch.values() for part in parts])
        for form, parts in batch.items():
            found = [part.noise for part in parts if part.noise]
            times = [noise.tau_int for noise in found if noise.tau_int is not None]
            checks = tuple(check for noise in found for check in noise.checks)
            error = math.hypot(*(noise.error for noise in found))
            form.noise = Noise(error, max(times, default=None), checks)
            _PENDING.discard(form)
    return [form.noise for form in forms if form.noise]


def _batches(wanted: Sequence[Form]) -> Iterator[dict[Form, list[Part]]]:
    batch: dict[Form, list[Part]] = {}
    shapes: set[tuple[int, ...]] = set()
    room = _MOST_NUMBERS
    for form in wanted:
        if room <= 0 or len(batch) == _MOST_SERIES:
            yield batch
            batch, shapes, room = {}, set(), _MOST_NUMBERS
        batch[form] = _parts_to_add(form)
        shapes.update(part.replicas for part in batch[form] if part.noise is None)
        room -= sum(len(part.shares) for part in batch[form])
    room = min(room, _MOST_NUMBERS // 4)
    for form in list(_PENDING) if shapes else []:
        if room <= 0 or len(batch) == _MOST_SERIES:
            break
        if form not in batch and all(primary.is_at_hand() for primary in form.slopes):
            try:
                parts = _parts_to_add(form)
            except LatdiffError:
                continue
            room -= sum(len(part.shares) for part in parts)
            if all(part.noise or part.replicas in shapes for part in parts):
                batch[form] = parts
    yield batch


def write_history(files: _work.Files, replicas: Sequence[int], columns: Array) -> Path:
    """Saves series as a history that ``as_written`` describes."""
    labels = np.repeat(np.arange(len(replicas)), replicas)
    return files.of("the series", np.column_stack([columns, labels]))


def as_written(columns: int) -> dict[str, str]:
    """The settings that read such a history."""
    return {"replica": str(columns + 1), "index": "none", "tag": "none", "weight": "none"}


def settle(parts: Sequence[Part]) -> None:
    """Has Java find the noise of those that lack it."""
    by_replicas: dict[tuple[int, ...], list[Part]] = {}
    for part in parts:
        if part.noise is None:
            by_replicas.setdefault(part.replicas, []).append(part)
    for replicas, asked in by_replicas.items():
        scales = [np.abs(part.shares).max() for part in asked]
        columns = np.column_stack([part.shares / scale for part, scale in zip(asked, scales)])
        with _work.files() as files, warnings.catch_warnings():
            warnings.simplefilter("ignore", LatdiffWarning)
            file = write_history(files, replicas, columns)
            printed = call("analyze", [str(file)], {**as_written(len(asked)), "json": True})
        found = json.loads(printed)
        for part, scale, column in zip(asked, scales, found["columns"]):
            opening = column["name"] + ": "
            checks = tuple(
                Check(each["code"], each["severity"], worded(each["text"][len(opening) :]), {})
                for each in found["checks"]
                if each["code"] in _OF_GAMMA_METHOD and each["text"].startswith(opening)
            )
            error = (column["error"] or math.nan) * float(scale) * len(part.shares)
            part.noise = Noise(error, column["tau_int"], checks)


def aligned(forms: Sequence[Form]) -> Iterator[tuple[list[int], list[Part], Array]]:
    """For each origin, the forms that it reaches, their parts, and a column of shares for each."""
    by_origin: dict[str, dict[int, Part]] = {}
    for index, form in enumerate(forms):
        for part in form.parts():
            by_origin.setdefault(part.origin, {})[index] = part
    for parts in by_origin.values():
        shares = np.zeros((max(len(part.shares) for part in parts.values()), len(parts)))
        for column, part in enumerate(parts.values()):
            shares[: len(part.shares), column] = part.shares
        yield list(parts), list(parts.values()), shares


def covariance(forms: Sequence[Form]) -> Array:
    """Within one origin it is the errors times the correlation on one field, as in Java."""
    errors = np.array([noise.error for noise in noises(forms)])
    known = np.flatnonzero(np.isfinite(errors))
    total = np.zeros((len(known), len(known)))
    groups = list(aligned([forms[index] for index in known.tolist()]))
    if len(groups) > 1:
        settle([part for _, parts, _ in groups for part in parts])
    for indices, parts, shares in groups:
        own = [
            part.noise.error if part.noise else errors[known[i]] for i, part in zip(indices, parts)
        ]
        scaled = shares * (own / np.maximum(np.linalg.norm(shares, axis=0), 1e-300))
        total[np.ix_(indices, indices)] += scaled.T @ scaled
    matrix = np.full((len(forms), len(forms)), np.nan)
    matrix[np.ix_(known, known)] = total
    return matrix
