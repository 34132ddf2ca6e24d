(** Ranges, numbered lists and look-ups; and the tactics that all proofs share. *)
From Certify Require Export Words.
From Coq Require Export Bool Lia Lqa Morphisms Qround ZifyBool.
From Coq Require FinFun FMapPositive.
Open Scope Z_scope.

(* Otherwise coqc leaves files of its own in the reader's folder. *)
#[global] Unset Lia Cache.
#[global] Unset Nia Cache.
#[global] Unset Nra Cache.

(* Closes [test = true] by having the kernel run the test, once, at Qed. *)
Ltac by_computation := vm_cast_no_check (eq_refl true).

Tactic Notation "split_tests" hyp(H) "as" simple_intropattern(tests) :=
  repeat rewrite andb_true_iff in H; revert H; intros tests.

Lemma tested {A} {test : A -> bool} {l a} : forallb test l = true -> In a l -> test a = true.
Proof. rewrite forallb_forall. auto. Qed.

Lemma fold_invariant {S A} (P : S -> Prop) step (l : list A) :
  (forall s a, In a l -> P s -> P (step s a)) -> forall s, P s -> P (fold_left step l s).
Proof. induction l; simpl; auto. Qed.

Lemma member_In i l : member i l = true <-> In i l.
Proof.
  unfold member. rewrite existsb_exists. split.
  - now intros (j & Hj & ->%Z.eqb_eq).
  - exists i. now rewrite Z.eqb_refl.
Qed.

Lemma Forall_iff {A} (P R : A -> Prop) l :
  (forall a, In a l -> P a <-> R a) -> Forall P l <-> Forall R l.
Proof. rewrite !Forall_forall. firstorder. Qed.

Lemma Forall_single {A} (P : A -> Prop) a : Forall P [a] <-> P a.
Proof. split; [apply Forall_inv|auto]. Qed.

Lemma filter_map {A B} (f : A -> B) test l :
  filter test (map f l) = map f (filter (fun a => test (f a)) l).
Proof. induction l as [|a l IH]; simpl; [easy|]. rewrite IH. now destruct (test (f a)). Qed.

Lemma NoDup_append {A} (l m : list A) :
  NoDup l -> NoDup m -> (forall a, In a l -> ~ In a m) -> NoDup (l ++ m).
Proof.
  induction 1; simpl; intros Hm Apart; [easy|]. constructor; [|auto].
  rewrite in_app_iff. intros [Hin|Hin]; [easy|]. apply (Apart x); auto.
Qed.

Lemma NoDup_map_in {A B} (f : A -> B) l :
  (forall a b, In a l -> In b l -> f a = f b -> a = b) -> NoDup l -> NoDup (map f l).
Proof.
  intros Apart H. induction H as [|a l Fresh _ IH]; constructor; [|auto with datatypes].
  intros (b & Same & Hb)%in_map_iff. apply Apart in Same; auto with datatypes. congruence.
Qed.

Lemma NoDup_map_apart {A B} (f : A -> B) l a b :
  NoDup (map f l) -> In a l -> In b l -> f a = f b -> a = b.
Proof.
  induction l as [|c l IH]; [easy|].
  intros [Fresh Rest]%NoDup_cons_iff [->|Ha] [->|Hb] Same; auto; destruct Fresh;
    [rewrite Same|rewrite <- Same]; now apply in_map.
Qed.

(** Sizes *)

Lemma size_cons {A} (a : A) l : size (a :: l) = 1 + size l.
Proof. reflexivity. Qed.

Lemma size_length {A} (l : list A) : size l = Z.of_nat (length l).
Proof. induction l; [easy|]. rewrite size_cons. cbn [length]. lia. Qed.

Lemma size_nonneg {A} (l : list A) : 0 <= size l.
Proof. rewrite size_length. lia. Qed.

Lemma size_map {A B} (f : A -> B) l : size (map f l) = size l.
Proof. now rewrite !size_length, map_length. Qed.

Lemma size_incl {A} (l m : list A) : NoDup l -> incl l m -> size l <= size m.
Proof. intros. rewrite !size_length. now apply inj_le, NoDup_incl_length. Qed.

Lemma same_size_incl {A} (l m : list A) : NoDup l -> size m <= size l -> incl l m -> incl m l.
Proof. rewrite !size_length. intros Distinct Size. apply NoDup_length_incl; [easy|lia]. Qed.

(** Ranges *)

Lemma in_range_from i n :
  forall start, In i (range_from start n) <-> start <= i < start + Z.of_nat n.
Proof. induction n as [|n IH]; intro start; cbn [range_from In]; rewrite ?IH; lia. Qed.

Lemma in_range i n : In i (range n) <-> 0 <= i < n.
Proof. unfold range. rewrite in_range_from. lia. Qed.

Lemma NoDup_range n : NoDup (range n).
Proof.
  unfold range. generalize 0. induction (Z.to_nat n); constructor; [|easy].
  rewrite in_range_from. lia.
Qed.

Lemma size_range n : 0 <= n -> size (range n) = n.
Proof.
  assert (Length : forall m start, length (range_from start m) = m) by (induction m; simpl; auto).
  unfold range. rewrite size_length, Length. lia.
Qed.

(** Numbered lists *)

Lemma numbered_snd {A} (l : list A) : forall start, map snd (numbered_from start l) = l.
Proof. induction l; simpl; congruence. Qed.

Lemma numbered_fst {A} (l : list A) : map fst (numbered l) = range (size l).
Proof.
  unfold range. rewrite size_length, Nat2Z.id. generalize 0. induction l; simpl; congruence.
Qed.

Lemma numbered_In {A} (l : list A) start ia : In ia (numbered_from start l) -> In (snd ia) l.
Proof. intros H%(in_map snd). now rewrite numbered_snd in H. Qed.

Lemma numbered_app {A} (l m : list A) : forall start,
  numbered_from start (l ++ m) = numbered_from start l ++ numbered_from (start + size l) m.
Proof.
  induction l as [|a l IH]; intro start; cbn [app numbered_from].
  - now rewrite Z.add_0_r.
  - now rewrite IH, size_cons, Z.add_assoc.
Qed.

Lemma numbered_map {A B} (f : A -> B) l : forall start,
  numbered_from start (map f l) = map (fun ia => (fst ia, f (snd ia))) (numbered_from start l).
Proof. induction l; simpl; congruence. Qed.

Lemma numbered_from_lookup {A} (d : A) i a l : forall start, In (i, a) (numbered_from start l) ->
  start <= i < start + size l /\ lookup d l (i - start) = a.
Proof.
  induction l as [|b l IH]; intro start; [easy|]. rewrite size_cons. cbn [numbered_from In lookup].
  pose proof (size_nonneg l). intros [[= -> ->]|[Range <-]%IH]; (split; [lia|]).
  - now rewrite Z.sub_diag.
  - destruct (Z.eqb_spec (i - start) 0); [lia|]. f_equal. lia.
Qed.

Lemma numbered_lookup {A} (d : A) {i a l} : In (i, a) (numbered l) -> lookup d l i = a.
Proof. intros [_ H]%(numbered_from_lookup d). now rewrite Z.sub_0_r in H. Qed.

Lemma numbered_range {A} {i} {a : A} {l} : In (i, a) (numbered l) -> 0 <= i < size l.
Proof. now intros [H _]%(numbered_from_lookup a). Qed.

Lemma numbered_unique {A} {i} {a b : A} {l} :
  In (i, a) (numbered l) -> In (i, b) (numbered l) -> a = b.
Proof. intros Ha%(numbered_lookup a) Hb%(numbered_lookup a). congruence. Qed.

Lemma lookup_numbered {A} (d : A) l i : 0 <= i < size l -> In (i, lookup d l i) (numbered l).
Proof.
  rewrite <- in_range, <- numbered_fst, in_map_iff. intros ([j a] & <- & H).
  cbn [fst]. now rewrite (numbered_lookup d H).
Qed.

Lemma lookup_map {A B} (f : A -> B) d {l ia} :
  In ia (numbered l) -> lookup d (map f l) (fst ia) = f (snd ia).
Proof. intro H. apply numbered_lookup. rewrite numbered_map. apply in_map_iff. eauto. Qed.

Lemma lookup_outside {A} (d : A) l : forall i, ~ 0 <= i < size l -> lookup d l i = d.
Proof.
  induction l as [|a l IH]; intro i; [easy|]. rewrite size_cons. cbn [lookup].
  pose proof (size_nonneg l). destruct (Z.eqb_spec i 0); [lia|]. intro. apply IH. lia.
Qed.
