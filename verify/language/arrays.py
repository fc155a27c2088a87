"""NumPy arrays of exact numbers, which compute at the working precision."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from mpmath import mp

__arithmetic__ = "on behalf"  # see verify/language/roles.py

# NumPy's names for what mpmath calls otherwise.
_FUNCTIONS = {"arcsin": "asin", "arccos": "acos", "arctan": "atan", "arctan2": "atan2", "arcsinh": "asinh"}
_FUNCTIONS |= {name: name for name in "sqrt cbrt exp expm1 log log1p log10 sin cos tan sinh cosh tanh hypot".split()}  # noqa: SIM905
_FUNCTIONS |= {name: name for name in ("floor", "ceil", "fabs", "isfinite", "isnan", "isinf")}


class ExactArray(np.ndarray):
    """An array of Python objects, on which np.exp and its kin call mpmath."""

    def __array_ufunc__(self, ufunc: Any, method: Any, *inputs: Any, **options: Any) -> Any:
        if ufunc.__name__ in _FUNCTIONS:
            ufunc = np.frompyfunc(getattr(mp, _FUNCTIONS[ufunc.__name__]), ufunc.nin, 1)
        if "out" in options:
            options["out"] = tuple(map(np.asarray, options["out"]))
        result = getattr(ufunc, method)(*(np.asarray(x) if isinstance(x, ExactArray) else x for x in inputs), **options)
        return result.view(ExactArray) if isinstance(result, np.ndarray) and result.dtype == object else result


def exact_array(kind: str, shape: Sequence[int], entries: list[Any]) -> Any:
    """Numbers become objects, so that floats do not round and integers do not overflow."""
    if kind not in "fciuO":
        return np.array(entries, dtype=bool if kind == "b" else None).reshape(shape)
    array = np.empty(len(entries), dtype=object)
    for i, entry in enumerate(entries):
        array[i] = entry
    return array.reshape(shape).view(ExactArray)
