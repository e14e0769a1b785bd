"""Theories of your own, as numpy functions, formulas or files."""

from __future__ import annotations

import contextlib
import importlib
import inspect
import json
import keyword
import math
import numbers
import os
import re
import traceback
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, Union

import numpy as np
from numpy.typing import NDArray

from . import _work
from ._call import flags, warn
from ._errors import BadInputError, LatdiffWarning
from ._formulas import Graph
from ._tracer import Field, NoSuchAxis, Scalar, Untraceable
from ._work import PathLike

Density = Union[Callable[..., Any], str]

_FIELDS = ("real", "angle", "vector", "unit-vector")
# The numbers of dimensions, the likeliest first, and extents that no slip in an axis would fit.
_DIMENSIONS, _EXTENTS = (2, 1, 3, 4), (7, 5, 6, 4)
_BY_ARRAYS = (
    "any action can go by arrays instead: train(fields, forces=...), and then"
    " measure(action=...) on the draws"
)


class _Couplings(dict[str, Any]):
    """For a function that takes them all as one argument."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"there is no coupling {name}")
        return self[name]


class Theory:
    """A theory whose action you write yourself. Whatever takes a theory's name takes it too.

    ``action`` is a function of one field, as a numpy array, and of the ``couplings`` by name. It
    returns the action's density at each site, by arithmetic, numpy's functions and ``np.roll``.
    latdiff records it here as a formula, and never calls it again. It may also be such a formula,
    or the path of a theory file.

    ``field`` is "real", "angle", or with ``components`` along the last axis "vector" or
    "unit-vector". ``observables`` has, by name, more densities, whose means are measured.
    """

    def __init__(
        self,
        action: Density | PathLike,
        field: str = "real",
        couplings: Mapping[str, float] | None = None,
        *,
        components: int | None = None,
        observables: Mapping[str, Density] | None = None,
        name: str | None = None,
    ) -> None:
        self.field, self.components = str(field).replace("_", "-"), components
        self.couplings = _numbers(couplings)
        self.path = _work.absolute(action) if _is_file(action) else None  # type: ignore[arg-type]
        self._formulas: dict[int, dict[str | None, str]] = {}
        self._refusals: dict[int, str] = {}
        self._slips: dict[int, str] = {}
        if self.path:
            if field != "real" or components or observables or name:
                raise BadInputError(
                    "a theory file defines itself; give only other couplings with it"
                )
            if not self.path.is_file():
                raise BadInputError(f"{self.path} is no file; check the path")
            self.name = self.path.stem
            return
        own = getattr(action, "__name__", "")
        self.name = name or (own if own[:1].isalpha() and own != "action" else "formula")
        self._check_field()
        if observables is not None and not isinstance(observables, Mapping):
            raise BadInputError("observables must be a dict from names to functions or formulas")
        densities: dict[str | None, Any] = {None: action}
        densities.update({str(key): each for key, each in (observables or {}).items()})
        self._record(densities)

    def _check_field(self) -> None:
        if self.field not in _FIELDS:
            raise BadInputError(f"field is {self.field!r}; give one of {', '.join(_FIELDS)}")
        count = self.components
        if not self.field.endswith("vector"):
            if count is not None:
                raise BadInputError('only vectors have components; give field="vector" too')
        elif not isinstance(count, numbers.Integral) or not 0 < count <= 1000:
            raise BadInputError(f"the field is a {self.field}; give its length, as in components=3")

    def _record(self, densities: Mapping[str | None, Any]) -> None:
        """In each number of dimensions, since a function may loop over the axes or name them."""
        faults = []
        for dimension in _DIMENSIONS:
            try:
                self._formulas[dimension] = {
                    key: each if isinstance(each, str) else self._traced(each, key, dimension)
                    for key, each in densities.items()
                }
            except BadInputError as refusal:
                self._refusals[dimension] = str(refusal)
                faults += [] if isinstance(refusal.__cause__, NoSuchAxis) else [refusal]
        if not self._formulas:
            raise faults[0] if faults else BadInputError(self._refusals[_DIMENSIONS[-1]])
        texts = " ".join(text for each in self._formulas.values() for text in each.values())
        for unused in self.couplings.keys() - set(re.findall(r"\w+", texts)):
            if callable(densities[None]):
                raise BadInputError(
                    f"nothing depends on the coupling {unused}; make it an argument of the action,"
                    " or leave it out"
                )

    def _traced(self, function: Any, key: str | None, dimension: int) -> str:
        label = "the action" if key is None else f"the observable {key}"
        if not callable(function):
            raise BadInputError(f"{label} is a {type(function).__name__}; give a function or text")
        bound = _bound(function, label, list(self.couplings))
        graph = Graph(self.components)
        couplings = {name: Scalar(graph, graph.coupling(name)) for name in self.couplings}
        phi, tracer = self._random_field(dimension), Field.of(graph, dimension)
        try:
            root = _density(bound(tracer, couplings), tracer)
        except Exception as error:
            raise BadInputError(_refusal(label, error)) from error
        with np.errstate(all="ignore"):
            recorded = graph.value(root, phi, self.couplings)
            try:
                true = np.asarray(bound(phi.copy(), self.couplings), float)
            except Exception as error:
                raise BadInputError(f"{label} fails on a field of shape {phi.shape}: {error}")
        true = true[..., 0] if true.shape == (*recorded.shape, 1) else true
        scale = np.abs(recorded[np.isfinite(recorded)]).max(initial=0)
        if true.shape not in (recorded.shape, ()) or not np.allclose(
            true, recorded, 1e-7, 1e-9 * scale, equal_nan=True
        ):
            raise BadInputError(
                f"{label} cannot be traced, since on a random field it differs from what was"
                " recorded; let it depend on its arguments alone, and change no array in place."
                f" Failing that, {_BY_ARRAYS}"
            )
        steps = np.array([*graph.offsets(root)]).reshape(-1, dimension)
        varied = [len(set(column)) > 1 for column in steps.T]
        if key is None and any(varied) and not all(varied):
            self._slips[dimension] = (
                f"the action couples no sites along axis {varied.index(False)}, so the lattice"
                f" falls into independent parts; roll along each of its {dimension} axes"
            )
        elif key is None and graph.rolls_components:
            self._slips[dimension] = (
                "the action rolls along the last axis, which holds the components; for the axes of"
                " the lattice, loop over range(phi.ndim - 1)"
            )
        return graph.text(root)

    def _random_field(self, dimension: int) -> NDArray[np.float64]:
        shape = _EXTENTS[:dimension] + ((self.components,) if self.components else ())
        phi = np.random.default_rng(dimension).normal(size=shape)
        if self.field == "unit-vector":
            phi /= np.linalg.norm(phi, axis=-1, keepdims=True)
        return phi

    def _usual_dimension(self) -> int:
        return min(self._formulas, key=lambda each: each in self._slips)

    def _entries(self, dimension: int | None) -> list[str]:
        if dimension is None:
            dimension = self._usual_dimension()
        if dimension not in self._formulas:
            reason = self._refusals.get(dimension, "a formula takes up to 4; give fewer")
            raise BadInputError(f"the lattice has {dimension} axes, and there {reason}")
        if dimension in self._slips:
            warn(LatdiffWarning(self._slips[dimension], "doubtful-axes", "note"))
        formulas = {key: " ".join(text.split()) for key, text in self._formulas[dimension].items()}
        entries: dict[Any, Any] = {
            "name": self.name,
            "field": self.field,
            "components": self.components and int(self.components),
            "action": formulas.pop(None),
            "couplings": self.couplings,
            "observables": formulas,
        }
        return [
            f"{key} = {_toml(each)}" for key, each in entries.items() if each or key == "action"
        ]

    def toml(self, dimension: int | None = None) -> str:
        """The text of its theory file, for a lattice with so many axes."""
        if self.path:
            if self.couplings:
                raise BadInputError(
                    f"this theory is a file already; put the couplings in {self.path}"
                )
            return self.path.read_text(encoding="utf-8-sig")
        return "".join(line + "\n" for line in self._entries(dimension))

    def __repr__(self) -> str:
        couplings = "".join(f", {name} = {value}" for name, value in self.couplings.items())
        if self.path:
            return f"<theory {self.path}{couplings}>"
        usual = self._usual_dimension()
        return f"<theory {self.name}{couplings}: {self._formulas[usual][None]}>"


def _toml(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_toml(key)} = {_toml(each)}" for key, each in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False)


def _is_file(source: object) -> bool:
    named = isinstance(source, str) and source.lower().endswith(".toml")
    return named or isinstance(source, os.PathLike)


def _coupling_name(argument: str) -> str:
    return (
        argument[:-1] if argument.endswith("_") and keyword.iskeyword(argument[:-1]) else argument
    )


def _numbers(couplings: Mapping[str, float] | None) -> dict[str, float]:
    if couplings is not None and not isinstance(couplings, Mapping):
        raise BadInputError("couplings must be a dict from names to numbers")
    for name, value in (couplings or {}).items():
        if not isinstance(value, numbers.Real) or not math.isfinite(value):
            raise BadInputError(f"the coupling {name} is {value!r}; give a finite number")
    return {_coupling_name(str(name)): float(value) for name, value in (couplings or {}).items()}


def _bound(function: Any, label: str, names: list[str]) -> Callable[[Any, Mapping[str, Any]], Any]:
    """The function as one of the field and a dict of couplings, of which it may take some."""
    try:
        rest = list(inspect.signature(function).parameters.values())[1:]
    except (TypeError, ValueError):
        rest = []
    rest = [] if isinstance(function, np.ufunc) else rest
    taken = {each.name: _coupling_name(each.name) for each in rest}
    taken = {argument: name for argument, name in taken.items() if name in names}
    if any(each.kind is each.VAR_KEYWORD for each in rest):
        taken.update({name: name for name in names if name not in taken.values()})
    missing = [
        each.name
        for each in rest
        if each.name not in taken
        and each.default is each.empty
        and each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)
    ]
    if len(missing) == 1 and names and not taken:
        return lambda phi, values: function(phi, **{missing[0]: _Couplings(values)})
    if missing:
        raise BadInputError(f"{label} takes {missing[0]}; give its value among the couplings")
    placed = [
        taken.pop(each.name)
        for each in rest
        if each.kind is each.POSITIONAL_ONLY and each.name in taken
    ]
    return lambda phi, values: function(
        phi,
        *(values[name] for name in placed),
        **{key: values[name] for key, name in taken.items()},
    )


def _density(result: Any, phi: Field) -> int:
    """The node of what a function returned."""
    if isinstance(result, np.ndarray) and result.shape == ():
        result = result[()]
    if not isinstance(result, Field):
        if not isinstance(result, (Scalar, numbers.Real)):
            raise Untraceable(f"its result, a {type(result).__name__},", "return the density")
        return phi.scalar(result).node
    if result.parts.size != 1:
        raise Untraceable("its result, with several numbers at each site,", "end with .sum(-1)")
    node: int = result.parts.flat[0].node
    return node


def _refusal(label: str, error: BaseException) -> str:
    """Names what could not be traced, the user's line that asked for it, and the ways out."""
    libraries = (os.path.dirname(__file__) + os.sep, os.path.dirname(np.__file__) + os.sep)
    frames = traceback.extract_tb(error.__traceback__)
    lines = [each.line for each in frames if each.line and not each.filename.startswith(libraries)]
    where = f", in the line {lines[-1]!r}" if lines else ""
    # numpy wraps some failures in its own.
    for cause in (error, error.__cause__, error.__context__):
        if isinstance(cause, Untraceable):
            text = f"in {label}, {cause.what} cannot be traced{where}; {cause.instead}"
            return text if isinstance(cause, NoSuchAxis) else f"{text}. Failing that, {_BY_ARRAYS}"
    return (
        f"{label} cannot be traced, since it raised {type(error).__name__} ({error}){where}; use"
        " arithmetic, numpy's functions and np.roll on the field as it comes, without np.asarray,"
        f" and take each coupling as an argument of its name. Failing that, {_BY_ARRAYS}"
    )


def _with_couplings(theory: Theory, settings: Mapping[str, Any]) -> dict[str, Any]:
    """The settings, with any keyword that names a coupling of the theory among its couplings."""
    known = set(theory.couplings)
    if theory.path:
        # Python reads TOML from 3.11 on. Java has the last word on the file.
        with contextlib.suppress(ImportError, OSError, ValueError, TypeError):
            text = theory.path.read_text(encoding="utf-8-sig")
            known.update(importlib.import_module("tomllib").loads(text).get("couplings", {}))
    known -= {"n", "seed", "lattice", "theory"}
    named = {key: each for key, each in settings.items() if _coupling_name(key) in known}
    given = _numbers({key: each for key, each in named.items() if each is not None})
    couplings = {**theory.couplings, **_numbers(settings.get("couplings")), **given}
    rest = {key: each for key, each in settings.items() if key not in named}
    return {**rest, "couplings": couplings}


def _dimension(lattice: Any) -> int | None:
    words = flags({"lattice": lattice})
    return len(re.findall(r"\d+", words[0])) if words else None


def _own(theory: Any) -> Theory | None:
    if callable(theory):
        raise BadInputError("the theory is a function; give latdiff.Theory(function, ...)")
    return theory if isinstance(theory, Theory) else Theory(theory) if _is_file(theory) else None


def coupled(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The settings with the couplings of any theory of your own under ``couplings``."""
    theory = _own(settings.get("theory"))
    return dict(settings) if theory is None else _with_couplings(theory, settings)


def resolved(settings: Mapping[str, Any], axes: int | None = None) -> dict[str, Any]:
    """The settings with their theory as the command line takes it.

    ``axes`` is the number that one field has, which counts if the settings have no lattice.
    """
    theory = _own(settings.get("theory"))
    if theory is None:
        return dict(settings)
    dimension = _dimension(settings.get("lattice")) or (
        axes - bool(theory.components) if axes else None
    )
    source = theory.path or "{" + ", ".join(theory._entries(dimension)) + "}"
    return {**_with_couplings(theory, settings), "theory": source}


@contextlib.contextmanager
def as_preset(
    source: Theory | PathLike, settings: Mapping[str, Any], lattice: Any = None
) -> Iterator[tuple[str, dict[str, Any]]]:
    """The word for a preset, a settings file or a theory, and the settings that go with it."""
    theory = _own(source) if callable(source) or os.path.isfile(str(source)) else source
    if not isinstance(theory, Theory):
        yield _work.file_or_name(source), dict(settings)  # type: ignore[arg-type]
    elif theory.path:
        yield str(theory.path), _with_couplings(theory, settings)
    else:
        with _work.files() as files:
            file = Path(files.directory, "theory.toml")
            text = theory.toml(_dimension(settings.get("lattice") if lattice is None else lattice))
            file.write_text(text, encoding="utf-8")
            yield str(file), _with_couplings(theory, settings)
