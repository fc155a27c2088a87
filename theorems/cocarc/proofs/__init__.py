"""The proofs of this paper's claims."""
