(* The kernel's axioms about vectors, matrices and convex sets, as lemmas. *)
From Coq Require Import FunctionalExtensionality.
From Lemmacheck Require Export Library.Numbers.
Open Scope R_scope.

Lemma dot_zero_r (E : Space) (w : E) : dot w zero = 0.
Proof. now rewrite dot_commutes, dot_zero. Qed.
#[export] Hint Rewrite dot_zero_r : linear.
Ltac same_vector := apply vector_ext; intro; expand; lra.

Section Vectors.
  Context {E : Space}.
  Implicit Types u v w : E.

  Lemma symmetry u v : dot u v = dot v u.
  Proof. apply dot_commutes. Qed.

  Lemma norm_squared v : norm v * norm v = dot v v.
  Proof. apply sqrt_sqrt, dot_positive. Qed.

  Lemma norm_is_nonnegative v : 0 <= norm v.
  Proof. apply sqrt_pos. Qed.

  Lemma discriminant u v : dot u v * dot u v <= dot u u * dot v v.
  Proof.
    assert (square : forall a b, 0 <= a * a * dot u u + 2 * a * b * dot u v + b * b * dot v v).
    { intros. generalize (dot_positive _ (a *v u +v b *v v)). expand. rewrite (symmetry v u). lra. }
    destruct (dot_positive _ v) as [positive | null].
    - specialize (square (dot v v) (- dot u v)). apply Rmult_le_reg_l with (dot v v); lra.
    - specialize (square (dot u v) (- (dot u u + 1))). pose proof (dot_positive _ u).
      rewrite <- null in *. pose proof (Rle_0_sqr (dot u v)). unfold Rsqr in *. nra.
  Qed.

  Lemma cauchy_schwarz u v : Rabs (dot u v) <= norm u * norm v.
  Proof.
    unfold norm. rewrite <- sqrt_Rsqr_abs, <- sqrt_mult by apply dot_positive.
    apply sqrt_le_1_alt, discriminant.
  Qed.

  Lemma dot_le u v : dot u v <= norm u * norm v.
  Proof. apply (abs_le _ _), cauchy_schwarz. Qed.

  Lemma norm_le v c : 0 <= c -> dot v v <= c * norm v -> norm v <= c.
  Proof. rewrite <- norm_squared. pose proof (norm_is_nonnegative v). nra. Qed.

  Lemma triangle u v : norm (u +v v) <= norm u + norm v.
  Proof.
    apply norm_le; [generalize (norm_is_nonnegative u) (norm_is_nonnegative v); lra |].
    rewrite dot_plus. generalize (dot_le u (u +v v)) (dot_le v (u +v v)). lra.
  Qed.

  Lemma norm_of_multiple v t : norm (t *v v) = Rabs t * norm v.
  Proof.
    unfold norm. expand. rewrite <- Rmult_assoc, sqrt_mult, <- sqrt_Rsqr_abs; [easy | nra | apply dot_positive].
  Qed.

  Lemma norm_zero : norm (zero : E) = 0.
  Proof. unfold norm. expand. apply sqrt_0. Qed.

  Lemma norm_null v : norm v = 0 -> v = zero.
  Proof.
    intro null. apply vector_ext. intro w. expand. generalize (cauchy_schwarz v w). rewrite null, abs_le. lra.
  Qed.

  Lemma norm_separates u v : u = v <-> norm (u -v v) = 0.
  Proof.
    split.
    - intros ->. replace (v -v v) with (zero : E) by same_vector. apply norm_zero.
    - intros null%norm_null. replace u with (u -v v +v v) by same_vector. rewrite null. same_vector.
  Qed.

  Lemma normalise v : norm v <> 0 -> norm (/ norm v *v v) = 1.
  Proof.
    intro. pose proof (norm_is_nonnegative v). rewrite norm_of_multiple, Rabs_pos_eq; [now field |].
    apply Rlt_le, Rinv_0_lt_compat. lra.
  Qed.

  (* A linear combination is a list of weights and vectors. *)
  Fixpoint weighed (terms : list (R * E)) w : R :=
    match terms with nil => 0 | cons (t, v) rest => t * dot v w + weighed rest w end.
  Fixpoint no_weight (terms : list (R * E)) : Prop :=
    match terms with nil => True | cons (t, _) nil => t = 0 | cons (t, _) rest => t = 0 /\ no_weight rest end.

  Lemma linear_algebra terms u v : (forall w, dot u w - dot v w = weighed terms w) -> no_weight terms -> u = v.
  Proof.
    intros excess null. apply vector_ext. intro w. apply Rminus_diag_uniq. rewrite excess. clear excess.
    induction terms as [| [t p] [| next rest] IH]; [easy | simpl in *; nra |].
    destruct null as [-> null]. change (0 * dot p w + weighed (next :: rest) w = 0). rewrite IH by easy. ring.
  Qed.
End Vectors.

Section Matrices.
  Context {E F : Space}.
  Implicit Types (u v : E) (A B : Matrix E F).

  Lemma act_plus A u v : A (u +v v) = A u +v A v.
  Proof. apply vector_ext. intro. now rewrite dot_plus, !adjoint_law, dot_plus. Qed.
  Lemma act_times A t v : A (t *v v) = t *v A v.
  Proof. apply vector_ext. intro. now rewrite dot_times, !adjoint_law, dot_times. Qed.
  Lemma act_zero A : A zero = zero.
  Proof. apply vector_ext. intro. now rewrite adjoint_law, !dot_zero. Qed.

  Lemma adjoint A u w : dot (A u) w = dot u (transpose A w).
  Proof. apply adjoint_law. Qed.

  Lemma matrix_ext A B : (forall v, A v = B v) -> A = B.
  Proof.
    destruct A as [a a' law_a ? ?], B as [b b' law_b ? ?]. simpl. intros ->%functional_extensionality.
    assert (a' = b') as ->.
    { extensionality w. apply vector_ext. intro v. now rewrite symmetry, <- law_a, law_b, symmetry. }
    f_equal; apply proof_irrelevance.
  Qed.

  Lemma act_mplus A B v : (A +m B) v = A v +v B v.
  Proof. easy. Qed.
  Lemma act_mtimes t A v : (t *m A) v = t *v A v.
  Proof. easy. Qed.

  Lemma matrix_norm_is_lub A : is_lub (fun r => exists v, norm v <= 1 /\ r = norm (A v)) (matrix_norm A).
  Proof.
    unfold matrix_norm, supremum. destruct excluded_middle_informative as [[] | []]; [apply proj2_sig |].
    split; [| exists (norm (A zero)), zero; rewrite norm_zero; lra].
    destruct (act_bounded _ _ A) as [c bound]. exists (sqrt (Rabs c)). intros r (v & short & ->). apply sqrt_le_1_alt.
    specialize (bound v). rewrite <- (norm_squared v) in bound. pose proof (norm_is_nonnegative v).
    assert (0 <= norm v * norm v <= 1) by nra. pose proof (Rle_abs c). pose proof (Rabs_pos c). nra.
  Qed.

  Lemma matrix_norm_is_nonnegative A : 0 <= matrix_norm A.
  Proof. apply matrix_norm_is_lub. exists zero. rewrite act_zero, !norm_zero. lra. Qed.

  Lemma matrix_norm_least A c : 0 <= c -> (forall v, norm (A v) <= c * norm v) -> matrix_norm A <= c.
  Proof. intros ? bound. apply matrix_norm_is_lub. intros r (v & ? & ->). specialize (bound v). nra. Qed.

  Lemma operator_norm A v : norm (A v) <= matrix_norm A * norm v.
  Proof.
    destruct (Req_dec (norm v) 0) as [->%norm_null | nonzero]; [rewrite act_zero, !norm_zero; lra |].
    pose proof (norm_is_nonnegative v). assert (unit : norm (A (/ norm v *v v)) <= matrix_norm A).
    { apply matrix_norm_is_lub. eexists. split; [| reflexivity]. now rewrite normalise by easy; right. }
    replace v with (norm v *v (/ norm v *v v)) at 1 by (apply vector_ext; intro; expand; now field).
    rewrite act_times, norm_of_multiple, Rabs_pos_eq; nra.
  Qed.

  Lemma matrix_triangle A B : matrix_norm (mplus A B) <= matrix_norm A + matrix_norm B.
  Proof.
    apply matrix_norm_least; [generalize (matrix_norm_is_nonnegative A) (matrix_norm_is_nonnegative B); lra |].
    intro v. simpl. generalize (triangle (A v) (B v)) (operator_norm A v) (operator_norm B v). lra.
  Qed.

  Lemma matrix_norm_of_multiple A t : matrix_norm (mtimes t A) = Rabs t * matrix_norm A.
  Proof.
    assert (half : forall A t, matrix_norm (mtimes t A) <= Rabs t * matrix_norm A).
    { intros B r. pose proof (Rabs_pos r). pose proof (matrix_norm_is_nonnegative B).
      apply matrix_norm_least; [nra |]. intro v. simpl. rewrite norm_of_multiple. generalize (operator_norm B v). nra. }
    apply Rle_antisym; [apply half |].
    destruct (Req_dec t 0) as [-> | nonzero]; [rewrite Rabs_R0, Rmult_0_l; apply matrix_norm_is_nonnegative |].
    specialize (half (mtimes t A) (/ t)). replace (mtimes (/ t) (mtimes t A)) with A in half.
    - apply (Rmult_le_compat_l (Rabs t)) in half; [| apply Rabs_pos].
      now rewrite <- Rmult_assoc, <- Rabs_mult, Rinv_r, Rabs_R1, Rmult_1_l in half.
    - apply matrix_ext. intro. apply vector_ext. intro. simpl. expand. now field.
  Qed.

  Lemma matrix_norm_separates A B : A = B <-> matrix_norm (mplus A (mtimes (-1) B)) = 0.
  Proof.
    split.
    - intros ->. apply Rle_antisym; [| apply matrix_norm_is_nonnegative]. apply matrix_norm_least; [lra |].
      intro v. simpl. rewrite (proj1 (norm_separates _ _)) by easy. lra.
    - intro null. apply matrix_ext. intro v. apply norm_separates, Rle_antisym; [| apply norm_is_nonnegative].
      generalize (operator_norm (mplus A (mtimes (-1) B)) v). rewrite null. simpl. lra.
  Qed.
End Matrices.

Section Transposes.
  Context {E F : Space}.
  Implicit Types A B : Matrix E F.

  Lemma transpose_mplus A B : transpose (A +m B) = transpose A +m transpose B.
  Proof. now apply matrix_ext. Qed.
  Lemma transpose_mtimes t A : transpose (t *m A) = t *m transpose A.
  Proof. now apply matrix_ext. Qed.
  Lemma transpose_twice A : transpose (transpose A) = A.
  Proof. now apply matrix_ext. Qed.
End Transposes.

Section Symmetric.
  Context {E : Space}.
  Implicit Types A B : Symmetric E.

  Lemma symmetric_ext A B : (forall v, A v = B v) -> A = B.
  Proof. destruct A as [A ?], B as [B ?]. simpl. intros ->%matrix_ext. f_equal. apply proof_irrelevance. Qed.
  Lemma matrix_splus A B : matrix _ (A +s B) = A +m B.
  Proof. easy. Qed.
  Lemma matrix_stimes t A : matrix _ (t *s A) = t *m A.
  Proof. easy. Qed.
  Lemma transpose_symmetric A : transpose A = A.
  Proof.
    apply matrix_ext. intro. apply vector_ext. intro. now rewrite symmetry, <- adjoint, symmetric_adjoint, symmetry.
  Qed.

  Lemma symmetric_norm_separates A B : A = B <-> matrix_norm (A -s B) = 0.
  Proof.
    simpl. rewrite <- matrix_norm_separates. split; [now intros -> | intro same; apply symmetric_ext; now rewrite same].
  Qed.
End Symmetric.
#[export] Hint Rewrite @act_plus @act_times @act_mplus @act_mtimes @matrix_splus @matrix_stimes
  @transpose_mplus @transpose_mtimes @transpose_twice @transpose_symmetric : linear.

Section Sets.
  Context {E : Space}.

  Lemma subspace (L : Subspace E) u v t : contains L u /\ contains L v -> contains L (u +v t *v v).
  Proof. intros []. now apply member_plus. Qed.

  Lemma member_times (L : Subspace E) t v : contains L v -> contains L (t *v v).
  Proof. intro. replace (t *v v) with (zero +v t *v v) by same_vector. apply member_plus; [apply member_zero | easy]. Qed.

  Lemma convex_set (C : Convex E) x y t :
    contains C x /\ contains C y /\ 0 <= t /\ t <= 1 -> contains C (x +v t *v (y -v x)).
  Proof.
    intro. replace (x +v t *v (y -v x)) with ((1 - t) *v x +v t *v y) by same_vector. now apply convexity.
  Qed.

  Lemma projection (C : ClosedConvex E) z y :
    contains C (project C z) /\ (contains C y -> dot (z -v project C z) (y -v project C z) <= 0).
  Proof.
    pose proof (project_inside _ C z) as inside. pose proof (project_nearest _ C z) as nearest.
    split; [easy |]. intro. set (p := project C z) in *. remember (z -v p) as r. remember (y -v p) as d.
    assert (no_gain : forall t, 0 <= t <= 1 -> 2 * t * dot r d <= t * t * dot d d).
    { intros. assert (far : norm r <= norm (r +v (- t) *v d)).
      { replace (r +v - t *v d) with (z -v (p +v t *v (y -v p))) by (subst r d; same_vector).
        now apply nearest, convex_set. }
      apply sqrt_le_0 in far; try apply dot_positive. revert far. expand. rewrite (symmetry d r). lra. }
    apply Rnot_lt_le. intro. pose proof (dot_positive _ d). pose (t := dot r d / (dot r d + dot d d)).
    assert (t * (dot r d + dot d d) = dot r d) by (unfold t; field; lra).
    assert (0 < t <= 1) by nra. assert (t * dot d d <= dot r d) by nra. specialize (no_gain t ltac:(lra)). nra.
  Qed.

  Lemma rayleigh (L : Subspace E) (B : Symmetric E) v :
    (contains L (eigenvector L B) /\ dot (eigenvector L B) (B (eigenvector L B)) = leftmost L B /\
     (norm (eigenvector L B) = 1 \/ norm (eigenvector L B) = 0 /\ leftmost L B = 0)) /\
    (contains L v -> leftmost L B * (norm v * norm v) <= dot v (B v) /\ (norm v = 0 \/ norm (eigenvector L B) = 1)).
  Proof.
    unfold leftmost. destruct (eigenvector_minimises _ L B) as [[-> trivial] | (inside & unit & least)].
    - split; [| intros ->%trivial]; rewrite norm_zero, ?dot_zero; [split; [apply member_zero |] |]; lra.
    - split; [tauto |]. intro. split; [| tauto].
      destruct (Req_dec (norm v) 0) as [->%norm_null | nonzero]; [rewrite norm_zero, dot_zero; lra |].
      specialize (least (/ norm v *v v) (member_times L _ v ltac:(easy)) (normalise v nonzero)).
      apply (Rmult_le_compat_r (norm v * norm v)) in least; [| nra].
      eapply Rle_trans; [exact least | right; expand; now field].
  Qed.
End Sets.
