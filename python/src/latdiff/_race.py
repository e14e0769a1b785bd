"""Whether a model is worth using."""

from __future__ import annotations

import json
from typing import Any

from ._call import call
from ._curves import Judged, Rows
from ._ensembles import model_word
from ._estimates import number, optional_module
from ._work import PathLike


class Race(Judged):
    """``rates[observable][sampler]`` in independent samples a second, or NaN if there is none.

    For "log_z" the rate is 1 / (squared error times seconds).
    """

    def __init__(self, found: dict[str, Any]) -> None:
        super().__init__(found)
        self.ess: float = found["ess"]
        self.rates: dict[str, dict[str, float]] = {
            name: {sampler: number(rate) for sampler, rate in each.items()}
            for name, each in found["rates"].items()
        }

    def _tables(self) -> list[Rows]:
        samplers = list(dict.fromkeys(name for each in self.rates.values() for name in each))
        rows: Rows = [("a second", *samplers)]
        for name, each in self.rates.items():
            rows.append((name, *(f"{each[own]:.3g}" if own in each else "" for own in samplers)))
        return [rows]

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each observable, and a column for each sampler."""
        table = optional_module("pandas").DataFrame.from_dict(self.rates, "index")
        return table.rename_axis("observable")


def race(model: PathLike, *, seconds: float | None = None, **settings: Any) -> Race:
    """Times a model against the best chains, and for log Z against thermodynamic integration."""
    printed = call("race", [model_word(model)], {"seconds": seconds, **settings, "json": True})
    return Race(json.loads(printed))
