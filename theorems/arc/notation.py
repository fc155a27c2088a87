"""All the names with which the statements and proofs of ARC are written. Each of those files imports them all."""

from fractions import Fraction
from typing import Any

from theorems.arc.algorithm import AF_4, AF_4_REJECTED, AF_6, AM_1, AM_4, ARC, ARC_S, BOUNDED_BELOW, CAUCHY, CURVED_UP
from theorems.arc.algorithm import MINIMISES, MODEL_FALLS, NEXT_POINT, NEXT_SIGMA, RANGES, SHRINKS_SLOWLY, SIGMA_FLOOR
from theorems.arc.algorithm import STATIONARY, TC_S, B, C, H, L, X, curves_upward, decrease, eta_1, eta_2, failures
from theorems.arc.algorithm import gamma_1, gamma_2, gamma_3, is_stationary, kappa_B, kappa_H, kappa_theta, leftmost
from theorems.arc.algorithm import model_change, model_gradient, rho, s, sigma, sigma_min, successes, successful
from theorems.arc.algorithm import very_successful, w, y, z
from theorems.arc.constants import CEILING, GAIN, HEAVY, LIGHTER, L_0, alpha_C, alpha_S, alpha_curv, bound_2_13
from theorems.arc.constants import bound_2_14, kappa_C, kappa_C_s, kappa_C_u, kappa_HB, kappa_HB_sharp, kappa_S
from theorems.arc.constants import kappa_S_s, kappa_S_u, kappa_curv, kappa_curv_t, kappa_fs, kappa_fs_s, kappa_g
from theorems.common.notation import epsilon, f, g, gap, x
from verify import Checks, Draw, Real, assume, at_least, at_most, claim, equal, exceeds, greater, norm, reaches, regime
from verify import side_check, that
from verify.proof import GIVEN, Assumption, Formula, N, Scalar, Theorem, VectorTerm, all_before, all_of, at, axioms
from verify.proof import by_induction, ceil, count, discharge, each_iterate, each_iteration, floor, for_all, have, i
from verify.proof import if_else, implies, j, k, lemma, library, log, maximum, minimum, named, proof_of, sqrt, supposing
from verify.proof import theorem, unfold, value_of, when
from verify.proof.axioms import cauchy_schwarz, exponential, log_bounds, log_increases, log_of_product, substitution
from verify.proof.axioms import triangle, whole
from verify.proof.library import curvature
