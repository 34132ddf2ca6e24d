(** The proof system of docs/format/cases.md: a case tree shows that a program has no solution. *)
From Certify Require Export Programs.
Open Scope Z_scope.

Inductive condition := AtMost (v c : Z) | AtLeast (v c : Z).
(* The further leaves of docs/format/optima.md, which only some kinds allow. *)
Inductive leaf := Prices (i : Z) (knapsacks : list (Z * Z)) | Greedy (i : Z).
Inductive step := If (c : condition) | ByRow (i : Z) | ByLemma (j : Z) | ByLeaf (l : leaf).
Record refutation := Refutation {
  totals : list terms;
  sums : list (list (Z * Z));
  lemmas : list (list condition * list step);
  cases : list step }.

Definition assume (b : box) (c : condition) : box :=
  match c with AtMost v c => put b v (low b v, c) | AtLeast v c => put b v (c, high b v) end.
Definition opposite (c : condition) : condition :=
  match c with AtMost v c => AtLeast v (c + 1) | AtLeast v c => AtMost v (c - 1) end.
Definition implied (b : box) (c : condition) : bool :=
  match c with AtMost v c => high b v <=? c | AtLeast v c => c <=? low b v end.

(* The conditions of the lemmas that are proved so far. *)
Definition proved := table (option (list condition)).

Section Leaves.
Variable empties : program -> box -> leaf -> bool.

(* Do the steps close exactly these open cases, first to last? *)
Fixpoint closes (p : program) (known : proved) (steps : list step) (open : list box) : bool :=
  match steps, open with
  | [], [] => true
  | If c :: rest, b :: others => closes p known rest (assume b c :: assume b (opposite c) :: others)
  | ByRow i :: rest, b :: others =>
      let r := row_at p i in
      if snd r <? least b (fst r) then closes p known rest others else false
  | ByLemma j :: rest, b :: others =>
      match get None known j with
      | Some given => if forallb (implied b) given then closes p known rest others else false
      | None => false
      end
  | ByLeaf l :: rest, b :: others => if empties p b l then closes p known rest others else false
  | _, _ => false
  end.

Fixpoint replay (p : program) (known : proved) (todo : list (Z * (list condition * list step)))
    (last : list step) : bool :=
  match todo with
  | [] => closes p known last [bounds p]
  | (j, (given, steps)) :: rest =>
      if closes p known steps [fold_left assume given (bounds p)]
      then replay p (put known j (Some given)) rest last else false
  end.

Definition refutes_with (proof : refutation) (p : program) : bool :=
  let extended := fold_left add_sum (sums proof) (fold_left add_total (totals proof) p) in
  replay extended empty (numbered (lemmas proof)) (cases proof).

Section Soundness.
Variables (p : program) (x : Z -> Z).
Hypothesis Solved : solves x p.
Hypothesis Empties : forall b l, inside x b -> empties p b l <> true.

Definition meets (c : condition) : Prop :=
  match c with AtMost v c => x v <= c | AtLeast v c => c <= x v end.
Definition all_excluded (known : proved) : Prop :=
  forall j given, get None known j = Some given -> ~ (forall c, In c given -> meets c).

Lemma assume_inside b c : inside x b -> meets c -> inside x (assume b c).
Proof.
  intros Inside H w. specialize (Inside w).
  destruct c as [v c|v c]; simpl in *; unfold low, high in *; rewrite get_put;
    destruct (Z.eqb_spec v w); subst; simpl; lia.
Qed.

Lemma closes_sound known : all_excluded known ->
  forall steps open, closes p known steps open = true -> Forall (fun b => ~ inside x b) open.
Proof.
  intro Excluded. induction steps as [|[c|i|j|l] rest IH]; intros [|b others]; simpl; try easy.
  - intros [Yes [No Others]%Forall_cons_iff]%IH%Forall_cons_iff. constructor; [|easy]. intro Inside.
    assert (meets c \/ meets (opposite c)) as [|]
      by (destruct c; simpl; lia); auto using assume_inside.
  - destruct (Z.ltb_spec (snd (row_at p i)) (least b (fst (row_at p i)))); [|easy].
    constructor; [|auto]. intros Least%(least_le _ _ (fst (row_at p i))).
    destruct (proj2 Solved i) as [_ Holds]. unfold holds in Holds. lia.
  - destruct (get None known j) as [given|] eqn:Known; [|easy].
    destruct forallb eqn:Implied; [|easy]. constructor; [|auto]. intro Inside.
    apply (Excluded _ _ Known).
    intros [v c|v c] Hc%(tested Implied); specialize (Inside v); simpl in *; lia.
  - destruct empties eqn:Empty; [|easy]. constructor; [|auto]. intro Inside.
    now apply (Empties b l).
Qed.

Lemma replay_sound last todo : forall known, all_excluded known -> replay p known todo last <> true.
Proof.
  induction todo as [|[j [given steps]] rest IH]; simpl; intros known Excluded.
  - intros Closed%(closes_sound _ Excluded)%Forall_inv. apply Closed, Solved.
  - destruct closes eqn:Closed; [|easy]. apply IH. intros i conditions. rewrite get_put.
    destruct (j =? i); [|apply Excluded]. intros [= <-] Met.
    apply (closes_sound _ Excluded), Forall_inv in Closed.
    apply Closed, fold_invariant; [auto using assume_inside|apply Solved].
Qed.
End Soundness.

(* A leaf may rely on what holds of x, which the solutions of the extended program extend. *)
Theorem refutes_with_sound proof p x :
  (forall q y b l, solves y q -> agree (variables p) x y -> inside y b -> empties q b l <> true) ->
  refutes_with proof p = true -> ~ solves x p.
Proof.
  intros Empties H Solved. set (q := fold_left add_total (totals proof) p).
  assert (exists y, solves y q /\ agree (variables p) x y /\ variables p <= variables q)
    as (y & Extended & Same & _).
  { apply fold_invariant; [|now exists x]. intros r t _ (y & Hy & Same & More). eexists.
    split; [apply add_total_solved, Hy|]. rewrite add_total_variables. split; [|lia].
    intros v Hv. rewrite <- update_agrees by lia. auto. }
  assert (Summed : solves y (fold_left add_sum (sums proof) q))
    by (apply fold_invariant; auto using add_sum_solved).
  revert H. apply (replay_sound _ y Summed); [eauto|]. intros j given. now rewrite get_empty.
Qed.
End Leaves.

Definition refutes : refutation -> program -> bool := refutes_with (fun _ _ _ => false).

Theorem refutes_sound proof p x : refutes proof p = true -> ~ solves x p.
Proof. now apply refutes_with_sound. Qed.
