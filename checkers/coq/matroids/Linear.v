(** Linear matroids, by elimination without fractions. The rationals are the integers modulo 0. *)
From Certify Require Export Testers.
From Coq Require Zdiv Znumtheory.
Open Scope Z_scope.

(* The integers modulo p have no divisors of zero. *)
Definition domain (p : Z) : Prop :=
  1 mod p <> 0 /\ forall a b, (a * b) mod p = 0 -> a mod p = 0 \/ b mod p = 0.

Definition coordinate : list Z -> Z -> Z := lookup 0.

(* a * v - b * w *)
Fixpoint combination (a b : Z) (v w : list Z) : list Z :=
  match v, w with
  | x :: v', y :: w' => a * x - b * y :: combination a b v' w'
  | _, [] => map (Z.mul a) v
  | [], _ => map (Z.mul (- b)) w
  end.

Lemma coordinate_map f v : f 0 = 0 -> forall i, coordinate (map f v) i = f (coordinate v i).
Proof. unfold coordinate. intro Zero. induction v; intro i; cbn; [easy|now destruct (i =? 0)]. Qed.

Lemma coordinate_combination a b v : forall w i,
  coordinate (combination a b v w) i = a * coordinate v i - b * coordinate w i.
Proof.
  induction v as [|x v IH]; intros [|y w] i; cbn [combination]; rewrite ?coordinate_map by ring;
    unfold coordinate in *; cbn [lookup]; [ring..|]. now destruct (i =? 0).
Qed.

Lemma coordinate_cases v : forall i, coordinate v i = 0 \/ In (i, coordinate v i) (numbered v).
Proof.
  intro i. assert (0 <= i < size v \/ ~ 0 <= i < size v) as [|] by lia;
    [right; now apply lookup_numbered|left; now apply lookup_outside].
Qed.

Section Field.
Variables (p : Z) (columns : list (list Z)).
Hypothesis Domain : domain p.
Let M := linear_modulo p columns.
Let column (e : Z) : Z -> Z := coordinate (lookup [] columns e).

Local Infix "===" := (Zdiv.eqm p) (at level 70).
Local Existing Instances Zdiv.eqm_setoid Zdiv.Zplus_eqm Zdiv.Zminus_eqm Zdiv.Zmult_eqm.

Lemma by_ring a b : a = b -> a === b.
Proof. now intros ->. Qed.

Lemma cancel a b : ~ a === 0 -> a * b === 0 -> b === 0.
Proof. now intros Ha [H|H]%(proj2 Domain). Qed.

Lemma nonzero_product a b : ~ a === 0 -> ~ b === 0 -> ~ a * b === 0.
Proof. eauto using cancel. Qed.

Lemma zero_or_not a : a === 0 \/ ~ a === 0.
Proof. unfold Zdiv.eqm. lia. Qed.

Definition combined (X : list Z) (c : Z -> Z) (i : Z) : Z := total X (fun e => c e * column e i).

Definition spanned (X : list Z) (u : Z -> Z) : Prop :=
  exists d c, ~ d === 0 /\ forall i, d * u i === combined X c i.

Lemma combined_cons e X c i : combined (e :: X) c i = c e * column e i + combined X c i.
Proof. reflexivity. Qed.

Lemma combined_with e X a c i : ~ In e X ->
  combined (e :: X) (fun f => if f =? e then a else c f) i = a * column e i + combined X c i.
Proof.
  intro Fresh. rewrite combined_cons, Z.eqb_refl. f_equal. apply total_ext. intros f Hf.
  destruct (Z.eqb_spec f e); congruence.
Qed.

Lemma combined_mix X a b c d i :
  combined X (fun e => a * c e - b * d e) i = a * combined X c i - b * combined X d i.
Proof. unfold combined. rewrite <- !total_scale, <- total_sub. apply total_ext. intros. ring. Qed.

Lemma linear_grows e X : ~ In e X -> independent M X ->
  independent M (e :: X) <-> ~ spanned X (column e).
Proof.
  intros Fresh HX. split.
  - intros Grown (d & c & Nonzero & Same). apply Nonzero.
    specialize (Grown (fun f => if f =? e then d else 0 * c f - 1 * c f)).
    lapply Grown; [intro H; specialize (H e (or_introl eq_refl)); now rewrite Z.eqb_refl in H|].
    intro i. change (combined (e :: X) (fun f => if f =? e then d else 0 * c f - 1 * c f) i === 0).
    rewrite combined_with, combined_mix, Same by easy. apply by_ring. ring.
  - intros Apart c Zero. change (forall i, c e * column e i + combined X c i === 0) in Zero.
    destruct (zero_or_not (c e)) as [Own|Own].
    + intros f [<-|Hf]; [easy|]. apply HX; [|easy]. intro i. specialize (Zero i).
      now rewrite Own in Zero.
    + destruct Apart. exists (c e), (fun f => 0 * c f - 1 * c f). split; [easy|]. intro i.
      rewrite combined_mix, Z.mul_0_l, <- (Zero i). apply by_ring. ring.
Qed.

Lemma linear_hereditary : hereditary M.
Proof.
  intros X Y [HY _] HX Sub Independent c Zero e He.
  specialize (Independent (fun f => Z.b2z (member f X) * c f)). rewrite <- (Z.mul_1_l (c e)).
  replace 1 with (Z.b2z (member e X)) by now apply member_In in He as ->.
  apply Independent; [|auto]. intro i. etransitivity; [|apply (Zero i)]. f_equal.
  rewrite <- (total_permutation _ _ _ (members_within X Y HX HY Sub)), total_filter.
  apply total_ext. intros. ring.
Qed.

Lemma linear_augments : augments M.
Proof.
  intros I a b c Four Hab Hc.
  assert (Hb : independent M (b :: I))
    by (apply (rest_independent linear_hereditary a); [clear - Four; by_members|easy]).
  assert (HI : independent M I)
    by (apply (rest_independent linear_hereditary c); [clear - Four; by_members|easy]).
  assert (Fresh : ~ In b I) by (clear - Four; by_members).
  rewrite !(linear_grows _ (c :: I)) by (easy || clear - Four; by_members).
  apply linear_grows in Hab; [|clear - Four; by_members|easy]. apply linear_grows in Hb; [|easy..].
  intros Ha Hb'. apply Ha. intros (d & f & Hd & Sa). apply Hb'. intros (k & g & Hk & Sb).
  destruct (zero_or_not (g c)) as [Zero|Nonzero].
  - apply Hb. exists k, g. split; [easy|]. intro i. now rewrite Sb, combined_cons, Zero.
  - apply Hab. exists (g c * d), (fun e => if e =? b then f c * k else g c * f e - f c * g e).
    split; [now apply nonzero_product|]. intro i.
    rewrite combined_with, combined_mix, <- !Z.mul_assoc, Sa, Sb, !combined_cons by easy.
    apply by_ring. ring.
Qed.

(** Elimination. A pivot is a row, and a vector that is not 0 there. *)

(* A multiple of v with small entries. *)
Definition shrink (v : list Z) : list Z :=
  if p =? 0 then let g := fold_right Z.gcd 0 v in if g <=? 1 then v else map (fun x => x / g) v
  else map (fun x => x mod p) v.

Lemma shrink_scales v :
  exists g, ~ g === 0 /\ forall i, coordinate v i === g * coordinate (shrink v) i.
Proof.
  unfold shrink.
  destruct (Z.eqb_spec p 0) as [Zero|_]; [destruct (Z.leb_spec (fold_right Z.gcd 0 v) 1)|].
  - exists 1. split; [apply Domain|]. intro. now rewrite Z.mul_1_l.
  - exists (fold_right Z.gcd 0 v). split; [unfold Zdiv.eqm; rewrite Zero, !Zdiv.Zmod_0_r; lia|].
    intro i.
    rewrite coordinate_map by easy. apply by_ring, Znumtheory.Zdivide_Zdiv_eq; [lia|].
    destruct (coordinate_cases v i) as [->|Listed%numbered_In]; [apply Z.divide_0_r|].
    revert Listed. cbn [snd]. generalize (coordinate v i). clear.
    induction v as [|y v IH]; intros x []; subst; cbn [fold_right];
      eauto using Z.gcd_divide_l, Z.gcd_divide_r, Z.divide_trans.
  - exists 1. split; [apply Domain|]. intro. now rewrite Z.mul_1_l, coordinate_map, Zdiv.Zmod_eqm.
Qed.

Definition pivots := list (Z * list Z).

Fixpoint reduced (s : pivots) (v : list Z) : list Z :=
  match s with
  | [] => shrink v
  | (i, w) :: rest =>
      let u := reduced rest v in
      if coordinate u i =? 0 then u else shrink (combination (coordinate w i) (coordinate u i) u w)
  end.

(* The same without shrinking, which is linear. *)
Fixpoint eliminated (s : pivots) (u : Z -> Z) (j : Z) : Z :=
  match s with
  | [] => u j
  | (i, w) :: rest => coordinate w i * eliminated rest u j - eliminated rest u i * coordinate w j
  end.

Lemma eliminated_linear s a b u v : forall j,
  eliminated s (fun i => a * u i - b * v i) j = a * eliminated s u j - b * eliminated s v j.
Proof. induction s as [|[i w] s IH]; intro j; cbn [eliminated]; rewrite ?IH; ring. Qed.

Definition proper (s : pivots) : Prop := Forall (fun iw => ~ coordinate (snd iw) (fst iw) === 0) s.

Lemma reduced_scales s v : proper s ->
  exists g, ~ g === 0 /\ forall j, eliminated s (coordinate v) j === g * coordinate (reduced s v) j.
Proof.
  induction 1 as [|[i w] s Pivot _ (g & Hg & IH)]; [apply shrink_scales|]. cbn [reduced eliminated].
  destruct (Z.eqb_spec (coordinate (reduced s v) i) 0) as [Zero|_].
  - exists (coordinate w i * g). split; [now apply nonzero_product|]. intro j. rewrite !IH, Zero.
    apply by_ring. ring.
  - edestruct shrink_scales as (h & Hh & Shrunk). exists (g * h).
    split; [now apply nonzero_product|].
    intro j. rewrite !IH, <- (Z.mul_assoc g h), <- Shrunk, coordinate_combination. apply by_ring.
    ring.
Qed.

Definition eliminator : tester :=
  let column_of := indexed [] columns in
  Tester pivots [] (fun s e =>
    let r := reduced s (column_of e) in
    option_map (fun ix =>
        (fst ix, r) :: s) (find (fun ix => negb (snd ix mod p =? 0)) (numbered r))).

Definition spans (s : pivots) (X : list Z) : Prop :=
  proper s /\ forall u, (forall j, eliminated s u j === 0) <-> spanned X u.

Lemma spans_more s X e i r g : spans s X -> ~ In e X -> ~ g === 0 -> ~ coordinate r i === 0 ->
  (forall j, eliminated s (column e) j === g * coordinate r j) -> spans ((i, r) :: s) (e :: X).
Proof.
  intros [Proper Spans] Fresh Hg Pivot Scaled. split; [now constructor|]. intro u. cbn [eliminated].
  split.
  - intro Zero.
    destruct (proj1 (Spans (fun j => g * coordinate r i * u j - eliminated s u i * column e j)))
      as (d & c & Hd & Same).
    { intro j. rewrite eliminated_linear, Scaled, <- (Z.mul_0_r g), <- (Zero j). apply by_ring.
      ring. }
    exists (d * (g * coordinate r i)), (fun f => if f =? e then d * eliminated s u i else c f).
    split; [auto using nonzero_product|]. intro j. rewrite combined_with, <- Same by easy.
    apply by_ring. ring.
  - intros (d & c & Hd & Same) j.
    assert (Zero : forall j, eliminated s (fun j => d * u j - c e * column e j) j === 0).
    { apply Spans. exists 1, c. split; [apply Domain|]. intro k. rewrite Same, combined_cons.
      apply by_ring. ring. }
    apply (cancel d _ Hd).
    transitivity (coordinate r i * 0 - 0 * coordinate r j); [|apply by_ring; ring].
    rewrite <- (Zero j) at 1. rewrite <- (Zero i) at 1. rewrite !eliminated_linear, !Scaled.
    apply by_ring. ring.
Qed.

Lemma linear_tests : tests M eliminator.
Proof.
  split; [split; [easy|auto using linear_hereditary, linear_augments]|]. exists spans. split.
  { split; [constructor|]. intro u. split.
    - exists 1, u. split; [apply Domain|]. intro. now rewrite Z.mul_1_l.
    - intros (d & c & Hd & Same) j. apply (cancel d _ Hd), Same. }
  intros s X e Spans (_ & Fresh & _)%subset_cons HX. cbn [eliminator extend]. rewrite indexed_eq.
  destruct (reduced_scales s (lookup [] columns e) (proj1 Spans)) as (g & Hg & Scaled).
  fold (column e) in Scaled. set (r := reduced _ _) in *.
  destruct find as [[i x]|] eqn:Found; cbn [option_map fst];
    rewrite (linear_grows _ _ Fresh HX), <- (proj2 Spans).
  - apply find_some in Found as [<-%(numbered_lookup 0) Pivot%negb_true_iff%Z.eqb_neq].
    split; [now apply (spans_more _ _ _ _ _ g)|]. intro Zero. apply Pivot, (cancel g _ Hg).
    now rewrite <- (Scaled i).
  - intros []. intro j. rewrite Scaled, <- (Z.mul_0_r g). apply Zdiv.Zmult_eqm; [easy|].
    destruct (coordinate_cases r j) as [->|Zero%(find_none _ _ Found)]; [easy|].
    now apply negb_false_iff, Z.eqb_eq in Zero.
Qed.
End Field.
