"""Adaptive cubic regularisation over a convex set."""
