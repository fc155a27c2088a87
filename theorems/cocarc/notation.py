"""All the names with which the statements and proofs of COCARC are written. Each of those files imports them all."""

from fractions import Fraction
from typing import Any

from theorems.arc.algorithm import B, H, decrease, eta_1, eta_2, failures, gamma_1, gamma_2, gamma_3, kappa_B
from theorems.arc.algorithm import model_change, model_gradient, rho, s, sigma, sigma_min, successes, successful
from theorems.arc.constants import bound_2_13, bound_2_14
from theorems.cocarc.algorithm import AS2, AS3A, AS3B, AS4, AS4_B, AS4_H, AS5, AS6, AS7, AS8, BEATS_CAUCHY, CAUCHY
from theorems.cocarc.algorithm import CAUCHY_POINT, COCARC, FEASIBLE, FRAMEWORK, F_0, MEASURE, NEXT_POINT, NEXT_SIGMA
from theorems.cocarc.algorithm import NOT_CRITICAL, RANGES, SEARCH, SEARCH_RANGES, SHRINKS_SLOWLY, SIGMA_FLOOR, START
from theorems.cocarc.algorithm import STEP, TANGENT, UPDATES, F, G, arc_decrease, arc_linear, arc_point, arc_step
from theorems.cocarc.algorithm import at_an_iterate, cauchy_decrease, cauchy_slope, chi, corner, descends, e, ell
from theorems.cocarc.algorithm import ell_bar, is_bracketed, is_goldstein, kappa_BH, kappa_H, kappa_LH, kappa_epp
from theorems.cocarc.algorithm import kappa_lbs, kappa_stop, kappa_ubs, measure, meets_2_4, meets_2_6, minimiser
from theorems.cocarc.algorithm import model_slope, pi_GC, rejection, rejections, s_GC, t, t_0, t_GC, t_i, t_max, t_min
from theorems.cocarc.algorithm import tangent, theta, v, very_successful, w, y
from theorems.cocarc.constants import GAIN, I_S2, J_1, J_2, LENGTH, ROOT, THREE_HALVES, THRESHOLD, alpha_star
from theorems.cocarc.constants import failures_a_success, growth, kappa_GC, kappa_L_chi, kappa_S, kappa_S2, kappa_df
from theorems.cocarc.constants import kappa_df2, kappa_epsilon, kappa_lm, kappa_red, kappa_s, kappa_sigma, kappa_star
from theorems.cocarc.constants import kappa_star2, kappa_suc, largest_epsilon, sigma_ceiling, sigma_max
from theorems.common.notation import epsilon, f, f_low, g, gap, x
from verify import Checks, Draw, Real, assume, at_least, at_most, claim, equal, exceeds, greater, norm, regime
from verify import side_check, that
from verify.proof import GIVEN, Formula, Index, N, Scalar, Theorem, VectorTerm, all_before, all_of, at, axioms
from verify.proof import by_induction, by_recursion, ceil, count, each_iterate, each_iteration, exp, floor, for_all
from verify.proof import have, i, if_else, implies, j, k, lemma, library, log, maximum, means, minimum, named, parts
from verify.proof import proof_of, sides, supposing, theorem, unfold, value_of, when
from verify.proof.axioms import acts_like, cauchy_schwarz, convex_set, exponential, linear_algebra, log_bounds
from verify.proof.axioms import log_increases, log_of_product, mean_value, norm_of_multiple, norm_separates
from verify.proof.axioms import norm_squared, operator_norm, projection, substitution, triangle, whole
from verify.proof import chain
from verify.proof.library import curvature
