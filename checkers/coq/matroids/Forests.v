(** Graphic matroids. *)
From Certify Require Export Testers.
Open Scope Z_scope.

Lemma linked_incl F F' u v : incl F F' -> linked F u v -> linked F' u v.
Proof. induction 2; eauto using linked. Qed.

Lemma forest_filter {A} (ends : A -> Z * Z) test l :
  forest (map ends l) -> forest (map ends (filter test l)).
Proof.
  induction l as [|a l IH]; simpl; [easy|]. destruct (ends a) eqn:Ends. intros [Apart Rest%IH].
  destruct (test a); simpl; rewrite ?Ends; [|easy]. split; [|easy]. contradict Apart.
  eapply linked_incl, Apart. apply incl_map, incl_filter.
Qed.

(** A labelling names each vertex's component. A new edge gives one component the other's name. *)

Definition labels (F : list (Z * Z)) (label : Z -> Z) : Prop :=
  forall u v, label u = label v <-> linked F u v.
Definition relabel (label : Z -> Z) (old new w : Z) : Z := if label w =? old then new else label w.

Lemma labels_nothing : labels [] (fun w => w).
Proof. split; [intros ->; apply to_itself|induction 1; congruence || easy]. Qed.

Lemma labels_edge F label u v a b : labels F label -> (a, b) = (u, v) \/ (a, b) = (v, u) ->
  labels ((u, v) :: F) (relabel label (label a) (label b)).
Proof.
  intros Labels Ends s t. unfold relabel. split.
  - assert (Old : forall s t, label s = label t -> linked ((u, v) :: F) s t)
      by (intros ? ? ?%Labels; eapply linked_incl; [|eassumption]; auto with datatypes).
    assert (New : linked ((u, v) :: F) a b)
      by (destruct Ends as [[= -> ->]|[= -> ->]]; [|apply backwards]; apply by_edge; now left).
    destruct (Z.eqb_spec (label s) (label a)), (Z.eqb_spec (label t) (label a)); intro Same.
    + apply Old. congruence.
    + apply (by_way_of _ _ a), (by_way_of _ _ b); auto.
    + apply (by_way_of _ _ b), (by_way_of _ _ a); auto using backwards.
    + auto.
  - induction 1 as [s t [[= <- <-]|Edge]| | |]; try congruence.
    + destruct Ends as [[= -> ->]|[= -> ->]]; rewrite Z.eqb_refl; now destruct Z.eqb.
    + now rewrite (proj2 (Labels s t) (by_edge _ _ _ Edge)).
Qed.

Lemma has_labels F : exists label, labels F label.
Proof.
  induction F as [|[u v] F [label IH]]; eexists; [apply labels_nothing|].
  apply (labels_edge _ _ _ _ u v IH). now left.
Qed.

Lemma linked_cons F label u v s t : labels F label -> linked ((u, v) :: F) s t <->
  label s = label t \/ label s = label u /\ label t = label v
                    \/ label s = label v /\ label t = label u.
Proof.
  intro Labels. rewrite <- (labels_edge F label u v u v Labels (or_introl eq_refl) s t).
  unfold relabel. destruct (Z.eqb_spec (label s) (label u)), (Z.eqb_spec (label t) (label u)); lia.
Qed.

Lemma forest_permutation F G : Permutation F G -> forest F -> forest G.
Proof.
  induction 1 as [|[u v] F G Same IH|[u v] [s t] F|]; cbn [forest]; auto.
  - intros [Apart Rest]. split; [|auto]. contradict Apart. eapply linked_incl, Apart.
    intro. now rewrite Same.
  - destruct (has_labels F) as [label Labels].
    rewrite !(linked_cons _ _ _ _ _ _ Labels), <- !(Labels _ _).
    intros (First & Second & Forest). split; [lia|split; [lia|easy]].
Qed.

Lemma graphic_matroid ends : is_matroid (graphic ends).
Proof.
  split; [easy|split].
  - intros X Y [HY _] HX Sub Forest%(forest_filter _ (fun e => member e X)). revert Forest.
    now apply forest_permutation, Permutation_map, members_within.
  - intros I a b c _. cbn [graphic independent map].
    destruct (has_labels (map (lookup (0, 0) ends) I)) as [label Labels].
    destruct (lookup _ _ a), (lookup _ _ b), (lookup _ _ c). cbn [forest].
    rewrite !(linked_cons _ _ _ _ _ _ Labels), <- !(Labels _ _).
    intros (Ha & Hb & Forest) [Hc _] Fa Fb. apply Fa. split; [|easy]. intro La.
    apply Fb. split; [|easy]. lia.
Qed.

(** The quick labelling: tables of labels and of members, in which the smaller component moves. *)

Record components := Components { label_of : table Z; members_of : table (list Z) }.
Definition find_label (c : components) (w : Z) : Z := get w (label_of c) w.
Definition members (c : components) (l : Z) : list Z := get [l] (members_of c) l.
Definition absorb (c : components) (old new : Z) : components :=
  Components (fold_right (fun w t => put t w new) (label_of c) (members c old))
             (put (members_of c) new (members c old ++ members c new)).

Fixpoint shorter {A} (l m : list A) : bool :=
  match l, m with [], _ => true | _, [] => false | _ :: l', _ :: m' => shorter l' m' end.

Definition tracks (F : list (Z * Z)) (c : components) : Prop :=
  labels F (find_label c) /\
  forall v w, In w (members c (find_label c v)) <-> find_label c w = find_label c v.

Lemma absorb_tracks F c u v a b : tracks F c -> (a, b) = (u, v) \/ (a, b) = (v, u) ->
  tracks ((u, v) :: F) (absorb c (find_label c a) (find_label c b)).
Proof.
  intros [Labels Members] Ends. set (d := absorb _ _ _).
  assert (Find : forall w, find_label d w
    = relabel (find_label c) (find_label c a) (find_label c b) w).
  { intro w. unfold relabel.
    replace (find_label c w =? _) with (member w (members c (find_label c a)))
      by (apply eq_true_iff_eq; now rewrite member_In, Members, Z.eqb_eq).
    unfold find_label at 1. cbn [d absorb label_of]. induction (members c _) as [|m l IH]; [easy|].
    cbn [fold_right member existsb]. rewrite get_put, Z.eqb_sym. now destruct (w =? m). }
  split; [intros s t; rewrite !Find; now apply labels_edge|].
  intros s w. unfold members at 1. cbn [d absorb members_of]. fold d. rewrite get_put, !Find.
  unfold relabel.
  destruct (Z.eqb_spec (find_label c s) (find_label c a));
    [rewrite Z.eqb_refl|destruct (Z.eqb_spec (find_label c b) (find_label c s))];
    fold (members c (find_label c s)); rewrite ?in_app_iff, !Members;
    destruct (Z.eqb_spec (find_label c w) (find_label c a)); lia.
Qed.

Definition joiner (ends : list (Z * Z)) : tester :=
  let ends_of := indexed (0, 0) ends in
  Tester components (Components empty empty) (fun c e =>
    let (u, v) := ends_of e in
    let (a, b) := (find_label c u, find_label c v) in
    if a =? b then None
    else Some (if shorter (members c a) (members c b) then absorb c a b else absorb c b a)).

Lemma graphic_tests ends : tests (graphic ends) (joiner ends).
Proof.
  split; [apply graphic_matroid|]. exists (fun c X => tracks (map (lookup (0, 0) ends) X) c). split.
  - unfold tracks, labels, members, find_label. cbn [joiner initial label_of members_of].
    split; intros v w; rewrite !get_empty; [apply labels_nothing|simpl; intuition].
  - intros c X e Tracks _ Forest. cbn [joiner extend graphic independent map] in *.
    rewrite indexed_eq. destruct (lookup _ _ e) as [u v]. cbn [forest].
    destruct (Z.eqb_spec (find_label c u) (find_label c v)) as [Same|Same];
      rewrite (proj1 Tracks u v) in Same; [tauto|].
    split; [destruct shorter; apply absorb_tracks; auto|easy].
Qed.

Definition graphic_testable ends := Testable _ _ (graphic_tests ends).
