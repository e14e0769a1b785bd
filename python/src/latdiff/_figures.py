"""Plots of correlators, effective masses and fits."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ._estimates import Correlator
from ._fluctuations import Array, noises
from ._masses import Shape, times_of
from ._plotting import axes, band, points

if TYPE_CHECKING:
    from ._fits import Fit

# An entry within this many errors of zero is lost in its noise.
_NOISE = 2


def draw(vector: Correlator, ax: Any, fit: Fit | None, style: Mapping[str, Any]) -> Any:
    ax = axes(ax)
    name = vector._about.get("name", "")
    is_mass = name == "effective_mass"
    if not is_mass:
        vector = (Shape.of(vector) if fit is None else fit._shape).folded(vector)
    error = np.array([noise.error for noise in noises(vector._forms())])
    shown = slice(_signal(vector.value, error))
    times, value = np.array(times_of(vector))[shown], vector.value[shown]
    colour = points(ax, times, value, error[shown], **style)
    letter = "r" if name == "polyakov" else "t"
    ax.set_xlabel(f"{'distance' if letter == 'r' else 'time'} ${letter} / a$")
    ax.set_ylabel(
        r"effective mass $a\,m_\mathrm{eff}(t)$" if is_mass else f"correlator $C({letter})$"
    )
    ax.locator_params(axis="x", integer=True)
    if not is_mass and len(value) and 0 < 5 * value.min() < value.max():
        ax.set_yscale("log")
    elif ax.get_yscale() == "linear":
        ax.ticklabel_format(axis="y", useOffset=False)
    if fit is not None and fit.times and math.isfinite(fit.mass.value):
        _add(ax, fit, is_mass, max(times, default=0), colour)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(frameon=False)
    return ax


def _signal(value: Array, error: Array) -> int:
    """How many entries to show: up to the last with a signal, before two in a row have none."""
    length = 0
    for t, clear in enumerate(np.abs(value) > _NOISE * error):
        if length and t >= length + 2:
            break
        length = t + 1 if clear else length
    return length or len(value)


def _add(ax: Any, fit: Fit, is_mass: bool, end: int, colour: Any) -> None:
    """Draws the best fit over its range, or as much of that as has points."""
    label = f"fit: $a\\,m$ = {fit.mass}" + ("" if fit.trusted else ", in doubt")
    times, curve = np.array(fit.json["times"]), np.array(fit.json["curve"], float)
    inside = (fit.times[0] <= times) & (times <= fit.times[1])
    times, curve = times[inside], curve[inside]
    drawn = times <= max(end, times[1])
    if not is_mass:
        ax.plot(times[drawn], curve[drawn], color=colour, linewidth=1, label=label)
        return
    starts = times[:-1][drawn[:-1]]
    ends = [starts[0] - 0.4, starts[-1] + 0.4]
    band(ax, ends, fit.mass.value, fit.mass.error, color=colour, label=label)
    if len(fit.states) > 1:
        falls = zip(curve[:-1] / curve[1:], starts, times[1:])
        masses = [fit._shape.mass(*each)[0] for each in falls]
        ax.plot(starts, masses, color=colour, linewidth=1, linestyle=":")
