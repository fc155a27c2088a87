"""Parts of instances that the papers share."""

__arithmetic__ = "trusted"  # see verify/language/roles.py
