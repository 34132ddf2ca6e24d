(** Quota matroids. *)
From Certify Require Export Testers.
Open Scope Z_scope.

Section Quota.
Variables (rank : Z) (group : list Z) (limits : list (Z * Z)).
Let M := quota rank group limits.
Let home := lookup (-1) group.

(* The size of X, with the places that the minimums still ask for. *)
Definition reserved (X : list Z) : Z :=
  size X + total (numbered limits) (fun '(g, (lo, _)) => Z.max 0 (lo - from_group group g X)).

Lemma from_group_cons g e X :
  from_group group g (e :: X) = Z.b2z (home e =? g) + from_group group g X.
Proof. apply (size_filter_cons (fun e => home e =? g)). Qed.

Lemma reserved_cons e X : reserved (e :: X)
  = reserved X + Z.b2z (fst (lookup (0, 0) limits (home e)) <=? from_group group (home e) X).
Proof.
  unfold reserved. rewrite size_cons.
  set (short := fun gl : Z * (Z * Z) => Z.b2z (from_group group (fst gl) X <? fst (snd gl))).
  rewrite (total_ext _ _ (fun gl => (let '(g, (lo, _)) := gl in Z.max 0 (lo - from_group group g X))
                                    - Z.b2z (fst gl =? home e) * short gl)), total_sub.
  2: { intros [g [lo hi]] _. unfold short. cbn [fst snd]. rewrite from_group_cons, Z.eqb_sym.
       destruct (g =? _); cbn [Z.b2z]; lia. }
  assert (0 <= home e < size limits \/ ~ 0 <= home e < size limits) as [Listed|Other] by lia.
  - rewrite (total_pick short (lookup_numbered (0, 0) _ _ Listed)). unfold short. cbn [fst snd].
    lia.
  - rewrite (total_zero _ (fun gl => _ * _)), lookup_outside; [|easy|].
    + assert (0 <= from_group group (home e) X) by apply size_nonneg. cbn [fst]. lia.
    + intros [g l] Hg%numbered_range. cbn [fst]. now replace (g =? _) with false by lia.
Qed.

Definition below_maximum (g count : Z) : Prop :=
  0 <= g < size limits -> count < snd (lookup (0, 0) limits g).

Lemma quota_grows e X : independent M X -> independent M (e :: X) <->
  below_maximum (home e) (from_group group (home e) X) /\ reserved (e :: X) <= rank.
Proof.
  intros [Maximums _]. apply and_iff_compat_r. split.
  - intros Grown Listed%(lookup_numbered (0, 0)). destruct (lookup _ limits _) as [lo hi].
    apply Grown in Listed. rewrite from_group_cons in Listed. cbn [snd]. lia.
  - intros Below g lo hi Hg. rewrite from_group_cons.
    destruct (Z.eqb_spec (home e) g) as [<-|]; [|now apply (Maximums g lo)].
    specialize (Below (numbered_range Hg)). rewrite (numbered_lookup _ Hg) in Below.
    cbn [snd Z.b2z] in *. lia.
Qed.

Lemma quota_hereditary : hereditary M.
Proof.
  intros X Y [HY _] HX Sub [Maximums Room]. split.
  - intros g lo hi Limit%Maximums. eapply Z.le_trans; [|exact Limit]. now apply filter_size_incl.
  - eapply Z.le_trans; [|exact Room]. change (reserved X <= reserved Y).
    assert (Alike : forall A B, Permutation A B -> reserved A = reserved B).
    { intros A B Same. unfold reserved. f_equal; [now apply total_permutation|]. apply total_ext.
      intros [g [lo hi]] _. unfold from_group.
      now rewrite !size_filter, (total_permutation _ _ _ Same). }
    rewrite (Alike Y (without Y X ++ X)).
    + induction (without Y X) as [|e l IH]; [easy|]. cbn [app]. rewrite reserved_cons. lia.
    + apply NoDup_Permutation; [easy|apply NoDup_append; [now apply NoDup_filter|easy|]|];
        intro e; rewrite ?in_app_iff, in_without; destruct (member_spec e X); intuition.
Qed.

Lemma quota_augments : augments M.
Proof.
  intros I a b c H Hab Hc. rewrite !(quota_grows _ _ Hc).
  assert (Hb : independent M (b :: I)) by (apply (rest_independent quota_hereditary a); by_members).
  assert (HI : independent M I) by (apply (rest_independent quota_hereditary c); by_members).
  apply (quota_grows _ _ Hb) in Hab. apply (quota_grows _ _ HI) in Hb, Hc. revert Hab Hb Hc.
  unfold below_maximum. rewrite !reserved_cons, !from_group_cons. clear.
  generalize (home a), (home b), (home c). intros f g h.
  destruct (Z.eqb_spec g f), (Z.eqb_spec h f), (Z.eqb_spec h g); subst; try easy; cbn [Z.b2z]; lia.
Qed.

Definition quota_counters : tester :=
  let '(home_of, limits_of, groups) := (indexed (-1) group, indexed (0, 0) limits, size limits) in
  Tester (table Z * Z) (empty, reserved []) (fun '(t, before) e =>
    let g := home_of e in
    let after := before + Z.b2z (fst (limits_of g) <=? get 0 t g) in
    if implb ((0 <=? g) && (g <? groups)) (get 0 t g <? snd (limits_of g)) && (after <=? rank)
    then Some (put t g (1 + get 0 t g), after) else None).

Lemma quota_tests : forallb (fun l => 0 <=? snd l) limits && (reserved [] <=? rank) = true ->
  tests M quota_counters.
Proof.
  intros [Signs Room%Z.leb_le]%andb_prop.
  split; [split; [split; [|easy]|auto using quota_hereditary, quota_augments]|].
  { now intros g lo hi H%numbered_In%(tested Signs)%Z.leb_le. }
  exists (fun s X => (forall g, get 0 (fst s) g = from_group group g X) /\ snd s = reserved X).
  split; [split; [intro; apply get_empty|easy]|]. intros [t before] X e [Counts Before] _ HX.
  cbn [fst snd] in *. cbn [quota_counters extend]. rewrite !indexed_eq, Counts, Before.
  fold (home e). rewrite <- reserved_cons.
  destruct (_ && (_ <=? rank)) eqn:Test; rewrite (quota_grows _ _ HX); unfold below_maximum; [|lia].
  split; [|lia]. split; [|easy]. intro g. cbn [fst]. rewrite get_put, from_group_cons.
  destruct (Z.eqb_spec (home e) g) as [->|]; [easy|apply Counts].
Qed.
End Quota.

Definition quota_testable rank group limits H := Testable _ _ (quota_tests rank group limits H).
