"""Scalars and the rule for ties, vectors, matrices and spectra."""
