(** Each row of a puzzle's program holds of a solution, if its flags have their values. *)
From Certify Require Export Facts.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

Section Justifications.
Variables (P : puzzle) (F : freedom) (leaders : list Z) (top : Z).
(* The number of parts, and each one's class. *)
Variables (seats : Z) (owner : Z -> Z).
Notation all := (range (element_count P)).
Notation class_of p := (class_at P (owner p)).
Notation limit_of p := (lookup no_limit (limits_of (class_of p))).
Notation soft_of p j := (lookup no_limit (soft_limits (outlay_in (class_of p) j))).
Notation spread_of p j := (hd no_gauge (some_of (spread_gauge (class_of p) j))).
Let seated p := (0 <=? p) && (p <? seats).

Variables (lows : Z -> Z) (A : list piece).
Let S := filter (is_used P) A.
Hypothesis Solved : solved_by P F lows S.
Hypothesis Sizes : sizes_follow P = true.
Hypothesis Ranked : in_rank leaders A.
Hypothesis Seats : seats = size A.
Hypothesis Owner : forall p, owner p = fst (lookup (0, []) A p).
Let X p := snd (lookup (0, []) A p).
Let used p := is_used P (owner p, X p).

Definition meaning (v : variable) : Z :=
  let p := fst v in
  match snd v with
  | Held e => occurrences e (X p)
  | Sized lo hi => Z.b2z ((lo <=? size (X p)) && (size (X p) <=? hi))
  | Nonzero i => let g := gauge_of (limit_of p i) in
    Z.b2z (negb (stride g * total (X p) (amount g) =? 0))
  | Scaled j divisor => let g := spread_of p j in stride g / divisor * total (X p) (amount g)
  | Missed j i => Z.min (Z.max 0 (allowance P j)) (Z.b2z (used p) * overshoot (X p) (soft_of p j i))
  | Top => Z.max 0 top
  end.
Definition worth (t : named_terms) : Z := total t (fun va => snd va * meaning (fst va)).
Definition raised_as (flags : list (variable * bool)) : Prop :=
  forall v b, In (v, b) flags -> meaning v = Z.b2z b.

Lemma seat_eq p : lookup (0, []) A p = (owner p, X p).
Proof. rewrite Owner. apply surjective_pairing. Qed.

Lemma used_in_solution p : seated p = true -> used p = true -> In (owner p, X p) S.
Proof.
  unfold seated. intros Hp Used. apply filter_In. split; [|easy]. rewrite <- seat_eq.
  apply (numbered_In _ 0 (p, _)), lookup_numbered. lia.
Qed.

Lemma used_lawful p : seated p = true -> used p = true -> lawful P F lows (owner p) (X p).
Proof. intros Hp Used. exact (all_lawful _ _ _ _ Solved _ (used_in_solution p Hp Used)). Qed.

Lemma unused_empty p : used p = false -> may_idle (class_of p) = true /\ X p = [].
Proof.
  intros [Idle H%Z.eqb_eq]%negb_false_iff%andb_prop. split; [easy|]. cbn [snd] in H.
  apply length_zero_iff_nil. rewrite size_length in H. lia.
Qed.

Lemma filled_used p e : In e (X p) -> seated p = true /\ used p = true.
Proof.
  intro He. split.
  - apply not_false_is_true. unfold seated, X in *. intro. now rewrite lookup_outside in He by lia.
  - apply not_false_is_true. intros [_ Empty]%unused_empty. now rewrite Empty in He.
Qed.

Lemma seat_range p : incl (X p) all.
Proof. intros e He. destruct (filled_used p e He). now apply (used_lawful p). Qed.

Lemma seat_room p e : 0 <= occurrences e (X p) <= Z.max 0 (room_in P (owner p) e).
Proof.
  split; [apply occurrences_nonneg|].
  destruct (in_dec Z.eq_dec e (X p)) as [[]%filled_used| ->%occurrences_out]; [|lia].
  now eapply lawful_room, used_lawful.
Qed.

Lemma total_seats f : total S f = total (range seats) (fun p => Z.b2z (used p) * f (owner p, X p)).
Proof.
  unfold S. rewrite total_filter, Seats, <- numbered_fst, total_map, <- (total_numbered A 0).
  apply total_ext. intros [p q] <-%(numbered_lookup (0, [])). cbn [fst snd]. now rewrite seat_eq.
Qed.

Lemma in_use_seats e : in_use S e = total (range seats) (fun p => occurrences e (X p)).
Proof.
  unfold in_use. rewrite total_seats. apply total_ext. intros p _. cbn [snd].
  destruct (used p) eqn:Used; [apply Z.mul_1_l|]. now apply unused_empty in Used as [_ ->].
Qed.

Lemma worth_weighing p elements w :
  worth (weighing P owner p elements w) = total elements (fun e => w e * occurrences e (X p)).
Proof.
  unfold worth, weighing. rewrite total_map, total_filter. apply total_ext. intros e _.
  cbn [fst snd meaning]. pose proof (seat_room p e) as Room. unfold room_in in Room.
  clear - Room. destruct may_take.
  - destruct (Z.eqb_spec (w e) 0) as [->|]; cbn [negb Z.b2z]; ring.
  - replace (occurrences e (X p)) with 0 by lia. ring.
Qed.

Lemma worth_all p w : worth (weighing P owner p all w) = total (X p) w.
Proof. now rewrite worth_weighing, (total_by_occurrences _ _ _ (seat_range p)). Qed.

Lemma worth_gauging p g step : worth (gauging P owner p g step) = step * total (X p) (amount g).
Proof. unfold gauging. now rewrite worth_all, total_scale. Qed.

Lemma worth_cons v a t : worth ((v, a) :: t) = a * meaning v + worth t.
Proof. reflexivity. Qed.

Lemma worth_app s t : worth (s ++ t) = worth s + worth t.
Proof. apply total_app. Qed.

Lemma probe_sound at_ g : probe_reads P seats owner at_ g = true -> raised_as (probe_flags at_) ->
  seated (fst at_) = true /\ used (fst at_) = true /\
  reading g (X (fst at_)) = stride g / probe_divisor at_ g * total (X (fst at_)) (amount g)
    + offset g.
Proof.
  unfold probe_reads, probe_flags, probe_divisor, used, is_used, reading, plain_reading.
  intros [Seated H]%andb_prop Flags. split; [easy|]. cbn [fst snd].
  destruct (snd at_) as [[lo hi]|].
  - specialize (Flags _ _ (in_eq _ _)). cbn [meaning fst snd] in Flags. clear - H Flags.
    split; [lia|].
    destruct averaged; [|now rewrite Z.div_1_r].
    destruct (X (fst at_)) as [|e Y]; [cbn [total]; ring|].
    pose proof (size_cons e Y). pose proof (size_nonneg Y). now replace (Z.max 1 _) with lo by lia.
  - apply andb_prop in H as [->%negb_true_iff ->%negb_true_iff]. now rewrite Z.div_1_r.
Qed.

Lemma end_kept p i upper v : seated p = true -> used p = true -> end_of upper (limit_of p i)
  = Some v ->
  let r := reading (gauge_of (limit_of p i)) (X p) in
  sign_of upper * r <= sign_of upper * v \/ (zero_too (limit_of p i) = true /\ r = 0).
Proof.
  intros Hp Used End.
  destruct (lookup_cases no_limit (limits_of (class_of p)) i) as [None|Own];
    [rewrite None in End; now destruct upper|].
  apply (its_limits (used_lawful p Hp Used)), and_then in Own
    as [_ [H%between_iff|[? ?%Z.eqb_eq]%and_then]%or_else]; [left|now right].
  unfold end_of in End. clear - H End. destruct upper; rewrite End in H; cbn [sign_of]; lia.
Qed.

Lemma leading_sound p t e : nth_error leaders t = Some e -> 1 <= p < seats -> owner (p - 1)
  = owner p ->
  In e (X p) -> exists f, In f (X (p - 1)) /\ In f (firstn t leaders ++ if 1 <? stocked P e then
    [e] else []).
Proof.
  intros At Hp Same He. rewrite !Owner in Same.
  apply (in_rank_lookup leaders _ _ Ranked) in Same; [|lia].
  destruct (lead_earlier e _ _ _ He _ At Same) as [Twice|(f & Hf & Held)];
    [exists e|exists f]; (split; [easy|]); apply in_app_iff; [right|now left].
  pose proof (all_placed _ _ _ _ Solved e (proj1 (in_range _ _) (seat_range p e He))) as Stock.
  rewrite in_use_seats in Stock. apply occurrences_in in He, Twice. fold (X (p - 1)) in Twice.
  enough (Two : total (range seats) (fun q => 1 * Z.b2z (q =? p) + 1 * Z.b2z (q =? p - 1))
                <= total (range seats) (fun q => occurrences e (X q))).
  { rewrite total_add, !(total_single _ _ (fun _ => 1)) in Two by lia.
    replace (1 <? _) with true by (clear - Two Stock; lia). now left. }
  apply total_le. intros q _. pose proof (occurrences_nonneg e (X q)). clear - H He Twice.
  destruct (Z.eqb_spec q p), (Z.eqb_spec q (p - 1)); subst; cbn [Z.b2z]; lia.
Qed.

Lemma miss_within p j i : seated p = true -> used p = true -> 0 <= j < sum_count P ->
  only_misses P j = true -> overshoot (X p) (soft_of p j i) <= Z.max 0 (allowance P j).
Proof.
  intros Hp Used Hj Only.
  destruct (lookup_cases no_limit (soft_limits (outlay_in (class_of p) j)) i) as [->|Own];
    [cbn; lia|].
  assert (Sign : forall Y l, 0 <= overshoot Y l) by (clear; unfold overshoot; lia).
  assert (Spent : forall q, In q S -> spent_on P j q
                  = total (soft_limits (outlay_in (class_at P (fst q)) j)) (overshoot (snd q))).
  { intros q Hq%(all_lawful _ _ _ _ Solved)%its_class%(passed_below Only).
    apply andb_prop in Hq as [Stride%Z.eqb_eq Offset%Z.eqb_eq].
    unfold spent_on, outlay_of, plain_reading. now rewrite Stride, Offset. }
  apply (all_afforded _ _ _ _ Solved) in Hj. rewrite (total_ext _ _ _ Spent) in Hj.
  apply Z.max_le_iff. right. refine (Z.le_trans _ _ _ (Z.le_trans _ _ _ _
    (total_term _ _ _ _ (used_in_solution p Hp Used))) Hj); [|intros; now apply total_nonneg].
  now apply (total_term _ (overshoot (X p))).
Qed.

Definition justified (r : named_row) : Prop := raised_as (flags_of r) -> worth (named r)
  <= named_limit r.

Lemma provided_justified test flags t most :
  (test = true -> raised_as flags -> worth t <= most) ->
    justified (provided test (NamedRow flags t most)).
Proof. destruct test; [intro H; exact (H eq_refl)|easy]. Qed.

Lemma summed_justified j : justified (row_for P F leaders top seats owner (Summed j)).
Proof.
  apply provided_justified. intros Hj _. pose proof (all_afforded _ _ _ _ Solved j ltac:(lia)) as H.
  apply Z.le_add_le_sub_r. refine (Z.le_trans _ _ _ _ H). clear H Hj. unfold worth.
  rewrite total_seats, total_flat_map, <- total_add. apply total_le. intros p Hp%in_range. cbv zeta.
  match goal with |- total ?t _ + _ <= _ => change (total t _) with (worth t) end.
  rewrite !worth_app, worth_gauging. unfold spent_on, outlay_of, plain_reading. cbn [fst snd].
  set (o := outlay_in _ j).
  assert (Misses : worth (map (fun il => (p, Missed j (fst il), 1)) (numbered (soft_limits o)))
                   <= Z.b2z (used p) * total (soft_limits o) (overshoot (X p))).
  { unfold worth. rewrite total_map, <- total_scale, <- (total_numbered (soft_limits o) 0).
    apply total_le. intros [i l] <-%(numbered_lookup no_limit). cbn [fst snd meaning].
    rewrite Z.mul_1_l. apply Z.le_min_r. }
  revert Misses. destruct (used p) eqn:Used.
  - pose proof (its_size (used_lawful p ltac:(unfold seated; lia) Used)) as Size.
    unfold used, is_used in Used. cbn [fst snd] in Used.
    pose proof (size_nonneg (X p)) as Sign. clear - Used Size Sign. destruct may_idle;
      rewrite ?worth_cons; change (worth []) with 0; cbn [meaning fst snd];
      [replace (_ && _) with true by lia|]; cbn [Z.b2z]; lia.
  - apply unused_empty in Used as [-> Empty]. rewrite worth_cons. change (worth []) with 0.
    cbn [meaning fst snd]. rewrite Empty. clear. cbn [total size Z.leb Z.compare andb Z.b2z]. lia.
Qed.

Theorem row_justified f : justified (row_for P F leaders top seats owner f).
Proof.
  destruct f as [|e upper|p factor flags most|p t|at_ i upper|p i upper|p i upper|p j d upper|j a b
                |at_ j i upper|j|p B]; [cbn [row_for]..|apply summed_justified|cbn [row_for]].
  - apply provided_justified. clear. cbn - [Z.mul]. lia.
  - apply provided_justified. intros He _. pose proof (all_placed _ _ _ _ Solved e ltac:(lia)) as H.
    unfold worth. rewrite total_flat_map.
    erewrite total_ext by (intros; etransitivity; [apply worth_weighing|apply Z.add_0_r]).
    cbv beta. rewrite total_scale, <- in_use_seats. clear - H. destruct upper; cbn [sign_of]; lia.
  - apply provided_justified. intros [[Hp Idle]%andb_prop Each]%andb_prop _.
    rewrite worth_app, worth_all, total_const. unfold worth. rewrite total_map.
    rewrite (total_ext flags _ (fun '(lo, hi, a) =>
      a * Z.b2z ((lo <=? size (X p)) && (size (X p) <=? hi))))
      by now intros [[lo hi] a].
    apply Z.leb_le. destruct (used p) eqn:Used.
    + pose proof (its_size (used_lawful p Hp Used)) as Size.
      pose proof (fewest_sound _ _ _ _ _ Sizes Solved (used_in_solution p Hp Used)) as Few.
      rewrite <- (Zplus_minus (fewest (class_of p)) (size (X p))). apply (passed_below Each).
      assert (Room : size (X p) <= total all (fun e => Z.max 0 (room_in P (owner p) e))).
      { unfold size. rewrite (total_by_occurrences _ _ _ (seat_range p)). apply total_le.
        intros e _.
        rewrite Z.mul_1_l. apply seat_room. }
      cbn [fst snd] in Few. clear - Size Few Room. lia.
    + apply unused_empty in Used as [Allowed ->].
      now rewrite Allowed in Idle.
  - destruct nth_error as [e|] eqn:At; [|easy]. apply provided_justified. unfold seated.
    intros Test _.
    rewrite worth_cons, worth_weighing, total_scale. cbn [meaning fst snd].
    pose proof (seat_room p e) as Room. set (earlier := total _ _).
    assert (Sign : 0 <= earlier) by (apply total_nonneg; intros; apply occurrences_nonneg).
    destruct (in_dec Z.eq_dec e (X p)) as [He| ->%occurrences_out]; [|clear - Sign; nia].
    apply (leading_sound p _ e At) in He as (f & Held%occurrences_in & Hf); [|lia..].
    apply (total_term _ (fun f => occurrences f (X (p - 1)))) in Hf;
      [|auto using occurrences_nonneg].
    fold earlier in Hf. clear - Hf Held Room. nia.
  - destruct end_of as [v|] eqn:End; [|easy]. apply provided_justified.
    intros [Reads Hard]%andb_prop (Hp & Used & Reading)%(probe_sound _ _ Reads).
    rewrite worth_gauging.
    destruct (end_kept _ _ _ _ Hp Used End) as [H|[H _]]; [|now rewrite H in Hard].
    rewrite Reading in H. clear - H. lia.
  - destruct end_of as [v|] eqn:End; [|easy]. apply provided_justified.
    intros [Hp [Plain%negb_true_iff Offset%Z.eqb_eq]%andb_prop]%andb_prop On.
    specialize (On _ _ (in_eq _ _)). cbn [meaning fst snd] in On. rewrite worth_gauging.
    destruct (used p) eqn:Used;
      [|apply unused_empty in Used as [_ Empty]; now rewrite Empty, Z.mul_0_r in On].
    pose proof (end_kept _ _ _ _ Hp Used End) as H. unfold reading, plain_reading in H.
    rewrite Plain, Offset in H. clear - H On. cbv zeta in H. lia.
  - intro Off. specialize (Off _ _ (in_eq _ _)). cbn [meaning fst snd named named_limit] in *.
    rewrite worth_gauging. clear - Off. destruct upper; cbn [sign_of]; lia.
  - intros _. cbn [named named_limit]. rewrite worth_cons, worth_gauging. cbn [meaning fst snd].
    clear. lia.
  - destruct (spread_gauge (class_of (fst a)) j) as [g|] eqn:G; [|easy].
    destruct (spread_gauge (class_of (fst b)) j) as [h|] eqn:H; [|easy]. apply provided_justified.
    intros [[Hj Ra]%andb_prop Rb]%andb_prop Flags.
    apply probe_sound in Ra as (Sa & Ua & Ra), Rb as (Sb & Ub & Rb);
      [|intros v c Hv; auto with datatypes..].
    rewrite !worth_cons. change (worth []) with 0. cbn [meaning fst snd].
    rewrite G, H.
    cbn [hd some_of]. assert (Range : 0 <= j < spread_count P) by (clear - Hj; lia).
    apply (its_spreads (used_lawful _ Sa Ua) _ _ Range) in G as [_ G].
    apply (its_spreads (used_lawful _ Sb Ub) _ _ Range) in H as [_ H]. clear - G H Ra Rb. lia.
  - destruct end_of as [v|] eqn:End; [|easy]. apply provided_justified.
    intros [[Hj Only]%andb_prop Reads]%andb_prop (Hp & Used & _)%(probe_sound _ _ Reads).
    rewrite worth_cons, worth_gauging. cbn [meaning fst snd].
    rewrite Used, Z.mul_1_l, Z.min_r by (apply miss_within; try easy; clear - Hj; lia).
    unfold overshoot, plain_reading, end_of in *. clear - End.
    destruct upper; rewrite End; cbn [sign_of]; lia.
  - destruct rank_bound as [r|] eqn:Rank; [|easy]. apply provided_justified.
    intros [Hp Sign%Z.leb_le]%andb_prop _. rewrite worth_all. destruct (used p) eqn:Used.
    + erewrite total_ext by (intros; now rewrite among_eq). rewrite <- size_filter.
      exact (free_rank _ _ _ _ (its_freedom (used_lawful p Hp Used)) Rank).
    + now apply unused_empty in Used as [_ ->].
Qed.

Lemma meaning_bounded v : fst (bounds_of P top owner v) <= meaning v
  <= snd (bounds_of P top owner v).
Proof.
  destruct v as [p [e|lo hi|i|j d|j i|]]; cbn [bounds_of meaning fst snd];
    [apply seat_room|clear; lia|clear; lia| |unfold overshoot; destruct (used p); cbn [Z.b2z];
      clear; lia
    |clear; lia].
  rewrite <- total_scale, (total_by_occurrences _ _ _ (seat_range p)).
  split; apply total_le; intros e _; generalize (seat_room p e);
    generalize (stride (spread_of p j) / d * amount (spread_of p j) e),
      (Z.max 0 (room_in P (owner p) e));
    clear; nia.
Qed.
End Justifications.
