"""The sources of instances for this paper's claims."""

__arithmetic__ = "trusted"  # see verify/language/roles.py
