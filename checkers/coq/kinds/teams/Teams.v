(** Teams: that given parts are some, and the plain obstacles to there being any. *)
From Certify Require Export TeamWords Answers.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

Definition check_teams (r : roster) (teams : list (list Z)) : bool :=
  let inside := map among teams in
  (size teams =? size (proportions r)) && all_elements (people r) (concat teams)
  && (sizes_free r || all_of (fun tX => off_share r (fst tX) (people r) (size (snd tX)) =? 0)
    (numbered teams))
  && all_of (fun G => all_of (fun has => negb (any_of has G) ||| all_of has G) inside)
    (stay_together r)
  && all_of (fun G => all_of (fun has => size (filter has G) <=? 1) inside) (stay_apart r).

Lemma team_subset n teams X : Permutation (concat teams) (range n) -> In X teams -> subset n X.
Proof.
  intros Cover (before & after & ->)%in_split. rewrite concat_app, Permutation_app_comm in Cover.
  cbn [concat] in Cover. rewrite <- app_assoc in Cover. exact (subset_front _ _ _ Cover).
Qed.

Theorem check_teams_sound r teams : check_teams r teams = true -> are_teams r teams.
Proof.
  unfold check_teams. intro H.
  split_tests H as [[[[Size%Z.eqb_eq Cover%all_elements_sound] Sizes] Together] Apart].
  repeat apply conj; [easy|easy| | |].
  - intros Fixed t X H. rewrite Fixed in Sizes. now apply Z.eqb_eq, (passed Sizes H).
  - intros G X e HG%(passed Together) HX%(in_map among)%(passed HG)%or_else He Held f Hf.
    destruct HX as [[]%negb_true_iff%not_true_iff_false|All].
    + apply any_of_iff. exists e. now rewrite among_eq, member_In.
    + rewrite <- member_In, <- among_eq. exact (passed All Hf).
  - intros G X HG%(passed Apart) HX. pose proof (passed HG (in_map among _ _ HX)) as H%Z.leb_le.
    refine (Z.le_trans _ _ _ (size_incl _ _ _ _) H);
      [apply NoDup_filter, (team_subset _ _ _ Cover HX)|].
    intro e. rewrite !filter_In, among_eq, !member_In. tauto.
Qed.

Theorem same_integers l m : (if list_eq_dec Z.eq_dec l m then true else false) = true -> l = m.
Proof. now destruct list_eq_dec. Qed.

(** A bundle overfills the teams, or holds two who stay apart; or too many stay apart. *)

Definition greatest_size (r : roster) (t : Z) : Z :=
  if sizes_free r then size (range (people r)) else Qceiling (share_of r t * inject_Z (people r)).

Definition plain_obstacle (r : roster) : bool :=
  let all := bundles r in let k := size (proportions r) in
  any_of (fun G => (k <? held G (range (people r))) ||| any_of (fun B => 1 <? held G B) all)
    (stay_apart r)
  ||| any_of (fun g => (0 <? g) &&& (total (range k) (fun t => greatest_size r t / g)
                                     <? total all (fun B => size B / g)))
             (first_mentions (map size all)).

Section Obstacles.
Context {r : roster} {teams : list (list Z)} (Teams : are_teams r teams).

Lemma bundles_whole : Permutation (concat (bundles r)) (range (people r)) /\
  forall B X e, In B (bundles r) -> In X teams -> In e B -> In e X -> incl B X.
Proof.
  destruct Teams as (_ & Cover & _ & Together & _). unfold bundles.
  induction (stay_together r) as [|G rest IH]; cbn [fold_right].
  { split; [clear; induction (range (people r)); cbn; auto|].
    now intros B X e (f & <- & _)%in_map_iff _ [<-|[]] He g [<-|[]]. }
  destruct IH as [All Whole]; [eauto using in_cons|]. revert All Whole.
  generalize (fold_right (fun G so_far => let (met, others) :=
    partition (existsb (fun e => member e G)) so_far in
    concat met :: others) (map (fun e => [e]) (range (people r))) rest). intro l.
  set (test := existsb _).
  replace (partition test l) with (filter test l, filter (fun B => negb (test B)) l)
    by (clear; induction l as [|B l IH]; cbn; [|rewrite <- IH; destruct (test B)]; easy).
  intros All Whole. split.
  - rewrite <- All. cbn [concat]. clear. induction l as [|B l IH]; [easy|]. cbn [filter].
    destruct (test B); cbn [negb concat]; rewrite <- IH; [now rewrite app_assoc|].
    apply Permutation_app_swap_app.
  - intros B X e [<-|[HB _]%filter_In] HX; [|now apply Whole].
    intros (C & [HC (a & Ha & Ga%member_In)%existsb_exists]%filter_In & He)%in_concat Held f
           (E & [HE (b & Hb & Gb%member_In)%existsb_exists]%filter_In & Hf)%in_concat.
    apply (Whole E X b); try easy. apply (Together G X a); auto using in_eq.
    now apply (Whole C X e).
Qed.

Lemma bundle_placed B : In B (bundles r) -> B <> [] -> exists X, In X teams /\ incl B X.
Proof.
  destruct bundles_whole as [All Whole], B as [|e B]; [easy|]. intros HB _.
  assert (In e (concat teams)) as (X & HX & He)%in_concat.
  { rewrite (proj1 (proj2 Teams)), <- All. apply in_concat. eauto using in_eq. }
  eauto using in_eq.
Qed.

Lemma held_concat G l : held G (concat l) = total l (held G).
Proof.
  unfold held. induction l; [easy|]. cbn [concat total]. unfold size in *.
  now rewrite filter_app, total_app, IHl.
Qed.

Lemma held_permuted G X Y : Permutation X Y -> held G X = held G Y.
Proof. unfold held. rewrite !size_filter. apply total_permutation. Qed.

Lemma team_size t X : In (t, X) (numbered teams) -> size X <= greatest_size r t.
Proof.
  intro H. destruct Teams as (_ & Cover & Sizes & _). unfold greatest_size. destruct sizes_free.
  - apply size_incl; apply (team_subset _ _ _ Cover (numbered_In _ _ _ H)).
  - apply Sizes in H; [|easy]. unfold off_share in H. lia.
Qed.

Lemma no_plain_obstacle : plain_obstacle r <> true.
Proof.
  destruct bundles_whole as [All _]. pose proof Teams as (Size & Cover & _ & _ & Apart).
  intros [(G & HG & [Many%Z.ltb_lt|(B & HB & Two%Z.ltb_lt)%any_of_iff]%or_else)%any_of_iff
         |(g & _ & [Unit%Z.ltb_lt Over%Z.ltb_lt]%and_then)%any_of_iff]%or_else.
  - rewrite <- (held_permuted _ _ _ Cover), held_concat, <- Size in Many. revert Many.
    apply Z.le_ngt, total_le. auto.
  - destruct (bundle_placed B HB) as (X & HX & Sub); [now intros ->|]. specialize (Apart G X HG HX).
    pose proof (filter_size_incl (fun e => member e G) _ _ (proj1 (team_subset _ _ _ All HB)) Sub).
    unfold held in *. lia.
  - revert Over. apply Z.le_ngt. rewrite <- Size, <- numbered_fst, total_map.
    assert (Sign : forall X B, 0 <= held X B / g)
      by (intros; apply Z.div_pos; [apply size_nonneg|easy]).
    transitivity (total (bundles r) (fun B => total teams (fun X => held X B / g))).
    + apply total_le. intros B HB. destruct (list_eq_dec Z.eq_dec B []) as [->|Some];
        [now apply (total_nonneg teams (fun X => held X [] / g))|].
      destruct (bundle_placed B HB Some) as (X & HX & Sub).
      etransitivity; [|now apply (total_term _ _ X)]. apply Z.div_le_mono; [easy|]. unfold held.
      rewrite size_filter. apply total_le. now intros e ->%Sub%member_In.
    + rewrite total_swap, <- (total_numbered teams 0). apply total_le. intros [t X] H.
      cbn [fst snd].
      apply Z.div_le_lower_bound; [easy|]. etransitivity; [|exact (team_size t X H)].
      transitivity (total (bundles r) (held X)).
      * rewrite <- total_scale. apply total_le. intros. now apply Z.mul_div_le.
      * rewrite <- held_concat, (held_permuted _ _ _ All).
        apply size_incl; [apply NoDup_filter, NoDup_range|].
        now intros e [_ He%member_In]%filter_In.
Qed.
End Obstacles.

Theorem by_obstacle r : plain_obstacle r = true -> forall teams, ~ are_teams r teams.
Proof. intros H teams Teams. exact (no_plain_obstacle Teams H). Qed.
