"""Declarations: papers, claims, findings and the premises of proofs."""

import inspect
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, wraps
from pathlib import Path
from types import CodeType
from typing import Any

from verify.errors import UsageError
from verify.language.checks import Checks, refuse_idle_helpers
from verify.language.policy import BUILT_IN, Policy, policy_for
from verify.language.sources import Source
from verify.language.strategies import is_strategy, source_of

Checker = Callable[..., Checks]
Each = Callable[[Any], Iterable[Any]]

# The most serious first.
FINDING_KINDS = (
    "undefined step",
    "false conclusion",
    "missing hypothesis",
    "wrong constant",
    "boundary case",
    "faulty illustration",
)
SEVERITIES = ("substantive", "erratum", "reading")  # the most serious first; a reading refutes no paper
COSTS = (
    "nothing",
    "stronger hypothesis",
    "changed algorithm",
    "weaker conclusion",
    "stronger hypothesis and a weaker conclusion",
)
_DECLARED = "__claims__"
finding_names: set[str] = set()  # of all that have been declared
REGIME_INSTANCES = 5  # in the default profile, unless the claim asks for more


@dataclass(frozen=True)
class Paper:
    """Assign one to PAPER in a module of claims, or in its package."""

    key: str
    title: str = ""
    short_title: str = ""
    authors: str = ""
    citation: str = ""
    doi: str = ""
    version: str = ""
    """The version of the text that was checked."""
    results: Sequence[str] = ()
    """Its numbered results, in order."""
    notes: Sequence[str] = ()
    """What holds for all its claims: readings, repairs to the algorithm, notes on the text."""
    bound: str = ""
    """Its main bound in your own words. A main claim that is a `@theorem` needs none, since its term is shown."""
    main_claims: Sequence[str] = ()
    """The ids of the claims that state its main bounds. The report builds the bottom line from them."""
    hypotheses: Mapping[str, Sequence[str]] = field(default_factory=dict, hash=False)
    """The labels of the hypotheses that it lists for each result, its standing assumptions among them. A key such as
    "Lemma 1 (2)" adds those of one equation. Any other hypothesis counts as added, and needs a finding."""
    is_supplement: bool = False
    """It is no publication, so the report gives it a page and leaves it out of the totals."""


@dataclass(frozen=True)
class Finding:
    """What a refutation means. Claims that fail for one reason share one. It is reported only if they are refuted."""

    kind: str
    summary: str
    """One plain sentence."""
    explanation: str
    order_survives: bool = True
    """Whether the paper's order of complexity stands, for the problem and the stopping rule that it states."""
    repairs: Sequence[str] = ()
    """The ids of the repaired claims."""
    notebook: str = ""
    """A script in notebooks/, beside the claim, that checks a counterexample with no help from this project."""
    prior_work: str = ""
    severity: str = ""
    """`substantive` needs a new hypothesis, algorithm or conclusion. An `erratum` is mended in one line. A `reading`
    fails under one reading of the text, and holds under another that is as natural."""
    cost: str = ""
    """What the repair takes: one of COSTS."""
    corrections: Sequence[tuple[str, str, str]] = ()
    """An erratum's lines, each (where, printed, corrected): "In (43), for … read …"."""
    name: str = ""
    """A few words to refer to it by. Claims that are checked with it mended give this name in `assumes`."""
    also_refutes: Sequence[str] = ()
    """The ids of claims that are checked with it mended, and that its notebook shows to be false as printed."""
    also_named: Sequence[str] = ()
    """The names of further gaps that it covers."""

    def __post_init__(self) -> None:
        if self.kind not in FINDING_KINDS:
            raise UsageError(f"a finding's kind is one of {', '.join(FINDING_KINDS)}; got {self.kind!r}")
        for label, value, allowed in (("severity", self.severity, SEVERITIES), ("cost", self.cost, COSTS)):
            if value and value not in allowed:
                raise UsageError(f"a finding's {label} is one of {', '.join(allowed)}; got {value!r}")
        if not all(isinstance(line, tuple | list) and len(line) == 3 for line in self.corrections):
            raise UsageError("corrections= takes a list of triples: (where, printed, corrected)")
        finding_names.update(filter(None, (self.name, *self.also_named)))


@dataclass(frozen=True, eq=False)
class Premise:
    """Something that a proof takes for granted, and that is checked on every instance instead."""

    function: Checker
    kind: str
    name: str

    def __call__(self, *arguments: Any) -> Checks:
        return self.function(*arguments)


def hypothesis(name: str) -> Callable[[Checker], Premise]:
    """Declare a premise that is a hypothesis of the claim, or a standing assumption of its paper."""
    return lambda function: Premise(function, "hypothesis", name)


def definition(name: str) -> Callable[[Checker], Premise]:
    """Declare a premise that is a definition, or a step of the algorithm that the claim is about."""
    return lambda function: Premise(function, "definition", name)


def fact(name: str) -> Callable[[Checker], Premise]:
    """Declare a premise that is a named standard fact, such as the Cauchy–Schwarz inequality."""
    return lambda function: Premise(function, "fact", name)


@dataclass(frozen=True, eq=False)
class Claim:
    function: Checker
    paper: Paper
    result: str
    given: Source
    each: Each | None = None
    equation: str = ""
    form: str = ""
    uses: Sequence[str] = ()
    regimes: Mapping[str, int] = field(default_factory=dict)
    proof: Sequence["Premise | Claim"] = ()
    finding: Finding | None = None
    reading: str = ""
    note: str = ""
    finite_horizon: bool = False
    effort: float = 1
    assumes: Sequence[str] = ()
    original: "Claim | None" = None
    """The claim that `applied_to` made this one from."""
    formal: Any = None
    """The statement as a term, if it was declared with `verify.proof.theorem`."""
    checklist: Any = None
    """For checks on terms: a function that returns their Checklist."""
    namespace: dict[str, Any] = field(default_factory=dict, repr=False)
    """The globals of the module that declared it."""
    only_where: "Claim | None" = None
    """An instance is passed over unless it meets the hypotheses of this claim."""
    sample: float | None = None
    """For a premise: its survey ends after this share of the profile's instances, whether or not they met it."""

    def __call__(self, *arguments: Any) -> Checks:
        return self.function(*arguments)

    @cached_property
    def id(self) -> str:
        path = "/".join(slug(part) for part in (self.paper.key, self.result, self.equation) if part)
        return f"{path}~{slug(self.form)}" if self.form else path

    @property
    def statement(self) -> str:
        return inspect.getdoc(self.function) or ""

    @property
    def code(self) -> CodeType:
        """As its author wrote it."""
        return inspect.unwrap(self.function).__code__

    @cached_property
    def path(self) -> Path:
        """The file that declared it."""
        return Path(self.namespace.get("__file__") or self.code.co_filename).resolve()

    @cached_property
    def policy(self) -> Policy:
        return policy_for(self.path)

    @property
    def location(self) -> str:
        file = Path(self.code.co_filename).resolve()
        name = file.relative_to(BUILT_IN.parent).as_posix() if self.policy.is_shipped else file.name
        return f"{name}:{self.code.co_firstlineno}"

    @property
    def listed_hypotheses(self) -> list[str] | None:
        """The labels that its paper lists for it, if that is recorded."""
        lists = self.paper.hypotheses
        own = lists.get(f"{self.result} ({self.equation.partition(',')[0]})", ())
        return [*lists[self.result], *own] if self.result in lists else None

    @cached_property
    def premises(self) -> tuple[Premise, ...]:
        """All that the proof rests on, through earlier claims too."""
        nested = (p.premises if isinstance(p, Claim) else (p,) for p in self.proof)
        return tuple(dict.fromkeys(premise for group in nested for premise in group))


def claim(
    result: str,
    *,
    given: Source | Any,
    each: Each | None = None,
    equation: str = "",
    form: str = "",
    uses: Sequence[str] = (),
    regimes: Sequence[str] | Mapping[str, int] = (),
    proof: Sequence[Premise | Claim] = (),
    finding: Finding | None = None,
    reading: str = "",
    note: str = "",
    finite_horizon: bool = False,
    effort: float = 1,
    assumes: Sequence[str] = (),
) -> Callable[[Checker], Claim]:
    """Declare a claim. The function's docstring states it, and its body yields the checks. See docs/claims.md."""
    if not isinstance(result, str) or not slug(result):
        raise UsageError('a claim needs a name, as in @claim("Lemma 1", given=...)')
    if not (is_strategy(given) or (callable(given) and hasattr(given, "__qualname__"))):
        raise UsageError("given= takes a Hypothesis strategy, or a function of one argument, `draw`, uncalled")
    if getattr(given, "is_hypothesis_strategy_function", False):
        raise UsageError(f"given= takes a strategy, and {given.__name__} makes one: write {given.__name__}(...)")
    if any(isinstance(names, str) for names in (uses, regimes, assumes)):
        raise UsageError("uses=, regimes= and assumes= take lists of names")
    if not all(isinstance(premise, Premise | Claim) for premise in proof):
        raise UsageError("proof= takes claims, and functions marked with @hypothesis, @definition or @fact")
    counts = regimes if isinstance(regimes, Mapping) else dict.fromkeys(regimes, REGIME_INSTANCES)

    def declare(function: Checker) -> Claim:
        if not inspect.isgeneratorfunction(function):
            raise UsageError(f"{function.__name__} must yield its checks, as in `yield at_most(a, b)`")
        if arity(function) != (2 if each else 1):
            wanted = "two arguments: the instance and an item of each=" if each else "one argument: the instance"
            raise UsageError(f"{function.__name__} must take {wanted}")
        details = (uses, counts, proof, finding, reading, note, finite_horizon, effort, assumes)
        refuse_idle_helpers(function)
        source = source_of(given, f"{function.__module__}.{function.__qualname__}") if is_strategy(given) else given
        scope = _module_being_imported() or inspect.unwrap(function).__globals__
        paper = _paper_of(scope, function)
        return register(Claim(function, paper, result, source, each, equation, form, *details, namespace=scope))

    return declare


def applied_to(part: Callable[[Any, Any], Any], *premises: Premise | Claim) -> list[Premise | Claim]:
    """Premises of one argument, said of a part of (instance, item): those about a step, of each iteration's step."""
    return [_applied(part, premise) for premise in premises]


@cache
def _applied(part: Callable[[Any, Any], Any], premise: Premise | Claim) -> Premise | Claim:
    @wraps(premise.function)
    def function(instance: Any, item: Any) -> Checks:
        return premise(part(instance, item))

    if isinstance(premise, Claim):
        return replace(
            premise, function=function, proof=applied_to(part, *premise.proof), original=premise.original or premise
        )
    return replace(premise, function=function)


def declared_in(namespace: dict[str, Any]) -> list[Claim]:
    """Every claim that was declared while this module ran, whether or not a name still holds it."""
    return list(namespace.get(_DECLARED, ()))


def register(made: Claim, in_place_of: Claim | None = None) -> Claim:
    if made.namespace is _module_being_imported():
        made.namespace[_DECLARED] = [
            *(other for other in declared_in(made.namespace) if other is not in_place_of),
            made,
        ]
    return made


def arity(function: Checker) -> int:
    return function.__code__.co_argcount


def slug(text: str) -> str:
    return re.sub(r"[^\w.]+", "-", text.lower()).strip("-.")


def file_stem(claim_id: str) -> str:
    return claim_id.replace("/", "_")


def _module_being_imported() -> dict[str, Any] | None:
    """Its globals. A claim belongs to that module, even if a helper from another one declares it."""
    frame: Any = sys._getframe(1)
    while frame and frame.f_code.co_name != "<module>":
        frame = frame.f_back
    is_import = frame and "__file__" in frame.f_globals and frame.f_globals.get("__name__") != "__main__"
    return frame.f_globals if is_import else None


def _paper_of(scope: dict[str, Any], function: Checker) -> Paper:
    package = sys.modules.get(scope.get("__package__") or "")
    for candidate in (scope.get("PAPER"), getattr(package, "PAPER", None)):
        if isinstance(candidate, Paper):
            return candidate
    return Paper(slug(Path(scope.get("__file__") or inspect.unwrap(function).__code__.co_filename).stem))
