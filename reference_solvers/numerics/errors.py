"""What the solvers raise when they cannot vouch for an answer."""


class CertificationError(ArithmeticError):
    """No answer could be certified at any precision that was tried."""
