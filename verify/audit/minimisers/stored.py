"""A stored log, from any language, as a run."""

from decimal import Decimal
from pathlib import Path

import numpy as np

from verify.audit import fields, files
from verify.audit.minimisers.judge import Run, Standard
from verify.audit.minimisers.log import NAMES, Log
from verify.audit.minimisers.methods import Method
from verify.audit.minimisers.trial import method_of, proper_records
from verify.errors import UsageError

FEWEST_DIGITS, FEWEST_DECIMALS, SINGLE_DIGITS, ENOUGH_DIGITS = 4, 3, 6, 14


def read(path: Path, algorithm: str | None) -> tuple[Log, Method, np.ndarray | None, tuple[str, ...]]:
    """The log, its method, the gradient at its last point if it shows that, and the fields that are not used."""
    raw = files.records_in(path)
    try:
        last = fields.resolved(raw[-1], NAMES, ())[0]
        has_ended = (
            len(raw) > 1 and "g" in last and not np.isfinite(fields.array("step", last.get("step", np.nan))).any()
        )
        records, unused = proper_records(raw[: len(raw) - has_ended], NAMES, needed=("f", "g", "H"))
        if {"lower", "upper"} & set(map(fields.proper_name, unused)):
            raise ValueError("it has bounds, and these algorithms have none; `audit --recorded` judges its steps")
        log, method = Log.of(records, fields.array("x", records[0]["x"]).size), method_of(records, algorithm)
        last_value = fields.one_number("f", last.get("f")) if has_ended else np.nan
        gradient = fields.vector("g", last["g"], log["x"].shape[1]) if has_ended or not log["accepted"][-1] else None
    except ValueError as error:
        raise UsageError(f"{path}, {error}") from None
    return Log(log.columns | {"f_trial": _trial_values(log, method, last_value)}), method, gradient, unused


def _trial_values(log: Log, method: Method, last_value: float) -> np.ndarray:
    """f(x + s) where the log does not give it: from the next record, or from ρ.

    Failing those, a rejected step is taken to have failed utterly, which excuses the most. TRACE's expansions aside.
    """
    per_unit_of_rho = Run(log, method, Standard()).middle(method.rho.args[0].args[1])
    following = np.where(log["accepted"], np.append(log["f"][1:], last_value), np.nan)
    expands = method.has_exact_steps & (np.diff(log[method.size], append=np.inf) > 0)
    sources = following, log["f_trial"], log["f"] - log["rho"] * per_unit_of_rho
    values = np.where(log["accepted"] | expands, np.nan, np.inf)
    for source in reversed(sources):
        values = np.where(np.isnan(source), values, source)
    return values


def errors_of(log: Log) -> dict[str, tuple[float, float]]:
    """The relative and the absolute error of each field, if it was stored with fewer digits than float64 has.

    Short numbers may be exact, so the fields about the point go by the longest of them all.
    """
    errors = dict.fromkeys(("x", "step", "f", "f_trial", "g", "H"), _errors(log, "x", "step", "f", "g"))
    return errors | {name: _errors(log, name) for name in ("radius", "sigma", "cap", "predicted", "rho")}


def _errors(log: Log, *names: str) -> tuple[float, float]:
    numbers = np.concatenate([log[name].ravel() for name in names])
    numbers = numbers[np.isfinite(numbers)]
    written = [Decimal(repr(number)).normalize().as_tuple() for number in numbers.tolist()]
    digits = max((len(each.digits) for each in written), default=ENOUGH_DIGITS)
    digits = min(digits, SINGLE_DIGITS) if np.array_equal(numbers, np.float32(numbers)) else digits
    if digits >= ENOUGH_DIGITS:
        return 0, 0
    decimals = max([FEWEST_DECIMALS, *(-int(each.exponent) for each in written)])
    return 10.0 ** (1 - max(digits, FEWEST_DIGITS)), 10.0**-decimals
