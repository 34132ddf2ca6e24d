(** Proofs by parts, as in docs/format/splits.md: a tree of steps that leaves no case open. *)
From Certify Require Export Charges Takings Fullness.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

Inductive move :=
| Cover (e : Z) | CoverFully (e : Z) | LeastValue (j t : Z) | UsedParts (c t : Z)
| Priced (T : tariff) | Filtered (T : tariff) | ListAll.

Definition same_piece (p q : piece) : bool :=
  (fst p =? fst q) &&& if list_eq_dec Z.eq_dec (snd p) (snd q) then true else false.

Section Covers.
Variables (P : puzzle) (F : freedom).

(* With [dropping], each option leaves the list for the later cases. *)
Fixpoint taking_each (dropping : bool) (st : stage) (options : list piece) (later : list stage) :=
  match options with
  | [] => later
  | p :: rest =>
      let next := if dropping
        then with_list st (option_map (filter (fun q => negb (same_piece p q))) (listed st))
          else st in
      taking P st p :: taking_each dropping next rest later
  end.

Definition listed_parts (st : stage) : list piece := if listed st then fitting P F st None else [].
Definition refreshed (st : stage) : stage :=
  if listed st then with_list st (Some (fitting P F st None)) else st.

Definition covering (full : bool) (st : stage) (e : Z) (later : list stage) : list stage :=
  let options := fitting P F st (Some e) in
  let options := if full then filter (is_full P F st) options else options in
  taking_each (1 <? left_of st e) (if options then st else refreshed st) options
              (if 0 <? due P st e then later else excluding st e :: later).

Definition with_sieve (st : stage) (sg : sieve * Z) : stage :=
  Stage (remaining st) (vacant st) (wanted st) (ranges st) (budget st) (sg :: sieves st)
    (listed st).
Definition bounded (st : stage) (j : Z) (r : ends) : stage :=
  with_ranges P st (fun i => if i =? j then meet (ranges st i) r else ranges st i).

(* Do the steps close exactly these open cases, first to last? *)
Fixpoint all_closed (down : bool) (steps : list move) (open : list stage) : bool :=
  match steps, open with
  | [], [] => true
  | step :: rest, st :: later =>
      let is_element e := (0 <=? e) &&& (e <? element_count P) in
      match step with
      | Cover e => is_element e &&& all_closed down rest (covering false st e later)
      | CoverFully e => down &&& is_element e &&& all_closed down rest (covering true st e later)
      | LeastValue j t =>
          all_closed down rest (bounded st j (None, Some t) :: bounded st j (Some (t + 1),
            None) :: later)
      | UsedParts c t =>
          may_idle (class_at P c)
          &&& all_closed down rest (using_at_most st c t :: using_more st c t :: later)
      | Priced T => (snd (sieve_of P st T (listed_parts st)) <? 0) &&& all_closed down rest later
      | Filtered T =>
          all_closed down rest (refreshed (with_sieve st (sieve_of P st T (listed_parts st))) ::
            later)
      | ListAll => all_closed down rest (with_list st (Some (fitting P F st None)) :: later)
      end
  | _, _ => false
  end.

Definition refuted_by_parts (steps : list move) : bool :=
  sizes_follow P &&& all_closed (downward P) steps [first_stage P].

Section Soundness.
Variable lows : Z -> Z.
Let within (st : stage) (G : list piece -> Prop) := forall S, G S -> describes P F lows st S.
Definition barren (st : stage) : Prop := forall G, movable P F G -> within st G -> forall S, ~ G S.

Lemma refreshed_sound st S : describes P F lows st S -> describes P F lows (refreshed st) S.
Proof.
  intro D. unfold refreshed. destruct (listed st); [|easy]. apply with_list_sound; [easy|].
  intros M [= <-]. exact (all_fitting _ _ _ D).
Qed.

Lemma taking_each_later dropping options later : forall st,
  Forall barren (taking_each dropping st options later) -> Forall barren later.
Proof. induction options; cbn; [easy|]. eauto using Forall_inv_tail. Qed.

Lemma taking_each_sound G dropping options later : movable P F G -> forall st, within st G ->
  Forall barren (taking_each dropping st options later) ->
  forall p S, In p options -> G S -> ~ In p S.
Proof.
  intro Movable. induction options as [|q rest IH]; intros st Within; [easy|]. cbn [taking_each].
  intros [First Rest]%Forall_cons_iff.
  assert (Never : forall S, G S -> ~ In q S).
  { intros S HS [T Same]%to_front. apply (First (fun T => G (q :: T))) with T.
    - now apply movable_after.
    - intros U HU. now apply taking_sound, Within.
    - now apply (any_order _ _ _ Movable S). }
  intros p S [<-|Hp]; [apply Never|]. revert Rest p S Hp. apply IH. destruct dropping; [|easy].
  intros S HS. apply with_list_sound; [auto|]. destruct (listed st) as [L|] eqn:Listed; [|easy].
  intros M [= <-] p Hp. apply filter_In. split; [now apply (its_list _ _ _ _ _ (Within S HS))|].
  apply negb_true_iff, not_true_is_false. intros [Class%Z.eqb_eq Same]%and_then.
  destruct list_eq_dec; [|easy]. apply (Never S HS). destruct p, q. cbn in *. now subst.
Qed.

Lemma covering_sound full st e later : (full = true -> downward P = true) ->
  0 <= e < element_count P -> Forall barren (covering full st e later) ->
    Forall barren (st :: later).
Proof.
  intros Down He Closed. unfold covering in Closed.
  pose proof (taking_each_later _ _ _ _ Closed) as Last.
  constructor; [|destruct (0 <? _); eauto using Forall_inv_tail]. intros G Movable Within S HS.
  destruct (Z.lt_ge_cases 0 (in_use S e))
    as [([c X] & [T Same]%to_front & Held)%in_use_somewhere|Unused].
  - apply (any_order _ _ _ Movable _ _ Same) in HS. cbn [snd] in Held.
    assert (exists Z U, G ((c, Z) :: U) /\ In e Z /\ (full = true -> is_full P F st (c, Z) = true))
      as (Z & U & HU & Holds & Full).
    { destruct full; [|now exists X, T].
      destruct (filled P F lows G st e Movable (Down eq_refl) Within c X T HS Held) as (Z & U & H).
      now exists Z, U. }
    assert (In (c, Z) (fitting P F st (Some e)))
      by (apply (fitting_complete _ _ _ (Within _ HU) (in_eq _ _)); now intros f [<-|[]]).
    eapply (taking_each_sound G _ _ _ Movable _ _ Closed (c, Z)); [|exact HU|now left].
    destruct full; [apply filter_In|]; auto.
    Unshelve. intros V HV%Within. destruct (if full then _ else _); auto using refreshed_sound.
  - pose proof (its_stock _ _ _ _ _ (Within S HS) e He).
    assert (0 <= in_use S e) by (apply total_nonneg; intros; apply occurrences_nonneg).
    replace (0 <? due P st e) with false in Last by (unfold due; lia).
    apply (Forall_inv Last _ (movable_without _ _ _ e Movable)) with S; [|split; [easy|lia]].
    intros T [HT%Within Out]. now apply excluding_sound.
Qed.

Lemma barren_by st next : (forall S, describes P F lows st S -> describes P F lows next S) ->
  barren next -> barren st.
Proof. intros Follows Next G Movable Within. apply Next; [easy|]. intros S HS. auto. Qed.

Lemma priced_sound st T S : describes P F lows st S ->
  describes P F lows (with_sieve st (sieve_of P st T (listed_parts st))) S.
Proof.
  intro D. assert (Fit : listed st <> None -> incl S (listed_parts st))
    by (unfold listed_parts; destruct (listed st); [intros _; exact (all_fitting _ _ _ D)|easy]).
  apply (sieve_sound P F lows st T D) in Fit. destruct sieve_of as [s gap], D.
  split; try assumption.
  intros t limit [[= <- <-]|]; auto.
Qed.

Lemma all_closed_sound steps : forall open,
  all_closed (downward P) steps open = true -> Forall barren open.
Proof.
  induction steps as [|step rest IH]; intros [|st later]; try easy.
  destruct step as [e|e|j t|c t|T|T|]; cbn [all_closed].
  - intros [He%and_then H%IH]%and_then. apply (covering_sound false _ e); [easy|lia|easy].
  - intros [[Down He%and_then]%and_then H%IH]%and_then.
    apply (covering_sound true _ e); [easy|lia|easy].
  - intros [Low [High Later]%Forall_cons_iff]%IH%Forall_cons_iff. constructor; [|easy].
    destruct (Z.le_gt_cases (lows j) t); [revert Low|revert High]; apply barren_by; intros S D;
      (apply with_ranges_sound; [easy|]); intros i Hi%(its_ranges _ _ _ _ _ D);
      (destruct (Z.eqb_spec i j); [subst i|easy]); (apply between_meet; [easy|]);
      apply between_iff; cbn; lia.
  - intros [Idle [Few [Many Later]%Forall_cons_iff]%IH%Forall_cons_iff]%and_then.
    constructor; [|easy]. intros G Movable Within. apply Many; [easy|]. intros S HS.
    apply using_more_sound; [auto|]. apply Z.nle_gt. intro Fewer.
    apply (Few _ (movable_within _ _ _ c t Movable)) with S; [|easy].
    intros T [HT%Within Own]. now apply using_at_most_sound.
  - intros [Gap H%IH]%and_then. constructor; [|easy].
    intros G _ Within S HS%Within%(priced_sound _ T).
    destruct sieve_of as [s gap].
    destruct (its_sieves _ _ _ _ _ HS s gap (in_eq _ _)) as [Signs%total_nonneg Sum].
    cbn [snd] in Gap. lia.
  - intros [Next Later]%IH%Forall_cons_iff. constructor; [|easy]. revert Next. apply barren_by.
    auto using refreshed_sound, priced_sound.
  - intros [Next Later]%IH%Forall_cons_iff. constructor; [|easy]. revert Next. apply barren_by.
    intros S D. apply with_list_sound; [easy|]. intros M [= <-]. exact (all_fitting _ _ _ D).
Qed.

Lemma tidied S : solved_by P F lows S ->
  tidy_solution P F lows (map (fun p => (fst p, tidy (snd p))) S).
Proof.
  intros [Lawful Placed Counted Afforded]. split; [split|].
  - intros q (p & <- & H%Lawful)%in_map_iff. revert H. apply lawful_permuted. symmetry.
    apply tidy_permutes.
  - intro e. unfold in_use. rewrite total_map.
    erewrite total_ext by (intros; apply occurrences_permuted, tidy_permutes). apply Placed.
  - intro c. unfold of_class. rewrite total_map. apply Counted.
  - intro j. rewrite total_map.
    erewrite total_ext by (intros; apply outlay_permuted, tidy_permutes).
    apply Afforded.
  - intros q (p & <- & _)%in_map_iff. apply tidy_twice.
Qed.
End Soundness.

Theorem by_parts steps : refuted_by_parts steps = true -> unsolvable P F.
Proof.
  intros [Sizes Closed]%and_then lows S Solved%tidied. revert Solved.
  apply (Forall_inv (all_closed_sound lows _ _ Closed)); [apply solutions_movable|].
  intros T [Solved Tidy]. now apply first_stage_sound.
Qed.
End Covers.
