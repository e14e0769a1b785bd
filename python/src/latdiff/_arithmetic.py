"""The functions that estimates can go through, with their slopes."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

_Slopes = Callable[..., tuple[Any, ...]]

# Each takes the value y and then the arguments.
SLOPES: dict[np.ufunc, _Slopes] = {
    np.add: lambda y, a, b: (1, 1),
    np.subtract: lambda y, a, b: (1, -1),
    np.multiply: lambda y, a, b: (b, a),
    np.divide: lambda y, a, b: (1 / b, -y / b),
    np.power: lambda y, a, b: (b * a ** (b - 1) if b else 0, y * np.log(a) if y else 0),
    np.hypot: lambda y, a, b: (a / y, b / y),
    np.arctan2: lambda y, a, b: (b / (a * a + b * b), -a / (a * a + b * b)),
    np.positive: lambda y, x: (1,),
    np.conjugate: lambda y, x: (1,),
    np.negative: lambda y, x: (-1,),
    np.absolute: lambda y, x: (math.copysign(1, x),),
    np.fabs: lambda y, x: (math.copysign(1, x),),
    np.square: lambda y, x: (2 * x,),
    np.reciprocal: lambda y, x: (-y * y,),
    np.sqrt: lambda y, x: (0.5 / y,),
    np.cbrt: lambda y, x: (y / (3 * x),),
    np.exp: lambda y, x: (y,),
    np.expm1: lambda y, x: (y + 1,),
    np.log: lambda y, x: (1 / x,),
    np.log1p: lambda y, x: (1 / (1 + x),),
    np.log2: lambda y, x: (1 / (x * math.log(2)),),
    np.log10: lambda y, x: (1 / (x * math.log(10)),),
    np.sin: lambda y, x: (np.cos(x),),
    np.cos: lambda y, x: (-np.sin(x),),
    np.tan: lambda y, x: (1 + y * y,),
    np.sinh: lambda y, x: (np.cosh(x),),
    np.cosh: lambda y, x: (np.sinh(x),),
    np.tanh: lambda y, x: (1 / np.cosh(x) ** 2,),
    np.arcsin: lambda y, x: (1 / np.cos(y),),
    np.arccos: lambda y, x: (-1 / np.sin(y),),
    np.arctan: lambda y, x: (1 / (1 + x * x),),
    np.arcsinh: lambda y, x: (1 / np.cosh(y),),
    np.arccosh: lambda y, x: (1 / np.sinh(y),),
    np.arctanh: lambda y, x: (1 / (1 - x * x),),
}

_BREAKS_AT: dict[np.ufunc, tuple[float, ...]] = {
    **dict.fromkeys([np.reciprocal, np.sqrt, np.cbrt, np.log, np.log2, np.log10], (0.0,)),
    **dict.fromkeys([np.arcsin, np.arccos, np.arctanh], (-1.0, 1.0)),
    np.log1p: (-1.0,),
    np.arccosh: (1.0,),
}


def margin(function: np.ufunc, *arguments: float) -> tuple[int, float, str] | None:
    """Which argument could reach a pole or a branch point, how far off that is, and its name."""
    if function is np.divide:
        return 1, abs(arguments[1]), "the divisor of a ratio"
    if function is np.power and (arguments[1] < 0 or arguments[1] % 1):
        return 0, abs(arguments[0]), "the base of a power"
    if function in _BREAKS_AT:
        distance = min(abs(arguments[0] - point) for point in _BREAKS_AT[function])
        return 0, distance, f"the argument of {function.__name__}"
    return None


def _operator(function: np.ufunc, reflected: bool = False) -> Callable[..., Any]:
    def operate(*operands: Any) -> Any:
        return operands[0].__array_ufunc__(
            function, "__call__", *(operands[::-1] if reflected else operands)
        )

    return operate


class Operators:
    """Python's arithmetic, for a class that has ``__array_ufunc__``."""

    __add__, __radd__ = _operator(np.add), _operator(np.add, True)
    __sub__, __rsub__ = _operator(np.subtract), _operator(np.subtract, True)
    __mul__, __rmul__ = _operator(np.multiply), _operator(np.multiply, True)
    __truediv__, __rtruediv__ = _operator(np.divide), _operator(np.divide, True)
    __pow__, __rpow__ = _operator(np.power), _operator(np.power, True)
    __matmul__, __rmatmul__ = _operator(np.matmul), _operator(np.matmul, True)
    __neg__, __pos__ = _operator(np.negative), _operator(np.positive)
    __abs__ = _operator(np.absolute)
