(** Integer programs, and the ways of extending one that lose no solution. *)
From Certify Require Export Tables.
Open Scope Z_scope.

(* Pairs of a variable and its coefficient. *)
Definition terms := list (Z * Z).
(* The terms sum to at most the limit. *)
Definition row := (terms * Z)%type.
(* Each variable's lower and upper bound. *)
Definition box := table (Z * Z).
Record program := Program { variables : Z; bounds : box; row_count : Z; rows : table row }.

Definition low (b : box) (v : Z) : Z := fst (get (0, 0) b v).
Definition high (b : box) (v : Z) : Z := snd (get (0, 0) b v).
Definition no_row : row := ([], 0).
Definition row_at (p : program) (i : Z) : row := get no_row (rows p) i.
Definition over (n : Z) (t : terms) : bool := forallb (fun va => fst va <? n) t.

Definition value (x : Z -> Z) (t : terms) : Z := total t (fun va => snd va * x (fst va)).
Definition holds (x : Z -> Z) (r : row) : Prop := value x (fst r) <= snd r.
Definition inside (x : Z -> Z) (b : box) : Prop := forall v, low b v <= x v <= high b v.
Definition solves (x : Z -> Z) (p : program) : Prop :=
  inside x (bounds p) /\
  forall i, over (variables p) (fst (row_at p i)) = true /\ holds x (row_at p i).

(** Terms *)

Definition scale (factor : Z) (t : terms) : terms := map (fun va => (fst va, factor * snd va)) t.

Definition least (b : box) (t : terms) : Z :=
  total t (fun va => (if 0 <? snd va then low b (fst va) else high b (fst va)) * snd va).

Fixpoint add_neighbours (t : terms) : terms :=
  match t with
  | [] => []
  | (v, a) :: rest =>
      match add_neighbours rest with
      | (w, b) :: others =>
          if v =? w then (if a + b =? 0 then others else (v, a + b) :: others)
          else (v, a) :: (w, b) :: others
      | [] => [(v, a)]
      end
  end.

(* One term for each variable, so that what cancels does not weaken [least]. *)
Definition collect (t : terms) : terms := add_neighbours (sort (fun a b => fst a <=? fst b) t).

Lemma value_cons x v a t : value x ((v, a) :: t) = a * x v + value x t.
Proof. reflexivity. Qed.

Lemma value_app x s t : value x (s ++ t) = value x s + value x t.
Proof. apply total_app. Qed.

Lemma value_scale x factor t : value x (scale factor t) = factor * value x t.
Proof.
  unfold value, scale. rewrite total_map, <- total_scale. apply total_ext. intros. cbn [fst snd].
  ring.
Qed.

Lemma value_collect x t : value x (collect t) = value x t.
Proof.
  unfold collect. transitivity (value x (sort (fun a b => fst a <=? fst b) t));
    [|apply total_permutation, sort_permutes].
  induction (sort _ t) as [|[v a] rest IH]; [easy|]. cbn [add_neighbours].
  rewrite value_cons, <- IH.
  destruct (add_neighbours rest) as [|[w b] others]; [easy|].
  destruct (Z.eqb_spec v w) as [->|]; [|easy].
  destruct (Z.eqb_spec (a + b) 0); rewrite !value_cons; nia.
Qed.

Lemma least_le x b t : inside x b -> least b t <= value x t.
Proof.
  intro H. apply total_le. intros [v a] _. specialize (H v). cbn [fst snd].
  destruct (Z.ltb_spec 0 a); nia.
Qed.

(** A new variable gets its value by [update], and the old ones keep theirs. *)

Definition update (x : Z -> Z) (v z : Z) : Z -> Z := fun w => if v =? w then z else x w.
Definition agree (n : Z) (x y : Z -> Z) : Prop := forall v, v < n -> x v = y v.

Lemma update_same x v z : update x v z v = z.
Proof. unfold update. now rewrite Z.eqb_refl. Qed.

Lemma update_agrees x v z : agree v x (update x v z).
Proof. intros w H. unfold update. now replace (v =? w) with false by lia. Qed.

Lemma value_agrees {n x y t} : over n t = true -> agree n x y -> value x t = value y t.
Proof. intros H Same. apply total_ext. intros va Hva%(tested H). rewrite Same; lia. Qed.

(** Extensions. A row about variables that do not exist yet is replaced by one that says nothing. *)

Definition only_over (n : Z) (r : row) : row := if over n (fst r) then r else no_row.

Definition add_row (p : program) (r : row) : program :=
  Program (variables p) (bounds p) (row_count p + 1)
          (put (rows p) (row_count p) (only_over (variables p) (collect (fst r), snd r))).

Definition both_ways (r : row) : list row := [r; (scale (-1) (fst r), - snd r)].

Definition add_variable (p : program) (lower upper : Z) : program :=
  Program (variables p + 1) (put (bounds p) (variables p) (lower, upper)) (row_count p) (rows p).

Definition add_total (p : program) (t : terms) : program :=
  let q := add_variable p (least (bounds p) t) (- least (bounds p) (scale (-1) t)) in
  if over (variables p) t then fold_left add_row (both_ways ((variables p, -1) :: t, 0)) q else q.

(* Pairs of a row and its factor. *)
Definition add_sum (p : program) (summands : list (Z * Z)) : program :=
  if forallb (fun s => 0 <? snd s) summands
  then add_row p (flat_map (fun s => scale (snd s) (fst (row_at p (fst s)))) summands,
                  total summands (fun s => snd s * snd (row_at p (fst s))))
  else add_row p no_row.

Lemma only_over_holds n x y r : agree n x y -> holds x r -> holds y (only_over n r).
Proof.
  intros Same H. unfold only_over. destruct (over n (fst r)) eqn:Over; [|easy].
  unfold holds. now rewrite <- (value_agrees Over Same).
Qed.

Lemma add_row_solved x p r : solves x p -> holds x r -> solves x (add_row p r).
Proof.
  intros [Inside Rows] H. split; [easy|]. intro i. unfold row_at. cbn [add_row rows variables].
  rewrite get_put. destruct (row_count p =? i); [|apply Rows].
  unfold only_over. destruct (over _ (fst (collect _, _))) eqn:Over; [|easy].
  split; [easy|]. unfold holds. cbn [fst snd]. now rewrite value_collect.
Qed.

Lemma both_ways_hold x r s : value x (fst r) = snd r -> In s (both_ways r) -> holds x s.
Proof. intros H [<-|[<-|[]]]; unfold holds; cbn [fst snd]; rewrite ?value_scale; lia. Qed.

Lemma add_variable_solved x p z lower upper : solves x p -> lower <= z <= upper ->
  solves (update x (variables p) z) (add_variable p lower upper).
Proof.
  intros [Inside Rows] H. split.
  - intro v. unfold low, high, update. cbn [add_variable bounds]. rewrite get_put.
    destruct (variables p =? v); [easy|apply Inside].
  - intro i. destruct (Rows i) as [Over Holds]. change (row_at _ i) with (row_at p i). split.
    + apply forallb_forall. intros va Hva%(tested Over). cbn [add_variable variables]. lia.
    + unfold holds. now rewrite <- (value_agrees Over (update_agrees x _ z)).
Qed.

Lemma add_total_solved x p t :
  solves x p -> solves (update x (variables p) (value x t)) (add_total p t).
Proof.
  intro H. unfold add_total. set (q := add_variable _ _ _).
  assert (Solved : solves (update x (variables p) (value x t)) q).
  { apply add_variable_solved; [easy|]. pose proof (least_le _ _ t (proj1 H)).
    pose proof (least_le _ _ (scale (-1) t) (proj1 H)) as Negated. rewrite value_scale in Negated.
    lia. }
  destruct (over (variables p) t) eqn:Over; [|easy]. apply fold_invariant; [|easy].
  intros s r Hr Hs. apply add_row_solved; [easy|]. revert Hr. apply both_ways_hold. cbn [fst snd].
  rewrite value_cons, update_same, <- (value_agrees Over (update_agrees x _ _)). lia.
Qed.

Lemma add_total_variables p t : variables (add_total p t) = variables p + 1.
Proof. unfold add_total. now destruct over. Qed.

Lemma add_sum_solved x p summands : solves x p -> solves x (add_sum p summands).
Proof.
  intro H. unfold add_sum. destruct forallb eqn:Positive; apply add_row_solved; try easy.
  unfold holds, value. cbn [fst snd]. rewrite total_flat_map. apply total_le.
  intros s Hs%(tested Positive). fold (value x (scale (snd s) (fst (row_at p (fst s))))).
  rewrite value_scale. apply Z.mul_le_mono_nonneg_l; [lia|apply H].
Qed.

(** The program whose variable i runs from 0 to entry i of [most], and which has no rows. *)

Definition with_variables (most : list Z) : program :=
  Program (size most) (table_from 0 (map (pair 0) most)) 0 empty.

Lemma with_variables_solved x most :
  (forall v, 0 <= x v <= lookup 0 most v) -> solves x (with_variables most).
Proof.
  intro H. split.
  - intro v. unfold low, high. cbn [with_variables bounds]. rewrite get_table_from, Z.sub_0_r.
    replace (lookup _ _ v) with (0, lookup 0 most v); [apply H|]. clear H. revert v.
    induction most; intro v; simpl; [easy|]. now destruct (v =? 0).
  - intro i. unfold row_at. cbn [with_variables rows]. now rewrite get_empty.
Qed.
