(** The test that a puzzle follows from a model with capped objectives. Kinds go to classes and
    elements to lots, so it also covers which parts are alike and which elements are merged. *)
From Certify Require Export Demands.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

(* A spread's values are its unit times the readings, plus its shift. Each sum has a unit too. *)
Record translation := Translation {
  class_for : Z -> Z; lot_for : Z -> Z; keeps_matroid : bool;
  spread_scales : Z -> Q * Q; sum_unit : Z -> Q }.

Fixpoint all_pairs {A B} (test : A -> B -> bool) (l : list A) (m : list B) : bool :=
  match l, m with
  | [], [] => true
  | a :: l, b :: m => test a b &&& all_pairs test l m
  | _, _ => false
  end.

Lemma occurrences_map n f X i : incl X (range n) ->
  occurrences i (map f X) = total (grouped f (range n) i) (fun e => occurrences e X).
Proof.
  intro H. unfold occurrences at 1. rewrite grouped_eq, total_filter, total_map.
  rewrite (total_by_occurrences _ _ _ H). apply total_ext. intros. now rewrite Z.eqb_sym.
Qed.

Definition least_of_all (l : list Z) : Z := fold_right Z.min (hd 0 l) l.

Lemma least_of_all_spec l v : In v l -> least_of_all l <= v /\ In (least_of_all l) l.
Proof.
  intro H. unfold least_of_all. assert (First : In (hd 0 l) l) by (destruct l; [easy|now left]).
  revert First. generalize (hd 0 l). intros d First. split.
  - clear First. induction l; [easy|]. cbn [fold_right]. destruct H as [->|H%IHl]; lia.
  - enough (In (fold_right Z.min d l) (d :: l)) as [<-|] by easy. clear.
    induction l as [|a l IH]; [now left|]. cbn [fold_right In] in *.
    destruct (Z.min_dec a (fold_right Z.min d l)) as [-> | ->]; tauto.
Qed.

Section Translation.
Variables (m : model) (D : decider (may_form m)) (capped : list (aim * cap)).
Variables (P : puzzle) (T : translation).
Let all := range (size (supply m)).
Let kinds := range (size (part_kinds m)).
Let class_of k := class_at P (class_for T k).

Definition puzzle_freedom : freedom := if keeps_matroid T then freedom_of D else all_free.

(* The term's value is u times the reading, plus the shift. *)
Definition gauged (k : Z) (mean : bool) (t : term) (g : gauge) (u shift : Q) : bool :=
  Bool.eqb mean (averaged g) &&& Qeq_bool (term_constant t) (u * inject_Z (offset g) + shift)
  &&& (let entry := quick_entry (term_column t) in let step := (u * inject_Z (stride g))%Q in
       all_of (fun e =>
         Qeq_bool (term_factor t * entry e) (step * inject_Z (amount g (lot_for T e)))) all)
  &&& if mean then let few := fewest (class_of k) in
        all_of (fun i => stride g mod Z.max 1 (few + i) =? 0) (range (largest (class_of k) - few
          + 1))
      else true.

Definition end_follows (c : option cap) (u : Q) (z : option Z) : bool :=
  match z, c with None, _ => true | Some z, Some c => rounds_to c u z | _, None => false end.
Definition limit_follows (k : Z) (l : limit) (d : demand) : bool :=
  let u := gauge_unit (gauge_of l) in
  implb (or_nothing d) (zero_too l) &&& Qlt_bool 0 u
  &&& end_follows (from_below d) u (option_map Z.opp (fst (ends_of l)))
  &&& end_follows (from_above d) u (snd (ends_of l))
  &&& gauged k (of_mean d) (demanded d) (gauge_of l) u 0.

Definition spread_follows (k j : Z) : bool :=
  match spread_gauge (class_of k) j, nth_error (capped_spreads capped) (Z.to_nat j) with
  | None, _ => true
  | Some g, Some (own, c) =>
      let (u, shift) := spread_scales T j in
      match term_for own k with
      | Some t => rounds_to c u (spread_cap P j) &&& gauged k (is_mean own) t g u shift
      | None => false
      end
  | _, None => false
  end.

Definition same_end (u : Q) (q : option Q) (z : option Z) : bool :=
  match q, z with Some q, Some z => Qeq_bool q (u * inject_Z z) | None, None => true | _, _ =>
    false end.
Definition miss_follows (k : Z) (u : Q) (r : part_rule) (l : limit) : bool :=
  same_end u (at_least r) (fst (ends_of l)) &&& same_end u (at_most r) (snd (ends_of l))
  &&& gauged k false (rule_term r) (gauge_of l) u 0.
Definition outlay_follows (o : overall) (j : Z) (u : Q) (k : Z) : bool :=
  let own := outlay_in (class_of k) j in
  gauged k false (term_or_none (Measure false (overall_terms o)) k) (linear_part own)
         (if negated o then - u else u) 0
  &&& all_pairs (miss_follows k u) (filter (fun r => selected (rule_kinds r) k) (overall_rules o))
                (soft_limits own).
Definition sum_follows (j : Z) : bool :=
  let u := sum_unit T j in
  match nth_error (overalls m capped) (Z.to_nat j) with
  | Some o => rounds_to (overall_cap o) u (allowance P j) &&& all_of (outlay_follows o j u) kinds
  | None => false
  end.

Definition most_held (k : Z) : Z -> Z :=
  let copies := copies_in m in let held := may_hold (kind_in m k) in fun e =>
  if selected held e then Z.max 0 (Z.min (per_part (copies e)) (most_copies (copies e))) else 0.

Definition kind_follows (k : Z) : bool :=
  let c := class_for T k in let own := class_of k in let most := most_held k in
  let lot := grouped (lot_for T) all in let demands := demands_on m capped k in
  let sized r := any_of (limit_follows k (Limit counting r false)) demands in
  (0 <=? c) &&& (c <? class_count P) &&& Bool.eqb (may_idle own) (optional (kind_in m k))
  &&& all_of (fun i => total (lot i) most <=? room_in P c i) (range (element_count P))
  &&& ((asked_size own <=? Z.b2z (may_idle own)) ||| sized (Some (asked_size own), None))
  &&& ((total all most <=? largest own) ||| sized (None, Some (largest own))
       ||| match rank_bound (freedom_of D) all with Some r => r <=? largest own | None =>
         false end).

(* A limit most often follows from the demand in its own place. *)
Definition limits_follow (k : Z) : bool :=
  let demands := demands_on m capped k in
  (all_pairs (limit_follows k) (limits_of (class_of k)) demands
   ||| all_of (fun l => any_of (limit_follows k l) demands) (limits_of (class_of k)))
  &&& all_of (spread_follows k) (range (spread_count P)).

Definition stock_follows : bool :=
  let lot := grouped (lot_for T) all in let copies := copies_in m in
  let members := grouped (class_for T) kinds in
  all_of (fun e => let i := lot_for T e in
                   (0 <=? i) && (i <? element_count P) && implb (keeps_matroid T) (i =? e)) all
  &&& all_of (fun i => (needed P i <=? total (lot i) (fun e => least_copies (copies e)))
                       && (total (lot i) (fun e => most_copies (copies e)) <=? stocked P i))
             (range (element_count P))
  &&& all_of (fun c => class_size (class_at P c) =? total (members c) (fun k =>
    how_many (kind_in m k)))
             (range (class_count P)).

Definition translates : bool :=
  stock_follows &&& all_of kind_follows kinds &&& sizes_follow P
  &&& all_of limits_follow kinds &&& all_of sum_follows (range (sum_count P)).

Section Soundness.
Context {parts : list part} (Valid : valid_answer m parts).
Hypothesis Capped : forall objective c, In (objective, c) capped ->
  under c (value_in m objective parts).
Let U := used_parts m parts.
Let lots p := map (lot_for T) (contents p).
Let pieces := map (fun p => (class_for T (kind_of p), lots p)) U.
Let sized p := fewest (class_of (kind_of p)) <= size (lots p) <= largest (class_of (kind_of p)).

Lemma gauged_sound p mean t g u shift : In p U -> (averaged g = true -> sized p) ->
  gauged (kind_of p) mean t g u shift = true -> averaged g = mean /\
  divides_evenly g (lots p) = true /\ term_value mean t p == u * inject_Z (reading g (lots p))
    + shift.
Proof.
  intros Hp Sized [[[->%eqb_prop Constant%Qeq_bool_eq]%and_then Entries]%and_then Even]%and_then.
  assert (Total : term_factor t * total_of (term_column t) p
                  == u * inject_Z (stride g) * inject_Z (total (lots p) (amount g))).
  { unfold total_of, lots. rewrite total_map, sum_whole, <- !sum_scale. apply sum_ext.
    intros e He%(valid_contents Valid p Hp)%(passed Entries)%Qeq_bool_eq.
    now rewrite <- quick_entry_eq. }
  unfold divides_evenly, reading, plain_reading, term_value, Qdiv. split; [easy|].
  rewrite Qmult_assoc, Total, Constant. destruct (averaged g).
  - specialize (Sized eq_refl). unfold sized in Sized.
    pose proof (passed_below (i := size (lots p) - fewest (class_of (kind_of p))) Even ltac:(lia))
      as H.
    cbv beta in H. rewrite Zplus_minus in H. split; [easy|].
    apply Z.eqb_eq, Z.div_exact in H; [|lia].
    rewrite H at 1. unfold lots. rewrite size_map, inject_Z_plus, !inject_Z_mult. field.
    unfold Qeq. cbn. lia.
  - split; [easy|]. rewrite inject_Z_plus, inject_Z_mult. field.
Qed.

Lemma limit_sound p l : In p U -> (averaged (gauge_of l) = true -> sized p) ->
  any_of (limit_follows (kind_of p) l) (demands_on m capped (kind_of p)) = true ->
  keeps (lots p) l = true.
Proof.
  intros Hp Sized (d & Met%(demands_met m capped Valid Capped p d Hp) & H)%any_of_iff.
  apply and_then in H
    as [[[[Zero Positive%Qlt_bool_true]%and_then Low]%and_then High]%and_then Same].
  apply (gauged_sound p _ _ _ _ _ Hp Sized) in Same as (_ & Even & Same). unfold keeps.
  rewrite Even.
  cbv zeta. destruct Met as [[Below Above]|[Allowed Nothing]].
  - replace (between _ _) with true; [easy|]. symmetry. apply and_then_intro.
    + destruct (fst (ends_of l)); [|easy]. destruct (from_below d); [|easy].
      apply Z.leb_le, Z.opp_le_mono, (rounds_to_sound _ _ _ _ _ Low Below). rewrite inject_Z_opp.
      lra.
    + destruct (snd (ends_of l)); [|easy]. destruct (from_above d); [|easy].
      apply Z.leb_le, (rounds_to_sound _ _ _ _ _ High Above). lra.
  - rewrite Allowed in Zero. cbn [implb] in Zero. rewrite Zero.
    replace (_ =? 0) with true; [now destruct between|]. symmetry.
    apply Z.eqb_eq, inject_Z_injective. change (inject_Z 0) with 0%Q. nra.
Qed.

Lemma within_most p e : In p U -> occurrences e (contents p) <= most_held (kind_of p) e.
Proof.
  intro Hp. unfold most_held. destruct (in_dec Z.eq_dec e (contents p)) as [H| ->%occurrences_out].
  - apply (valid_held Valid _ _ Hp) in H as [-> H]. lia.
  - destruct selected; lia.
Qed.

(* The puzzle without its limits, spreads and sums. Means need the sizes that follow from it. *)
Let bare := Puzzle (element_count P) (needed P) (stocked P) (at_once P) (class_count P)
  (fun c => let k := class_at P c in
     PartClass (class_size k) (may_idle k) (may_take k) (asked_size k) (fewest k) (largest k) []
               (spread_gauge k) (outlay_in k)) 0 (spread_cap P) 0 (allowance P).

Lemma bare_solved lows : stock_follows = true -> all_of kind_follows kinds = true ->
  solved_by bare puzzle_freedom lows pieces.
Proof.
  intros [[Lots Stock]%and_then Counts]%and_then Kinds. split; [| | |clear; cbn; lia].
  - intros q (p & <- & Hp)%in_map_iff. pose proof (valid_contents Valid p Hp) as Range.
    pose proof (passed_below Kinds (valid_kind Valid p Hp)) as H.
    apply and_then in H
      as [[[[Class%and_then Idle%eqb_prop]%and_then Room]%and_then Asked]%and_then Largest].
    assert (Within : incl (lots p) (range (element_count P))).
    { intros i (e & <- & He%Range%(passed Lots))%in_map_iff. apply in_range. cbv zeta in He.
      clear - He. lia. }
    pose proof (proj2 (freedom_iff D _) (valid_form Valid p Hp)) as Free.
    assert (Sized : forall r, any_of (limit_follows (kind_of p) (Limit counting r false))
                                     (demands_on m capped (kind_of p)) = true ->
                              between r (size (lots p)) = true).
    { intros r H%limit_sound; [|easy..]. unfold keeps in H. cbn [gauge_of ends_of zero_too] in H.
      change (reading counting (lots p)) with (1 * size (lots p) + 0) in H.
      rewrite Z.mul_1_l, Z.add_0_r in H. now destruct between. }
    split; cbn [fst snd bare class_count element_count class_at asked_size largest limits_of
                spread_count]; [clear - Class; lia|easy| |split|easy| |clear; lia];
                  fold (class_of (kind_of p)).
    + intros i Hi%Within%(passed Room)%Z.leb_le. etransitivity; [|exact Hi]. unfold lots.
      rewrite (occurrences_map _ _ _ _ Range). apply total_le. auto using within_most.
    + apply or_else in Asked as [Asked|[H _]%Sized%and_then]; [|now apply Z.leb_le].
      apply filter_In in Hp as [_ Used]. unfold lots. rewrite size_map.
      pose proof (size_nonneg (contents p)). rewrite Idle in Asked. clear - Asked Used H. lia.
    + apply or_else in Largest as [[H%Z.leb_le|H%Sized]%or_else|H]; [|now apply Z.leb_le|];
        unfold lots; rewrite size_map.
      * etransitivity; [|exact H]. unfold size. rewrite (total_by_occurrences _ _ _ Range).
        apply total_le. intros e _. rewrite Z.mul_1_l. now apply within_most.
      * destruct rank_bound eqn:Rank; [|easy]. apply (free_rank _ _ _ _ Free) in Rank.
        unfold held in Rank. rewrite size_filter, (total_ext _ _ (fun _ => 1)) in Rank
          by (unfold all; now intros e ->%Range%member_In). unfold size. clear - Rank H. lia.
    + unfold puzzle_freedom, lots. destruct (keeps_matroid T); [|easy].
      rewrite (map_ext_in _ (fun e => e)), map_id; [easy|]. intros e He%Range%(passed Lots).
      cbv zeta in He. clear - He. lia.
  - intros i Hi%(passed_below Stock). unfold in_use, pieces. rewrite total_map.
    cbn [snd bare needed stocked].
    erewrite total_ext by (intros p Hp; apply occurrences_map, (valid_contents Valid p Hp)).
    rewrite total_swap. fold all. apply andb_prop in Hi as [Least%Z.leb_le Most%Z.leb_le].
    split; [apply (Z.le_trans _ _ _ Least)|refine (Z.le_trans _ _ _ _ Most)]; apply total_le;
      rewrite grouped_eq; intros e [He%in_range _]%filter_In; now apply (valid_copies Valid).
  - intros c Hc%(passed_below Counts)%Z.eqb_eq. cbn [bare class_at class_size may_idle]. rewrite Hc.
    replace (of_class pieces c) with (occurrences c (map (class_for T) (map kind_of U)))
      by (unfold of_class, occurrences, pieces; now rewrite !total_map).
    rewrite (occurrences_map (size (part_kinds m)))
      by (intros k (p & <- & Hp)%in_map_iff; now apply in_range, (valid_kind Valid)).
    fold kinds. rewrite grouped_eq. split; [apply total_le|intro Used; apply total_ext];
      intros k [Hk%in_range Own%Z.eqb_eq]%filter_In; apply (valid_count Valid k Hk).
    apply (passed_below Kinds), and_then in Hk
      as [[[[_ <-%eqb_prop]%and_then _]%and_then _]%and_then _].
    unfold class_of. now rewrite Own.
Qed.

Lemma misses_sound p u rs : In p U -> (0 < u)%Q -> forall ls,
  all_pairs (miss_follows (kind_of p) u) rs ls = true ->
  sum rs (fun r => miss_of r p) == u * inject_Z (total ls (overshoot (lots p))).
Proof.
  intros Hp Positive. induction rs as [|r rs IH]; intros [|l ls]; try easy; [intro; cbn; ring|].
  intros [[[Low High]%and_then Same]%and_then Rest%IH]%and_then. cbn [sum total].
  rewrite inject_Z_plus, Rest, Qmult_plus_distr_r. apply Qplus_comp; [|easy].
  apply gauged_sound in Same as (Plain & _ & Same);
    [|easy|now apply and_then in Same as [[[<-%eqb_prop _]%and_then _]%and_then _]].
  unfold reading in Same. rewrite Plain, rule_term_value in Same. unfold miss_of, overshoot.
  assert (Max : forall a b x y, a == u * inject_Z x -> b == u * inject_Z y ->
                                Qmax a b == u * inject_Z (Z.max x y)).
  { clear - Positive. intros a b x y A B. destruct (Z.le_ge_cases x y) as [H|H];
      [rewrite Z.max_r, Q.max_r|rewrite Z.max_l, Q.max_l]; try easy; rewrite Zle_Qle in H; nra. }
  assert (Zero : 0 == u * inject_Z 0) by (cbn; ring). repeat apply Max; [easy| |].
  - destruct (at_most r), (snd (ends_of l)); try easy. apply Qeq_bool_eq in High.
    rewrite inject_Z_minus. lra.
  - destruct (at_least r), (fst (ends_of l)); try easy. apply Qeq_bool_eq in Low.
    rewrite inject_Z_minus. lra.
Qed.

Lemma sum_sound j : sum_follows j = true -> total pieces (spent_on P j) <= allowance P j.
Proof.
  unfold sum_follows. set (u := sum_unit T j).
  destruct nth_error as [o|] eqn:Own; [|easy].
  apply nth_error_In, (overalls_met m capped Valid Capped) in Own. intros [Rounds Kinds]%and_then.
  apply (rounds_to_sound _ _ _ _ _ Rounds Own).
  apply andb_prop in Rounds as [Positive%Qlt_bool_true _].
  unfold overall_value, pieces. fold U. rewrite added_values, total_map, sum_whole.
  unfold added, misses_in, ruled_by. rewrite sum_flat_map.
  erewrite (sum_ext (overall_rules o)) by (intros; rewrite sum_map; apply sum_filter).
  rewrite sum_swap, <- !sum_scale, <- sum_add. apply sum_ext. intros p Hp.
  destruct (and_then _ _ (passed_below Kinds (valid_kind Valid p Hp))) as [Same Misses].
  apply (misses_sound p u _ Hp Positive) in Misses. rewrite sum_filter in Misses.
  apply gauged_sound in Same as (Plain & _ & Same);
    [|easy|now apply and_then in Same as [[[<-%eqb_prop _]%and_then _]%and_then _]].
  unfold reading in Same. rewrite Plain in Same. cbn [is_mean]. rewrite Same, Misses.
  unfold spent_on, outlay_of, class_of. cbn [fst snd]. rewrite inject_Z_plus.
  destruct (negated o); ring.
Qed.

Definition readings_of (j : Z) : list Z :=
  flat_map (fun p => match spread_gauge (class_of (kind_of p)) j with
                     | Some g => [reading g (lots p)] | None => [] end) U.

Theorem translated : translates = true ->
  solved_by P puzzle_freedom (fun j => least_of_all (readings_of j)) pieces.
Proof.
  intros [[[[Stock Kinds]%and_then Sizes]%and_then Limits]%and_then Sums]%and_then.
  pose proof (bare_solved (fun _ => 0) Stock Kinds) as Bare.
  assert (Sized : forall p, In p U -> sized p).
  { intros p Hp%(in_map (fun p => (class_for T (kind_of p), lots p))).
    split; [refine (fewest_sound bare _ _ _ _ _ Bare Hp)|apply
      (its_size (all_lawful _ _ _ _ Bare _ Hp))].
    unfold sizes_follow in *. rewrite all_of_iff in *. intros k (c & <- & Hc)%in_map_iff.
    specialize (Sizes _ (in_map (class_at P) _ _ Hc)). rewrite total_map in *. exact Sizes. }
  split; [|apply Bare|apply Bare|intros j Hj; now apply sum_sound, (passed_below Sums)].
  intros q Hq. destruct (all_lawful _ _ _ _ Bare q Hq). split; try assumption;
    apply in_map_iff in Hq as (p & <- & Hp); cbn [fst snd]; fold (class_of (kind_of p)).
  - intros l Hl. apply limit_sound; auto.
    destruct (and_then _ _ (passed_below Limits (valid_kind Valid p Hp)))
      as [[Pairs|Any]%or_else _];
      [|exact (passed Any Hl)].
    revert Pairs Hl. generalize (demands_on m capped (kind_of p)).
    induction (limits_of (class_of (kind_of p))) as [|k ls IH]; intros [|d ds]; try easy.
    intros [First Rest]%and_then [->|Hl]; cbn [any_of]; [now rewrite First|].
    rewrite (IH _ Rest Hl). now destruct (limit_follows _ l d).
  - intros j g Hj Own.
    assert (Follows : forall q, In q U -> spread_follows (kind_of q) j = true).
    { intros q Hq. destruct (and_then _ _ (passed_below Limits (valid_kind Valid q Hq))) as [_ H].
      exact (passed_below H Hj). }
    destruct (least_of_all_spec (readings_of j) (reading g (lots p)))
      as [Least (q & Hq & Low)%in_flat_map].
    { apply in_flat_map. exists p. rewrite Own. auto using in_eq. }
    pose proof (Follows p Hp) as A. pose proof (Follows q Hq) as B. unfold spread_follows in A, B.
    rewrite Own in A. destruct (spread_gauge (class_of (kind_of q)) j) as [h|]; [|easy].
    destruct Low as [Low|[]]. rewrite <- Low in *.
    destruct nth_error as [[own c]|] eqn:Measure; [|easy].
    destruct (spread_scales T j) as [u shift].
    destruct (term_for own (kind_of p)) as [t|] eqn:Tp, (term_for own (kind_of q)) as [s|] eqn:Tq;
      try easy.
    apply and_then in A as [Rounds (_ & Even & A)%gauged_sound], B as [_ (_ & _ & B)%gauged_sound];
      auto.
    split; [easy|]. enough (reading g (lots p) - reading h (lots q) <= spread_cap P j) as Near
      by (clear - Least Near; lia).
    apply (rounds_to_sound _ _ _ _ _ Rounds (spreads_met m capped Capped own c _ _
             (nth_error_In _ _ Measure) (in_values _ _ _ _ Hp Tp) (in_values _ _ _ _ Hq Tq))).
    rewrite inject_Z_minus. lra.
Qed.
End Soundness.
End Translation.
