(** Matroids that list their bases or circuits. The axioms are tested, with sets as bits. *)
From Certify Require Export Testers.
Open Scope Z_scope.

Definition bits (X : list Z) : Z := fold_right (fun e m => Z.setbit m e) 0 X.
Definition bits_within (a b : Z) : bool := Z.ldiff a b =? 0.

Lemma testbit_bits {n X} e : subset n X -> Z.testbit (bits X) e = member e X.
Proof.
  induction X as [|f X IH]; [intro; apply Z.testbit_0_l|]. intros (Range & _ & H%IH)%subset_cons.
  cbn [bits fold_right member existsb]. rewrite Z.setbit_eqb, Z.eqb_sym by easy. now f_equal.
Qed.

Lemma bits_within_iff a b :
  bits_within a b = true <-> forall e, Z.testbit a e = true -> Z.testbit b e = true.
Proof.
  unfold bits_within. rewrite Z.eqb_eq, <- Z.bits_inj_iff. unfold Z.eqf.
  setoid_rewrite Z.ldiff_spec. setoid_rewrite Z.testbit_0_l.
  split; intros H e; specialize (H e); lia.
Qed.

Lemma bits_incl {n X Y} :
  subset n X -> subset n Y -> bits_within (bits X) (bits Y) = true <-> incl X Y.
Proof.
  intros HX HY. rewrite bits_within_iff. unfold incl.
  split; intros H e; specialize (H e);
    now rewrite (testbit_bits e HX), (testbit_bits e HY), !member_In in *.
Qed.

(* [existsb], which stops at the first. *)
Fixpoint any {A} (test : A -> bool) (l : list A) : bool :=
  match l with [] => false | a :: rest => if test a then true else any test rest end.

Lemma any_iff {A} (test : A -> bool) l : any test l = true <-> exists a, In a l /\ test a = true.
Proof. rewrite <- existsb_exists. induction l as [|a l IH]; cbn; [easy|now destruct (test a)]. Qed.

Section Listed.
Variables (n : Z) (listed : list (list Z)).
Hypothesis Sets : forall X, In X listed -> subset n X.

(** Bases *)

(* What can replace x in B: of that, every basis must have something. *)
Definition bases_exchange : bool :=
  let all := map bits listed in
  forallb (fun B => forallb (fun x =>
    let rest := Z.clearbit (bits B) x in
    let choices := map (fun D => Z.ldiff D rest) (filter (bits_within rest) all) in
    forallb (fun D => any (fun new => negb (new =? 0) && bits_within new D) choices) all) B) listed.

Lemma after_exchange B D x : bases_exchange = true -> In B listed -> In D listed -> In x B ->
  exists E, In E listed /\ (forall e, In e B -> e <> x -> In e E) /\
            (forall e, In e E -> In e D \/ In e B /\ e <> x) /\
            ~ (forall e, In e E -> In e B /\ e <> x).
Proof.
  intros H HB HD Hx. pose proof (tested (tested (tested H HB) Hx) (in_map bits _ _ HD)) as Found.
  apply any_iff in Found as (? & (? & <- & [(E & <- & HE)%in_map_iff Keeps]%filter_In)%in_map_iff
                             & [New%negb_true_iff Takes]%andb_prop).
  change (bits_within (bits E) (Z.clearbit (bits B) x) = false) in New.
  rewrite <- not_true_iff_false, bits_within_iff in New. rewrite bits_within_iff in Keeps, Takes.
  exists E. split; [easy|]. split; [|split; [|contradict New]]; intro e;
    [specialize (Keeps e); revert Keeps|specialize (Takes e); revert Takes
    |specialize (New e); revert New];
    rewrite ?Z.ldiff_spec, Z.clearbit_eqb, !(testbit_bits (n := n)), <- !member_In by auto; lia.
Qed.

Lemma bases_augment : bases_exchange = true -> augments (with_bases n listed).
Proof.
  intros Exchange I a b c Four (D & HD & InD) (B & HB & InB) Ha Hb.
  assert (Outside : exists L, incl B (L ++ c :: D)) by (exists B; auto with datatypes).
  assert (Common : incl I D) by (intros e He; apply InD; auto with datatypes).
  destruct Outside as [L Outside]. revert B HB InB Outside.
  induction L as [|x L IH]; intros B HB InB Outside.
  - destruct (member_spec a B) as [|Without]; [apply Ha; exists B; auto using incl_cons|].
    destruct (after_exchange D B a Exchange HD HB) as (E & HE & Keeps & Takes & New);
      [auto with datatypes|].
    destruct (member_spec c E) as [Hc|Hc].
    + apply Hb. exists E. split; [easy|]. intros e [<-|[<-|He]]; [|easy|]; apply Keeps;
        auto with datatypes; intros ->; clear - Four He || clear - Four; by_members.
    + apply New. intros e He. destruct (Takes e He) as [H|]; [|easy].
      destruct (Outside e H) as [<-|]; [easy|]. split; [easy|congruence].
  - destruct (member_spec x (c :: D)) as [Near|Far]; [|destruct (member_spec x B) as [Hx|Hx]].
    1, 3: apply (IH B HB InB); intros e He; destruct (Outside e He) as [<-|];
      auto with datatypes; easy.
    destruct (after_exchange B D x Exchange HB HD Hx) as (E & HE & Keeps & Takes & _).
    apply (IH E HE).
    + intros e He. apply Keeps; [auto|]. intros ->. apply Far. destruct He; [now left|right; auto].
    + intros e [He|[[<-|He]%Outside Other]]%Takes; [auto with datatypes|easy..].
Qed.

(** Circuits *)

Definition circuits_eliminate : bool :=
  let all := map bits listed in
  forallb (fun C => let c := bits C in forallb (fun d =>
    if c =? d then true
    else forallb (fun e => let rest :=
        Z.clearbit (Z.lor c d) e in any (fun m => bits_within m rest) all)
                 (filter (Z.testbit d) C)) all) listed.

Lemma circuits_augment : circuits_eliminate = true -> augments (with_circuits n listed).
Proof.
  intros Eliminate I a b c Four Hab Hc Ha Hb. apply Ha. intros C HC InC. apply Hb. intros D HD InD.
  assert (Through : forall x X, In x [a; b] -> In X listed -> incl X (x :: c :: I) -> In c X).
  { intros x X Hx HX Sub. destruct (member_spec c X) as [|Other]; [easy|]. destruct (Hab X HX).
    intros e He. specialize (Sub e He). clear - Sub He Other Hx. cbn [In] in *.
    intuition congruence. }
  pose proof (tested (tested Eliminate HC) (in_map bits _ _ HD)) as Found. cbn beta zeta in Found.
  destruct (Z.eqb_spec (bits C) (bits D)) as [Same|_].
  - apply (Hc C HC). intros e He. assert (In e D).
    { now rewrite <- member_In, <- (testbit_bits e (Sets D HD)), <- Same,
        (testbit_bits e (Sets C HC)),
        member_In. }
    destruct (InC e He) as [<-|]; [|easy].
    destruct (InD a H) as [->|]; [clear - Four; by_members|easy].
  - apply (fun Found => @tested _ _ _ c Found) in Found.
    + apply any_iff in Found as (? & (E & <- & HE)%in_map_iff & Within).
      rewrite bits_within_iff in Within. apply (Hab E HE). intro e.
      generalize (Within e) (InC e) (InD e).
      rewrite Z.clearbit_eqb, Z.lor_spec, !(testbit_bits (n := n)) by auto. cbn [In].
      rewrite <- !member_In. lia.
    + apply filter_In. rewrite (testbit_bits c (Sets D HD)), member_In.
      split; [apply (Through a)|apply (Through b)]; auto with datatypes.
Qed.
End Listed.

Definition all_sets (n : Z) (listed : list (list Z)) : bool := forallb (is_subset n) listed.

Lemma all_sets_sound {n listed} : all_sets n listed = true -> forall X, In X listed -> subset n X.
Proof. intros H X HX. apply is_subset_sound, (tested H HX). Qed.

Lemma bases_tests n listed :
  all_sets n listed && (0 <? size listed) && bases_exchange listed = true ->
  tests (with_bases n listed)
        (whole_tester (let all := map bits listed in fun X => any (bits_within (bits X)) all)).
Proof.
  intro H. split_tests H as [[All Some] Exchange]. pose proof (all_sets_sound All) as Sets.
  apply whole_tests; [split; [|split; [|now apply bases_augment]]|].
  - destruct listed as [|B ?]; [easy|]. exists B. split; [now left|easy].
  - intros X Y _ _ Sub (B & HB & InB). exists B. eauto using incl_tran.
  - intros X HX. cbn zeta. rewrite any_iff. split.
    + intros (? & (B & <- & HB)%in_map_iff & Sub%(bits_incl HX (Sets B HB))). now exists B.
    + intros (B & HB & Sub%(bits_incl HX (Sets B HB))). eauto using in_map.
Qed.

Lemma circuits_tests n listed :
  all_sets n listed && forallb (fun C => 0 <? size C) listed && circuits_eliminate listed = true ->
  tests (with_circuits n listed) (whole_tester
    (let all := map bits listed in fun X => let x :=
        bits X in negb (any (fun c => bits_within c x) all))).
Proof.
  intro H. split_tests H as [[All Filled] Eliminate]. pose proof (all_sets_sound All) as Sets.
  apply whole_tests; [split; [|split; [|now apply circuits_augment]]|].
  - now intros C Size%(tested Filled) ->%incl_l_nil.
  - intros X Y _ _ Sub HY C HC InX. apply (HY C HC). eauto using incl_tran.
  - intros X HX. cbn zeta. rewrite negb_true_iff, <- not_true_iff_false, any_iff. split.
    + intros None C HC Sub%(bits_incl (Sets C HC) HX). eauto using in_map.
    + intros Free (? & (C & <- & HC)%in_map_iff & Sub%(bits_incl (Sets C HC) HX)).
      now apply (Free C).
Qed.

Definition bases_testable n listed H := Testable _ _ (bases_tests n listed H).
Definition circuits_testable n listed H := Testable _ _ (circuits_tests n listed H).
