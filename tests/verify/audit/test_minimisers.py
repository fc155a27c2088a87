import csv
import json
import re
import subprocess
import sys

import audited_minimisers
import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der, rosen_hess

from verify.audit.minimisers.problems import SHAPES, Problem

FILE = audited_minimisers.__file__


@pytest.fixture
def audit(command):
    return lambda name, *options: command("minimiser", f"{FILE}:{name}", "--inputs=25", *options)


@pytest.mark.parametrize("name", ["any_decrease", "by_length", "by_cg", "by_cauchy_points", "shifted_model", "quiet"])
def test_a_correct_variant_passes(audit, name):
    code, output = audit(name)
    assert code == 0, output


def test_a_pass_gives_ranges_that_hold_the_constants_and_the_theorems_that_apply(audit):
    code, output = audit("arc")
    low, high = map(float, re.search(r"(\S+) <= eta_1 <= (\S+)", output).groups())
    assert code == 0 and low <= 0.1 <= high < 0.5 and "1 < gamma_1 <= 3 " in output
    assert re.search(r"Corollary 3.4 \S+ applies.*\n  Corollary 5.3 \S+ applies", output)


def test_a_pass_says_which_rule_keeps_a_theorem_from_applying(audit):
    code, output = audit("arc_by_cauchy_points")
    assert code == 0 and re.search(
        r"3.4 \S+ applies.*\n.*5.3 \S+ does not apply, as TC.s fails at iteration \d", output
    )


def test_a_minimiser_without_records_is_told_what_was_not_checked(audit):
    assert "could not be checked" in audit("quiet", "--inputs=3")[1]


def test_trace_is_judged_on_request(audit):
    assert "say which counts" in audit("trace")[1]
    code, output = audit("trace", "--algorithm=trace")
    assert code == 0 and "Theorem 3.25 (trace/theorem-3.25/3.22) applies, if these hold" in output, output


@pytest.mark.parametrize(
    ("words", "kind"),
    [
        (["takes_uphill_steps"], "The next point"),
        (["forgets_the_half"], "predicted"),
        (["ignores_nan"], "The next radius"),
        (["quietly_ignores_nan", "--inputs=80"], "stall"),
        (["stops_early"], "early stop"),
        (["trust_region", "--tolerance=1e-12", "--rounding=1e-15", "--inputs=60"], "early stop"),
        (["overshoots"], "The region"),
        (["always_shrinks"], "The next radius"),
        (["keeps_a_failed_radius", "--inputs=60"], "The next radius"),
        (["raises_a_good_weight"], "Step 4 (2.5)"),
        (["falls_short_of_cauchy"], "Step 1 (2.2)"),
        (["trace_grows_on_failure", "--algorithm=trace"], "Steps 5, 10 and 14"),
        (["records_the_next_point"], "record"),
        (["raises"], "exception"),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_a_fault_is_named(audit, words, kind):
    code, output = audit(*words)
    assert code == 1 and f"\n# {kind}: " in output, output


def test_a_failure_is_a_small_script_that_shows_it(audit):
    script = audit("ignores_nan")[1].rpartition("\n\n")[2]
    iteration = int(re.search(r"# iteration (\d+): radius (\S+) -> \2, .*not finite, rejected", script)[1])
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.splitlines()
    assert "return x[0] - np.log(x[0])" in script and "'rho': nan" in printed[iteration]


def test_scipy_stalls_outside_the_domain(command):
    code, output = command("minimiser", "scipy-ncg", "--inputs=30")
    assert code == 1 and "np.log" in output
    assert command("minimiser", "scipy-ncg", "--inputs=30", "--domain=everywhere")[0] == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["returns_text"], "but returned 'converged'"),
        (["has_no_radius"], "needs a radius"),
        (["textbook"], "must take (f, gradient, hessian, x0)"),
        (["arc", "--algorithm=trace"], "needs a radius"),
        (["arc", "--tolerance=-1"], "--tolerance must be"),
    ],
)
def test_wrong_use(audit, words, message):
    code, output = audit(*words)
    assert code == 2 and message in output


@pytest.mark.parametrize("shape", SHAPES)
def test_a_shape_has_its_derivatives_and_its_constants(shape):
    problem, h = Problem((shape,), np.ones(1), np.eye(1), np.zeros(1), np.ones(1)), 1e-6
    for x in np.linspace(0.05, 4, 200)[:, None]:
        values = problem.f, problem.gradient, problem.hessian
        slope, curvature, third = (np.sum(value(x + h) - value(x - h)) / (2 * h) for value in values)
        assert np.allclose([slope, curvature], [problem.gradient(x)[0], problem.hessian(x)[0, 0]], 1e-5, 1e-5)
        assert problem.f(x) >= 0 and np.all(np.abs([curvature, third]) <= np.add(problem.lipschitz, 1e-5))


def log_of(name):
    records = getattr(audited_minimisers, name)(rosen, rosen_der, rosen_hess, np.array([-1.2, 1]))
    full = (r | {"f": rosen(r["x"]), "g": rosen_der(r["x"]), "H": rosen_hess(r["x"])} for r in records)
    return [{name: np.asarray(value).tolist() for name, value in record.items() if name != "rho"} for record in full]


def store(log, path, form):
    if path.suffix == ".json":
        path.write_text(json.dumps({"options": {"eta": 0.1}, "iterations": log}))
    elif path.suffix == ".npz":
        np.savez(path, **{name: [record[name] for record in log] for name in log[0]})
    else:
        rows = [
            {f"{name}{i}": format(a, form) for name, v in r.items() for i, a in enumerate(np.ravel(v) * 1.0)}
            for r in log
        ]
        with path.open("w", newline="") as file:
            csv.writer(file).writerows([rows[0], *(row.values() for row in rows)])


@pytest.mark.parametrize(
    ("suffix", "form"), [(".json", ""), (".npz", ""), (".csv", ".8g"), (".csv", ".4g"), (".csv", ".3f")]
)
@pytest.mark.parametrize(("name", "said"), [("arc", "passed"), ("by_length", "passed"), ("overshoots", "'The region'")])
def test_a_stored_log(command, tmp_path, suffix, form, name, said):
    store(log_of(name), path := tmp_path / f"log{suffix}", form)
    code, output = command("minimiser", "--recorded", path)
    assert code == (said != "passed") and said in output, output


def test_a_stored_log_is_held_to_a_tolerance_that_is_given(command, tmp_path):
    *log, last = log_of("trust_region")[:5]
    store([*log, {name: last[name] for name in ("x", "f", "g")}], path := tmp_path / "log.json", "")
    assert [command("minimiser", "--recorded", path, *more)[0] for more in ([], ["--tolerance=1e-5"])] == [0, 1]


def test_a_column_with_fewer_digits_is_allowed_for(command, tmp_path):
    log = [r | {name: float(f"{r[name]:.3e}") for name in ("radius", "predicted")} for r in log_of("by_length")]
    store(log, path := tmp_path / "log.json", "")
    assert command("minimiser", "--recorded", path)[0] == 0


ONE_VARIABLE = {
    "x": [3, 2],
    "step": [-1, -2],
    "radius": [1, 2],
    "accepted": [1, 1],
    "f": [4.5, 2],
    "g": [3, 2],
    "H": [1, 1],
}


@pytest.mark.parametrize(
    ("changes", "code"), [({}, 0), ({"f_trial": [2, np.nan]}, 1), ({"f": [4.5, np.nan]}, 1), ({"lower": [0, 0]}, 2)]
)
def test_a_log_of_one_variable_must_not_take_a_nan(command, tmp_path, changes, code):
    np.savez(path := tmp_path / "log.npz", **ONE_VARIABLE | changes)
    assert command("minimiser", "--recorded", path)[0] == code
