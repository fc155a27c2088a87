"""Section 3.4: convergence to a strict minimiser x*, which is the origin in these runs."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import dropwhile

from reference_solvers.numerics.vectors import norm
from reference_solvers.trace.algorithm import TraceIteration
from theorems.trace.instances.limits import Approach, approaches
from verify import Checks, Real, at_most, claim, equal, regime, that

DOUBLINGS = "five or more Newton steps, to within 1e-75 of x*"
LOCAL = r"Here $\mu$ is the least eigenvalue of $H(x_*)$, $L = H_{Loc}$ and $e_k = \|x_k - x_*\|$."


def error(it: TraceIteration) -> Real:
    return norm(it.point.x)


def captured(run: Approach) -> Sequence[TraceIteration]:
    """The iterations from the first that is too near x*, and too low, to leave."""
    reach = run.mu / (6 * run.H_Lip)
    return list(dropwhile(lambda it: error(it) > reach or it.point.f > run.mu * reach**2 / 4, run.iterations))


def newton_phase(run: Approach) -> Sequence[TraceIteration]:
    """The iterations from the k_A of the claim for Lemma 3.31."""
    reach = run.mu / (6 * run.H_Lip + 3 * run.parameters.eta)
    return list(dropwhile(lambda it: error(it) > min(reach, it.step.radius / 2), run.iterations))


def doublings(phase: Sequence[TraceIteration]) -> Checks:
    if len(phase) >= 5 and norm(phase[-1].next_point.x) < Fraction(1, 10**75):
        yield regime(DOUBLINGS)


@claim(
    "Lemma 3.30",
    given=approaches,
    uses=["Theorem 3.14"],
    finite_horizon=True,
    note=LOCAL + " That $g(x_*) = 0$ follows from Theorem 3.14, and holds here by construction.",
    regimes={DOUBLINGS: 50},
)
def iterates_converge(run: Approach) -> Checks:
    r"""If a limit point $x_*$ has $H(x_*) \succ 0$, then $x_k \to x_*$. Once $e_k \le r = \mu/(6L)$ and
    $f_k - f_* \le \frac14\mu r^2$, all later iterates have $e_k \le r$ and $e_k \le \|g_k\|/(\mu - \frac12Le_k)$, which
    tends to 0 by Theorem 3.14."""
    yield from doublings(captured(run))
    for it in captured(run):
        distance = norm(it.next_point.x)
        yield that(6 * run.H_Lip * distance <= run.mu, f"k = {it.k} stays near")
        bound = it.next_point.g_norm / (run.mu - run.H_Lip * distance / 2)
        yield at_most(distance, bound, constant=1, label=f"k = {it.k}")


@claim(
    "Lemma 3.31",
    given=approaches,
    uses=["Lemma 3.3", "Lemma 3.6", "Lemma 3.30"],
    finite_horizon=True,
    note=LOCAL,
    regimes={DOUBLINGS: 50},
)
def newton_steps_are_accepted(run: Approach) -> Checks:
    r"""From some $k_{\mathcal A}$ on, $s_k = -H_k^{-1}g_k$, $\lambda_k = 0$ and $k \in \mathcal A$. The first $k$ with
    $e_k \le \min(\mu/(6L + 3\eta), \frac12\delta_k)$ will do."""
    yield from doublings(newton_phase(run))
    for it in newton_phase(run):
        yield that(it.successful and it.step.multiplier == 0, f"k = {it.k}")
        yield equal(norm(it.step.Hs + it.point.g), 0, scale=it.step.g_norm, label=f"k = {it.k}")


NEWTON = ["Lemma 3.30", "Lemma 3.31"]


@claim(
    "Theorem 3.32",
    equation="gradient",
    given=approaches,
    uses=NEWTON,
    finite_horizon=True,
    note=LOCAL,
    regimes={DOUBLINGS: 50},
)
def gradient_falls_quadratically(run: Approach) -> Checks:
    r"""$\|g_{k+1}\| = O(\|g_k\|^2)$: from $k_{\mathcal A}$ on, $\|g_{k+1}\| \le \frac12L\|g_k\|^2/(\mu - Le_k)^2$."""
    yield from doublings(newton_phase(run))
    for it in newton_phase(run):
        bound = run.H_Lip * (it.step.g_norm / (run.mu - run.H_Lip * error(it))) ** 2
        yield at_most(it.next_point.g_norm, bound, constant=Fraction(1, 2), label=f"k = {it.k}")


@claim(
    "Theorem 3.32",
    equation="iterates",
    given=approaches,
    uses=NEWTON,
    finite_horizon=True,
    note=LOCAL,
    regimes={DOUBLINGS: 50},
)
def error_falls_quadratically(run: Approach) -> Checks:
    r"""$e_{k+1} = O(e_k^2)$: from $k_{\mathcal A}$ on, $e_{k+1} \le \frac12Le_k^2/(\mu - Le_k)$."""
    yield from doublings(newton_phase(run))
    for it in newton_phase(run):
        bound = run.H_Lip * error(it) ** 2 / (run.mu - run.H_Lip * error(it))
        yield at_most(norm(it.next_point.x), bound, constant=Fraction(1, 2), label=f"k = {it.k}")
