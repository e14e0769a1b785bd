"""Ensembles, models and reports, which lie on disk."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _work
from ._call import call
from ._errors import BadInputError, LatdiffWarning
from ._estimates import Correlator
from ._results import Results, measured
from ._work import PathLike

if TYPE_CHECKING:
    from ._fits import Fit

_NEWEST_FORMAT = 2


class Ensemble:
    """Fields of one theory: Markov chains, or a model's draws with their log q.

    The arrays are mapped into memory and read-only, so their size costs nothing until it is used.
    ``meta`` is the description in ``meta.json``.
    """

    def __init__(self, path: PathLike) -> None:
        self.path = _work.absolute(path)
        try:
            self.meta: dict[str, Any] = json.loads((self.path / "meta.json").read_bytes())
            version = self.meta["format_version"]
            self.theory: str = self.meta["theory"]
            self.lattice: tuple[int, ...] = tuple(self.meta["lattice"])
            self.couplings: dict[str, float] = self.meta["couplings"]
            self._size, self._files = int(self.meta["n"]), set(self.meta["sha256"])
            newer = version > _NEWEST_FORMAT
        except (OSError, ValueError, KeyError, TypeError):
            unfinished = (self.path / "unfinished.json").exists()
            raise BadInputError(
                f"{self.path} is unfinished; repeat the call that began it, and it will go on"
                if unfinished
                else f"{self.path} holds no sound ensemble; give one that latdiff finished"
            ) from None
        if newer:
            raise BadInputError(f"{self.path} has format version {version}; upgrade latdiff")

    def _array(self, name: str) -> NDArray[Any] | None:
        if name not in self._files:
            return None
        try:
            array: NDArray[Any] = np.load(self.path / name, mmap_mode="r")
            if len(array) == len(self):
                return array
        except (OSError, ValueError, EOFError, TypeError):
            pass
        raise BadInputError(f"{self.path / name} is damaged; restore it, or make it again")

    @property
    def fields(self) -> NDArray[Any]:
        """float32, (n, L0, L1, ...) on sites and (n, d, L0, L1, ...) on links.

        SU(N) links are complex64, with two more axes.
        """
        fields = self._array("configs.npy")
        if fields is None:
            raise BadInputError(f"{self.path} holds only observables; make it without no_fields")
        return fields

    @property
    def log_q(self) -> NDArray[np.float64] | None:
        """The model's log density at each draw, or None for fields that have no weights."""
        return self._array("log_q.npy")

    def measure(
        self,
        *,
        action: ArrayLike | PathLike | None = None,
        observables: Mapping[str, ArrayLike | PathLike] | None = None,
        at: Mapping[str, float] | None = None,
        **settings: Any,
    ) -> Results:
        """Exact estimates, by reweighting for draws and by the Gamma method for chains.

        ``action`` is S of each field, for a theory that lives in Python. ``observables`` has, by
        name, an array with a number or a vector for each field. ``at`` gives nearby couplings to
        reweight to. ``improve=True`` shrinks the errors with fixed control variates, and
        ``with_`` does so with an estimator from ``latdiff.improve``. The estimates calculate.
        """
        return measure_shards([self.path], action, observables, {"at": at, **settings})

    def fit(self, **settings: Any) -> Fit:
        """The mass and the amplitude of its correlator, as from ``latdiff.fit``."""
        from ._fits import fit

        return fit(self, **settings)

    def report(self, *others: PathLike, **settings: Any) -> Report:
        """The HTML report on these fields, beside any other ensembles."""
        return report(self, *others, **settings)

    def __len__(self) -> int:
        return self._size

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        kind = "draws" if "log_q.npy" in self._files else "fields"
        where = " on " + "x".join(map(str, self.lattice)) if self.lattice else ""
        couplings = "".join(f", {name} = {value}" for name, value in self.couplings.items())
        return f"<{len(self)} {kind} of {self.theory}{where}{couplings}, in {self.path}>"


def measure_shards(
    shards: Sequence[PathLike],
    action: ArrayLike | PathLike | None,
    observables: Mapping[str, ArrayLike | PathLike] | None,
    settings: Mapping[str, Any],
) -> Results:
    own = measuring(shards, action, observables, settings)
    apart = any(settings.get(name) is not None for name in ("estimator", "fluctuations"))
    results = measured(own.first, own.again, not apart and _are_small(shards), own.export)
    return own.adopt(results)


def measuring(
    shards: Sequence[PathLike],
    action: ArrayLike | PathLike | None,
    observables: Mapping[str, ArrayLike | PathLike] | None,
    settings: Mapping[str, Any],
) -> _Measuring:
    def kept(name: str, values: ArrayLike | PathLike) -> NDArray[Any] | Path:
        """A copy, since pyerrors may ask for the values after the user has changed them."""
        if isinstance(values, (str, os.PathLike)):
            return _work.absolute(values)
        return _work.numbers(name, values).copy()

    if observables is not None and not isinstance(observables, Mapping):
        raise BadInputError("observables must be a dict from names to arrays")
    given = {}
    for name, values in (observables or {}).items():
        if name in ("ess", "log_z", "log_z_change"):
            raise BadInputError(f"latdiff itself estimates {name}; rename your observable")
        if not isinstance(name, str) or "=" in name:
            raise BadInputError(f"an observable is called {name!r}; give text without =")
        given[name] = kept(f"observables[{name!r}]", values)
    actions = None if action is None else kept("action", action)
    inputs = [str(_work.absolute(shard)) for shard in shards]
    return _Measuring(inputs, actions, given, settings)


def _are_small(shards: Sequence[PathLike]) -> bool:
    """Whether their fluctuations take no more than some 50 MB, with a correlator along time."""
    try:
        each = [Ensemble(shard) for shard in shards]
    except BadInputError:
        return False
    return sum(len(one) * (16 + max(one.lattice, default=0)) for one in each) <= 1 << 22


@dataclass(frozen=True)
class _Measuring:
    """What it takes to measure again, in a form that can be pickled with the results."""

    inputs: list[str]
    action: NDArray[Any] | Path | None
    observables: dict[str, NDArray[Any] | Path]
    settings: Mapping[str, Any]

    def run(self, settings: Mapping[str, Any], command: str = "measure") -> str:
        with _work.files() as files:
            given = self.observables.items()
            saved = {name: files.of(f"observables[{name!r}]", each) for name, each in given}
            arrays = {"action": files.optional("action", self.action), "observables": saved}
            return call(command, self.inputs, {**settings, **arrays, "json": True}, files.aliases)

    def first(self, more: Mapping[str, Any]) -> str:
        return self.run({**self.settings, **more})

    def again(self, more: Mapping[str, Any]) -> str:
        """The same estimates, and none of the files that the first call wrote."""
        return self.run({**self._kept("derive", "estimator"), **more})

    def _kept(self, *more: str) -> dict[str, Any]:
        names = ("at", "improve", "with_", "with", "threads", *more)
        return {name: self.settings.get(name) for name in names}

    def fit(self, settings: Mapping[str, Any]) -> str:
        return self.run({**self._kept(), **settings}, "fit")

    def adopt(self, results: Results) -> Results:
        """Lets their correlators be fitted as the ensemble's."""
        for each in () if self.settings.get("estimator") else results.correlators.values():
            each._about["fit"] = self.fit
        return results

    def correlator(self, name: str) -> Correlator:
        return self.adopt(measured(self.again, self.again, small=True)).correlators[name]

    def export(self, file: Path) -> None:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", LatdiffWarning)
            self.again({"pyerrors": file})


class Model:
    """A trained model: a file, or the name of one that comes with latdiff."""

    def __init__(self, source: PathLike) -> None:
        self.path = Path(_work.file_or_name(source))

    def sample(self, n: int | None = None, seed: int | None = None, **settings: Any) -> Ensemble:
        """Independent draws with their log q, as from ``latdiff.sample``."""
        return sample(self, n=n, seed=seed, **settings)

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        return f"<model {self.path}>"


def model_word(model: PathLike) -> str:
    return str(model.path) if isinstance(model, Model) else _work.file_or_name(model)


def sample(
    model: PathLike,
    n: int | None = None,
    seed: int | None = None,
    *,
    lattice: Sequence[int] | str | None = None,
    at: Mapping[str, float] | None = None,
    output: PathLike | None = None,
    **settings: Any,
) -> Ensemble:
    """Draws independent fields, each with its log q, on the model's lattice or on another.

    A model for a range needs ``at``, with a value for each coupling that varies.
    """
    inputs = [model_word(model)]
    settings = {"n": n, "seed": seed, "lattice": lattice, "at": at, **settings}
    directory = _work.place(output, "sample", inputs, settings)
    call("sample", inputs, {**settings, "output": directory})
    return Ensemble(directory)


class Report:
    """A page with a verdict, estimates and plots, which a notebook shows inline."""

    def __init__(self, path: PathLike) -> None:
        self.path = _work.absolute(path)

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles apart from the notebook's.
        page = escape(self.path.read_text(encoding="utf-8"))
        return f'<iframe sandbox srcdoc="{page}" style="width:100%;height:48em;border:0"></iframe>'

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        return f"<report {self.path}>"


def report(
    *ensembles: PathLike | Iterable[PathLike],
    model: PathLike | None = None,
    output: PathLike | None = None,
    **settings: Any,
) -> Report:
    """Writes the report on draws, and on any chains to compare them with."""
    inputs = [str(path) for each in ensembles for path in _work.paths(each)]
    settings = {"model": None if model is None else model_word(model), **settings}
    file = _work.place(output, "report", inputs, settings)
    call("report", inputs, {**settings, "output": file})
    return Report(file)
