(** Prices on the elements and factors on the rows, and the gap that they leave in a case. *)
From Certify Require Export Stages.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

(* A band's factor is positive for its upper limit, and negative for its lower. *)
Record tariff := Tariff {
  sum_factors : list (Z * Z); band_factors : list (list (band * Z));
  element_prices : option (list Z); knapsack_bands : list (option band); by_count : bool }.

(* The first cost at which there are more than k copies. *)
Fixpoint cost_at (k : Z) (offers : list (Z * Z)) : Z :=
  match offers with
  | [] => 0
  | (cost, copies) :: rest => if k <? copies then cost else cost_at (k - copies) rest
  end.

Definition lower_of (a : Z) (b : option Z) : option Z :=
  Some match b with Some b => Z.min a b | None => a end.
Definition least_in (l : list Z) : option Z := fold_right lower_of None l.
Definition at_or_below (m : option Z) (v : Z) : Prop :=
  match m with Some m => m <= v | None => False end.

Lemma least_in_sound l v : In v l -> at_or_below (least_in l) v.
Proof.
  induction l as [|a l IH]; [easy|]. cbn [least_in fold_right]. fold (least_in l).
  intros [->|H%IH]; destruct (least_in l); cbn in *; lia.
Qed.

Section Charges.
Variables (P : puzzle) (F : freedom) (lows : Z -> Z) (st : stage) (T : tariff).
Let n := element_count P.

Definition priced_sums : list (Z * Z) :=
  filter (fun jf => (0 <=? fst jf) && (fst jf <? sum_count P) && (0 <=? snd jf)) (sum_factors T).
Definition priced_lines (c : Z) : list (line * Z) :=
  flat_map (fun bf => map (fun ln => (ln, Z.abs (snd bf)))
                          (some_of (line_at P st c (fst bf) (0 <? snd bf))))
           (lookup [] (band_factors T) c).

(* The charge without prices. Misses count only where there is a list. *)
Definition gross (c : Z) : charge :=
  let lines := priced_lines c in
  let sums := map (fun jf =>
    (linear_part (outlay_in (class_at P c) (fst jf)), snd jf)) priced_sums in
  Charge (total sums (fun gf => snd gf * offset (fst gf))
          - total lines (fun lf => snd lf * snd (fst lf)))
         (tabulate 0 n (fun e => total sums (fun gf => snd gf * stride (fst gf) * amount (fst gf) e)
                                 + total lines (fun lf => snd lf * fst (fst lf) e)))
         (if listed st then priced_sums else []).

Definition no_charge : charge := Charge 0 (fun _ => 0) [].
Definition for_live {A} (d : A) (f : Z -> A) : Z -> A :=
  tabulate d (class_count P) (fun c => if 0 <? vacancies st c then f c else d).

Lemma for_live_eq {A} (d : A) f c : In c (live P st) -> for_live d f c = f c.
Proof. intros [Hc%in_range Live]%filter_In. unfold for_live. now rewrite tabulate_in, Live. Qed.

Definition takers (classes : list Z) (e : Z) : list Z :=
  filter (fun c => may_take (class_at P c) e) classes.

(* No way to fill a part of class c costs less. *)
Definition least_sum (c : Z) (w : Z -> Z) : option Z :=
  let k := class_at P c in let all := range n in
  let (few, many) := if by_count T then (fewest k, largest k) else (0, 0) in
  match knapsack_at P st c (lookup None (knapsack_bands T) c) with
  | Some (load, lo, hi) =>
      let item e := Bundle (Z.b2z (by_count T)) (Z.max 0 (load e)) (- w e) in
      option_map Z.opp (best_price item (Bundle few lo 0) (Bundle many hi 0) all
                                   (fitting_copies P st c load hi))
  | None =>
      let pivot := if by_count T then
        let offers := sort (fun a b => fst a <=? fst b)
                           (map (fun e => (w e, available P st c e)) all) in
        if (0 <? few) && (0 <? cost_at (few - 1) offers) then cost_at (few - 1) offers
        else Z.min 0 (cost_at many offers) else 0 in
      if Z.min many (total all (available P st c)) <? few then None
      else Some (pivot * (if 0 <? pivot then few else many)
                 + total all (fun e => Z.min 0 (w e - pivot) * available P st c e))
  end.

Definition least_charge (fit : list piece) (c : Z) (ch : charge) : option Z :=
  let m := if listed st then least_in (map (charged P ch) (filter (fun p => fst p =? c) fit))
           else option_map (Z.add (fee ch)) (least_sum c (per_copy ch)) in
  if still_wanted st c <=? 0 then lower_of 0 m else m.

(* [fit] has the parts of the list that fit, if there is a list. *)
Definition sieve_of (fit : list piece) : sieve * Z :=
  let classes := live P st in
  let before := for_live no_charge gross in
  let price_of := match element_prices T with
    | Some given => indexed 0 given
    | None => tabulate 0 n (fun e =>
        hd 0 (some_of (least_in (map (fun c => per_copy (before c) e) (takers classes e)))))
    end in
  let net := for_live no_charge (fun c => let ch := before c in
    Charge (fee ch) (tabulate 0 n (fun e => per_copy ch e - price_of e)) (per_miss ch)) in
  let least := for_live None (fun c => least_charge fit c (net c)) in
  let m c := hd 0 (some_of (least c)) in
  (Sieve (for_live no_charge (fun c =>
    Charge (fee (net c) - m c) (per_copy (net c)) (per_miss (net c))))
         (lookup None (knapsack_bands T)),
   if hopeless P st ||| any_of (fun c => if least c then false else true) classes
      ||| any_of (fun e => (0 <? due P st e) &&& if takers classes e then true else false) (range n)
   then -1
   else total priced_sums (fun jf => snd jf * budget st (fst jf))
        - total (range n) (fun e => price_of e * if 0 <? price_of e then
            due P st e else left_of st e)
        - total classes (fun c => m c * if 0 <? m c then still_wanted st c else vacancies st c)).

Context {S : list piece} (D : describes P F lows st S).
Let Lawful := described_lawful P F lows D.

Lemma gross_bound c X : In (c, X) S ->
  charged P (gross c) (c, X) <= total priced_sums (fun jf => snd jf * spent_on P (fst jf) (c, X)).
Proof.
  intro HX. unfold charged, gross. cbn [fee per_copy per_miss fst snd].
  erewrite (total_ext X) by (intros e He%(its_elements (Lawful _ HX))%in_range;
    now apply tabulate_in).
  rewrite total_add, !(total_swap X), !total_map. cbn [fst snd].
  assert (Lines : total (priced_lines c) (fun lf => total X (fun e => snd lf * fst (fst lf) e))
                  <= total (priced_lines c) (fun lf => snd lf * snd (fst lf))).
  { apply total_le. intros lf (bf & _ & (ln & <- & H)%in_map_iff)%in_flat_map.
    destruct line_at eqn:Line; [destruct H as [->|[]]|easy]. rewrite total_scale.
    apply Z.mul_le_mono_nonneg_l; [cbn; lia|exact (line_at_holds _ _ _ D HX _ _ _ Line)]. }
  set (missed := fun jf : Z * Z => snd jf * misses_at P (c, X) (fst jf)).
  assert (Misses : total (if listed st then priced_sums else []) missed
    <= total priced_sums missed).
  { destruct (listed st); [easy|]. apply (total_nonneg priced_sums). intros jf [_ H]%filter_In.
    apply Z.mul_nonneg_nonneg; [lia|]. apply total_nonneg. unfold overshoot. lia. }
  match goal with |- ?a + _ + (?b - _) + _ <= ?r =>
    enough (a + b + total priced_sums missed = r) by (unfold line in *; lia) end.
  rewrite <- !total_add. apply total_ext. intros jf _. rewrite total_scale.
  unfold missed, spent_on, outlay_of, plain_reading, misses_at. cbn [fst snd]. ring.
Qed.

Lemma least_sum_sound c X w : In (c, X) S -> at_or_below (least_sum c w) (total X w).
Proof.
  intro HX. pose proof (its_parts _ _ _ _ _ D _ HX) as (Law & Few & _). cbn [fst snd] in *.
  pose proof (its_size Law) as Size. pose proof (its_elements Law) as Range. unfold least_sum.
  destruct (if by_count T then _ else _) as [few many] eqn:Ends.
  assert (Count : few <= Z.b2z (by_count T) * size X <= many)
    by (destruct (by_count T); injection Ends as <- <-; cbn [Z.b2z]; lia).
  destruct knapsack_at as [[[load lo] hi]|] eqn:Packed.
  - apply (knapsack_holds _ _ _ D HX) in Packed as [Signs Load].
    set (item := fun e => Bundle _ _ _).
    set (best := best_price _ _ _ _ _).
    enough (H : reaches best (total X (fun e => - w e)) = true)
      by (rewrite total_opp in H; destruct best; cbn in *; lia).
    apply (best_price_sound item); [cbn; lia|easy| | |]; cbn [together item count mass].
    + intros e _. now apply (within_fitting _ _ _ D HX).
    + now rewrite total_const.
    + rewrite (total_ext _ _ load); [easy|]. intros e He%Signs. lia.
  - set (pivot := if by_count T then _ else 0). pose proof (within_available _ _ _ D HX) as Room.
    assert (Enough : size X <= total (range n) (available P st c)).
    { unfold size. rewrite (total_by_occurrences _ _ _ Range). apply total_le. intros e _.
      specialize (Room e). lia. }
    pose proof (size_nonneg X). replace (_ <? few) with false by (destruct (by_count T); lia).
    assert (Pivot : pivot * (if 0 <? pivot then few else many) <= pivot * size X).
    { destruct (by_count T); [|easy]. clearbody pivot. cbn [Z.b2z] in Count. clear - Count.
      destruct (Z.ltb_spec 0 pivot); nia. }
    enough (Rest : total (range n) (fun e => Z.min 0 (w e - pivot) * available P st c e)
                   <= total X (fun e => w e - pivot))
      by (rewrite total_sub, total_const in Rest; cbn [at_or_below]; clear - Pivot Rest; lia).
    rewrite (total_by_occurrences _ _ _ Range). apply total_le. intros e _. specialize (Room e).
    pose proof (occurrences_nonneg e X) as Sign. clearbody pivot. clear - Room Sign. nia.
Qed.

Lemma least_charge_sound fit c X ch : In (c, X) S -> (listed st <> None -> incl S fit) ->
  (listed st = None -> per_miss ch = []) ->
  at_or_below (least_charge fit c ch) (charged P ch (c, X)).
Proof.
  intros HX Fit Linear. unfold least_charge. set (m := if listed st then _ else _).
  enough (at_or_below m (charged P ch (c, X))) by (destruct (_ <=? 0), m; cbn in *; lia).
  unfold m. destruct (listed st).
  - apply least_in_sound, in_map, filter_In. split; [now apply Fit|apply Z.eqb_refl].
  - unfold charged. rewrite Linear by easy. pose proof (least_sum_sound c X (per_copy ch) HX).
    destruct least_sum; cbn in *; lia.
Qed.

Theorem sieve_sound fit : (listed st <> None -> incl S fit) ->
  let (s, gap) := sieve_of fit in
  (forall p, In p S -> 0 <= excess_of P s p) /\ total S (excess_of P s) <= gap.
Proof.
  intro Fit. cbv beta delta [sieve_of].
  repeat match goal with |- context C [let x := ?v in @?body x] =>
    let y := fresh x in pose (y := v); let new := context C [body y] in change new; cbv beta end.
  cbv iota. set (s := Sieve _ _).
  assert (Live : forall p, In p S -> In (fst p) classes) by (intros [c X]; apply (in_live _ _ _ D)).
  assert (Net : forall p, In p S -> charged P (net (fst p)) p
                                    = charged P (gross (fst p)) p - total (snd p) price_of).
  { intros p Hp. unfold net, before. rewrite !for_live_eq by now apply Live. unfold charged.
    cbn [fee per_copy per_miss]. erewrite (total_ext (snd p))
      by (intros e He%(its_elements (Lawful _ Hp))%in_range; now apply tabulate_in).
    rewrite total_sub. ring. }
  assert (Least : forall p, In p S -> at_or_below (least (fst p)) (charged P (net (fst p)) p)).
  { intros [c X] Hp. pose proof (Live _ Hp). unfold least. rewrite for_live_eq by easy.
    apply least_charge_sound; [easy..|]. unfold net, before. rewrite !for_live_eq by easy.
    cbn [per_miss gross]. now intros ->. }
  assert (Excess : forall p, In p S -> excess_of P s p = charged P (net (fst p)) p - m (fst p)).
  { intros p Hp. unfold excess_of, s. cbn [excess_in]. rewrite for_live_eq by now apply Live.
    unfold charged. cbn [fee per_copy per_miss]. ring. }
  split.
  { intros p Hp. rewrite (Excess p Hp). apply Least in Hp. unfold m.
    destruct (least (fst p)); cbn [at_or_below some_of hd] in *; lia. }
  assert (Idle : forall c, In c classes -> least c = None -> 0 < still_wanted st c).
  { intros c Hc. unfold least. rewrite for_live_eq by easy. unfold least_charge.
    now destruct (Z.leb_spec (still_wanted st c) 0). }
  clearbody s least net price_of. rewrite (not_hopeless _ _ _ D). on_test Closed.
  { exfalso. apply or_else in Closed as [(c & Hc & H)%any_of_iff|(e & He%in_range & H)%any_of_iff].
    - specialize (Idle c Hc). apply filter_In in Hc as [Hc%in_range%(its_wants _ _ _ _ _ D) _].
      destruct (least c) eqn:None; [easy|]. specialize (Idle eq_refl).
      destruct (of_class_somewhere S c) as [X HX%Least]; [clear - Idle Hc; lia|].
      cbn [fst] in HX. now rewrite None in HX.
    - apply and_then in H as [Due None]. apply (its_stock _ _ _ _ _ D) in He. unfold due in Due.
      destruct (in_use_somewhere S e) as (p & Hp & Held); [lia|].
      enough (In (fst p) (takers classes e)) by now destruct takers.
      apply filter_In. split; [auto|]. pose proof (its_copies (Lawful _ Hp) e Held) as Room.
      apply occurrences_in in Held. unfold room_in in Room. destruct may_take; lia. }
  clear Closed. erewrite total_ext by (intros p Hp; now rewrite (Excess p Hp), (Net p Hp)).
  rewrite !total_sub, (total_by_class _ _ _ Lawful m), (total_by_element _ _ _ Lawful).
  repeat apply Z.sub_le_mono.
  - transitivity (total S (fun p => total priced_sums (fun jf => snd jf * spent_on P (fst jf) p)));
      [apply total_le; intros [c X]; apply gross_bound|].
    rewrite total_swap. apply total_le. intros jf [_ H]%filter_In. rewrite total_scale.
    apply Z.mul_le_mono_nonneg_l; [|apply D]; lia.
  - apply total_le. intros e He%in_range%(its_stock _ _ _ _ _ D).
    assert (0 <= in_use S e) by (apply total_nonneg; intros; apply occurrences_nonneg).
    destruct (Z.ltb_spec 0 (price_of e));
      [apply Z.mul_le_mono_nonneg_l|apply Z.mul_le_mono_nonpos_l]; unfold due; lia.
  - unfold classes, live. rewrite total_filter. apply total_le. intros c Hc%in_range.
    pose proof (its_vacancies _ _ _ _ _ D c Hc) as [Most _].
    pose proof (its_wants _ _ _ _ _ D c Hc) as Wanted. pose proof (of_class_nonneg S c) as Sign.
    generalize (m c). clear - Most Wanted Sign. intro a.
    destruct (Z.ltb_spec 0 (vacancies st c)), (Z.ltb_spec 0 a); cbn [Z.b2z]; nia.
Qed.
End Charges.
