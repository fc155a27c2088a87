"""The public face of the axioms, which stand in verify/logic/axioms.py."""

from verify.logic.axioms import *  # noqa: F403
