"""All that a claim is written with."""
