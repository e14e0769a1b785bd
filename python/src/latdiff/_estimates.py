"""Numbers with their errors."""

from __future__ import annotations

import importlib
import math
import uuid
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from ._errors import LatdiffError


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


@dataclass(frozen=True)
class Estimate:
    """A Monte Carlo estimate, which prints as 0.6172(19).

    ``error`` is one standard error, or NaN if the data cannot give one. ``tau_int`` is the
    integrated autocorrelation time along a chain, and None for independent draws. ``gain`` is the
    plain estimate's squared error over this one's, and None unless it was improved.
    """

    value: float
    error: float
    tau_int: float | None = None
    gain: float | None = None
    _name: str = field(default_factory=lambda: uuid.uuid4().hex, compare=False, init=False)

    def __repr__(self) -> str:
        if not math.isfinite(self.value):
            return str(self.value)
        if not 0 < self.error < math.inf:
            return f"{self.value:.6g}(?)"
        error = float(f"{self.error:.1e}")
        decimals = 1 - int(f"{error:e}".split("e")[1])
        shown = max(0, decimals)
        # An error that straddles the decimal point keeps it: 28.0(1.3).
        digits = f"{error * 10**decimals:.0f}" if error < 1 else f"{error:.{shown}f}"
        return f"{round(self.value, decimals) + 0.0:.{shown}f}({digits})"

    def __format__(self, spec: str) -> str:
        """A spec for a float, such as ".3f", gives the value alone. Any other pads the text."""
        return format(self.value if spec.endswith(tuple("eEfFgG%")) else repr(self), spec)

    def __float__(self) -> float:
        return self.value

    def to_pyerrors(self) -> Any:
        """An Obs that is independent of all others. ``Results.to_pyerrors`` keeps correlations."""
        if not math.isfinite(self.value + self.error):
            raise LatdiffError(f"{self} has no error to carry; measure more fields")
        obs = optional_module("pyerrors").cov_Obs(self.value, self.error**2, self._name)
        obs.gamma_method()
        return obs


@dataclass(frozen=True, eq=False)
class Correlator:
    """A vector of estimates from the same fields. One that is lost in noise has a NaN error."""

    value: NDArray[np.float64]
    error: NDArray[np.float64]
    covariance: NDArray[np.float64]
    gain: NDArray[np.float64] | None = None

    def __len__(self) -> int:
        return len(self.value)

    @overload
    def __getitem__(self, t: int) -> Estimate: ...

    @overload
    def __getitem__(self, t: slice) -> Correlator: ...

    def __getitem__(self, t: int | slice) -> Estimate | Correlator:
        if isinstance(t, slice):
            gains = None if self.gain is None else self.gain[t]
            return Correlator(self.value[t], self.error[t], self.covariance[t, t], gains)
        gain = None if self.gain is None else float(self.gain[t])
        return Estimate(float(self.value[t]), float(self.error[t]), gain=gain)

    def __iter__(self) -> Iterator[Estimate]:
        return (self[t] for t in range(len(self)))

    def __repr__(self) -> str:
        return repr(list(self))

    def _repr_html_(self) -> str:
        return html_table([("t", "estimate"), *enumerate(self)])

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each entry."""
        columns = {"value": self.value, "error": self.error}
        return optional_module("pandas").DataFrame(columns).rename_axis("t")
