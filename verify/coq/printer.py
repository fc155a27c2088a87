"""Terms in Coq's syntax, and the declarations that they need.

A statement is written plainly: with powers, aliases, and no INR. A proof is written as the kernel has it. The two
differ only by definitions, so Coq takes one for the other.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from verify.coq.names import Names, comment, first_free, identifier, wishes
from verify.coq.spaces import Placing, Spaces
from verify.coq.trees import ATOM, TOP, Leaf, Tree, call, shown, tree_of
from verify.logic.kernel import SMT_LIB
from verify.logic.spaces import slots
from verify.logic.terms import Index, Integer, MatrixTerm, Scalar, Symmetric, Term, VectorTerm, declared, scalar
from verify.proof.notation import alias_of

_TYPES = {"Formula": "Prop", "Scalar": "R", "Integer": "R", "Index": "nat", "VectorTerm": "{0}"} | {
    "MatrixTerm": "Matrix {1} {0}",
    "Field": "VectorField {1} {0}",
    "Function": "Smooth {0}",
    **{sort: sort + " {0}" for sort in ("Symmetric", "Convex", "ClosedConvex", "Subspace")},
}
_FUNCTIONS = {"log": "ln", "power": "Rpower"}
_SUM, _PRODUCT = 50, 40


class Unsupported(Exception):
    """The term has no form in Coq."""


@dataclass
class Definition:
    name: str
    text: str
    is_plain: bool
    """Whether a statement needs it, and not only a proof."""
    needs_setting: bool


@dataclass
class Declarations:
    """All that one paper's terms mention."""

    spaces: Spaces
    in_python: Mapping[Term, str]
    names: Names = field(default_factory=Names)
    symbols: dict[str, tuple[str, str]] = field(default_factory=dict)
    """The type of each, and a comment."""
    definitions: dict[Any, Definition] = field(default_factory=dict)

    def name(self, key: Any, term: Term, latex: str) -> str:
        return self.names.of(key, *wishes(latex, self.in_python.get(term, "")))


class Printer:
    def __init__(self, declarations: Declarations, is_plain: bool) -> None:
        self.declared, self.spaces, self.is_plain = declarations, declarations.spaces, is_plain
        self.placing: Placing = {}
        self._bound: dict[Term, str] = {}
        self._texts: dict[Any, Tree] = {}

    def text(self, term: Term, level: int = TOP) -> str:
        """An index is written as a real."""
        return shown(tree_of(term, self._leaf), level)

    def argument(self, term: Term, like: Term | None = None) -> str:
        """As an argument of the type of `like`, or of its own."""
        if not isinstance(term if like is None else like, Index):
            return self.text(term, ATOM)
        return shown(self._natural(term), ATOM) + "%nat" * (term.op in ("number", "+", "*") and not self.is_plain)

    def type_of(self, term: Term, spaces: list[str] | None = None) -> str:
        if type(term) is Integer and term.op in ("symbol", "variable"):
            raise Unsupported(f"{term.head.name} is an Integer of which nothing is known; make it an Index")
        return _TYPES[type(term).__name__].format(*spaces or self.spaces.of(term, self.placing))

    def variable(self, term: Term) -> str:
        """In a proof each variable has one name throughout, so that `generalise` is a plain `fun`."""
        if self.is_plain:
            return self._bound[term]
        return self.declared.names.of(term, identifier(wishes(term.head.name)[0] or "v") + " v")

    def binders(self, variables: Iterable[Term]) -> str:
        return "".join(f" ({self.variable(variable)} : {self.type_of(variable)})" for variable in variables)

    @contextmanager
    def within(self, variables: Iterable[Term], *terms: Term) -> Iterator[None]:
        """The variables are in scope, each in the space that these terms give it."""
        before, variables = (self.placing, self._bound), list(variables)
        hidden = {slot for variable in variables for slot in slots(variable)}
        self.placing = self.spaces.placed(terms, {s: space for s, space in self.placing.items() if s not in hidden})
        self._bound = dict(self._bound)
        for variable in variables if self.is_plain else ():
            for term in terms:
                self._declare_all(term)
            stems = [identifier(w) for w in wishes(variable.head.name, self.declared.in_python.get(variable, "")) if w]
            others = [name for other, name in self._bound.items() if other is not variable]
            self._bound[variable] = first_free(stems, self.declared.names.taken, others)
        try:
            yield
        finally:
            self.placing, self._bound = before

    def _declare_all(self, term: Term) -> None:
        """So that no variable takes the name of a symbol that its formula has yet to mention."""
        if not (found := self._alias(term)) and term.op not in ("symbol", "named", "recursion"):
            for arg in term.args:
                self._declare_all(arg)
            return
        for value in found[1] if found else self._applied(term)[1]:
            self._declare_all(value[0])

    def _leaf(self, term: Any) -> Tree | None:
        if not self.is_plain and (term.op not in SMT_LIB and term.op != "number"):
            key = (term, *(self.spaces.of_slot(slot, self.placing) for v in term.free for slot in slots(v)))
            if key not in self._texts:
                self._texts[key] = self._unknown(term)
            return self._texts[key]
        if found := self._alias(term):
            return self._application(term, *found)
        if self.is_plain and term.op == "*" and (count := _repeats(term)) > 1:
            return "^", tree_of(term.args[1], self._leaf), str(count)
        if self.is_plain and term.op in ("=", "ite") and any(isinstance(arg, Index) for arg in term.args):
            operands = (self._as_real(arg) for arg in term.args)  # Coq would take them for naturals
            return (term.op, *operands)
        return None if term.op in SMT_LIB or term.op == "number" else self._unknown(term)

    def _as_real(self, term: Term) -> Tree:
        if term.op == "*" and term.args[0] is scalar(1):  # which is not written
            return self._as_real(term.args[1])
        is_bare = isinstance(term, Index) and term.op not in (*SMT_LIB, "number")
        return ("INR", self.argument(term)) if is_bare else tree_of(term, self._leaf)

    def _unknown(self, term: Any) -> Tree:
        op, args = term.op, term.args
        if op == "variable":
            return self._application(term, self.variable(term), [])
        if op in ("symbol", "named", "recursion"):
            return self._application(term, *self._applied(term))
        if op == "for_all":
            return self._for_all(term)
        if op in ("plus", "times"):
            return self._linear(term)
        operands = [tree_of(arg, self._leaf) for arg in args]
        if op == "same" and not all(isinstance(arg, Symmetric) for arg in args) and isinstance(args[0], Symmetric):
            operands[0] = ("matrix", "_", operands[0])
        if op in ("apply", "value"):
            return Leaf(f"{shown(operands[0], 10)} {shown(operands[1], ATOM)}", 10)
        if op == "root":
            return ("sqrt", operands[0]) if args[1].head == 2 else ("nth_root", self.argument(args[1]), operands[0])
        if op == "norm" and isinstance(args[0], MatrixTerm):
            return ("matrix_norm", *operands)
        whole = ({"same": "="}.get(op) or _FUNCTIONS.get(op, op), *operands)
        return Leaf(shown(whole), _PRODUCT) if op == "/" else whole  # so that no number is looked for in it

    def _for_all(self, term: Term) -> Tree:
        variable, body = term.args[0].args
        with self.within([variable], body):
            inner = self.text(body)
            joined = (
                inner.removeprefix("forall") if body.op == "for_all" and inner.startswith("forall") else ", " + inner
            )
            return Leaf(f"forall{self.binders([variable])}{joined}")

    def _linear(self, term: Term) -> Tree:
        kind = "v" if isinstance(term, VectorTerm) else "s" if isinstance(term, Symmetric) else "m"
        a, b = term.args
        if term.op == "times":
            return Leaf(f"{self.text(b, _PRODUCT)} *{kind} {self.text(a, _PRODUCT - 1)}", _PRODUCT)
        if b.op == "times" and b.args[1] is scalar(-1) and type(b) is type(term):
            return Leaf(f"{self.text(a, _SUM)} -{kind} {self.text(b.args[0], _PRODUCT - 1)}", _SUM)
        return Leaf(f"{self.text(a, _SUM)} +{kind} {self.text(b, _SUM - 1)}", _SUM)

    def _natural(self, term: Any) -> Tree:
        if term.op == "number":
            return str(term.head)
        if term.op in ("+", "*", "min", "max"):
            return (term.op if term.op in "+*" else f"Nat.{term.op}", *map(self._natural, term.args))
        if term.op == "ite":
            return "ite", f"({self.text(term.args[0])})%R", *(f"({shown(self._natural(a))})%nat" for a in term.args[1:])
        name, values = (self.variable(term), []) if term.op == "variable" else self._applied(term)
        return (name, *(self.argument(*value) for value in values)) if values else name

    def _application(self, term: Term, name: str, values: list[tuple[Term, Term]]) -> Tree:
        whole = (name, *(self.argument(*value) for value in values)) if values else name
        return ("INR", whole) if isinstance(term, Index) and not self.is_plain else whole

    def _alias(self, term: Term) -> tuple[str, list[tuple[Term, Term]]] | None:
        found = alias_of(term) if self.is_plain else None
        if not found or (term.op == "symbol" and all(arg.op == "variable" for arg in found[0].args)):
            return None
        pattern, latex, about, values = found
        if ("alias", pattern) in self.declared.definitions and not self.declared.definitions["alias", pattern].text:
            return None  # its own definition is being written
        name = self._define(("alias", pattern), pattern, (latex, about), list(values), pattern)
        return name, [(value, variable) for variable, value in values.items()]

    def _applied(self, term: Any) -> tuple[str, list[tuple[Term, Term]]]:
        """The name of a symbol, an abbreviation or a recursion, and its arguments, each with its parameter."""
        first, label = declared[term.head], (term.head.name, term.head.about)
        if term.op == "symbol":
            return self._symbol(first), list(zip(term.args, first.args))
        definition, parameters, values = generic(term)
        spaces = (space for value in values for space in self.spaces.of(value, self.placing))
        key = (term.head, *map(id, definition.args[: 1 + (term.op == "recursion")]), *spaces)
        return self._define(key, definition, label, parameters, first, values), list(zip(values, parameters))

    def _symbol(self, term: Term) -> str:
        name = self.declared.name(term.head, term, term.head.name)
        if name not in self.declared.symbols:
            spaces = ([self.spaces.of_slot((term.head, n, i), {}) for i in (0, 1)] for n in range(len(term.args)))
            types = [*map(self.type_of, term.args, spaces), self.type_of(term)]
            self.declared.symbols[name] = " -> ".join(types), comment(term.head.about)
        return name

    def _define(
        self, key: Any, term: Term, label: tuple[str, str], parameters: list[Term], called: Term, values: Any = ()
    ) -> str:
        definitions = self.declared.definitions
        if key not in definitions:
            name = self.declared.name(key, called, label[0])
            definition = definitions[key] = Definition(name, "", self.is_plain, needs_setting(term))
            inner = Printer(self.declared, self.is_plain)
            for parameter, value in zip(parameters, values):
                inner.placing |= zip(slots(parameter), self.spaces.of(value, self.placing))
            inner.placing = self.spaces.placed([term], inner.placing)
            heading, body = inner._definition(term, parameters, is_alias=key[0] == "alias")
            definition.text = f"{comment(label[1])}\nDefinition {name}{heading} :=\n  {body}.".lstrip()
            definitions[key] = definitions.pop(key)  # after those that it needs
        return definitions[key].name

    def _definition(self, term: Any, parameters: list[Term], is_alias: bool) -> tuple[str, str]:
        placing = self.placing
        with self.within(parameters, *term.args[: None if is_alias else 1 + (term.op == "recursion")]):
            self.placing = placing
            heading = f"{self.binders(parameters)} : {self.type_of(term)}"
            if term.op == "recursion" and not is_alias:
                sequence = (self.is_plain and self._running_total(term)) or self.recursion(term, "recursion")
                return heading, f"{sequence} {self.variable(parameters[-1])}"
            body = term if is_alias else term.args[0]
            return heading, self.argument(body, term) if isinstance(term, Index) else self.text(body)

    def _running_total(self, term: Any) -> str | None:
        """The short form of a recursion that is a count or a sum."""
        position, (previous, following) = term.args[1].args[0], term.args[1].args[1].args
        if term.args[0] is not scalar(0) or following.op != "+" or following.args[0] is not previous:
            return None
        added = following.args[1]
        is_count = isinstance(term, Index) and added.op == "ite" and [a.head for a in added.args[1:]] == [1, 0]
        if previous in added.free or (isinstance(term, Index) and not is_count):
            return None
        with self.within([position], added):
            rule = f"(fun{self.binders([position])} => {self.text(added.args[0] if is_count else added)})"
        return f"{'count' if is_count else 'sum'}_before {rule}"

    def recursion(self, term: Any, function: str) -> str:
        """The function applied to a recursion's first value and its rule."""
        initial, (position, inner) = term.args[0], term.args[1].args
        previous, following = inner.args
        with self.within([position, previous], following):
            step = self.argument(following, term) + "%nat" * (isinstance(term, Index) and self.is_plain)
            rule = f"(fun{self.binders([position, previous])} => {step})"
        first = self.argument(initial, term) + "%nat" * (isinstance(term, Index) and self.is_plain)
        return call(f"@{function}", self.type_of(term), first, rule)[1:-1]


def generic(term: Any) -> tuple[Term, list[Term], list[Term]]:
    """An abbreviation or a recursion as a definition, its parameters, and their values here.

    That is the term as it was declared, unless more than its variables has been replaced inside it since.
    """
    first = declared[term.head]
    if term.op == "recursion":
        outer = list({**term.args[0].free, **term.args[1].free})
        index = Index.variable("n") if first.args[2] in set(outer) else first.args[2]
        return term.of(term.op, *term.args[:2], index, head=term.head), [*outer, index], [*outer, term.args[2]]
    (body, *parameters), values = first.args, list(term.args[1:])
    if body.replaced(dict(zip(parameters, values))) is term.args[0]:
        return first, parameters, values
    return term, list(term.free), list(term.free)


@cache
def needs_setting(term: Term) -> bool:
    """Whether it mentions a symbol or a space."""
    return term.op == "symbol" or bool(slots(term)) or any(map(needs_setting, term.args))


def _repeats(product: Term) -> int:
    """n, if it is a · a ··· a with n factors."""
    left, factor = product.args
    if left is factor:
        return 2
    count = _repeats(left) if left.op == "*" and left.args[1] is factor else 0
    return count + 1 if count and isinstance(factor, Scalar) else 0
