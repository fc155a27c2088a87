"""Aims at the checks of a plain claim. Its sums are followed, so that each side keeps its summands."""

from collections.abc import Callable
from typing import Any

from mpmath import mp

from verify.evaluation import nearness
from verify.evaluation.doubts import Place
from verify.evaluation.nearness import WORST, Aim, Sum, Summand, scaled
from verify.language.checks import Check
from verify.tracing.interception import Follower, place, plain_mpf


class Summed(mp.mpf):
    summands: Sum

    def __deepcopy__(self, _: object) -> "Summed":
        return self


class TracedAim(Aim, Follower):
    def __init__(self, at: Place | None, tie: float) -> None:
        super().__init__(at, tie)
        self._compared: list[tuple[Place, Any, Any]] = []

    def observe(self, check: Check) -> None:
        super().observe(check)
        self._compared = []

    def nearness(self, check: Check) -> float:
        """A true-or-false check is as near as the nearest comparison on its line, or else as the last one made."""
        pairs = [(check.left, check.right)]
        if check.relation == "is":
            on_its_line = [entry for entry in self._compared if entry[0] == check.place]
            pairs = [(a, b) for _, a, b in on_its_line or self._compared[-1:]]
        scores = (self.tie if a == b else nearness.of_sides(a, b, _sum_of(a), _sum_of(b)) for a, b in pairs)
        return max(scores, default=WORST)

    def operation(self, name: str, result: Any, *operands: Any) -> Any:
        if not isinstance(result, mp.mpf) or name not in _RULES:
            return result
        return _summed(result, _RULES[name](*operands))

    def comparison(self, name: str, result: bool, a: Any, b: Any) -> bool:
        self._compared.append((place(), a, b))
        return result

    def sign(self, result: int, a: Any, b: Any) -> int:
        self._compared.append((place(), a, b))
        return result

    def call(self, name: str, function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        result = function(*arguments, **options)
        if name == "fsum" and not options and isinstance(result, mp.mpf):
            return _summed(result, [summand for part in arguments[0] for summand in _sum_of(part)])
        is_logarithm = name.startswith(("log", "ln")) and isinstance(result, mp.mpf)
        return _summed(result, [Summand(result, True)]) if is_logarithm else result


def _sum_of(x: Any) -> Sum:
    return getattr(x, "summands", None) or [Summand(mp.mpf(x))]


def _summed(value: Any, summands: Sum) -> Summed:
    number = plain_mpf(Summed, value)
    number.summands = nearness.shortened(summands)
    return number


_RULES: dict[str, Callable[..., Sum]] = {
    "add": lambda a, b: _sum_of(a) + _sum_of(b),
    "sub": lambda a, b: _sum_of(a) + scaled(_sum_of(b), -1),
    "neg": lambda a: scaled(_sum_of(a), -1),
    "pos": _sum_of,
    "mul": lambda a, b: nearness.product(a, b, _sum_of(a), _sum_of(b)),
    "truediv": lambda a, b: scaled(_sum_of(a), 1 / mp.mpf(b)),
}
