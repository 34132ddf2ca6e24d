(** What bases, sets and assignments have in common: a cheapest one is easy to find. *)
From Certify Require Export ChoiceWords Subsets.
Open Scope Q_scope.

(* Each allowed set holds exactly so many of each set of [exact_counts]. *)
Class searchable (allowed : list Z -> Prop) := {
  ground_size : Z;
  is_allowed : list Z -> bool;
  cheapest : (Z -> Q) -> Q;
  exact_counts : list (list Z * Z);
  allowed_subset : forall X, allowed X -> subset ground_size X;
  is_allowed_sound : forall X, is_allowed X = true -> allowed X;
  cheapest_sound : forall c X, allowed X -> cheapest c <= sum X c;
  exact_counts_sound : forall G k X, In (G, k) exact_counts -> allowed X -> held X G = k }.
Arguments ground_size _ {_}.
Arguments is_allowed _ {_}.
Arguments cheapest _ {_}.
Arguments exact_counts _ {_}.

Lemma held_sym X A : NoDup X -> NoDup A -> held X A = held A X.
Proof. intros. now apply total_common. Qed.

Definition cheapest_set (n : Z) (c : Z -> Q) : Q := quick_sum (range n) (fun e => Qmin (c e) 0).

Lemma cheapest_set_sound n c X : subset n X -> cheapest_set n c <= sum X c.
Proof.
  intro HX. unfold cheapest_set. rewrite quick_sum_eq, (sum_members n X c HX). apply sum_le.
  intros e _. generalize (Q.le_min_l (c e) 0) (Q.le_min_r (c e) 0).
  destruct member; cbn [one_if]; lra.
Qed.

#[global] Instance sets_searchable n : searchable (subset n) :=
  Build_searchable _ n _ _ [] (fun _ H => H) (is_subset_sound n) (cheapest_set_sound n)
                   (fun _ _ _ H _ => False_ind _ H).

(** Sums over rows, with look-ups in a table *)

Class quick (y : Z -> Q) := Quick { quickly : Z -> Q; quickly_eq : forall e, quickly e = y e }.
Arguments quickly y {_}.

#[global] Instance quick_point x : quick (lookup 0 x) := Quick _ _ (indexed_eq 0 x).
#[global] Instance quick_set X : quick (ones_on X) :=
  let test := among X in
  Quick (ones_on X) (fun e => one_if (test e)) (fun e => f_equal one_if (among_eq X e)).

Definition quick_row y {Quick : quick y} (row : list (Z * Q)) : Q :=
  quick_sum row (fun ea => snd ea * quickly y (fst ea)).

Lemma quick_row_eq y {Quick : quick y} row : quick_row y row == row_sum y row.
Proof.
  unfold quick_row. rewrite quick_sum_eq. apply sum_ext. intros [e a] _. now rewrite quickly_eq.
Qed.

Theorem check_cost costs y {Quick : quick y} v :
  Qeq_bool (quick_row y (numbered costs)) v = true -> cost_at costs y == v.
Proof. intros <-%Qeq_bool_eq. now rewrite quick_row_eq. Qed.

Theorem check_greatest_load rows y {Quick : quick y} v :
  Qeq_bool (greatest (map (fun r => quick_row y (sizes r)) rows)) v = true ->
    greatest_load rows y == v.
Proof. intros <-%Qeq_bool_eq. apply greatest_ext, same_maps. intro. now rewrite quick_row_eq. Qed.

Theorem check_keeps rows y {Quick : quick y} :
  forallb (fun r => let v := quick_row y (sizes r) in
                    match at_least r with Some lower => Qle_bool lower v | None => true end
                    && match at_most r with Some upper => Qle_bool v upper | None => true end) rows
  = true -> keeps rows y.
Proof.
  intros H r [Lower Upper]%(tested H)%andb_prop.
  split; intros v Given; rewrite Given in *; rewrite <- (quick_row_eq y); now apply Qle_bool_iff.
Qed.

Definition times (factor : Q) : list (Z * Q) -> list (Z * Q) :=
  map (fun ea => (fst ea, factor * snd ea)).
Definition counting (A : list Z) : list (Z * Q) := map (fun e => (e, 1)) A.

Lemma row_sum_times y factor row : row_sum y (times factor row) == factor * row_sum y row.
Proof.
  unfold row_sum, times. rewrite sum_map, <- sum_scale. apply sum_ext. intros [e a] _. cbn. ring.
Qed.

Lemma row_sum_counting y A : row_sum y (counting A) == sum A y.
Proof. unfold row_sum, counting. rewrite sum_map. apply sum_ext. intros. ring. Qed.

Lemma sum_ones X A : sum A (ones_on X) == inject_Z (held X A).
Proof.
  unfold held. rewrite size_filter, sum_whole. apply sum_ext. intros. now rewrite <- one_if_b2z.
Qed.

(** The least sum that a row can have, and bounds from multipliers for the rows' limits *)
Section Allowed.
Context (allowed : list Z -> Prop) {Searchable : searchable allowed}.

Theorem check_allowed X : is_allowed allowed X = true -> allowed X.
Proof. apply is_allowed_sound. Qed.

Definition least_sum (row : list (Z * Q)) : Q :=
  let of_element := grouped fst row in cheapest allowed (fun e => quick_sum (of_element e) snd).

(* This holds of the allowed sets, and so of their means. *)
Definition in_hull (y : Z -> Q) : Prop := forall row, least_sum row <= row_sum y row.

Lemma set_in_hull X : allowed X -> in_hull (ones_on X).
Proof.
  intros HX row. eapply Qle_trans; [apply cheapest_sound, HX|].
  rewrite (sum_ext _ _ (fun e => sum row (fun ea => one_if (fst ea =? e) * snd ea))), sum_swap
    by (intros; now rewrite quick_sum_eq, grouped_eq, sum_filter).
  apply sum_le. intros [e a] _. unfold ones_on. cbn [fst snd].
  rewrite one_if_b2z, <- occurrences_member by now apply allowed_subset. unfold occurrences.
  rewrite sum_whole, <- sum_scale. apply sum_le. intros. rewrite one_if_b2z. lra.
Qed.

Definition fewest_of (A : list Z) : Q := least_sum (counting A).
Definition most_of (A : list Z) : Q := - least_sum (times (-1) (counting A)).

Lemma hull_counts y A : in_hull y -> fewest_of A <= sum A y <= most_of A.
Proof.
  intro Hull. generalize (Hull (counting A)) (Hull (times (-1) (counting A))).
  unfold fewest_of, most_of. rewrite row_sum_times, row_sum_counting. lra.
Qed.

Lemma set_counts X A : distinct A = true -> allowed X ->
  fewest_of A <= inject_Z (held A X) <= most_of A.
Proof.
  intros HA%distinct_sound HX. rewrite held_sym, <- sum_ones by (easy || now apply allowed_subset).
  now apply hull_counts, set_in_hull.
Qed.

Theorem holds_at_least A k : distinct A && Qeq_bool (fewest_of A) (inject_Z k) = true ->
  forall X, allowed X -> (k <= held A X)%Z.
Proof.
  intros [HA Same%Qeq_bool_eq]%andb_prop X HX. rewrite Zle_Qle, <- Same. now apply set_counts.
Qed.

Theorem holds_at_most A k : distinct A && Qeq_bool (most_of A) (inject_Z k) = true ->
  forall X, allowed X -> (held A X <= k)%Z.
Proof.
  intros [HA Same%Qeq_bool_eq]%andb_prop X HX. rewrite Zle_Qle, <- Same. now apply set_counts.
Qed.

(* A multiplier has the number of its row. If it is positive it uses the lower limit. *)
Definition proves_cost (rows : list limited) (multipliers : list (Z * Q)) (costs : list Q) (bound :
    Q) :=
  let row_at := indexed None (map Some rows) in
  let used := flat_map (fun '(k, m) =>
    match row_at k with
    | Some r => match (if Qlt_bool 0 m then at_least r else at_most r) with
                | Some limit => [(m, sizes r, limit)] | None => [] end
    | None => []
    end) multipliers in
  (size used =? size multipliers)
  && Qeq_bool (quick_sum used (fun '(m, _, limit) => m * limit)
               + least_sum (numbered costs ++ flat_map (fun '(m, row, _) => times (- m) row) used))
              bound.

Lemma proves_cost_sound rows multipliers costs bound y :
  proves_cost rows multipliers costs bound = true -> in_hull y -> keeps rows y ->
    bound <= cost_at costs y.
Proof.
  unfold proves_cost. set (used := flat_map _ multipliers).
  intros [_ <-%Qeq_bool_eq]%andb_prop Hull Keeps.
  eapply Qle_trans; [apply Qplus_le_r, Hull|]. unfold cost_at, row_sum at 1.
  rewrite quick_sum_eq, sum_app, sum_flat_map, Qplus_comm, <- Qplus_assoc, <- sum_add.
  rewrite <- (Qplus_0_r (row_sum _ _)), <- (sum_zero used (fun _ => 0)) by easy.
  apply Qplus_le_r, sum_le. intros [[m row] limit] ([k factor] & _ & Used)%in_flat_map.
  fold (row_sum y (times (- m) row)). rewrite row_sum_times. rewrite indexed_eq in Used.
  destruct (lookup None _ k) as [r|] eqn:Row; [|easy]. assert (Hr : In r rows).
  { clear - Row. revert k Row. induction rows as [|s rows IH]; intro k; cbn [map lookup]; [easy|].
    destruct (k =? 0); [intros [= ->]; now left|right; eauto]. }
  destruct (Keeps r Hr) as [Lower Upper].
  destruct (Qlt_bool 0 factor) eqn:Sign; [destruct (at_least r)|destruct (at_most r)]; try easy;
    destruct Used as [[= -> <- ->]|[]].
  - apply Qlt_bool_true in Sign. specialize (Lower _ eq_refl). nra.
  - apply negb_false_iff, Qle_bool_iff in Sign. specialize (Upper _ eq_refl). nra.
Qed.

Theorem no_cheaper_set multipliers rows costs bound :
  proves_cost rows multipliers costs bound = true ->
  forall X, allowed X -> keeps rows (ones_on X) -> bound <= cost_at costs (ones_on X).
Proof. intros H X HX%set_in_hull. now apply (proves_cost_sound _ _ _ _ _ H). Qed.
End Allowed.
