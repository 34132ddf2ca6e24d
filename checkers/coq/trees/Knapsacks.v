(** The rule of prices: no set within a range of loads and of counts is worth a given price.
    Each half of the items gets a list of its best sets, and a search tree joins the two. *)
From Certify Require Export Tables.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

Record bundle := Bundle { count : Z; mass : Z; price : Z }.

Definition plus_bundle (a b : bundle) : bundle :=
  Bundle (count a + count b) (mass a + mass b) (price a + price b).
Definition minus_bundle (a b : bundle) : bundle :=
  Bundle (count a - count b) (mass a - mass b) (price a - price b).
Definition together {A} (item : A -> bundle) (l : list A) : bundle :=
  Bundle (total l (fun a => count (item a))) (total l (fun a => mass (item a)))
         (total l (fun a => price (item a))).

(* At least [lo] in all three respects, and at most [hi] in count and mass. *)
Definition fits (lo hi b : bundle) : Prop :=
  count lo <= count b <= count hi /\ mass lo <= mass b <= mass hi /\ price lo <= price b.

(** The best sets of one half *)
Section Frontier.
Variables lo hi : bundle.

(* Where there is no least mass, a lighter set is as good. *)
Definition as_good (a b : bundle) : Prop :=
  count a = count b /\ price b <= price a
    /\ (mass a = mass b \/ mass lo <= 0 <= mass a /\ mass a <= mass b).
Definition is_as_good (a b : bundle) : bool :=
  match mass a ?= mass b with
  | Eq => true | Lt => (mass lo <=? 0) &&& (0 <=? mass a) | Gt => false
  end &&& (count a =? count b) &&& (price b <=? price a).

Definition bundle_before (a b : bundle) : bool :=
  match count a ?= count b with
  | Eq => match mass a ?= mass b with Eq => price b <=? price a | Lt => true | Gt => false end
  | Lt => true | Gt => false
  end.

Fixpoint prune (last : bundle) (l : list bundle) : list bundle :=
  match l with
  | [] => [last]
  | b :: rest => if is_as_good last b then prune last rest else last :: prune b rest
  end.

Definition with_item (item : bundle) (best : list bundle) : list bundle :=
  let small b := (mass b <=? mass hi) &&& (count b <=? count hi) in
  match merge bundle_before best (filter small (map (plus_bundle item) best)) with
  | [] => []
  | first :: rest => prune first rest
  end.

Definition frontier {A} (item : A -> bundle) (l : list A) : list bundle :=
  fold_right (fun a => with_item (item a)) [Bundle 0 0 0] l.

Lemma prune_keeps b l : forall last a, In a (last :: l) -> as_good a b ->
  exists c, In c (prune last l) /\ as_good c b.
Proof.
  induction l as [|next l IH]; intros last a Ha Good; [eauto|]. cbn [prune].
  destruct (is_as_good last next) eqn:Better.
  - destruct Ha as [<-|[<-|Ha]]; [apply (IH _ last)|apply (IH _ last)|apply (IH _ a)];
      auto with datatypes.
    unfold is_as_good in Better. rewrite <- !andb_lazy_alt in Better. unfold as_good in *.
    destruct (Z.compare_spec (mass last) (mass next)); lia.
  - destruct Ha as [<-|Ha]; [exists last; auto with datatypes|].
    destruct (IH _ _ Ha Good) as (c & Hc & Hgood). exists c. auto with datatypes.
Qed.

Lemma frontier_complete {A} (item : A -> bundle) taken l :
  (forall a, 0 <= count (item a) /\ 0 <= mass (item a)) ->
  let b := together item (filter taken l) in
  count b <= count hi -> mass b <= mass hi -> exists c, In c (frontier item l) /\ as_good c b.
Proof.
  intro Signs. induction l as [|a l IH]; intros b Count Mass.
  { exists (Bundle 0 0 0). split; [now left|]. unfold as_good. simpl. lia. }
  cbn [frontier fold_right]. fold (frontier item l). unfold with_item. set (merged := merge _ _ _).
  enough (exists c, In c merged /\ as_good c b) as (c & Hc & Good)
    by (destruct merged; [easy|now apply (prune_keeps _ _ _ c)]).
  unfold merged, b in *. clear merged b. setoid_rewrite merge_permutes. specialize (Signs a).
  cbn [filter] in *. destruct (taken a); cbn [together total count mass] in *;
    (destruct IH as (c & Hc & Good); [lia..|]);
    [exists (plus_bundle (item a) c)|exists c; auto with datatypes].
  unfold as_good in *. cbn [together total plus_bundle count mass price] in *. split; [|lia].
  apply in_app_iff. right. apply filter_In. split; [now apply in_map|].
  rewrite <- andb_lazy_alt. cbn [plus_bundle count mass]. lia.
Qed.
End Frontier.

(** A tree whose nodes know the least and the greatest of what is below them *)

Inductive shelf := Leaf (b : bundle) | Node (least greatest : bundle) (left right : shelf).

Definition least_of (t : shelf) : bundle := match t with Leaf b => b | Node b _ _ _ => b end.
Definition greatest_of (t : shelf) : bundle := match t with Leaf b => b | Node _ b _ _ => b end.
Definition each (pick : Z -> Z -> Z) (a b : bundle) : bundle :=
  Bundle (pick (count a) (count b)) (pick (mass a) (mass b)) (pick (price a) (price b)).
Definition join (s t : shelf) : shelf :=
  Node (each Z.min (least_of s) (least_of t)) (each Z.max (greatest_of s) (greatest_of t)) s t.

Fixpoint join_pairs (l : list shelf) : list shelf :=
  match l with s :: t :: rest => join s t :: join_pairs rest | _ => l end.
(* No list has 2^64 entries, so this is one tree. *)
Definition shelves (l : list bundle) : list shelf := Nat.iter 64 join_pairs (map Leaf l).

Fixpoint shelved (b : bundle) (t : shelf) : Prop :=
  (fits (least_of t) (greatest_of t) b /\ price b <= price (greatest_of t)) /\
  match t with Leaf _ => True | Node _ _ l r => shelved b l \/ shelved b r end.

Fixpoint may_fit (lo hi : bundle) (t : shelf) : bool :=
  (mass (least_of t) <=? mass hi) &&& (mass lo <=? mass (greatest_of t))
  &&& (price lo <=? price (greatest_of t))
  &&& (count (least_of t) <=? count hi) &&& (count lo <=? count (greatest_of t))
  &&& match t with Leaf _ => true | Node _ _ l r => may_fit lo hi l ||| may_fit lo hi r end.

Lemma may_fit_complete lo hi b t : fits lo hi b -> shelved b t -> may_fit lo hi t = true.
Proof.
  intro Fits. induction t as [c|least greatest l IHl r IHr];
    cbn [shelved may_fit least_of greatest_of];
    rewrite <- !andb_lazy_alt; unfold fits in *; [lia|].
  intros [Bounds Below]. apply andb_true_intro. split; [clear - Fits Bounds; lia|].
  destruct Below as [->%IHl| ->%IHr]; [easy|now destruct may_fit].
Qed.

Lemma join_keeps b s t : shelved b s \/ shelved b t -> shelved b (join s t).
Proof.
  intro H. split; [|exact H].
  assert (Bounds : forall t, shelved b t ->
    fits (least_of t) (greatest_of t) b /\ price b <= price (greatest_of t))
    by now intros [|] [].
  unfold fits in *. cbn [join least_of greatest_of each count mass price].
  rewrite !Z.min_le_iff, !Z.max_le_iff. destruct H as [H%Bounds|H%Bounds]; tauto.
Qed.

Lemma join_pairs_keeps b : forall l, Exists (shelved b) l -> Exists (shelved b) (join_pairs l).
Proof.
  fix IH 1. intros [|s [|t rest]] H; [exact H..|]. cbn [join_pairs].
  apply Exists_cons in H as [H|[H|H]%Exists_cons];
    [left; apply join_keeps; tauto..|right; exact (IH _ H)].
Qed.

Lemma shelves_keep b l : In b l -> Exists (shelved b) (shelves l).
Proof.
  intro H. unfold shelves. generalize 64%nat. intro passes.
  induction passes; [|now apply join_pairs_keeps].
  apply Exists_exists. exists (Leaf b). split; [now apply in_map|]. simpl. unfold fits. lia.
Qed.

(** Both halves *)

Definition nothing_fits (item : Z -> bundle) (l : list Z) (lo hi : bundle) : bool :=
  let trees := shelves (frontier lo hi item (filter Z.even l)) in
  forallb (fun b => negb (existsb (may_fit (minus_bundle lo b) (minus_bundle hi b)) trees))
          (frontier lo hi item (filter Z.odd l)).

Theorem nothing_fits_sound item l lo hi taken :
  (forall e, 0 <= count (item e) /\ 0 <= mass (item e)) ->
  nothing_fits item l lo hi = true -> ~ fits lo hi (together item (filter taken l)).
Proof.
  intros Signs H Fits.
  assert (Halves : forall f, total (filter taken l) f
                             = total (filter taken (filter Z.even l)) f
                               + total (filter taken (filter Z.odd l)) f).
  { intro f. rewrite !total_filter, <- total_add. apply total_ext. intros e _.
    rewrite <- Z.negb_even. destruct (Z.even e); cbn [negb Z.b2z]; ring. }
  assert (Nonneg : forall m, 0 <= count (together item m) /\ 0 <= mass (together item m))
    by (split; apply total_nonneg; intros; apply Signs).
  pose proof (Nonneg (filter taken (filter Z.even l))) as Evens.
  pose proof (Nonneg (filter taken (filter Z.odd l))) as Odds.
  destruct (frontier_complete lo hi item taken (filter Z.even l) Signs) as (a & Ha & Good_a);
    [| |destruct (frontier_complete lo hi item taken (filter Z.odd l) Signs) as (b & Hb & Good_b)];
    unfold fits, as_good in *; cbn [together count mass price] in *; rewrite !Halves in Fits;
    [lia..|].
  apply (tested H), negb_true_iff, not_true_iff_false in Hb. apply Hb, existsb_exists.
  apply shelves_keep, Exists_exists in Ha as (t & Ht & Shelved). exists t. split; [exact Ht|].
  apply (may_fit_complete _ _ a); [|exact Shelved]. unfold fits.
  cbn [minus_bundle count mass price].
  clear - Fits Good_a Good_b Evens Odds. lia.
Qed.
