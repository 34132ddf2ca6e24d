(** A question about a split, in whole numbers and by classes of parts. Refutations reason on this.
    The exporter writes it, and Translations.v tests that it follows from the model. *)
From Certify Require Export Multisets.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

(* One reading stands for [gauge_unit]. Gauges with one [gauge_label] are meant to add up alike. *)
Record gauge := Gauge {
  amount : Z -> Z; stride : Z; offset : Z; averaged : bool; gauge_unit : Q; gauge_label : Z }.
Definition divisor_for (g : gauge) (X : list Z) : Z := if averaged g then Z.max 1 (size X) else 1.
Definition plain_reading (g : gauge) (X : list Z) : Z := stride g * total X (amount g) + offset g.
Definition reading (g : gauge) (X : list Z) : Z :=
  if averaged g then stride g / Z.max 1 (size X) * total X (amount g) + offset g
  else plain_reading g X.
Definition divides_evenly (g : gauge) (X : list Z) : bool :=
  if averaged g then stride g mod Z.max 1 (size X) =? 0 else true.
Definition counting : gauge := Gauge (fun _ => 1) 1 0 false 1%Q 0.

Definition ends := (option Z * option Z)%type.
Definition between (r : ends) (v : Z) : bool :=
  match fst r with Some a => a <=? v | None => true end
  &&& match snd r with Some b => v <=? b | None => true end.
Record limit := Limit { gauge_of : gauge; ends_of : ends; zero_too : bool }.
Definition keeps (X : list Z) (l : limit) : bool :=
  divides_evenly (gauge_of l) X
  &&& let v := reading (gauge_of l) X in between (ends_of l) v ||| (zero_too l &&& (v =? 0)).
Definition overshoot (X : list Z) (l : limit) : Z :=
  let v := plain_reading (gauge_of l) X in
  Z.max 0 (Z.max (match snd (ends_of l) with Some b => v - b | None => 0 end)
                 (match fst (ends_of l) with Some a => a - v | None => 0 end)).

(* What a part adds to a sum over all parts. *)
Record outlay := Outlay { linear_part : gauge; soft_limits : list limit }.
Definition outlay_of (o : outlay) (X : list Z) : Z :=
  plain_reading (linear_part o) X + total (soft_limits o) (overshoot X).
Definition no_gauge : gauge := Gauge (fun _ => 0) 0 0 false 1%Q 0.
Definition no_outlay : outlay := Outlay no_gauge [].

(* The rules ask for [asked_size]; [fewest] follows from that and from what others can hold. *)
Record part_class := PartClass {
  class_size : Z; may_idle : bool; may_take : Z -> bool;
  asked_size : Z; fewest : Z; largest : Z;
  limits_of : list limit; spread_gauge : Z -> option gauge; outlay_in : Z -> outlay }.
Definition no_class : part_class :=
  PartClass 0 false (fun _ => false) 0 0 0 [] (fun _ => None) (fun _ => no_outlay).
Record puzzle := Puzzle {
  element_count : Z; needed : Z -> Z; stocked : Z -> Z; at_once : Z -> Z;
  class_count : Z; class_at : Z -> part_class;
  spread_count : Z; spread_cap : Z -> Z; sum_count : Z; allowance : Z -> Z }.

(* A used part: its class and its elements. *)
Notation piece := (Z * list Z)%type.
Definition in_use (S : list piece) (e : Z) : Z := total S (fun p => occurrences e (snd p)).
Definition of_class (S : list piece) (c : Z) : Z := total S (fun p => Z.b2z (c =? fst p)).

(* What the proofs know of the matroid, if there is one. *)
Record freedom := Freedom {
  is_free : list Z -> bool; rank_bound : list Z -> option Z;
  free_permuted : forall X Y, Permutation X Y -> is_free X = true -> is_free Y = true;
  free_rest : forall e X, is_free (e :: X) = true -> is_free X = true;
  free_rank : forall X A r, is_free X = true -> rank_bound A = Some r -> held A X <= r }.
Definition all_free : freedom.
Proof. now refine (Freedom (fun _ => true) (fun _ => None) _ _ _). Defined.

Section Solutions.
(* The values of spread j run from [lows j] to that plus its cap. *)
Variables (P : puzzle) (F : freedom) (lows : Z -> Z).

Definition room_in (c e : Z) : Z := if may_take (class_at P c) e then at_once P e else 0.
Definition spent_on (j : Z) (p : piece) : Z := outlay_of (outlay_in (class_at P (fst p)) j) (snd p).

Record lawful (c : Z) (X : list Z) : Prop := {
  its_class : 0 <= c < class_count P;
  its_elements : incl X (range (element_count P));
  its_copies : forall e, In e X -> occurrences e X <= room_in c e;
  its_size : asked_size (class_at P c) <= size X <= largest (class_at P c);
  its_limits : forall l, In l (limits_of (class_at P c)) -> keeps X l = true;
  its_freedom : is_free F X = true;
  its_spreads : forall j g, 0 <= j < spread_count P -> spread_gauge (class_at P c) j = Some g ->
    divides_evenly g X = true /\ lows j <= reading g X <= lows j + spread_cap P j }.

Record solved_by (S : list piece) : Prop := {
  all_lawful : forall p, In p S -> lawful (fst p) (snd p);
  all_placed : forall e, 0 <= e < element_count P -> needed P e <= in_use S e <= stocked P e;
  all_counted : forall c, 0 <= c < class_count P -> of_class S c <= class_size (class_at P c) /\
    (may_idle (class_at P c) = false -> of_class S c = class_size (class_at P c));
  all_afforded : forall j, 0 <= j < sum_count P -> total S (spent_on j) <= allowance P j }.

Lemma reading_permuted g X Y : Permutation X Y ->
  reading g X = reading g Y /\ divides_evenly g X = divides_evenly g Y.
Proof.
  intro H. unfold reading, plain_reading, divides_evenly.
  now rewrite (size_permuted _ _ H), (total_permutation _ _ _ H).
Qed.

Lemma outlay_permuted o X Y : Permutation X Y -> outlay_of o X = outlay_of o Y.
Proof.
  intro H. unfold outlay_of, overshoot, plain_reading. rewrite (total_permutation _ _ _ H). f_equal.
  apply total_ext. intros. now rewrite (total_permutation _ _ _ H).
Qed.

Lemma lawful_permuted c X Y : Permutation X Y -> lawful c X -> lawful c Y.
Proof.
  intros H []. split; eauto using free_permuted.
  - intro e. rewrite <- H. auto.
  - intro e. rewrite <- (occurrences_permuted _ _ _ H), <- H. auto.
  - now rewrite <- (size_permuted _ _ H).
  - intro l. unfold keeps. destruct (reading_permuted (gauge_of l) _ _ H) as [<- <-].
    apply its_limits0.
  - intros j g. destruct (reading_permuted g _ _ H) as [<- <-]. auto.
Qed.

Lemma solved_permuted S T : Permutation S T -> solved_by S -> solved_by T.
Proof.
  intros H []. split; intro; unfold in_use, of_class;
    [rewrite <- H; auto|rewrite <- (total_permutation _ _ _ H)..];
    [apply all_placed0|apply all_counted0|auto].
Qed.

Lemma lawful_room c X e : lawful c X -> occurrences e X <= Z.max 0 (room_in c e).
Proof.
  intro H. destruct (in_dec Z.eq_dec e X) as [He%(its_copies _ _ H)| ->%occurrences_out]; lia.
Qed.

Lemma in_use_part S p e : In p S -> occurrences e (snd p) <= in_use S e.
Proof. apply (total_term S (fun p => occurrences e (snd p))). intros. apply occurrences_nonneg. Qed.

Lemma of_class_nonneg S c : 0 <= of_class S c.
Proof. apply total_nonneg. lia. Qed.

Lemma of_class_part S p : In p S -> 1 <= of_class S (fst p).
Proof.
  intro H. apply (total_term _ (fun q => Z.b2z (fst p =? fst q))) in H; [unfold of_class|]; lia.
Qed.

Lemma in_use_somewhere S e : 0 < in_use S e -> exists p, In p S /\ In e (snd p).
Proof.
  unfold in_use. rewrite <- (total_flat_map snd S (fun j => Z.b2z (e =? j)) : _ = total S (fun p =>
    occurrences e (snd p))). now intros H%occurs_In%in_flat_map.
Qed.

Lemma of_class_somewhere S c : 0 < of_class S c -> exists X, In (c, X) S.
Proof.
  unfold of_class. rewrite <- (total_map fst S (fun j => Z.b2z (c =? j))).
  intros ([d X] & <- & H)%occurs_In%in_map_iff. eauto.
Qed.

Section Totals.
Context {S : list piece} (Lawful : forall p, In p S -> lawful (fst p) (snd p)).

Lemma total_by_class f :
  total S (fun p => f (fst p)) = total (range (class_count P)) (fun c => f c * of_class S c).
Proof.
  rewrite <- total_map, (total_by_occurrences (class_count P)).
  - apply total_ext. intros. unfold occurrences. now rewrite total_map.
  - intros c (p & <- & H%Lawful)%in_map_iff. apply in_range, H.
Qed.

Lemma total_by_element w :
  total S (fun p => total (snd p) w) = total (range (element_count P)) (fun e => w e * in_use S e).
Proof.
  rewrite <- total_flat_map, (total_by_occurrences (element_count P)).
  - apply total_ext. intros. unfold occurrences. now rewrite total_flat_map.
  - intros e (p & H%Lawful & He)%in_flat_map. now apply H.
Qed.
End Totals.

(* A part holds at least what the others have no room for. *)
Definition sizes_follow : bool :=
  let classes := map (class_at P) (range (class_count P)) in
  let unplaced := total (range (element_count P)) (needed P)
                  - total classes (fun k => Z.max 0 (largest k) * class_size k) in
  all_of (fun k => fewest k <=? Z.max (asked_size k) (unplaced + Z.max 0 (largest k))) classes.

Lemma fewest_sound S p : sizes_follow = true -> solved_by S -> In p S ->
  fewest (class_at P (fst p)) <= size (snd p).
Proof.
  intros H [Lawful Placed Counted _] Hp. pose proof (Lawful p Hp) as [Class _ _ Size _ _ _].
  apply in_range, (in_map (class_at P)), (passed H) in Class. rewrite total_map in Class.
  set (top c := Z.max 0 (largest (class_at P c))).
  assert (Spare : top (fst p) - size (snd p) <= total S (fun q => top (fst q) - size (snd q))).
  { apply (total_term S (fun q => top (fst q) - size (snd q))); [|easy].
    intros q Hq%Lawful%its_size. unfold top. lia. }
  rewrite total_sub, (total_by_class Lawful) in Spare. unfold size at 2 in Spare.
  rewrite (total_by_element Lawful) in Spare.
  assert (total (range (element_count P)) (needed P)
          <= total (range (element_count P)) (fun e => 1 * in_use S e))
    by (apply total_le; intros e He%in_range%Placed; lia).
  assert (total (range (class_count P)) (fun c => top c * of_class S c)
          <= total (range (class_count P)) (fun c => top c * class_size (class_at P c)))
    by (apply total_le; intros c Hc%in_range%Counted; apply Z.mul_le_mono_nonneg_l; unfold top;
      lia).
  unfold top in *. lia.
Qed.
End Solutions.

Arguments its_class {P F lows c X}.
Arguments its_elements {P F lows c X}.
Arguments its_copies {P F lows c X}.
Arguments its_size {P F lows c X}.
Arguments its_limits {P F lows c X}.
Arguments its_freedom {P F lows c X}.
Arguments its_spreads {P F lows c X}.

Definition unsolvable (P : puzzle) (F : freedom) : Prop := forall lows S, ~ solved_by P F lows S.
