"""Adaptive regularisation with cubics."""
