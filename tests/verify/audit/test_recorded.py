import json
import re

import numpy as np
import pytest
import scipy.io
import scipy.sparse

RIGHT = {"g": [3, 4], "H": [[1, 0], [0, 1]], "radius": 1, "step": [-0.6, -0.8]}
WRONG = RIGHT | {"step": [-0.8, -0.6]}
CUBIC = {"g": [2, 0], "H": [[1, 0], [0, 1]], "sigma": 1, "step": [-1, 0]}


@pytest.fixture
def judged(command, tmp_path):
    def run(content, *options, encoding="utf-8"):
        path = tmp_path / "steps.json"
        path.write_text(content if isinstance(content, str) else json.dumps(content), encoding)
        return command("--recorded", path, *options)

    return run


def verdicts(output):
    return re.findall(r"^record .*: (\w+)$", output, re.M)


def test_the_right_step_stands_beside_the_recorded_one(judged):
    code, output = judged(WRONG)
    assert code == 1 and re.search(r"s\[0\] +-0.8 +-0.6\n", output) and re.search(r"decrease +4.3 +4.5\n", output)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("form", [json.dumps, lambda records: "\r\n\r\n".join(map(json.dumps, records))])
def test_lists_and_lines(judged, form, encoding):
    output = judged(form([RIGHT, WRONG, CUBIC]), encoding=encoding)[1]
    assert verdicts(output) == ["passed", "failed", "passed"] and output.endswith("1 of 3 failed\n")


@pytest.mark.parametrize(
    "record",
    [
        RIGHT | {"g": [[3], [4]], "step": [[-0.6, -0.8]], "iteration": 7},
        RIGHT | {"H": [1, 0, 0, 1], "radius": "1.0D0", "sigma": None},
        {name.upper(): value for name, value in RIGHT.items()},
        {"grad": [3, 4], "B_k": [[1, 0], [0, 1]], "Delta": 1, "p": [-0.6, -0.8], "h": 1e-8},
        {"options": {"radius": 7}, "steps": [RIGHT]},
        {"g": 2, "H": 1, "sigma": 1, "step": -1},
    ],
)
def test_other_spellings(judged, record):
    assert judged(record)[0] == 0


@pytest.mark.parametrize("entry", [None, float("nan"), "Inf"])
def test_a_step_that_is_not_finite_fails(judged, entry):
    code, output = judged(RIGHT | {"step": [entry, 0]})
    assert code == 1 and "not-finite" in output


def test_the_method_sets_the_right_step(judged):
    record = {"g": [2, 2], "H": [[1, 0], [0, 3]], "radius": (1.5**2 + (5 / 6) ** 2) ** 0.5, "step": [-1.5, -5 / 6]}
    code, output = judged(record, "--method", "dogleg")
    assert code == 0 and "dogleg point" in output and judged(record)[0] == 1


def test_the_subproblem_chooses_between_radius_and_sigma(judged):
    assert [judged(RIGHT | {"sigma": 1}, *words)[0] for words in (["trust-region"], ["cubic"], [])] == [0, 1, 2]


def stacked(axis):
    return {name: np.stack([RIGHT[name], WRONG[name]], axis) for name in RIGHT}


@pytest.mark.parametrize(
    ("suffix", "content", "expected"),
    [
        ("npz", WRONG, ["failed"]),
        ("npz", stacked(0), ["passed", "failed"]),
        ("npz", {name: np.float32(value) for name, value in RIGHT.items()}, ["passed"]),
        ("mat", RIGHT | {"H": scipy.sparse.eye(2).tocsc(), "g": [[3], [4]]}, ["passed"]),
        ("mat", stacked(-1), ["passed", "failed"]),
        ("mat", {"bad": WRONG}, ["failed"]),
        ("mat", {"options": {"step": 0.1, "radius": 2}, "record": RIGHT}, ["passed"]),
        ("mat", RIGHT | {"s": {"tolerance": 1e-6}}, ["passed"]),
        ("mat", {"steps": [CUBIC, WRONG]}, ["passed", "failed"]),
    ],
)
def test_archives(command, tmp_path, suffix, content, expected):
    path = tmp_path / f"steps.{suffix}"
    np.savez(path, **content) if suffix == "npz" else scipy.io.savemat(path, content)
    assert verdicts(command("--recorded", path)[1]) == expected


def test_an_archive_is_never_unpickled(command, tmp_path):
    np.savez(tmp_path / "steps.npz", **RIGHT | {"g": np.array([3, None])})
    code, output = command("--recorded", tmp_path / "steps.npz")
    assert code == 2 and "Object arrays" in output


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "holds no steps"),
        ("\n// steps\n{}", "valid JSON: line 2 has"),
        ("PK damaged", "cannot read"),
        ("MATLAB 7.3 MAT-file", "-v7"),
        ('{"g": [1], "g": [2]}', "g is given twice"),
        ([RIGHT, 5], "record 2: it must be an object"),
        ({"g": [1]}, "no H, no step; its fields are g"),
        ({"g": [1], "H": [[1]], "step": [0], "r": 1}, "no radius or sigma; its fields are g, H, step, r"),
        ({"g": [1], "h": 1e-8, "step": [0], "radius": 1}, "no H; its fields are g, h, step, radius"),
        ({"g": [1], "B": 1, "hess": 2, "step": [0], "radius": 1}, "B and hess could each be H"),
        (CUBIC | {"Delta": 1}, "both radius and sigma"),
        (RIGHT | {"lower": [1, 1]}, "the bounds exclude the zero step"),
        ("[" * 100_000, "nested too deeply"),
        ('{"H": [[1]], "radius": 1, "step": [0], "g": ' + "[" * 80 + "1" + "]" * 80 + "}", "g is nested 80 deep"),
        (RIGHT | {"step": [1]}, "step must have the 2 entries"),
        (RIGHT | {"radius": 0}, "radius must be positive"),
        (RIGHT | {"radius": "1,5"}, "radius must hold real numbers"),
        (RIGHT | {"radius": True}, "radius must hold real numbers"),
        (RIGHT | {"g": [float("nan"), 1]}, "g[0] must be a finite number"),
        (RIGHT | {"H": [[1], [0, 1]]}, "rows of H differ"),
        (RIGHT | {"H": [[1e10, 1], [0, 1]]}, "one triangle"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_bad_files(judged, content, message):
    code, output = judged(content)
    assert code == 2 and message in output


BOXED = {"g": [1, 1], "H": [[1, 0], [0, 1]], "radius": 4, "lower": [-0.25, None]}


@pytest.mark.parametrize(
    ("record", "kind"),
    [
        (BOXED | {"step": [-0.25, -1]}, None),
        (BOXED | {"step": [-1, -1]}, "bounds"),
        (BOXED | {"step": [-0.25, -0.25]}, "cauchy"),
        (BOXED | {"step": [-0.1, -1], "x": [0.3, 5], "lower": [0.2, 0]}, None),
        (RIGHT | {"predicted": 4.5}, None),
        (RIGHT | {"predicted": 4}, "predicted"),
        (CUBIC | {"pred": 1.5}, "predicted"),
    ],
)
def test_bounds_and_the_prediction_are_judged(judged, record, kind):
    code, output = judged(record)
    assert (code, re.findall(r"^  (\w+): ", output, re.M)) == ((1, [kind]) if kind else (0, []))


def test_fields_that_are_not_used_are_listed(judged):
    assert "not used: iteration, B\n" in judged(RIGHT | {"iteration": 7, "B": [[2, 0], [0, 2]]})[1]


@pytest.mark.parametrize(
    "table",
    [
        "g1,g2,H11,H12,H21,H22,radius,s1,s2\n3,4,1,0,0,1,1,-0.6,-0.8",
        "My steps\n\ns[1];s[0];Delta;grad;hess\r\n-0,8;-0,6;1;3 4;1 0 0 1\r\n;;;;",
        'g,H,radius,step\n"[3, 4]","[[1, 0], [0, 1]]",1,"[-0.6, -0.8]"',
    ],
)
def test_tables(judged, table):
    assert verdicts(judged(table)[1]) == ["passed"]


def test_a_spreadsheets_error_is_no_comment(judged):
    code, output = judged("g,H,radius,step\n# a comment\n#DIV/0!,1,1,-1\n1,1,1,-1")
    assert code == 2 and "record 1: g must hold real numbers" in output
