"""`lemmacheck audit minimiser`: a whole minimiser, or a log that it stored, against the rules of its algorithm."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from pathlib import Path

import numpy as np

from verify.audit.adapters import MINIMISERS, adapter_named
from verify.audit.child import Child
from verify.audit.fields import listed
from verify.audit.minimisers import coverage, judge, stored, text
from verify.audit.minimisers.constants import Ranges
from verify.audit.minimisers.judge import Fault, Run, Standard
from verify.audit.minimisers.methods import ALGORITHMS
from verify.audit.minimisers.problems import NOT_FINITE, SHAPES, Problems
from verify.audit.minimisers.search import Audit, Survey
from verify.audit.promise import flag
from verify.commands.console import say_as_script
from verify.errors import UsageError

LIMITS = {
    "tolerance": (1e-300, 1e300),
    "iterations": (1, 10**9),
    "rounding": (1e-15, 1e-3),
    "cauchy": (0, 1),
    "overshoot": (0, 10),
    "inputs": (1, 5000),
    "time_limit": (0.01, 86400),
    "min_dimension": (1, 8),
    "max_dimension": (1, 50),
}
WATCHED = """\
It gives no records, so only its evaluations and its last point were judged. These rules could not be checked: the
model's decrease, the step's length, the ratio, which steps are taken, and the update of the radius or sigma."""


def main(words: Sequence[str]) -> int:
    options = _parser().parse_intermixed_args(words)
    if (options.minimiser is None) == (options.recorded is None):
        raise UsageError("give exactly one of MINIMISER and --recorded")
    for name, (least, most) in LIMITS.items():
        if (value := getattr(options, name)) is not None and not least <= value <= most:
            raise UsageError(f"{flag(name)} must be from {least:g} to {most:g}, but is {value}")
    if options.min_dimension > options.max_dimension:
        raise UsageError("--min-dimension must not exceed --max-dimension")
    given = {field.name: getattr(options, field.name) for field in fields(Standard)}
    standard = Standard(**{name: value for name, value in given.items() if value is not None})
    with np.errstate(all="ignore"):  # what overflows is unknown, and then excuses
        return _judge_log(options, standard) if options.recorded else _audit(options, standard)


def _audit(options: Namespace, standard: Standard) -> int:
    adapter = adapter_named(options.minimiser, MINIMISERS)
    is_convex = (options.hessian or (adapter and adapter.promise.hessian)) == "definite"
    shapes = [name for name, shape in SHAPES.items() if shape.is_convex or not is_convex]
    shapes = [name for name in shapes if options.domain == "any" or name not in NOT_FINITE]
    rng = np.random.default_rng([abs(options.seed), options.seed < 0])
    with Child(adapter.target if adapter else options.minimiser, "f, gradient, hessian, x0") as minimiser:
        audit = Audit(minimiser, standard, options.algorithm, options.time_limit)
        survey = audit.survey(Problems(shapes, (options.min_dimension, options.max_dimension), rng), options.inputs)
        say_as_script("\n".join([f"{options.minimiser}, judged with --seed {options.seed}", *_summary(survey)]))
        for failure in audit.failures(survey):
            say_as_script(f"\n{text.script(failure, minimiser)}")
    return 1 if survey.counts else 0


def _summary(survey: Survey) -> Iterator[str]:
    trials = [*survey.passed, *survey.examples.values()]
    runs, total = [trial.run for trial in trials if trial.run], len(survey.passed) + survey.counts.total()
    yield f"{total} runs: {total - survey.searched} drawn, {survey.searched} from a search"
    yield f"held to {runs[0].method.title}, on {sum(len(run.log) for run in runs)} iterations" if runs else WATCHED
    if unused := dict.fromkeys(name for trial in trials for name in trial.unused):
        yield f"not used: {listed(unused)}"
    if survey.unfinished:
        yield f"{len(survey.unfinished)} were still under way at a limit on iterations, so their ends were not judged"
    if survey.counts:
        yield "\nfailed  kind"
        yield from (f"{count:6}  {text.deed(kind)}" for kind, count in survey.counts.items())
        return
    if survey.ranges:
        smooth = [run for run in runs if run.problem and run.problem.is_smooth]
        yield from _explained(runs[0], smooth, survey.ranges, f"Of the {len(smooth)} runs on smooth problems")
    yield "\npassed. That is evidence about these runs, and no proof about the code."


def _explained(first: Run, covered: list[Run], ranges: Ranges, subject: str) -> Iterator[str]:
    yield from ("\nThese constants explain every iteration:", *text.all_ranges(ranges, first))
    if covered:
        yield from (f"\n{subject}:", *(f"  {line}" for line in coverage.theorems(covered, ranges)))


def _judge_log(options: Namespace, standard: Standard) -> int:
    log, method, gradient, unused = stored.read(options.recorded, options.algorithm)
    run = Run(log if options.rounding else replace(log, errors=stored.errors_of(log)), method, standard)
    lines = [f"{len(log)} iterations, held to {method.title}"]
    if relative := run.log.errors.get("x", (0, 0))[0]:
        lines.append(
            f"its numbers are short, so each is allowed a relative error of {relative:g}; --rounding sets another"
        )
    lines += [f"not used: {listed(unused)}"] * bool(unused)
    if unknown := int(np.isposinf(log["f_trial"]).sum()):
        lines.append(f"{unknown} rejected steps have no finite f_trial or rho, so they are taken to have failed")
    fault, ranges = judge.against_the_rules(run, run.admissible())
    is_critical = gradient is not None and np.linalg.norm(gradient) <= (standard.tolerance or 0) * len(gradient) ** 0.5
    fault = fault or (None if is_critical else _ending(run, gradient))
    if fault:
        lines += [f"\nfailed: it {text.deed(fault.kind)}", *(f"  {line}" for line in text.explanation(fault, run))]
    else:
        unjudged = "Its end was not judged, which needs --tolerance and the last gradient. " * (not is_critical)
        lines += [
            *_explained(run, [run], ranges, "Of this run"),
            f"\npassed. {unjudged}That is evidence about this run.",
        ]
    say_as_script("\n".join(lines))
    return 1 if fault else 0


def _ending(run: Run, gradient: np.ndarray | None) -> Fault | None:
    """A log may have been cut short, so its last gradient counts only against a tolerance that is given."""
    if gradient is not None and run.standard.tolerance:
        return Fault("early stop", f"its last gradient has norm {np.linalg.norm(gradient):.3g}")
    is_measurable = run.middle(run.method.decrease)[-1] > run.standard.rounding * max(1, abs(run.log["f"][-1]))
    return judge.stall(run.log, run.method.size) if is_measurable else None


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        "lemmacheck audit minimiser",
        description="Hold a minimiser (f, gradient, hessian, x0) to the rules of its algorithm. It yields a record for "
        "each iteration, with x, step, accepted, and radius or sigma; or it returns its last point.",
    )
    add = parser.add_argument
    add("minimiser", nargs="?", metavar="MINIMISER", help=f"MODULE:NAME, FILE.py:NAME, or {', '.join(MINIMISERS)}")
    add("--recorded", type=Path, metavar="FILE", help="JSON, CSV, .npz or .mat with such records, and f, g and H")
    add = parser.add_argument_group("what it promises").add_argument
    add("--algorithm", choices=ALGORITHMS, help="default: arc for records with sigma, trust-region for a radius")
    add("--tolerance", type=float, metavar="X", help="the gradient at which it may stop (default: 1e-3, relative)")
    add("--iterations", type=int, metavar="N", help="its own limit on iterations, if that is below 50")
    add("--cauchy", type=float, metavar="X", help="the least share of the Cauchy decrease (default: 0.01; arc: 0.99)")
    add("--overshoot", type=float, metavar="X", help="how far beyond the radius a step may be (default: 0.1)")
    add("--rounding", type=float, metavar="X", help="the relative error that is forgiven (default: 1e-12)")
    add = parser.add_argument_group("which problems it is given (no effect on --recorded)").add_argument
    add("--hessian", choices=("any", "definite"), help="definite gives strictly convex problems only")
    add("--domain", choices=("any", "everywhere"), default="any", help="everywhere gives no f that is NaN or infinite")
    add("--min-dimension", type=int, default=1, metavar="N", help="default: 1")
    add("--max-dimension", type=int, default=8, metavar="N", help="default: 8")
    add("--seed", type=int, default=0, help="default: 0")
    add("--inputs", type=int, default=300, metavar="N", help="how many runs (default: 300)")
    add("--time-limit", type=float, default=10, metavar="SECONDS", help="for one run (default: 10)")
    return parser
