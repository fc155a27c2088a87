"""The proofs of ARC, by section."""
