"""From a claim to its verdict and its record, as an item of pytest."""
