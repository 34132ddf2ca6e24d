(** Splits whose makespan or spread is within a threshold, with loads counted in whole units. *)
From Certify Require Export Splits.
Open Scope Z_scope.

Inductive goal := Makespan | Spread.

(* The question that a bound answers with "there is none". *)
Record search := Search {
  matroid_of : matroid; search_tester : testable matroid_of; request_of : request; goal_of : goal;
  mass_of : Z -> Z; threshold : Z }.
#[global] Existing Instance search_tester.

Definition load (S : search) (X : list Z) : Z := total X (mass_of S).

Definition found (S : search) (parts : list (list Z)) : Prop :=
  is_split (matroid_of S) (request_of S) parts /\
  forall X Y, In X parts -> In Y parts ->
    load S X - match goal_of S with Makespan => 0 | Spread => load S Y end <= threshold S.

Definition well_posed (S : search) : Prop :=
  1 <= part_count (request_of S) /\ forall e, 0 <= mass_of S e.

Definition sound (refuter : search -> bool) : Prop :=
  forall S, well_posed S -> refuter S = true -> forall parts, ~ found S parts.

Definition heaviest_first (S : search) : list Z :=
  map snd (sort (fun a b => fst b <=? fst a)
                (map (fun e => (mass_of S e, e)) (range (elements (matroid_of S))))).

Lemma heaviest_subset S t : subset (elements (matroid_of S)) (firstn t (heaviest_first S)).
Proof.
  assert (All : Permutation (heaviest_first S) (range (elements (matroid_of S))))
    by (unfold heaviest_first; now rewrite sort_permutes, map_map, map_id).
  rewrite <- (firstn_skipn t (heaviest_first S)) in All. exact (subset_front _ _ _ All).
Qed.

Lemma found_permutation S parts others :
  Permutation parts others -> found S parts -> found S others.
Proof.
  intros Same [(Size & Cover & Each & Even & Minimums) Within].
  assert (Back : forall X, In X others -> In X parts)
    by (intro; now apply Permutation_in, Permutation_sym).
  split; [|auto]. split; [|split; [|split; [|split]]]; [| | |auto|unfold meet_minimums in *; eauto].
  - rewrite <- Size. symmetry. now apply total_permutation.
  - rewrite <- Cover, <- (map_id parts), <- (map_id others), <- !flat_map_concat_map.
    now apply Permutation_flat_map.
  - now rewrite <- Same.
Qed.

Definition ceiling (a b : Z) : Z := - (- a / b).

Lemma ceiling_le a b c : 0 < b -> a <= b * c -> ceiling a b <= c.
Proof.
  intros Hb H. unfold ceiling. enough (- c <= - a / b) by lia. apply Z.div_le_lower_bound; lia.
Qed.

Lemma total_at_most {A} (l : list A) f a top :
  In a l -> (forall b, In b l -> f b <= top) -> total l f <= f a + (size l - 1) * top.
Proof.
  intros Ha Top. pose proof (total_term l (fun b => top - f b) a) as H.
  rewrite total_sub, total_const in H. enough (top - f a <= top * size l - total l f) by lia.
  apply H; [|easy]. intros b Hb%Top. lia.
Qed.

Lemma total_at_least {A} (l : list A) f a bottom :
  In a l -> (forall b, In b l -> bottom <= f b) -> f a + (size l - 1) * bottom <= total l f.
Proof.
  intros Ha Bottom. pose proof (total_at_most l (fun b => -1 * f b) a (- bottom) Ha) as H.
  rewrite total_scale in H. enough (-1 * total l f <= -1 * f a + (size l - 1) * - bottom) by lia.
  apply H. intros b Hb%Bottom. lia.
Qed.

Lemma even_share {A} (l : list A) f a :
  (forall b c, In b l -> In c l -> f b <= f c + 1) -> In a l ->
  total l f / size l <= f a <= ceiling (total l f) (size l).
Proof.
  intros Even Ha. assert (Size : 1 <= size l) by (now apply (total_term l (fun _ => 1) a)).
  pose proof (total_at_most l f a (f a + 1) Ha (fun b Hb => Even b a Hb Ha)).
  assert (f a + (size l - 1) * (f a - 1) <= total l f)
    by (apply total_at_least; [easy|]; intros b Hb; specialize (Even a b Ha Hb); lia).
  unfold ceiling. enough (total l f / size l < f a + 1 /\ - total l f / size l < 1 - f a) by lia.
  split; apply Z.div_lt_upper_bound; lia.
Qed.

(** Any list can be put in the order of a key. *)

Fixpoint in_order {A} (key : A -> Z) (l : list A) : Prop :=
  match l with [] => True | a :: rest =>
    (forall b, In b rest -> key a <= key b) /\ in_order key rest end.

Lemma can_order {A} (key : A -> Z) l : exists m, Permutation l m /\ in_order key m.
Proof.
  induction l as [|a l (m & Same & Ordered)]; [now exists []|].
  enough (exists m', Permutation (a :: m) m' /\ in_order key m') as (m' & ? & ?)
    by (exists m'; now rewrite Same).
  clear Same. induction m as [|b m IH]; [now exists [a]|]. destruct Ordered as [First Rest].
  destruct (Z.le_gt_cases (key a) (key b)).
  - exists (a :: b :: m). repeat split; try easy. intros c [<-|Hc%First]; lia.
  - destruct (IH Rest) as (m' & Same & Ordered). exists (b :: m').
    split; [rewrite <- Same; constructor|].
    split; [|easy]. intros c [<-|Hc]%(Permutation_in _ (Permutation_sym Same)); [lia|auto].
Qed.

Lemma in_order_app {A} (key : A -> Z) l m a b :
  in_order key (l ++ m) -> In a l -> In b m -> key a <= key b.
Proof. induction l as [|c l IH]; [easy|]. intros [First Rest] [<-|Ha] Hb; auto with datatypes. Qed.

Lemma has_least {A} (key : A -> Z) l :
  1 <= size l -> exists a, In a l /\ forall b, In b l -> key a <= key b.
Proof.
  destruct (can_order key l) as ([|a m] & Same & Ordered);
    [now apply Permutation_sym, Permutation_nil in Same as ->|].
  exists a. setoid_rewrite Same. split; [now left|]. intros b [<-|Hb]; [easy|now apply Ordered].
Qed.
