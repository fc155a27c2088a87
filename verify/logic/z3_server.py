"""Answers each question with z3's verdict on a text in SMT-LIB, and a model if there is one."""

import json
import sys

import z3


def answer(script: str, tactic: str, seed: int, work: int, milliseconds: int) -> tuple[str, dict[str, str]]:
    context = z3.Context()  # its own, since z3's choices depend on what a context has seen
    core = z3.With(z3.Tactic(tactic, context), ctx=context, **({"shuffle_vars": True, "seed": seed} if seed else {}))
    solver = z3.Then("simplify", "propagate-values", "solve-eqs", core, ctx=context).solver()
    solver.set(rlimit=work, timeout=milliseconds)
    solver.from_string(script)
    verdict = str(solver.check())
    model = solver.model() if verdict == "sat" else {}
    values = {str(name): model[name] for name in model}
    return verdict, {n: v.as_decimal(6).rstrip("?") if hasattr(v, "as_decimal") else str(v) for n, v in values.items()}


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(answer(*json.loads(line))), flush=True)
