(** Partition and laminar matroids. *)
From Certify Require Export Testers.
Open Scope Z_scope.

Lemma held_cons G e X : held G (e :: X) = Z.b2z (member e G) + held G X.
Proof. apply (size_filter_cons (fun e => member e G)). Qed.

Section Groups.
Variables (n : Z) (groups : list (list Z * Z)).

(* The numbered groups that hold an element. *)
Definition homes : Z -> list (Z * (list Z * Z)) :=
  let find := grouped fst (flat_map (fun g => map (fun e => (e, g)) (fst (snd g)))
                                    (numbered groups)) in
  fun e => map snd (find e).

Lemma in_homes g G c e : In (g, (G, c)) (homes e) <-> In (g, (G, c)) (numbered groups) /\ In e G.
Proof.
  unfold homes. rewrite grouped_eq, in_map_iff. setoid_rewrite filter_In.
  setoid_rewrite in_flat_map. setoid_rewrite in_map_iff. setoid_rewrite Z.eqb_eq. split.
  - intros (? & Same & (h & Hh & f & <- & Hf) & <-). cbn [fst snd] in *. now subst h.
  - intros [Hg He]. exists (e, (g, (G, c))). eauto 8.
Qed.

Lemma has_number G : In G groups -> exists g, In (g, G) (numbered groups).
Proof. rewrite <- (numbered_snd groups 0) at 1. intros ([g H] & <- & ?)%in_map_iff. eauto. Qed.

(* Groups that share an element are nested. *)
Definition nested : bool :=
  let (homes_of, members) := (homes, indexed [] (map fst groups)) in
  forallb (fun '(G, capacity) =>
    (0 <=? capacity) &&
    forallb (fun h => if included G (members h) then true else included (members h) G)
            (first_mentions (flat_map (fun e => map fst (homes_of e)) G))) groups.

Hypothesis Nested : nested = true.

Lemma nested_sound G c H d e :
  In (G, c) groups -> In (H, d) groups -> In e G -> In e H -> incl G H \/ incl H G.
Proof.
  intros [_ Each]%(tested Nested)%andb_prop [h Hh]%has_number InG InH.
  apply (fun Each => @tested _ _ _ h Each) in Each.
  - cbn beta in Each. rewrite indexed_eq, (lookup_map fst [] Hh : lookup _ _ h = H) in Each.
    rewrite <- !included_iff. destruct (included G H); auto.
  - apply in_first_mentions, in_flat_map. exists e. split; [easy|].
    now apply (in_map fst _ (h, (H, d))), in_homes.
Qed.

Lemma capacities_matroid : is_matroid (capacities n groups).
Proof.
  split; [|split].
  - now intros G c [Sign%Z.leb_le _]%(tested Nested)%andb_prop.
  - intros X Y _ HX Sub Fits G c Limit%Fits. eapply Z.le_trans; [|exact Limit].
    now apply filter_size_incl.
  - intros I a b c _ Hab Hc Ha Hb. apply Ha. intros G k HG. apply Z.nlt_ge. intro Over.
    apply Hb. intros H l HH.
    pose proof (Hab _ _ HG). pose proof (Hab _ _ HH). pose proof (Hc _ _ HG).
    pose proof (Hc _ _ HH). pose proof (nested_sound _ _ _ _ c HG HH) as Sub.
    rewrite !held_cons in *. rewrite <- !member_In in Sub.
    destruct (member c G), (member c H); [|lia..]. destruct Sub as [Sub|Sub]; [easy..| |].
    + specialize (Sub a). rewrite <- !member_In in Sub. lia.
    + specialize (Sub b). rewrite <- !member_In in Sub. lia.
Qed.

Definition counters : tester :=
  let homes_of := homes in
  Tester (table Z) empty (fun t e =>
    let own := homes_of e in
    if forallb (fun g => get 0 t (fst g) <? snd (snd g)) own
    then Some (fold_right (fun g u => put u (fst g) (1 + get 0 t (fst g))) t own) else None).

Lemma capacities_tests : tests (capacities n groups) counters.
Proof.
  split; [apply capacities_matroid|].
  exists (fun t X => forall g G c, In (g, (G, c)) (numbered groups) -> get 0 t g = held G X).
  split; [intros; apply get_empty|]. intros t X e Counts _ Fits. cbn [counters extend].
  destruct forallb eqn:Room; [split|].
  - intros g G c Hg. rewrite held_cons, <- (Counts _ _ _ Hg).
    replace (member e G) with (member g (map fst (homes e))).
    + clear. induction (homes e) as [|h own IH]; [easy|]. cbn [fold_right map member existsb].
      rewrite get_put, (Z.eqb_sym g). now destruct (Z.eqb_spec (fst h) g) as [->|].
    + apply eq_true_iff_eq. rewrite !member_In, in_map_iff. split.
      * intros ([h [H d]] & <- & [Hh He]%in_homes). now injection (numbered_unique Hg Hh) as ->.
      * exists (g, (G, c)). now rewrite in_homes.
  - intros G c HG. rewrite held_cons. destruct (member_spec e G) as [He|]; [|now apply Fits].
    apply has_number in HG as [g Hg]. rewrite <- (Counts _ _ _ Hg).
    pose proof (tested Room (proj2 (in_homes _ _ _ _) (conj Hg He))). cbn [fst snd] in *. lia.
  - intro Grown. apply not_true_iff_false in Room. apply Room, forallb_forall.
    intros [g [G c]] [Hg He%member_In]%in_homes. cbn [fst snd]. rewrite (Counts _ _ _ Hg).
    specialize (Grown G c (numbered_In _ _ _ Hg)). rewrite held_cons in Grown. lia.
Qed.
End Groups.

Definition capacities_testable n groups H := Testable _ _ (capacities_tests n groups H).
