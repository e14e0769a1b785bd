"""Effective masses of any correlator."""

from __future__ import annotations

import math
import numbers
from dataclasses import dataclass

import numpy as np

from ._errors import BadInputError
from ._estimates import Correlator, Estimate, derived, standing_for, vector_of
from ._fluctuations import Noise, Primary, combined, noises

# As in Java, a mass has an error only if it exists five errors to either side.
_RESOLVED = 5


@dataclass(frozen=True)
class Shape:
    """One state is exp(-m t) + sign exp(-m (period - t)). An open time has the period 0."""

    period: int
    sign: int = 1

    @staticmethod
    def of(correlator: Correlator, period: int | None = None) -> Shape:
        """With this period, or else with the one that the correlator shows."""
        c, size = correlator.value, len(correlator)
        if period is None:
            mirrored = size > 1 and np.array_equal(c[1:], c[:0:-1])
            returns = size > 3 and abs(c[-1] - c[1]) < abs(c[-1] - c[size // 2])
            return Shape(size if mirrored or returns else 0)
        if not isinstance(period, numbers.Integral) or not (period == 0 or period >= size - 1):
            raise BadInputError(
                f"period is {period!r}, and the correlator goes on to t = {size - 1}; give the"
                " whole extent of time, or 0 if it is open"
            )
        return Shape(int(period))

    def folded(self, correlator: Correlator) -> Correlator:
        """The mean of C(t) and its mirror image, up to half the period."""
        images: dict[int, list[Estimate]] = {}
        for t, entry in zip(times_of(correlator), correlator):
            if not self.period or 2 * t <= self.period:
                images.setdefault(t, []).append(entry)
            else:
                images.setdefault(self.period - t, []).append(entry if self.sign > 0 else -entry)
        times = sorted(images)
        pairs = [(images[t][0], images[t][-1]) for t in times]
        entries = [a if a.value == b.value else (a + b) / 2 for a, b in pairs]
        return vector_of(entries, _about={"times": times})

    def mass(self, ratio: float, early: int, late: int) -> tuple[float, float]:
        """That of the state which falls by a ratio between two times, and its slope by that."""
        if not self.least_ratio(early, late) < ratio < math.inf:
            return math.nan, math.nan
        if not self.period:
            return math.log(ratio) / (late - early), 1 / ratio / (late - early)
        distances = self.period / 2 - np.array([early, late])
        low, high = 0.0, (math.log(ratio) + 1) / (late - early)
        for _ in range(64):
            mass = (low + high) / 2
            logs = mass * distances + np.log1p(self.sign * np.exp(-2 * mass * distances))
            low, high = (mass, high) if logs[0] - logs[1] < math.log(ratio) else (low, mass)
        slopes = distances * np.tanh(mass * distances) ** self.sign
        return mass, 1 / ratio / float(slopes[0] - slopes[1])

    def least_ratio(self, early: int, late: int) -> float:
        """No state falls by less."""
        if not self.period or self.sign > 0:
            return 1 if self.period else 0
        near = self.period - 2 * late
        return (self.period - 2 * early) / near if near else math.inf


def times_of(correlator: Correlator) -> list[int]:
    return list(correlator._about.get("times", range(len(correlator))))


def effective_mass(correlator: Correlator, shape: Shape) -> Correlator:
    c = shape.folded(correlator)
    times = times_of(c)
    with np.errstate(all="ignore"):
        ratios = [a / b for a, b in zip(c, c[1:])]
    found = noises([*(ratio._form for ratio in ratios), *c._forms()])
    clear = np.abs(c.value) > _RESOLVED * np.array([noise.error for noise in found[len(ratios) :]])
    masses = []
    for t, (ratio, noise) in enumerate(zip(ratios, found)):
        mass, slope = shape.mass(ratio.value, *times[t : t + 2])
        room = ratio.value - shape.least_ratio(*times[t : t + 2])
        if clear[t] and clear[t + 1] and room > _RESOLVED * noise.error:
            form = combined([(slope, ratio._form)])
            form.noise = Noise(abs(slope) * noise.error, noise.tau_int, noise.checks)
            masses.append(derived(mass, form))
        else:
            masses.append(standing_for(Estimate(mass, math.nan), Primary(Noise(math.nan))))
    return vector_of(masses, _about={"name": "effective_mass", "times": times[:-1]})
