"""Mutation testing: whether the checkers fail on tightened bounds, and on faults seeded into the algorithms."""
