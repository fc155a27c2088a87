"""`lemmacheck audit`: a float64 subproblem solver against the reference."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields, replace
from importlib.util import find_spec

from verify.audit import text
from verify.audit.adapters import ADAPTERS
from verify.audit.child import Child
from verify.audit.problems import SUBPROBLEMS
from verify.audit.promise import HARMLESS, Promise
from verify.audit.search import MAX_INPUTS, Audit
from verify.errors import UsageError

MAX_SECONDS = 86400
TOLERANCES = {
    "overshoot": "how far beyond the radius a step may be, as a share of it",
    "cauchy": "the share of the Cauchy decrease that a step must reach",
    "share": "the share of the optimal decrease that a step must reach",
    "rounding": "the relative error in g, H and sigma that is forgiven",
    "absolute": "a shortfall in the decrease that is forgiven at any scale",
    "krylov": "for a Krylov solver, the relative residual at which it stops; the hard case is then excused",
}


def main(arguments: Namespace) -> int:
    options = _parser().parse_args(arguments.options)
    if not 1 <= options.inputs <= MAX_INPUTS:
        raise UsageError(f"--inputs must be from 1 to {MAX_INPUTS}, but is {options.inputs}")
    if not 0.01 <= options.time_limit <= MAX_SECONDS:
        raise UsageError(f"--time-limit must be from 0.01 to {MAX_SECONDS} seconds, but is {options.time_limit}")
    target, promise = _solver(options.subproblem, options.solver)
    given = {field.name: getattr(options, field.name) for field in fields(Promise)}
    promise = replace(promise, **{name: value for name, value in given.items() if value is not None})
    with Child(target) as child:
        audit = Audit(child, promise, options.time_limit)
        survey = audit.survey(SUBPROBLEMS[options.subproblem], options.inputs, options.seed)
        terms = " ".join(f"--{name} {getattr(promise, name):g}" for name in TOLERANCES)
        print(f"{options.solver}, judged with --seed {options.seed} {terms}")
        print(text.summary(survey, options.inputs), flush=True)
        for failure in audit.failures(survey):
            print(f"\n{text.script(failure, child)}", flush=True)
    return 1 if survey.counts else 0


def _solver(subproblem: str, solver: str) -> tuple[str, Promise]:
    adapter = next((adapter for name, adapter in ADAPTERS.items() if solver in (name, adapter.target)), None)
    if adapter is None:
        if ":" not in solver:
            raise UsageError(f"the solver must be MODULE:FUNCTION, FILE.py:FUNCTION or one of {', '.join(ADAPTERS)}")
        return solver, Promise()
    if adapter.subproblem != subproblem:
        raise UsageError(f"{solver} solves the {adapter.subproblem} subproblem, not the {subproblem} one")
    if not find_spec(adapter.package):
        raise UsageError(f"{solver} needs the peers extra: run `make peers`, or `pip install galahad-optrove`")
    return adapter.target, adapter.promise


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        "lemmacheck audit",
        description="Hold a float64 function (g, H, radius or sigma) -> step against the 50-digit reference.",
        epilog="A built-in solver is judged by its own promises, unless these options say otherwise.",
    )
    add = parser.add_argument
    add("subproblem", choices=SUBPROBLEMS)
    add("solver", metavar="SOLVER", help=f"MODULE:FUNCTION, FILE.py:FUNCTION, or one of {', '.join(ADAPTERS)}")
    add("--seed", type=int, default=0, help="default: 0")
    add("--inputs", type=int, default=1000, metavar="N", help=f"how many to try, up to {MAX_INPUTS} (default: 1000)")
    add("--time-limit", type=float, default=5, metavar="SECONDS", help="for one call (default: 5)")
    for name, meaning in TOLERANCES.items():
        add(f"--{name}", type=float, metavar="X", help=f"{meaning} (default: {getattr(Promise, name):g})")
    add("--allow", action="append", choices=HARMLESS, help="let the solver change its arguments, or print")
    return parser
