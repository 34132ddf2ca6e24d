(** Teams as a model of a split, with a kind for each team. *)
From Certify Require Export Teams Partitions.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

Section TeamModel.
Variable r : roster.
Let team_numbers := range (size (proportions r)).

Definition share_rules (G : list Z) (n miss : Z) : list split_rule :=
  map (fun t => let fair := (share_of r t * inject_Z n)%Q in
                count_rule (Only [t]) G (Qfloor fair - miss) (Qceiling fair + miss)) team_numbers.
Definition tied_rule (e f : Z) : split_rule :=
  EachPart (PartRule Every [(e, 1%Q); (f, (-1)%Q)] (Some 0%Q) (Some 0%Q)) false.

(* The categories may miss by so much. Without numbers, they are free. *)
Definition team_model (misses : list Z) : model :=
  partitioning (people r) anything (map (fun _ => 1) (proportions r))
    ((if sizes_free r then [] else share_rules (range (people r)) (people r) 0)
     ++ flat_map (fun G => map (tied_rule (hd 0 G)) (without G [hd 0 G])) (stay_together r)
     ++ map (fun G => count_rule Every G 0 1) (stay_apart r)
     ++ flat_map (fun cm => flat_map (fun G => share_rules G (size G) (snd cm)) (fst cm))
                 (combine (categories r) misses)).

Definition score_measure (score : list Q) : measure :=
  let entries := weight_column (people r) (indexed 0%Q score) in
  let (factor, whole) := (/ scale_of r score, quick_sum score (fun a => a))%Q in
  Measure false (map (fun t =>
    Term (Only [t]) entries factor (- share_of r t * whole * factor)) team_numbers).

Context {teams : list (list Z)} (Teams : are_teams r teams).
Let parts := map (fun tX => Part (fst tX) (snd tX)) (numbered teams).

Lemma share_rules_kept G n miss rule :
  (forall t X, In (t, X) (numbered teams) -> off_share r t n (held G X) <= miss) ->
  In rule (share_rules G n miss) -> keeps_rule parts rule.
Proof.
  intros H (t & <- & _)%in_map_iff. apply count_rule_kept.
  intros p ([s X] & <- & Near%H)%in_map_iff [Same|[]]%member_In.
  unfold off_share in Near. cbn [fst snd kind_of contents] in *. subst s. lia.
Qed.

Lemma teams_valid misses : misses = [] \/ Forall2 Z.le (category_misses r teams) misses ->
  valid_answer (team_model misses) parts.
Proof.
  intro Near. pose proof Teams as (Size & Cover & Sizes & Together & Apart). apply partition_valid.
  - unfold parts. rewrite flat_map_concat_map, map_map. cbn [contents]. now rewrite numbered_snd.
  - intros p ([t X] & <- & H%numbered_range)%in_map_iff. now rewrite size_map, <- Size.
  - intros t c H. pose proof (numbered_range H) as Range. rewrite size_map, <- Size in Range.
    apply numbered_In, in_map_iff in H as (_ & One & _). unfold parts. rewrite map_map.
    cbn [kind_of].
    rewrite numbered_fst, occurrences_once; [easy|apply NoDup_range|now apply in_range].
  - intros rule [H|[H|[H|H]%in_app_iff]%in_app_iff]%in_app_iff.
    + destruct sizes_free; [easy|]. revert H. apply share_rules_kept. intros t X H.
      rewrite <- (Sizes eq_refl t X H). apply Z.eq_le_incl. f_equal. unfold held.
      rewrite size_filter.
      apply total_ext. now intros e ->%(team_subset _ _ _ Cover (numbered_In _ _ _ H))%member_In.
    + apply in_flat_map in H as (G & HG & (f & <- & [Hf Other]%in_without)%in_map_iff).
      assert (He : In (hd 0 G) G) by (destruct G; [easy|now left]). revert He Other.
      generalize (hd 0 G).
      intros e He Other p [([t X] & <- & HX%numbered_In)%in_map_iff _]%filter_In.
      left. cbn [at_least at_most rule_column fst snd In] in *.
      enough (Zero : total_of [(e, 1%Q); (f, (-1)%Q)] (Part t X) == 0) by (split; now rewrite Zero).
      transitivity (inject_Z (occurrences e X - occurrences f X)).
      * unfold occurrences. rewrite <- total_sub, sum_whole. apply sum_ext. intros g _.
        cbn [entry_of].
        destruct (Z.eqb_spec e g), (Z.eqb_spec f g); try easy. destruct Other. left. congruence.
      * rewrite !occurrences_member by apply (team_subset _ _ _ Cover HX).
        destruct (member_spec e X) as [A|A], (member_spec f X) as [B|B]; try easy;
          [destruct B; now apply (Together G X e)|destruct A; now apply (Together G X f)].
    + apply in_map_iff in H as (G & <- & HG). apply count_rule_kept.
      intros p ([t X] & <- & HX%numbered_In)%in_map_iff _. split; [apply size_nonneg|auto].
    + apply in_flat_map in H as ([groups miss] & Own & (G & HG & H)%in_flat_map). revert H.
      apply share_rules_kept. intros t X HX.
      destruct Near as [->|Near]; [now rewrite combine_nil in Own|].
      unfold category_misses in Near. cbn [fst snd] in *. revert misses Near Own.
      induction (categories r) as [|c l IH]; intros [|a misses] Near; try easy.
      inversion_clear Near as [|? ? ? ? First Rest]. intros [[= -> ->]|Own]; [|eauto].
      refine (Z.le_trans _ _ _ _ First).
      assert (Max : forall v l, In v l -> v <= fold_right Z.max 0 l)
        by (clear; induction l; [easy|]; cbn [fold_right]; intros [->|H%IHl]; lia).
      apply Max, in_flat_map. exists G. split; [easy|]. apply in_map_iff. now exists (t, X).
Qed.

Open Scope Q_scope.

Lemma reduced_sum_eq l : reduced_sum l == sum l (fun a => a).
Proof.
  unfold reduced_sum. induction l as [|a l IH]; [easy|]. cbn [fold_right sum].
  now rewrite Qred_correct, IH.
Qed.

Lemma scale_positive score : 0 < scale_of r score.
Proof.
  unfold scale_of. pose proof (greatest_nonneg (map Qabs score)). destruct (_ <=? _)%Z; [easy|].
  destruct Qeq_bool eqn:Zero; [easy|]. apply Qeq_bool_neq in Zero. cbn [orb]. lra.
Qed.

Lemma measured_within score :
  spread_in (values_in (score_measure score) parts)
    <= score_spread r teams score / scale_of r score.
Proof.
  unfold score_spread. set (errors := map _ (numbered teams)).
  pose proof (Qinv_lt_0_compat _ (scale_positive score)) as Positive. unfold Qdiv.
  destruct (values_in _ parts) as [|first rest] eqn:Values.
  { apply Qmult_le_0_compat; [|lra]. apply spread_nonneg. }
  destruct (spread_attained (first :: rest)) as (v & w & Hv & Hw & ->); [easy|].
  rewrite <- Values in *.
  assert (Error : forall v, In v (values_in (score_measure score) parts) ->
                            exists a, In a errors /\ v == a * / scale_of r score).
  { intros x (p & ([t X] & <- & HX)%in_map_iff & Hx)%in_flat_map.
    destruct term_for as [own|] eqn:Found; [destruct Hx as [<-|[]]|easy].
    apply find_some in Found as [(s & <- & _)%in_map_iff [Same|[]]%member_In].
    cbn [kind_of fst] in Same.
    subst s. eexists. split; [exact (in_map _ _ _ HX)|]. unfold term_value, score_total.
    rewrite !reduced_sum_eq, sum_map.
    cbn [is_mean score_measure term_factor term_column term_constant fst snd].
    rewrite weight_total, quick_sum_eq
      by apply (team_subset _ _ _ (proj1 (proj2 Teams)) (numbered_In _ _ _ HX)).
    rewrite (sum_ext X _ (fun e => lookup 0 score e)) by (intros; now rewrite indexed_eq).
    generalize (/ scale_of r score). intro. field. }
  apply Error in Hv as (a & Ha%le_highest & ->), Hw as (b & Hb%lowest_le & ->). unfold spread_in.
  nra.
Qed.
End TeamModel.

Corollary no_teams d r : disproves d (team_model r []) no_matroid [] = true ->
  forall teams, ~ are_teams r teams.
Proof.
  intros H teams Teams. apply (no_answer _ _ _ H _ (teams_valid r Teams _ (or_introl eq_refl))).
Qed.

Theorem no_miss_below r miss : (miss <=? 0) = true ->
  forall teams, are_teams r teams -> miss <= fold_right Z.max 0 (category_misses r teams).
Proof. intros H teams _. induction (category_misses r teams); cbn [fold_right]; lia. Qed.

Corollary least_miss d r miss :
  disproves d (team_model r (map (fun _ => miss - 1)%Z (categories r))) no_matroid []
  = true -> forall teams, are_teams r teams ->
    (miss <= fold_right Z.max 0 (category_misses r teams))%Z.
Proof.
  intros H teams Teams. apply Z.nlt_ge. intro Nearer.
  refine (no_answer _ _ _ H _ (teams_valid r Teams _ (or_intror _))).
  unfold category_misses in *. clear - Nearer.
  induction (categories r); cbn [map fold_right] in *; constructor; [|apply IHl]; lia.
Qed.

Theorem no_spread_below r misses bound : Qle_bool bound 0 = true ->
  forall teams, are_teams r teams ->
  Forall2 Z.le (category_misses r teams) misses -> (bound <= team_spread r teams)%Q.
Proof.
  intros H%Qle_bool_iff teams _ _. apply (Qle_trans _ _ _ H).
  apply highest_at_least; [easy|]. intros v (s & <- & _)%in_map_iff.
  apply Qle_shift_div_l; [apply scale_positive|]. rewrite Qmult_0_l. apply spread_nonneg.
Qed.

Corollary least_spread d r misses bound :
  disproves d (team_model r misses) no_matroid
            [(SpreadOf (map (score_measure r) (scores r)), Cap true bound)] = true ->
  forall teams, are_teams r teams -> Forall2 Z.le (category_misses r teams) misses ->
  (bound <= team_spread r teams)%Q.
Proof.
  intros H teams Teams Near. pose proof (measured_within r Teams) as Within.
  set (parts := map _ (numbered teams)) in Within.
  assert (Below :
    (highest (map (fun s => spread_in (values_in (score_measure r s) parts)) (scores r))
                   <= team_spread r teams)%Q).
  { unfold team_spread. destruct (scores r) as [|s l]; [easy|].
    set (spreads := map _ _). destruct (highest_in spreads) as (v & Hv & ->); [easy|].
    apply in_map_iff in Hv as (own & <- & Own).
    apply (Qle_trans _ _ _ (Within own)), le_highest, in_map_iff. eauto. }
  refine (Qle_trans _ _ _ _ Below). apply Qnot_lt_le. intro Less.
  apply (disproves_sound _ _ _ _ _ H (teams_valid r Teams _ (or_intror Near))).
  intros own c [[= <- <-]|[]]. unfold value_in, team_model. now rewrite all_used, map_map.
Qed.
