"""All the names with which the statements and proofs of TRACE are written. Each of those files imports them all."""

from fractions import Fraction
from typing import Any

from theorems.common.notation import epsilon, f, g, gap, x
from theorems.trace.algorithm import ACCEPT, BOUNDED_BELOW, BOUNDS, CONTRACT, EXPAND, FIRST_ORDER, KEEP, KINDS
from theorems.trace.algorithm import LIPSCHITZ, NONZERO, OPTIMAL, RANGES, RULES, SCALE, SEARCH, SECOND_ORDER, SMOOTH
from theorems.trace.algorithm import SPACE, STRICT, SUBPROBLEM, TRACE, TRY, Delta, H, H_Lip, H_Loc, H_max, R, U, X
from theorems.trace.algorithm import acceptances, accepted, achieved, at_cap, contraction, contractions, decrease, delta
from theorems.trace.algorithm import error, eta, expansion, g_Lip, g_max, gamma_C, gamma_E, gamma_lambda, inside_cap
from theorems.trace.algorithm import intermediate_contractions, lam, lam_c, lam_hat, mu, ratio, rejections, residual
from theorems.trace.algorithm import rho, s, s_c, s_hat, sigma, sigma_high, sigma_low, small_ratio, solves, space
from theorems.trace.algorithm import step_28, step_33, w, x_star, xi, y, z
from theorems.trace.constants import K_2, K_C, K, K_Delta, K_sigma, K_sigma_2, K_sigma_floor, K_steep, delta_min
from theorems.trace.constants import delta_thresh, g_min, gain_1, gain_2, growth, least_curvature, least_length
from theorems.trace.constants import least_radius, least_ratio, least_slope, length_1, length_2, longest_stay
from theorems.trace.constants import positive_root, ratio_rejected, ratio_steep, reach, rungs, s_max, s_min
from theorems.trace.constants import safe_multiplier, shortest, sigma_capped, sigma_contracted, sigma_max, sigma_scaled
from theorems.trace.constants import t_rejected, t_short, t_steep, very_steep, very_steep_iterations
from verify import Checks, assume, at_least, at_most, claim, equal, greater, less, norm, reaches, regime, side_check
from verify import that
from verify.proof import GIVEN, Formula, Index, N, Scalar, Theorem, VectorTerm, all_before, all_of, at, by_induction
from verify.proof import count, discharge, each_iterate, each_iteration, exp, floor, for_all, have, i, if_else, implies
from verify.proof import j, k, lemma, library, log, maximum, minimum, named, parts, proof_of, sides, sqrt, supposing
from verify.proof import theorem, unfold, value_of, when
from verify.proof.axioms import cauchy_schwarz, convex_set, exponential, log_bounds, log_increases, log_of_product
from verify.proof.axioms import norm_squared, operator_norm, rayleigh, second_order_taylor, substitution, t, triangle
from verify.proof.library import curvature
