"""Where the marks of the small charts go. The templates draw them, so their text wraps, scales and links."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from verify.report.constants import ATTAINED
from verify.report.model import Record
from verify.report.text import rough

DECADES = 12  # the results pool everything beyond 10^±12
BIN_WIDTH = 0.25  # of the results' `closeness`, in decades
MOST_TICKS = 6


def decades(value: str) -> float:
    """log₁₀ of a decimal string, kept within the charts' range."""
    return max(-DECADES, min(float(Decimal(value).log10()), DECADES))


@dataclass(frozen=True)
class Axis:
    """A logarithmic axis from 10^low to 10^high."""

    low: float
    high: float

    def at(self, exponent: float) -> float:
        """The position of 10^exponent, in per cent of the width."""
        return round(100 * (exponent - self.low) / (self.high - self.low), 2)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        step = math.ceil((self.high - self.low) / MOST_TICKS)
        exponents = [n for n in range(math.ceil(self.low), math.floor(self.high) + 1) if n % step == 0]
        return [(self.at(n), f"{10.0**n:g}" if abs(n) < 3 else f"1e{n}") for n in exponents]


def closeness(claim: Record) -> Record:
    """A histogram of the instances' tightness, with the bound and the extreme that the search reached."""
    bins = [(decades(edge), count) for edge, count in claim["closeness"]]
    extreme = decades(claim["tightness"]) if claim["tightness"] else None
    marks = [0, *(edge for edge, _ in bins), extreme or 0]
    axis = Axis(min(math.floor(min(marks) - BIN_WIDTH + 0.01), -2), max(marks) + 2 * BIN_WIDTH)
    tallest = max(count for _, count in bins)
    bars = [
        {"left": axis.at(edge - BIN_WIDTH), "height": round(100 * n / tallest, 1), "count": n, "violated": edge > 0.01}
        for edge, n in bins
    ]
    max(bars, key=lambda bar: bar["count"])["labelled"] = True  # it gives the scale
    return {
        "axis": axis,
        "bars": bars,
        "bar_width": axis.at(axis.low + BIN_WIDTH),
        "total": sum(count for _, count in bins),
        "pooled": any(abs(edge) > DECADES - 0.01 for edge, _ in bins),
        "extreme": None if extreme is None else axis.at(extreme),
    }


def slack(claims: Iterable[Record]) -> Record:
    """Rows from the most violated claim to the slackest, where slack is 1/tightness. Attained bounds share a row."""
    measured = [claim for claim in claims if claim["tightness"] and Decimal(claim["tightness"]) > 0]
    # A gross violation would take the room that the bounds that hold need.
    exponents = [max(-decades(claim["tightness"]), -2) for claim in measured]
    axis = Axis(min([0, *exponents]) - 0.3, max([1, *exponents]) + 0.3)
    chart: Record = {"axis": axis, "total": len(measured), "violated": [], "attained": [], "slack": []}
    for claim, exponent in zip(measured, exponents):
        tightness = Decimal(claim["tightness"])
        is_violated = tightness >= 1 and claim["verdict"] == "refuted"
        group = "violated" if is_violated or tightness > 1 else "attained" if tightness >= ATTAINED else "slack"
        chart[group].append({"claim": claim, "at": axis.at(exponent), "factor": rough(1 / tightness, up=True)})
    for group in ("violated", "slack"):
        chart[group].sort(key=lambda row: -Decimal(row["claim"]["tightness"]))
    return chart


def rate(record: Record) -> Record:
    """A log-log plot of iterations against 1/ε, with the fitted line and the printed bound."""
    xs = [-math.log10(float(epsilon)) for epsilon in record["epsilons"]]
    taken, bounds = ([math.log10(float(n)) for n in record.get(key, ())] for key in ("iterations", "bounds"))
    slope = float(record["exponent"])
    offset = sum(y - slope * x for x, y in zip(xs, taken)) / len(xs)
    margin = (max(xs) - min(xs)) / 12 or 1
    across, up = Axis(min(xs) - margin, max(xs) + margin), Axis(min(taken + bounds) - 0.6, max(taken + bounds) + 0.6)
    series = {"taken": taken, "bounds": bounds, "fit": [offset + slope * x for x in xs]}
    return {name: [(across.at(x), up.at(y)) for x, y in zip(xs, ys)] for name, ys in series.items()} | {
        "up": up.ticks,
        "across": [(across.at(x), f"{10**-x:.2g}") for x in (min(xs), (min(xs) + max(xs)) / 2, max(xs))],
    }
