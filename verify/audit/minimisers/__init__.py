"""Holds a whole minimiser to the rules of its algorithm. docs/audit.md describes it."""
