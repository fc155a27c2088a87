"""`lemmacheck audit`: a float64 subproblem solver, or steps that it recorded, against the reference."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields, replace
from pathlib import Path

from mpmath import mp

from verify.audit import recorded, text
from verify.audit.adapters import ADAPTERS, adapter_named
from verify.audit.child import Child
from verify.audit.fields import listed, proper_name
from verify.audit.judge import judge
from verify.audit.problems import DIGITS, SUBPROBLEMS, Cubic, Problem
from verify.audit.process import Reply, Solver
from verify.audit.program import Program
from verify.audit.promise import HARMLESS, LARGEST, MAX_DIMENSION, METHODS, SMALLEST, Promise, flag
from verify.audit.search import MAX_INPUTS, Audit, Trial
from verify.commands import audit_minimiser
from verify.commands.console import say_as_script
from verify.errors import UsageError

MAX_SECONDS = 86400
SINGLE_ROUNDING = 1e-5  # the default --rounding for a step that was stored in float32
TOLERANCES = {
    "overshoot": "how far beyond the radius a step may be, as a share of it",
    "cauchy": "the share of the Cauchy decrease that a step must reach",
    "share": "the share of the optimal decrease that a step must reach; 0 for dogleg and cg",
    "method_share": "for dogleg and cg, the share of the decrease at the method's own point that a step must reach",
    "rounding": "the relative error in g, H and sigma that is forgiven",
    "absolute": "a shortfall in the decrease that is forgiven at any scale",
    "krylov": "for a Krylov solver, the relative residual at which it stops, which excuses the hard case; 0.5 for cg",
}


def main(arguments: Namespace) -> int:
    if arguments.options[:1] in (["minimiser"], ["minimizer"]):
        return audit_minimiser.main(arguments.options[1:])
    options = _parser().parse_intermixed_args(arguments.options)
    if sum(source is not None for source in (options.solver, options.command, options.recorded)) != 1:
        raise UsageError("give exactly one of SOLVER, --command and --recorded")
    with mp.workdps(DIGITS):
        return _audit_solver(options) if options.recorded is None else _judge_records(options)


def _audit_solver(options: Namespace) -> int:
    if not 1 <= options.inputs <= MAX_INPUTS:
        raise UsageError(f"--inputs must be from 1 to {MAX_INPUTS}, but is {options.inputs}")
    if not 0.01 <= options.time_limit <= MAX_SECONDS:
        raise UsageError(f"--time-limit must be from 0.01 to {MAX_SECONDS} seconds, but is {options.time_limit}")
    if options.subproblem is None:
        raise UsageError(f"name the subproblem: {' or '.join(SUBPROBLEMS)}")
    subproblem, (solver, own) = SUBPROBLEMS[options.subproblem], _solver(options)
    promise = _promise(options, own, subproblem)
    with solver:
        audit = Audit(solver, promise, options.time_limit)
        survey = audit.survey(subproblem, options.inputs, options.seed)
        say_as_script(f"{options.solver or options.command}, judged with --seed {options.seed} {text.terms(promise)}")
        say_as_script(text.restrictions(promise))
        say_as_script(text.summary(survey, options.inputs))
        for failure in audit.failures(survey):
            say_as_script(f"\n{text.script(failure, solver)}")
    return 1 if survey.counts else 0


def _judge_records(options: Namespace) -> int:
    records = recorded.read(options.recorded, options.subproblem)
    own = METHODS[options.method or "exact"]
    if any(record.is_single for record in records):
        own = replace(own, rounding=SINGLE_ROUNDING)
    promises = [_promise(options, own, type(record.problem)) for record in records]
    say_as_script(
        f"judged with {text.terms(replace(promises[0], bounds=all(record.problem.lower for record in records)))}"
    )
    if unused := dict.fromkeys(name for record in records for name in record.unused):
        is_a_log = "accepted" in map(proper_name, unused)
        say_as_script(f"not used: {listed(unused)}" + "; `audit minimiser --recorded` judges the whole run" * is_a_log)
    failed = 0
    for index, (record, promise) in enumerate(zip(records, promises), 1):
        reply = Reply(step=record.step)
        trial = Trial(record.problem, reply, judge(record.problem, reply, promise, record.predicted))
        failed += bool(trial.judgement.failures)
        say_as_script(f"\n{text.comparison(index, trial)}")
    say_as_script(f"\n{failed} of {len(records)} failed" if failed else "\npassed")
    return 1 if failed else 0


def _solver(options: Namespace) -> tuple[Solver, Promise]:
    """The solver, and what it promises unless the options say otherwise."""
    solver, promise = options.solver, METHODS[options.method or "exact"]
    if solver is None:
        return Program(options.command), promise
    if (adapter := adapter_named(solver, ADAPTERS)) is None:
        return Child(solver, "g, H, radius or sigma" + ", lower, upper" * bool(options.bounds)), promise
    if options.bounds:
        raise UsageError(f"{solver} takes no bounds")
    if adapter.subproblem != options.subproblem:
        raise UsageError(f"{solver} solves the {adapter.subproblem} subproblem, not the {options.subproblem} one")
    return Child(adapter.target), adapter.promise if options.method in (None, adapter.promise.method) else promise


def _promise(options: Namespace, own: Promise, subproblem: type[Problem]) -> Promise:
    if subproblem is Cubic and own.method != "exact":
        raise UsageError(f"--method {own.method} is for the trust-region subproblem, not the cubic one")
    if options.method_share is not None and own.method == "exact":
        raise UsageError("--method-share needs --method dogleg or cg; an exact solver has --share")
    if options.bounds and (own.method != "exact" or options.share is not None):
        raise UsageError(
            "with --bounds a step is held to the generalized Cauchy point alone, and --cauchy sets its share"
        )
    given = {field.name: getattr(options, field.name) for field in fields(Promise)}
    return replace(own, **{name: value for name, value in given.items() if value is not None})


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        "lemmacheck audit",
        description="Hold a float64 solver (g, H, radius or sigma) -> step against the 50-digit reference.",
        epilog="For a whole minimiser, see `lemmacheck audit minimiser --help`. "
        "A built-in solver is judged by its own promises, unless these options say otherwise.",
    )
    add = parser.add_argument
    add("subproblem", nargs="?", choices=SUBPROBLEMS, help="may be left out with --recorded")
    add("solver", nargs="?", metavar="SOLVER", help=f"MODULE:FUNCTION, FILE.py:FUNCTION, or {', '.join(ADAPTERS)}")
    add("--command", metavar='"PROGRAM ARGS"', help="a program that answers each line `n radius g H` with n numbers")
    add("--recorded", type=Path, metavar="FILE", help="JSON, CSV, .npz or .mat with g, H, radius or sigma, and step")
    add = parser.add_argument_group("what the solver promises").add_argument
    add(
        "--method", choices=METHODS, help="the minimiser, the dogleg point or the Steihaug-Toint point (default: exact)"
    )
    for name, meaning in TOLERANCES.items():
        add(flag(name), type=float, metavar="X", help=f"{meaning} (default: {getattr(Promise, name):g})")
    add("--bounds", action="store_true", default=None, help="it also takes lower and upper, which bound the step")
    add("--allow", action="append", choices=HARMLESS, help="let the solver change its arguments, or print")
    add = parser.add_argument_group("which inputs it is given (no effect on --recorded)").add_argument
    add("--hessian", choices=("any", "definite"), help="default: positive definite for dogleg, else any")
    add("--gradient", choices=("any", "nonzero"), help="default: nonzero for dogleg and cg, else any")
    add("--min-dimension", type=int, metavar="N", help="default: 1")
    add("--max-dimension", type=int, metavar="N", help=f"default: {MAX_DIMENSION}")
    add("--min-scale", type=float, metavar="X", help=f"of g, H and the radius or sigma (default: {SMALLEST:g})")
    add("--max-scale", type=float, metavar="X", help=f"default: {LARGEST:g}")
    add("--seed", type=int, default=0, help="default: 0")
    add("--inputs", type=int, default=1000, metavar="N", help=f"how many to try, up to {MAX_INPUTS} (default: 1000)")
    add("--time-limit", type=float, default=5, metavar="SECONDS", help="for one call (default: 5)")
    return parser
