"""All that a complete proof trusts. Read in this order: terms, kernel, solver, axioms, spaces, judgement."""

from verify.logic import axioms as axioms  # loaded first of all, since loading it closes the list of axioms
