(** Judging an answer: its faults, its values, and the floors below which no valid one can be. *)
From Certify Require Export ModelWords Puzzles.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

(* A test of the sets that can be a part. *)
Record decider (allowed : list Z -> Prop) := Decider {
  freedom_of : freedom; freedom_iff : forall X, is_free freedom_of X = true <-> allowed X }.
Arguments freedom_of {allowed}.
Arguments freedom_iff {allowed}.
Definition no_matroid : decider anything.
Proof. now refine (Decider _ all_free _). Defined.

Lemma times_eq e X : times e X = occurrences e X.
Proof. apply size_filter. Qed.

Definition is_in_limits (least most : option Q) (v : Q) : bool :=
  match least with Some a => Qle_bool a v | None => true end
  && match most with Some b => Qle_bool v b | None => true end.

Lemma is_in_limits_iff least most v : is_in_limits least most v = true <-> in_limits least most v.
Proof.
  unfold is_in_limits, in_limits. rewrite andb_true_iff.
  destruct least, most; rewrite ?Qle_bool_iff; tauto.
Qed.

Definition quick_entry (c : column) : Z -> Q :=
  let t := fold_right (fun ea t => put t (fst ea) (snd ea)) empty c in fun e => get 0%Q t e.

Lemma quick_entry_eq c e : quick_entry c e = entry_of c e.
Proof.
  unfold quick_entry. induction c as [|[f a] c IH]; cbn [fold_right entry_of]; [apply get_empty|].
  now rewrite get_put, IH.
Qed.

Definition rule_kept (parts : list part) (rule : split_rule) : bool :=
  match rule with
  | EachPart r or_zero =>
      let entry := quick_entry (rule_column r) in
      all_of (fun p => let t := quick_sum (contents p) entry in
                       is_in_limits (at_least r) (at_most r) t || (or_zero && Qeq_bool t 0))
             (ruled_by r parts)
  | AllParts ts least most => is_in_limits least most (added (values_in (Measure false ts) parts))
  end.

Lemma rule_kept_iff parts rule : rule_kept parts rule = true <-> keeps_rule parts rule.
Proof.
  destruct rule as [r or_zero|]; [|apply is_in_limits_iff]. cbn. rewrite all_of_iff.
  enough (H : forall p, let t := quick_sum (contents p) (quick_entry (rule_column r)) in
    is_in_limits (at_least r) (at_most r) t || (or_zero && Qeq_bool t 0) = true <->
    in_limits (at_least r) (at_most r) (total_of (rule_column r) p)
    \/ or_zero = true /\ total_of (rule_column r) p == 0) by now setoid_rewrite H.
  intros p t. assert (Same : t == total_of (rule_column r) p)
    by (unfold t; rewrite quick_sum_eq; apply sum_ext; intros; now rewrite quick_entry_eq).
  rewrite orb_true_iff, andb_true_iff, is_in_limits_iff, Qeq_bool_iff. unfold in_limits.
  destruct (at_least r), (at_most r); now rewrite Same.
Qed.

Definition fails_just {A} (exceptions : list Z) (l : list A) (test : Z -> A -> bool) : bool :=
  all_of (fun ia => xorb (test (fst ia) (snd ia)) (member (fst ia) exceptions)) (numbered l).

Lemma fails_just_sound {A} exceptions (l : list A) test property :
  fails_just exceptions l test = true -> (forall i a, test i a = true <-> property i a) ->
  all_but exceptions l property.
Proof.
  intros H Same i a Hi%(passed H). rewrite <- Same, <- member_false. cbn [fst snd] in Hi.
  now destruct (test i a), member.
Qed.

Definition check_faults (m : model) (D : decider (may_form m)) parts (f : faults) : bool :=
  let (kinds, n) := (size (part_kinds m), size (supply m)) in
  let counted := map (fun p => (p, tally (contents p))) parts in
  let holders := grouped fst (flat_map (fun p => map (fun e => (e, p)) (contents p)) parts) in
  let used := used_parts m parts in
  all_of (fun p => (0 <=? kind_of p) && (kind_of p <? kinds)
                   && all_of (fun e => (0 <=? e) && (e <? n)) (contents p)) parts
  && fails_just (wrong_counts f) (part_kinds m) (fun k kind =>
       let have := times k (map kind_of parts) in
       if optional kind then have <=? how_many kind else have =? how_many kind)
  && fails_just (wrong_copies f) (supply m) (fun e c =>
       let each := map (fun pc => snd pc e) counted in let all := total each (fun x => x) in
       (least_copies c <=? all) && (all <=? most_copies c)
         && all_of (fun x => x <=? per_part c) each)
  && fails_just (strays f) (supply m) (fun e _ =>
       all_of (fun ep => selected (may_hold (kind_in m (kind_of (snd ep)))) e) (holders e))
  && fails_just (dependent_parts f) parts (fun _ p => is_free (freedom_of D) (contents p))
  && fails_just (broken_rules f) (split_rules m) (fun _ => rule_kept used).

Theorem check_faults_sound m D parts f : check_faults m D parts f = true -> has_faults m parts f.
Proof.
  unfold check_faults. intro H. split_tests H as [[[[[Formed Counts] Copies] Only] Free] Rules].
  split; [|repeat apply conj; (eapply fails_just_sound; [eassumption|]); cbv beta zeta].
  - intros p [Kind Range]%(passed Formed)%andb_prop. clear - Kind Range. split; [lia|].
    intros e He%(passed Range). apply in_range. clear - He. lia.
  - intros k kind. unfold keeps_count. clear. destruct optional; lia.
  - intros e c. unfold keeps_copies. rewrite map_map. cbn [snd].
    erewrite map_ext by (intro; now rewrite tally_eq, <- times_eq).
    rewrite total_map, !andb_true_iff, all_of_iff, <- !Forall_forall, Forall_map, !Z.leb_le.
    now rewrite (Forall_iff _ _ parts (fun p _ => Z.leb_le _ _)).
  - intros e _. rewrite grouped_eq, all_of_iff. split.
    + intros H p Hp He. apply (H (e, p)), filter_In. split; [|apply Z.eqb_refl].
      apply in_flat_map. exists p. split; [easy|]. now apply (in_map (fun e => (e, p))).
    + intros H ep [(p & Hp & (g & <- & Hg)%in_map_iff)%in_flat_map <-%Z.eqb_eq]%filter_In.
      now apply H.
  - intros. apply freedom_iff.
  - intros. apply rule_kept_iff.
Qed.

Corollary check_valid m D parts :
  check_faults m D parts (Faults [] [] [] [] []) = true -> valid_answer m parts.
Proof. apply check_faults_sound. Qed.

(** What holds of every valid answer *)

Definition no_copies : copies := Copies 0 0 0.
Definition copies_in (m : model) : Z -> copies := indexed no_copies (supply m).

Lemma no_exception {A} {l : list A} {property} d i :
  all_but [] l property -> 0 <= i < size l -> property i (lookup d l i).
Proof. intros H Hi. now apply (H _ _ (lookup_numbered d l i Hi)). Qed.

Lemma never_excepted {A} {l : list A} {property : A -> Prop} :
  all_but [] l (fun _ => property) <-> forall a, In a l -> property a.
Proof.
  split.
  - intros H a. rewrite <- (numbered_snd l 0). intros ([i b] & <- & Hi)%in_map_iff. now apply (H i).
  - intros H i a Hi%numbered_In%H. cbn in *. tauto.
Qed.

Section Valid.
Context {m : model} {parts : list part} (Valid : valid_answer m parts).
Let U := used_parts m parts.

Lemma used_in p : In p U -> In p parts.
Proof. now intros [H _]%filter_In. Qed.

Lemma valid_kind p : In p U -> 0 <= kind_of p < size (part_kinds m).
Proof. intros H%used_in. now apply Valid. Qed.

Lemma valid_contents p : In p U -> incl (contents p) (range (size (supply m))).
Proof. intros H%used_in. now apply Valid. Qed.

Lemma valid_copies e : 0 <= e < size (supply m) ->
  least_copies (copies_in m e) <= total U (fun p => occurrences e (contents p))
    <= most_copies (copies_in m e).
Proof.
  intro He. destruct Valid as (_ & _ & Copies & _). unfold copies_in. rewrite indexed_eq.
  destruct (no_exception no_copies e Copies He) as [H _].
  erewrite total_ext in H; [unfold U, used_parts; rewrite total_filter; exact H|].
  intros p _. cbv beta. rewrite times_eq. destruct optional; [|cbn [andb negb Z.b2z]; ring].
  destruct (contents p) as [|f X]; [easy|]. pose proof (size_cons f X). pose proof (size_nonneg X).
  replace (_ =? 0) with false by lia. cbn [andb negb Z.b2z]. ring.
Qed.

Lemma valid_held p e : In p U -> In e (contents p) ->
  selected (may_hold (kind_in m (kind_of p))) e = true /\
  occurrences e (contents p) <= Z.min (per_part (copies_in m e)) (most_copies (copies_in m e)).
Proof.
  intros Hp He. pose proof (proj1 (in_range _ _) (valid_contents p Hp e He)) as Range.
  pose proof (valid_copies e Range) as All. pose proof (used_in p Hp) as Among.
  destruct Valid as (_ & _ & Each & Only & _). split.
  - now apply (no_exception no_copies e Only Range).
  - apply (no_exception no_copies e Each Range) in Among. rewrite times_eq in Among.
    apply (total_term _ (fun p => occurrences e (contents p))) in Hp;
      [|auto using occurrences_nonneg].
    unfold copies_in in *. rewrite indexed_eq in *. lia.
Qed.

Lemma valid_count k : 0 <= k < size (part_kinds m) ->
  occurrences k (map kind_of U) <= how_many (kind_in m k) /\
  (optional (kind_in m k) = false -> occurrences k (map kind_of U) = how_many (kind_in m k)).
Proof.
  intro Hk. destruct Valid as (_ & Counts & _).
  apply (no_exception (Kind 0 false Every) k Counts) in Hk. fold (kind_in m k) in Hk.
  unfold keeps_count in Hk. rewrite times_eq in Hk. unfold occurrences, U, used_parts in *.
  rewrite total_map in *. rewrite total_filter. destruct (optional (kind_in m k)) eqn:Optional.
  - split; [|easy]. etransitivity; [|exact Hk]. apply total_le. intros p _.
    destruct negb; cbn [Z.b2z]; lia.
  - rewrite (total_ext _ _ (fun p => Z.b2z (k =? kind_of p))); [lia|]. intros p _.
    destruct (Z.eqb_spec k (kind_of p)) as [Same|]; [now rewrite <- Same, Optional|cbn [Z.b2z];
      ring].
Qed.

Lemma valid_rules rule : In rule (split_rules m) -> keeps_rule U rule.
Proof. apply never_excepted, Valid. Qed.

Lemma valid_form p : In p U -> may_form m (contents p).
Proof. intros H%used_in. revert p H. apply never_excepted, Valid. Qed.
End Valid.

(** Values *)
Open Scope Q_scope.

Lemma le_highest l v : In v l -> v <= highest l.
Proof.
  unfold highest. generalize (hd 0 l). induction l; [easy|]. cbn [fold_right]. intros d [->|H];
    apply Q.max_le_iff; auto using Qle_refl.
Qed.

Lemma lowest_le l v : In v l -> lowest l <= v.
Proof.
  unfold lowest. generalize (hd 0 l). induction l; [easy|]. cbn [fold_right]. intros d [->|H];
    apply Q.min_le_iff; auto using Qle_refl.
Qed.

Lemma highest_at_least l v : v <= 0 -> (forall w, In w l -> v <= w) -> v <= highest l.
Proof.
  destruct l as [|a l]; [easy|]. intros _ H.
  eapply Qle_trans; [|apply le_highest]; auto using in_eq.
Qed.

Lemma spread_nonneg l : 0 <= spread_in l.
Proof.
  unfold spread_in. destruct l as [|a l]; [easy|]. pose proof (le_highest _ a (in_eq a l)).
  pose proof (lowest_le _ a (in_eq a l)). lra.
Qed.

Fixpoint equal_rationals (l m : list Q) : bool :=
  match l, m with
  | [], [] => true
  | a :: l, b :: m => Qeq_bool a b && equal_rationals l m
  | _, _ => false
  end.

Theorem same_rationals l : forall m, equal_rationals l m = true -> Forall2 Qeq l m.
Proof.
  induction l; intros [|b m]; try easy. intros [H%Qeq_bool_eq Rest]%andb_prop. constructor; auto.
Qed.

Lemma miss_nonneg rs parts v : In v (misses_in rs parts) -> 0 <= v.
Proof. intros (r & _ & (p & <- & _)%in_map_iff)%in_flat_map. apply Q.le_max_l. Qed.

Lemma added_nonneg l : (forall v, In v l -> 0 <= v) -> 0 <= added l.
Proof. intro H. rewrite <- (sum_zero l (fun _ => 0)) by easy. now apply sum_le. Qed.

Lemma in_values own parts p t : In p parts -> term_for own (kind_of p) = Some t ->
  In (term_value (is_mean own) t p) (values_in own parts).
Proof. intros Hp Ht. apply in_flat_map. exists p. rewrite Ht. auto using in_eq. Qed.

Definition no_term : term := Term Every [] 1 0.
Definition term_or_none (own : measure) (k : Z) : term :=
  match term_for own k with Some t => t | None => no_term end.

Lemma added_values own parts : added (values_in own parts)
  == sum parts (fun p => term_value (is_mean own) (term_or_none own (kind_of p)) p).
Proof.
  unfold added, values_in, term_or_none. rewrite sum_flat_map. apply sum_ext. intros p _.
  destruct term_for; cbn [sum]; [ring|]. unfold term_value, total_of, Qdiv.
  rewrite sum_zero by easy. cbn [no_term term_factor term_constant]. ring.
Qed.
