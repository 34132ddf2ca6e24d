(** The first case, and the case that is left once a part is taken. Both narrow the spreads. *)
From Certify Require Export Stages.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

Section Takings.
Variables (P : puzzle) (F : freedom) (lows : Z -> Z).
Let n := element_count P.

Definition gauge_for (j c : Z) : gauge := hd no_gauge (some_of (spread_gauge (class_at P c) j)).
Definition adds_up_like (j first c : Z) : bool :=
  match spread_gauge (class_at P c) j with
  | Some g => let h := gauge_for j first in
      negb (may_idle (class_at P c)) &&& negb (averaged g) &&& (gauge_label g =? gauge_label h)
      &&& ((c =? first) ||| ((stride g =? stride h)
                             &&& all_of (fun e => amount g e =? amount h e) (range n)))
  | None => false
  end.

(* Where the mean value of the parts that are left is known, the least is near it. *)
Definition by_mean (st : stage) (j : Z) : ends :=
  let classes := live P st in let first := hd 0 classes in
  let parts := total classes (vacancies st) in
  if (0 <? parts) &&& all_of (adds_up_like j first) classes
     &&& all_of (fun e => due P st e =? left_of st e) (range n)
  then let g := gauge_for j first in
       let whole := stride g * total (range n) (fun e => left_of st e * amount g e)
                    + total classes (fun c => vacancies st c * offset (gauge_for j c)) in
       (Some (- (- whole / parts) - spread_cap P j), Some (whole / parts))
  else (None, None).

Lemma by_mean_sound st S j : describes P F lows st S -> 0 <= j < spread_count P ->
  between (by_mean st j) (lows j) = true.
Proof.
  intros D Hj. unfold by_mean. set (classes := live P st). set (first := hd 0 classes).
  on_test Test; [|easy]. apply and_then in Test as [[Parts%Z.ltb_lt Alike]%and_then Settled].
  pose proof (described_lawful _ _ _ D) as Lawful. set (g := gauge_for j first).
  assert (By_class : forall f, total S (fun p => f (fst p))
                               = total classes (fun c => vacancies st c * f c)).
  { intro f. rewrite (total_by_class _ _ _ Lawful). unfold classes, live. rewrite total_filter.
    apply total_ext. intros c Hc. pose proof (of_class_nonneg S c).
    pose proof (its_vacancies _ _ _ _ _ D c (proj1 (in_range _ _) Hc)) as [Most Full].
    destruct (0 <? vacancies st c) eqn:Vacant; [|replace (of_class S c) with 0; cbn [Z.b2z]; lia].
    pose proof (passed Alike (proj2 (filter_In _ _ _) (conj Hc Vacant))) as Used.
    unfold adds_up_like in Used. destruct spread_gauge; [|easy]. destruct may_idle; [easy|].
    rewrite Full by easy. cbn [Z.b2z]. ring. }
  set (v := fun p : piece => stride g * total (snd p) (amount g) + offset (gauge_for j (fst p))).
  assert (Each : forall p, In p S -> lows j <= v p <= lows j + spread_cap P j).
  { intros [c X] HX. pose proof (passed Alike (in_live _ _ _ D HX)) as Used. apply Lawful in HX.
    unfold adds_up_like in Used. fold g in Used. unfold v, gauge_for. cbn [fst snd] in *.
    destruct (spread_gauge (class_at P c) j) as [h|] eqn:Own; [|easy]. cbn [hd some_of].
    apply and_then in Used as [[[_ Plain%negb_true_iff]%and_then _]%and_then Same].
    destruct (its_spreads HX j h Hj Own) as [_ Window]. unfold reading, plain_reading in Window.
    rewrite Plain in Window. apply or_else in Same as [->%Z.eqb_eq|[<-%Z.eqb_eq Same]%and_then].
    - unfold g, gauge_for. now rewrite Own.
    - rewrite (total_ext _ _ (amount h)); [easy|]. intros e He%(its_elements HX)%(passed Same).
      lia. }
  set (whole := _ + total classes _).
  assert (Whole : total S v = whole).
  { unfold v, whole. rewrite total_add, total_scale, (By_class (fun c => offset (gauge_for j c))).
    rewrite (total_by_element _ _ _ Lawful). do 2 f_equal. apply total_ext. intros e He.
    pose proof (passed Settled He) as Same. apply in_range, (its_stock _ _ _ _ _ D) in He.
    assert (0 <= in_use S e) by (apply total_nonneg; intros; apply occurrences_nonneg).
    unfold due in Same. replace (in_use S e) with (left_of st e) by (clear - Same He H; lia).
    ring. }
  assert (Size : size S = total classes (vacancies st))
    by (unfold size; rewrite (By_class (fun _ => 1)); apply total_ext; intros; ring).
  pose proof (total_le S _ _ (fun p H => proj1 (Each p H))) as Above.
  pose proof (total_le S _ _ (fun p H => proj2 (Each p H))) as Below.
  change (fun p => v p) with v in *. rewrite total_const, Whole, Size in Above, Below.
  apply between_iff. cbn [fst snd]. clear - Above Below Parts. clearbody whole.
  enough (- (lows j + spread_cap P j) <= - whole / total classes (vacancies st))
    by (split; [|apply Z.div_le_lower_bound]; lia).
  apply Z.div_le_lower_bound; lia.
Qed.

Definition with_ranges (st : stage) (r : Z -> ends) : stage :=
  Stage (remaining st) (vacant st) (wanted st) (tabulate (None, None) (spread_count P) r)
    (budget st)
    (sieves st)
        (listed st).
Definition with_list (st : stage) (L : option (list piece)) : stage :=
  Stage (remaining st) (vacant st) (wanted st) (ranges st) (budget st) (sieves st) L.

Lemma with_ranges_sound st S r : describes P F lows st S ->
  (forall j, 0 <= j < spread_count P -> between (r j) (lows j) = true) ->
  describes P F lows (with_ranges st r) S.
Proof. intros [] H. split; try assumption. intros j Hj. cbn. rewrite tabulate_in; auto. Qed.

Lemma with_list_sound st S L : describes P F lows st S -> (forall M, L = Some M -> incl S M) ->
  describes P F lows (with_list st L) S.
Proof. intros [] H. now split. Qed.

Definition narrowed (st : stage) : stage :=
  with_ranges st (fun j => meet (ranges st j) (by_mean st j)).

Lemma narrowed_sound st S : describes P F lows st S -> describes P F lows (narrowed st) S.
Proof.
  intro D. apply with_ranges_sound; [easy|]. intros j Hj.
  apply between_meet; [now apply D|now apply (by_mean_sound _ S)].
Qed.

Definition first_stage : stage :=
  let by_class f := table_from 0 (map (fun c => f (class_at P c)) (range (class_count P))) in
  narrowed (Stage (table_from 0 (map (stocked P) (range n))) (by_class class_size)
                  (by_class (fun k => if may_idle k then 0 else class_size k))
                  (fun _ => (None, None)) (allowance P) [] None).

Lemma first_stage_sound S : sizes_follow P = true -> solved_by P F lows S ->
  (forall p, In p S -> tidy (snd p) = snd p) -> describes P F lows first_stage S.
Proof.
  intros Sizes Solved Tidy. apply narrowed_sound. split; try easy; [| | | |apply Solved].
  - intros p Hp. split; [now apply Solved|]. eauto using fewest_sound.
  - intros e He. change (left_of _ e) with (tabulate 0 n (stocked P) e).
    rewrite tabulate_in by easy.
    apply Solved in He. lia.
  - intros c Hc.
    change (vacancies _ c) with (tabulate 0 (class_count P) (fun c => class_size (class_at P c)) c).
    rewrite tabulate_in by easy. now apply Solved.
  - intros c Hc. change (still_wanted _ c) with (tabulate 0 (class_count P) (fun c =>
      if may_idle (class_at P c) then 0 else class_size (class_at P c)) c).
    rewrite tabulate_in by easy. destruct (all_counted _ _ _ _ Solved c Hc) as [_ Full].
    destruct may_idle; [apply of_class_nonneg|now rewrite Full].
Qed.

Definition lowered (t : table Z) (X : list Z) : table Z :=
  fold_right (fun e t => put t e (get 0 t e - 1)) t X.

Lemma get_lowered t X e : get 0 (lowered t X) e = get 0 t e - occurrences e X.
Proof.
  induction X as [|f X IH]; [cbn; lia|]. cbn [lowered fold_right]. fold (lowered t X).
  rewrite get_put, occurrences_cons. destruct (Z.eqb_spec f e); subst; lia.
Qed.

Definition by_part (p : piece) (j : Z) : ends :=
  match spread_gauge (class_at P (fst p)) j with
  | Some g => let v := reading g (snd p) in (Some (v - spread_cap P j), Some v)
  | None => (None, None)
  end.

Definition taking (st : stage) (p : piece) : stage :=
  narrowed (Stage (lowered (remaining st) (snd p)) (lowered (vacant st) [fst p])
                  (lowered (wanted st) [fst p])
                  (fun j => meet (ranges st j) (by_part p j))
                  (tabulate 0 (sum_count P) (fun j => budget st j - spent_on P j p))
                  (map (fun sg => (fst sg, snd sg - excess_of P (fst sg) p)) (sieves st))
                  (listed st)).

Theorem taking_sound st p S : describes P F lows st (p :: S) -> describes P F lows (taking st p) S.
Proof.
  intros [Parts Stock Vacancies Wants Ranges Budget Sieves Listed]. apply narrowed_sound.
  split; unfold left_of, vacancies, still_wanted, in_use, of_class in *;
    cbn [remaining vacant wanted ranges budget sieves listed total] in *.
  - auto using in_cons.
  - intros e He%Stock. rewrite get_lowered. lia.
  - intros c Hc%Vacancies. rewrite get_lowered. unfold occurrences. cbn [total]. lia.
  - intros c Hc%Wants. rewrite get_lowered. unfold occurrences. cbn [total]. lia.
  - intros j Hj. apply between_meet; [auto|]. unfold by_part.
    destruct spread_gauge as [g|] eqn:Own; [|easy].
    apply (its_spreads (proj1 (Parts p (in_eq _ _)))) in Own; [|easy]. apply between_iff. cbn. lia.
  - intros j Hj. rewrite tabulate_in by easy. apply Budget in Hj. lia.
  - intros s gap ([t before] & [= <- <-] & [Signs Sum]%Sieves)%in_map_iff.
    split; [auto using in_cons|cbn [fst snd]; lia].
  - now intros L [_ H]%Listed%incl_cons_inv.
Qed.

Definition excluding (st : stage) (e : Z) : stage :=
  Stage (put (remaining st) e 0) (vacant st) (wanted st) (ranges st) (budget st) (sieves st)
    (listed st).

Lemma excluding_sound st e S : describes P F lows st S -> in_use S e = 0 ->
  describes P F lows (excluding st e) S.
Proof.
  intros [? Stock] Unused. split; try assumption. intros f Hf%Stock. unfold left_of in *.
  cbn [excluding remaining]. rewrite get_put. destruct (Z.eqb_spec e f); subst; lia.
Qed.

(** At most t more parts of a class are used, or more than that. *)

Definition using_at_most (st : stage) (c t : Z) : stage :=
  Stage (remaining st) (put (vacant st) c t) (wanted st) (ranges st) (budget st) (sieves st)
        (listed st).
Definition using_more (st : stage) (c t : Z) : stage :=
  Stage (remaining st) (vacant st) (put (wanted st) c (Z.max (still_wanted st c) (t + 1)))
        (ranges st) (budget st) (sieves st) (listed st).

Lemma using_at_most_sound st c t S : may_idle (class_at P c) = true -> describes P F lows st S ->
  of_class S c <= t -> describes P F lows (using_at_most st c t) S.
Proof.
  intros Idle [? ? Vacancies] Few. split; try assumption. intros d Hd%Vacancies. unfold vacancies.
  cbn [using_at_most vacant]. rewrite get_put. destruct (Z.eqb_spec c d); [subst d|easy].
  now rewrite Idle.
Qed.

Lemma using_more_sound st c t S :
  describes P F lows st S -> t < of_class S c -> describes P F lows (using_more st c t) S.
Proof.
  intros [? ? ? Wants] Many. split; try assumption. intros d Hd%Wants. unfold still_wanted at 1.
  cbn [using_more wanted]. rewrite get_put. destruct (Z.eqb_spec c d); [subst d; lia|easy].
Qed.
End Takings.
