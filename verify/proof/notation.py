"""Terms as LaTeX for the report, and as plain text for the terminal and for SMT-LIB's comments."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import Any, TypeVar

from verify.logic.terms import Formula, Integer, Term, all_of, declared, k, scalar
from verify.proof.expressions import matched

Aliased = TypeVar("Aliased", bound=Term)

LOGIC, RELATION, SUM, PRODUCT, ATOM = range(5)
_aliases: dict[str, list[tuple[Term, str, str]]] = {}

# For each operation: a LaTeX pattern, how tightly the whole binds, and how tightly each argument must.
_FORMS: dict[str, tuple[Any, ...]] = {
    "+": ("{} + {}", SUM, SUM, SUM),
    "plus": ("{} + {}", SUM, SUM, SUM),
    "-": ("{} - {}", SUM, SUM, PRODUCT),
    "/": (r"\frac{{{}}}{{{}}}", PRODUCT, LOGIC, LOGIC),
    "=": ("{} = {}", RELATION, SUM, SUM),
    "same": ("{} = {}", RELATION, SUM, SUM),
    "or": (r"{} \text{{ or }} {}", LOGIC, RELATION, RELATION),
    "not": (r"\text{{not }} {}", RELATION, SUM),
    "ite": (r"(\text{{if }} {} \text{{ then }} {} \text{{ else }} {})", ATOM, LOGIC, SUM, SUM),
    "abs": ("|{}|", ATOM, LOGIC),
    "norm": (r"\|{}\|", ATOM, LOGIC),
    "power": ("{{{}}}^{{{}}}", PRODUCT, ATOM, LOGIC),
    "ceil": (r"\left\lceil {} \right\rceil", ATOM, LOGIC),
    "floor": (r"\left\lfloor {} \right\rfloor", ATOM, LOGIC),
    "apply": ("{} {}", PRODUCT, ATOM, PRODUCT),
    "value": ("{}({})", ATOM, ATOM, LOGIC),
    "gradient": (r"\nabla {}({})", ATOM, ATOM, LOGIC),
    "hessian": (r"\nabla^2 {}({})", ATOM, ATOM, LOGIC),
    "twice_differentiable": (r"{} \in C^2", RELATION, ATOM),
    "jacobian": ("J_{{{}}}({})", ATOM, ATOM, LOGIC),
    "contains": (r"{1} \in {0}", RELATION, ATOM, SUM),
    "project": ("P_{{{}}}[{}]", ATOM, ATOM, LOGIC),
    "leftmost": (r"\lambda_{{\min}}({1} | {0})", ATOM, ATOM, LOGIC),
    "eigenvector": (r"u_{{\min}}({1} | {0})", ATOM, ATOM, LOGIC),
}
_NEGATIONS = {"<=": "{} > {}", "<": r"{} \ge {}", "=": r"{} \ne {}", "same": r"{} \ne {}"}
_ORDERS = {"<=": (r"\le", r"\ge"), "<": ("<", ">")}  # as it is, and read from the right
_SORTS = {
    "Formula": "true or false",
    "Scalar": "real",
    "Integer": "integer",
    "Index": "integer ≥ 0",
    "VectorTerm": "vector",
    "MatrixTerm": "matrix",
    "Symmetric": "symmetric matrix",
    "Function": "C¹ function",
    "Field": "C¹ map",
    "Convex": "convex set",
    "ClosedConvex": "closed convex set, not empty",
    "Subspace": "subspace",
}
_IMPLIES, _AND = r" \;\Rightarrow\; ", r" \;\text{ and }\; "


def alias(name: str, term: Aliased, about: str = "") -> Aliased:
    """The same term, shown under a name wherever it occurs. In the name, `#` marks the place of its index."""
    _aliases.setdefault(term.op, []).append((term, name, about))
    _shown.cache_clear()
    plain.cache_clear()
    return term


def latex(term: Term) -> str:
    return _shown(term)[0]


@cache
def plain(term: Term) -> str:
    text = re.sub(r"\\(?:text|math[a-z]+|operatorname)\{([^{}]*)\}", r"\1", latex(term).replace(r"\|", "||"))
    text = re.sub(r"\\(left|right|text|math[a-z]+|operatorname|quad)\b|\\[;,]", "", text)
    signs = {"le": "<=", "ge": ">=", "ne": "!=", "Rightarrow": "=>", "Leftrightarrow": "<=>", "cdot": "*"}
    signs |= {"lceil": "ceil(", "lfloor": "floor(", "rceil": ")", "rfloor": ")", "bar": "bar_"}
    for command, sign in signs.items():
        text = re.sub(rf"\\{command}(?![A-Za-z])", sign, text)
    text = re.sub(r"(?<=[_^])\{(\w+)\}", r"\1", re.sub(r"\\t?frac", "", text).replace("}{", ")/("))
    return " ".join(text.translate(str.maketrans("{}", "()", "\\")).split())


def conditions(antecedents: Sequence[Formula]) -> list[str]:
    """Their conjuncts, one by one."""
    return _conjuncts(_operands(all_of(*antecedents)), LOGIC)


def with_its_bound(conclusion: Formula) -> str:
    """The formula and, if its upper bound is an abbreviation, what that stands for."""
    bound = conclusion.args[1] if conclusion.op in _ORDERS and conclusion.args[0].op != "number" else conclusion
    factors = [factor for factor in _factors(bound) if factor is not scalar(1)]
    is_abbreviated = len(factors) == 1 and _is(factors[0], "named")
    return f"{latex(conclusion)} = {latex(factors[0].args[0])}" if is_abbreviated else latex(conclusion)


def glossary(*terms: Term) -> list[dict[str, str]]:
    """Each symbol, abbreviation and alias in the terms, after those that it is defined by."""
    return list({entry["name"]: entry for term in terms for entry in _entries(term)}.values())


@cache
def _entries(term: Term) -> tuple[dict[str, str], ...]:
    inner = {entry["name"]: entry for arg in term.args for entry in _entries(arg)}
    if term.op == "recursion":  # its definition is shown with the term itself in the place of this variable
        inner.pop(latex(term.args[1].args[1].args[0]), None)
    return (*inner.values(), *_own_entry(term))


def _own_entry(term: Term) -> Iterator[dict[str, str]]:
    if found := alias_of(term):
        pattern, _, about, _ = found
        definition = "" if pattern.op == "symbol" and isinstance(pattern, Formula) else _spelt_out(pattern)[0]
        yield {"name": latex(pattern), "about": about, "definition": definition, "sort": ""}
    elif term.op in ("symbol", "named", "recursion", "variable"):
        generic = declared[term.head]
        sort = _SORTS.get(type(term).__name__, "") if term.op in ("symbol", "variable") else ""
        yield {"name": latex(generic), "about": term.head.about, "definition": _definition(generic), "sort": sort}


def _definition(term: Term) -> str:
    if term.op != "recursion":
        return latex(term.args[0]) if term.op == "named" else ""
    previous, following = term.args[1].args[1].args
    first, step = latex(term.args[0]), latex(following.replaced({previous: term}))
    return rf"{first} \text{{ at }} k = 0,\quad {latex(term[k + 1])} = {step}"


@cache
def _shown(term: Term) -> tuple[str, int]:
    if found := alias_of(term):
        return _indexed(found[1], list(found[3].values())), ATOM if " " not in found[1] else RELATION
    return _spelt_out(term)


def _spelt_out(term: Term) -> tuple[str, int]:
    op, args = term.op, term.args
    if (once := _said_once(term)) is not term:
        return _shown(once)
    if op in ("variable", "symbol", "named", "recursion"):
        return _indexed(term.head.name, args[{"named": 1, "recursion": 2}.get(op, 0) :]), ATOM
    if op == "number":
        top, bottom = abs(term.head).as_integer_ratio()
        text = str(top) if bottom == 1 else rf"\tfrac{{{top}}}{{{bottom}}}"
        return ("-" + text, SUM) if term.head < 0 else (text, ATOM)
    if op in ("*", "times"):
        return _product(term)
    if op == "root":
        degree = "" if args[1].head == 2 else f"[{args[1].head}]"
        return rf"\sqrt{degree}{{{latex(args[0])}}}", ATOM
    if op in ("and", "for_all", "=>"):
        return _logic(term)
    if op in _ORDERS:
        return _chain([term]), RELATION
    if op in ("min", "max", "log", "exp"):
        inside = ", ".join(map(latex, _operands(term) if op in ("min", "max") else args))
        return "\\" + op + (rf"\left({inside}\right)" if r"\frac" in inside else f"({inside})"), ATOM
    if op in ("abs", "norm") and latex(args[0]).startswith("-"):  # after a bar, a bare sign is set as a subtraction
        return _FORMS[op][0].format(f"{{{latex(args[0])}}}"), ATOM
    if op == "=" and isinstance(args[0], Formula):
        return rf"{_within(args[0], RELATION)} \;\Leftrightarrow\; {_within(args[1], RELATION)}", LOGIC
    if op == "transpose":
        return _raised(args[0], "T"), ATOM
    if op == "dot":
        return f"{_raised(args[0], 'T')} {_within(args[1], PRODUCT)}", PRODUCT
    if op == "ite" and [arg.head for arg in args[1:]] == [1, 0]:
        return rf"\mathbf{{1}}[{latex(args[0])}]", ATOM
    if op == "not" and re.fullmatch(r"[^\s,]+ \\in [^\s,]+", latex(args[0])):
        return latex(args[0]).replace(r" \in ", r" \notin "), RELATION
    if op == "not" and args[0].op in _NEGATIONS and not alias_of(args[0]):
        return _NEGATIONS[args[0].op].format(*(_within(arg, SUM) for arg in args[0].args)), RELATION
    pattern, level, *needs = _FORMS[op]
    return pattern.format(*map(_within, args, needs)).replace("+ -", "- "), level


def _is(term: Term, *ops: str) -> bool:
    """Whether it is one of these operations, and is not shown under a name."""
    return term.op in ops and not alias_of(term)


def _operands(term: Term) -> list[Term]:
    """The operands of an associative operation, however it is nested."""
    return [part for arg in term.args for part in (_operands(arg) if _is(arg, term.op) else [arg])]


def _said_once(term: Term) -> Term:
    """A test may check one thing under A and under not A, or check a contrapositive too. A reader needs it once,
    and a condition that several checks share once too."""
    parts = list(term.args) if _is(term, "and") else []
    for n, (a, b) in enumerate(pairwise(parts)):
        if _is(a, "=>") and _is(b, "=>"):
            is_split = _are_opposite(a.args[0], b.args[0]) and a.args[1] is b.args[1]
            if is_split or all(map(_are_opposite, a.args, b.args[::-1])):
                parts[n : n + 2] = [a.args[1] if is_split else a]
            elif a.args[0] is b.args[0] and not _is(b.args[1], "=>", "for_all"):
                parts[n : n + 2] = [Formula.of("=>", a.args[0], Formula.of("and", a.args[1], b.args[1]))]
            else:
                continue
            return _said_once(Formula.of("and", *parts)) if len(parts) > 1 else parts[0]
    return term


def _are_opposite(a: Term, b: Term) -> bool:
    if {a.op, b.op} == {"<", "<="}:
        return a.args[0] is b.args[1] and a.args[1] is b.args[0]
    return any(one.op == "not" and one.args[0] is other for one, other in ((a, b), (b, a)))


def _logic(term: Term) -> tuple[str, int]:
    if term.op == "and":
        parts = _conjuncts(_operands(term))
        is_one_chain = len(parts) == 1 and len(_operands(term)) > 1
        return r",\quad ".join(parts) or r"\text{true}", RELATION if is_one_chain else LOGIC
    if term.op == "for_all":
        variable, body = term.args[0].args
        if _is(body, "=>") and _is(guard := body.args[0], *_ORDERS) and variable in dict.fromkeys(guard.args):
            return rf"\forall {_chain([guard], first=variable)}:\; {latex(body.args[1])}", LOGIC
        inner = latex(body)
        if _is(body, "for_all") and inner.startswith(rf"\forall {latex(body.args[0].args[0])}:"):
            return inner.replace(r"\forall ", rf"\forall {latex(variable)}, ", 1), LOGIC
        return rf"\forall {latex(variable)}:\; {inner}", LOGIC
    premises: list[Term] = []
    while not premises or _is(term, "=>"):
        premise, term = term.args[0], _said_once(term.args[1])
        premises += (_operands(premise) if _is(premise, "and") else []) or [premise]
    conclusions = _conjuncts(_operands(term)) if _is(term, "and") and _operands(term) else [latex(term)]
    return _AND.join(_conjuncts(premises)) + _IMPLIES + _AND.join(conclusions), LOGIC


def _conjuncts(formulas: list[Term], level: int = RELATION) -> list[str]:
    """The formulas in LaTeX, with a < b and b ≤ c joined into a < b ≤ c."""
    groups: list[list[Term]] = []
    for formula in formulas:
        last = groups[-1][-1] if groups else formula
        if groups and _is(last, *_ORDERS) and _is(formula, *_ORDERS) and last.args[1] is formula.args[0]:
            groups[-1].append(formula)
        else:
            groups.append([formula])
    return [_chain(group) if len(group) > 1 else _within(group[0], level) for group in groups]


def _chain(links: list[Term], first: Term | None = None) -> str:
    """A chain such as a < b ≤ c. A single link is turned round to put `first` on its left, or a number on its right."""
    small, large = links[0].args
    if len(links) == 1 and (large is first or small.op == "number"):
        return f"{_within(large, SUM)} {_ORDERS[links[0].op][1]} {_within(small, SUM)}"
    return " ".join([_within(small, SUM), *(f"{_ORDERS[link.op][0]} {_within(link.args[1], SUM)}" for link in links)])


def _raised(term: Term, power: int | str) -> str:
    if _is(term, "root") and isinstance(power, int) and power % term.args[1].head:
        return _raised(term.args[0], f"{power}/{term.args[1].head}")
    base = _within(term, ATOM)
    return f"{{{base}}}^{{{power}}}" if "^" in base or "'" in base else f"{base}^{{{power}}}"


def _within(term: Term, need: int) -> str:
    text, level = _shown(term)
    if level >= need:
        return text
    # A line cannot break between brackets that stretch.
    return rf"\left({text}\right)" if level >= SUM and r"\frac" in text else f"({text})"


def _factors(term: Term) -> list[Term]:
    if term.op not in ("*", "times") or alias_of(term):
        return [term]
    return [factor for arg in term.args[:: -1 if term.op == "times" else 1] for factor in _factors(arg)]


def _product(term: Term) -> tuple[str, int]:
    coefficient: Any = 1
    powers: dict[Term, int] = {}
    for factor in (f for arg in term.args[:: -1 if term.op == "times" else 1] for f in _factors(arg)):
        if factor.op == "number":
            coefficient *= factor.head
        else:
            powers[factor] = powers.get(factor, 0) + 1
    parts = [_within(f, PRODUCT) if n == 1 else _raised(f, n) for f, n in powers.items()]
    lead = [] if abs(coefficient) == 1 and parts else [latex(scalar(abs(coefficient)))]
    text = r"\, ".join([*lead, *parts])
    return ("-" + text, SUM) if coefficient < 0 else (text, PRODUCT)


def _indexed(name: str, arguments: Any) -> str:
    indices = ", ".join(latex(argument) for argument in arguments if isinstance(argument, Integer))
    others = ", ".join(latex(argument) for argument in arguments if not isinstance(argument, Integer))
    if "#" in name:
        return re.sub(r"(?<=[_^])#", "{#}", name).replace("#", indices)
    name = f"{{{name}}}" if indices and "_" in name else name
    subscript = f"_{{{indices}}}" if indices else ""
    return name + subscript + (f"({others})" if others and not name.startswith(others + "^") else "")


def alias_of(term: Term) -> tuple[Term, str, str, dict[Term, Term]] | None:
    for pattern, name, about in _aliases.get(term.op, ()):
        if (found := matched(pattern, term)) is not None:
            return pattern, name, about, found
    return None
