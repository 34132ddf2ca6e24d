(** Models in which each element is in one part, and every part is used. *)
From Certify Require Export Disproofs.
Open Scope Z_scope.

Definition counting_column (G : list Z) : column := map (fun e => (e, 1%Q)) G.

Lemma counting_total G k X : total_of (counting_column G) (Part k X) == inject_Z (held G X).
Proof.
  unfold total_of, held. rewrite size_filter, sum_whole. apply sum_ext. intros e _. clear.
  induction G as [|f G IH]; [easy|]. cbn [counting_column map entry_of member existsb].
  rewrite (Z.eqb_sym e f). now destruct (f =? e).
Qed.

Definition count_rule (kinds : selection) (G : list Z) (least most : Z) : split_rule :=
  EachPart (PartRule kinds (counting_column G) (Some (inject_Z least)) (Some (inject_Z most)))
    false.

Lemma count_rule_kept parts kinds G least most :
  (forall p, In p parts -> selected kinds (kind_of p) = true -> least <= held G (contents p)
    <= most) ->
  keeps_rule parts (count_rule kinds G least most).
Proof.
  intros H [k X] [Hp Sees]%filter_In. left. unfold in_limits. cbn [at_least at_most rule_column].
  rewrite counting_total, <- !Zle_Qle. exact (H _ Hp Sees).
Qed.

Definition partitioning (n : Z) form (counts : list Z) (rules : list split_rule) : model :=
  Model (each_once n) form (map (fun c => Kind c false Every) counts) rules.

Section Partitioning.
Variables (n : Z) (form : list Z -> Prop) (counts : list Z) (rules : list split_rule).
Let m := partitioning n form counts rules.

Lemma plain_kind k : optional (kind_in m k) = false /\ may_hold (kind_in m k) = Every.
Proof.
  unfold kind_in. cbn [m partitioning part_kinds]. clear. revert k.
  induction counts; intro k; cbn; [|destruct (k =? 0)]; auto.
Qed.

Lemma all_used parts : used_parts m parts = parts.
Proof.
  unfold used_parts. induction parts as [|p l IH]; [easy|]. cbn [filter].
  now rewrite IH, (proj1 (plain_kind _)).
Qed.

Theorem partition_valid parts : Permutation (flat_map contents parts) (range n) ->
  (forall p, In p parts -> 0 <= kind_of p < size counts /\ form (contents p)) ->
  (forall k c, In (k, c) (numbered counts) -> occurrences k (map kind_of parts) = c) ->
  (forall rule, In rule rules -> keeps_rule parts rule) -> valid_answer m parts.
Proof.
  intros Cover Each Counts Rules.
  assert (Range : range (size (supply m)) = range n).
  { cbn [m partitioning supply]. unfold each_once, range. rewrite size_map, size_length, Nat2Z.id.
    f_equal. generalize 0. induction (Z.to_nat n); cbn; auto. }
  assert (Plain : forall A (l : list A) (property : Z -> A -> Prop),
    (forall i a, In (i, a) (numbered l) -> property i a) -> all_but [] l property)
    by (intros A l property H i a Hi%H; cbn; tauto).
  split; [|repeat apply conj; apply Plain].
  - intros p Hp. rewrite Range. cbn [m partitioning part_kinds]. rewrite size_map.
    split; [now apply Each|]. intros e He. rewrite <- Cover. apply in_flat_map. eauto.
  - cbn [m partitioning part_kinds]. rewrite numbered_map.
    intros k kind ([j c] & [= <- <-] & H%Counts)%in_map_iff. cbn. now rewrite times_eq.
  - intros e c H. pose proof (proj2 (in_range _ _) (numbered_range H)) as He. rewrite Range in He.
    apply numbered_In, in_map_iff in H as (_ & Once & _). cbn [snd] in Once. subst c.
    assert (One : total parts (fun p => times e (contents p)) = 1).
    { erewrite total_ext by (intros; apply times_eq). unfold occurrences.
      rewrite <- total_flat_map, (total_permutation _ _ _ Cover).
      exact (occurrences_once e _ (NoDup_range n) He). }
    split; [now rewrite One|]. intros p Hp. cbn [per_part]. rewrite <- One.
    apply (total_term _ (fun p => times e (contents p))); [intros; apply size_nonneg|easy].
  - intros e _ _ p _ _. now rewrite (proj2 (plain_kind _)).
  - now intros i p H%numbered_In%Each.
  - rewrite all_used. now intros i rule H%numbered_In%Rules.
Qed.
End Partitioning.

Lemma highest_in l : l <> [] -> exists v, In v l /\ highest l == v.
Proof.
  destruct l as [|a l]; [easy|]. intros _. unfold highest. cbn [hd].
  enough (forall m, exists v, In v (a :: m) /\ fold_right Qmax a m == v) as H
    by (destruct (H (a :: l)) as (v & Hv & Same); exists v; cbn [In] in *; tauto).
  induction m as [|b m (v & Hv & Same)]; [exists a; now split; [left|]|]. cbn [fold_right].
  destruct (Q.max_dec b (fold_right Qmax a m)) as [H|H]; [exists b|exists v]; rewrite H;
    cbn [In] in *; intuition reflexivity.
Qed.

Lemma lowest_in l : l <> [] -> exists v, In v l /\ lowest l == v.
Proof.
  destruct l as [|a l]; [easy|]. intros _. unfold lowest. cbn [hd].
  enough (forall m, exists v, In v (a :: m) /\ fold_right Qmin a m == v) as H
    by (destruct (H (a :: l)) as (v & Hv & Same); exists v; cbn [In] in *; tauto).
  induction m as [|b m (v & Hv & Same)]; [exists a; now split; [left|]|]. cbn [fold_right].
  destruct (Q.min_dec b (fold_right Qmin a m)) as [H|H]; [exists b|exists v]; rewrite H;
    cbn [In] in *; intuition reflexivity.
Qed.

Lemma spread_attained l : l <> [] -> exists v w, In v l /\ In w l /\ spread_in l == v - w.
Proof.
  intro H. destruct (highest_in l H) as (v & Hv & A), (lowest_in l H) as (w & Hw & B).
  exists v, w. unfold spread_in. now rewrite A, B.
Qed.

Definition weight_column (n : Z) (w : Z -> Q) : column := map (fun e => (e, w e)) (range n).

Lemma weight_total n w k X : incl X (range n) -> total_of (weight_column n w) (Part k X) == sum X w.
Proof.
  intro H. apply sum_ext. intros e He%H. unfold weight_column. clear H.
  induction (range n) as [|f l IH]; [easy|]. cbn [map entry_of].
  destruct (Z.eqb_spec f e) as [->|]; [easy|]. destruct He; [easy|auto].
Qed.
