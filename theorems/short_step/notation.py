"""All the names with which the statements and proofs of the short-step paper are written. Each of those files imports
them all."""

from typing import Any

from theorems.short_step.algorithm import AS_PRINTED, A_2, A_2_G, A_2_J, A_3, END, FIRST_TARGET, HANDOVER, L_J
from theorems.short_step.algorithm import NEXT_TARGET, ONE, PHASE_ONE, PHASE_TWO, RANGES, SETS, START, STRICTER, TWO
from theorems.short_step.algorithm import Delta, Delta_1, L_g, M, Phase, c, chi, delta, ends_in_phase_1, ends_in_phase_2
from theorems.short_step.algorithm import epsilon, eta, evaluations, f, f_low, gamma, has_ended, here, in_C_1
from theorems.short_step.algorithm import is_iterate, is_iteration, kappa_f, p, phase_1_is_complete, phi, q, successful
from theorems.short_step.algorithm import t, tau, u, x
from theorems.short_step.constants import OUR_KAPPA_1, OUR_KAPPA_2, bound_3_1, bound_3_11, bound_3_13, bound_3_5
from theorems.short_step.constants import first_violation, gap, kappa_1, kappa_2, kappa_2_strict, kappa_C, kappa_Delta
from theorems.short_step.constants import kappa_phi, kappa_psi, reductions, safe_radius
from verify import Checks, Draw, Real, assume, at_least, at_most, claim, equal, exceeds, greater, less, reaches, regime
from verify import side_check, sqrt, that, tied
from verify.proof import GIVEN, Assumption, Formula, N, Scalar, Theorem, VectorTerm, all_of, at, axioms, by_induction
from verify.proof import for_all, have, if_else, implies, k, lemma, library, log, maximum, minimum, named, parts
from verify.proof import proof_of, theorem, unfold, value_of, when
from verify.proof.axioms import cauchy_schwarz, log_bounds, log_increases, log_of_product, norm_of_multiple
from verify.proof.axioms import norm_squared, triangle, whole
