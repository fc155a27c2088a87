"""Holds a float64 subproblem solver against the reference. docs/audit.md describes it."""

import os

# NumPy reads this as it loads. On matrices this small its threads only spin, which nearly doubles an audit's CPU time.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
