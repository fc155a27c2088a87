"""The export of complete proofs to Coq, which checks them from definitions. docs/coq.md describes the project."""
