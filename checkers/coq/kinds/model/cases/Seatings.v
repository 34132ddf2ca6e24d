(** A solution as a row of parts: class by class, with the unused ones, ordered by their leaders. *)
From Certify Require Export Puzzles.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

Fixpoint lead (leaders X : list Z) : Z :=
  match leaders with [] => 0 | e :: rest => if member e X then 0 else 1 + lead rest X end.

Lemma lead_nonneg leaders X : 0 <= lead leaders X.
Proof. induction leaders; cbn [lead]; [|destruct member]; lia. Qed.

Lemma lead_earlier e X Y leaders : In e X -> forall t, nth_error leaders t = Some e ->
  lead leaders Y <= lead leaders X -> In e Y \/ exists f, In f (firstn t leaders) /\ In f Y.
Proof.
  intros He%member_In. induction leaders as [|f rest IH]; intros [|t]; try easy;
    cbn [nth_error lead firstn]; pose proof (lead_nonneg rest Y).
  - intros [= ->]. rewrite He. destruct (member_spec e Y); [auto|lia].
  - intro At. destruct (member_spec f Y); [eauto using in_eq|]. destruct (member f X); [lia|].
    intro. destruct (IH t At) as [|(g & Hg & Held)]; [lia|auto|eauto using in_cons].
Qed.

Section Seating.
Variables (P : puzzle) (F : freedom) (lows : Z -> Z) (leaders : list Z).

Definition seat_classes : list Z := spelt_out (range (class_count P)) (fun c =>
  class_size (class_at P c)).
Definition is_used (p : piece) : bool :=
  negb (may_idle (class_at P (fst p)) && (size (snd p) =? 0)).
Definition none_idle : bool :=
  all_of (fun c => Z.b2z (may_idle (class_at P c)) <=? asked_size (class_at P c))
    (range (class_count P)).

Fixpoint in_rank (A : list piece) : Prop :=
  match A with
  | [] => True
  | p :: rest => (forall q, In q rest -> fst p = fst q -> lead leaders (snd p)
    <= lead leaders (snd q))
                 /\ in_rank rest
  end.

Lemma in_rank_app A B : in_rank A -> in_rank B ->
  (forall p q, In p A -> In q B -> fst p <> fst q) ->
  in_rank (A ++ B).
Proof.
  induction A as [|p A IH]; cbn; [easy|]. intros [First Rest] HB Apart. split; [|auto].
  intros q [Hq|Hq]%in_app_iff Same; [auto|]. now destruct (Apart p q); auto.
Qed.

Lemma arranged_in_order {A} (key : A -> Z) l :
  ForallOrdPairs (fun a b => key a <= key b) (arrange key l).
Proof.
  induction l as [|a l IH]; [constructor|]. cbn [arrange fold_right]. fold (arrange key l).
  induction IH as [|b m First Rest IH]; cbn [insert_by]; [repeat constructor|].
  destruct (Z.leb_spec (key a) (key b)); repeat constructor; try easy.
  - revert First. apply Forall_impl. lia.
  - rewrite insert_permutes. constructor; [lia|easy].
Qed.

Lemma in_rank_lookup A d : in_rank A -> forall p, 1 <= p < size A ->
  fst (lookup d A (p - 1)) = fst (lookup d A p) ->
  lead leaders (snd (lookup d A (p - 1))) <= lead leaders (snd (lookup d A p)).
Proof.
  induction A as [|a A IH]; [cbn; lia|]. intros [First Rest] p. rewrite size_cons. intro Hp.
  cbn [lookup]. replace (p =? 0) with false by lia. destruct (Z.eqb_spec (p - 1) 0).
  - apply First, (numbered_In _ 0 (p - 1, _)), lookup_numbered. lia.
  - apply IH; [easy|lia].
Qed.

Theorem seating S : none_idle = true -> solved_by P F lows S ->
  exists A, map fst A = seat_classes /\ in_rank A /\ solved_by P F lows (filter is_used A).
Proof.
  intros Idle Solved. pose proof Solved as [Lawful _ Counted _].
  set (spare c := Z.to_nat (class_size (class_at P c) - of_class S c)).
  set (own c := arrange (fun p : piece => lead leaders (snd p))
                        (filter (fun p => c =? fst p) S ++ repeat (c, []) (spare c))).
  assert (Class : forall c p, In p (own c) -> fst p = c).
  { intros c p. unfold own. rewrite arrange_permutes.
    intros [[_ H]%filter_In| ->%repeat_spec]%in_app_iff; [lia|easy]. }
  exists (flat_map own (range (class_count P))). split; [|split].
  - unfold seat_classes, spelt_out. rewrite !flat_map_concat_map, concat_map, map_map. f_equal.
    apply map_ext_in. intros c [Most _]%in_range%Counted.
    replace (Z.to_nat _) with (length (map fst (own c))).
    + apply Forall_eq_repeat, Forall_map, Forall_forall. now intros p ->%Class.
    + unfold own.
      rewrite map_length, (Permutation_length (arrange_permutes _ _)), app_length, repeat_length.
      unfold spare, of_class in *. rewrite <- size_filter, size_length in *. lia.
  - induction (NoDup_range (class_count P)) as [|c l Fresh _ IH]; [easy|].
    apply in_rank_app; [|easy|].
    + unfold own. match goal with |- in_rank (arrange ?key ?l) =>
        induction (arranged_in_order key l) as [|p m First] end; [easy|].
      rewrite Forall_forall in First. split; auto.
    + intros p q ->%Class (d & Hd & ->%Class)%in_flat_map. congruence.
  - revert Solved.
    apply solved_permuted, (Permutation_count_occ (A := piece) ltac:(repeat decide equality)).
    intro p. match goal with |- count_occ ?dec _ _ = _ => set (same := dec) end. apply Nat2Z.inj.
    assert (Count : forall l, Z.of_nat (count_occ same l p) = total l (fun q => if same q p then
      1 else 0))
      by (clear; induction l as [|q l IH]; cbn [count_occ total]; [|destruct (same q p)]; lia).
    rewrite !Count. generalize (fun q => if same q p then 1 else 0). clear Count same p. intro f.
    rewrite total_filter, total_flat_map.
    rewrite (total_ext (range _) _ (fun c => total S (fun p => f p * Z.b2z (c =? fst p)))).
    + rewrite total_swap. apply total_ext. intros p Hp%Lawful%its_class. now rewrite total_single.
    + intros c Hc%in_range. unfold own.
      rewrite (total_permutation _ _ _ (arrange_permutes _ _)), total_app, total_filter,
        total_repeat.
      replace (Z.of_nat _ * _) with 0.
      * rewrite Z.add_0_r. apply total_ext. intros p Hp%Lawful.
        pose proof (passed_below Idle (its_class Hp)) as Asked. pose proof (its_size Hp) as Size.
        replace (is_used p) with true by (unfold is_used; clear - Asked Size; lia). cbn [Z.b2z].
        ring.
      * unfold is_used, spare. cbn [fst snd]. destruct (Counted c Hc) as [_ Full].
        destruct may_idle; [cbn; ring|]. now rewrite Full, Z.sub_diag.
Qed.
End Seating.
