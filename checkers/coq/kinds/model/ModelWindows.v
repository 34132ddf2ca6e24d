(** Refutations by counting and windows, where all parts are alike and each element is in one. *)
From Certify Require Export Uniform Windows Sides.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

Section ModelWindows.
Variables (P : puzzle) (F : freedom).
Let all := range (element_count P).
Let alike := class_at P 0.

(* The gauge that is bounded, and the most that its total or their spread can be. *)
Definition bounded_load (target : band) : option (goal * gauge * Z) :=
  match target with
  | SpreadBand j =>
      if (0 <=? j) && (j <? spread_count P)
      then option_map (fun g => (Spread, g, spread_cap P j)) (spread_gauge alike j) else None
  | LimitBand i =>
      match nth_error (limits_of alike) (Z.to_nat i) with
      | Some (Limit g (_, Some most) false) => Some (Makespan, g, most - offset g)
      | _ => None
      end
  | SizeBand => None
  end.

Definition refuted_by_windows (target : band) (counts : list Z) (windows : list window) : bool :=
  match bounded_load target with
  | None => false
  | Some (aimed, g, most) =>
      (class_count P =? 1) &&& (1 <=? class_size alike) &&& negb (may_idle alike)
      &&& negb (averaged g) &&& (0 <? stride g) &&& sizes_follow P
      &&& all_of (fun e => (needed P e =? 1) && (stocked P e =? 1) && (0 <=? amount g e)) all
      &&& windows_refute
            (Search _ (Testable _ _ (any_set_tests (element_count P)))
                    (Request (class_size alike) false false [] []) aimed
                    (fun e => Z.max 0 (amount g e)) (most / stride g))
            (fewest alike, largest alike) counts windows
  end.

Theorem by_model_windows target counts windows :
  refuted_by_windows target counts windows = true -> unsolvable P F.
Proof.
  unfold refuted_by_windows. destruct bounded_load as [[[aimed g] most]|] eqn:Target; [|easy].
  intros H lows S Solved. pose proof Solved as [Lawful Placed Counted _].
  rewrite <- !andb_lazy_alt in H. split_tests H as
    [[[[[[[One%Z.eqb_eq Parts%Z.leb_le] Used%negb_true_iff] Plain%negb_true_iff] Stride%Z.ltb_lt]
       Sizes] Once] Refuted].
  assert (Class : forall p, In p S -> fst p = 0)
    by (intros p Hp%Lawful%its_class; clear - Hp One; lia).
  assert (Law : forall X, In X (map snd S) -> lawful P F lows 0 X)
    by (intros X (p & <- & Hp)%in_map_iff; rewrite <- (Class p Hp); auto).
  apply windows_refute_sound with (parts := map snd S) in Refuted;
    [|split; [easy|intro; apply Z.le_max_l]|].
  2: { intros X HX. split; [|now apply Law]. apply in_map_iff in HX as (p & <- & Hp).
       unfold alike. rewrite <- (Class p Hp). exact (fewest_sound _ _ _ _ _ Sizes Solved Hp). }
  apply Refuted. clear Refuted. split; [split; [|split; [|split; [now apply Forall_forall|easy]]]|].
  - cbn [request_of part_count]. destruct (Counted 0) as [_ Full]; [now rewrite One|].
    fold alike in Full. rewrite <- Full, size_map by easy. apply total_ext. now intros p ->%Class.
  - cbn [matroid_of elements]. apply (Permutation_count_occ Z.eq_dec). intro e. apply Nat2Z.inj.
    assert (Count : forall l, Z.of_nat (count_occ Z.eq_dec l e) = occurrences e l).
    { clear. induction l as [|f l IH]; [easy|]. rewrite occurrences_cons. cbn [count_occ].
      destruct (Z.eq_dec f e); lia. }
    rewrite !Count. destruct (in_dec Z.eq_dec e all) as [He|Out].
    + rewrite (occurrences_once e (range _)), <- flat_map_concat_map by (apply NoDup_range || easy).
      pose proof (passed Once He) as H. apply in_range, Placed in He.
      unfold in_use, occurrences in *.
      rewrite total_flat_map. cbv beta in H. clear - H He. lia.
    + rewrite !occurrences_out; [easy..|]. intros (X & HX%Law & He)%in_concat. now apply Out, HX.
  - assert (Load : forall X, lawful P F lows 0 X ->
                   reading g X = stride g * total X (fun e => Z.max 0 (amount g e)) + offset g).
    { intros X HX. unfold reading, plain_reading. rewrite Plain. do 2 f_equal. apply total_ext.
      intros e He%(its_elements HX)%(passed Once). clear - He. lia. }
    intros X Y HX%Law HY%Law. unfold load. cbn [goal_of mass_of threshold].
    apply Z.div_le_lower_bound; [easy|]. pose proof (Load X HX) as LX. pose proof (Load Y HY) as LY.
    destruct target as [|i|j]; cbn [bounded_load] in Target; [easy| |].
    + destruct nth_error as [[h [lo [hi|]] [|]]|] eqn:Own; try easy. injection Target as <- -> <-.
      apply nth_error_In, (its_limits HX), and_then in Own as [_ [[_ H]%between_iff|]%or_else];
        [|easy].
      cbn [gauge_of ends_of snd] in H. clear - H LX. lia.
    + destruct (_ && _) eqn:Range; [|easy].
      destruct (spread_gauge alike j) as [h|] eqn:Own; [|easy].
      injection Target as <- -> <-. assert (Hj : 0 <= j < spread_count P) by (clear - Range; lia).
      destruct (its_spreads HX j g Hj Own) as [_ A], (its_spreads HY j g Hj Own) as [_ B].
      clear - A B LX LY. lia.
Qed.
End ModelWindows.
