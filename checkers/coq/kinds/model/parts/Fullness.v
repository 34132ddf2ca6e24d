(** Where nothing is lost by emptying a part, a copy can move to any part that has room for it. *)
From Certify Require Export Stages.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

Section Fullness.
Variables (P : puzzle) (F : freedom) (lows : Z -> Z).
Let all := range (element_count P).

Definition only_above (l : limit) : bool :=
  let g := gauge_of l in
  negb (averaged g) &&& negb (zero_too l) &&& (0 <=? stride g)
  &&& between (fst (ends_of l), None) (offset g) &&& all_of (fun e => 0 <=? amount g e) all.
(* Each part adds a fee to sum j that has this sign, whatever it holds. *)
Definition flat_fees (sign j : Z) : bool :=
  all_of (fun c => let o := outlay_in (class_at P c) j in
                   (stride (linear_part o) =? 0) &&& (0 <=? sign * offset (linear_part o))
                   &&& if soft_limits o then true else false) (range (class_count P)).
Definition downward : bool :=
  (spread_count P =? 0)
  &&& all_of (fun j => flat_fees 1 j ||| (flat_fees (-1) j &&& (0 <=? allowance P j)))
             (range (sum_count P))
  &&& all_of (fun c => let k := class_at P c in
                       (asked_size k <=? Z.b2z (may_idle k)) &&& all_of only_above (limits_of k))
             (range (class_count P)).

Lemma flat_fee sign j c : flat_fees sign j = true -> 0 <= c < class_count P ->
  exists fee, 0 <= sign * fee /\ forall X, spent_on P j (c, X) = fee.
Proof.
  intros H Hc.
  destruct (and_then _ _ (passed_below H Hc)) as [[Zero%Z.eqb_eq Fee%Z.leb_le]%and_then Hard].
  eexists. split; [exact Fee|]. intro X. unfold spent_on, outlay_of, plain_reading. cbn [fst].
  rewrite Zero. destruct soft_limits; [cbn [total]; ring|easy].
Qed.

Definition can_add (c : Z) (X : list Z) (e : Z) : bool :=
  let k := class_at P c in
  all_of (keeps (e :: X)) (limits_of k) &&& (size X <? largest k)
  &&& (occurrences e X <? room_in P c e) &&& is_free F (e :: X).
Definition unless_idle (c : Z) (X : list Z) : list piece :=
  if may_idle (class_at P c) && (size X =? 0) then [] else [(c, X)].

(* A family of ways to finish an answer. *)
Record movable (G : list piece -> Prop) : Prop := {
  any_order : forall S T, Permutation S T -> G S -> G T;
  any_move : downward = true -> forall c X d Y Y' e S,
    G ((c, X) :: (d, Y) :: S) -> Permutation Y (e :: Y') -> can_add c X e = true ->
    G ((c, tidy (e :: X)) :: unless_idle d (tidy Y') ++ S) }.

Lemma in_use_moved c X d Y Y' e S f : Permutation Y (e :: Y') ->
  in_use ((c, tidy (e :: X)) :: unless_idle d (tidy Y') ++ S) f = in_use ((c, X) :: (d, Y) :: S) f.
Proof.
  intro Same. unfold in_use. cbn [total snd]. rewrite total_app, (occurrences_permuted _ _ _ Same).
  rewrite (occurrences_permuted _ _ _ (tidy_permutes _)), !occurrences_cons.
  rewrite <- (occurrences_permuted _ _ _ (tidy_permutes Y')). unfold unless_idle.
  on_test Idle; cbn [total snd]; [|lia]. destruct (tidy Y') as [|a l]; [cbn; lia|].
  pose proof (size_cons a l). pose proof (size_nonneg l). lia.
Qed.

Lemma lawful_grown c X e : spread_count P = 0 -> lawful P F lows c X -> In e all ->
  can_add c X e = true -> lawful P F lows c (e :: X).
Proof.
  intros None Law He [[[Limits Size]%and_then Room]%and_then Free]%and_then.
  split; [apply Law|apply incl_cons; [easy|apply Law]| | |now apply all_of_iff|easy|lia].
  - intros f Hf. rewrite occurrences_cons. destruct (Z.eqb_spec f e); [subst; cbn [Z.b2z]; lia|].
    apply Law. destruct Hf; congruence.
  - pose proof (its_size Law). rewrite size_cons. lia.
Qed.

Lemma lawful_shrunk c e X : downward = true -> lawful P F lows c (e :: X) ->
  may_idle (class_at P c) && (size X =? 0) = false -> lawful P F lows c X.
Proof.
  intros [[None _]%and_then Down]%and_then
    [Class [He Range]%incl_cons_inv Copies Size Limits Free _] Used.
  destruct (and_then _ _ (passed_below Down Class)) as [Asked Above].
  split; [easy|easy| | | |eapply free_rest, Free|clear - None; lia].
  - intros f Hf%(in_cons e)%Copies. rewrite occurrences_cons in Hf. lia.
  - rewrite size_cons in Size. pose proof (size_nonneg X). lia.
  - intros l Hl. specialize (Limits l Hl). apply (passed Above) in Hl
      as [[[[Plain%negb_true_iff Hard%negb_true_iff]%and_then Stride]%and_then Low]%and_then
        Signs]%and_then.
    unfold keeps, divides_evenly, reading, plain_reading in *. rewrite Plain, Hard in *.
    apply or_else in Limits as [Kept%between_iff|]; [|easy]. apply between_iff in Low.
    rewrite (proj2 (between_iff _ _)); [easy|]. pose proof (passed Signs He) as Own.
    assert (Rest : 0 <= total X (amount (gauge_of l)))
      by (apply total_nonneg; intros f Hf%Range%(passed Signs); now apply Z.leb_le).
    cbn [total fst snd] in *. clear - Kept Low Own Rest Stride.
    destruct (fst (ends_of l)), (snd (ends_of l)); nia.
Qed.

Definition tidy_solution (S : list piece) : Prop :=
  solved_by P F lows S /\ forall p, In p S -> tidy (snd p) = snd p.

Theorem solutions_movable : movable tidy_solution.
Proof.
  split.
  { intros S T Same [Solved Tidy]. split; [eauto using solved_permuted|]. intro. rewrite <- Same.
    auto. }
  intros Down c X d Y Y' e S [[Lawful Placed Counted Afforded] Tidy] Same Added.
  pose proof (Lawful _ (in_eq _ _)) as LX. pose proof (Lawful _ (in_cons _ _ _ (in_eq _ _))) as LY.
  cbn [fst snd] in LX, LY. apply (lawful_permuted _ _ _ _ _ _ Same) in LY.
  pose proof (and_then _ _ Down) as [[None%Z.eqb_eq Sums]%and_then _]. split; [split|].
  - intros p [<-|[Hp|Hp]%in_app_iff]; [| |auto using in_cons].
    + apply (lawful_permuted _ _ _ _ _ _ (Permutation_sym (tidy_permutes _))), lawful_grown;
        try easy.
      apply LY, in_eq.
    + unfold unless_idle in Hp. rewrite (size_permuted _ _ (tidy_permutes _)) in Hp.
      destruct (_ && _) eqn:Used; [easy|]. destruct Hp as [<-|[]].
      apply (lawful_permuted _ _ _ _ _ _ (Permutation_sym (tidy_permutes _))).
      now apply (lawful_shrunk _ e).
  - intro f. rewrite (in_use_moved _ _ _ _ _ _ _ _ Same). apply Placed.
  - intros k Hk%Counted. unfold of_class, unless_idle in *. cbn [total fst] in *. rewrite total_app.
    clear - Hk. destruct (_ && _) eqn:Idle; cbn [total fst]; [|lia].
    destruct (Z.eqb_spec k d); [subst k|]; cbn [Z.b2z] in *; lia.
  - intros j Hj. specialize (Afforded j Hj). cbn [total] in *. rewrite total_app.
    unfold unless_idle.
    destruct (or_else _ _ (passed_below Sums Hj)) as [Flat|[Flat Room]%and_then];
      destruct (flat_fee _ _ _ Flat (its_class LX)) as (a & Own & A),
               (flat_fee _ _ _ Flat (its_class LY)) as (b & Fee & B).
    + clear - Afforded A B Fee. destruct (_ && _); cbn [total]; rewrite ?A, ?B in *; lia.
    + assert (Rest : total S (spent_on P j) <= total S (fun _ => 0)).
      { apply total_le. intros [k Z] Hp%(in_cons (d, Y))%(in_cons (c, X))%Lawful%its_class.
        destruct (flat_fee _ _ k Flat Hp) as (fee & Sign & ->). clear - Sign. lia. }
      rewrite total_const in Rest. clear - Rest Room A B Own Fee.
      destruct (_ && _); cbn [total]; rewrite ?A, ?B; lia.
  - intros p [<-|[Hp|Hp]%in_app_iff]; [apply tidy_twice| |auto using in_cons].
    unfold unless_idle in Hp. destruct (_ && _); [easy|]. destruct Hp as [<-|[]]. apply tidy_twice.
Qed.

Lemma movable_after G p : movable G -> movable (fun S => G (p :: S)).
Proof.
  intros [Order Move]. split; [eauto|]. intros Down c X d Y Y' e S HS Same Added.
  eapply Order; [|apply (Move Down c X d Y Y' e (p :: S)); [|easy..]].
  - symmetry. apply (Permutation_middle (_ :: _)).
  - revert HS. apply Order, (Permutation_middle [_; _]).
Qed.

Lemma movable_without G e : movable G -> movable (fun S => G S /\ in_use S e = 0).
Proof.
  intros [Order Move]. split.
  - intros S T Same [HS Unused]. split; [eauto|]. now rewrite <- Unused; apply total_permutation.
  - intros Down c X d Y Y' f S [HS Unused] Same Added. split; [eauto|].
    now rewrite (in_use_moved _ _ _ _ _ _ _ _ Same).
Qed.

(* A move can empty a part, but never starts one. *)
Lemma movable_within G k t : movable G -> movable (fun S => G S /\ of_class S k <= t).
Proof.
  intros [Order Move]. split; unfold of_class.
  - intros S T Same [HS Few]. split; [eauto|]. now rewrite <- (total_permutation _ _ _ Same).
  - intros Down c X d Y Y' f S [HS Few] Same Added. split; [eauto|]. unfold unless_idle.
    clear - Few. destruct (_ && _); cbn [app total fst] in *; lia.
Qed.

Definition is_full (st : stage) (p : piece) : bool :=
  negb (any_of (fun e => (occurrences e (snd p) <? due P st e) &&& can_add (fst p) (snd p) e) all).

Theorem filled G st e : movable G -> downward = true ->
  (forall S, G S -> describes P F lows st S) -> forall c X S, G ((c, X) :: S) -> In e X ->
  exists Z T, G ((c, Z) :: T) /\ In e Z /\ is_full st (c, Z) = true.
Proof.
  intros [Order Move] Down Described c X.
  remember (Z.to_nat (largest (class_at P c) - size X)) as spare eqn:Spare. revert X Spare.
  induction spare as [spare IH] using lt_wf_ind. intros X Spare S HS He.
  destruct (is_full st (c, X)) eqn:Full; [eauto|].
  apply negb_false_iff, any_of_iff in Full as (f & Hf%in_range & [Due Added]%and_then).
  apply (its_stock _ _ _ _ _ (Described _ HS)) in Hf. unfold in_use, due in *.
  cbn [total fst snd] in *. pose proof (occurrences_nonneg f X).
  destruct (in_use_somewhere S f) as ([d Y] & [T Moved]%to_front & [Y' Same]%to_front);
    [unfold in_use; lia|].
  apply (Order _ _ (perm_skip _ Moved)) in HS. apply (Move Down _ _ _ _ Y' f) in HS; [|easy..].
  eapply IH; [|reflexivity|exact HS|rewrite tidy_permutes; now right].
  rewrite (size_permuted _ _ (tidy_permutes _)), size_cons.
  apply and_then in Added as [[[_ Size]%and_then _]%and_then _]. lia.
Qed.
End Fullness.
