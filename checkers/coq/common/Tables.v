(** Tables with integer keys, and sorting: what keeps the checks close to linear time. *)
From Certify Require Export Sums.
Open Scope Z_scope.

Module Trie := FMapPositive.PositiveMap.

Definition table := Trie.t.
Definition empty {A} : table A := Trie.empty A.
Definition address (i : Z) : positive := match i with 0 => 1 | Zpos p => p~0 | Zneg p => p~1 end.
Definition get {A} (default : A) (t : table A) (i : Z) : A :=
  match Trie.find (address i) t with Some a => a | None => default end.
Definition put {A} (t : table A) (i : Z) (a : A) : table A := Trie.add (address i) a t.

Lemma get_empty {A} (d : A) i : get d empty i = d.
Proof. unfold get, empty. now rewrite Trie.gempty. Qed.

Lemma get_put {A} (d : A) t i a j : get d (put t i a) j = if i =? j then a else get d t j.
Proof.
  unfold get, put. destruct (Z.eqb_spec i j) as [->|]; [now rewrite Trie.gss|].
  rewrite Trie.gso; [easy|]. destruct i, j; simpl; congruence.
Qed.

(** [indexed] and [grouped] build their table once, when they have the list, and give a function. *)

Fixpoint table_from {A} (start : Z) (l : list A) : table A :=
  match l with [] => empty | a :: rest => put (table_from (start + 1) rest) start a end.

Definition indexed {A} (default : A) (l : list A) : Z -> A :=
  let t := table_from 0 l in fun i => get default t i.

Lemma get_table_from {A} (d : A) l i : forall start,
  get d (table_from start l) i = lookup d l (i - start).
Proof.
  induction l as [|a l IH]; intro start; cbn [table_from lookup]; [apply get_empty|].
  rewrite get_put, IH, Z.sub_add_distr. now replace (i - start =? 0) with (start =? i) by lia.
Qed.

Lemma indexed_eq {A} (d : A) l i : indexed d l i = lookup d l i.
Proof. unfold indexed. now rewrite get_table_from, Z.sub_0_r. Qed.

Definition grouped {A} (key : A -> Z) (l : list A) : Z -> list A :=
  let t := fold_right (fun a t => let k := key a in put t k (a :: get [] t k)) empty l in
  fun k => get [] t k.

Lemma grouped_eq {A} (key : A -> Z) l k : grouped key l k = filter (fun a => key a =? k) l.
Proof.
  unfold grouped. induction l as [|a l IH]; cbn [fold_right filter]; [apply get_empty|].
  rewrite get_put. destruct (Z.eqb_spec (key a) k) as [->|]; congruence.
Qed.

Definition tally (l : list Z) : Z -> Z :=
  let alike := grouped (fun i => i) l in fun i => size (alike i).

Lemma tally_eq l i : tally l i = occurrences i l.
Proof.
  unfold tally. rewrite grouped_eq, size_filter. apply total_ext. intros. now rewrite Z.eqb_sym.
Qed.

Definition distinct (l : list Z) : bool :=
  let times := tally l in forallb (fun i => times i =? 1) l.

Lemma distinct_sound l : distinct l = true -> NoDup l.
Proof.
  intro H. apply (NoDup_count_occ' Z.eq_dec). intros i Hi%(tested H). rewrite tally_eq in Hi.
  enough (occurrences i l = Z.of_nat (count_occ Z.eq_dec l i)) by lia.
  clear. unfold occurrences. induction l as [|j l IH]; [easy|]. cbn [total count_occ].
  destruct (Z.eq_dec j i); lia.
Qed.

Fixpoint unseen (seen : table bool) (l : list Z) : list Z :=
  match l with
  | [] => []
  | i :: rest => if get false seen i then unseen seen rest else i :: unseen (put seen i true) rest
  end.
Definition first_mentions : list Z -> list Z := unseen empty.

Lemma in_first_mentions i l : In i l -> In i (first_mentions l).
Proof.
  unfold first_mentions. generalize (get_empty false i). generalize (@empty bool).
  induction l as [|j l IH]; simpl; [easy|]. intros seen New H.
  destruct (Z.eq_dec j i) as [->|]; [rewrite New; now left|]. destruct H; [easy|].
  destruct (get false seen j); [auto|]. right. apply IH; [|easy].
  rewrite get_put. now replace (j =? i) with false by lia.
Qed.

(** A stable merge sort. Soundness needs only that it permutes; where order matters, it is
    tested. *)
Section Sorting.
Context {A : Type} (before : A -> A -> bool).

Fixpoint merge (l : list A) : list A -> list A :=
  match l with
  | [] => fun m => m
  | a :: l' => fix into m :=
      match m with
      | [] => l
      | b :: m' => if before a b then a :: merge l' m else b :: into m'
      end
  end.

Fixpoint merge_pairs (runs : list (list A)) : list (list A) :=
  match runs with l :: m :: rest => merge l m :: merge_pairs rest | _ => runs end.

Fixpoint merge_all (passes : nat) (runs : list (list A)) : list A :=
  match passes, runs with
  | S passes, _ :: _ :: _ => merge_all passes (merge_pairs runs)
  | _, _ => concat runs
  end.

(* No list has 2^64 entries. *)
Definition sort (l : list A) : list A := merge_all 64 (map (fun a => [a]) l).

Lemma merge_permutes l : forall m, Permutation (merge l m) (l ++ m).
Proof.
  induction l as [|a l IHl]; [easy|]. induction m as [|b m IHm]; simpl; [now rewrite app_nil_r|].
  destruct (before a b); [now constructor|]. now apply (Permutation_cons_app (a :: l)).
Qed.

Lemma merge_pairs_permutes : forall runs, Permutation (concat (merge_pairs runs)) (concat runs).
Proof.
  fix IH 1. intros [|l [|m rest]]; [reflexivity..|]. simpl. rewrite app_assoc.
  apply Permutation_app; [apply merge_permutes|apply IH].
Qed.

Lemma merge_all_permutes passes : forall runs, Permutation (merge_all passes runs) (concat runs).
Proof.
  induction passes as [|passes IH]; [easy|]. intros [|l [|m rest]]; [easy..|].
  eapply perm_trans; [apply IH|apply merge_pairs_permutes].
Qed.

Lemma sort_permutes l : Permutation (sort l) l.
Proof. eapply perm_trans; [apply merge_all_permutes|]. induction l; simpl; auto. Qed.

Lemma in_sort l a : In a (sort l) -> In a l.
Proof. apply Permutation_in, sort_permutes. Qed.
End Sorting.

Arguments sort : simpl never.
