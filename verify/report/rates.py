"""Log-log plots of iterations against ε. They hold no text from the results: the page's caption has that."""

from pathlib import Path

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from verify.report.model import Record

MEASURED, PRINTED = "#1d4f7c", "#555555"
STYLE = {
    "font.family": "STIXGeneral",
    "font.size": 14,
    "mathtext.fontset": "stix",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "#e6e3dc",
    "legend.frameon": False,
    "svg.hashsalt": "lemmacheck",
}


def plot_rate(rate: Record, path: Path) -> None:
    epsilons, iterations, bounds = (np.array(rate.get(key, ()), float) for key in ("epsilons", "iterations", "bounds"))
    with style.context(["default", STYLE]):
        figure = Figure(figsize=(4.4, 4.4))
        figure.subplots_adjust(left=0.19, right=0.93, bottom=0.135, top=0.81)
        axes = figure.subplots()
        if bounds.size:
            axes.loglog(epsilons, bounds, "s--", color=PRINTED, markerfacecolor="white", label="printed bound")
        axes.loglog(epsilons, iterations, "o", color=MEASURED, label="iterations taken")
        slope = float(rate["exponent"])
        fitted = np.exp(np.mean(np.log(iterations * epsilons**slope))) / epsilons**slope
        axes.loglog(epsilons, fitted, color=MEASURED, linewidth=1, label=rf"fit, $\epsilon^{{{-slope:.3g}}}$")
        axes.set_ylim(min(axes.get_ylim()[0], iterations.min() / 3), max(axes.get_ylim()[1], iterations.max() * 4))
        _label(axes, epsilons)
        figure.savefig(path, format="svg", metadata={"Date": None, "Creator": None})


def _label(axes: Axes, epsilons: np.ndarray) -> None:
    axes.invert_xaxis()
    # The range is often under a decade, where powers of ten would leave the axis bare.
    ticks = np.geomspace(epsilons.min(), epsilons.max(), 3)
    axes.set_xticks(ticks, [_power_of_ten(tick) for tick in ticks])
    axes.minorticks_off()
    axes.set(xlabel=r"tolerance $\epsilon$, falling", ylabel="iterations")
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0, labelspacing=0.2, fontsize=13)


def _power_of_ten(value: float) -> str:
    mantissa, exponent = f"{value:.1e}".split("e")
    return rf"${mantissa}{{\times}}10^{{{int(exponent)}}}$"
