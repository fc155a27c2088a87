"""The value of a term on an instance: compiled for speed in values.py, and in Arb's balls for certainty."""
