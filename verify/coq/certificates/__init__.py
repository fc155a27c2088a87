"""Finds a certificate for each step that z3 decided. Nothing here is trusted: Coq checks what it finds."""
