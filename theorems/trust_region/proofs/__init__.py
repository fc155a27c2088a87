"""The proofs of the basic method's bound."""
