"""Short-step steepest descent for constrained problems."""
