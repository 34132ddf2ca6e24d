(** What each class of matroids must supply: the axioms, and a test that adds elements one by one.
    From these, a set that cannot grow is a largest one. *)
From Certify Require Export MatroidWords Subsets.
Open Scope Z_scope.

Definition hereditary (M : matroid) : Prop := forall X Y,
  subset (elements M) Y -> NoDup X -> incl X Y -> independent M Y -> independent M X.

(* The smallest case of augmentation, which implies the others. *)
Definition augments (M : matroid) : Prop := forall I a b c,
  subset (elements M) (a :: b :: c :: I) -> independent M (a :: b :: I) -> independent M (c :: I) ->
  ~ independent M (a :: c :: I) -> ~ independent M (b :: c :: I) -> False.

Definition is_matroid (M : matroid) : Prop := independent M [] /\ hereditary M /\ augments M.

Record tester := Tester { state : Type; initial : state; extend : state -> Z -> option state }.

(* [stands s X] says that the state s stands for the set X. *)
Definition decides (M : matroid) (T : tester) (stands : state T -> list Z -> Prop) : Prop :=
  stands (initial T) [] /\
  forall s X e, stands s X -> subset (elements M) (e :: X) -> independent M X ->
    match extend T s e with
    | Some t => stands t (e :: X) /\ independent M (e :: X)
    | None => ~ independent M (e :: X)
    end.

Definition tests (M : matroid) (T : tester) : Prop :=
  is_matroid M /\ exists stands, decides M T stands.

Class testable (M : matroid) := Testable { tester_of : tester; tester_tests : tests M tester_of }.
Arguments tester_of M {_}.
Arguments tester_tests M {_}.

(* For the few goals about which of some elements are in which lists. *)
Ltac by_members := unfold incl in *; rewrite ?subset_cons in *; cbn [In] in *;
  intuition (subst; eauto).

Lemma rest_independent {M} (Down : hereditary M) e X :
  subset (elements M) (e :: X) -> independent M (e :: X) -> independent M X.
Proof. intro H. apply Down; [easy|now apply subset_cons in H as (_ & _ & H & _)|now right]. Qed.

Lemma has_state {M T stands} (Down : hereditary M) (Decides : decides M T stands) X :
  subset (elements M) X -> independent M X -> exists s, stands s X.
Proof.
  induction X as [|e X IH]; intros H HX; [eexists; apply Decides|].
  pose proof (rest_independent Down _ _ H HX) as Rest. destruct IH as [s Hs]; [by_members|easy|].
  pose proof (proj2 Decides s X e Hs H Rest). destruct extend as [t|]; [now exists t|easy].
Qed.

Lemma tests_alike M N T : tests M T -> elements N = elements M ->
  (forall X, subset (elements M) X -> independent M X <-> independent N X) -> tests N T.
Proof.
  intros ((Empty & Down & Up) & stands & Start & Step) Size Same.
  unfold tests, is_matroid, hereditary, augments, decides. rewrite Size.
  split; [split; [apply Same; auto using subset_nil|split]|exists stands; split; [easy|]].
  - intros X Y HY HX Sub. rewrite <- !Same; eauto using subset_incl.
  - intros I a b c H. rewrite <- !Same by by_members. now apply Up.
  - intros s X e Hs H HX. apply Same in HX; [|by_members]. specialize (Step s X e Hs H HX).
    destruct extend; now rewrite <- Same.
Qed.

(* A test of whole sets will do. *)
Definition whole_tester (test : list Z -> bool) : tester :=
  Tester (list Z) [] (fun X e => if test (e :: X) then Some (e :: X) else None).

Lemma whole_tests M test : is_matroid M ->
  (forall X, subset (elements M) X -> test X = true <-> independent M X) ->
  tests M (whole_tester test).
Proof.
  intros Laws Test. split; [easy|]. exists eq. split; [easy|]. intros s X e -> H%Test _. cbn.
  destruct test; intuition easy.
Qed.

Section Laws.
Context {M : matroid} (Laws : is_matroid M).

Lemma smaller_set X Y : independent_set M Y -> NoDup X -> incl X Y -> independent_set M X.
Proof.
  intros [HY Independent] HX Sub. split; [eauto using subset_incl|].
  now apply (proj1 (proj2 Laws) X Y).
Qed.

Lemma filtered_set test X : independent_set M X -> independent_set M (filter test X).
Proof. intro H. apply (smaller_set _ X H); [apply NoDup_filter, H|apply incl_filter]. Qed.

Lemma permuted_set X Y : Permutation X Y -> independent_set M X -> independent_set M Y.
Proof.
  intros Same H. apply (smaller_set _ X H); [rewrite <- Same; apply H|]. intro e. now rewrite Same.
Qed.

Definition blocks (G X : list Z) : Prop := forall e, In e X -> ~ independent_set M (e :: G).

(* The elements of G that are not in X give way, one at a time. *)
Theorem blocked_is_largest X G :
  independent_set M X -> independent_set M G -> blocks G X -> size X <= size G.
Proof.
  intro HX. assert (Outside : exists D, incl G (D ++ X)) by (exists G; auto with datatypes).
  destruct Outside as [D Outside]. revert G Outside.
  induction D as [|c D IH]; intros G Outside HG Blocks.
  { apply size_incl; [apply HX|]. intros e He. destruct (member_spec e G); [easy|].
    destruct (Blocks e He). apply (smaller_set _ X HX); [constructor; [easy|apply HG]|by_members]. }
  destruct (member_spec c X) as [InX|NotInX]; [|destruct (member_spec c G) as [InG|NotInG]].
  1, 3: apply IH; [|easy..]; intros e He; destruct (Outside e He) as [<-|]; auto with datatypes;
    easy.
  pose proof (take_out c G (proj1 (proj1 HG)) InG) as Apart. set (I := without G [c]) in Apart.
  assert (Fewer : incl I (D ++ X)).
  { intros e [[<-|He]%Outside Other]%in_without; [destruct Other; now left|easy]. }
  assert (Size : size G = 1 + size I) by exact (total_permutation _ _ _ Apart).
  pose proof (permuted_set _ _ Apart HG) as HcI. apply Z.nlt_ge. intro Larger.
  enough (size X <= size I) by lia. apply (IH I Fewer (filtered_set _ _ HG)). intros b Hb HbI.
  enough (size X <= size (b :: I)) by (rewrite size_cons in *; lia).
  apply IH; [apply incl_cons; auto with datatypes|easy|]. intros a Ha HabI.
  assert (Four : subset (elements M) (a :: b :: c :: I))
    by (destruct HabI as [H _], HcI as [H' _]; clear - H H' Ha Hb NotInX; by_members).
  apply (proj2 (proj2 Laws) I a b c Four (proj2 HabI) (proj2 HcI)); intro Grown;
    [apply (Blocks a Ha)|apply (Blocks b Hb)];
    (eapply permuted_set; [apply perm_skip; symmetry; exact Apart|]);
    (split; [clear - Four; by_members|easy]).
Qed.
End Laws.
