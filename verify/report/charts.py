"""Where the marks of the small charts go. The templates draw them, so their text wraps, scales and links."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from verify.report.model import Paper, Record, Result

DECADES = 12  # the results pool everything beyond 10^±12
BIN_WIDTH = 0.25  # of the results' `closeness`, in decades
MOST_TICKS = 6
ATTAINED = Decimal("0.99")


def decades(value: str) -> float:
    """log₁₀ of a decimal string, kept within the charts' range."""
    return max(-DECADES, min(float(Decimal(value).log10()), DECADES))


@dataclass(frozen=True)
class Axis:
    """A logarithmic axis from 10^low to 10^high."""

    low: float
    high: float

    def at(self, exponent: float) -> float:
        """In per cent of the width."""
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
        chart[group].append({"claim": claim, "at": axis.at(exponent), "factor": _reciprocal(tightness)})
    for group in ("violated", "slack"):
        chart[group].sort(key=lambda row: -Decimal(row["claim"]["tightness"]))
    return chart


def _reciprocal(tightness: Decimal) -> str:
    factor = 1 / tightness
    text = f"{float(factor):.3g}".replace("e+0", "e+").replace("e-0", "e-")
    return "< 1" if text == "1" and factor < 1 else text


def dependencies(paper: Paper) -> Record:
    """An arc diagram: a row for each result, in the paper's order, and an arc from each to those that it uses."""
    own = list(paper.results.values())
    used = list(dict.fromkeys(other for result in own for other in result.uses))
    rows: list[Result] = [result for result in used if result.paper is not paper]
    rows += [result for result in own if result.numbered or result in used or _matters(result)]
    links = [(rows.index(other), rows.index(result)) for result in own if result in rows for other in result.uses]
    longest = max((abs(start - end) for start, end in links), default=1)
    arcs = [
        {
            "used": start,
            "user": end,
            "reach": round(96 * (abs(start - end) / longest) ** 0.7, 1),
            "tainted": rows[start].verdict == "refuted" or bool(rows[start].leans_on),
        }
        for start, end in links
    ]
    return {"rows": rows, "arcs": sorted(arcs, key=lambda arc: arc["tainted"])}


def _matters(result: Result) -> bool:
    """Remarks on which nothing rests would crowd the graph of a paper that lists its numbered results."""
    if not result.paper.details.get("results"):
        return bool(result.uses)
    return result.verdict == "refuted" or bool(result.leans_on)
