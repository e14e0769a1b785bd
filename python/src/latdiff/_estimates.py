"""Numbers with their errors."""

from __future__ import annotations

import functools
import importlib
import math
import numbers
import uuid
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from html import escape
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import NDArray

from ._arithmetic import SLOPES, Operators, margin
from ._call import warn
from ._errors import Check, LatdiffError, LatdiffWarning
from ._fluctuations import (
    Array,
    Form,
    Margin,
    Noise,
    Part,
    Primary,
    combined,
    covariance,
    fixed_part,
    noises,
)

if TYPE_CHECKING:
    from ._fits import Fit


def optional_module(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        package = name.split(".")[0]
        raise ImportError(f"this conversion needs {package}; run pip install {package}") from error


def number(value: float | None) -> float:
    """JSON has null for NaN."""
    return math.nan if value is None else float(value)


def html_table(rows: Sequence[Sequence[object]]) -> str:
    """The first row has the headings. Every cell enters as text."""
    lines = (
        "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in row)
        for index, row in enumerate(rows)
        for tag in ["td" if index else "th"]
    )
    return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"


def text_table(rows: Sequence[Sequence[object]]) -> str:
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows)]
    return "\n".join(
        "   ".join(f"{cell!s:{width}}" for cell, width in zip(row, widths)).rstrip() for row in rows
    )


def _text(value: float, error: float) -> str:
    """As Java prints an estimate."""
    if not math.isfinite(value):
        return "no value" if math.isnan(value) else str(value)
    if not 0 < error < math.inf:
        return f"{value:.6g} (no error)".replace("e-0", "e-").replace("e+0", "e").replace("e+", "e")
    rounded = Decimal(f"{error:.1e}")
    decimals = 1 - rounded.adjusted()
    central = Decimal(f"{round(Fraction(value) * Fraction(10) ** decimals)}e{-decimals}")
    leading = max(abs(central), rounded).adjusted()
    power = leading if leading < -4 or decimals <= -4 or leading > 15 else 0
    shown = rounded.scaleb(-power)
    # An error that straddles the decimal point keeps it: 28.0(1.3).
    digits = f"{rounded.scaleb(decimals) if shown < 1 else shown:f}"
    return f"{central.scaleb(-power):f}({digits})" + (f"e{power}" if power else "")


def cell(value: float, error: float) -> str:
    """The same in a table, where a dash stands for no value."""
    return "-" if math.isnan(value) else _text(value, error)


class _Calculating(Operators):
    """What estimates and vectors of them share."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if not all(isinstance(each, (_Calculating, *_OPERANDS)) for each in inputs):
            return NotImplemented
        arrays = [_objects(each) if isinstance(each, _Calculating) else each for each in inputs]
        if method == "__call__" and ufunc in SLOPES and not options:
            result = np.frompyfunc(functools.partial(_apply, ufunc), ufunc.nin, 1)(*arrays)
        elif any(isinstance(each, _Calculating) for each in options.get("out", ())):
            return NotImplemented
        else:
            result = getattr(ufunc, method)(*arrays, **options)
        vector = isinstance(result, np.ndarray) and result.ndim == 1 and "out" not in options
        return vector_of(result) if vector and result.dtype == object else result

    def _forms(self) -> list[Form]:
        raise NotImplementedError

    def _warn(self) -> None:
        """Of the doubts that arose in deriving it. Those on its inputs were given with them."""
        forms = self._forms()
        noises([*forms, *(each.argument for form in forms for each in form.margins)])
        for check in {each.text: each for form in forms for each in form.own_checks()}.values():
            warn(LatdiffWarning(check.text, check.code, check.severity))

    @property
    def checks(self) -> list[Check]:
        """The doubts on all that it comes from, and any that arose in deriving it."""
        forms = self._forms()
        noises([*forms, *(each.argument for form in forms for each in form.margins)])
        found = (each for form in forms for each in [*form.inherited(), *form.own_checks()])
        return list({each.text: each for each in found}.values())

    def jackknife(self, bins: int = 50) -> Array:
        """Its value without each of so many bins of fields, as from ``latdiff.jackknife``."""
        from ._samples import jackknife

        return jackknife(self, bins)


_OPERANDS = (numbers.Real, np.generic, np.ndarray, list, tuple)


def _objects(estimates: _Calculating) -> NDArray[Any]:
    array = np.empty(len(estimates) if isinstance(estimates, Correlator) else (), object)
    array[...] = estimates._entries if isinstance(estimates, Correlator) else estimates
    return array


def _apply(function: np.ufunc, *arguments: Any) -> Estimate:
    if not all(isinstance(each, (Estimate, numbers.Real)) for each in arguments):
        raise TypeError("estimates calculate only with one another and with real numbers")
    values = [np.float64(float(each)) for each in arguments]
    value = function(*values)
    with np.errstate(all="ignore"):
        slopes = SLOPES[function](value, *values) if np.isfinite(value) else [math.nan] * 2
    forms = {i: each._form for i, each in enumerate(arguments) if isinstance(each, Estimate)}
    near = margin(function, *map(float, values))
    margins = [Margin(forms[near[0]], *near[1:])] if near and near[0] in forms else []
    return derived(value, combined([(float(slopes[i]), forms[i]) for i in forms], margins))


def derived(value: float, form: Form) -> Estimate:
    """An estimate whose error is found when it is first asked for."""
    estimate = object.__new__(Estimate)
    vars(estimate).update(value=float(value), gain=None, _form=form)
    return estimate


def standing_for(estimate: Estimate, primary: Primary) -> Estimate:
    """Tells a new estimate where its noise comes from."""
    vars(estimate)["_form"] = Form({primary: 1.0}, noise=primary.noise)
    return estimate


@dataclass(frozen=True, init=False)
class Estimate(_Calculating):
    """A Monte Carlo estimate, which prints as 0.6172(19).

    ``error`` is one standard error, or NaN if the data cannot give one. ``tau_int`` is the
    integrated autocorrelation time along a chain, and None for independent draws. ``gain`` is the
    plain estimate's squared error over this one's, and None unless it was improved.

    Estimates calculate, by arithmetic and numpy's functions, and keep their correlations and
    autocorrelations. One that you make of two numbers is independent of all others.
    """

    value: float
    error: float
    tau_int: float | None
    gain: float | None
    _name: str = field(compare=False, init=False)

    if TYPE_CHECKING:
        _form: Form = field(init=False)

    def __init__(
        self, value: float, error: float, tau_int: float | None = None, gain: float | None = None
    ) -> None:
        name = uuid.uuid4().hex
        vars(self).update(value=value, error=error, tau_int=tau_int, gain=gain, _name=name)

    def __getattr__(self, name: str) -> Any:
        own = vars(self)
        if name in ("error", "tau_int"):
            self._warn()
            (noise,) = noises([self._form])
            own.update(error=noise.error, tau_int=noise.tau_int)
        elif name == "_name":
            own[name] = uuid.uuid4().hex
        elif name == "_form":
            error = abs(own["error"])
            standing_for(self, Primary(Noise(error, self.tau_int), [fixed_part(self._name, error)]))
        elif name in _FUNCTIONS:
            # This is how numpy applies a function to an array of objects.
            return functools.partial(_apply, _FUNCTIONS[name], self)
        else:
            raise AttributeError(f"an Estimate has no attribute {name!r}")
        return own[name]

    def _forms(self) -> list[Form]:
        return [self._form]

    @property
    def trusted(self) -> bool:
        """Whether it has an error, and no doubt stands against it or its inputs."""
        return not self.checks and math.isfinite(self.value + noises([self._form])[0].error)

    def __repr__(self) -> str:
        return _text(float(self.value), float(self.error))

    def __format__(self, spec: str) -> str:
        """A spec for a float, such as ".3f", gives the value alone. Any other pads the text."""
        return format(self.value if spec.endswith(tuple("eEfFgG%")) else repr(self), spec)

    def __float__(self) -> float:
        return float(self.value)

    def to_pyerrors(self) -> Any:
        """An Obs that is independent of all others. ``Results.to_pyerrors`` keeps correlations."""
        if not math.isfinite(self.value + self.error):
            raise LatdiffError(f"{self} has no error to carry; measure more fields")
        obs = optional_module("pyerrors").cov_Obs(self.value, self.error**2, self._name)
        obs.gamma_method()
        return obs


_FUNCTIONS = {function.__name__: function for function in SLOPES}


def vector_of(entries: Iterable[Estimate], **known: Any) -> Correlator:
    """A correlator whose errors and covariance are found when they are first asked for."""
    vector = object.__new__(Correlator)
    own = list(entries)
    values = np.array([each.value for each in own], float)
    vars(vector).update({"value": values, "gain": None, "_entries": own, **known})
    return vector


@dataclass(frozen=True, eq=False, init=False)
class Correlator(_Calculating):
    """A vector of estimates, which calculates as an array does.

    An entry that is lost in noise has a NaN error.
    """

    value: NDArray[np.float64]
    error: NDArray[np.float64]
    covariance: NDArray[np.float64]
    gain: NDArray[np.float64] | None

    if TYPE_CHECKING:
        _entries: list[Estimate] = field(init=False)
        _about: dict[str, Any] = field(init=False)

    def __init__(
        self,
        value: NDArray[np.float64],
        error: NDArray[np.float64],
        covariance: NDArray[np.float64],
        gain: NDArray[np.float64] | None = None,
    ) -> None:
        vars(self).update(value=value, error=error, covariance=covariance, gain=gain)

    def __getattr__(self, name: str) -> Any:
        own = vars(self)
        if name == "error":
            self._warn()
            own[name] = np.array([noise.error for noise in noises(self._forms())])
        elif name == "covariance":
            self._warn()
            own[name] = covariance(self._forms())
        elif name == "_entries":
            own[name] = self._from_covariance()
        elif name == "_about":
            # Its name, and what else the step that made it knows for fits and plots.
            own[name] = {}
        else:
            raise AttributeError(f"a Correlator has no attribute {name!r}")
        return own[name]

    def _from_covariance(self) -> list[Estimate]:
        """Entries that have this covariance with one another, and none with anything else."""
        scales = np.where(np.asarray(self.error) > 0, self.error, 1)
        variances, axes = np.linalg.eigh(np.nan_to_num(self.covariance / np.outer(scales, scales)))
        shares = axes * np.sqrt(np.maximum(variances, 0)) * scales[:, None]
        origin, entries = uuid.uuid4().hex, []
        for t, own in enumerate(shares):
            gain = None if self.gain is None else float(self.gain[t])
            entry = Estimate(float(self.value[t]), float(self.error[t]), gain=gain)
            noise = Noise(entry.error)
            entries.append(standing_for(entry, Primary(noise, [Part(origin, own, noise=noise)])))
        return entries

    def _forms(self) -> list[Form]:
        return [entry._form for entry in self._entries]

    @property
    def trusted(self) -> bool:
        """Whether no doubt stands against any entry or its inputs."""
        return not self.checks

    def __len__(self) -> int:
        return len(self.value)

    @overload
    def __getitem__(self, t: int) -> Estimate: ...

    @overload
    def __getitem__(self, t: slice) -> Correlator: ...

    def __getitem__(self, t: int | slice) -> Estimate | Correlator:
        if not isinstance(t, slice):
            return self._entries[t]
        known = {"error": t, "covariance": (t, t), "gain": t}
        own = {key: vars(self).get(key) for key in known}
        cut = {key: array[known[key]] for key, array in own.items() if array is not None}
        return vector_of(self._entries[t], **cut)

    def __iter__(self) -> Iterator[Estimate]:
        return iter(self._entries)

    def _texts(self) -> list[str]:
        return [cell(float(value), float(error)) for value, error in zip(self.value, self.error)]

    def __repr__(self) -> str:
        return f"[{', '.join(self._texts())}]"

    def _repr_html_(self) -> str:
        return html_table([("t", "estimate"), *enumerate(self._texts())])

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each entry."""
        columns = {"value": self.value, "error": self.error}
        return optional_module("pandas").DataFrame(columns).rename_axis("t")

    def effective_mass(self, period: int | None = None) -> Correlator:
        """The mass of the one state that would fall from t to t + 1 as this correlator does.

        That is a cosh about half the ``period``, or for a period of 0 an exponential. Without one,
        a correlator that rises again to its start spans one period, and any other is open.
        """
        from ._masses import Shape, effective_mass

        return effective_mass(self, Shape.of(self, period))

    def fit(self, **settings: Any) -> Fit:
        """The mass and the amplitude of its lightest state, as from ``latdiff.fit``."""
        from ._fits import fit

        return fit(self, **settings)

    def plot(self, ax: Any = None, *, fit: Fit | None = None, **style: Any) -> Any:
        """Draws it, folded if it is periodic and as far as it has a signal, and returns the axes.

        A ``fit`` adds its curve, or to an effective mass its band. The style goes to ``errorbar``.
        """
        from ._figures import draw

        return draw(self, ax, fit, style)
