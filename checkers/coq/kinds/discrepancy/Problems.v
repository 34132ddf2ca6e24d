(** What flows, assignments, bases and schedules have in common: whole choices, and lines of loads
    that should stay near their targets. A refuted program bounds the discrepancy from below. *)
From Certify Require Export CaseTrees Discrepancies Units.
Open Scope Q_scope.

(* Pairs of a choice and its size, and the value that their sum should have. *)
Definition piece := (list (Z * Q) * Q)%type.
Record problem := Problem {
  most : list Z;
  equations : list row;
  cost : piece;
  lines : list (list piece);
  further_rows : list row }.

Definition excess (x : Z -> Z) (p : piece) : Q :=
  quick_add (quick_sum (fst p) (fun vs => snd vs * inject_Z (x (fst vs)))) (- snd p).

Lemma excess_eq x p : excess x p == sum (fst p) (fun vs => snd vs * inject_Z (x (fst vs))) - snd p.
Proof. unfold excess. now rewrite quick_add_eq, quick_sum_eq. Qed.

(* The error of a line after each of its pieces. *)
Fixpoint running (x : Z -> Z) (so_far : Q) (line : list piece) : list Q :=
  match line with
  | [] => []
  | p :: rest => let error := quick_add so_far (excess x p) in error :: running x error rest
  end.
Definition errors (P : problem) (x : Z -> Z) : list Q := flat_map (running x 0) (lines P).

Definition feasible (P : problem) (x : Z -> Z) : Prop :=
  (forall im, In im (numbered (most P)) -> (0 <= x (fst im) <= snd im)%Z) /\
  (forall r, In r (equations P) -> value x (fst r) = snd r) /\
  (forall r, In r (further_rows P) -> holds x r).

(** Pieces in whole units *)

Definition numbers (p : piece) : list Q := snd p :: map snd (fst p).
Definition in_units (u : Q) (p : piece) : row :=
  (map (fun vs => (fst vs, units u (snd vs))) (fst p), units u (snd p)).
Definition whole (u : Q) (n : Z) (p : piece) : bool :=
  forallb (fun vs => fst vs <? n)%Z (fst p) && forallb (multiple u) (numbers p).

Lemma excess_in_units {u n p x y} : whole u n p = true -> agree n x y ->
  excess x p == inject_Z (value y (fst (in_units u p)) - snd (in_units u p)) * u.
Proof.
  unfold whole, numbers. cbn [forallb]. intros H Same.
  split_tests H as (Over & Target%Qeq_bool_eq & Sizes).
  rewrite excess_eq, inject_Z_minus. unfold value, in_units. cbn [fst snd].
  rewrite total_map, sum_whole. cbn [fst snd].
  rewrite (sum_ext _ _ (fun vs => u * inject_Z (units u (snd vs) * y (fst vs)))), sum_scale; [lra|].
  intros vs H. rewrite inject_Z_mult, Same by apply Z.ltb_lt, (tested Over H).
  rewrite (Qeq_bool_eq _ _ (tested Sizes (in_map snd _ _ H))) at 1. ring.
Qed.

(** The program of docs/format/cases.md. Its objective D is the variable after the choices. *)
Open Scope Z_scope.

Section Building.
Variables (q : question) (D : Z).

Definition add_load (p : program) (t : terms) (target : Z) : program :=
  let p := add_row p ((D, -1) :: t, target) in
  if one_sided q then p else add_row p ((D, -1) :: scale (-1) t, - target).

Fixpoint add_line (p : program) (so_far : terms) (reached : Z) (line : list row) : program :=
  match line with
  | [] => p
  | (t, target) :: rest =>
      let (p, t) := if prefix q then (add_total p (t ++ so_far), [(variables p, 1)])
                    else (p, t ++ so_far) in
      add_line (add_load p t (reached + target)) t (reached + target) rest
  end.

Definition add_rows (p : program) (given : list row) : program :=
  fold_left (fun p r => add_row p (only_over D r)) given p.

(* Choices x with all errors within v extend to a solution in which D is [top]. *)
Variables (x : Z -> Z) (top : Z) (u v : Q).
Hypothesis Positive : (0 < u)%Q.
Hypothesis Below : (v < inject_Z (top + 1) * u)%Q.

Definition extends (y : Z -> Z) (p : program) : Prop :=
  solves y p /\ agree D x y /\ y D = top /\ D < variables p.

Lemma add_rows_extended y p given :
  (forall r, In r given -> holds x r) -> extends y p -> extends y (add_rows p given).
Proof.
  intro H. apply fold_invariant. intros s r Hr (Solved & Same & Rest). split; [|easy].
  apply add_row_solved; [easy|]. apply (only_over_holds _ x); auto.
Qed.

Lemma at_most_top z : (inject_Z z * u <= v)%Q -> z <= top.
Proof.
  intro H. apply Z.lt_succ_r. rewrite Zlt_Qlt. apply (Qmult_lt_r _ _ u Positive). unfold Z.succ.
  lra.
Qed.

Lemma add_load_extended y p t target : extends y p ->
  within (one_sided q) v (inject_Z (value y t - target) * u) -> extends y (add_load p t target).
Proof.
  intros (Solved & Same & Top & Room) [Above%at_most_top Under]%within_iff. unfold add_load.
  assert (solves y (add_row p ((D, -1) :: t, target))).
  { apply add_row_solved; [easy|]. unfold holds. cbn [fst snd]. rewrite value_cons. lia. }
  destruct (one_sided q); [easy|]. split; [|easy]. apply add_row_solved; [easy|].
  unfold holds. cbn [fst snd]. rewrite value_cons, value_scale.
  enough (- (value y t - target) <= top) by lia.
  apply at_most_top. rewrite inject_Z_opp. specialize (Under eq_refl). lra.
Qed.

Lemma add_total_extended y p t :
  extends y p -> extends (update y (variables p) (value y t)) (add_total p t).
Proof.
  intros (Solved & Same & Top & Room). split; [now apply add_total_solved|].
  rewrite add_total_variables, <- update_agrees by easy. repeat split; [|easy|lia].
  intros w Hw. rewrite <- update_agrees by lia. auto.
Qed.

Lemma add_line_extended line : forall y p so_far reached error,
  extends y p -> forallb (whole u D) line = true ->
  (error == inject_Z (value y so_far - reached) * u)%Q ->
  Forall (within (one_sided q) v) (running x error line) ->
  exists z, extends z (add_line p so_far reached (map (in_units u) line)).
Proof.
  induction line as [|c line IH]; intros y p so_far reached error Extends Whole Error;
    [simpl; eauto|].
  cbn [map forallb running add_line] in *. split_tests Whole as [Whole Rest].
  intros [Within Later]%Forall_cons_iff.
  pose proof (excess_in_units Whole (proj1 (proj2 Extends))) as Excess.
  destruct (in_units u c) as [t target]. cbn [fst snd] in Excess.
  assert (Next : (quick_add error (excess x c)
                  == inject_Z (value y (t ++ so_far) - (reached + target)) * u)%Q).
  { rewrite quick_add_eq, Error, Excess, <- Qmult_plus_distr_l, <- inject_Z_plus, value_app.
    apply Qmult_comp; [apply inject_Z_injective; ring|easy]. }
  destruct (prefix q).
  - apply (add_total_extended _ _ (t ++ so_far)) in Extends. set (z := update _ _ _) in Extends.
    replace (value y (t ++ so_far)) with (value z [(variables p, 1)]) in Next
      by (unfold z; rewrite value_cons, update_same; change (value _ []) with 0; ring).
    eapply (IH z); eauto. apply add_load_extended; [easy|now rewrite <- Next].
  - eapply (IH y); eauto. apply add_load_extended; [easy|now rewrite <- Next].
Qed.
End Building.

Definition line_unit (P : problem) : Q := unit_of (flat_map numbers (concat (lines P))).

(* What every feasible x with a discrepancy under [top] + 1 units u solves. *)
Definition program_of (P : problem) (q : question) (u : Q) (top : Z) (cost_rows : list row)
  : program :=
  let D := size (most P) in
  let p := add_row (add_variable (with_variables (most P)) 0 top) ([(D, -1)], 0) in
  let p := add_rows D p (flat_map both_ways (equations P) ++ cost_rows) in
  let p := fold_left (fun p line => add_line q D p [] 0 (map (in_units u) line)) (lines P) p in
  add_rows D p (further_rows P).

Lemma program_solved P q u top cost_rows x :
  (0 < u)%Q -> forallb (forallb (whole u (size (most P)))) (lines P) = true ->
  feasible P x -> (forall r, In r cost_rows -> holds x r) ->
  (discrepancy (one_sided q) (errors P x) < inject_Z (top + 1) * u)%Q ->
  (forall v, v < 0 -> x v = 0) -> exists y, solves y (program_of P q u top cost_rows).
Proof.
  intros Positive Whole (Bounds & Equations & Further) Cost Below Unused.
  unfold program_of. set (D := size (most P)).
  assert (Top : 0 <= top).
  { apply (at_most_top _ _ _ Positive Below). rewrite Qmult_0_l. apply greatest_nonneg. }
  set (first := add_row _ _). set (y := update (fun v => if v <? D then x v else 0) D top).
  assert (First : extends D x top y first).
  { split; [apply add_row_solved|repeat split].
    - apply (add_variable_solved _ (with_variables (most P))); [|lia]. apply with_variables_solved.
      intro v. assert (0 <= v < D \/ ~ 0 <= v < D) as [Choice|Other] by lia.
      + replace (v <? D) with true by lia. apply (Bounds (v, _)), lookup_numbered, Choice.
      + rewrite lookup_outside by easy. destruct (Z.ltb_spec v D); [rewrite Unused|]; lia.
    - unfold holds, y. cbn [fst snd]. rewrite value_cons, update_same. change (value _ []) with 0.
      lia.
    - intros v Hv. unfold y. rewrite <- update_agrees by easy.
      now replace (v <? D) with true by lia.
    - apply update_same.
    - apply Z.lt_succ_diag_r. }
  set (loaded := fold_left _ (lines P) _).
  enough (exists z, extends D x top z loaded) as [z Hz].
  { exists z. now apply (add_rows_extended D x top). }
  apply fold_invariant.
  - intros p line Line [z Hz].
    apply (add_line_extended q D x top u _ Positive Below line z _ _ _ 0%Q Hz (tested Whole Line)).
    + now rewrite Qmult_0_l.
    + revert line Line. apply Forall_forall, Forall_flat_map, discrepancy_bounds.
  - exists y. apply add_rows_extended; [|easy].
    intros r [(e & He & Hr)%in_flat_map|Hr]%in_app_iff; eauto using both_ways_hold.
Qed.

(** The two bounds *)

Definition proves_lower (P : problem) (q : question) (lower : Q) (proof : refutation) : bool :=
  let u := line_unit P in
  let cost_unit := if keep_cost q then unit_of (numbers (cost P)) else 1%Q in
  let top := Qceiling (lower / u) - 1 in
  let n := size (most P) in
  Qlt_bool 0 u && Qle_bool lower (inject_Z (top + 1) * u) && forallb (forallb (whole u n)) (lines P)
  && (if keep_cost q then Qlt_bool 0 cost_unit && whole cost_unit n (cost P) else true)
  && refutes proof
       (program_of P q u top (if keep_cost q then [in_units cost_unit (cost P)] else [])).

(* The choices are given as a list, so that every other variable is 0. *)
Theorem proves_lower_sound P q lower proof choices : let x := indexed 0 choices in
  proves_lower P q lower proof = true -> feasible P x ->
  (keep_cost q = true -> (excess x (cost P) <= 0)%Q) ->
  (lower <= discrepancy (one_sided q) (errors P x))%Q.
Proof.
  intros x H Feasible Cheap. unfold proves_lower in H.
  split_tests H as [[[[Positive%Qlt_bool_true Top%Qle_bool_iff] Whole] Cost] Refuted].
  apply Qnot_lt_le. intro Below. edestruct program_solved as [y Solved];
    [exact Positive|exact Whole|exact Feasible| | | |exact (refutes_sound _ _ y Refuted Solved)].
  - destruct (keep_cost q); [|easy]. intros r [<-|[]].
    split_tests Cost as [Unit%Qlt_bool_true Cost].
    specialize (Cheap eq_refl). rewrite (excess_in_units Cost (fun _ _ => eq_refl)) in Cheap.
    apply Z.le_sub_0. rewrite Zle_Qle. apply (Qmult_le_r _ _ _ Unit). now rewrite Qmult_0_l.
  - eapply Qlt_le_trans; eassumption.
  - intros v Hv. unfold x. rewrite indexed_eq. apply lookup_outside. lia.
Qed.

Definition proves_both P q (best : list Z) (lower upper : Q) (proof : refutation) : bool :=
  let x := indexed 0 best in
  (if keep_cost q then Qle_bool (excess x (cost P)) 0 else true)
  && Qeq_bool (discrepancy (one_sided q) (errors P x)) upper && proves_lower P q lower proof.

(* The choices stand for a rounding that costs [extra] more than the fractional solution. *)
Definition represents (P : problem) (q : question) (choices : list Z) (extra measure : Q) : Prop :=
  let x := indexed 0 choices in
  feasible P x /\ (excess x (cost P) == extra)%Q
    /\ (discrepancy (one_sided q) (errors P x) == measure)%Q.

Theorem proves_both_sound {R} (rounding : R -> Prop) choices extra measure
    P q best lower upper proof :
  (forall y, rounding y -> represents P q (choices y) (extra y) (measure y)) ->
  rounding best -> proves_both P q (choices best) lower upper proof = true ->
  least_between (fun y => rounding y /\ (keep_cost q = true -> (extra y <= 0)%Q))
                measure lower upper.
Proof.
  intros Represents Best H. unfold proves_both in H.
  split_tests H as [[Cheap Upper%Qeq_bool_eq] Lower]. split.
  - intros y [(Feasible & Cost & <-)%Represents Allowed].
    apply (proves_lower_sound _ _ _ _ _ Lower Feasible). now rewrite Cost.
  - exists best. destruct (Represents _ Best) as (_ & <- & <-). repeat split; [easy| |easy].
    intro Keep. rewrite Keep in Cheap. now apply Qle_bool_iff.
Qed.
