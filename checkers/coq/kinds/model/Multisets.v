(** Lists that hold an element several times, and tests that stop as soon as they know. *)
From Certify Require Export Subsets.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

Lemma and_then (a b : bool) : a &&& b = true -> a = true /\ b = true.
Proof. now destruct a. Qed.

Lemma or_else (a b : bool) : a ||| b = true -> a = true \/ b = true.
Proof. destruct a; auto. Qed.

Lemma and_then_intro (a b : bool) : a = true -> b = true -> a &&& b = true.
Proof. now intros ->. Qed.

(* Splits on the outermost test in the goal. *)
Tactic Notation "on_test" ident(H) :=
  match goal with |- context [if ?b then _ else _] => destruct b eqn:H end.

Section Tests.
Context {A : Type} (test : A -> bool).
Fixpoint all_of (l : list A) : bool :=
  match l with [] => true | a :: rest => test a &&& all_of rest end.
Fixpoint any_of (l : list A) : bool :=
  match l with [] => false | a :: rest => test a ||| any_of rest end.

Lemma all_of_iff l : all_of l = true <-> forall a, In a l -> test a = true.
Proof. apply forallb_forall. Qed.

Lemma any_of_iff l : any_of l = true <-> exists a, In a l /\ test a = true.
Proof. apply existsb_exists. Qed.
End Tests.

Lemma passed {A} {test : A -> bool} {l a} : all_of test l = true -> In a l -> test a = true.
Proof. rewrite all_of_iff. auto. Qed.

Lemma passed_below {test n i} : all_of test (range n) = true -> 0 <= i < n -> test i = true.
Proof. intros H Hi%in_range. exact (passed H Hi). Qed.

(* The function f on 0, ..., n - 1, computed once. *)
Definition tabulate {A} (d : A) (n : Z) (f : Z -> A) : Z -> A := indexed d (map f (range n)).

Lemma tabulate_eq {A} (d : A) n f i : tabulate d n f i = if (0 <=? i) && (i <? n) then f i else d.
Proof. unfold tabulate. now rewrite indexed_eq, lookup_range. Qed.

Lemma tabulate_in {A} (d : A) n f i : 0 <= i < n -> tabulate d n f i = f i.
Proof. intro. rewrite tabulate_eq. now replace (_ && _) with true by lia. Qed.

(* The function that has these values, and is 0 elsewhere. *)
Definition from_pairs (l : list (Z * Z)) : Z -> Z :=
  let t := fold_right (fun ia t => put t (fst ia) (snd ia)) empty l in fun i => get 0 t i.

Lemma occurrences_cons e f X : occurrences e (f :: X) = Z.b2z (e =? f) + occurrences e X.
Proof. reflexivity. Qed.

Lemma occurrences_nonneg e X : 0 <= occurrences e X.
Proof. apply total_nonneg. lia. Qed.

Lemma occurrences_in e X : In e X -> 1 <= occurrences e X.
Proof.
  intro H. apply (total_term _ (fun j => Z.b2z (e =? j))) in H; [unfold occurrences|]; lia.
Qed.

Lemma occurrences_out e X : ~ In e X -> occurrences e X = 0.
Proof. intro H. apply total_zero. intros f Hf. destruct (Z.eqb_spec e f); now subst. Qed.

Lemma occurrences_permuted e X Y : Permutation X Y -> occurrences e X = occurrences e Y.
Proof. apply total_permutation. Qed.

Lemma size_permuted {A} (X Y : list A) : Permutation X Y -> size X = size Y.
Proof. apply total_permutation. Qed.

Lemma total_single n e f : 0 <= e < n -> total (range n) (fun i => f i * Z.b2z (i =? e)) = f e.
Proof.
  intro H. rewrite (total_only _ _ e); [lia|apply NoDup_range|now apply in_range|]. intros. lia.
Qed.

Lemma total_by_occurrences n X w :
  incl X (range n) -> total X w = total (range n) (fun e => w e * occurrences e X).
Proof.
  intro H. unfold occurrences.
  erewrite (total_ext (range n)) by (intros; symmetry; apply total_scale).
  rewrite total_swap. apply total_ext. intros e He%H%in_range. now rewrite total_single.
Qed.

Lemma to_front {A} (a : A) l : In a l -> exists rest, Permutation l (a :: rest).
Proof. intros (l1 & l2 & ->)%in_split. exists (l1 ++ l2). symmetry. apply Permutation_middle. Qed.

Lemma total_repeat {A} (a : A) n f : total (repeat a n) f = Z.of_nat n * f a.
Proof. induction n; cbn [repeat total]; lia. Qed.

(** Sorting by insertion. The result depends only on the elements. *)

Fixpoint insert_by {A} (key : A -> Z) (a : A) (l : list A) : list A :=
  match l with
  | b :: rest => if key a <=? key b then a :: l else b :: insert_by key a rest
  | [] => [a]
  end.
Definition arrange {A} (key : A -> Z) : list A -> list A := fold_right (insert_by key) [].
Definition tidy : list Z -> list Z := arrange (fun e => e).

Lemma insert_permutes {A} key (a : A) l : Permutation (insert_by key a l) (a :: l).
Proof.
  induction l as [|b l IH]; cbn; [easy|]. destruct (_ <=? _); [easy|]. rewrite IH. constructor.
Qed.

Lemma arrange_permutes {A} key (l : list A) : Permutation (arrange key l) l.
Proof. induction l; cbn; [easy|]. rewrite insert_permutes. now constructor. Qed.

Lemma tidy_permutes X : Permutation (tidy X) X.
Proof. apply arrange_permutes. Qed.

Lemma tidy_unique X Y : Permutation X Y -> tidy X = tidy Y.
Proof.
  unfold tidy, arrange. induction 1 as [| |a b l|]; cbn [fold_right]; try congruence.
  induction (fold_right _ _ l) as [|c m IH]; cbn [insert_by];
    repeat match goal with |- context [?x <=? ?y] => destruct (Z.leb_spec x y); cbn [insert_by] end;
    try congruence; try lia; now replace a with b by lia.
Qed.

Lemma tidy_twice X : tidy (tidy X) = tidy X.
Proof. apply tidy_unique, tidy_permutes. Qed.

(** Y is drawn from the list, and has the first of any equal entries. *)

Fixpoint drawn (Y l : list Z) : Prop :=
  match l with
  | [] => Y = []
  | e :: rest => (~ In e Y /\ drawn Y rest) \/ exists Y', Permutation Y (e :: Y') /\ drawn Y' rest
  end.

Lemma drawn_by_occurrences l : forall Y, (forall e, occurrences e Y <= occurrences e l) ->
  drawn Y l.
Proof.
  induction l as [|e l IH]; intros Y H; cbn [drawn].
  - destruct Y as [|e Y]; [easy|]. specialize (H e).
    pose proof (occurrences_in e (e :: Y) (in_eq _ _)). change (occurrences e []) with 0 in H. lia.
  - destruct (in_dec Z.eq_dec e Y) as [[Y' Same]%to_front|Out]; [right; exists Y'|left];
      (split; [easy|]); apply IH; intro f; specialize (H f); rewrite occurrences_cons in H.
    + rewrite (occurrences_permuted _ _ _ Same), occurrences_cons in H. lia.
    + destruct (Z.eqb_spec f e) as [Equal|]; [rewrite Equal|exact H].
      rewrite (occurrences_out _ _ Out). apply occurrences_nonneg.
Qed.

(* So many copies of each of these elements. *)
Definition spelt_out (elements : list Z) (many : Z -> Z) : list Z :=
  flat_map (fun e => repeat e (Z.to_nat (many e))) elements.

Lemma drawn_spelt_out elements many Y : incl Y elements ->
  (forall e, In e Y -> occurrences e Y <= many e) -> drawn Y (spelt_out elements many).
Proof.
  intros Sub H. apply drawn_by_occurrences. intro e.
  destruct (in_dec Z.eq_dec e Y) as [He| ->%occurrences_out]; [|apply occurrences_nonneg].
  unfold spelt_out, occurrences at 2. rewrite total_flat_map.
  eapply Z.le_trans; [|apply (total_term _ _ e); [|auto]].
  - cbv beta. rewrite total_repeat, Z.eqb_refl. specialize (H e He). cbn [Z.b2z]. lia.
  - intros. apply total_nonneg. lia.
Qed.

Lemma drawn_at_least w l : forall Y, drawn Y l -> total l (fun e => Z.min 0 (w e)) <= total Y w.
Proof.
  induction l as [|e l IH]; intro Y; cbn [drawn total]; [now intros ->|].
  intros [[_ H%IH]|(Y' & ->%(total_permutation _ _ w) & H%IH)]; cbn [total]; lia.
Qed.
