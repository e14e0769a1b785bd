"""Effective masses of any correlator."""

from __future__ import annotations

import math
import numbers

import numpy as np

from ._errors import BadInputError
from ._estimates import Correlator, Estimate, derived, standing_for, vector_of
from ._fluctuations import Form, Noise, Primary, combined, noises

# As in Java, a mass has an error only if it exists five errors to either side.
_RESOLVED = 5


def period_of(correlator: Correlator, period: int | None = None) -> int:
    """The extent of time, or 0 if it is open."""
    c, size = correlator.value, len(correlator)
    if period is None:
        if "period" in correlator._about:
            return int(correlator._about["period"])
        mirrored = size > 1 and np.allclose(c[1:], c[:0:-1], rtol=1e-9, atol=0)
        return (
            size if mirrored or (size > 3 and abs(c[-1] - c[1]) < abs(c[-1] - c[size // 2])) else 0
        )
    if not isinstance(period, numbers.Integral) or not (period == 0 or period >= size):
        raise BadInputError(
            f"period is {period!r}; give the extent of time, which is {size} or more, or 0 if it is"
            " open"
        )
    return int(period)


def folded(correlator: Correlator, period: int) -> Correlator:
    """The mean of C(t) and C(T - t) up to T/2, where it has both."""
    c = correlator
    if not period:
        return c
    return vector_of(
        (
            (c[t] + c[period - t]) / 2
            if t < period - t < len(c) and c.value[t] != c.value[period - t]
            else c[t]
        )
        for t in range(min(len(c), period // 2 + 1))
    )


def _cosh_mass(ratio: float, distance: float) -> tuple[float, float]:
    """The m with cosh(m d) / cosh(m (d - 1)) = ratio, and its slope by the ratio."""
    if not 1 < ratio < math.inf:
        return math.nan, math.nan
    low, high = 0.0, math.log(ratio) + 1
    for _ in range(64):
        mass = (low + high) / 2
        far, near = mass * distance, mass * (distance - 1)
        if np.logaddexp(far, -far) - np.logaddexp(near, -near) < math.log(ratio):
            low = mass
        else:
            high = mass
    return mass, 1 / ratio / (distance * math.tanh(far) - (distance - 1) * math.tanh(near))


def effective_mass(correlator: Correlator, period: int | None) -> Correlator:
    period = period_of(correlator, period)
    c = folded(correlator, period)
    with np.errstate(all="ignore"):
        ratios: Correlator = c[:-1] / c[1:]
    found = noises([*ratios._forms(), *c._forms()])
    clear = np.abs(c.value) > _RESOLVED * np.array([noise.error for noise in found[len(ratios) :]])
    masses = []
    for t, (ratio, noise) in enumerate(zip(ratios, found)):
        if period:
            mass, slope = _cosh_mass(ratio.value, period / 2 - t)
        else:
            mass, slope = (
                (math.log(ratio.value), 1 / ratio.value) if ratio.value > 0 else [math.nan] * 2
            )
        if clear[t] and clear[t + 1] and ratio.value - bool(period) > _RESOLVED * noise.error:
            form = combined([(slope, Form(ratio._form.slopes))])
            form.margins = {**c[t]._form.margins, **c[t + 1]._form.margins}
            form.noise = Noise(abs(slope) * noise.error, noise.tau_int, noise.checks)
            masses.append(derived(mass, form))
        else:
            masses.append(standing_for(Estimate(mass, math.nan), Primary(Noise(math.nan))))
    return vector_of(masses, _about={"name": "effective_mass"})
