"""Do the checkers bite? Tightened bounds, and faults seeded into the algorithms."""
