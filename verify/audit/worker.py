"""The child process, run as a script: loads the solver, then answers each line of JSON with one.

It imports nothing of lemmacheck, so a solver runs here as it would in its author's own script.
"""

import faulthandler
import importlib
import importlib.util
import inspect
import json
import os
import reprlib
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np

MOST_ITERATIONS, MOST_EVALUATIONS, MOST_REPEATS = 300, 5000, 20  # after which a minimiser is cut off


def main(place: str, name: str, folder: str, parameters: str) -> None:
    # The pipes move out of the solver's way: it reads nothing, and what it prints joins stderr.
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    faulthandler.enable(all_threads=False)
    warnings.simplefilter("ignore")
    solver = None
    for line in requests:
        seconds, request = json.loads(line)
        # This watchdog needs no GIL. It shows where native code hangs, and ends it even if the parent has gone.
        faulthandler.dump_traceback_later(seconds, exit=True, file=2)
        try:
            solver = _load(place, name, folder, parameters) if solver is None else solver
            reply = (_minimise if isinstance(request, str) else _call)(solver, request) if request else {}
        except BaseException as error:
            reply = {"exception": _describe(error)}
        faulthandler.cancel_dump_traceback_later()
        replies.write(json.dumps(reply) + "\n")


def _load(place: str, name: str, folder: str, parameters: str) -> Callable[..., Any]:
    sys.argv = [place]
    sys.path.insert(0, folder)
    module = _import_file(Path(place).resolve()) if place.endswith(".py") else importlib.import_module(place)
    solver: Any = reduce(getattr, name.split("."), module)
    if not callable(solver):
        raise TypeError(f"{name} is {reprlib.repr(solver)}, not a function")
    try:
        inspect.signature(solver, follow_wrapped=False).bind(*parameters.split(", "))
    except TypeError as error:
        raise TypeError(f"{name} must take ({parameters}): {error}") from None
    except ValueError:  # a compiled function may have no signature
        pass
    return solver


def _import_file(path: Path) -> Any:
    sys.path.insert(0, str(path.parent))
    spec: Any = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(spec)
    sys.modules.setdefault(path.stem, module)
    spec.loader.exec_module(module)
    return module


def _call(solver: Callable[..., Any], request: Any) -> dict[str, Any]:
    given = {name: np.array(value) if isinstance(value, list) else value for name, value in request.items()}
    result = solver(*given.values())
    changed = [name for name, value in given.items() if np.asarray(value).tolist() != request[name]]
    return {"changed": changed, **_step(result, len(request["g"]))}


class _Cut(BaseException):
    """The minimiser has had enough evaluations."""


class _Watch:
    """The objective, which notes where it is evaluated."""

    def __init__(self, f: Callable[..., Any], x0: np.ndarray) -> None:
        self.f, self.points, self.best = f, set[bytes](), (f(x0), x0.tolist())
        self.calls = self.repeats = 0
        self.ends_finite, self.is_cut = True, False

    def __call__(self, x: Any) -> Any:
        x = np.asarray(x, dtype=float)
        self.calls, self.repeats = self.calls + 1, (self.repeats + 1) * (x.tobytes() in self.points)
        if self.calls > MOST_EVALUATIONS:
            self.is_cut = True
            raise _Cut
        self.points.add(x.tobytes())
        value = self.f(x)
        self.ends_finite, self.best = (
            bool(np.isfinite(value)),
            (value, x.tolist()) if value < self.best[0] else self.best,
        )
        return value


def _minimise(minimiser: Callable[..., Any], source: Any) -> dict[str, Any]:
    exec(source, problem := dict[str, Any](np=np))
    n, f, records, result = len(problem["x0"]), _Watch(problem["f"], problem["x0"]), list[Any](), None
    derivatives = (lambda x, name=name: problem[name](np.asarray(x, dtype=float)) for name in ("gradient", "hessian"))
    try:
        result = minimiser(f, *derivatives, problem["x0"].copy())
        if is_a_log := isinstance(result, Iterator) or (isinstance(result, list) and not any(map(np.isscalar, result))):
            result = _follow(iter(result), records, f)
    except BaseException:
        if not f.is_cut:  # a compiled minimiser may turn our exception into its own
            raise
    result = result[0] if type(result) is tuple and result and np.ndim(result[0]) else result  # as in (x, f, count)
    end = _step(result.get("x") if isinstance(result, Mapping) else getattr(result, "x", result), n)
    if "shape" in end and not (f.is_cut or is_a_log):
        return end
    seen = {"points": len(f.points), "repeats": f.repeats, "best": f.best[1], "ends_finite": f.ends_finite}
    return {"run": seen | {"records": records, "end": None if f.is_cut else end.get("step"), "is_cut": f.is_cut}}


def _follow(iterations: Iterator[Any], records: list[Any], f: _Watch) -> Any:
    """Copies each record before the minimiser can change it. Returns what a generator does."""
    try:
        while (
            len(records) < MOST_ITERATIONS and records[-MOST_REPEATS:] != records[-1:] * MOST_REPEATS
        ) or not records:
            record = next(iterations)
            record = record._asdict() if hasattr(record, "_asdict") else getattr(record, "__dict__", None) or record
            records.append(
                {str(k): _plain(v) for k, v in record.items()} if isinstance(record, Mapping) else _plain(record)
            )
    except StopIteration as stop:
        return stop.value
    f.is_cut = True
    return None


def _plain(value: Any) -> Any:
    with suppress(TypeError, ValueError):
        if (array := np.asarray(value.toarray() if hasattr(value, "toarray") else value)).dtype.kind in "bfiu":
            return array.tolist()
    return None if value is None else reprlib.repr(value)


def _step(result: Any, n: int) -> dict[str, Any]:
    try:
        array = np.asarray(result)
        if array.shape == (n,) and array.dtype.kind in "fiuO":
            return {"step": [float(entry) for entry in array]}
    except (TypeError, ValueError):
        pass
    if isinstance(result, np.ndarray):
        return {"shape": f"an array of {result.dtype} with shape {result.shape}"}
    return {"shape": reprlib.repr(result)}


def _describe(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [f for f in frames if f.filename not in (__file__, importlib.__file__) and "<frozen" not in f.filename]
    return "".join(traceback.format_list(theirs[-3:]) + traceback.format_exception_only(error)).rstrip()[-2000:]


if __name__ == "__main__":
    main(*sys.argv[1:])
