(** Lines of 0/1 choices, measured whole or after each prefix. Assignments and bases share them. *)
From Certify Require Export Problems.
Open Scope Q_scope.

Record entry := Entry { variable : Z; time : Z; entry_size : Q; entry_share : Q }.

Definition piece_of (l : list entry) : piece :=
  (map (fun e => (variable e, entry_size e)) l,
    quick_sum l (fun e => entry_size e * entry_share e)).
Definition in_time : list entry -> list entry := sort (fun a b => time a <=? time b).
Definition pieces (prefix : bool) (l : list entry) : list piece :=
  if prefix then map (fun e => piece_of [e]) (in_time l) else [piece_of l].

(* The times increase strictly, from [start] on, and stay below n. *)
Fixpoint ascending (start n : Z) (l : list entry) : bool :=
  match l with
  | [] => start <=? n
  | e :: rest => (start <=? time e) && ascending (time e + 1) n rest
  end.
Definition timely (n : Z) (l : list entry) : bool := ascending 0 n (in_time l).

Lemma ascending_times n l : forall start, ascending start n l = true ->
  (start <= n /\ forall e, In e l -> start <= time e < n)%Z.
Proof.
  induction l as [|e l IH]; simpl; intro start; [split; [lia|easy]|].
  intros [First [End Later]%IH]%andb_prop. split; [lia|]. intros f [<-|Hf%Later]; lia.
Qed.

Section Errors.
Variable x : Z -> Z.

Definition entry_error (e : entry) : Q :=
  entry_size e * (inject_Z (x (variable e)) - entry_share e).
Definition error_before (l : list entry) (t : Z) : Q :=
  sum l (fun e => one_if (time e <? t) * entry_error e).

Lemma excess_piece_of l : excess x (piece_of l) == sum l entry_error.
Proof.
  rewrite excess_eq. cbn [piece_of fst snd]. rewrite sum_map, quick_sum_eq, <- sum_sub.
  apply sum_ext. intros e _. unfold entry_error. cbn [fst snd]. ring.
Qed.

Lemma error_too_early start n l t :
  ascending start n l = true -> (t <= start)%Z -> error_before l t == 0.
Proof.
  intros [_ Times]%ascending_times Early. apply sum_zero. intros e He%Times.
  replace (time e <? t) with false by lia. apply Qmult_0_l.
Qed.

Lemma running_prefixes one v n l : forall start so_far,
  ascending start n l = true -> within one v so_far ->
  Forall (within one v) (running x so_far (map (fun e => piece_of [e]) l))
  <-> forall t, (start <= t <= n)%Z -> within one v (so_far + error_before l t).
Proof.
  induction l as [|e l IH]; intros start so_far Ascending So_far.
  { split; [|constructor]. intros _ t _. unfold error_before. cbn [sum]. now rewrite Qplus_0_r. }
  cbn [map running]. rewrite Forall_cons_iff. set (next := quick_add _ _).
  apply andb_prop in Ascending as [First Rest]. fold ascending in Rest.
  pose proof (proj1 (ascending_times _ _ _ Rest)) as End.
  assert (Step : forall t, so_far + error_before (e :: l) t
                           == (if time e <? t then next else so_far) + error_before l t).
  { intro t. unfold error_before, next. cbn [sum].
    destruct (time e <? t); rewrite ?quick_add_eq, ?excess_piece_of; cbn [sum one_if]; ring. }
  split.
  - intros [Next Later] t Ht. rewrite Step. destruct (Z.ltb_spec (time e) t).
    + apply (IH _ _ Rest Next); [easy|lia].
    + now rewrite (error_too_early _ _ _ _ Rest), Qplus_0_r by lia.
  - intro All.
    assert (Later : forall t, (time e + 1 <= t <= n)%Z -> within one v (next + error_before l t)).
    { intros t Ht. specialize (All t). rewrite Step in All.
      replace (time e <? t) with true in All by lia. apply All. lia. }
    assert (Next : within one v next).
    { rewrite <- (Qplus_0_r next), <- (error_too_early _ _ _ (time e + 1) Rest) by easy.
      apply Later. lia. }
    split; [easy|]. now apply (IH _ _ Rest Next).
Qed.

Lemma line_errors one v prefix n l : 0 <= v -> timely n l = true ->
  Forall (within one v) (running x 0 (pieces prefix l))
  <-> Forall (fun t => within one v (error_before l t)) (moments prefix n).
Proof.
  intros Nonneg Timely.
  assert (Sorted : forall f, sum (in_time l) f == sum l f)
    by (intro; apply sum_permutation, sort_permutes).
  destruct prefix; cbn [pieces moments running].
  - rewrite (running_prefixes _ _ _ _ _ _ Timely) by (apply within_iff; split; intros; lra).
    rewrite Forall_forall. unfold error_before.
    split; intros H t Ht; specialize (H t); rewrite in_range, Qplus_0_l, Sorted in *; apply H; lia.
  - rewrite !Forall_single. apply within_proper. unfold error_before.
    rewrite quick_add_eq, excess_piece_of, Qplus_0_l, <- !Sorted. apply sum_ext.
    intros e He%(ascending_times _ _ _ Timely). replace (time e <? n) with true by lia.
    now rewrite Qmult_1_l.
Qed.

Theorem lines_discrepancy {A} one prefix n (items : list A) line (error : A -> Z -> Q) :
  forallb (fun a => timely n (line a)) items = true ->
  (forall a t, In a items -> error_before (line a) t == error a t) ->
  discrepancy one (flat_map (running x 0) (map (fun a => pieces prefix (line a)) items))
  == discrepancy one (flat_map (fun a => map (error a) (moments prefix n)) items).
Proof.
  intros Timely Same. apply discrepancy_ext. intros v Nonneg. rewrite !Forall_flat_map, Forall_map.
  apply Forall_iff. intros a Ha.
  rewrite (line_errors _ _ _ _ _ Nonneg (tested Timely Ha)), Forall_map.
  apply Forall_iff. intros t _. now rewrite Same.
Qed.
End Errors.

(** 0/1 choices, one for each item of a list *)

Definition marks {A} (items : list A) (taken : A -> bool) : list Z :=
  map (fun a => Z.b2z (taken a)) items.

Lemma marks_at {A} (items : list A) taken ia :
  In ia (numbered items) -> indexed 0%Z (marks items taken) (fst ia) = Z.b2z (taken (snd ia)).
Proof. rewrite indexed_eq. apply (lookup_map (fun a => Z.b2z (taken a))). Qed.

Lemma marks_bounded {A} (items : list A) taken im : In im (numbered (map (fun _ => 1%Z) items)) ->
  (0 <= indexed 0 (marks items taken) (fst im) <= snd im)%Z.
Proof.
  rewrite numbered_map. intros (ia & <- & H)%in_map_iff. cbn [fst snd]. rewrite marks_at by easy.
  lia.
Qed.
