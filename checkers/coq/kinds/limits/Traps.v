(** The limit 1 + ln 2 for prefix assignments. Let C be the bound for k, and a machine's room be C
    minus its error. Trap j cannot be passed by a machine whose room is at most j/2k. *)
From Certify Require Export JobLists.
Open Scope Q_scope.

Section Member.
Variable k : Z.
Hypothesis Hk : (1 <= k)%Z.

Definition room (j : Z) : Q := fraction j (2 * k).
Definition traps : nat -> Z -> Z -> job_list :=
  trap k room (fraction 1) (fun j => fraction (j - 1) (2 * k)).
Definition trap_offers : offers :=
  trap_family k room (fraction 1) (fun j => fraction (j - 1) (2 * k)).
Definition trap_bound : Q := fraction (k - 1) k + harmonic_sum k.
Let C := trap_bound.
Definition rung_jobs (a b j : Z) : job_list :=
  map (fun i => shared_job a b (fraction 1 i) (room i)) (from_to (j + 1) (2 * k)).

(** The arithmetic *)

(* What the rungs of trap j add to the error of its first new machine. *)
Definition push (j : Z) : Q := sum (from_to (j + 1) (2 * k)) (fraction 1).

Lemma push_step j : (j < 2 * k)%Z -> push j == fraction 1 (j + 1) + push (j + 1).
Proof. intro. unfold push. now rewrite from_to_first by lia. Qed.

Lemma room_step j : 2 * room (j + 1 - 1) == 2 * room (j - 1) + fraction 1 k.
Proof. unfold room. fractions. Qed.

(* The right side is least at j = k, where it equals C. *)
Lemma push_suffices j : (1 <= j <= 2 * k)%Z -> C <= push j + 2 * room (j - 1).
Proof.
  assert (Least : C == push k + 2 * room (k - 1)).
  { unfold C, trap_bound, room. change (harmonic_sum k) with (push k). fractions. }
  destruct (Z.le_ge_cases j k) as [Side|Side]; revert j Side;
    [refine (downwards _ _ _ _)|refine (upwards _ _ _ _)]; try (intros _; lra);
    intros j Side IH Hj; specialize (IH ltac:(lia)); pose proof (push_step j ltac:(lia));
    pose proof (room_step j).
  - assert (fraction 1 k <= fraction 1 (j + 1)) by (apply fraction_le; lia). lra.
  - assert (fraction 1 (j + 1) <= fraction 1 k) by (apply fraction_le; lia). lra.
Qed.

Lemma harmonic_sum_at_most_1 : harmonic_sum k <= 1.
Proof.
  apply Qle_trans with (sum (from_to (k + 1) (2 * k)) (fun _ => fraction 1 k)).
  - apply sum_le. intros j Hj%in_from_to. apply fraction_le; lia.
  - assert (Size : forall n a, size (range_from a n) = Z.of_nat n)
      by (induction n as [|n IH]; intro; cbn [range_from]; rewrite ?size_cons, ?IH; [easy|lia]).
    unfold from_to. rewrite sum_constant, Size. replace (Z.of_nat _) with k by lia.
    apply Qle_lteq. right. fractions.
Qed.

(** The machines of each job *)

Lemma shared_job_on (P : Z -> Prop) a b x s :
  a <> b -> P a -> P b -> 0 <= x <= 1 -> 0 <= s <= 1 -> job_on P (shared_job a b x s).
Proof.
  intros. repeat split; [repeat constructor; cbn; intuition|cbn [shared_job sum]; ring|].
  repeat constructor; easy || lra.
Qed.

Lemma rung_jobs_on a b j : a <> b -> (0 <= j)%Z ->
  Forall (job_on (fun m => m = a \/ m = b)) (rung_jobs a b j).
Proof.
  intros. apply Forall_map, Forall_forall. intros i Hi%in_from_to.
  apply shared_job_on; auto; apply fraction_share; lia.
Qed.

Lemma doubled n : (2 ^ Z.of_nat (S n) = 2 * 2 ^ Z.of_nat n /\ 0 < 2 ^ Z.of_nat n)%Z.
Proof. rewrite Nat2Z.inj_succ, Z.pow_succ_r; lia. Qed.

Lemma traps_on n : forall a b, (Z.of_nat n <= 2 * k)%Z -> (a < b)%Z ->
  Forall (job_on (fun m => m = a \/ b <= m < b + 2 ^ Z.of_nat n - 1)%Z) (traps n a b).
Proof.
  induction n as [|n IH]; intros a b Hn Hab; [constructor|]. destruct (doubled n) as [-> Positive].
  apply Forall_app. split; [|constructor; [|apply Forall_app; split]].
  - eapply jobs_on_more; [apply rung_jobs_on|cbv beta]; lia.
  - apply shared_job_on; try easy; try apply fraction_share; lia.
  - eapply jobs_on_more; [apply IH|cbv beta]; lia.
  - eapply jobs_on_more; [apply IH|cbv beta]; lia.
Qed.

(** No trap can be passed *)

Lemma shared_effect a b x s chosen : a <> b ->
  effect (shared_job a b x s) chosen a == s * (one_if (chosen =? a) - x) /\
  effect (shared_job a b x s) chosen b == one_if (chosen =? b) - (1 - x).
Proof.
  intro. unfold effect. cbn [shared_job sum]. rewrite !Z.eqb_refl.
  replace (a =? b) with false by lia. replace (b =? a) with false by lia. cbn [one_if]. lra.
Qed.

Lemma shared_step {a b x s rest e e'} : a <> b -> leads C e (shared_job a b x s :: rest) e' ->
  exists next, leads C next rest e' /\ (forall m, next m < C) /\
    (forall m, m <> a -> m <> b -> next m == e m) /\
    (next a == e a + s * (1 - x) \/ next a == e a - s * x /\ next b == e b + x).
Proof.
  intros Apart (chosen & next & Chosen & Step & Below & Rest). exists next. repeat split; try easy.
  - intros m Ha Hb. rewrite Step. unfold effect. cbn [shared_job sum].
    replace (a =? m) with false by lia. replace (b =? m) with false by lia. cbn [one_if]. ring.
  - rewrite !Step. destruct (shared_effect a b x s chosen Apart) as [-> ->].
    destruct Chosen as [<-|[<-|[]]]; cbn [machine_of fst]; rewrite Z.eqb_refl; [now left|right].
    replace (b =? a) with false by lia. cbn [one_if]. lra.
Qed.

(* No rung fits on a, whose room grows to 1 while b's falls. *)
Lemma over_rungs a b e' : a <> b -> forall j, (j <= 2 * k)%Z -> (0 <= j)%Z -> forall e,
  leads C e (rung_jobs a b j) e' -> C - room j <= e a -> C - 1 <= e' a /\ e' b == e b + push j.
Proof.
  intro Apart. refine (downwards _ _ _ _).
  - intros _ e. unfold rung_jobs, push. rewrite from_to_empty by lia. intros -> Tight.
    assert (room (2 * k) == 1) by (unfold room; fractions). cbn [sum]. lra.
  - intros j Less IH Hj e. unfold rung_jobs. rewrite from_to_first by lia.
    intros (next & Rest & Below & _ & Step)%(shared_step Apart) Tight.
    assert (room (j + 1) * (1 - fraction 1 (j + 1)) == room j) by (unfold room; fractions).
    specialize (Below a). rewrite push_step by lia.
    destruct Step as [Step|Step]; [lra|]. destruct (IH ltac:(lia) next Rest); lra.
Qed.

Lemma trap_closes n : forall a b e e', (Z.of_nat n <= 2 * k)%Z -> (a < b)%Z ->
  (forall m, e m < C) -> (forall m, (b <= m < b + 2 ^ Z.of_nat n - 1)%Z -> e m == 0) ->
  C - room (Z.of_nat n) <= e a -> ~ leads C e (traps n a b) e'.
Proof.
  induction n as [|n IH]; intros a b e e' Hn Hab Below New Tight.
  { specialize (Below a). assert (room 0 == 0) by (unfold room; fractions).
    cbn [Z.of_nat] in *. lra. }
  destruct (doubled n) as [Twice Positive]. rewrite Twice in New. assert (Apart : a <> b) by lia.
  intros (e1 & Rungs & Last%(shared_step Apart))%leads_app.
  destruct Last as (e2 & (e3 & For_a & For_b)%leads_app & Below2 & Same & Step).
  destruct (over_rungs a b e1 Apart _ Hn ltac:(lia) e Rungs Tight) as [Room Pushed].
  rewrite New in Pushed by lia. pose proof (push_suffices (Z.of_nat (S n)) ltac:(lia)) as Enough.
  fold (room (Z.of_nat (S n) - 1)) in Step.
  replace (Z.of_nat (S n) - 1)%Z with (Z.of_nat n) in Step, Enough by lia.
  assert (New2 : forall m, (b < m < b + 2 * 2 ^ Z.of_nat n - 1)%Z -> e2 m == 0).
  { intros m Hm. pose proof (rung_jobs_on a b (Z.of_nat (S n)) Apart ltac:(lia)) as On.
    rewrite Same, (leads_elsewhere Rungs On) by lia. apply New. lia. }
  destruct Step as [Step|[_ Step]].
  - revert For_a. apply IH; [lia|lia|easy|intros; apply New2; lia|lra].
  - pose proof (leads_elsewhere For_a (traps_on n a (b + 1) ltac:(lia) ltac:(lia))) as Kept.
    cbv beta in Kept. revert For_b. apply IH; [lia|lia|now apply (leads_below _ _ _ _ For_a)| |].
    + intros m Hm. rewrite Kept by lia. apply New2. lia.
    + rewrite Kept by lia. lra.
Qed.

(** The whole member *)

Let width := (2 ^ (2 * k) - 1)%Z.
Let first_job := map (fun a => (a, fraction 1 k, 1)) (range k).
Let top (a : Z) : job_list := traps (Z.to_nat (2 * k)) a (k + a * width).

Lemma width_nonneg : (0 <= width)%Z.
Proof. unfold width. lia. Qed.

Lemma first_machines : map machine_of first_job = range k.
Proof. unfold first_job. rewrite map_map. apply map_id. Qed.

Lemma first_job_on : job_on (fun m => 0 <= m < k)%Z first_job.
Proof.
  repeat split; [rewrite first_machines; apply NoDup_range|..]; unfold first_job.
  - rewrite sum_map. apply equal_shares. lia.
  - apply Forall_map, Forall_forall. intros a Ha%in_range. repeat split; try easy.
    apply fraction_share; lia.
Qed.

Lemma tops_on some : incl some (range k) -> Forall (job_on (fun m => exists a, In a some /\
  (m = a \/ k + a * width <= m < k + a * width + width))%Z) (flat_map top some).
Proof.
  intro Among. apply Forall_flat_map, Forall_forall. intros a Ha.
  pose proof (Among a Ha) as Range%in_range. pose proof width_nonneg.
  eapply jobs_on_more; [apply traps_on; nia|]. rewrite Z2Nat.id by lia. intros m Hm.
  exists a. split; [easy|]. unfold width in *. lia.
Qed.

Lemma all_on :
  Forall (job_on (fun m => 0 <= m < k * 2 ^ (2 * k))%Z) (first_job :: flat_map top (range k)).
Proof.
  pose proof width_nonneg. replace (2 ^ (2 * k))%Z with (width + 1)%Z by (unfold width; lia).
  apply (Forall_app _ [_]). split.
  - eapply jobs_on_more; [apply Forall_single, first_job_on|cbv beta; nia].
  - eapply jobs_on_more; [apply tops_on, incl_refl|]. intros m (a & Ha%in_range & Hm). nia.
Qed.

Theorem traps_valid : valid_offers trap_offers.
Proof. apply listed_valid, all_on. Qed.

Theorem traps_largest : largest_size trap_offers == 1.
Proof.
  apply (listed_largest _ _ all_on (Edge 0 0 (fraction 1 k) 1 0)); [|easy].
  apply in_edges. exists 0%Z, first_job, 0%Z, (fraction 1 k), 1. repeat split; [now left|].
  apply (in_map (fun a => (a, fraction 1 k, 1))), in_range. lia.
Qed.

Lemma first_effect a : In a (range k) -> effect first_job a a == 1 - fraction 1 k.
Proof.
  intro Ha. unfold effect, first_job. rewrite sum_map.
  rewrite (sum_ext _ _ (fun i => (1 - fraction 1 k) * inject_Z (Z.b2z (a =? i)))).
  - rewrite sum_scale, <- sum_whole. fold (occurrences a (range k)).
    rewrite occurrences_once by auto using NoDup_range. ring.
  - intros i _. rewrite Z.eqb_sym. destruct (a =? i); cbn [one_if Z.b2z]; ring.
Qed.

Theorem traps_bound y : assignment trap_offers y ->
  trap_bound <= assignment_discrepancy trap_offers true false y.
Proof.
  intro Assigned. apply Qnot_lt_le. intro Near.
  destruct (assignment_leads _ _ _ _ traps_valid Assigned Near)
    as (e & e' & Zero & a & e1 & Ha & Step & Below & Rest).
  fold first_job in Ha, Step. rewrite first_machines in Ha.
  change (leads C e1 (flat_map top (range k)) e') in Rest.
  destruct (in_split _ _ Ha) as (earlier & later & Range).
  rewrite Range, flat_map_app in Rest.
  apply leads_app in Rest as (e2 & Earlier & (e3 & Own & _)%leads_app).
  assert (Among : incl earlier (range k)) by (rewrite Range; auto with datatypes).
  assert (Others : forall i, In i earlier -> (0 <= i < k /\ i <> a)%Z).
  { intros i Hi. split; [now apply in_range, Among|]. intros ->.
    pose proof (NoDup_range k) as Distinct. rewrite Range in Distinct.
    apply (NoDup_remove_2 _ _ _ Distinct). auto with datatypes. }
  pose proof (leads_elsewhere Earlier (tops_on _ Among)) as Kept. cbv beta in Kept.
  pose proof (first_effect a Ha) as First. apply in_range in Ha. pose proof width_nonneg.
  revert Own. apply trap_closes; rewrite ?Z2Nat.id by lia;
    [lia|nia|now apply (leads_below _ _ _ _ Earlier)| |].
  - replace (2 ^ (2 * k))%Z with (width + 1)%Z by (unfold width; lia). intros m Hm.
    rewrite Kept, Step, Zero, (no_effect _ _ _ _ first_job_on); [ring|nia|].
    intros (i & Hi%Others & Inside). assert (i < a \/ a < i)%Z as [|] by lia; nia.
  - rewrite Kept, Step, Zero, First by (intros (i & Hi%Others & Inside); nia).
    assert (room (2 * k) + fraction (k - 1) k == 2 - fraction 1 k) by (unfold room; fractions).
    assert (room (2 * k) == 1) by (unfold room; fractions).
    pose proof harmonic_sum_at_most_1. unfold C, trap_bound. lra.
Qed.
End Member.

Theorem traps_limit C :
  prefix_assignments_within C -> forall n, (0 <= n)%Z -> 1 + harmonic_sum n <= C.
Proof.
  intros Within n Hn. apply (approached _ _ 1 n). intros k Large Positive.
  assert (Hk : (1 <= k)%Z) by lia.
  destruct (Within _ (traps_valid k Hk)) as (y & Bound%traps_bound & Near); [|easy].
  rewrite traps_largest in Near by easy. unfold trap_bound in Bound.
  pose proof (harmonic_sum_rises n k ltac:(lia)).
  assert (fraction (k - 1) k == 1 - fraction 1 k) by fractions. lra.
Qed.

Theorem traps_digits C : prefix_assignments_within C -> 1693 # 1000 < C.
Proof.
  intro Within. pose proof (traps_limit C Within 2000 ltac:(lia)) as Limit.
  pose proof harmonic_sum_2000 as Digits. revert Limit Digits. generalize (harmonic_sum 2000).
  intros. lra.
Qed.

Theorem traps_at_least base shortfall : no_higher 1 base shortfall 1 1 = true ->
  forall k y, (1 <= k)%Z -> assignment (trap_offers k) y ->
  base - shortfall / inject_Z k + harmonic_sum k
  <= assignment_discrepancy (trap_offers k) true false y.
Proof.
  intros Lower k y Hk Bound%traps_bound; [|easy]. apply (no_higher_at k) in Lower; [|lia].
  assert (fraction (k - 1) k == 1 - 1 / inject_Z k) by fractions. unfold trap_bound in Bound. lra.
Qed.
