"""The fields of a record, under the names that people give them."""

import re
import reprlib
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from verify.audit.program import number

# Case, blanks, underscores and a final _k do not count.
NAMES = {
    "g": "grad gradient jac",
    "H": "b hess hessian",
    "radius": "delta δ trustradius trradius",
    "sigma": "σ weight",
    "step": "s p d dx",
    "lower": "lb lowerbound lowerbounds",
    "upper": "ub upperbound upperbounds",
    "predicted": "pred predicteddecrease predictedreduction",
    "x": "",
    "f": "fun fval fx",
    "f_trial": "fnew",
    "rho": "ρ ratio",
    "accepted": "accept success successful",
    "cap": "",
}
TRUTHS = {"true": True, "t": True, "yes": True, "1": True, "false": False, "f": False, "no": False, "0": False}


def proper_name(name: str) -> str | None:
    bare = re.sub(r"_k$|[\s_-]", "", name.strip().lower())
    return next((own for own, others in NAMES.items() if bare in (own.lower().replace("_", ""), *others.split())), None)


def resolved(record: Any, wanted: Iterable[str], needed: Iterable[str]) -> tuple[dict[str, Any], list[str]]:
    """The wanted fields under their proper names, and the names of all the others. An empty field counts as absent."""
    if not isinstance(record, Mapping):
        raise ValueError(f"it must be an object with {', '.join(needed) or 'fields'}, but is {reprlib.repr(record)}")
    present = [name for name, value in record.items() if not _is_empty(value)]
    chosen = {own: name for own in wanted if (name := _chosen(own, {name: record[name] for name in present}))}
    if missing := [name for name in needed if name not in chosen]:
        raise ValueError(f"it has no {', no '.join(missing)}; its fields are {listed(record)}")
    return {own: record[name] for own, name in chosen.items()}, [n for n in present if n not in chosen.values()]


def listed(names: Iterable[str]) -> str:
    return ", ".join(name if name.isprintable() else repr(name) for name in names) or "none"


def _is_empty(value: Any) -> bool:
    return (
        value is None or (isinstance(value, list) and not value) or (isinstance(value, np.ndarray) and not value.size)
    )


def _chosen(own: str, record: Mapping[str, Any]) -> str | None:
    """A field that is spelt exactly so hides the others. A single number named h or b is no Hessian."""
    names = [name for name, value in record.items() if proper_name(name) == own and not isinstance(value, Mapping)]
    names = [name for name in names if name.strip() not in ("h", "b") or np.ndim(array(name, record[name]))]
    if len(names) > 1 and own not in names:
        raise ValueError(f"{' and '.join(names)} could each be {own}; call the right one {own}")
    return own if own in names else next(iter(names), None)


def array(name: str, value: Any) -> np.ndarray:
    value = value.toarray() if hasattr(value, "toarray") else value
    if isinstance(value, np.ndarray | np.generic) and value.dtype.kind in "fiu":
        return np.asarray(value)
    inner, depth = value, 0
    while isinstance(inner, list) and inner:
        inner, depth = inner[0], depth + 1
    if depth > 3:
        raise ValueError(f"{name} is nested {depth} deep")
    entries = np.array(value, dtype=object)
    return np.array([_entry(name, entry) for entry in entries.flat]).reshape(entries.shape)


def _entry(name: str, entry: Any) -> float:
    if entry is None:  # how JavaScript and MATLAB write NaN and infinity
        return np.nan
    if isinstance(entry, list):
        raise ValueError(f"the rows of {name} differ in length")
    found = number(entry.strip()) if isinstance(entry, str) else entry
    if isinstance(found, bool) or not isinstance(found, int | float):
        raise ValueError(f"{name} must hold real numbers, but holds {reprlib.repr(entry)}")
    return float(found)


def one_number(name: str, value: Any) -> float:
    """NaN if there is none."""
    if (entries := array(name, value)).size != 1:
        raise ValueError(f"{name} must be one number, but has shape {entries.shape}")
    return float(entries.item())


def vector(name: str, value: Any, n: int) -> np.ndarray:
    if (entries := array(name, value)).size != n or max(entries.shape, default=1) != n:
        raise ValueError(f"{name} must have the {n} entries of g, but has shape {entries.shape}")
    return entries.astype(float).ravel()


def matrix(value: Any, n: int) -> np.ndarray:
    if (entries := array("H", value)).shape != (n, n) and (entries.ndim > 1 or entries.size != n * n):
        raise ValueError(f"H must be {n} by {n}, but has shape {entries.shape}")
    return entries.reshape(n, n)


def truth(name: str, value: Any) -> bool:
    text = re.sub(r"\.0*(e[-+]0+)?$|^\.", "", str(np.squeeze(value)).strip().lower())  # as in 1.0 and .TRUE.
    if text not in TRUTHS:
        raise ValueError(f"{name} must be true or false, but is {reprlib.repr(value)}")
    return TRUTHS[text]
