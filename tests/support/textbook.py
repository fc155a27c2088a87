"""The baseline: mpmath's `eigsy`, then bisection on the secular equation, at the current precision. No certificate."""

from mpmath import mp


def trust_region_step(g, H, radius):
    return _step(g, H, lambda multiplier: mp.mpf(radius))


def cubic_step(g, B, sigma):
    return _step(g, B, lambda multiplier: multiplier / sigma)


def _step(g, H, length):
    """`length(λ)` is the ‖s‖ that a positive multiplier calls for."""
    values, vectors = mp.eigsy(mp.matrix(H))
    terms = list(zip(vectors.T * mp.matrix(g), values))

    def step(multiplier):
        return [-c / (value + multiplier) for c, value in terms]

    def too_long(multiplier):
        return mp.norm(step(multiplier)) > length(multiplier)

    floor = max(0, -values[0])
    low = floor * (1 + mp.sqrt(mp.eps))
    if not too_long(low):
        if not floor:
            return vectors * mp.matrix(step(0))
        rest = [-c / (value + floor) for c, value in terms[1:]]  # the hard case
        return vectors * mp.matrix([mp.sqrt(length(floor) ** 2 - mp.norm(rest) ** 2), *rest])
    high = low + 1
    while too_long(high):
        high *= 2
    while high - low > 2 * mp.eps * high:
        middle = (low + high) / 2
        low, high = (middle, high) if too_long(middle) else (low, middle)
    return vectors * mp.matrix(step(high))
