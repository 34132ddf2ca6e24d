(** For any matroid with a tester: the greedy algorithm, ranks, independence and bases. *)
From Certify Require Export Testers.
Open Scope Z_scope.

Section Matroid.
Context (M : matroid) {Tested : testable M}.

Lemma matroid_laws : is_matroid M.
Proof. apply (tester_tests M). Qed.

(* The list is read from its end. *)
Fixpoint run (l : list Z) : state (tester_of M) * list Z :=
  match l with
  | [] => (initial _, [])
  | e :: rest =>
      let (s, G) := run rest in match extend _ s e with Some t => (t, e :: G) | None => (s, G) end
  end.
Definition greedy (l : list Z) : list Z := snd (run l).

Lemma greedy_step e l : greedy (e :: l) = greedy l \/ greedy (e :: l) = e :: greedy l.
Proof. unfold greedy. cbn [run]. destruct (run l), extend; auto. Qed.

Lemma greedy_incl l : incl (greedy l) l.
Proof.
  induction l as [|e l IH]; [easy|]. destruct (greedy_step e l) as [-> | ->]; auto with datatypes.
Qed.

Lemma run_sound stands l : decides M (tester_of M) stands -> subset (elements M) l ->
  stands (fst (run l)) (greedy l) /\ independent_set M (greedy l) /\ @blocks M (greedy l) l.
Proof.
  intros [Start Step]. induction l as [|e l IH].
  { intro. split; [easy|split; [split; [easy|apply matroid_laws]|now intros e]]. }
  intros (Range & Fresh & (Stands & HG & Blocks)%IH)%subset_cons. pose proof (greedy_incl l) as Sub.
  unfold greedy in *. cbn [run]. destruct (run l) as [s G]. cbn [fst snd] in *.
  assert (Grown : subset (elements M) (e :: G))
    by (apply subset_cons; split; [easy|split; [auto|apply HG]]).
  specialize (Step s G e Stands Grown (proj2 HG)). destruct extend; cbn [fst snd].
  - split; [easy|split; [easy|]]. intros f [<-|Hf] H; [destruct H as [H _]; clear - H; by_members|].
    apply (Blocks f Hf), (smaller_set matroid_laws _ _ H); [|clear; by_members].
    exact (NoDup_remove_1 [f] G e (proj1 (proj1 H))).
  - do 2 (split; [easy|]). intros f [<-|Hf]; [now intros []|auto].
Qed.

Lemma greedy_independent l : subset (elements M) l -> independent_set M (greedy l).
Proof. destruct (tester_tests M) as (_ & stands & Decides). apply (run_sound _ _ Decides). Qed.

Lemma greedy_largest l X :
  subset (elements M) l -> independent_set M X -> incl X l -> size X <= size (greedy l).
Proof.
  destruct (tester_tests M) as (Laws & stands & Decides).
  intros (_ & HG & Blocks)%(run_sound _ _ Decides) HX Sub.
  apply (blocked_is_largest Laws); [easy..|]. intros e He. now apply Blocks, Sub.
Qed.

(** Ranks *)

Definition rank_of (A : list Z) : Z := size (if is_subset (elements M) A then greedy A else A).

Lemma rank_of_subset A : subset (elements M) A -> rank_of A = size (greedy A).
Proof. unfold rank_of. now intros ->%is_subset_complete. Qed.

Lemma rank_of_superset X A : independent_set M X -> incl X A -> size X <= rank_of A.
Proof.
  intros HX Sub. unfold rank_of. destruct is_subset eqn:HA; [|apply size_incl; [apply HX|easy]].
  apply greedy_largest; auto using is_subset_sound.
Qed.

Theorem check_rank A r : is_subset (elements M) A && (rank_of A =? r) = true -> has_rank M A r.
Proof.
  intros [HA%is_subset_sound <-%Z.eqb_eq]%andb_prop. split; [|intro; apply rank_of_superset].
  exists (greedy A). rewrite rank_of_subset by easy. auto using greedy_independent, greedy_incl.
Qed.

Lemma held_rank X A : independent_set M X -> held A X <= rank_of A.
Proof.
  intro HX. apply rank_of_superset; [now apply (filtered_set matroid_laws)|].
  now intros e [_ He%member_In]%filter_In.
Qed.

Theorem rank_of_sound X A : subset (elements M) X -> NoDup A -> independent M X ->
  total A (fun e => Z.b2z (member e X)) <= rank_of A.
Proof.
  intros HX HA Independent. rewrite <- size_filter. unfold size.
  rewrite total_common by (easy || apply HX). now apply held_rank.
Qed.

(** Independent sets and bases *)

Definition is_independent (X : list Z) : bool :=
  is_subset (elements M) X && (size X <=? size (greedy X)).

Theorem is_independent_iff X : is_independent X = true <-> independent_set M X.
Proof.
  unfold is_independent. rewrite andb_true_iff, Z.leb_le. split.
  - intros [HX%is_subset_sound All]. pose proof (greedy_independent X HX) as HG.
    apply (smaller_set matroid_laws _ _ HG); [apply HX|].
    apply same_size_incl; [apply HG|easy|apply greedy_incl].
  - intro HX. split; [apply is_subset_complete, HX|apply greedy_largest; easy || apply HX].
Qed.

Theorem is_independent_sound X : is_independent X = true -> independent M X.
Proof. now intros [_ H]%is_independent_iff. Qed.

Definition full_rank : Z := size (greedy (range (elements M))).

Lemma full_rank_sound X : subset (elements M) X -> independent M X -> size X <= full_rank.
Proof. intros HX Independent. apply greedy_largest; [apply subset_all|easy|apply HX]. Qed.

Lemma basis_iff X : basis M X <-> independent_set M X /\ size X = full_rank.
Proof.
  split.
  - intros (HX & Independent & Largest). split; [easy|].
    apply Z.le_antisymm; [now apply full_rank_sound|].
    apply Largest; apply greedy_independent, subset_all.
  - intros [[HX Independent] Size]. do 2 (split; [easy|]). rewrite Size. apply full_rank_sound.
Qed.

Lemma basis_size X : basis M X -> size X = full_rank.
Proof. apply basis_iff. Qed.

Lemma greedy_basis : basis M (greedy (range (elements M))).
Proof. apply basis_iff. auto using greedy_independent, subset_all. Qed.

Definition is_basis : list Z -> bool :=
  let rank := full_rank in fun X => if size X =? rank then is_independent X else false.

Theorem is_basis_iff X : is_basis X = true <-> basis M X.
Proof.
  unfold is_basis. rewrite basis_iff, <- is_independent_iff, <- Z.eqb_eq.
  now destruct (size X =? _).
Qed.

Theorem is_basis_sound X : is_basis X = true -> basis M X.
Proof. apply is_basis_iff. Qed.

Theorem check_bases l : (let test := is_basis in forallb test l) = true -> Forall (basis M) l.
Proof. intro H. apply Forall_forall. intros X HX. apply is_basis_sound, (tested H HX). Qed.
End Matroid.
