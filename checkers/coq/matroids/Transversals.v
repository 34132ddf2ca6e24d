(** Transversal matroids. A search for an alternating path finds one, or a set that breaks Hall's
    condition. *)
From Certify Require Export Testers.
Open Scope Z_scope.

(* Each neighbour's element, if it has one. *)
Definition matching := table (option Z).

Section Transversal.
Variables (neighbours : list (list Z)) (near : Z -> list Z).
Hypothesis Near : forall e, near e = lookup [] neighbours e.
Let M := transversal neighbours.

Definition matches (m : matching) (P : Z -> Prop) : Prop :=
  (forall v e, get None m v = Some e -> P e /\ In v (near e)) /\
  (forall e, P e -> exists v, get None m v = Some e) /\
  (forall v w e, get None m v = Some e -> get None m w = Some e -> v = w).

(* The element f takes v, and whoever had v is left over. *)
Lemma matches_put m (P R : Z -> Prop) v f : matches m P -> ~ P f -> In v (near f) ->
  (forall e, R e <-> (e = f \/ P e) /\ get None m v <> Some e) -> matches (put m v (Some f)) R.
Proof.
  intros (Valid & All & Once) Fresh Hv HR.
  assert (New : forall w, get None m w <> Some f) by now intros w [H _]%Valid.
  split; [|split].
  - intros w e. rewrite get_put, HR. destruct (Z.eqb_spec v w) as [<-|Other].
    + intros [= <-]. auto.
    + intro H. destruct (Valid _ _ H). repeat split; eauto.
  - intros e [[->|[w Hw]%All] Other]%HR; [exists v|exists w]; rewrite get_put;
      [now rewrite Z.eqb_refl|destruct (Z.eqb_spec v w); congruence].
  - intros u w e. rewrite !get_put.
    destruct (Z.eqb_spec v u), (Z.eqb_spec v w); [congruence| | |apply Once].
    + now intros [= <-] H%New.
    + intros H [= <-]. now apply New in H.
Qed.

Lemma matches_independent m X : NoDup X -> matches m (fun e => In e X) -> independent M X.
Proof.
  intros Distinct (Valid & All & _).
  assert (exists partner, forall e, In e X -> get None m (partner e) = Some e) as [partner Own].
  { clear - All. induction X as [|f X IH]; [now exists (fun e => e)|].
    destruct IH as [partner Own]; [auto with datatypes|].
    destruct (All f (or_introl eq_refl)) as [v Hv].
    exists (fun e => if e =? f then v else partner e). intros e He.
    destruct (Z.eqb_spec e f) as [->|]; [easy|]. destruct He; [congruence|auto]. }
  exists partner. split; [|intros e He; rewrite <- Near; now apply Valid, Own].
  apply NoDup_map_in; [|easy]. intros e f He%Own Hf%Own. congruence.
Qed.

(** Closed sets of neighbours *)

Definition closed (m : matching) (S : list Z) : Prop :=
  forall v, In v S -> exists f, get None m v = Some f /\ incl (near f) S.
Definition confined (S : list Z) (e : Z) : bool := included (near e) S.

Lemma matched_within m P S X : matches m P -> NoDup S ->
  (forall v, In v S -> exists f, get None m v = Some f /\ In f X) -> size S <= size X.
Proof.
  intros (_ & _ & Once) Distinct Taken. rewrite <- (size_map (get None m)), <- (size_map Some X).
  apply size_incl.
  - apply NoDup_map_in; [|easy]. intros v w (f & Hf & _)%Taken _ Same.
    apply (Once v w f); congruence.
  - intros ? (v & <- & (f & -> & Hf)%Taken)%in_map_iff. now apply in_map.
Qed.

Lemma closed_is_full m X Y S : matches m (fun e => In e X) -> closed m S -> independent M Y ->
  size (filter (confined S) Y) <= size (filter (confined S) X).
Proof.
  intros Matches Closed (partner & Distinct & Own). rewrite <- (size_map partner).
  apply (matched_within m _ _ _ Matches).
  - apply NoDup_map_in; [|apply NoDup_filter, (NoDup_map_inv _ _ Distinct)].
    intros e f He%incl_filter Hf%incl_filter. now apply (NoDup_map_apart _ Y).
  - intros ? (e & <- & [He%Own Sub%included_iff]%filter_In)%in_map_iff. rewrite <- Near in He.
    destruct (Closed _ (Sub _ He)) as (f & Hf & Confined%included_iff). exists f.
    split; [easy|]. apply filter_In. split; [now apply Matches in Hf|easy].
Qed.

(** The search. An offer has a neighbour, an element that could take it, and a matching of all
    the other elements. *)

Definition offer := (Z * (Z * matching))%type.
Definition offers_of (f : Z) (m : matching) : list offer := map (fun v => (v, (f, m))) (near f).

Fixpoint augmenting (fuel : nat) (seen : table bool) : list offer -> option matching :=
  fix next waiting :=
    match fuel, waiting with
    | S fuel, (v, (f, m)) :: rest =>
        if get false seen v then next rest
        else let moved := put m v (Some f) in
             match get None m v with
             | None => Some moved
             | Some g => augmenting fuel (put seen v true) (offers_of g moved ++ rest)
             end
    | _, _ => None
    end.

Lemma augmenting_sound m X e : matches m (fun f => In f X) -> forall fuel seen S waiting,
  size X < size S + Z.of_nat fuel -> NoDup S -> (forall v, get false seen v = member v S) ->
  incl (near e) (S ++ map fst waiting) ->
  (forall v, In v S -> exists f, get None m v = Some f /\ incl (near f) (S ++ map fst waiting)) ->
  (forall v f k, In (v, (f, k)) waiting ->
     In v (near f) /\ In f (e :: X) /\ matches k (fun g => In g (e :: X) /\ g <> f) /\
     forall w, ~ In w S -> get None k w = get None m w) ->
  match augmenting fuel seen waiting with
  | Some k => matches k (fun f => In f (e :: X))
  | None => exists T, closed m T /\ incl (near e) T
  end.
Proof.
  intro Matches. induction fuel as [|fuel IH]; intros seen S waiting Fuel Distinct Seen.
  { intros _ Reached _. enough (size S <= size X) by lia.
    apply (matched_within m _ _ _ Matches Distinct).
    intros v (f & Hf & _)%Reached. exists f. split; [easy|now apply Matches in Hf]. }
  induction waiting as [|[v [f k]] rest Later]; intros First Reached Offers.
  { exists S. cbn [map] in *. now rewrite app_nil_r in *. }
  cbn [augmenting]. rewrite Seen. destruct (member_spec v S) as [Old|New].
  { assert (Same : incl (S ++ v :: map fst rest) (S ++ map fst rest)) by auto with datatypes.
    apply Later; [eauto using incl_tran| |auto with datatypes].
    intros w (g & Hg & Sub)%Reached. eauto using incl_tran. }
  destruct (Offers v f k (or_introl eq_refl)) as (Hv & Hf & Others & Agrees).
  destruct (get None k v) as [g|] eqn:Taken.
  2: { apply (matches_put _ _ _ _ _ Others); [tauto|easy|]. intro h. rewrite Taken.
       destruct (Z.eq_dec h f); intuition congruence. }
  assert (More : incl (S ++ v :: map fst rest)
                      ((v :: S) ++ map fst (offers_of g (put k v (Some f)) ++ rest))).
  { intro w. rewrite map_app, !in_app_iff. cbn [In]. tauto. }
  apply (IH _ (v :: S)); [rewrite size_cons; lia|now constructor| |eauto using incl_tran| |].
  - intro w. rewrite get_put, Seen, Z.eqb_sym. cbn [member existsb]. now destruct (w =? v).
  - intros w [<-|(h & Hh & Sub)%Reached]; [|eauto using incl_tran].
    exists g. split; [now rewrite <- Agrees|]. unfold offers_of.
    rewrite map_app, map_map, map_id. auto with datatypes.
  - intros w h l [(u & [= <- <- <-] & Hu)%in_map_iff|Waiting]%in_app_iff.
    + destruct (proj1 Others _ _ Taken) as [[Hg Other] _]. do 2 (split; [easy|]). split.
      * apply (matches_put _ _ _ _ _ Others); [tauto|easy|]. intro h. rewrite Taken.
        destruct (Z.eq_dec h f); intuition congruence.
      * intros w [Fresh Unseen]%not_in_cons. rewrite get_put. replace (v =? w) with false by lia.
        auto.
    + destruct (Offers w h l (or_intror Waiting)) as (? & ? & ? & Same). do 3 (split; [easy|]).
      intros u [_ Unseen]%not_in_cons. auto.
Qed.

Definition matcher : tester :=
  Tester (matching * nat) (empty, 1%nat)
         (fun '(m, fuel) e =>
             option_map (fun k => (k, S fuel)) (augmenting fuel empty (offers_of e m))).

Lemma augmenting_from m X e : matches m (fun f => In f X) -> ~ In e X ->
  match augmenting (S (length X)) empty (offers_of e m) with
  | Some k => matches k (fun f => In f (e :: X))
  | None => exists T, closed m T /\ confined T e = true
  end.
Proof.
  intros Matches Fresh. unfold confined.
  pose proof (augmenting_sound m X e Matches (S (length X)) empty [] (offers_of e m)) as H.
  destruct augmenting; [|setoid_rewrite included_iff]; (apply H; clear H;
    [rewrite !size_length; cbn [length]; lia|apply NoDup_nil|apply (get_empty false)
    |unfold offers_of; now rewrite map_map, map_id|easy|]).
  all: intros v f k (w & [= <- <- <-] & Hw)%in_map_iff; split;
    [easy|split; [now left|split; [|easy]]].
  all: destruct Matches as (Valid & All & Once); split; [|split; [|easy]];
    [intros u g [Hg Hu]%Valid; repeat split; [now right|congruence|easy]|intros g [[->|Hg] Other];
        [easy|auto]].
Qed.

Lemma transversal_hereditary : hereditary M.
Proof.
  intros X Y [HY _] HX Sub (partner & Distinct & Own). exists partner. split; [|auto].
  apply NoDup_map_in; [|easy]. intros e f He%Sub Hf%Sub. now apply (NoDup_map_apart _ Y).
Qed.

Lemma matcher_decides :
  decides M matcher (fun s X => matches (fst s) (fun e => In e X) /\ snd s = S (length X)).
Proof.
  split; [split; [|easy]; cbn [matcher initial fst]; split; [|split]; intro v;
      now rewrite ?get_empty|].
  intros [m fuel] X e [Matches Fuel] [Distinct _] _. cbn [fst snd] in *. subst fuel.
  cbn [matcher extend]. pose proof (augmenting_from m X e Matches) as Found.
  destruct augmenting; cbn [option_map];
    specialize (Found (proj1 (proj1 (NoDup_cons_iff _ _) Distinct))).
  - eauto using matches_independent.
  - destruct Found as (T & Closed & Confined). intros Full%(closed_is_full m X _ T Matches Closed).
    rewrite size_filter_cons in Full. lia.
Qed.

Lemma transversal_augments : augments M.
Proof.
  intros I a b c Four Hab Hc Ha Hb.
  destruct (has_state transversal_hereditary matcher_decides (c :: I)) as ([m ?] & Matches & _);
    [clear - Four; by_members|easy|]. cbn [fst] in Matches.
  assert (Stuck : forall e, subset (elements M) (e :: c :: I) -> ~ independent M (e :: c :: I) ->
                            exists T, closed m T /\ confined T e = true).
  { intros e [Distinct _] Dependent. pose proof (augmenting_from m _ e Matches) as Found.
    specialize (Found (proj1 (proj1 (NoDup_cons_iff _ _) Distinct))).
    destruct augmenting; [destruct Dependent; eauto using matches_independent|easy]. }
  destruct (Stuck a) as (S & HS & InS%included_iff); [clear - Four; by_members|easy|].
  destruct (Stuck b) as (T & HT & InT%included_iff); [clear - Four; by_members|easy|].
  apply (closed_is_full m (c :: I) _ (S ++ T) Matches) in Hab.
  - rewrite !size_filter_cons in Hab. apply (incl_appl T), included_iff in InS.
    apply (incl_appr S), included_iff in InT. unfold confined in Hab. lia.
  - intros v [(f & Hf & Sub)%HS|(f & Hf & Sub)%HT]%in_app_iff; eauto using incl_appl, incl_appr.
Qed.

Lemma transversal_tests : tests M matcher.
Proof.
  split; [|eexists; apply matcher_decides].
  split; [|auto using transversal_hereditary, transversal_augments].
  exists (fun e => e). split; [constructor|easy].
Qed.
End Transversal.

Definition transversal_testable neighbours :=
  Testable _ _ (transversal_tests neighbours _ (indexed_eq [] neighbours)).
