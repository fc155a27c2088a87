(* The kernel's axioms about smooth functions, as lemmas. *)
From Lemmacheck Require Export Library.Euclid.
Open Scope R_scope.

Section Taylor.
  Context {E : Space}.
  Implicit Types (x s v : E) (f : Smooth E).

  Lemma at_start x s : x +v 0 *v s = x.
  Proof. same_vector. Qed.
  Lemma times_one {F : Space} (s : F) : 1 *v s = s.
  Proof. same_vector. Qed.

  Lemma vector_remainder {F : Space} (c : E -> F) J x s (v : F) a b : has_jacobian c J ->
    (forall t, 0 <= t <= 1 -> norm (J (x +v t *v s) s -v v) <= a + b * t) ->
    forall t, 0 <= t <= 1 -> norm (c (x +v t *v s) -v c x -v t *v v) <= a * t + b * (t * t) / 2.
  Proof.
    intros derivative bound t range. remember (c (x +v t *v s) -v c x -v t *v v) as w. apply norm_le.
    - assert (middle := bound (t / 2) ltac:(lra)). apply (Rle_trans _ _ _ (norm_is_nonnegative _)) in middle. nra.
    - unshelve epose proof (growth_bound _ _ (dot v w) 0 (a * norm w) (b * norm w) 0 (derivative x s w) _ t range)
        as grown.
      + intros u inside. generalize (dot_le (J (x +v u *v s) s -v v) w) (bound u inside) (norm_is_nonnegative w).
        rewrite dot_plus, dot_times. nra.
      + simpl in grown. rewrite at_start in grown. rewrite Heqw at 1. expand. lra.
  Qed.

  Lemma value_remainder f x s v b c :
    (forall t, 0 <= t <= 1 -> norm (gradient f (x +v t *v s) -v gradient f x -v t *v v) <= b * t + c * (t * t)) ->
    Rabs (f (x +v s) - f x - dot (gradient f x) s - dot s v / 2) <= (b / 2 + c / 3) * norm s.
  Proof.
    intro bound. set (p := dot (gradient f x) s). set (n := norm s).
    assert (slope : forall t, 0 <= t <= 1 ->
      Rabs (dot (gradient f (x +v t *v s)) s - p - dot s v * t) <= (b * t + c * (t * t)) * n).
    { intros t range. eapply Rle_trans; [| apply Rmult_le_compat_r; [apply norm_is_nonnegative | now apply bound]].
      eapply Rle_trans; [| apply cauchy_schwarz]. right. f_equal. expand. rewrite (symmetry v s). fold p. ring. }
    setoid_rewrite abs_le in slope. pose proof (gradient_law _ f x s) as derivative.
    unshelve epose proof (growth_bound _ _ p (dot s v) 0 (b * n) (c * n) derivative _ 1 _) as upper;
      [intros t range%slope; lra | lra |].
    unshelve epose proof (growth_bound _ _ (- p) (- dot s v) 0 (b * n) (c * n)
      (fun t => derivable_pt_lim_opp _ _ _ (derivative t)) _ 1 _) as lower; [intros t range%slope; lra | lra |].
    unfold opp_fct in lower. simpl in *. rewrite at_start, times_one in *. apply abs_le. lra.
  Qed.

  Lemma lipschitz_remainder {F : Space} (c : E -> F) J x s L : has_jacobian c J ->
    (forall t, 0 <= t <= 1 -> matrix_norm (J (x +v t *v s) -m J x) <= L * t * norm s) ->
    forall t, 0 <= t <= 1 ->
    norm (c (x +v t *v s) -v c x -v t *v J x s) <= 0 * t + L * (norm s * norm s) * (t * t) / 2.
  Proof.
    intros derivative lipschitz. apply (vector_remainder c J); [easy |]. intros t range%lipschitz.
    generalize (operator_norm (J (x +v t *v s) -m J x) s) (norm_is_nonnegative s). simpl. nra.
  Qed.

  Lemma first_order_taylor f x s L :
    (forall t, 0 <= t /\ t <= 1 -> norm (gradient f (x +v t *v s) -v gradient f x) <= L * t * norm s) ->
    Rabs (f (x +v s) - f x - dot (gradient f x) s) <= L * (norm s * norm s) / 2.
  Proof.
    intro lipschitz. unshelve epose proof (value_remainder f x s zero (L * norm s) 0 _) as bound.
    - intros t range%lipschitz. replace (_ -v t *v zero) with (gradient f (x +v t *v s) -v gradient f x) by same_vector.
      lra.
    - rewrite dot_zero_r, abs_le in *. lra.
  Qed.

  Lemma second_order_taylor f x s L : twice_differentiable f /\
    (forall t, 0 <= t /\ t <= 1 ->
       matrix_norm (hessian f (x +v t *v s) -s hessian f x) <= L * t * norm s) ->
    Rabs (f (x +v s) - f x - dot (gradient f x) s - dot s (hessian f x s) / 2)
      <= L * (norm s * norm s * norm s) / 6 /\
    norm (gradient f (x +v s) -v gradient f x -v hessian f x s) <= L * (norm s * norm s) / 2.
  Proof.
    intros [twice lipschitz]. pose proof (lipschitz_remainder _ _ x s L twice lipschitz) as slope. split.
    - unshelve epose proof (value_remainder f x s (hessian f x s) 0 (L * (norm s * norm s) / 2) _) as bound.
      + intros t range%slope. lra.
      + rewrite abs_le in *. lra.
    - specialize (slope 1 ltac:(lra)). rewrite !times_one in slope. lra.
  Qed.

  Lemma field_taylor {F : Space} (c : VectorField E F) x s L :
    (forall t, 0 <= t /\ t <= 1 ->
       matrix_norm (jacobian c (x +v t *v s) -m jacobian c x) <= L * t * norm s) ->
    norm (c (x +v s) -v c x -v jacobian c x s) <= L * (norm s * norm s) / 2.
  Proof.
    intro lipschitz. generalize (lipschitz_remainder _ _ x s L (jacobian_law _ _ c) lipschitz 1 ltac:(lra)).
    rewrite !times_one. lra.
  Qed.

  Lemma mean_value f x s v M : twice_differentiable f /\
    (forall t, 0 <= t /\ t <= 1 -> norm (hessian f (x +v t *v s) s -v v) <= M) ->
    Rabs (f (x +v s) - f x - dot (gradient f x) s - dot s v / 2) <= M * norm s / 2 /\
    norm (gradient f (x +v s) -v gradient f x -v v) <= M.
  Proof.
    intros [twice close]. unshelve epose proof (vector_remainder _ _ x s v M 0 twice _) as slope.
    { intros t range%close. lra. }
    split.
    - unshelve epose proof (value_remainder f x s v M 0 _) as bound; [intros t range%slope | rewrite abs_le in *]; lra.
    - specialize (slope 1 ltac:(lra)). rewrite !times_one in slope. lra.
  Qed.
End Taylor.
