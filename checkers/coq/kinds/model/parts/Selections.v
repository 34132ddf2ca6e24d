(** Choosing copies of elements: the best choice for a knapsack, and all choices within limits. *)
From Certify Require Export Sides Knapsacks.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

Section Items.
Variable item : Z -> bundle.
Hypothesis Signs : forall e, 0 <= count (item e) /\ 0 <= mass (item e).

Lemma together_nonneg Y : 0 <= count (together item Y) /\ 0 <= mass (together item Y).
Proof. split; apply total_nonneg; intros; apply Signs. Qed.

Lemma together_permuted Y e Y' :
  Permutation Y (e :: Y') -> together item Y = plus_bundle (item e) (together item Y').
Proof. intro H. unfold together. now rewrite !(total_permutation _ _ _ H). Qed.

Lemma frontier_drawn lo hi l : forall Y, drawn Y l ->
  count (together item Y) <= count hi -> mass (together item Y) <= mass hi ->
  exists c, In c (frontier lo hi item l) /\ as_good lo c (together item Y).
Proof.
  induction l as [|e l IH]; intros Y Drawn Count Mass.
  { cbn in Drawn. subst. exists (Bundle 0 0 0). split; [now left|]. unfold as_good. cbn. lia. }
  cbn [frontier fold_right]. fold (frontier lo hi item l). unfold with_item.
  set (merged := merge _ _ _).
  enough (exists c, In c merged /\ as_good lo c (together item Y)) as (c & Hc & Good)
    by (destruct merged; [easy|now apply (prune_keeps _ _ _ _ c)]).
  unfold merged. setoid_rewrite merge_permutes. destruct Drawn as [[_ Drawn]|(Y' & Same & Drawn)].
  { destruct (IH Y) as (c & Hc & Good); eauto with datatypes. }
  rewrite (together_permuted _ _ _ Same) in *. specialize (IH Y' Drawn). specialize (Signs e).
  revert IH Count Mass. generalize (together item Y'). intros b IH. unfold as_good in *.
  cbn [plus_bundle count mass price]. intros Count Mass. destruct IH as (c & Hc & Good); [lia..|].
  exists (plus_bundle (item e) c). cbn [plus_bundle count mass price]. split; [|lia].
  apply in_app_iff. right. apply filter_In. split; [now apply in_map|].
  apply and_then_intro; cbn [plus_bundle count mass]; lia.
Qed.

(** The greatest price within ranges of count and mass, by halves *)

Definition reaches (best : option Z) (v : Z) : bool :=
  match best with Some b => v <=? b | None => false end.

Fixpoint best_on (lo hi : bundle) (extra : Z) (t : shelf) (best : option Z) : option Z :=
  if (mass (least_of t) <=? mass hi) &&& (mass lo <=? mass (greatest_of t))
     &&& (count (least_of t) <=? count hi) &&& (count lo <=? count (greatest_of t))
     &&& negb (reaches best (extra + price (greatest_of t)))
  then match t with
       | Leaf b => Some (extra + price b)
       | Node _ _ l r => best_on lo hi extra l (best_on lo hi extra r best)
       end
  else best.

Lemma best_on_rises lo hi extra v t : forall best,
  reaches best v = true -> reaches (best_on lo hi extra t best) v = true.
Proof.
  induction t; intros best H; cbn [best_on]; on_test Test; auto.
  apply and_then in Test as [_ Test]. destruct best; cbn in *; lia.
Qed.

Lemma best_on_reaches lo hi extra b t : count lo <= count b <= count hi ->
  mass lo <= mass b <= mass hi -> shelved b t ->
  forall best, reaches (best_on lo hi extra t best) (extra + price b) = true.
Proof.
  intros Count Mass. induction t as [c|least greatest l IHl r IHr];
    cbn [shelved best_on least_of greatest_of]; unfold fits; intros [Bounds Below] best;
    on_test Test; [cbn; lia| |destruct Below; auto using best_on_rises|];
    rewrite <- !andb_lazy_alt in Test; clear - Test Bounds Count Mass;
    destruct best; cbn [reaches] in *; lia.
Qed.

Definition best_price (lo hi : bundle) (elements : list Z) (many : Z -> Z) : option Z :=
  let half test := frontier lo hi item (spelt_out (filter test elements) many) in
  let trees := shelves (half Z.even) in
  fold_right (fun b best =>
                fold_right (best_on (minus_bundle lo b) (minus_bundle hi b) (price b)) best trees)
             None (half Z.odd).

Theorem best_price_sound lo hi elements many Y : incl Y elements ->
  (forall e, In e Y -> occurrences e Y <= many e) ->
  count lo <= count (together item Y) <= count hi -> mass lo <= mass (together item Y) <= mass hi ->
  reaches (best_price lo hi elements many) (price (together item Y)) = true.
Proof.
  intros Sub Many Count Mass.
  assert (Half : forall test, drawn (filter test Y) (spelt_out (filter test elements) many)).
  { intro test. apply drawn_spelt_out; intros e [He Test]%filter_In; [apply filter_In; auto|].
    etransitivity; [|now apply Many]. unfold occurrences. rewrite total_filter. apply total_le.
    intros f _. destruct (test f); cbn [Z.b2z]; lia. }
  assert (Halves : together item Y
          = plus_bundle (together item (filter Z.odd Y)) (together item (filter Z.even Y))).
  { unfold together, plus_bundle. cbn [count mass price].
    f_equal; rewrite !total_filter, <- total_add; apply total_ext; intros e _;
      rewrite <- Z.negb_even; destruct (Z.even e); cbn [negb Z.b2z]; ring. }
  rewrite Halves in *. cbn [plus_bundle count mass price] in *.
  pose proof (together_nonneg (filter Z.even Y)) as Evens.
  pose proof (together_nonneg (filter Z.odd Y)) as Odds.
  destruct (frontier_drawn lo hi _ _ (Half Z.even)) as (a & Ha & Good_a); [lia..|].
  destruct (frontier_drawn lo hi _ _ (Half Z.odd)) as (b & Hb & Good_b); [lia..|].
  unfold as_good in *. enough (reaches (best_price lo hi elements many) (price b + price a) = true)
    by (destruct best_price; cbn [reaches] in *; [lia|easy]).
  assert (Fold : forall A (f : A -> option Z -> option Z) v l best,
    (forall x c, reaches c v = true -> reaches (f x c) v = true) ->
    (reaches best v = true \/ exists x, In x l /\ forall c, reaches (f x c) v = true) ->
    reaches (fold_right f best l) v = true).
  { clear. induction l; cbn; intros best Rises [H|(x & Hx & H)]; try easy; [auto|].
    destruct Hx as [->|]; eauto 7. }
  apply Fold; [intros; apply Fold; auto using best_on_rises|]. right. exists b. split; [easy|].
  intro c. apply Fold; [auto using best_on_rises|]. right.
  apply shelves_keep, Exists_exists in Ha as (t & Ht & Shelved). exists t. split; [exact Ht|].
  apply best_on_reaches; [| |exact Shelved]; cbn [minus_bundle count mass];
    clear - Count Mass Good_a Good_b Evens Odds; lia.
Qed.
End Items.

(** All choices that keep some lines, and that are worth enough within one knapsack's room *)

(* A copy; for each line its weight, and the least that later copies add; and their best sets. *)
Record rung := Rung { rung_element : Z; rung_item : bundle; rung_row : list (Z * Z);
                      rung_shelves : list shelf }.

Fixpoint deduct (row : list (Z * Z)) (slacks : list Z) : option (list Z) :=
  match row, slacks with
  | (a, later) :: row, s :: slacks =>
      let s := s - a in
      if later <=? s then match deduct row slacks with Some l => Some (s :: l) | None => None end
      else None
  | _, _ => Some []
  end.

Fixpoint grow (rungs : list rung) (skip more room need : Z) (slacks chosen : list Z)
    (out : list (list Z)) : list (list Z) :=
  match rungs with
  | [] => out
  | Rung e b row later :: rest =>
      let out := grow rest e more room need slacks chosen out in
      if (e =? skip) ||| (room <? mass b) then out else
      let room := room - mass b in let need := need - price b in
      if any_of (may_fit (Bundle 0 0 need) (Bundle 0 room 0)) later then
        match deduct row slacks with
        | None => out
        | Some slacks =>
            let out := if (need <=? 0) &&& all_of (Z.leb 0) slacks
                       then (e :: chosen) :: out else out in
            if 1 <? more then grow rest (-1) (more - 1) room need slacks (e :: chosen) out else out
        end
      else out
  end.

Lemma grow_keeps X rungs : forall skip more room need slacks chosen out,
  In X out -> In X (grow rungs skip more room need slacks chosen out).
Proof.
  induction rungs as [|[e b row later] rest IH]; intros; cbn [grow]; [easy|].
  on_test Passed; [auto|]. destruct any_of; [|auto]. destruct deduct; [|auto].
  destruct (1 <? more); on_test Complete; auto using in_cons.
Qed.

Section Listing.
Variables (lines : list line) (load_of worth_of : Z -> Z) (capacity : Z).
Let item e := Bundle 0 (Z.max 0 (load_of e)) (worth_of e).
Let top := Bundle 0 capacity 0.
Let lows l := map (fun ln : line => total l (fun e => Z.min 0 (fst ln e))) lines.
Definition slacks_after (X : list Z) : list Z := map (fun ln => snd ln - total X (fst ln)) lines.

Fixpoint ladder_of (l : list Z) : list rung * list Z * list bundle :=
  match l with
  | [] => ([], map (fun _ => 0) lines, [Bundle 0 0 0])
  | e :: rest =>
      let '(rungs, later, best) := ladder_of rest in
      let row := combine (map (fun ln : line => fst ln e) lines) later in
      (Rung e (item e) row (shelves best) :: rungs, map (fun al => Z.min 0 (fst al) + snd al) row,
       with_item (Bundle 0 0 0) top (item e) best)
  end.

Lemma combine_maps {A B C} (f : A -> B) (g : A -> C) l :
  combine (map f l) (map g l) = map (fun a => (f a, g a)) l.
Proof. induction l; cbn; congruence. Qed.

Lemma ladder_tables l :
  snd (fst (ladder_of l)) = lows l /\ snd (ladder_of l) = frontier (Bundle 0 0 0) top item l.
Proof.
  induction l as [|e l IH]; [easy|]. cbn [ladder_of].
  destruct (ladder_of l) as [[rungs later] best].
  cbn [fst snd] in *. destruct IH as [-> ->]. unfold lows. now rewrite combine_maps, map_map.
Qed.

Lemma deduct_complete e l Y chosen : drawn Y l -> Forall (on_line (Y ++ e :: chosen)) lines ->
  deduct (combine (map (fun ln : line => fst ln e) lines) (lows l)) (slacks_after chosen)
  = Some (slacks_after (e :: chosen)).
Proof.
  intros Drawn. unfold lows, slacks_after. clear lows. induction 1 as [|ln rest H _ IH]; [easy|].
  cbn [map combine deduct]. rewrite IH. unfold on_line in H. rewrite total_app in H.
  pose proof (drawn_at_least (fst ln) _ _ Drawn). cbn [total] in *.
  replace (_ <=? _) with true by lia. do 2 f_equal. lia.
Qed.

Lemma grow_complete l : forall Y skip more room need chosen out,
  drawn Y l -> Y <> [] -> ~ In skip Y -> ~ In (-1) Y -> size Y <= more ->
  mass (together item Y) <= room <= capacity -> need <= price (together item Y) ->
  Forall (on_line (Y ++ chosen)) lines ->
  exists X, Permutation X (Y ++ chosen) /\
    In X (grow (fst (fst (ladder_of l))) skip more room need (slacks_after chosen) chosen out).
Proof.
  assert (Signs : forall e, 0 <= count (item e) /\ 0 <= mass (item e)) by (cbn; lia).
  induction l as [|e l IH]; intros Y skip more room need chosen out Drawn Some Skip Real Size Mass
    Price Lines; [easy|].
  cbn [ladder_of]. pose proof (ladder_tables l) as Tables.
  destruct (ladder_of l) as [[rungs later] best]. cbn [fst snd grow] in *.
  destruct Tables as [-> ->]. destruct Drawn as [[Out Drawn]|(Y' & Same & Drawn)].
  { destruct (IH Y e more room need chosen out) as (X & HX & Found); try easy. exists X.
    split; [easy|]. on_test Passed; [easy|]. destruct any_of; [|easy]. destruct deduct; [|easy].
    destruct (1 <? more); on_test Complete; auto using in_cons, grow_keeps. }
  rewrite (together_permuted _ _ _ _ Same) in *. rewrite Same in Skip, Real.
  rewrite (size_permuted _ _ Same), size_cons in Size. cbn [plus_bundle mass price In] in *.
  pose proof (together_nonneg item Signs Y') as Rest. pose proof (Signs e) as Sign.
  assert (Zero : count (together item Y') = 0) by now apply total_zero.
  assert (Moved : Permutation (Y ++ chosen) (Y' ++ e :: chosen))
    by (rewrite Same; apply Permutation_middle).
  assert (Lines' : Forall (on_line (Y' ++ e :: chosen)) lines).
  { revert Lines. apply Forall_impl. intro. unfold on_line.
    now rewrite (total_permutation _ _ _ Moved). }
  replace (e =? skip) with false by lia. replace (room <? _) with false by lia.
  rewrite (deduct_complete _ _ _ _ Drawn Lines'), (proj2 (any_of_iff _ _)).
  2: { destruct (frontier_drawn item Signs (Bundle 0 0 0) top _ _ Drawn) as (c & Hc & Good);
         [cbn [top count mass]; lia..|].
       apply shelves_keep, Exists_exists in Hc as (t & Ht & Shelved). exists t. split; [exact Ht|].
       apply (may_fit_complete _ _ c); [|exact Shelved]. unfold fits, as_good in *.
       cbn [count mass price] in *. clear - Good Mass Price Rest Zero. lia. }
  setoid_rewrite Moved. destruct Y' as [|f Y'].
  - exists (e :: chosen). split; [easy|]. rewrite and_then_intro.
    + destruct (1 <? more); auto using in_eq, grow_keeps.
    + cbn [together total price] in Price. lia.
    + apply all_of_iff. intros s (ln & <- & H)%in_map_iff. rewrite Forall_forall in Lines'.
      apply Lines' in H. unfold on_line in H. cbn [app] in H. lia.
  - pose proof (size_nonneg Y'). pose proof (size_cons f Y'). replace (1 <? more) with true by lia.
    apply IH; try easy; try tauto; lia.
Qed.

(* Those that extend [aside] by at most [more] copies from the list, and perhaps others. *)
Definition choices (l aside : list Z) (more need : Z) : list (list Z) :=
  let b := together item aside in
  aside :: if more <=? 0 then [] else
    grow (fst (fst (ladder_of l))) (-1) more (capacity - mass b) (need - price b)
         (slacks_after aside) aside [].

Theorem choices_complete l aside more need Y : drawn Y l -> ~ In (-1) Y -> size Y <= more ->
  total (Y ++ aside) (fun e => Z.max 0 (load_of e)) <= capacity ->
  need <= total (Y ++ aside) worth_of -> Forall (on_line (Y ++ aside)) lines ->
  exists X, Permutation X (Y ++ aside) /\ In X (choices l aside more need).
Proof.
  rewrite !total_app. intros Drawn Real Size Mass Price Lines. unfold choices.
  destruct (list_eq_dec Z.eq_dec Y []) as [->|Some]; [exists aside; auto using in_eq|].
  assert (1 <= size Y) by (destruct Y; [easy|]; rewrite size_cons; pose proof (size_nonneg Y); lia).
  assert (0 <= total aside (fun e => Z.max 0 (load_of e))) by (apply total_nonneg; lia).
  replace (more <=? 0) with false by lia.
  edestruct (grow_complete l Y (-1) more) as (X & HX & Found);
    [..|exists X; split; [exact HX|right; exact Found]]; try easy;
    cbn [together item mass price]; change (fun a => worth_of a) with worth_of; lia.
Qed.
End Listing.
