"""The steps from a theory to its estimates."""

from __future__ import annotations

import functools
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _work
from ._call import call
from ._curves import Scan, is_scan
from ._ensembles import Ensemble, Model, Report, measure_shards, measuring, model_word
from ._errors import BadInputError
from ._fluctuations import Series
from ._results import Results, measured
from ._theories import Theory, as_preset, coupled, resolved
from ._work import PathLike

if TYPE_CHECKING:
    from ._fits import Fit

_OF_IMPORT = (
    "theory lattice couplings kappa lambda_ beta mass2 convention dataset units direction_axis"
    " swap_directions site_order direction_order chains skip axes drop_unwritten as_chain"
    " components"
).split()


def generate(
    theory: Theory | PathLike,
    lattice: Sequence[int] | str | None = None,
    *,
    n: int | None = None,
    seed: int | None = None,
    output: PathLike | None = None,
    **settings: Any,
) -> Ensemble:
    """Runs the best Markov chain for a theory, and tunes it.

    The couplings are keywords, as in ``generate("phi4", (8, 8), kappa=0.67, lambda_=0.5)``. The
    theory is a name, a ``Theory`` of your own, or the path of a theory file.
    """
    settings = resolved({"theory": theory, "lattice": lattice, "n": n, "seed": seed, **settings})
    directory = _work.place(output, "generate", [], settings)
    call("generate", [], {**settings, "output": directory})
    return Ensemble(directory)


def import_fields(
    fields: ArrayLike | PathLike | Iterable[PathLike],
    *,
    forces: ArrayLike | PathLike | None = None,
    geometry: str | None = None,
    symmetries: Iterable[str] | None = None,
    output: PathLike | None = None,
    **settings: Any,
) -> Ensemble:
    """Makes an ensemble of the fields of your own Markov chains, in their order, and checks them.

    With ``theory`` and its couplings, they are fields of that theory. Otherwise their action stays
    with you. ``geometry`` is then "real-sites" (the default), "angle-sites", "angle-links",
    "su2-links" or "su3-links"; or "vector-sites" or "unit-vector-sites", with the components along
    the last axis. ``forces`` is -dS/dfield of each, and ``symmetries`` lists those of the action,
    such as "sign-flip". ``chains`` says how many equal chains lie end to end.

    In place of an array, ``fields`` may be a file, a list of files, or a directory of them.
    """
    if isinstance(fields, Ensemble):
        raise BadInputError("fields is an ensemble already; give it to the next step as it is")
    mapped = getattr(fields, "filename", None)
    if mapped and Path(mapped).with_name("log_q.npy").exists() and not settings.get("as_chain"):
        raise BadInputError(
            "fields are a model's draws, whose means are wrong without their log q; measure that"
            " ensemble itself, or give as_chain=True to take them for a chain all the same"
        )
    given: Any = fields
    named = _work.paths(given) if _work.names_files(given) else None
    if named == []:
        raise BadInputError("fields names no file; check the paths")
    if geometry is None and settings.get("theory") is None:
        geometry = "real-sites"
        if named is None:
            given = _work.numbers("fields", given)
            if given.dtype.kind == "c" and given.shape[-2:] in ((2, 2), (3, 3)):
                geometry = f"su{given.shape[-1]}-links"
    settings = resolved(settings, getattr(given, "ndim", 1) - 1)
    if symmetries is not None and not isinstance(symmetries, str):
        symmetries = list(symmetries)
    with _work.files(large=True) as files:
        inputs = [str(file) for file in named or [files.of("fields", given)]]
        settings = {
            "forces": files.optional("forces", forces),
            "geometry": geometry and geometry.replace("_", "-"),
            "symmetries": symmetries,
            **settings,
        }
        # The names of files decide their order and their chains.
        names = [os.path.basename(file) for file in inputs]
        directory = _work.place(output, "import", inputs, {**settings, "names": names})
        call("import", inputs, {**settings, "output": directory}, files.aliases)
    return Ensemble(directory)


def train(
    data: PathLike | Iterable[PathLike] | ArrayLike,
    *,
    forces: ArrayLike | PathLike | None = None,
    geometry: str | None = None,
    symmetries: Iterable[str] | None = None,
    minutes: float | None = None,
    updates: int | None = None,
    seed: int | None = None,
    output: PathLike | None = None,
    **settings: Any,
) -> Model:
    """Trains a model on an ensemble, or on an array of fields as ``import_fields`` takes it.

    A list of ensembles at several couplings or extents gives one model for their whole range.
    The budget is ``minutes``, or ``updates`` if the same seed is to give the same model.
    """
    settings = coupled(settings)
    of_import = {"forces": forces, "geometry": geometry, "symmetries": symmetries}
    of_import.update({name: settings.pop(name, None) for name in _OF_IMPORT})
    given = [name for name, value in of_import.items() if value is not None]
    paths = _work.paths(data) if _work.names_files(data) else []
    stored = any(os.path.exists(path / "meta.json") for path in paths)
    if given and stored:
        raise BadInputError(f"{given[0]} goes with an array of fields; leave it out")
    if not stored and (given or len(paths) != 1 or paths[0].is_file()):
        threads = settings.get("threads")
        paths = [import_fields(paths or data, threads=threads, **dict[str, Any](of_import)).path]
    start = settings.pop("from_", None) or settings.pop("from", None)
    settings = {"minutes": minutes, "updates": updates, "seed": seed, **settings}
    if start is not None:
        word = model_word(start)
        settings["from_"] = Path(word) if os.path.isabs(word) else word
    inputs = [str(path) for path in paths]
    file = _work.place(output, "train", inputs, settings)
    call("train", inputs, {**settings, "output": file})
    return Model(file)


def improve(
    ensemble: PathLike | Iterable[PathLike],
    *,
    minutes: float | None = None,
    updates: int | None = None,
    seed: int | None = None,
    output: PathLike | None = None,
    **settings: Any,
) -> Path:
    """Trains an estimator for the theory of an ensemble, and returns its file.

    ``measure(with_=file)`` applies it to any fields at the same couplings, of any extents.
    """
    settings = {"minutes": minutes, "updates": updates, "seed": seed, **settings}
    inputs = [str(shard) for shard in _work.paths(ensemble)]
    file = _work.place(output, "improve", inputs, settings)
    call("improve", inputs, {**settings, "output": file})
    return file


def measure(
    ensemble: PathLike | Iterable[PathLike],
    *,
    action: ArrayLike | PathLike | None = None,
    observables: Mapping[str, ArrayLike | PathLike] | None = None,
    at: Mapping[str, float] | None = None,
    **settings: Any,
) -> Results:
    """As ``Ensemble.measure``, for an ensemble, its directory, or a list of all its shards."""
    return measure_shards(_work.paths(ensemble), action, observables, {"at": at, **settings})


def check(
    model: PathLike,
    fields: PathLike | Iterable[PathLike],
    *,
    action: ArrayLike | PathLike | None = None,
    draws: PathLike | None = None,
    draws_action: ArrayLike | PathLike | None = None,
    **settings: Any,
) -> Results:
    """Tests a model on an ensemble of its theory, which can show a region that it misses.

    ``ess`` and ``log_z`` are then those that the fields give. For a theory that lives in Python,
    give S of the fields as ``action``, some of the model's ``draws``, and their ``draws_action``.
    """
    if not _work.names_files(fields):
        raise BadInputError("fields must be an ensemble; make one of an array by import_fields")
    with _work.files() as files:
        given = {
            "action": files.optional("action", action),
            "draws": None if draws is None else _work.absolute(draws),
            "draws_action": files.optional("draws_action", draws_action),
        }
        inputs = [model_word(model), *map(str, _work.paths(fields))]
        printed = call("check", inputs, {**given, **settings, "json": True}, files.aliases)
    return Results(json.loads(printed))


def analyze(
    history: PathLike | Sequence[PathLike] | Mapping[str, ArrayLike] | ArrayLike, **settings: Any
) -> Results:
    """Gives each column of a Monte Carlo history its mean, error and tau_int.

    The history is a file, an array with a column for each observable, or a dict or DataFrame of
    named columns. A list of files, or of a few long arrays, holds independent replicas.
    """
    source: Any = history
    if isinstance(source, (list, tuple)) and source and all(map(_work.is_path, source)):
        source = [_work.absolute(file) for file in source]
    elif _work.is_path(source):
        source = _work.absolute(source)
    run = functools.partial(on_history, "analyze", source, settings)
    return measured(run, run, "fluctuations" not in settings and _size(source) <= 1 << 25)


def _size(history: Any) -> int:
    """About its bytes."""
    if _work.is_path(history):
        return os.path.getsize(history) if os.path.isfile(history) else 0
    if isinstance(history, Mapping):
        history = list(history.values())
    if isinstance(history, (list, tuple)):
        return sum(map(_size, history))
    size = getattr(history, "size", 1)
    return 8 * size if isinstance(size, int) else 0


def on_history(
    command: str, source: Any, settings: Mapping[str, Any], more: Mapping[str, Any]
) -> str:
    with _work.files() as files:
        if isinstance(source, list) and source and all(map(_work.is_path, source)):
            inputs = source
        elif _are_replicas(source):
            inputs = [files.of(f"history[{index}]", each) for index, each in enumerate(source)]
        elif hasattr(source, "keys") and not hasattr(source, "dtype"):
            inputs = [_table(source, files)]
        else:
            inputs = [files.of("history", source)]
        words = [str(file) for file in inputs]
        return call(command, words, {**settings, **more, "json": True}, files.aliases)


def _are_replicas(history: Any) -> bool:
    """Otherwise a list of arrays holds rows, of which there are more than columns."""
    return isinstance(history, (list, tuple)) and (
        len(history) > 0 and all(np.shape(each)[:1] > (len(history),) for each in history)
    )


def _table(columns: Mapping[str, ArrayLike], files: _work.Files) -> Path:
    named = list(columns.items())
    arrays = [_work.numbers(f"the column {name!r}", values) for name, values in named]
    shapes = {array.shape for array in arrays}
    if len(shapes) != 1 or arrays[0].ndim != 1 or any(map(np.iscomplexobj, arrays)):
        raise BadInputError("the columns of a history must be real and equally long")
    file = files.directory / "history.csv"
    header = "# names: " + json.dumps([str(name) for name, _ in named])
    np.savetxt(file, np.column_stack(arrays), "%.17g", ";", header=header, comments="")
    files.aliases[str(file)] = "history"
    return file


class Run(Results):
    """The estimates of a whole run, with its ``chains``, ``model``, ``draws`` and ``report``."""

    def __init__(self, path: PathLike) -> None:
        self.path = _work.absolute(path)
        try:
            found = json.loads((self.path / "results.json").read_bytes())
        except (OSError, ValueError):
            raise BadInputError(
                f"{self.path} holds no finished run; repeat the call that began it"
            ) from None
        self.chains = Ensemble(self.path / "training")
        self.model = Model(self.path / "model.safetensors")
        self.draws = Ensemble(self.path / "samples")
        self.report = Report(self.path / "report.html")
        improved = any("gain" in each for each in found.get("observables", {}).values())
        draws = measuring([self.draws], None, None, {"improve": improved})
        super().__init__(found, series=Series(draws.again))
        draws.adopt(self)

    @functools.cached_property
    def fit(self) -> Fit | None:
        """That of its first correlator, if it has one."""
        from ._fits import stored_fit

        found = self.json.get("fit")
        return stored_fit(found, self.correlators[found["correlator"]]) if found else None

    def to_pyerrors(self) -> dict[str, Any]:
        improved = any(each.gain is not None for each in self.values())
        return self.draws.measure(improve=improved).to_pyerrors()

    def __fspath__(self) -> str:
        return str(self.path)


def run(preset: Theory | PathLike, *, output: PathLike | None = None, **settings: Any) -> Run:
    """Generates, trains, samples, checks and reports, from a preset, a settings file or a theory.

    A theory needs its ``lattice``.
    """
    with as_preset(preset, settings) as (word, settings):
        directory = _work.place(output, "run", [word], settings)
        call("run", [word], {**settings, "output": directory})
    return Run(directory)


def load(path: PathLike) -> Ensemble | Model | Run | Scan:
    """Opens the directory of an ensemble, a run or a scan, a model's file, or a shipped model."""
    word = model_word(path)
    if is_scan(word):
        return Scan(word)
    if os.path.isdir(word):
        return Run(word) if os.path.exists(os.path.join(word, "settings.toml")) else Ensemble(word)
    if os.path.isfile(word):
        with open(word, "rb") as stream:
            if b"latdiff model" not in stream.read(1 << 20):
                raise BadInputError(f"{word} is not a model; give a file that train wrote")
    else:
        shipped = [line.split()[0] for line in call("models", [], {}).splitlines()[1:]]
        if word not in shipped:
            raise BadInputError(
                f"{word} does not exist; give an ensemble, a run, a model's file, or one of"
                f" {', '.join(shipped)}"
            )
    return Model(word)
