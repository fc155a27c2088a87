"""The public face of seeded faults, for the faults.py of a package of claims."""

from verify.mutation.faults import Fault

__all__ = ["Fault"]
