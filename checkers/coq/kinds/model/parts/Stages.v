(** A case of a proof by parts: what is left once some parts are taken, and which parts fit it. *)
From Certify Require Export Selections.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

(* A constant, so much for each copy, and factors on the misses in some sums. *)
Record charge := Charge { fee : Z; per_copy : Z -> Z; per_miss : list (Z * Z) }.
(* A filter: for each class its excess, and the band that is its knapsack. *)
Record sieve := Sieve { excess_in : Z -> charge; packed_by : Z -> option band }.
Record stage := Stage {
  remaining : table Z; vacant : table Z; wanted : table Z; ranges : Z -> ends; budget : Z -> Z;
  sieves : list (sieve * Z); listed : option (list piece) }.

Section Stages.
Variables (P : puzzle) (F : freedom) (lows : Z -> Z).

Definition left_of (st : stage) (e : Z) : Z := get 0 (remaining st) e.
Definition due (st : stage) (e : Z) : Z := Z.max 0 (left_of st e - (stocked P e - needed P e)).
Definition vacancies (st : stage) (c : Z) : Z := get 0 (vacant st) c.
Definition still_wanted (st : stage) (c : Z) : Z := get 0 (wanted st) c.
Definition available (st : stage) (c e : Z) : Z := Z.max 0 (Z.min (room_in P c e) (left_of st e)).
Definition live (st : stage) : list Z :=
  filter (fun c => 0 <? vacancies st c) (range (class_count P)).

Definition misses_at (p : piece) (j : Z) : Z :=
  total (soft_limits (outlay_in (class_at P (fst p)) j)) (overshoot (snd p)).
Definition charged (ch : charge) (p : piece) : Z :=
  total (snd p) (per_copy ch) + fee ch + total (per_miss ch) (fun jf =>
    snd jf * misses_at p (fst jf)).
Definition excess_of (s : sieve) (p : piece) : Z := charged (excess_in s (fst p)) p.

Definition proper_piece (p : piece) : Prop :=
  lawful P F lows (fst p) (snd p) /\ fewest (class_at P (fst p)) <= size (snd p) /\
  tidy (snd p) = snd p.

(* The parts S could be those that are left. *)
Record describes (st : stage) (S : list piece) : Prop := {
  its_parts : forall p, In p S -> proper_piece p;
  its_stock : forall e, 0 <= e < element_count P ->
    left_of st e - (stocked P e - needed P e) <= in_use S e <= left_of st e;
  its_vacancies : forall c, 0 <= c < class_count P -> of_class S c <= vacancies st c /\
    (may_idle (class_at P c) = false -> of_class S c = vacancies st c);
  its_wants : forall c, 0 <= c < class_count P -> still_wanted st c <= of_class S c;
  its_ranges : forall j, 0 <= j < spread_count P -> between (ranges st j) (lows j) = true;
  its_budget : forall j, 0 <= j < sum_count P -> total S (spent_on P j) <= budget st j;
  its_sieves : forall s gap, In (s, gap) (sieves st) ->
    (forall p, In p S -> 0 <= excess_of s p) /\ total S (excess_of s) <= gap;
  its_list : forall L, listed st = Some L -> incl S L }.

Definition limit_at (st : stage) (c : Z) (b : band) : option limit :=
  let k := class_at P c in
  match b with
  | SizeBand => Some (Limit counting (Some (fewest k), Some (largest k)) false)
  | LimitBand i => nth_error (limits_of k) (Z.to_nat i)
  | SpreadBand j =>
      match spread_gauge k j with
      | Some g => if (0 <=? j) && (j <? spread_count P) then
          let r := ranges st j in
          Some (Limit g (fst r, option_map (Z.add (spread_cap P j)) (snd r)) false) else None
      | None => None
      end
  end.
Definition keeps_band (st : stage) (p : piece) (b : band) : bool :=
  match limit_at st (fst p) b with Some l => keeps (snd p) l | None => true end.
Definition line_at (st : stage) (c : Z) (b : band) (upper : bool) : option line :=
  match limit_at st c b with Some l => side upper l | None => None end.

(* Weights that are not negative, and the limits on their total. *)
Definition knapsack_at (st : stage) (c : Z) (b : option band) : option ((Z -> Z) * Z * Z) :=
  match match b with Some b => limit_at st c b | None => None end with
  | None => None
  | Some l =>
      let w := amount (gauge_of l) in let all := range (element_count P) in
      if negb (averaged (gauge_of l)) &&& all_of (fun e => 0 <=? w e) all then
        Some (w, match side false l with Some ln => - snd ln | None => 0 end,
              match side true l with
              | Some ln => snd ln | None => total all (fun e => w e * available st c e) end)
      else None
  end.
Definition fitting_copies (st : stage) (c : Z) (w : Z -> Z) (room e : Z) : Z :=
  let most := Z.min (available st c e) (largest (class_at P c)) in
  if 0 <? w e then Z.min most (room / w e) else most.

Definition hopeless (st : stage) : bool :=
  any_of (fun j => match ranges st j with (Some a, Some b) => b <? a | _ => false end)
         (range (spread_count P))
  ||| any_of (fun sg => snd sg <? 0) (sieves st).

Fixpoint in_stock (st : stage) (last run : Z) (X : list Z) : bool :=
  match X with
  | [] => true
  | e :: rest => let run := if e =? last then run + 1 else 1 in
                 (run <=? left_of st e) &&& in_stock st e run rest
  end.

(* All that can change from one case to the next. *)
Definition still_fits (st : stage) : piece -> bool :=
  let spreads := map SpreadBand (range (spread_count P)) in fun p =>
  in_stock st 0 0 (snd p) &&& (0 <? vacancies st (fst p)) &&& all_of (keeps_band st p) spreads
  &&& all_of (fun sg => excess_of (fst sg) p <=? snd sg) (sieves st).

Definition lines_for (st : stage) (c : Z) : list line :=
  let bands := SizeBand :: map SpreadBand (range (spread_count P))
               ++ map LimitBand (range (size (limits_of (class_at P c)))) in
  flat_map (fun b => some_of (line_at st c b true) ++ some_of (line_at st c b false)) bands
  ++ flat_map (fun sg => let ch := excess_in (fst sg) c in
                         if per_miss ch then [(per_copy ch, snd sg - fee ch)] else []) (sieves st).

(* Loads, a capacity, and the worth that a part needs: those of some filter with a knapsack. *)
Fixpoint pruning (st : stage) (c : Z) (l : list (sieve * Z)) : (Z -> Z) * Z * (Z -> Z) * Z :=
  match l with
  | [] => (fun _ => 0, 0, fun _ => 0, 0)
  | (s, gap) :: rest =>
      let ch := excess_in s c in
      match per_miss ch, knapsack_at st c (packed_by s c) with
      | [], Some (w, _, room) => (w, room, fun e => - per_copy ch e, fee ch - gap)
      | _, _ => pruning st c rest
      end
  end.

Fixpoint listed_before (X Y : list Z) : bool :=
  match X, Y with
  | [], _ => true
  | _, [] => false
  | e :: X, f :: Y => match e ?= f with Lt => true | Gt => false | Eq => listed_before X Y end
  end.

(* The parts of class c that fit and hold [aside], which is one copy or none. *)
Definition found_anew (st : stage) (aside : list Z) (c : Z) : list piece :=
  let k := class_at P c in let fit := still_fits st in
  let '(w, room, worth, need) := pruning st c (sieves st) in
  let copies := spelt_out (range (element_count P))
                          (fun e => fitting_copies st c w room e - occurrences e aside) in
  let kept X := keeps_band st (c, X) SizeBand &&& all_of (keeps X) (limits_of k) &&& fit (c, X)
                &&& is_free F X in
  if all_of (fun e => 0 <? available st c e) aside then
    map (pair c) (sort listed_before (filter kept
      (map tidy (choices (lines_for st c) w worth room copies aside (largest k
        - size aside) need))))
  else [].

Definition fitting (st : stage) (holding : option Z) : list piece :=
  if hopeless st then [] else
  match listed st, holding with
  | None, _ => flat_map (found_anew st (some_of holding)) (live st)
  | Some L, None => filter (still_fits st) L
  | Some L, Some e => let fit := still_fits st in
                      filter (fun p => any_of (Z.eqb e) (snd p) &&& fit p) L
  end.

Section Described.
Context {st : stage} {S : list piece} (D : describes st S).

Lemma described_lawful p : In p S -> lawful P F lows (fst p) (snd p).
Proof. apply D. Qed.

Lemma not_hopeless : hopeless st = false.
Proof.
  apply not_true_is_false.
  intros [(j & Hj%in_range & H)%any_of_iff|([s gap] & Hs & H)%any_of_iff]%or_else.
  - apply (its_ranges _ _ D), between_iff in Hj. destruct (ranges st j) as [[|] [|]]; cbn in *; lia.
  - apply (its_sieves _ _ D) in Hs as [Signs%total_nonneg Sum]. cbn [snd] in H. lia.
Qed.

Section OnePart.
Context {c : Z} {X : list Z} (HX : In (c, X) S).
Let Lawful : lawful P F lows c X := described_lawful _ HX.

Lemma in_live : In c (live st).
Proof.
  apply filter_In. pose proof (its_class Lawful) as Class. split; [now apply in_range|].
  pose proof (of_class_part _ _ HX). apply (its_vacancies _ _ D) in Class. cbn [fst] in *. lia.
Qed.

Lemma within_left e : In e X -> occurrences e X <= left_of st e.
Proof.
  intros He%(its_elements Lawful)%in_range%(its_stock _ _ D).
  pose proof (in_use_part _ _ e HX). cbn [snd] in *. lia.
Qed.

Lemma within_available e : occurrences e X <= available st c e.
Proof.
  unfold available. destruct (in_dec Z.eq_dec e X) as [He| ->%occurrences_out]; [|lia].
  pose proof (within_left e He). pose proof (its_copies Lawful e He). lia.
Qed.

Lemma limit_at_kept b l : limit_at st c b = Some l -> keeps X l = true.
Proof.
  destruct b as [|i|j]; cbn [limit_at].
  - intros [= <-]. pose proof (its_size Lawful). destruct (its_parts _ _ D _ HX) as (_ & Few & _).
    unfold keeps. cbn [gauge_of ends_of]. rewrite (proj2 (between_iff _ _)); [easy|].
    change (reading counting X) with (1 * size X + 0). cbn [fst snd] in *. lia.
  - intros H%nth_error_In. now apply Lawful.
  - destruct spread_gauge as [g|] eqn:Gauge; [|easy]. destruct (_ && _) eqn:Range; [|easy].
    intros [= <-]. apply (its_spreads Lawful) in Gauge as [Even Window]; [|lia].
    pose proof (its_ranges _ _ D j ltac:(lia)) as Low. apply between_iff in Low.
    unfold keeps. cbn [gauge_of ends_of]. rewrite Even, (proj2 (between_iff _ _)); [easy|].
    destruct (ranges st j) as [[|] [|]]; cbn [fst snd option_map] in *; lia.
Qed.

Lemma band_kept b : keeps_band st (c, X) b = true.
Proof. unfold keeps_band. destruct limit_at eqn:H; [exact (limit_at_kept _ _ H)|easy]. Qed.

Lemma line_at_holds b upper ln : line_at st c b upper = Some ln -> on_line X ln.
Proof. unfold line_at. destruct limit_at eqn:H; [apply side_holds, (limit_at_kept _ _ H)|easy]. Qed.

Lemma knapsack_holds b w lo hi : knapsack_at st c b = Some (w, lo, hi) ->
  (forall e, In e X -> 0 <= w e) /\ lo <= total X w <= hi.
Proof.
  unfold knapsack_at. destruct b as [b|]; [|easy]. destruct limit_at as [l|] eqn:Kept; [|easy].
  apply limit_at_kept in Kept. on_test Test; [|easy]. intros [= <- <- <-].
  apply and_then in Test as [Plain%negb_true_iff Signs]. set (w := amount _) in *.
  assert (Own : forall e, In e X -> 0 <= w e)
    by (intros e He%(its_elements Lawful)%(passed Signs); lia).
  split; [easy|]. split.
  - destruct side as [ln|] eqn:Side; [|now apply total_nonneg].
    pose proof (side_holds _ _ _ _ Kept Side) as H. unfold side in Side. rewrite Plain in Side.
    destruct (fst (ends_of l)), (0 <? stride (gauge_of l)); try easy. injection Side as <-.
    unfold on_line in H. cbn [fst snd] in *. rewrite total_opp in H. unfold w. lia.
  - destruct side as [ln|] eqn:Side.
    + pose proof (side_holds _ _ _ _ Kept Side) as H. unfold side in Side. rewrite Plain in Side.
      destruct (snd (ends_of l)), (0 <? stride (gauge_of l)); try easy. now injection Side as <-.
    + rewrite (total_by_occurrences _ _ _ (its_elements Lawful)). apply total_le.
      intros e He%(passed Signs). apply Z.mul_le_mono_nonneg_l; [lia|apply within_available].
Qed.

Lemma within_fitting w room e : (forall f, In f X -> 0 <= w f) -> total X w <= room ->
  occurrences e X <= fitting_copies st c w room e.
Proof.
  intros Signs Load. pose proof (within_available e). pose proof (its_size Lawful).
  assert (occurrences e X <= size X) by (apply total_le; lia).
  unfold fitting_copies. destruct (Z.ltb_spec 0 (w e)); [|lia]. apply Z.min_glb; [lia|].
  apply Z.div_le_lower_bound; [easy|]. etransitivity; [|exact Load]. unfold occurrences.
  rewrite <- total_scale. apply total_le. intros f Hf%Signs.
  destruct (Z.eqb_spec e f); subst; cbn [Z.b2z]; lia.
Qed.

Lemma within_gap s gap : In (s, gap) (sieves st) -> excess_of s (c, X) <= gap.
Proof. intros [Signs Sum]%(its_sieves _ _ D). pose proof (total_term _ _ _ Signs HX). lia. Qed.

Lemma fits_still : still_fits st (c, X) = true.
Proof.
  unfold still_fits. repeat apply and_then_intro; cbn [fst snd].
  - assert (Stock : forall Y last run, 0 <= run ->
      (forall e, In e Y -> occurrences e Y + Z.b2z (e =? last) * run <= left_of st e) ->
      in_stock st last run Y = true).
    { clear. induction Y as [|e Y IH]; intros last run Run H; [easy|]. cbn [in_stock].
      pose proof (H e (in_eq _ _)) as He. rewrite occurrences_cons, Z.eqb_refl in He.
      pose proof (occurrences_nonneg e Y). apply and_then_intro.
      - destruct (e =? last); cbn [Z.b2z] in He; lia.
      - apply IH; [destruct (e =? last); lia|]. intros f Hf. specialize (H f (in_cons _ _ _ Hf)).
        rewrite occurrences_cons in H. revert H. destruct (Z.eqb_spec f e); [subst f|];
          [destruct (e =? last)|destruct (f =? last)]; cbn [Z.b2z]; lia. }
    apply Stock; [easy|]. intros e He%within_left. lia.
  - now destruct (proj1 (filter_In _ _ _) in_live).
  - apply all_of_iff. auto using band_kept.
  - apply all_of_iff. intros [s gap] H%within_gap. now apply Z.leb_le.
Qed.

Lemma lines_hold : Forall (on_line X) (lines_for st c).
Proof.
  apply Forall_app. split; apply Forall_flat_map, Forall_forall.
  - intros b _. apply Forall_app.
    split; destruct line_at eqn:H; repeat constructor; exact (line_at_holds _ _ _ H).
  - intros [s gap] H%within_gap. unfold excess_of, charged in H. cbn [fst snd] in *.
    destruct per_miss; repeat constructor. unfold on_line. cbn [fst snd total] in *. lia.
Qed.

Lemma pruning_holds l : incl l (sieves st) -> let '(w, room, worth, need) := pruning st c l in
  (forall e, In e X -> 0 <= w e) /\ total X w <= room /\ need <= total X worth.
Proof.
  induction l as [|[s gap] l IH]; cbn [pruning]; [now rewrite total_const|].
  intros [H%within_gap Rest%IH]%incl_cons_inv. unfold excess_of, charged in H. cbn [fst snd] in H.
  destruct per_miss; [|easy]. destruct knapsack_at as [[[w lo] hi]|] eqn:Packed; [|easy].
  apply knapsack_holds in Packed as [Signs Load]. rewrite total_opp. cbn [total] in H.
  split; [easy|lia].
Qed.

Lemma found_anew_complete aside Y : Permutation X (Y ++ aside) -> In (c, X) (found_anew st aside c).
Proof.
  intro Same. unfold found_anew. pose proof (pruning_holds _ (incl_refl _)) as Pruned.
  destruct pruning as [[[w room] worth] need]. destruct Pruned as (Signs & Load & Worth).
  assert (Sub : incl (Y ++ aside) X) by (intro; now rewrite Same).
  apply incl_app_inv in Sub as [Sub Aside].
  replace (all_of _ aside) with true.
  2: { symmetry. apply all_of_iff. intros e He%Aside%occurrences_in.
       pose proof (within_available e). lia. }
  apply in_map, (Permutation_in _ (Permutation_sym (sort_permutes _ _))), filter_In. split.
  - apply in_map_iff. set (copies := spelt_out _ _).
    destruct (choices_complete (lines_for st c) w worth room copies aside
                (largest (class_at P c) - size aside) need Y) as (Z & HZ & Found).
    + apply drawn_spelt_out; [eapply incl_tran; [exact Sub|apply Lawful]|]. intros e _.
      pose proof (within_fitting w room e Signs Load) as H.
      rewrite (occurrences_permuted _ _ _ Same) in H. unfold occurrences in *.
      rewrite total_app in H. lia.
    + intros H%Sub%(its_elements Lawful)%in_range. lia.
    + pose proof (its_size Lawful) as H. rewrite (size_permuted _ _ Same) in H. unfold size in *.
      rewrite total_app in H. lia.
    + rewrite <- (total_permutation _ _ _ Same), (total_ext _ _ w); [easy|]. intros e He%Signs. lia.
    + now rewrite <- (total_permutation _ _ _ Same).
    + generalize lines_hold. apply Forall_impl. intro. unfold on_line.
      now rewrite (total_permutation _ _ _ Same).
    + exists Z. split; [|exact Found]. rewrite <- Same in HZ. rewrite (tidy_unique _ _ HZ).
      apply (its_parts _ _ D _ HX).
  - rewrite band_kept, fits_still, (its_freedom Lawful), (proj2 (all_of_iff _ _)); [easy|].
    apply Lawful.
Qed.

Theorem fitting_complete holding : incl (some_of holding) X -> In (c, X) (fitting st holding).
Proof.
  intro Holds. unfold fitting. rewrite not_hopeless. destruct (listed st) as [L|] eqn:Listed.
  - pose proof (its_list _ _ D _ Listed _ HX). destruct holding as [e|]; apply filter_In;
      rewrite fits_still; (split; [easy|]); [|easy].
    apply and_then_intro; [|easy]. apply member_In, Holds. now left.
  - apply in_flat_map. exists c. split; [apply in_live|]. destruct holding as [e|].
    + destruct (to_front e X) as [Y Same]; [apply Holds; now left|].
      apply (found_anew_complete _ Y). rewrite Same. apply Permutation_cons_append.
    + apply (found_anew_complete _ X). now rewrite app_nil_r.
Qed.
End OnePart.

Lemma all_fitting : incl S (fitting st None).
Proof. intros [c X] H. now apply fitting_complete. Qed.
End Described.
End Stages.
