"""Coq's proof of each instance of an axiom, and of each definition that is unfolded."""

from functools import reduce
from typing import Any

from verify.coq.printer import Printer, generic
from verify.coq.trees import ATOM, call
from verify.logic import axioms
from verify.logic.kernel import SMT_LIB, Theorem
from verify.logic.terms import Index, MatrixTerm, Scalar, Symmetric, Term, VectorTerm, for_all, scalar

_INTEGRAL = {"+": "plus", "-": "minus", "*": "mult"}
_OF_MATRICES = ("triangle", "norm_is_nonnegative", "norm_of_multiple", "norm_separates")
_BASE = Scalar.variable("a")


class Instances:
    def __init__(self, write: Printer) -> None:
        self.write = write

    def by(self, tactic: str, formula: Term) -> str:
        return f"(ltac:({tactic}) : {self.write.text(formula)})"

    def refolded(self, proof: str, formula: Term) -> str:
        """The kernel folds numbers and indices as it substitutes, and Coq does not."""
        return self.by(f"refold {proof}", formula)

    def of_axiom(self, theorem: Theorem) -> str:
        """Most have a lemma of the same name. The others have a method here."""
        name, formula, values = theorem.rule, theorem.conclusion, list(theorem.arguments.values())
        if special := getattr(self, f"_{name}", None):
            return str(special(formula, *values))
        if name in ("adjoint", "norm_separates") and all(isinstance(v, Symmetric | VectorTerm) for v in values[:2]):
            name = f"symmetric_{name}" if isinstance(values[0], Symmetric) else name
        elif name in _OF_MATRICES and isinstance(values[0], MatrixTerm):
            name = f"matrix_{name}"
        return self._lemma(formula, name, *values)

    def _lemma(self, formula: Term, name: str, *arguments: Term | str) -> str:
        written = (a if isinstance(a, str) else self.write.text(a, ATOM) for a in arguments)
        return self.refolded(call(name, *written), formula)

    def _natural(self, formula: Term, n: Term) -> str:
        return self._lemma(formula, "natural", self.write.argument(n))

    def _whole(self, formula: Term, m: Term, n: Term) -> str:
        return self._lemma(formula, "whole", m, n, self._integrality(m), self._integrality(n))

    def _instance(self, formula: Term, universal: Term, value: Term) -> str:
        argument = self.write.argument(value, universal.args[0].args[0])
        return self.refolded(f"(fun probe : {self.write.text(universal)} => probe {argument})", formula)

    def _substitution(self, formula: Term, old: Term, new: Term, _: Term) -> str:
        if isinstance(old, Index):
            return self.by(f"index_substitution {self.write.argument(old)} {self.write.argument(new)}", formula)
        return self.by("substitution", formula)

    def _bilinearity(self, formula: Term, *_: Term) -> str:
        return self.by("bilinearity", formula)

    def _root(self, formula: Term, a: Term, degree: Term) -> str:
        if degree.head == 1:
            return self.by("lra", formula)
        return self._lemma(formula, *(["square_root"] if degree.head == 2 else ["root", f"{degree.head - 1}%nat"]), a)

    def _power(self, formula: Term, a: Term, p: Term) -> str:
        if p.op != "number":
            return self._lemma(formula, "power", a, p)
        folded = axioms.power(_BASE, p).conclusion  # type: ignore[arg-type]
        law = self.by("number_power", for_all(_BASE, folded.of("=>", folded.args[0], folded.args[1].args[0])))
        base, exponent = self.write.text(a, ATOM), self.write.text(p, ATOM)
        return self.refolded(f"(fun probe => conj ({law} {base} probe) (power {base} {exponent} probe))", formula)

    def _linear_algebra(self, formula: Term, u: Any, v: Any) -> str:
        """Matrices are compared by what they do to a vector."""
        write, condition = self.write, formula.args[0]
        atoms = dict.fromkeys(atom for _, atom in axioms.combination(u - v))
        weights = [part.args[0] for part in (condition.args if condition.op == "and" else [condition])]
        acting = [] if isinstance(u, VectorTerm) else ["probe"]
        left, right, *vectors = (call(write.text(term, ATOM), *acting) for term in (u, v, *atoms))
        pairs = "".join(f"({write.text(weight)}, {vector}) :: " for weight, vector in zip(weights, vectors))
        extensionality = f"apply {'symmetric' if isinstance(u, Symmetric) else 'matrix'}_ext; intro probe; "
        comparison = f"apply (linear_algebra ({pairs}nil)%list {left} {right}); [bilinearity | assumption]"
        return self.by(f"intro; {extensionality * bool(acting)}{comparison}", formula)

    def _integrality(self, term: Any) -> str:
        """That a term of the sort Integer is one."""
        write = self.write
        if term.op == "number":
            return f"(integral_IZR ({term.head}))"
        if term.op in ("floor", "ceil"):
            return call(f"integral_{term.op}", write.text(term.args[0], ATOM))
        if isinstance(term, Index) and term.op not in SMT_LIB:
            return call("integral_INR", write.argument(term))
        if term.op in SMT_LIB:
            test = [write.text(part, ATOM) for part in term.args[:-2]]
            proof = call(f"integral_{_INTEGRAL.get(term.op, term.op)}", *test, *map(self._integrality, term.args[-2:]))
        else:
            write.type_of(term)  # refuses an unknown integer
            proof = self._integrality(term.args[0])
        return f"(ltac:(refold {proof}) : integral {write.text(term, ATOM)})"

    def of_definitions(self, theorem: Theorem) -> str:
        terms = theorem.arguments["terms"]
        proofs = list(map(self._unfolding, terms, theorem.conclusion.args if len(terms) > 1 else [theorem.conclusion]))
        return reduce(lambda rest, first: call("conj", first, rest), reversed(proofs))

    def _unfolding(self, term: Any, equation: Term) -> str:
        write = self.write
        if term.op == "named":
            definition, parameters, values = generic(term)
            with write.within(parameters, definition):
                body = write.text(definition == definition.args[0])
                law = f"(fun{write.binders(parameters)} => (eq_refl : {body}))" if parameters else f"(eq_refl : {body})"
            if isinstance(term, Index):
                return self.by("autounfold with abbreviations; congruent", equation)
            return self.refolded(call(law, *map(write.argument, values, parameters)), equation)
        index, as_real = term.args[2], "f_equal INR " * isinstance(term, Index)
        if index is scalar(0):
            first = write.argument(term.args[0], term)
            return self.refolded(f"({as_real}(eq_refl : {write.argument(term)} = {first}))", equation)
        base, step = index.args if index.op == "+" else (scalar(0), index)
        before = base if step.head == 1 else base + (step.head - 1)
        return self.refolded(
            f"({as_real}({write.recursion(term, 'recursion_step')} {write.argument(before)}))", equation
        )
