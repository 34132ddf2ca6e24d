(** A rounded table, and that no other with its total changes less. At the given prices each cell
    and line is best as it is, and the prices of all roundings with one total are the same. *)
From Certify Require Export NumberWords Tables Units.
Open Scope Q_scope.

Definition quick_total (table : list (list Q)) : list (Z * Z) -> Q :=
  let row_at := indexed (fun _ => 0) (map (indexed 0) table) in
  fun cells => quick_sum cells (fun ij => row_at (fst ij) (snd ij)).

Lemma quick_total_eq table cells : quick_total table cells == total_on (cell table) cells.
Proof.
  unfold quick_total. rewrite quick_sum_eq. apply sum_ext. intros [i j] _. cbn [fst snd].
  rewrite indexed_eq. unfold cell. revert i.
  induction table as [|row table IH]; intro i; cbn [map lookup]; [easy|].
  destruct (i =? 0); [now rewrite indexed_eq|apply IH].
Qed.

#[global] Instance below_proper step : Proper (Qeq ==> Qeq) (just_below step).
Proof. intros a b Same. unfold just_below. now rewrite Same. Qed.
#[global] Instance above_proper step : Proper (Qeq ==> Qeq) (just_above step).
Proof. intros a b Same. unfold just_above. now rewrite Same. Qed.

Theorem check_total table cells v : Qeq_bool (quick_total table cells) v = true ->
  total_on (cell table) cells == v.
Proof. intros <-%Qeq_bool_eq. now rewrite quick_total_eq. Qed.

Definition is_multiple (u v : Q) : Prop := exists k, v == inject_Z k * u.

Lemma multiples_sum {A} u (l : list A) f :
  (forall a, In a l -> is_multiple u (f a)) -> is_multiple u (sum l f).
Proof.
  induction l as [|a l IH]; intro H; [exists 0%Z; cbn; ring|].
  destruct IH as [k Hk]; [auto with datatypes|]. destruct (H a (or_introl eq_refl)) as [m Hm].
  exists (m + k)%Z. cbn [sum]. rewrite inject_Z_plus. lra.
Qed.

Lemma sum_cells rows columns (f : Z * Z -> Q) :
  sum (list_prod rows columns) f == sum rows (fun i => sum columns (fun j => f (i, j))).
Proof. induction rows; cbn [list_prod sum]; [easy|]. now rewrite sum_app, sum_map, IHrows. Qed.

Section Table.
Variables (S : shape) (step : Q) (exact rounded : list (list Q)).
Let groups := each_cell S ++ each_line S.

Theorem check_changes some v :
  (let (x, y) := (quick_total exact, quick_total rounded) in
   Qeq_bool (quick_sum some (fun G => Qabs (y G - x G))) v) = true ->
  changes some (cell exact) (cell rounded) == v.
Proof.
  intros <-%Qeq_bool_eq. rewrite quick_sum_eq. apply sum_ext. intros. now rewrite !quick_total_eq.
Qed.

Theorem check_rounds :
  (let (x, y) := (quick_total exact, quick_total rounded) in
   forallb (fun G => let (v, r) := (x G, y G) in
                     Qeq_bool r (just_below step v) || Qeq_bool r (just_above step v)) groups) =
                       true ->
  rounds S step (cell exact) (cell rounded).
Proof.
  intros H G HG%(tested H)%orb_prop. now rewrite !Qeq_bool_iff, !quick_total_eq in HG.
Qed.

Variables (row_price column_price : Z -> Q) (total_price priority : Q).

(* Each group of cells, with the weight of its change and the price of its total. *)
Definition priced_groups : list (list (Z * Z) * Q * Q) :=
  map (fun c => ([c], 1, row_price (fst c) + column_price (snd c))) (all_cells S) ++
  map (fun i => (map (fun j => (i, j)) (column_numbers S), priority, - row_price i - total_price))
      (row_numbers S) ++
  map (fun j =>
      (map (fun i => (i, j)) (row_numbers S), priority, - column_price j)) (column_numbers S).

Definition burden (weight price v r : Q) : Q := weight * Qabs (r - v) + price * r.

Lemma all_burdens z :
  sum priced_groups (fun '(G, w, p) => burden w p (total_on (cell exact) G) (total_on z G))
  == changes (each_cell S) (cell exact) z + priority * changes (each_line S) (cell exact) z
     - total_price * total_on z (all_cells S).
Proof.
  unfold priced_groups, changes, each_cell, each_line, burden.
  rewrite !sum_app, !sum_map, !sum_add, !sum_scale.
  enough (sum (all_cells S) (fun c => (row_price (fst c) + column_price (snd c)) * total_on z [c])
          + total_price * total_on z (all_cells S)
          + sum (row_numbers S) (fun i => (- row_price i - total_price) * total_on z (map (fun j =>
                  (i, j)) (column_numbers S)))
          + sum (column_numbers S) (fun j =>
                - column_price j * total_on z (map (fun i => (i, j)) (row_numbers S)))
          == 0) by lra.
  unfold total_on, all_cells. rewrite <- sum_scale, <- sum_add, sum_cells.
  rewrite (sum_ext (column_numbers S) (fun j => _ * _) (fun j =>
        sum (row_numbers S) (fun i => - column_price j * z i j)))
    by (intros; now rewrite sum_map, sum_scale).
  rewrite (sum_swap (column_numbers S)), <- !sum_add. apply sum_zero. intros i _.
  rewrite sum_map, <- sum_scale, <- !sum_add. apply sum_zero. intros j _. cbn [sum fst snd]. ring.
Qed.

(* All numbers are multiples of u, and u times the priority outweighs any change of the cells. *)
Definition prices_prove (u : Q) : bool :=
  let (x, y) := (quick_total exact, quick_total rounded) in
  forallb (fun '(G, w, p) => let v := x G in let own := burden w p v (y G) in
             Qle_bool own (burden w p v (just_below step v))
             && Qle_bool own (burden w p v (just_above step v))) priced_groups
  && forallb (fun G => multiple u (x G)) (each_line S) && multiple u step && Qlt_bool 0 u
  && Qlt_bool (quick_sum (each_cell S) (fun G => let v := x G in
                 Qmax (Qabs (just_below step v - v)) (Qabs (just_above step v - v)))) (priority * u)
  && Qle_bool 0 priority.

Lemma prices_prove_sound u : rounds S step (cell exact) (cell rounded) -> prices_prove u = true ->
  changes_least S step (cell exact) (cell rounded).
Proof.
  unfold prices_prove. intros Own H z Rounds Total.
  split_tests H
    as [[[[[Best Lines] Step%Qeq_bool_eq] Unit%Qlt_bool_true] Worst%Qlt_bool_true]
        Sign%Qle_bool_iff].
  assert (Less :
      changes (each_cell S) (cell exact) (cell rounded) + priority * changes (each_line S)
        (cell exact) (cell rounded)
                 <= changes (each_cell S) (cell exact) z + priority * changes (each_line S)
                   (cell exact) z).
  { set (burdens t := sum priced_groups
           (fun '(G, w, p) => burden w p (total_on (cell exact) G) (total_on t G))).
    enough (H : burdens (cell rounded) <= burdens z)
      by (unfold burdens in H; rewrite !all_burdens, Total in H; lra).
    apply sum_le. intros [[G w] p] HG.
    pose proof (tested Best HG) as Both. apply andb_prop in Both. rewrite !Qle_bool_iff in Both.
    unfold burden in *. rewrite !quick_total_eq in Both.
    destruct (Rounds G) as [-> | ->]; [|easy..].
    apply (in_map (fun Gwp => fst (fst Gwp))) in HG. unfold priced_groups in HG.
    now rewrite !map_app, !map_map in HG. }
  split; [|intro Same; rewrite Same in Less; lra].
  assert (Whole : forall t, rounds S step (cell exact) t ->
      is_multiple u (changes (each_line S) (cell exact) t)).
  { intros t Ht. apply multiples_sum. intros G HG.
    pose proof (Qeq_bool_eq _ _ (tested Lines HG)) as Line. revert Line Step.
    generalize (units u (quick_total exact G)) (units u step). intros a s Line Step.
    rewrite quick_total_eq in Line. assert (exists k, total_on t G == inject_Z k * step) as [k Hk]
      by (destruct (Ht G) as [H|H]; [auto with datatypes|eexists; exact H..]).
    exists (Z.abs (k * s - a)).
    change (inject_Z (Z.abs (k * s - a))) with (Qabs (inject_Z (k * s - a))).
    rewrite <- (Qabs_pos u), <- Qabs_Qmult, inject_Z_minus, inject_Z_mult, Hk, Line, Step by lra.
    apply Qabs_wd. ring. }
  assert (Small : changes (each_cell S) (cell exact) z < priority * u).
  { eapply Qle_lt_trans; [|exact Worst]. rewrite quick_sum_eq. apply sum_le. intros G HG. cbn zeta.
    rewrite !quick_total_eq. destruct (Rounds G) as [-> | ->];
      [auto with datatypes|apply Q.le_max_l|apply Q.le_max_r]. }
  assert (0 <= changes (each_cell S) (cell exact) (cell rounded)).
  { rewrite <- (sum_zero (each_cell S) (fun _ => 0)) by easy. apply sum_le. intros.
    apply Qabs_nonneg. }
  destruct (Whole _ Own) as [a Ha], (Whole _ Rounds) as [b Hb]. rewrite Ha, Hb in *.
  apply Qmult_le_r; [easy|]. rewrite <- Zle_Qle. apply Z.lt_succ_r. rewrite Zlt_Qlt. unfold Z.succ.
  rewrite inject_Z_plus. change (inject_Z 1) with 1. assert (0 <= priority * u) by nra.
  clear - Less Small H H0. nra.
Qed.
End Table.

Theorem check_least_changes for_rows for_columns for_total S step exact rounded :
  rounds S step (cell exact) (cell rounded) ->
  (let u := unit_of (step :: concat exact) in
   prices_prove S step exact rounded (indexed 0 for_rows) (indexed 0 for_columns) for_total
                (Qred (inject_Z (Z.max 1 (size (all_cells S))) * step / u)) u) = true ->
  changes_least S step (cell exact) (cell rounded).
Proof. apply prices_prove_sound. Qed.
