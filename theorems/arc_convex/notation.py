"""All the names with which the statements and proofs of the convex paper are written. Each of those files imports them
all."""

from fractions import Fraction
from typing import Any

from theorems.arc.algorithm import AF_4, AF_4_REJECTED, MODEL_FALLS, NEXT_POINT, NEXT_SIGMA, RANGES, B, C, H, L
from theorems.arc.algorithm import decrease, eta_1, eta_2, gamma_1, gamma_2, gamma_3, kappa_B, kappa_H, kappa_theta
from theorems.arc.algorithm import model_change, model_gradient, rho, s, sigma, sigma_min, subspace, successes
from theorems.arc.algorithm import successful, very_successful, w, y, z
from theorems.arc.constants import GAIN, HEAVY, LIGHTER, L_0, kappa_HB, kappa_HB_sharp
from theorems.arc_convex.algorithm import AF_4_EVERYWHERE, AF_4_LEVEL, AF_6, AF_6_PRIME, AF_7, AF_8, AF_9, AM_1, ARC
from theorems.arc_convex.algorithm import ARC_G2, ARC_S, BOTH_PHASES, CAUCHY, CONSTANT_WEIGHT, CONVEX, EQ_81, EXACT
from theorems.arc_convex.algorithm import EXAMPLE_RUN, EXPONENTIAL, FIRST_ORDER, HOLDS_GRADIENT, INFIMUM, LEVEL_SET
from theorems.arc_convex.algorithm import LINE, MINIMUM, QUADRATIC, SHRINKS_SLOWLY, SMOOTH_CONVEX, STRONGLY_CONVEX
from theorems.arc_convex.algorithm import TC_G2, D, Delta, R_min, above_tangent, e, f_star, j_q, level_set, mu, one
from theorems.arc_convex.algorithm import x_star
from theorems.arc_convex.constants import L_1, THREE_HALVES, beta, c_1, c_2, c_3, condition_number, convex_rate, delta
from theorems.arc_convex.constants import early_share, eta, fastest, gap_root, gradient_ratio, kappa_G, kappa_c
from theorems.arc_convex.constants import kappa_c_root, kappa_g, kappa_m, kappa_m_c, kappa_m_g2, kappa_m_sc, kappa_s_c
from theorems.arc_convex.constants import kappa_s_g2, kappa_s_sc, linear_phase, log_log, p, power, quadratic_phase
from theorems.arc_convex.constants import slowest, strongly_convex_rate, zeta
from theorems.common.notation import epsilon, f, g, m, x
from verify import Checks, Draw, Real, assume, at_least, at_most, claim, equal, exceeds, greater, less, norm, regime
from verify import that
from verify.proof import GIVEN, Assumption, Formula, Index, N, Scalar, Subspace, Theorem, VectorTerm, all_before, all_of
from verify.proof import at, axioms, by_induction, ceil, discharge, each_iterate, each_iteration, exp, for_all, have, i
from verify.proof import if_else, implies, j, k, lemma, library, log, maximum, means, minimum, named, parts, proof_of
from verify.proof import supposing, theorem, unfold, value_of, when
from verify.proof.axioms import cauchy_schwarz, exponential, first_order_taylor, lipschitz_along, log_bounds
from verify.proof.axioms import log_increases, log_of_product, norm_of_multiple, norm_separates, norm_squared
from verify.proof.axioms import projection, second_order_taylor, substitution, t, triangle, whole
from verify.proof.library import curvature
