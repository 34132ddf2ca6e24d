(** Exchanges between two bases: given ones, and a search of all serial ones. *)
From Certify Require Export ExchangeWords Matroids.
Open Scope Z_scope.

Definition same_list (l m : list Z) : bool := if list_eq_dec Z.eq_dec l m then true else false.

Theorem check_same_list l m : same_list l m = true -> l = m.
Proof. unfold same_list. now destruct list_eq_dec. Qed.

Theorem check_beginning first l : same_list (firstn (length first) l) first = true ->
  begins_with first l.
Proof.
  intros Same%check_same_list. exists (skipn (length first) l). rewrite <- Same at 1.
  now rewrite firstn_skipn.
Qed.

Lemma same_members l m : same_list (sort Z.leb l) (sort Z.leb m) = true -> Permutation l m.
Proof.
  intros Same%check_same_list. now rewrite <- (sort_permutes Z.leb l), Same, sort_permutes.
Qed.

(* Equal neighbours count once. *)
Fixpoint once_each (l : list (list Z)) : list (list Z) :=
  match l with
  | X :: (Y :: _) as rest => if same_list X Y then once_each rest else X :: once_each rest
  | _ => l
  end.

Lemma in_once_each X l : In X l -> In X (once_each l).
Proof.
  induction l as [|Y [|W l] IH]; [easy..|]. cbn [once_each].
  destruct same_list eqn:Same; [apply check_same_list in Same as ->|]; intros [->|H];
    auto with datatypes.
Qed.

Fixpoint list_before (l m : list Z) : bool :=
  match l, m with
  | a :: l', b :: m' => if a =? b then list_before l' m' else a <? b
  | _, _ => true
  end.

Lemma next_entry (l : list Z) i : (i < length l)%nat ->
  exists e, nth_error l i = Some e /\ firstn (S i) l = firstn i l ++ [e].
Proof.
  revert i. induction l as [|a l IH]; intros [|i] Short; cbn [length] in Short;
    [lia..|now exists a|].
  destruct (IH i) as (e & At & More); [lia|]. exists e. split; [easy|].
  exact (f_equal (cons a) More).
Qed.

Section Exchange.
Context (M : matroid) {Tested : testable M} (B D : list Z).
Let all := range (elements M).

Definition both_bases : list Z -> bool :=
  let '(test, inB, inD) := (is_basis M, among B, among D) in
  fun X => let inX := among X in
    if test (filter (fun e => xorb (inB e) (inX e)) all)
    then test (filter (fun e => xorb (inD e) (inX e)) all) else false.

Lemma both_bases_iff X Y :
  (forall e, In e all -> In e X <-> In e Y) -> both_bases X = true <-> stay_bases M B D Y.
Proof.
  intro Same. unfold both_bases, stay_bases. rewrite <- !(is_basis_iff M).
  assert (Toggled : forall A, filter (fun e => xorb (among A e) (among X e)) all = toggled M A Y).
  { intro A. apply filter_ext_in. intros e He. rewrite !among_eq. f_equal. apply eq_true_iff_eq.
    rewrite !member_In. auto. }
  rewrite !Toggled. now destruct (is_basis M (toggled M B Y)).
Qed.

Theorem check_stay_bases X : both_bases X = true -> stay_bases M B D X.
Proof. now apply both_bases_iff. Qed.

Theorem check_serial leaving entering :
  same_list (sort Z.leb leaving) (sort Z.leb (quick_without B D))
  && same_list (sort Z.leb entering) (sort Z.leb (quick_without D B))
  && (let test := both_bases in
      forallb (fun i => test (firstn i leaving ++ firstn i entering))
              (seq 0 (S (Nat.max (length leaving) (length entering))))) = true ->
  serial_exchange M B D leaving entering.
Proof.
  rewrite !quick_without_eq. set (last := Nat.max _ _). intro H.
  split_tests H as [[Leaving%same_members Entering%same_members] Each]. do 2 (split; [easy|]).
  intro i.
  apply check_stay_bases. destruct (Nat.le_gt_cases i last); [apply (tested Each), in_seq; lia|].
  rewrite !(firstn_all2 (n := i)), <- (firstn_all2 (n := last) leaving), <- (firstn_all2 (n :=
        last) entering) by lia.
  apply (tested Each), in_seq. lia.
Qed.

(** The states after i swaps. A state is the rising list of the elements that have changed sides. *)

Variables first_out first_in : list Z.

Definition permitted (first pool swapped : list Z) (i : nat) : list Z :=
  match nth_error first i with Some e => [e] | None => quick_without pool swapped end.

Fixpoint states_after (test : list Z -> bool) (out into : list Z) (i : nat) : list (list Z) :=
  match i with
  | O => [[]]
  | S i => filter test (once_each (sort list_before (flat_map (fun X =>
      map (fun '(b, d) => filter (among (b :: d :: X)) all)
          (list_prod (permitted first_out out X i) (permitted first_in into X i)))
      (states_after test out into i))))
  end.

Lemma next_permitted first l pool other X i e : begins_with first l -> Permutation l pool ->
  NoDup pool ->
  nth_error l i = Some e -> firstn (S i) l = firstn i l ++ [e] ->
  (forall f, In f X -> In f (firstn i l) \/ In f other) -> ~ In e other ->
    In e (permitted first pool X i).
Proof.
  intros [rest Begins] Same Distinct At More Swapped Apart. unfold permitted.
  destruct (nth_error first i) eqn:Given.
  - rewrite Begins, nth_error_app1 in At by (apply nth_error_Some; congruence). left. congruence.
  - rewrite quick_without_eq, in_without, <- Same. split; [eauto using nth_error_In|].
    intros [Earlier|]%Swapped; [|easy].
    rewrite <- Same, <- (firstn_skipn (S i) l), More, <- app_assoc in Distinct.
    apply NoDup_remove_2 in Distinct. auto with datatypes.
Qed.

Theorem no_serial_exchange :
  (let (out, into) := (without B D, without D B) in
   distinct out && distinct into && (length out =? length into)%nat
   && (size (states_after both_bases out into (length out)) =? 0)) = true ->
  forall leaving entering, begins_with first_out leaving -> begins_with first_in entering ->
    ~ serial_exchange M B D leaving entering.
Proof.
  intros H leaving entering Out In_ (Leaving & Entering & Bases). cbn beta iota zeta in H.
  split_tests H
    as [[[OutOnce%distinct_sound InOnce%distinct_sound] Lengths%Nat.eqb_eq] None%Z.eqb_eq].
  enough (Reached : forall i, (i <= length (without B D))%nat ->
    exists X, In X (states_after both_bases (without B D) (without D B) i) /\
              forall e, In e X <-> In e all /\ In e (firstn i leaving ++ firstn i entering)).
  { destruct (Reached _ (le_n _)) as (X & HX & _). rewrite size_length in None.
    now destruct states_after. }
  induction i as [|i IH]; intro Short; [exists []; cbn; intuition|].
  destruct IH as (X & HX & Swapped); [lia|].
  destruct (next_entry leaving i) as (b & Hb & MoreOut); [now rewrite Leaving|].
  destruct (next_entry entering i) as (d & Hd & MoreIn); [rewrite Entering; lia|].
  assert (Next : forall e, In e (filter (among (b :: d :: X)) all) <->
                           In e all /\ In e (firstn (S i) leaving ++ firstn (S i) entering)).
  { intro e. rewrite filter_In, among_eq, member_In, MoreOut, MoreIn. cbn [In].
    rewrite Swapped, !in_app_iff. cbn [In]. tauto. }
  eexists. split; [|exact Next]. apply filter_In. split.
  2: { eapply both_bases_iff; [|apply (Bases (S i))]. intros e He. rewrite Next. tauto. }
  apply in_once_each. rewrite sort_permutes. apply in_flat_map. exists X. split; [easy|].
  apply in_map_iff. exists (b, d). split; [easy|].
  assert (Apart : forall e, In e leaving -> ~ In e entering)
    by (intro; rewrite Leaving, Entering, !in_without; tauto).
  assert (Front : forall l : list Z, incl (firstn i l) l)
    by (intro l; rewrite <- (firstn_skipn i l) at 2; auto with datatypes).
  apply in_prod;
    [apply (next_permitted _ leaving _ entering)|apply (next_permitted _ entering _ leaving)];
    try easy; try (intros f [_ [Hf|Hf]%in_app_iff]%Swapped; auto; apply Front in Hf; auto).
  - eauto using nth_error_In.
  - intros Both%Apart. eauto using nth_error_In.
Qed.
End Exchange.
