"""Log-log plots of iterations against ε. They hold no text from the results: the page's caption has that."""

from pathlib import Path

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatterSciNotation, NullFormatter

from verify.report.model import Record

MEASURED, PRINTED = "#1d4f7c", "#555555"
STYLE = {
    "font.family": "STIXGeneral",
    "font.size": 12,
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
        figure = Figure(figsize=(4.4, 3.7))
        figure.subplots_adjust(left=0.17, right=0.96, bottom=0.14, top=0.97)
        axes = figure.subplots()
        if bounds.size:
            axes.loglog(epsilons, bounds, "s--", color=PRINTED, markerfacecolor="white", label="printed bound")
        axes.loglog(epsilons, iterations, "o", color=MEASURED, label="iterations taken")
        slope = float(rate["exponent"])
        fitted = np.exp(np.mean(np.log(iterations * epsilons**slope))) / epsilons**slope
        axes.loglog(epsilons, fitted, color=MEASURED, linewidth=1, label=rf"fit, $\epsilon^{{{-slope:.3g}}}$")
        _label(axes)
        figure.savefig(path, format="svg", metadata={"Date": None, "Creator": None})


def _label(axes: Axes) -> None:
    axes.invert_xaxis()
    axes.set(xlabel=r"tolerance $\epsilon$, falling", ylabel="iterations")
    axes.xaxis.set_minor_formatter(LogFormatterSciNotation(minor_thresholds=(1, 0)))
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.legend(loc="best", fontsize=11)
