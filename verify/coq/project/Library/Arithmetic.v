(* The rules from which the certificates of arithmetic are made. *)
From Coq Require Export Lra Classical.
From Coq Require Import ClassicalDescription.
From Lemmacheck Require Export Definitions.
Open Scope R_scope.
#[export] Unset Nra Cache.

(* The four terms that are defined by cases. *)
Lemma ite_cases P (a b : R) : (P /\ ite P a b = a) \/ (~ P /\ ite P a b = b).
Proof. unfold ite; destruct excluded_middle_informative; tauto. Qed.
Lemma Rabs_cases a : (0 <= a /\ Rabs a = a) \/ (~ 0 <= a /\ Rabs a = - a).
Proof. unfold Rabs; destruct Rcase_abs; lra. Qed.
Lemma Rmin_cases a b : (a <= b /\ Rmin a b = a) \/ (~ a <= b /\ Rmin a b = b).
Proof. unfold Rmin; destruct Rle_dec; lra. Qed.
Lemma Rmax_cases a b : (a <= b /\ Rmax a b = b) \/ (~ a <= b /\ Rmax a b = a).
Proof. unfold Rmax; destruct Rle_dec; lra. Qed.

(* Negations move inwards. *)
Lemma not_not {P : Prop} : ~ ~ P -> P. Proof. apply NNPP. Qed.
Lemma not_or {P Q : Prop} : ~ (P \/ Q) -> ~ P /\ ~ Q. Proof. apply not_or_and. Qed.
Lemma not_and {P Q : Prop} : ~ (P /\ Q) -> ~ P \/ ~ Q. Proof. apply not_and_or. Qed.
Lemma implies {P Q : Prop} : (P -> Q) -> ~ P \/ Q. Proof. apply imply_to_or. Qed.
Lemma not_implies {P Q : Prop} : ~ (P -> Q) -> P /\ ~ Q. Proof. apply imply_to_and. Qed.
Lemma not_iff {P Q : Prop} : ~ (P <-> Q) -> ~ (P -> Q) \/ ~ (Q -> P). Proof. apply not_and_or. Qed.
Lemma not_eq {a b : R} : a <> b -> a < b \/ b < a. Proof. lra. Qed.
Lemma not_le {a b : R} : ~ a <= b -> b < a. Proof. lra. Qed.
Lemma not_lt {a b : R} : ~ a < b -> b <= a. Proof. lra. Qed.

(* Every comparison, and every unknown proposition, becomes the sign of a polynomial. *)
Inductive sign := Zero | Nonneg | Pos.
Definition has (s : sign) (x : R) : Prop := match s with Zero => x = 0 | Nonneg => 0 <= x | Pos => 0 < x end.
Definition lower (s t : sign) := match s, t with Zero, _ | _, Pos => s | _, _ => t end.
Definition higher (s t : sign) := match s, t with Pos, _ | _, Zero => s | _, _ => t end.
Definition truth (P : Prop) : R := ite P 1 0.

Lemma of_eq {a b} : a = b -> has Zero (b - a). Proof. simpl; lra. Qed.
Lemma of_le {a b} : a <= b -> has Nonneg (b - a). Proof. simpl; lra. Qed.
Lemma of_lt {a b} : a < b -> has Pos (b - a). Proof. simpl; lra. Qed.
Lemma holds {P : Prop} : P -> 0 < truth P.
Proof. unfold truth, ite; destruct excluded_middle_informative; [lra | tauto]. Qed.
Lemma fails {P : Prop} : ~ P -> 0 = truth P.
Proof. unfold truth, ite; destruct excluded_middle_informative; tauto. Qed.

(* The rules from which certificates are made. *)
Lemma signs x : has Pos x \/ has Pos (- x) \/ has Zero x. Proof. simpl; lra. Qed.
Lemma number p q : has Pos (IZR (Zpos p) / IZR (Zpos q)).
Proof. apply Rdiv_lt_0_compat; apply IZR_lt; reflexivity. Qed.
Lemma square x : has Nonneg (x * x). Proof. apply Rle_0_sqr. Qed.
Lemma scale y {x} : has Zero x -> has Zero (y * x). Proof. simpl; intros ->; ring. Qed.
Lemma add {s t x y} : has s x -> has t y -> has (higher s t) (x + y). Proof. destruct s, t; simpl; lra. Qed.
Lemma mul {s t x y} : has s x -> has t y -> has (lower s t) (x * y). Proof. destruct s, t; simpl; nra. Qed.

(* Uses only the facts in the goal. lra expands them, and reads each monomial as an unknown. *)
Ltac linear := clear; cbv [has lower higher]; lra.
