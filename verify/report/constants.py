"""What is known of each claim's best constant. Every page takes its figures from here."""

from dataclasses import dataclass
from decimal import Context, Decimal

from verify.report.model import Record

DIGITS = 4
ATTAINED = Decimal("0.99")  # a bound with this tightness counts as attained


@dataclass(frozen=True)
class Constant:
    """Instances limit the best constant from one side, and a proof from the other."""

    printed: str
    proved: str | None
    attained: str
    is_printed: bool
    """Whether `printed` is the paper's, and not that of a variant."""
    inequalities: int
    """How many of the claim's checks name a constant. The figures are those of the tightest."""
    is_upper: bool
    """Whether a larger constant makes a weaker claim."""
    is_close: bool
    """Whether the proved one, or else the printed one, is attained to within 1%."""

    @property
    def is_sharp(self) -> bool:
        return self.is_close and self.proved is not None


def of_claim(claim: Record) -> Constant | None:
    """A claim and its sharpened form speak of one constant, so each shows the best that either has."""
    if not _has_constant(claim):
        return None
    forms = [other for other in claim["result"].claims if other is claim or _share_a_constant(claim, other)]
    first = min(forms, key=lambda form: form["form"] == "sharpened")
    printed = Decimal(first["constant"]["printed"])
    attained = [Decimal(form["constant"]["empirical"]) for form in forms]
    proofs = [form["constant"] for form in forms if form["verdict"] == "proved"]
    proved = [Decimal(constant.get("proved") or constant["printed"]) for constant in proofs]
    is_upper = abs(attained[0]) <= abs(Decimal(forms[0]["constant"]["printed"]))  # instances are on the safe side
    hardest, best = (max, min) if is_upper else (min, max)
    reached, limit = hardest(attained, key=abs), best(proved or [printed], key=abs)
    is_close = abs(limit - reached) <= (1 - ATTAINED) * abs(limit)
    figures = _rounded(printed), _rounded(limit) if proved else None, _rounded(reached)
    inequalities = len((claim["formal"] or {}).get("inequalities", ()))
    return Constant(*figures, not first["form"], inequalities, is_upper, is_close)


def _has_constant(claim: Record) -> bool:
    return bool(claim["constant"] and claim["tightness"]) and claim["verdict"] in ("proved", "holds")


def _share_a_constant(a: Record, b: Record) -> bool:
    if not (_has_constant(b) and a["formal"] and b["formal"] and "sharpened" in (a["form"], b["form"])):
        return False
    is_alike = all(a[key] == b[key] for key in ("equation", "assumes"))
    return is_alike and a["formal"].get("inequalities", 0) == b["formal"].get("inequalities")


def _rounded(value: Decimal) -> str:
    rounded = Context(DIGITS).normalize(value)
    return format(rounded, "f" if -4 < rounded.adjusted() < DIGITS else "e")
