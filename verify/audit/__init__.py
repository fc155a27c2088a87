"""Holds a float64 subproblem solver against the reference. docs/audit.md describes it."""
