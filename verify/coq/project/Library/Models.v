(* R^n is a Space, and each other structure of Definitions.v exists in every Space. *)
From Lemmacheck Require Import Library.Euclid.
Open Scope R_scope.

Definition line : Space.
  refine {| vector := R; zero := 0; vplus := Rplus; vtimes := Rmult; dot := Rmult |}; intros; try nra.
  specialize (H 1). lra.
Defined.

Definition product (E F : Space) : Space.
  refine {| vector := E * F; zero := (zero, zero);
            vplus u v := (fst u +v fst v, snd u +v snd v); vtimes t u := (t *v fst u, t *v snd u);
            dot u v := dot (fst u) (fst v) + dot (snd u) (snd v) |}; simpl; try (intros; expand; lra).
  - intros. f_equal; apply symmetry.
  - intros. apply Rplus_le_le_0_compat; apply dot_positive.
  - intros [] [] same. f_equal; apply vector_ext; intro w;
      [generalize (same (w, zero)) | generalize (same (zero, w))]; simpl; expand; lra.
Defined.

(* R^(n + 1), with the usual inner product. *)
Fixpoint euclidean (n : nat) : Space := match n with O => line | S m => product line (euclidean m) end.

Section Inhabitants.
  Variable E : Space.

  Definition identity_matrix : Symmetric E.
    unshelve refine {| matrix := {| act v := v; coact v := v |} |}; try easy; exists 1; intros; lra.
  Defined.

  Lemma quadratic_derivative (h : R -> R) a b c l t :
    (forall t, h t = a + b * t + c * t ^ 2) -> l = b + 2 * c * t -> derivable_pt_lim h t l.
  Proof.
    intros ->%FunctionalExtensionality.functional_extensionality ->.
    replace (b + 2 * c * t) with (0 + b * 1 + c * (INR 2 * t ^ 1)) by (simpl; ring).
    repeat apply derivable_pt_lim_plus; [apply derivable_pt_lim_const | apply derivable_pt_lim_scal ..];
      [apply derivable_pt_lim_id | apply derivable_pt_lim_pow].
  Qed.

  Lemma identity_jacobian : has_jacobian (fun x => x) (fun _ => identity_matrix).
  Proof. intros x s w t. apply (quadratic_derivative _ (dot x w) (dot s w) 0); intros; simpl; expand; lra. Qed.
  Definition identity_field : VectorField E E := {| jacobian_law := identity_jacobian |}.

  Definition half_square : Smooth E.
    refine {| value x := dot x x / 2; gradient x := x; hessian _ := identity_matrix |}. intros.
    apply (quadratic_derivative _ (dot x x / 2) (dot x s) (dot s s / 2)); intros; expand; rewrite ?(symmetry s x); lra.
  Defined.
  Lemma half_square_is_twice_differentiable : twice_differentiable half_square.
  Proof. exact identity_jacobian. Qed.

  Definition everything : ClosedConvex E.
    unshelve refine {| convex := {| contains _ := True |}; project z := z |}; try easy.
    intros. rewrite (proj1 (norm_separates z z)) by easy. apply norm_is_nonnegative.
  Defined.

  Definition zero_matrix (F : Space) : Matrix E F.
    refine {| act _ := zero; coact _ := zero |}; try exists 0; intros; expand; lra.
  Defined.
  Definition zero_field (F : Space) : VectorField E F.
    refine {| field_value _ := zero; jacobian _ := zero_matrix F |}. intros x s w t.
    apply (quadratic_derivative _ 0 0 0); intros; simpl; expand; lra.
  Defined.

  Definition origin : Subspace E.
    unshelve refine {| members := {| contains v := v = zero |}; eigenvector _ := zero |}; simpl; auto;
      intros; subst; same_vector.
  Defined.

  Definition span (e : E) (unit : norm e = 1) : Subspace E.
    unshelve refine {| members := {| contains v := exists t, v = t *v e |}; eigenvector _ := e |}; simpl.
    - intros ? ? t [a ->] [b ->] _. exists ((1 - t) * a + t * b). same_vector.
    - exists 0. same_vector.
    - intros ? ? t [a ->] [b ->]. exists (a + t * b). same_vector.
    - intros B. right. repeat split; [exists 1; same_vector | easy |].
      intros ? [t ->] size. rewrite norm_of_multiple, unit in size. expand.
      assert (t = 1 \/ t = -1) as [-> | ->] by (revert size; unfold Rabs; destruct Rcase_abs; lra); lra.
  Defined.
End Inhabitants.
