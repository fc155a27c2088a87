(* What the replay of a derivation needs: induction, and a tactic that sees through the kernel's folding. *)
From Coq Require Import FunctionalExtensionality PropExtensionality.
From Lemmacheck Require Export Library.Taylor Library.Models.
Open Scope R_scope.

Lemma recursion_step {A} (initial : A) following n :
  recursion initial following (n + 1) = following n (recursion initial following n).
Proof. now rewrite Nat.add_1_r. Qed.

Lemma index_induction (P : nat -> Prop) : P 0%nat -> (forall k, P k -> P (k + 1)%nat) -> forall k, P k.
Proof. intros base step k. induction k; [| rewrite <- Nat.add_1_r]; auto. Qed.

Lemma INR_ite P m n : INR (ite P m n) = ite P (INR m) (INR n).
Proof. unfold ite. now destruct ClassicalDescription.excluded_middle_informative. Qed.
Lemma INR_max m n : INR (Nat.max m n) = Rmax (INR m) (INR n).
Proof. apply Nat.max_case_strong; intros ?%le_INR; [now rewrite Rmax_left | now rewrite Rmax_right]. Qed.
Lemma INR_min m n : INR (Nat.min m n) = Rmin (INR m) (INR n).
Proof. apply Nat.min_case_strong; intros ?%le_INR; [now rewrite Rmin_left | now rewrite Rmin_right]. Qed.

Lemma convert {P Q : Prop} : P -> P = Q -> Q.
Proof. now intros ? <-. Qed.
Lemma same_application {A B} (f g : A -> B) a b : f = g -> a = b -> f a = g b.
Proof. now intros -> ->. Qed.
Lemma same_implication (P Q P' Q' : Prop) : P = P' -> Q = Q' -> (P -> Q) = (P' -> Q').
Proof. now intros -> ->. Qed.
Lemma same_universal {A} (P Q : A -> Prop) : (forall a, P a = Q a) -> (forall a, P a) = (forall a, Q a).
Proof. now intros ->%functional_extensionality. Qed.
Lemma same_when_flipped {A} (a b c d : A) : a = d -> b = c -> (a = b) = (c = d).
Proof. intros -> ->. now apply propositional_extensionality. Qed.
Lemma equivalent (P Q : Prop) : P = Q -> (P <-> Q).
Proof. now intros ->. Qed.

Create HintDb abbreviations.
#[global] Hint Unfold count_before sum_before : abbreviations.
Ltac arithmetic := rewrite ?plus_INR, ?mult_INR; cbn [INR]; first [lra | f_equal; lra].

(* Proves a = b, where the sides differ by folded numbers and indices, by the place of INR, or by a hypothesis. *)
Ltac congruent :=
  lazymatch goal with
  | |- ?a = ?a => reflexivity
  | H : ?a = ?b |- ?a = ?b => exact H
  | H : ?b = ?a |- ?a = ?b => exact (eq_sym H)
  | |- @eq nat _ _ => first [lia | descend]
  | |- @eq R _ _ => first [descend | arithmetic]
  | |- @eq Prop (_ = _) (_ = _) => first [descend | apply same_when_flipped; congruent]
  | |- _ => first [descend | reflexivity]
  end
with descend :=
  lazymatch goal with
  | |- INR (?m + ?n) = _ + _ => refine (eq_trans (plus_INR m n) _)
  | |- INR (?m * ?n) = _ * _ => refine (eq_trans (mult_INR m n) _)
  | |- INR (ite ?P ?m ?n) = ite _ _ _ => refine (eq_trans (INR_ite P m n) _)
  | |- INR (Nat.max ?m ?n) = Rmax _ _ => refine (eq_trans (INR_max m n) _)
  | |- INR (Nat.min ?m ?n) = Rmin _ _ => refine (eq_trans (INR_min m n) _)
  | |- IZR _ = _ => fail
  | |- _ = IZR _ => fail
  | |- (?P -> ?Q) = (?P' -> ?Q') => refine (same_implication P Q P' Q' _ _)
  | |- (forall a, @?P a) = (forall b, @?Q b) => refine (same_universal P Q _); intro; cbv beta
  | |- (fun _ => _) = _ => apply functional_extensionality; intro
  | |- ?f ?a = ?g ?b => refine (same_application f g a b _ _)
  end; congruent.

Ltac congruent_unfolding :=
  cbv beta; first [congruent | progress autounfold with abbreviations in *; cbn [raised] in *; congruent].

(* Closes the goal with a fact that is the same but for folding. *)
Ltac refold fact := first [exact fact | refine (convert fact _); congruent_unfolding].

(* The axiom schemas that are not single lemmas. *)
Ltac bilinearity := intros; cbn [weighed]; expand; arithmetic.
Ltac substitution := intro; try apply equivalent; congruent_unfolding.
Ltac index_substitution m n :=
  let equal := fresh in
  intro equal; assert (m = n) by (apply INR_eq; refine (convert equal (eq_sym _)); congruent);
  try apply equivalent; congruent_unfolding.

(* forall a, 0 < a -> a^p = exp (p * ln a), for a number p. *)
Ltac exponential_of a positive :=
  lazymatch a with
  | 1 => constr:(eq_sym exp_0)
  | ?b * ?c =>
    let first := exponential_of b positive in let second := exponential_of c positive in
    constr:(exp_of_product _ _ _ _ first second)
  | 1 / ?b => let inner := exponential_of b positive in constr:(exp_of_inverse _ _ inner)
  | sqrt ?b => let inner := exponential_of b positive in constr:(exp_of_sqrt _ _ inner)
  | nth_root ?n ?b => let inner := exponential_of b positive in constr:(exp_of_root n _ _ inner)
  | _ => constr:(eq_sym (exp_ln a positive))
  end.
Ltac number_power :=
  let positive := fresh in
  intros ? positive;
  lazymatch goal with |- ?a = _ => let known := exponential_of a positive in refine (eq_trans known _) end;
  f_equal; cbn [INR]; field.
