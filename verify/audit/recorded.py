"""Reads stored steps from JSON, lines of JSON, .npz and .mat files."""

import codecs
import json
import reprlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from reference_solvers.subproblems.inputs import exact_positive, exact_symmetric, exact_vector
from verify.audit.problems import SUBPROBLEMS, Problem
from verify.audit.program import number
from verify.errors import UsageError

FIELDS = {name.lower(): name for name in ("g", "H", "radius", "sigma", "step")}


@dataclass(frozen=True)
class Record:
    problem: Problem
    step: list[float]
    is_single: bool
    """The step was stored in float32."""


def read(path: Path, subproblem: str | None) -> list[Record]:
    records: list[Record] = []
    try:
        stored = list(_stored(path))
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror or error}") from None
    except Exception as error:  # the readers of damaged archives raise all kinds
        raise UsageError(f"cannot read {path}: {error}") from None
    for index, fields in enumerate(stored, 1):
        try:
            records.append(_record(fields, subproblem))
        except ValueError as error:
            raise UsageError(f"{path}, record {index}: {error}") from None
    if not records:
        raise UsageError(f"{path} holds no steps")
    return records


def _stored(path: Path) -> Iterator[Any]:
    data = path.read_bytes()
    if data.startswith(b"PK"):
        with np.load(path, allow_pickle=False) as archive:
            yield from _unstacked(_known([(name, archive[name]) for name in archive if name.lower() in FIELDS]), 0)
    elif data.startswith(b"MATLAB") or path.suffix.lower() == ".mat":
        yield from _from_matlab(path, data)
    else:
        yield from _from_json(data)


def _from_json(data: bytes) -> Iterator[Any]:
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))  # as Windows PowerShell redirects
    text = data.decode("utf-16" if is_wide else "utf-8-sig", errors="replace").rstrip()
    decoder, position = json.JSONDecoder(object_pairs_hook=_known, parse_int=float), 0
    while position < len(text):
        while text[position].isspace():
            position += 1
        try:
            value, position = decoder.raw_decode(text, position)
        except json.JSONDecodeError as error:
            place = f"line {error.lineno} has {text[max(error.pos - 20, 0) : error.pos + 20]!r}"
            raise ValueError(f"it is not .npz, .mat or valid JSON: {place} ({error.msg})") from None
        yield from value if isinstance(value, list) else [value]


def _from_matlab(path: Path, data: bytes) -> Iterator[Any]:
    from scipy.io import loadmat

    if data.startswith((b"MATLAB 7.3", b"\x89HDF", b"#")):
        raise ValueError("this kind of .mat file is not supported; save it with the option -v7")
    variables = loadmat(path, simplify_cells=True)
    if "step" in (fields := _known(list(variables.items()))) and not isinstance(fields["step"], dict):
        yield from _unstacked(fields, -1)
        return
    values = [item for value in variables.values() for item in (value if isinstance(value, list) else [value])]
    structs = [_known(list(value.items())) for value in values if isinstance(value, dict)]
    yield from [struct for struct in structs if struct] or [fields]


def _unstacked(fields: dict[str, Any], axis: int) -> Iterator[dict[str, Any]]:
    """Several steps of one dimension may be stacked: along the first axis in NumPy, and the last in MATLAB."""
    if np.ndim(fields.get("H", 0)) != 3:
        yield fields
        return
    count = fields["H"].shape[axis]
    for name, value in fields.items():
        if np.shape(value) and value.shape[axis] != count:
            raise ValueError(f"H holds {count} matrices along axis {axis}, but {name} has shape {value.shape}")
    for k in range(count):
        yield {name: np.take(value, k, axis) if np.shape(value) else value for name, value in fields.items()}


def _known(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """The fields that matter, under their proper names. One that is spelt exactly so hides other spellings."""
    names = {name for name, _ in pairs}
    fields: dict[str, Any] = {}
    for name, value in pairs:
        proper = FIELDS.get(name.strip().lower())
        if proper and (name == proper or proper not in names):
            if proper in fields:
                raise ValueError(f"{proper} is given twice in one record")
            fields[proper] = value
    return fields


def _record(fields: Any, subproblem: str | None) -> Record:
    if not isinstance(fields, dict):
        raise ValueError(f"it must be an object with g, H, radius or sigma, and step, but is {reprlib.repr(fields)}")
    allowed = [kind for name, kind in SUBPROBLEMS.items() if subproblem in (name, None)]
    kinds = [kind for kind in allowed if fields.get(kind.size_name) is not None]
    missing = [name for name in ("g", "H", "step") if name not in fields]
    if missing := missing + ([] if kinds else [" or ".join(kind.size_name for kind in allowed)]):
        raise ValueError(f"it has no {', no '.join(missing)}")
    if len(kinds) > 1:
        raise ValueError("it has both radius and sigma; say which counts, with `audit trust-region` or `audit cubic`")
    name = kinds[0].size_name
    g = exact_vector("g", np.atleast_1d(_array("g", fields["g"])))
    H, size, step, n = _array("H", fields["H"]), _array(name, fields[name]), _array("step", fields["step"]), len(g)
    rows = exact_symmetric("H", H.reshape(n, n) if H.ndim < 2 and H.size == n * n else H, n)
    if size.size != 1:
        raise ValueError(f"{name} must be one number, but has shape {size.shape}")
    if step.size != n or max(step.shape, default=1) != n:
        raise ValueError(f"step must have the {n} entries of g, but has shape {step.shape}")
    radius_or_sigma = float(exact_positive(name, size.item()))
    problem = kinds[0](list(map(float, g)), [list(map(float, row)) for row in rows], radius_or_sigma)
    return Record(problem, step.astype(float).ravel().tolist(), is_single=step.dtype == np.float32)


def _array(name: str, value: Any) -> np.ndarray:
    value = value.toarray() if hasattr(value, "toarray") else value
    if isinstance(value, np.ndarray | np.generic) and value.dtype.kind in "fiu":
        return np.asarray(value)
    entries = np.array(value, dtype=object)
    return np.array([_entry(name, entry) for entry in entries.flat]).reshape(entries.shape)


def _entry(name: str, entry: Any) -> float:
    if entry is None and name == "step":  # how JavaScript and MATLAB write NaN
        return np.nan
    if isinstance(entry, list):
        raise ValueError(f"the rows of {name} differ in length")
    found = number(entry.strip()) if isinstance(entry, str) else entry
    if isinstance(found, bool) or not isinstance(found, int | float):
        raise ValueError(f"{name} must hold real numbers, but holds {reprlib.repr(entry)}")
    return float(found)
