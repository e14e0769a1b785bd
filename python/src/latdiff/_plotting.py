"""What all plots share. matplotlib is imported only when one is drawn."""

from __future__ import annotations

import importlib
import re
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

_LABELS = {
    "action_density": r"action density $\langle S \rangle / V$",
    "magnetization": r"magnetization $\langle M \rangle$",
    "abs_magnetization": r"magnetization $\langle |M| \rangle$",
    "phi2": r"$\langle \phi^2 \rangle$",
    "phi4": r"$\langle \phi^4 \rangle$",
    "susceptibility": r"susceptibility $\chi$",
    "abs_susceptibility": r"susceptibility $\chi'$",
    "binder": r"Binder cumulant $U_4$",
    "correlation_length": r"correlation length $\xi / a$",
    "plaquette": r"plaquette $\langle P \rangle$",
    "polyakov_loop": r"Polyakov loop $\langle \mathrm{Re}\, L \rangle$",
    "abs_polyakov_loop": r"Polyakov loop $\langle |L| \rangle$",
    "topological_charge": r"topological charge $\langle Q \rangle$",
    "topological_susceptibility": r"topological susceptibility $\chi_Q$",
    "log_z": r"$\log Z$",
    "ess": "effective sample size",
    "beta": r"$\beta$",
    "kappa": r"$\kappa$",
    "lambda": r"$\lambda$",
    "mass2": "$m^2$",
    "m2": "$m^2$",
}


def axes(ax: Any) -> Any:
    """The user's axes, or else pyplot's current ones."""
    if ax is not None:
        return ax
    try:
        return importlib.import_module("matplotlib.pyplot").gca()
    except ImportError as error:
        raise ImportError("plots need matplotlib; run pip install matplotlib") from error


def label(name: str) -> str:
    """An observable or a coupling in a physicist's words and symbols. A user's name stays text."""
    loop = re.fullmatch(r"(wilson|creutz)_(\d+)x(\d+)", name)
    if loop:
        kind = "Wilson loop $W" if loop[1] == "wilson" else r"Creutz ratio $\chi"
        return f"{kind}({loop[2]}, {loop[3]})$"
    return _LABELS.get(name, name.replace("_", " ").replace("$", r"\$"))


def points(ax: Any, x: ArrayLike, value: ArrayLike, error: ArrayLike, **style: Any) -> Any:
    """Draws the points that have an error, and returns their colour.

    Each set on the same axes gets another open marker, so that none hides an earlier one.
    """
    x, value, error = (np.asarray(each, float) for each in (x, value, error))
    known = np.isfinite(value + error)
    usual = {"marker": "osD^v<>"[len(ax.containers) % 7], "markerfacecolor": "none"}
    usual["linestyle"] = "none"
    short = {"mfc": "markerfacecolor", "ls": "linestyle"}
    given = {short.get(key, key): each for key, each in style.items()}
    # A format such as "s-" names the marker and the line itself.
    style = {"capsize": 3, **({} if "fmt" in given else usual), **given}
    return ax.errorbar(x[known], value[known], error[known], **style).lines[0].get_color()


def band(ax: Any, x: ArrayLike, value: ArrayLike, error: ArrayLike, **style: Any) -> None:
    """Draws a curve with one error on either side. A single value stands for a level line."""
    x, value, error = np.broadcast_arrays(*(np.asarray(each, float) for each in (x, value, error)))
    (line,) = ax.plot(x, value, **{"linewidth": 1, **style})
    ax.fill_between(x, value - error, value + error, color=line.get_color(), alpha=0.25, lw=0)
