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
        ({"g": [1]}, "no H, no step, no radius or sigma"),
        (RIGHT | {"step": [1]}, "step must have the 2 entries"),
        (RIGHT | {"radius": 0}, "radius must be positive"),
        (RIGHT | {"radius": "1,5"}, "radius must hold real numbers"),
        (RIGHT | {"radius": True}, "radius must hold real numbers"),
        (RIGHT | {"g": [float("nan"), 1]}, "g[0] must be a finite number"),
        (RIGHT | {"H": [[1], [0, 1]]}, "rows of H differ"),
        (RIGHT | {"H": [[1e10, 1], [0, 1]]}, "one triangle"),
    ],
)
def test_bad_files(judged, content, message):
    code, output = judged(content)
    assert code == 2 and message in output
