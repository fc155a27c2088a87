(* The kernel's axioms about numbers, as lemmas. Each has the name and the shape of its axiom. *)
From Coq Require Export Lra Lia Psatz Classical ClassicalDescription.
From Lemmacheck Require Export Definitions.
Open Scope R_scope.

Definition integral (a : R) : Prop := exists z : Z, a = IZR z.

Lemma natural (n : nat) : 0 <= INR n.
Proof. apply pos_INR. Qed.

Lemma whole m n : integral m -> integral n -> m <= n \/ n + 1 <= m.
Proof.
  intros [a ->] [b ->]. rewrite <- plus_IZR.
  destruct (Z_le_gt_dec a b); [left | right]; apply IZR_le; lia.
Qed.

Lemma integral_IZR z : integral (IZR z).
Proof. now exists z. Qed.
Lemma integral_INR n : integral (INR n).
Proof. rewrite INR_IZR_INZ. apply integral_IZR. Qed.
Lemma integral_floor a : integral (floor a).
Proof. apply integral_IZR. Qed.
Lemma integral_ceil a : integral (ceil a).
Proof. unfold ceil, floor. rewrite <- opp_IZR. apply integral_IZR. Qed.
Lemma integral_plus {a b} : integral a -> integral b -> integral (a + b).
Proof. intros [m ->] [n ->]. rewrite <- plus_IZR. apply integral_IZR. Qed.
Lemma integral_minus {a b} : integral a -> integral b -> integral (a - b).
Proof. intros [m ->] [n ->]. rewrite <- minus_IZR. apply integral_IZR. Qed.
Lemma integral_mult {a b} : integral a -> integral b -> integral (a * b).
Proof. intros [m ->] [n ->]. rewrite <- mult_IZR. apply integral_IZR. Qed.
Lemma integral_min {a b} : integral a -> integral b -> integral (Rmin a b).
Proof. now apply Rmin_case. Qed.
Lemma integral_max {a b} : integral a -> integral b -> integral (Rmax a b).
Proof. now apply Rmax_case. Qed.
Lemma integral_ite P {a b} : integral a -> integral b -> integral (ite P a b).
Proof. unfold ite. now destruct excluded_middle_informative. Qed.

Lemma rounding a : a - 1 < floor a /\ floor a <= a /\ a <= ceil a /\ ceil a < a + 1.
Proof. unfold ceil, floor. rewrite !minus_IZR. pose proof (archimed a). pose proof (archimed (- a)). lra. Qed.

Lemma quotient a b : ~ b = 0 -> a / b * b = a.
Proof. intro. now field. Qed.

Lemma square_root a : 0 <= a -> 0 <= sqrt a /\ sqrt a * sqrt a = a.
Proof. split; [apply sqrt_pos | now apply sqrt_sqrt]. Qed.

Lemma raised_is_pow a n : raised a n = a ^ n.
Proof. induction n as [| [| n] IH]; [easy | simpl; ring |]. change (raised a (S n) * a = a * a ^ S n). rewrite IH. ring. Qed.

(* The degree must be positive. *)
Lemma root n a : 0 <= a -> 0 <= nth_root (S n) a /\ raised (nth_root (S n) a) (S n) = a.
Proof.
  intro. rewrite raised_is_pow. unfold nth_root. destruct Rle_dec; [simpl; lra |].
  assert (0 < Rpower a (/ INR (S n))) by apply exp_pos. split; [lra |].
  rewrite <- Rpower_pow, Rpower_mult, Rinv_l, Rpower_1; try lra. now apply not_0_INR.
Qed.

Lemma log_of_product a b : 0 < a /\ 0 < b -> ln (a * b) = ln a + ln b /\ ln (a / b) = ln a - ln b.
Proof. intros []. unfold Rdiv. rewrite !ln_mult, ln_Rinv; auto using Rinv_0_lt_compat. Qed.

Lemma log_increases a b : 0 < a /\ 0 < b -> (a <= b <-> ln a <= ln b).
Proof.
  intros []. split; intro; apply Rnot_lt_le; intro less.
  - apply ln_lt_inv in less; lra.
  - apply ln_increasing in less; lra.
Qed.

Lemma log_bounds a : 0 < a -> a - 1 <= a * ln a /\ ln a <= a - 1.
Proof.
  intro. pose proof (exp_ineq1_le (ln a)) as upper. pose proof (exp_ineq1_le (- ln a)) as lower.
  rewrite exp_Ropp in lower. rewrite exp_ln in upper, lower by easy.
  assert (a * / a = 1) by (field; lra). split; nra.
Qed.

Lemma exponential a : 0 < exp a /\ ln (exp a) = a.
Proof. split; [apply exp_pos | apply ln_exp]. Qed.

Lemma power a p : 0 < a -> Rpower a p = exp (p * ln a).
Proof. reflexivity. Qed.

(* A power with a number as its exponent is written with products, roots and a quotient. Each is an exponential. *)
Lemma exp_of_product a b p q : a = exp p -> b = exp q -> a * b = exp (p + q).
Proof. intros -> ->. now rewrite exp_plus. Qed.
Lemma exp_of_inverse a p : a = exp p -> 1 / a = exp (- p).
Proof. intros ->. rewrite exp_Ropp. lra. Qed.
Lemma exp_of_sqrt a p : a = exp p -> sqrt a = exp (/ 2 * p).
Proof. intros ->. rewrite <- Rpower_sqrt by apply exp_pos. unfold Rpower. now rewrite ln_exp. Qed.
Lemma exp_of_root n a p : a = exp p -> nth_root n a = exp (/ INR n * p).
Proof. intros ->. unfold nth_root, Rpower. destruct Rle_dec; [pose proof (exp_pos p); lra | now rewrite ln_exp]. Qed.

Lemma abs_le a b : Rabs a <= b <-> - b <= a <= b.
Proof. unfold Rabs. destruct Rcase_abs; lra. Qed.

(* The mean value theorem, in the form that all the Taylor bounds use. *)
Lemma growth_bound (h h' : R -> R) p q a b c :
  (forall t, derivable_pt_lim h t (h' t)) ->
  (forall t, 0 <= t <= 1 -> h' t - p - q * t <= a + b * t + c * (t * t)) ->
  forall t, 0 <= t <= 1 -> h t - h 0 - p * t - q * (t * t) / 2 <= a * t + b * (t * t) / 2 + c * (t * t * t) / 3.
Proof.
  intros derivative bound t range. destruct (Req_dec t 0) as [-> |]; [lra |].
  pose (cubic t := (a + p) * t + (b + q) / 2 * t ^ 2 + c / 3 * t ^ 3).
  destruct (MVT_cor2 (fun t => h t - cubic t) (fun t => h' t - (a + p + (b + q) * t + c * (t * t))) 0 t)
    as (u & equation & inside); [lra | |].
  - intros u _. apply derivable_pt_lim_minus; [easy |].
    replace (a + p + (b + q) * u + c * (u * u))
      with ((a + p) * 1 + (b + q) / 2 * (INR 2 * u ^ 1) + c / 3 * (INR 3 * u ^ 2)) by (simpl; field).
    repeat apply derivable_pt_lim_plus; apply derivable_pt_lim_scal;
      [apply derivable_pt_lim_id | apply derivable_pt_lim_pow ..].
  - assert (slope := bound u ltac:(lra)). unfold cubic in equation.
    assert ((h' u - (a + p + (b + q) * u + c * (u * u))) * t <= 0) by nra. lra.
Qed.
