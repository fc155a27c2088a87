"""Where a symbol gets its value on an instance, and which values a variable tries."""

import re
from collections.abc import Iterable
from functools import cache
from typing import Any

from verify.errors import UsageError
from verify.logic.terms import Index, Integer, Scalar, Term

N = Index.symbol("N", about="the number of iterations made", read=lambda run: len(run.iterations))


@cache
def attribute_of(term: Term) -> str:
    r"""The Python name of a symbol or variable: `kappa_H` for \kappa_{H}."""
    return re.sub(r"\\(mathrm|text|mathcal)\b|\W", "", term.head.name)


def read_symbol(symbol: Term, instance: Any, *arguments: Any) -> Any:
    try:
        if symbol.head.read:
            return symbol.head.read(instance, *arguments)
        found = getattr(instance, attribute_of(symbol))
        return found if not arguments else found(*arguments) if callable(found) else found[arguments[0]]
    except Exception as error:
        indices = ", ".join(str(argument) for argument in arguments if type(argument) is int)
        error.add_note(f"reading the symbol {attribute_of(symbol)}" + f" at index {indices}" * bool(indices))
        raise


def tries(value: Any, variable: Term) -> Iterable[Any]:
    """`value` evaluates a term."""
    if variable.head.read:
        return variable.head.read(value)
    if isinstance(variable, Index):
        return range(value(N) + 1)
    raise UsageError(f"the variable {variable.head.name} has no value; give it tries=, or an item of each= that has it")


def end_of_range(variable: Term, body: Term) -> Scalar | None:
    """The index's first value too large, if the body begins `variable < last ⇒` or `variable ≤ last ⇒`, perhaps among
    other conditions."""
    guards = [] if body.op != "=>" else body.args[0].args if body.args[0].op == "and" else body.args[:1]
    for guard in guards:
        is_bound = guard.op in ("<", "<=") and guard.args[0] is variable and variable not in guard.args[1].free
        if is_bound and isinstance(variable, Index) and isinstance(guard.args[1], Integer):
            return guard.args[1] + int(guard.op == "<=")
    return None


@cache
def is_sampled(formula: Term, is_hypothesis: bool) -> bool:
    """Whether it supposes something of infinitely many values, which the few that are tried could wrongly grant."""
    if formula.op == "for_all":
        variable, body = formula.args[0].args
        return (is_hypothesis and end_of_range(variable, body) is None) or is_sampled(body, is_hypothesis)
    if formula.op in ("and", "or", "not", "=>"):
        flipped = formula.op in ("not", "=>")
        return any(is_sampled(part, is_hypothesis ^ (flipped and n == 0)) for n, part in enumerate(formula.args))
    return any(is_sampled(part, True) or is_sampled(part, False) for part in formula.args)
