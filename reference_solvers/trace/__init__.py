"""The trust-region algorithm with contractions and expansions."""
