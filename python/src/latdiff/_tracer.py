"""Stand-ins for a field and its couplings, which record what numpy is asked to do with them."""

from __future__ import annotations

import functools
import math
import numbers
import re
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import NDArray

from ._formulas import FUNCTIONS, Graph


class Untraceable(Exception):
    """What a formula cannot hold, and any way to say it otherwise."""

    def __init__(self, what: str, instead: str = "") -> None:
        super().__init__(what)
        self.what, self.instead = what, instead


class NoSuchAxis(Untraceable):
    """The function suits another number of dimensions."""


_SMOOTH = "write it with arithmetic and smooth functions"
_DIRECT = {*FUNCTIONS, "add", "subtract", "multiply", "divide", "negative", "power"}
_REWRITTEN: dict[str, Callable[..., Any]] = {
    "positive": lambda x: x,
    "conjugate": lambda x: x,
    "true_divide": lambda a, b: a._apply("divide", b),
    "float_power": lambda a, b: a**b,
    "fabs": abs,
    "square": lambda x: x**2,
    "reciprocal": lambda x: 1 / x,
    "exp2": lambda x: np.exp(math.log(2) * x),
    "expm1": lambda x: np.exp(x) - 1,
    "log1p": lambda x: np.log(1 + x),
    "log2": lambda x: np.log(x) / math.log(2),
    "log10": lambda x: np.log(x) / math.log(10),
    "hypot": lambda a, b: np.sqrt(a**2 + b**2),
    "maximum": lambda a, b: (a + b + abs(a - b)) / 2,
    "minimum": lambda a, b: (a + b - abs(a - b)) / 2,
    "logaddexp": lambda a, b: np.maximum(a, b) + np.log1p(np.exp(-abs(a - b))),
}
_COMPARISONS = ("less", "less_equal", "greater", "greater_equal", "equal", "not_equal")


class _Tracer(NDArrayOperatorsMixin):
    """What a coupling and a field share."""

    graph: Graph

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        name = ufunc.__name__
        # This is how s += term arrives, and a new s does as well.
        if any(not isinstance(each, _Tracer) for each in options.pop("out", ())):
            raise Untraceable("writing into an array", "begin a sum with 0, and add to that")
        if name in _COMPARISONS:
            raise Untraceable("a comparison or a branch", _SMOOTH)
        if method == "__call__" and name in ("matmul", "vecdot") and options.get("axis", -1) == -1:
            return _dot(*inputs) if name == "matmul" else _sum(inputs[0] * inputs[1], -1)
        if method != "__call__" or options or not (name in _DIRECT or name in _REWRITTEN):
            called = name if method == "__call__" else f"{name}.{method}"
            raise Untraceable(f"np.{called}" + "".join(f" with {key}=" for key in options), _SMOOTH)
        if any(_is_stack(each) for each in inputs):
            return ufunc(*(np.asarray(each, object) for each in inputs))
        fields = _fields(inputs)
        each = np.frompyfunc(functools.partial(self._elementwise, name), ufunc.nin, 1)
        parts = each(*(_parts(one, fields) for one in inputs))
        return fields[0].like(parts) if fields else parts

    def _elementwise(self, name: str, *operands: Any) -> Any:
        first, *rest = (self.scalar(each) for each in operands)
        return first._apply(name, *rest) if name in _DIRECT else _REWRITTEN[name](first, *rest)

    def scalar(self, value: Any) -> Scalar:
        if isinstance(value, Scalar):
            return value
        if isinstance(value, numbers.Real) and math.isfinite(value):
            return Scalar(self.graph, self.graph.number(float(value)))
        if isinstance(value, _Extent):
            value.__index__()
        if isinstance(value, dict):
            raise Untraceable(
                "an argument with no coupling's name",
                "name it as its coupling, or lambda_ for lambda",
            )
        if isinstance(value, numbers.Complex) and value.imag:
            raise Untraceable("a complex number", "write out the real and imaginary parts")
        raise Untraceable(f"the constant {value!r}", "give a finite number")

    def __bool__(self) -> NoReturn:
        raise Untraceable("a branch on the field or a coupling", _SMOOTH)

    def __float__(self) -> NoReturn:
        raise Untraceable(
            "a call of float, int or the module math",
            "use numpy's functions, and keep a whole number that counts out of the couplings",
        )

    __int__ = __index__ = __complex__ = __float__

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name in _DIRECT or name in _REWRITTEN:
            # This is how numpy applies a function to an array of objects.
            return functools.partial(getattr(np, name), self)
        raise Untraceable(f"the attribute .{name}", _SMOOTH)


class Scalar(_Tracer):
    """A coupling, or one number at a site."""

    def __init__(self, graph: Graph, node: int) -> None:
        self.graph, self.node = graph, node

    def _apply(self, op: str, *others: Scalar) -> Scalar:
        return Scalar(self.graph, self.graph.apply(op, self.node, *(each.node for each in others)))


class _Extent:
    """An entry of ``phi.shape`` that a formula cannot know."""

    def __index__(self, *others: object) -> NoReturn:
        raise Untraceable(
            "an extent of the lattice",
            "leave it out, since a theory holds for any extents, or begin a sum with 0",
        )

    __int__ = __float__ = __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __index__
    __truediv__ = __rtruediv__ = __floordiv__ = __pow__ = __lt__ = __gt__ = __index__


class Field(_Tracer):
    """An array over the lattice. Its ``parts`` are what one site holds, along any further axes."""

    def __init__(self, graph: Graph, axes: int, parts: Any) -> None:
        self.graph, self.axes = graph, axes
        self.parts: NDArray[Any] = np.array(parts, object)
        self.ndim = axes + self.parts.ndim
        self.shape = (*(_Extent() for _ in range(axes)), *self.parts.shape)
        self.size, self.dtype, self.real = _Extent(), np.dtype(float), self

    @staticmethod
    def of(graph: Graph, axes: int) -> Field:
        """The field itself."""
        if graph.components is None:
            return Field(graph, axes, Scalar(graph, graph.field((0,) * axes)))
        nodes = [graph.field((0,) * axes, a) for a in range(graph.components)]
        return Field(graph, axes, [Scalar(graph, node) for node in nodes])

    def like(self, parts: Any) -> Field:
        return Field(self.graph, self.axes, np.frompyfunc(self.scalar, 1, 1)(_objects(parts)))

    def axis(self, axis: int, more: int = 0) -> int:
        """Counted from 0, among its axes and so many more."""
        if not -self.ndim - more <= axis < self.ndim + more:
            raise NoSuchAxis(
                f"axis {axis} of an array with {self.ndim}",
                "count the axes of one field from 0, and give a lattice that has them all",
            )
        return axis % (self.ndim + more)

    def inner(self, axis: Any, what: str, more: int = 0) -> tuple[int, ...]:
        """Some of its axes as those of its parts, or a refusal of any along the lattice."""
        given = range(self.ndim) if axis is None else np.atleast_1d(axis).tolist()
        found = tuple(self.axis(each, more) - self.axes for each in given)
        if min(found, default=0) < 0:
            raise Untraceable(
                f"{what} along the lattice",
                "return the density at each site, and reach its neighbours with np.roll",
            )
        return found

    def __array_function__(self, function: Any, types: Any, args: Any, options: Any) -> Any:
        if function not in _ARRAY_FUNCTIONS:
            name = f"{function.__module__}.{function.__name__}".replace("numpy", "np", 1)
            raise Untraceable(name, "use arithmetic, smooth functions and np.roll")
        return _ARRAY_FUNCTIONS[function](*args, **options)

    def __array__(self, dtype: Any = None, copy: Any = None) -> NDArray[Any]:
        """An array of fields is sound as long as it is only summed, as in np.sum(list, axis=0)."""
        if dtype is not None and dtype != object:
            raise Untraceable("a conversion to an array", "leave it out: the field is one already")
        array = np.empty((), object)
        array[()] = self
        return array

    def __getitem__(self, index: Any) -> Field:
        keys = list(index) if isinstance(index, tuple) else [index]
        dots = [place for place, key in enumerate(keys) if key is Ellipsis]
        whole = [slice(None)] * (self.ndim - sum(key is not None for key in keys) + len(dots))
        place = dots[0] if dots else len(keys)
        keys[place : place + 1] = whole
        if not all(isinstance(key, slice) and key == slice(None) for key in keys[: self.axes]):
            raise Untraceable(
                "an index or a slice along the lattice",
                "reach neighbours with np.roll, and a component as phi[..., 0]",
            )
        return self.like(self.parts[tuple(keys[self.axes :])])

    def __setitem__(self, index: Any, value: Any) -> NoReturn:
        raise Untraceable("writing into an array", "build a new one by arithmetic or np.stack")

    def sum(self, axis: Any = None, keepdims: bool = False) -> Field:
        return _sum(self, axis, keepdims=keepdims)

    def mean(self, axis: Any = None, keepdims: bool = False) -> Any:
        return _mean(self, axis, keepdims=keepdims)

    def dot(self, other: Any) -> Field:
        return _dot(self, other)

    def copy(self) -> Field:
        return self

    def astype(self, dtype: Any) -> Field:
        if np.dtype(dtype) != np.float64:
            raise Untraceable(f"a conversion to {np.dtype(dtype)}", "leave it out")
        return self


def _objects(values: Any) -> NDArray[Any]:
    return np.array(values, object)


def _is_stack(operand: Any) -> bool:
    """Whether it holds whole fields, one for each direction for example."""
    listed = isinstance(operand, (np.ndarray, list, tuple))
    return listed and any(isinstance(each, Field) for each in _objects(operand).flat)


def _fields(operands: Sequence[Any]) -> list[Field]:
    fields = [each for each in operands if isinstance(each, Field)]
    if len({each.ndim for each in fields}) > 1:
        raise Untraceable(
            "arithmetic on arrays with different numbers of axes",
            "give the one without components a last axis, as in s[..., None]",
        )
    return fields


def _parts(operand: Any, fields: Sequence[Field]) -> NDArray[Any]:
    if isinstance(operand, Field):
        return operand.parts
    array = _objects(operand)
    while fields and array.ndim > fields[0].parts.ndim:
        if len(array) != 1:
            raise Untraceable("an array that varies along the lattice", "make all sites alike")
        array = array[0, ...]
    return array


def _roll(a: Field, shift: Any, axis: Any = None) -> Field:
    if axis is None and a.ndim > 1:
        raise Untraceable("np.roll without an axis", "give it one")
    step, parts = [0] * a.axes, a.parts
    for count, given in np.broadcast(shift, 0 if axis is None else axis):
        own = a.axis(int(given))
        if count != int(count):
            raise Untraceable(f"np.roll by {count}", "give a whole number")
        if own < a.axes:
            step[own] -= int(count)
        else:
            parts = np.roll(parts, int(count), own - a.axes)
            a.graph.rolls_components = True
    move = np.frompyfunc(lambda each: Scalar(a.graph, a.graph.moved(each.node, step)), 1, 1)
    return a.like(move(parts))


def _sum(a: Field, axis: Any = None, *, keepdims: bool = False) -> Field:
    axes = a.inner(axis, "a sum")
    rows = np.moveaxis(a.parts, axes, range(-len(axes), 0))
    totals = np.empty(rows.shape[: rows.ndim - len(axes)], object)
    for index in np.ndindex(totals.shape):
        nodes = [each.node for each in rows[(*index, ...)].flat]
        totals[index] = Scalar(a.graph, a.graph.total(nodes))
    return a.like(np.expand_dims(totals, axes) if keepdims else totals)


def _mean(a: Field, axis: Any = None, *, keepdims: bool = False) -> Any:
    count = math.prod(a.parts.shape[each] for each in a.inner(axis, "a mean"))
    return _sum(a, axis, keepdims=keepdims) / count


def _prod(a: Field, axis: Any = None, *, keepdims: bool = False) -> Field:
    return a.like(np.prod(a.parts, a.inner(axis, "a product"), keepdims=keepdims))


def _dot(a: Any, b: Any) -> Field:
    if not isinstance(a, Field) or isinstance(b, Field) or np.ndim(_objects(b)) not in (1, 2):
        raise Untraceable("a product of matrices", "write a dot product as (a * b).sum(-1)")
    return _sum(a * b, -1) if _objects(b).ndim == 1 else _sum(a[..., None] * b, -2)


def _norm(x: Field, ord: Any = None, axis: Any = None, keepdims: bool = False) -> Any:
    if ord not in (None, 2):
        raise Untraceable(f"np.linalg.norm with ord={ord}", "write it out")
    return np.sqrt(_sum(x**2, axis, keepdims=keepdims))


def _stack(arrays: Sequence[Any], axis: int = 0) -> Any:
    if axis == 0:
        return _objects(arrays)
    first = _fields(arrays)[0]
    (own,) = first.inner(axis, "np.stack", more=1)
    return first.like(np.stack([_parts(each, [first]) for each in arrays], own))


def _cross(a: Any, b: Any) -> Any:
    a, b = (each if isinstance(each, Field) else _objects(each) for each in (a, b))
    if a.shape[-1:] != (3,) or b.shape[-1:] != (3,):
        raise Untraceable("np.cross of other than three components", "write it out")
    pairs = ((1, 2), (2, 0), (0, 1))
    return _stack([a[..., i] * b[..., j] - a[..., j] * b[..., i] for i, j in pairs], -1)


def _einsum(subscripts: Any, *operands: Any) -> Field:
    """Only the dot product of two vectors at each site."""
    text = str(subscripts).replace(" ", "")
    if len(operands) != 2 or not re.fullmatch(r"(\.\.\.)(\w),\1\2(->\1)?|(\w+)(\w),\4\5->\4", text):
        raise Untraceable(f"np.einsum with {text!r}", "write it with products and .sum(-1)")
    return _sum(operands[0] * operands[1], -1)


_ARRAY_FUNCTIONS: dict[Any, Callable[..., Any]] = {
    np.roll: _roll,
    np.sum: _sum,
    np.mean: _mean,
    np.prod: _prod,
    np.dot: _dot,
    np.linalg.norm: _norm,
    np.stack: _stack,
    np.cross: _cross,
    np.einsum: _einsum,
    np.expand_dims: lambda a, axis: a.like(np.expand_dims(a.parts, a.inner(axis, "a new axis", 1))),
    np.zeros_like: lambda a, dtype=None: a.like(np.zeros(a.parts.shape)),
    np.ones_like: lambda a, dtype=None: a.like(np.ones(a.parts.shape)),
    np.ndim: lambda a: a.ndim,
    np.shape: lambda a: a.shape,
    np.real: lambda a: a,
    np.copy: lambda a: a,
}
