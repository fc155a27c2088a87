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
from collections.abc import Callable
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np


def main(place: str, name: str, folder: str) -> None:
    # The pipes move out of the solver's way: it reads nothing, and what it prints joins stderr.
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    faulthandler.enable(all_threads=False)
    warnings.simplefilter("ignore")
    solver = None
    for line in requests:
        seconds, *arguments = json.loads(line)
        # This watchdog needs no GIL. It shows where native code hangs, and ends it even if the parent has gone.
        faulthandler.dump_traceback_later(seconds, exit=True, file=2)
        try:
            solver = _load(place, name, folder) if solver is None else solver
            reply = _call(solver, *arguments) if arguments else {}
        except BaseException as error:
            reply = {"exception": _describe(error)}
        faulthandler.cancel_dump_traceback_later()
        replies.write(json.dumps(reply) + "\n")


def _load(place: str, name: str, folder: str) -> Callable[..., Any]:
    sys.argv = [place]
    sys.path.insert(0, folder)
    module = _import_file(Path(place).resolve()) if place.endswith(".py") else importlib.import_module(place)
    solver: Any = reduce(getattr, name.split("."), module)
    if not callable(solver):
        raise TypeError(f"{name} is {reprlib.repr(solver)}, not a function")
    try:
        inspect.signature(solver, follow_wrapped=False).bind("g", "H", "size")
    except TypeError as error:
        raise TypeError(f"{name} must take g, H and the radius or sigma: {error}") from None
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


def _call(solver: Callable[..., Any], g: list[float], H: list[list[float]], size: float) -> dict[str, Any]:
    given = {"g": np.array(g), "H": np.array(H)}
    result = solver(*given.values(), size)
    changed = [name for name, before in (("g", g), ("H", H)) if given[name].tolist() != before]
    return {"changed": changed, **_step(result, len(g))}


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
