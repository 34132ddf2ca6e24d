(** Spanning forests: how to find one, and that no forest on the same edges is larger. *)
From Certify Require Export MatroidWords Tables.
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

(** Counting components *)

Fixpoint root (F : list (Z * Z)) : Z -> Z :=
  match F with
  | [] => fun w => w
  | (u, v) :: rest => relabel (root rest) (root rest u) (root rest v)
  end.

Lemma root_labels F : labels F (root F).
Proof. induction F as [|[u v] F IH]; [apply labels_nothing|apply labels_edge; auto]. Qed.

Lemma root_linked F : forall w, linked F w (root F w).
Proof.
  intro w. apply root_labels. revert w. induction F as [|[u v] F IH]; [easy|]. intro w. simpl.
  unfold relabel.
  destruct (root F w =? root F u) eqn:Moved; rewrite <- IH, ?Moved;
    [now destruct (root F v =? _)|easy].
Qed.

Lemma root_root F w : root F (root F w) = root F w.
Proof. apply root_labels, backwards, root_linked. Qed.

Section Counting.
Variable vertices : list Z.
Hypothesis Distinct : NoDup vertices.

Definition among (F : list (Z * Z)) : Prop :=
  forall u v, In (u, v) F -> In u vertices /\ In v vertices.
Definition roots (F : list (Z * Z)) : list Z := filter (fun w => root F w =? w) vertices.

Lemma root_among F w : among F -> In w vertices -> In (root F w) vertices.
Proof.
  intro Among. enough (Same : forall u v, linked F u v -> In u vertices <-> In v vertices)
    by apply Same, backwards, root_linked.
  induction 1 as [u v Edge%Among| | |]; tauto.
Qed.

Lemma forest_roots F : among F -> forest F -> size (roots F) + size F = size vertices.
Proof.
  unfold roots. induction F as [|[u v] F IH]; intros Among.
  - intros _. rewrite size_filter, Z.add_0_r. apply total_ext. intros. cbn [root].
    now rewrite Z.eqb_refl.
  - intros [Apart Rest]. rewrite <- (root_labels F u v) in Apart.
    assert (Others : among F) by (intros s t H; apply Among; now right).
    rewrite <- (IH Others Rest), size_cons, !size_filter.
    rewrite <- (occurrences_once (root F u) vertices Distinct) at 1
      by (apply root_among, (Among u v); auto with datatypes).
    unfold occurrences. rewrite Z.add_assoc, <- total_add. f_equal. apply total_ext. intros w _.
    cbn [root]. unfold relabel.
    assert (root F u = w \/ root F v = w -> root F w = w) by (intros [<-| <-]; apply root_root).
    destruct (Z.eqb_spec (root F w) (root F u)); lia.
Qed.

Lemma fewer_roots F T : among F -> (forall u v, linked F u v -> linked T u v) ->
  size (roots T) <= size (roots F).
Proof.
  intros Among Coarser. rewrite <- (size_map (root F)). apply size_incl.
  - apply (NoDup_map_inv (root T)).
    rewrite map_map, (map_ext_in _ (fun w => w)), map_id; [now apply NoDup_filter|].
    intros w [_ Root%Z.eqb_eq]%filter_In. rewrite <- Root at 2.
    apply root_labels, backwards, Coarser, root_linked.
  - intros w (z & <- & [Hz _]%filter_In)%in_map_iff. apply filter_In.
    split; [now apply root_among|apply Z.eqb_eq, root_root].
Qed.
End Counting.

Lemma largest_forest F T :
  forest F -> forest T -> (forall u v, linked F u v -> linked T u v) -> size F <= size T.
Proof.
  intros HF HT Coarser. set (V := nodup Z.eq_dec (map fst (F ++ T) ++ map snd (F ++ T))).
  assert (Among : forall l, incl l (F ++ T) -> among V l).
  { intros l Sub u v H%Sub. unfold V. rewrite !nodup_In, !(in_app_iff (map _ _)).
    split; [left; exact (in_map fst _ _ H)|right; exact (in_map snd _ _ H)]. }
  pose proof (forest_roots V (NoDup_nodup _ _) F (Among F (incl_appl _ (incl_refl _))) HF).
  pose proof (forest_roots V (NoDup_nodup _ _) T (Among T (incl_appr _ (incl_refl _))) HT).
  pose proof (fewer_roots V (NoDup_nodup _ _) F T (Among F (incl_appl _ (incl_refl _))) Coarser).
  lia.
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

Fixpoint span (F : list (Z * Z)) : list (Z * Z) * components :=
  match F with
  | [] => ([], Components empty empty)
  | (u, v) :: rest =>
      let (kept, c) := span rest in
      let (a, b) := (find_label c u, find_label c v) in
      if a =? b then (kept, c)
      else ((u, v) :: kept,
            if shorter (members c a) (members c b) then absorb c a b else absorb c b a)
  end.
Definition spanning_forest (F : list (Z * Z)) : list (Z * Z) := fst (span F).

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

Lemma span_sound F : let (kept, c) := span F in
  tracks kept c /\ forest kept /\ (forall u v, In (u, v) F -> linked kept u v)
  /\ size kept <= size F /\ (size kept = size F -> kept = F).
Proof.
  induction F as [|[u v] F IH]; cbn [span].
  - split; [|easy]. unfold tracks, labels, members, find_label. cbn [label_of members_of].
    split; intros v w; rewrite !get_empty; [apply labels_nothing|simpl; intuition].
  - destruct (span F) as [kept c]. destruct IH as (Tracks & Forest & Spans & Size & All).
    rewrite size_cons. destruct (Z.eqb_spec (find_label c u) (find_label c v)) as [Same|Apart].
    + do 2 (split; [easy|]). split; [|lia]. intros s t [[= <- <-]|H]; [now apply Tracks|auto].
    + split; [destruct shorter; apply absorb_tracks; auto|]. rewrite (proj1 Tracks u v) in Apart.
      split; [easy|]. rewrite size_cons. split; [|split; [lia|intro; f_equal; apply All; lia]].
      intros s t [[= <- <-]|H%Spans]; [apply by_edge; now left|]. eapply linked_incl, H.
      auto with datatypes.
Qed.

Theorem spanning_forest_is_all F : size (spanning_forest F) = size F -> forest F.
Proof.
  unfold spanning_forest. generalize (span_sound F). destruct (span F) as [kept c].
  intros (_ & Forest & _ & _ & All) Same. now rewrite <- (All Same).
Qed.

Theorem spanning_forest_is_largest F A : forest F -> incl F A -> size F <= size (spanning_forest A).
Proof.
  unfold spanning_forest. generalize (span_sound A). destruct (span A) as [kept c].
  intros (_ & Forest & Spans & _) HF Sub. apply largest_forest; [easy..|].
  induction 1; eauto using linked.
Qed.
