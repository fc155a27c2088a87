"""The papers: a package each, a module per section, and the strategies that they share."""

PAPERS = ("arc", "arc-convex", "trace", "cocarc", "short-step")
SUPPLEMENTS = ("trust-region",)  # checked with the papers, and left out of their totals
