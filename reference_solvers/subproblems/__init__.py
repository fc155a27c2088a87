"""The trust-region and cubic subproblems, solved to any precision and certified."""
