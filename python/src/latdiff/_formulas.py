"""A formula as a graph, which can be moved along the lattice, evaluated and written out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

# The functions of formulas, by numpy's names for them.
FUNCTIONS = {
    **{name: name for name in "exp log sqrt sin cos tan sinh cosh tanh".split()},
    **{"arc" + name: "a" + name for name in "sin cos tan sinh cosh tanh".split()},
    "absolute": "abs",
}
# How each is written, how tightly it binds, and how tightly its operands must.
_OPERATORS = {
    "add": ("{} + {}", 1, (1, 1)),
    "subtract": ("{} - {}", 1, (1, 2)),
    "multiply": ("{}*{}", 2, (2, 2)),
    "divide": ("{}/{}", 2, (2, 4)),
    "negative": ("-{}", 2, (2,)),
    "power": ("{}^{}", 3, (4, 4)),
}
_ATOM = 4
# A part gets a name if it is used twice and is longer than this, or if it is nested this deep.
_SHORT, _DEEP = 40, 30

# An operation, its operands, and for a leaf what it stands for.
Node = tuple[str, tuple[int, ...], Any]


class Graph:
    """Nodes by number, each after its operands. Equal ones are the same node."""

    def __init__(self, components: int | None) -> None:
        self.components = components
        self.rolls_components = False
        self.nodes: list[Node] = []
        self._numbers: dict[Node, int] = {}

    def _add(self, node: Node) -> int:
        if node not in self._numbers:
            self._numbers[node] = len(self.nodes)
            self.nodes.append(node)
        return self._numbers[node]

    def number(self, value: float) -> int:
        return self._add(("number", (), value))

    def coupling(self, name: str) -> int:
        return self._add(("coupling", (), name))

    def field(self, offset: tuple[int, ...], component: int | None = None) -> int:
        """Without a component, it is the whole number or vector at that offset."""
        return self._add(("phi", (), (offset, component)))

    def apply(self, op: str, *operands: int) -> int:
        """Leaves out the 0 with which a sum begins, and the 1 of a product."""
        neutral = {"add": 0.0, "multiply": 1.0}
        if op in neutral and self.number(neutral[op]) in operands:
            return operands[operands[0] == self.number(neutral[op])]
        return self._add((op, operands, None))

    def _under(self, root: int) -> list[int]:
        found = {root}
        for index in range(root, -1, -1):
            if index in found:
                found.update(self.nodes[index][1])
        return sorted(found)

    def offsets(self, root: int) -> set[tuple[int, ...]]:
        return {
            self.nodes[each][2][0] for each in self._under(root) if self.nodes[each][0] == "phi"
        }

    def moved(self, root: int, step: Sequence[int]) -> int:
        """The same formula at the site that lies this far on."""
        new: dict[int, int] = {}
        for index in self._under(root):
            op, operands, leaf = self.nodes[index]
            if op == "phi":
                leaf = tuple(a + b for a, b in zip(leaf[0], step)), leaf[1]
            new[index] = self._add((op, tuple(new[each] for each in operands), leaf))
        return new[root]

    def total(self, parts: Sequence[int], depth: int = 0) -> int:
        """Their sum, by dot products where the parts are the components of one product."""
        op, sides = self._alike(parts) if depth < _DEEP else ("", [])
        if op in ("add", "subtract", "negative"):
            return self.apply(op, *(self.total(side, depth + 1) for side in sides))
        if op in ("multiply", "divide") and len(set(sides[1])) == 1:
            return self.apply(op, self.total(sides[0], depth + 1), sides[1][0])
        if op == "multiply" and len(set(sides[0])) == 1:
            return self.apply(op, sides[0][0], self.total(sides[1], depth + 1))
        if op == "power" and set(sides[1]) == {self.number(2.0)}:
            op, sides = "multiply", [sides[0]] * 2
        if op == "multiply":
            return self.apply("dot", *(self._vector(side, depth) for side in sides))
        total = self.number(0.0)
        for part in parts:
            total = self.apply("add", total, part)
        return total

    def _alike(self, parts: Sequence[int]) -> tuple[str, list[Sequence[int]]]:
        """The operation that they all share, if any, and its operands side by side."""
        ops = {self.nodes[part][0] for part in parts}
        if len(ops) != 1 or len(parts) < 2:
            return "", []
        return ops.pop(), list(zip(*(self.nodes[part][1] for part in parts)))

    def _vector(self, parts: Sequence[int], depth: int) -> int:
        op, sides = self._alike(parts) if depth < _DEEP else ("", [])
        if op == "phi":
            offset = self.nodes[parts[0]][2][0]
            if list(parts) == [self.field(offset, a) for a in range(self.components or 0)]:
                return self.field(offset)
        if op in ("add", "subtract", "negative"):
            return self.apply(op, *(self._vector(side, depth + 1) for side in sides))
        if op in ("multiply", "divide") and len(set(sides[1])) == 1:
            return self.apply(op, self._vector(sides[0], depth + 1), sides[1][0])
        if op == "multiply" and len(set(sides[0])) == 1:
            return self.apply(op, sides[0][0], self._vector(sides[1], depth + 1))
        return self._add(("vector", tuple(parts), None))

    def value(self, root: int, phi: NDArray[Any], couplings: Mapping[str, float]) -> NDArray[Any]:
        """At each site of a field."""
        # Every value has a last axis, for its components or its one number.
        field = phi if self.components else phi[..., None]
        values: dict[int, Any] = {}
        for index in self._under(root):
            op, operands, leaf = self.nodes[index]
            given = [values[each] for each in operands]
            if op == "phi":
                moved = np.roll(field, [-step for step in leaf[0]], range(len(leaf[0])))
                values[index] = moved if leaf[1] is None else moved[..., leaf[1], None]
            elif op in ("number", "coupling"):
                values[index] = np.array([leaf if op == "number" else couplings[leaf]], float)
            elif op == "dot":
                values[index] = (given[0] * given[1]).sum(-1, keepdims=True)
            elif op == "vector":
                values[index] = np.concatenate(np.broadcast_arrays(*given), -1)
            else:
                values[index] = getattr(np, op)(*given)
        return np.broadcast_to(values[root][..., 0], field.shape[:-1])

    def text(self, root: int) -> str:
        """As a theory file has it."""
        return "; ".join(self._statements(root))

    def _statements(self, root: int) -> Iterator[str]:
        order = self._under(root)
        uses = Counter(each for index in order for each in self.nodes[index][1])
        written: dict[int, tuple[str, int]] = {}
        depths: dict[int, int] = {}
        for index in order:
            op, operands, _ = self.nodes[index]
            text, binding = self._written(self.nodes[index], [written[each] for each in operands])
            depths[index] = max([depths[each] for each in operands], default=0) + (binding > 1)
            if index != root and (
                depths[index] > _DEEP or (uses[index] > 1 and len(text) > _SHORT)
            ):
                yield f"_{index} = {text}"
                text, binding, depths[index] = f"_{index}", _ATOM, 0
            written[index] = text, binding
        yield written[root][0]

    @staticmethod
    def _written(node: Node, operands: Sequence[tuple[str, int]]) -> tuple[str, int]:
        op, _, leaf = node
        if op in _OPERATORS:
            pattern, binding, least = _OPERATORS[op]
            texts = [
                text if own >= need else f"({text})" for (text, own), need in zip(operands, least)
            ]
            return pattern.format(*texts).replace(" + -", " - "), binding
        if op == "number":
            return repr(leaf).removesuffix(".0"), 2 if repr(leaf).startswith("-") else _ATOM
        if op == "coupling":
            return leaf, _ATOM
        if op == "phi":
            offset, component = leaf
            where = (
                f"[{','.join(map(str, offset))}]" if any(offset) or component is not None else ""
            )
            return "phi" + where + ("" if component is None else f"[{component}]"), _ATOM
        listed = ", ".join(text for text, _ in operands)
        return f"[{listed}]" if op == "vector" else f"{FUNCTIONS.get(op, op)}({listed})", _ATOM
