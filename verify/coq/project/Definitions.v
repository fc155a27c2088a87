(* All that the statements in Papers/ are written with, besides Coq's real numbers. Skip the short proofs: Coq checks them. *)
From Coq Require Export Reals.
From Coq Require Import Lra ClassicalDescription.
Open Scope R_scope.

(** * Numbers. An index is a nat, and may stand for a real. Outside its domain a function has some value. *)

Coercion INR : nat >-> R.
Definition ite {A : Type} (P : Prop) (a b : A) : A := if excluded_middle_informative P then a else b.
Definition floor (a : R) : R := IZR (up a - 1).
Definition ceil (a : R) : R := - floor (- a).
Definition nth_root (n : nat) (a : R) : R := if Rle_dec a 0 then 0 else Rpower a (/ n).

(* a ^ n, which is a * a * ... * a with n factors. Other exponents use the library's Rpower. *)
Fixpoint raised (a : R) (n : nat) : R := match n with O => 1 | S O => a | S m => raised a m * a end.
Module Powers.
  Notation "a ^ n" := (raised a n) : R_scope.
End Powers.

(* The sequence that starts at [first], and goes from a at index k to [next k a]. *)
Fixpoint recursion {A : Type} (first : A) (next : nat -> A -> A) (n : nat) : A :=
  match n with O => first | S k => next k (recursion first next k) end.

(* How many of the indices before n have a property, and the sum of a term over those indices. *)
Definition count_before (P : nat -> Prop) (n : nat) : nat := recursion 0%nat (fun k m => m + ite (P k) 1 0)%nat n.
Definition sum_before (a : nat -> R) (n : nat) : R := recursion 0 (fun k total => total + a k) n.

(* The least upper bound of a set that has one. *)
Definition supremum (P : R -> Prop) : R :=
  match excluded_middle_informative (bound P /\ exists r, P r) with
  | left (conj bounded inhabited) => proj1_sig (completeness P bounded inhabited)
  | right _ => 0
  end.

(** * A real inner-product space. The laws of a vector space follow, since inner products tell vectors apart. *)

Record Space := {
  vector :> Type;
  zero : vector;
  vplus : vector -> vector -> vector;
  vtimes : R -> vector -> vector;
  dot : vector -> vector -> R;
  dot_commutes : forall u v, dot u v = dot v u;
  dot_zero : forall w, dot zero w = 0;
  dot_plus : forall u v w, dot (vplus u v) w = dot u w + dot v w;
  dot_times : forall t u w, dot (vtimes t u) w = t * dot u w;
  dot_positive : forall v, 0 <= dot v v;
  vector_ext : forall u v, (forall w, dot u w = dot v w) -> u = v }.
Arguments zero {_}. Arguments vplus {_}. Arguments vtimes {_}. Arguments dot {_}.
Notation "t *v u" := (vtimes t u) (at level 40, left associativity).
Notation "u +v v" := (vplus u v) (at level 50, left associativity).
Notation "u -v v" := (u +v (-1) *v v) (at level 50, left associativity).
Definition norm {E : Space} (v : E) : R := sqrt (dot v v).

Lemma dot_plus_r (E : Space) (u v w : E) : dot w (u +v v) = dot w u + dot w v.
Proof. now rewrite !(dot_commutes _ w), dot_plus. Qed.
Lemma dot_times_r (E : Space) t (u w : E) : dot w (t *v u) = t * dot w u.
Proof. now rewrite !(dot_commutes _ w), dot_times. Qed.
#[export] Hint Rewrite dot_zero dot_plus dot_times dot_plus_r dot_times_r : linear.
Ltac expand := autorewrite with linear.

(** * Matrices: bounded maps that have an adjoint, and so are linear. [A v] is the product. *)

Definition is_bounded {E F : Space} (A : E -> F) : Prop := exists c, forall v, dot (A v) (A v) <= c * dot v v.

Record Matrix (E F : Space) := {
  act :> E -> F;
  coact : F -> E;
  adjoint_law : forall u v, dot (act u) v = dot u (coact v);
  act_bounded : is_bounded act;
  coact_bounded : is_bounded coact }.
Arguments coact {E F}.

Record Symmetric (E : Space) := {
  matrix :> Matrix E E;
  symmetric_adjoint : forall u v, dot (matrix u) v = dot u (matrix v) }.
Arguments symmetric_adjoint {E}.

(* The spectral norm. *)
Definition matrix_norm {E F} (A : Matrix E F) : R := supremum (fun r => exists v, norm v <= 1 /\ r = norm (A v)).

Lemma bounded_plus {E F : Space} {A B : E -> F} : is_bounded A -> is_bounded B -> is_bounded (fun v => A v +v B v).
Proof.
  intros [a first] [b second]. exists (2 * a + 2 * b). intro v.
  generalize (first v) (second v) (dot_positive _ (A v -v B v)). expand. lra.
Qed.
Lemma bounded_times {E F : Space} {A : E -> F} t : is_bounded A -> is_bounded (fun v => t *v A v).
Proof.
  intros [a bound]. exists (t * t * a). intro v. expand.
  generalize (Rmult_le_compat_l _ _ _ (Rle_0_sqr t) (bound v)). unfold Rsqr. lra.
Qed.
Ltac laws := abstract (intros; simpl; expand; rewrite ?symmetric_adjoint, ?adjoint_law;
  auto using bounded_plus, bounded_times, act_bounded, coact_bounded).

Definition mplus {E F} (A B : Matrix E F) : Matrix E F.
  refine {| act v := A v +v B v; coact v := coact A v +v coact B v |}; laws.
Defined.
Definition mtimes {E F} (t : R) (A : Matrix E F) : Matrix E F.
  refine {| act v := t *v A v; coact v := t *v coact A v |}; laws.
Defined.
Definition transpose {E F} (A : Matrix E F) : Matrix F E.
  refine {| act := coact A; coact := A |}; [| laws ..].
  abstract (intros; now rewrite dot_commutes, <- adjoint_law, dot_commutes).
Defined.
Notation "t *m A" := (mtimes t A) (at level 40, left associativity).
Notation "A +m B" := (mplus A B) (at level 50, left associativity).
Notation "A -m B" := (A +m (-1) *m B) (at level 50, left associativity).

(* The same sum and multiple, of symmetric matrices. *)
Definition splus {E} (A B : Symmetric E) : Symmetric E. refine {| matrix := A +m B |}; laws. Defined.
Definition stimes {E} (t : R) (A : Symmetric E) : Symmetric E. refine {| matrix := t *m A |}; laws. Defined.
Notation "t *s A" := (stimes t A) (at level 40, left associativity).
Notation "A +s B" := (splus A B) (at level 50, left associativity).
Notation "A -s B" := (A +s (-1) *s B) (at level 50, left associativity).

(** * Derivatives. They are taken along lines, which asks less than C1 or C2 does. *)

Definition has_jacobian {E F : Space} (c : E -> F) (J : E -> Matrix E F) : Prop :=
  forall x s w t, derivable_pt_lim (fun t => dot (c (x +v t *v s)) w) t (dot (J (x +v t *v s) s) w).

(* Its [hessian] means nothing unless it is [twice_differentiable]. *)
Record Smooth (E : Space) := {
  value :> E -> R;
  gradient : E -> E;
  hessian : E -> Symmetric E;
  gradient_law : forall x s t, derivable_pt_lim (fun t => value (x +v t *v s)) t (dot (gradient (x +v t *v s)) s) }.
Arguments gradient {E}. Arguments hessian {E}.
Definition twice_differentiable {E} (f : Smooth E) : Prop := has_jacobian (gradient f) (hessian f).

Record VectorField (E F : Space) := {
  field_value :> E -> F;
  jacobian : E -> Matrix E F;
  jacobian_law : has_jacobian field_value jacobian }.
Arguments jacobian {E F}.

(** * Convex sets *)

Record Convex (E : Space) := {
  contains : E -> Prop;
  convexity : forall x y t, contains x -> contains y -> 0 <= t <= 1 -> contains ((1 - t) *v x +v t *v y) }.
Arguments contains {E}.

(* A convex set, given with a nearest point to each point. In R^n every nonempty closed convex set has those. *)
Record ClosedConvex (E : Space) := {
  convex :> Convex E;
  project : E -> E;
  project_inside : forall z, contains convex (project z);
  project_nearest : forall z y, contains convex y -> norm (z -v project z) <= norm (z -v y) }.
Arguments project {E}.

(* A subspace, given with a minimiser of each quadratic form on its unit sphere. In R^n every subspace has those. *)
Record Subspace (E : Space) := {
  members :> Convex E;
  member_zero : contains members zero;
  member_plus : forall u v t, contains members u -> contains members v -> contains members (u +v t *v v);
  eigenvector : Symmetric E -> E;
  eigenvector_minimises : forall (B : Symmetric E) (u := eigenvector B),
    (u = zero /\ forall v, contains members v -> v = zero) \/
    (contains members u /\ norm u = 1 /\ forall v, contains members v -> norm v = 1 -> dot u (B u) <= dot v (B v)) }.
Arguments eigenvector {E}.

(* The least eigenvalue of B on the subspace, or 0 if that is {0}. *)
Definition leftmost {E} (L : Subspace E) (B : Symmetric E) : R := dot (eigenvector L B) (B (eigenvector L B)).
