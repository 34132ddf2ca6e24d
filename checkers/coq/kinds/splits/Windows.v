(** Bounds on the makespan or spread by counting and prices, as in docs/format/equitable.md. *)
From Certify Require Export Thresholds Knapsacks.
Open Scope Z_scope.

Record window := Window { lightest : Z; heaviest : Z; counted : bool; prices : list Z }.

Section Windows.
(* Every part's size is within [part_sizes]. *)
Variables (S : search) (part_sizes : Z * Z).
Let M := matroid_of S.
Let k := part_count (request_of S).
Let s := threshold S.
Let all := range (elements M).

(** Counting *)

(* No c of these elements weigh less. This holds for any [pivot] >= 0, and is exact for the c-th
   lightest. *)
Definition weigh_at_least (heavy : list Z) (c pivot : Z) : Z :=
  pivot * c + total heavy (fun e => Z.min 0 (mass_of S e - pivot)).

(* Some load is at most [fst known], and some is at least [snd known]. *)
Definition count_heaviest (T : Z) (ordered : list Z) (known : Z * Z) (t : Z) : Z * Z :=
  let heavy := firstn (Z.to_nat t) ordered in
  let q := (size heavy - 1) / k in
  let j := (size heavy - 1) mod k + 1 in
  let c := j * (q + 1) in
  let H := weigh_at_least heavy c (mass_of S (lookup 0 heavy (size heavy - c))) in
  (if j <? k then Z.min (fst known) ((T - H) / (k - j)) else fst known,
   Z.max (snd known) (ceiling H j)).

(** Prices *)

Definition window_closed (w : window) : bool :=
  let (fewest, most) := if counted w then part_sizes else (0, 0) in
  let price_of := indexed 0 (prices w) in
  nothing_fits (fun e => Bundle (Z.b2z (counted w)) (mass_of S e) (price_of e)) all
               (Bundle fewest (lightest w) (ceiling (total all price_of) k))
               (Bundle most (heaviest w) 0).

(* Do the windows rule out every least load from [first] to [low]? *)
Fixpoint sweep (first low top : Z) (windows : list window) : bool :=
  match windows with
  | [] => low <? first
  | w :: rest =>
      if first <? lightest w then sweep first low top rest
      else if top <=? heaviest w then true
      else sweep (match goal_of S with
                  | Makespan => first
                  | Spread => Z.max first (heaviest w - s + 1)
                  end) low top rest
  end.

Definition windows_refute (counts : list Z) (windows : list window) : bool :=
  let T := load S all in
  let (low, high) := fold_left (count_heaviest T (heaviest_first S)) counts (T / k, ceiling T k) in
  let (first, top) :=
    match goal_of S with
    | Makespan => (Z.max 0 (T - (k - 1) * s), s)
    | Spread => (Z.max (Z.max 0 (high - s)) (ceiling (T - (k - 1) * s) k), (T + (k - 1) * s) / k)
    end in
  forallb window_closed windows && ((top <? high) || sweep first low top windows).

Hypothesis Posed : well_posed S.

Lemma heavy_part heavy X : NoDup heavy -> NoDup X ->
  total heavy (fun e => Z.b2z (member e X) * mass_of S e) <= load S X.
Proof.
  intros Hh HX. rewrite <- total_filter, total_common, total_filter by easy. apply total_le.
  intros e _. pose proof (proj2 Posed e). destruct member; cbn [Z.b2z]; lia.
Qed.

Lemma fullest_parts parts heavy q j pivot :
  is_split M (request_of S) parts -> subset (elements M) heavy -> size heavy = q * k + j ->
    1 <= j <= k -> 0 <= pivot ->
  exists top rest, Permutation parts (top ++ rest) /\ size top = j
                   /\ weigh_at_least heavy (j * (q + 1)) pivot <= total top (load S).
Proof.
  intros Split [Distinct Range] Size Hj Pivot. pose proof (split_size Split) as Parts.
  fold k in Parts.
  set (held X := total heavy (fun e => Z.b2z (member e X))).
  destruct (can_order (fun X => - held X) parts) as (ordered & Same & Ordered).
  assert (Top : size (firstn (Z.to_nat j) ordered) = j)
    by (rewrite size_length, firstn_length, <- (Permutation_length Same);
      rewrite size_length in Parts; lia).
  rewrite <- (firstn_skipn (Z.to_nat j) ordered) in Same, Ordered.
  revert Same Ordered Top. generalize (firstn (Z.to_nat j) ordered) (skipn (Z.to_nat j) ordered).
  intros top rest Same Ordered Top. exists top, rest. do 2 (split; [easy|]).
  assert (Divided : forall f, total parts f = total top f + total rest f)
    by (intro; now rewrite (total_permutation _ _ _ Same), total_app).
  assert (Held : j * (q + 1) <= total top held).
  { destruct (has_least held top) as (X & HX & Least); [lia|].
    pose proof (total_le _ _ _ Least) as Above. rewrite total_const, Top in Above.
    assert (Below : total rest held <= total rest (fun _ => held X)).
    { apply total_le. intros Y HY. apply Z.opp_le_mono, (in_order_app _ _ _ _ _ Ordered HX HY). }
    rewrite total_const in Below. pose proof (split_count Split heavy Range) as All.
    fold held in All.
    pose proof (Divided (fun _ => 1) : size parts = size top + size rest). rewrite Divided in All.
    destruct (Z.le_gt_cases (held X) q); nia. }
  transitivity (total top (fun X => total heavy (fun e => Z.b2z (member e X) * mass_of S e))).
  - transitivity (pivot * total top held + total heavy (fun e => Z.min 0 (mass_of S e - pivot)));
      [apply Z.add_le_mono_r, Z.mul_le_mono_nonneg_l; easy|].
    unfold held. rewrite !(total_swap top), <- total_scale, <- total_add. apply total_le.
    intros e He.
    rewrite (total_ext _ (fun X => _ * _) (fun X => mass_of S e * Z.b2z (member e X))), total_scale
      by (intros; ring).
    pose proof (in_one_part Split e (Range _ He)) as Once. rewrite Divided in Once.
    assert (Nonneg : forall l, 0 <= total l (fun X => Z.b2z (member e X)))
      by (intro; apply total_nonneg; lia).
    assert (total top (fun X => Z.b2z (member e X)) = 0 \/ total top (fun X => Z.b2z (member e X))
      = 1) as [-> | ->]
      by (pose proof (Nonneg top); pose proof (Nonneg rest); clear - Once H H0; lia); clear; lia.
  - apply total_le. intros X HX. apply heavy_part; [easy|].
    apply (part_subset Split), (Permutation_in _ (Permutation_sym Same)). auto with datatypes.
Qed.

Section Parts.
Variables (parts : list (list Z)) (lo hi : Z).
Hypothesis Split : is_split M (request_of S) parts.
Hypothesis Between : forall X, In X parts -> lo <= load S X <= hi.

Lemma loads_between l : incl l parts -> lo * size l <= total l (load S) <= hi * size l.
Proof.
  intro Sub. rewrite <- !total_const. split; apply total_le; intros X HX; now apply Between, Sub.
Qed.

Lemma count_heaviest_sound known t : lo <= fst known /\ snd known <= hi ->
  let known' := count_heaviest (load S all) (heaviest_first S) known t in
    lo <= fst known' /\ snd known' <= hi.
Proof.
  intros [Low High]. unfold count_heaviest. pose proof (heaviest_subset S (Z.to_nat t)) as Heavy.
  set (heavy := firstn _ _) in *. assert (Hk : 0 < k) by (pose proof (proj1 Posed); lia).
  pose proof (Z.div_mod (size heavy - 1) k ltac:(lia)) as Division.
  pose proof (Z.mod_pos_bound (size heavy - 1) k Hk) as Remainder.
  set (q := _ / k) in *. set (j := _ mod k + 1). set (pivot := mass_of S _).
  destruct (fullest_parts parts heavy q j pivot Split Heavy) as (top & rest & Same & Top & Weight);
    [lia|lia|apply Posed|].
  destruct (incl_app_inv top rest (fun X => Permutation_in X (Permutation_sym Same)))
    as [Tops%loads_between Rests%loads_between].
  assert (All : load S all = total top (load S) + total rest (load S))
    by (rewrite <- total_app, <- (total_permutation _ _ _ Same); symmetry;
      apply (split_total Split)).
  assert (Count : k = size top + size rest)
    by (unfold size; rewrite <- total_app, <- (total_permutation _ _ _ Same); symmetry;
      apply Split).
  replace (size rest) with (k - j) in Rests by lia. rewrite Top in Tops. cbn [fst snd]. split.
  - destruct (Z.ltb_spec j k); [|easy]. apply Z.min_glb; [easy|]. apply Z.div_le_lower_bound; lia.
  - apply Z.max_lub; [easy|]. apply ceiling_le; lia.
Qed.

Hypothesis Sized : forall X, In X parts -> fst part_sizes <= size X <= snd part_sizes.

Lemma window_closed_sound w : window_closed w = true -> ~ (lightest w <= lo /\ hi <= heaviest w).
Proof.
  unfold window_closed. set (price_of := indexed _ _). intros H Inside.
  pose proof (split_size Split) as Parts. pose proof (proj1 Posed) as Hk. fold k in Parts, Hk.
  destruct (has_least (fun X => - total X price_of) parts) as (X & HX & Dearest); [lia|].
  assert (Worth : ceiling (total all price_of) k <= total X price_of).
  { apply ceiling_le; [lia|]. unfold all.
    rewrite <- (split_total Split), Z.mul_comm, <- Parts, <- total_const.
    apply total_le. intros Y HY%Dearest. lia. }
  destruct (if counted w then _ else _) as [fewest most] eqn:Counts.
  apply (nothing_fits_sound _ _ _ _ (fun e => member e X)) in H;
    [|split; [cbn [count]; lia|apply Posed]].
  apply H. unfold fits, all. cbn [together count mass price].
  rewrite !(total_members _ _ _ (part_subset Split X HX)), total_const.
  split; [|split; [pose proof (Between X HX); unfold load in *;
    change (fun a => mass_of S a) with (mass_of S); lia|exact Worth]].
  destruct (counted w); [|now injection Counts as <- <-]. rewrite Z.mul_1_l.
  apply Sized in HX. now rewrite Counts in HX.
Qed.

Lemma sweep_sound low top windows : forallb window_closed windows = true ->
  (goal_of S = Spread -> hi <= lo + s) -> lo <= low -> hi <= top ->
  forall first, first <= lo -> sweep first low top windows = false.
Proof.
  intros Closed Spread Low Top.
  induction windows as [|w rest IH]; intros first First; cbn [sweep]; [lia|].
  apply andb_prop in Closed as [Open%window_closed_sound Rest]. specialize (IH Rest).
  destruct (Z.ltb_spec first (lightest w)); [auto|]. destruct (Z.leb_spec top (heaviest w)); [lia|].
  apply IH. destruct (goal_of S); [easy|]. specialize (Spread eq_refl). lia.
Qed.
End Parts.

Theorem windows_refute_sound counts windows parts :
  (forall X, In X parts -> fst part_sizes <= size X <= snd part_sizes) ->
  windows_refute counts windows = true -> ~ found S parts.
Proof.
  intros Sized H [Split Within]. pose proof (split_size Split) as Parts.
  pose proof (proj1 Posed) as Hk.
  fold k in Parts, Hk.
  destruct (has_least (load S) parts) as (light & Light & Least); [lia|].
  destruct (has_least (fun X => - load S X) parts) as (heavy & Heavy & Greatest); [lia|].
  specialize (Within _ _ Heavy Light). fold s in Within.
  assert (Most : forall X, In X parts -> load S X <= load S heavy) by (intros X HX%Greatest; lia).
  pose proof (fun X HX => conj (Least X HX) (Most X HX)) as Between.
  pose proof (total_at_most _ _ _ _ Light Most) as Above.
  pose proof (total_at_least _ _ _ _ Heavy Least) as Below.
  rewrite (split_total Split _ : total parts (load S) = load S all), Parts in Above, Below.
  assert (Nonneg : 0 <= load S light) by (apply total_nonneg; intros; apply Posed).
  pose proof (Most _ Light) as Order. clear Greatest Least Most.
  unfold windows_refute in H. set (known := fold_left _ _ _) in H.
  assert (Known : load S light <= fst known /\ snd known <= load S heavy).
  { apply (fold_invariant (fun known => load S light <= fst known /\ snd known <= load S heavy)).
    - intros before t _. now apply (count_heaviest_sound parts).
    - split; [apply Z.div_le_lower_bound|apply ceiling_le]; lia. }
  destruct known as [low high]. cbn [fst snd] in Known.
  destruct (match goal_of S with Makespan => (_, s) | Spread => _ end) as [first top] eqn:Ends.
  apply andb_prop in H as [Closed H].
  assert (first <= load S light /\ load S heavy <= top) as [First Top].
  { clear H Closed Between. destruct (goal_of S); injection Ends as <- <-.
    - split; [apply Z.max_lub; nia|lia].
    - split; [apply Z.max_lub; [lia|apply ceiling_le; nia]|apply Z.div_le_lower_bound; nia]. }
  rewrite (sweep_sound parts _ _ Split Between) in H; try easy; [lia|]. intro Goal.
  rewrite Goal in Within. lia.
Qed.
End Windows.

Definition split_sizes (S : search) : Z * Z :=
  let (n, k) := (size (range (elements (matroid_of S))), part_count (request_of S)) in
  if even (request_of S) then (n / k, ceiling n k)
  else let rank := full_rank (matroid_of S) in (n - (k - 1) * rank, rank).

Corollary by_windows counts windows :
  sound (fun S => windows_refute S (split_sizes S) counts windows).
Proof.
  intros S Posed H parts Found. refine (windows_refute_sound S _ Posed _ _ parts _ H Found).
  destruct Found as [Split _]. intros X HX. unfold split_sizes. rewrite <- (split_size Split).
  rewrite <- (split_total Split _ : total parts size = size (range _)).
  destruct (even _) eqn:Even; [apply even_share; [|easy]; intros Y Z HY HZ; now apply Split|].
  assert (Rank : forall Y, In Y parts -> size Y <= full_rank (matroid_of S))
    by (intros Y HY; apply full_rank_sound;
      [apply (part_subset Split)|apply (part_independent Split)]; easy).
  pose proof (total_at_most parts size X _ HX Rank) as Most. specialize (Rank X HX).
  cbn [fst snd]. clear - Most Rank. lia.
Qed.
