(** Refutations by a case tree. The exporter lists the program's variables and rows in
    their order. *)
From Certify Require Export Justifications PriceLeaves.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

(* A row may be divided by the unit of its coefficients, or have the objective taken off. Where all
   coefficients are 0, there is no such unit, and the limit becomes [bare]. *)
Inductive stated := AsItIs (f : fact) | Divided (bare : Z) (f : fact) | LessTop (f : fact).
Record layout := Layout {
  leader_list : list Z; top_value : Z; variable_list : list variable; row_list : list stated }.

Definition same_variable (v w : variable) : {v = w} + {v <> w}.
Proof. decide equality; [decide equality|]; apply Z.eq_dec. Defined.

Definition divided (bare : Z) (r : row) : row :=
  if all_of (fun va => snd va =? 0) (fst r) &&& ((0 <=? bare) || (snd r <? 0)) then ([], bare) else
  let unit := fold_right (fun va => Z.gcd (snd va)) 0 (fst r) in
  if (1 <? unit) &&& all_of (fun va => snd va mod unit =? 0) (fst r)
  then (map (fun va => (fst va, snd va / unit)) (fst r), snd r / unit) else r.

Lemma divided_holds x bare r : holds x r -> holds x (divided bare r).
Proof.
  unfold divided, holds. on_test Bare.
  { apply and_then in Bare as [Zero Sign]. unfold value. rewrite (total_zero (fst r)); [cbn; lia|].
    now intros va ->%(passed Zero)%Z.eqb_eq. }
  clear Bare. generalize (fold_right (fun va : Z * Z => Z.gcd (snd va)) 0 (fst r)).
  intros u H.
  on_test Test; [|easy]. apply and_then in Test as [Unit Even]. apply Z.div_le_lower_bound; [lia|].
  unfold value in *. cbn [fst]. rewrite total_map, <- total_scale. erewrite total_ext; [exact H|].
  intros va Hva%(passed Even)%Z.eqb_eq%Z.div_exact; [|lia]. cbn [fst snd]. rewrite Hva at 2. ring.
Qed.

(* Each flag, if it has the other value, lifts the limit to all that the terms can reach. *)
Definition guarded (b : box) (flags : list (Z * bool)) (r : row) : row :=
  if flags then r else
  let M := Z.max 0 (- least b (scale (-1) (fst r)) - snd r) in
  if all_of (fun vb => (0 <=? low b (fst vb)) && (high b (fst vb) <=? 1)) flags
  then (map (fun vb : Z * bool => (fst vb, if snd vb then M else - M)) flags ++ fst r,
        snd r + total flags (fun vb => Z.b2z (snd vb) * M))
  else no_row.

Lemma guarded_holds x b flags r : inside x b ->
  ((forall v c, In (v, c) flags -> x v = Z.b2z c) -> holds x r) -> holds x (guarded b flags r).
Proof.
  intros Inside H. unfold guarded. destruct flags as [|first rest] eqn:Flags; [now apply H|].
  rewrite <- Flags in *. clear Flags first rest. set (M := Z.max _ _). on_test Test; [|easy].
  set (off := fun vb : Z * bool => if snd vb then 1 - x (fst vb) else x (fst vb)).
  assert (Signs : forall vb, In vb flags -> 0 <= off vb)
    by (intros [v c] Hv%(passed Test); specialize (Inside v); unfold off; destruct c;
      cbn [fst snd] in *; lia).
  unfold holds in *. cbn [fst snd]. rewrite value_app.
  replace (value x (map _ flags)) with (total flags (fun vb => Z.b2z (snd vb) * M)
    - M * total flags off).
  2: { unfold value. rewrite total_map, <- total_scale, <- total_sub. apply total_ext.
       intros [v [|]] _; unfold off; cbn [fst snd Z.b2z]; ring. }
  pose proof (least_le x b (scale (-1) (fst r)) Inside) as Most. rewrite value_scale in Most.
  destruct (Z.le_gt_cases (total flags off) 0) as [None|Some]; [|clear - Some Most; nia].
  replace (total flags off) with 0 by (apply total_nonneg in Signs; lia).
  enough (value x (fst r) <= snd r) by lia. apply H. intros v c Hv.
  pose proof (total_term _ _ _ Signs Hv) as Own. apply Signs in Hv. revert Own Hv None.
  generalize (total flags off). unfold off. clear. destruct c; cbn [fst snd Z.b2z]; lia.
Qed.

Section Program.
Variables (P : puzzle) (F : freedom) (L : layout).
Let top := top_value L.

Definition numbering : variable -> option Z :=
  let code (v : variable) := fst v * (element_count P + 1) + match snd v with Held e => e | _ =>
    -1 end in
  let alike := grouped (fun iv => code (snd iv)) (numbered (variable_list L)) in
  fun v => option_map fst (find (fun iv => if same_variable (snd iv) v then
    true else false) (alike (code v))).

Fixpoint renamed {A} (number : variable -> option Z) (l : list (variable * A)) :
  option (list (Z * A)) :=
  match l with
  | [] => Some []
  | (v, a) :: rest => match number v, renamed number rest with
                      | Some i, Some others => Some ((i, a) :: others) | _, _ => None end
  end.

Definition variable_box : box :=
  table_from 0 (map (bounds_of P top (indexed 0 (seat_classes P))) (variable_list L)).

Definition stated_row : stated -> row :=
  let number := numbering in let b := variable_box in
  let row_of :=
    row_for P F (leader_list L) top (size (seat_classes P)) (indexed 0 (seat_classes P)) in
  fun s =>
  let r := match s with
           | AsItIs f | Divided _ f => row_of f
           | LessTop f => let r := row_of f in
               NamedRow (flags_of r) (((0, Top), -1) :: named r) (named_limit r - Z.max 0 top)
           end in
  match renamed number (flags_of r), renamed number (named r) with
  | Some flags, Some t =>
      only_over (size (variable_list L))
        (guarded b flags ((match s with Divided bare _ => divided bare | _ => fun r =>
          r end) (t, named_limit r)))
  | _, _ => no_row
  end.

(* The greedy leaf, for one part whose variables are its elements: the row, plus ranks of the
   cheapest elements and the least size, fails. Or those rows alone show that there is no basis. *)
Definition greedy_sums (b : box) (r : row) : list (list (stated * Z) * bool) :=
  let all := range (element_count P) in
  let cost e := total (fst r) (fun va => if fst va =? e then snd va else 0) in
  let taken := filter (fun e => 0 <? low b e) all in
  let free := sort (fun a c => fst a <=? fst c)
                   (map (fun e =>
                     (cost e, e)) (filter (fun e => (low b e <=? 0) && (0 <? high b e)) all)) in
  let dearest := Z.max 0 (fst (last free (0, 0))) in
  let rank A := AsItIs (Ranked 0 A) in
  let filled := AsItIs (BySize 0 (-1) [] (- fewest (class_at P 0))) in
  let fix chain A l := match l with
    | [] => [(filled, dearest)]
    | (c, e) :: rest => (rank (e :: A), fst (hd (dearest, 0) rest) - c) :: chain (e :: A) rest
    end in
  [(filter (fun sf => 0 <? snd sf) (chain taken free), true); ([(rank taken, 1)], false);
   ([(rank (taken ++ map snd free), 1); (filled, 1)], false)].

Definition plus_rows (row_of : stated -> row) (r : row) (summands : list (stated * Z)) : row :=
  fold_right (fun sf sum => let (s, f) := (row_of (fst sf), Z.max 0 (snd sf)) in
                            (scale f (fst s) ++ fst sum, f * snd s + snd sum)) r summands.

Definition leaf_empties (row_of : stated -> row) (p : program) (b : box) (l : leaf) : bool :=
  match l with
  | Prices i knapsacks => closed_by_prices p b i knapsacks
  | Greedy i => any_of (fun su : _ * bool =>
      let r := plus_rows row_of (if snd su then row_at p i else no_row) (fst su) in
      snd r <? least b (collect (fst r))) (greedy_sums b (row_at p i))
  end.

Definition refuted_by_cases (proof : refutation) : bool :=
  let row_of := stated_row in
  sizes_follow P &&& none_idle P
  &&& refutes_with (leaf_empties row_of) proof
        (fold_left add_row (map row_of (row_list L))
          (Program (size (variable_list L)) variable_box 0 empty)).

Theorem by_cases proof : refuted_by_cases proof = true -> unsolvable P F.
Proof.
  intros [[Sizes Idle]%and_then Refuted]%and_then lows S Solved.
  destruct (seating P F lows (leader_list L) S Idle Solved) as (A & Classes & Ranked & Seated).
  clear S Solved. set (owner := indexed 0 (seat_classes P)).
  assert (Seats : size (seat_classes P) = size A) by now rewrite <- Classes, size_map.
  assert (Owner : forall p, owner p = fst (lookup (0, []) A p)).
  { intro p. unfold owner. rewrite indexed_eq, <- Classes. clear. revert p.
    induction A; intro p; cbn; [|destruct (p =? 0)]; auto. }
  set (y := meaning P top owner A). set (x := lookup 0 (map y (variable_list L))).
  assert (Inside : inside x variable_box).
  { intro v. unfold low, high, variable_box, x. rewrite get_table_from, Z.sub_0_r.
    clear Refuted x. revert v.
    induction (variable_list L) as [|w l IH]; intro v; cbn [map lookup]; [easy|].
    destruct (v =? 0); [|apply IH]. eapply (meaning_bounded P F); eassumption. }
  assert (Renamed : forall B (l : list (variable * B)) m, renamed numbering l = Some m ->
                    map (fun va => (y (fst va), snd va)) l
                      = map (fun ia => (x (fst ia), snd ia)) m).
  { induction l as [|[v a] l IH]; cbn [renamed]; [now intros m [= <-]|].
    destruct (numbering v) as [i|] eqn:Number, (renamed numbering l); try easy. intros m [= <-].
    cbn [map fst snd]. rewrite (IH _ eq_refl). do 2 f_equal. unfold numbering in Number.
    destruct find as [iv|] eqn:Found; [injection Number as <-|easy]. rewrite grouped_eq in Found.
    apply find_some in Found as [[Own _]%filter_In Same]. destruct same_variable as [<-|]; [|easy].
    unfold x. now rewrite (lookup_map y 0 Own). }
  assert (Rows : forall s z, agree (size (variable_list L)) x z -> holds z (stated_row s)).
  { intros s z Same. unfold stated_row. fold owner.
    set (r := match s with AsItIs f => _ | Divided _ f => _ | _ => _ end).
    assert (Just : justified P top owner A r).
    { pose proof (row_justified P F _ top _ owner lows A Seated Sizes Ranked Seats Owner) as H.
      destruct s as [f|bare f|f]; [apply H..|]. intros Kept%(H f). unfold r.
      cbn [named named_limit].
      rewrite worth_cons. cbn [meaning snd]. clear - Kept. lia. }
    clearbody r. destruct (renamed _ (flags_of r)) as [flags|] eqn:Flags; [|easy].
    destruct (renamed _ (named r)) as [t|] eqn:Terms; [|easy]. apply Renamed in Flags, Terms.
    apply (only_over_holds _ _ _ _ Same), guarded_holds; [easy|]. intro Raised.
    enough (holds x (t, named_limit r)) by (destruct s; auto using divided_holds).
    apply (f_equal (fun l => total l (fun va => snd va * fst va))) in Terms.
    rewrite !total_map in Terms.
    unfold holds, value. cbn [fst snd] in *. rewrite <- Terms. apply Just. intros v c Hv.
    apply (in_map (fun va => (y (fst va), snd va))) in Hv. rewrite Flags in Hv.
    apply in_map_iff in Hv as ([i d] & [= Value ->] & Hi%Raised). fold y. congruence. }
  revert Refuted. set (p := fold_left _ _ _).
  assert (solves x p /\ variables p = size (variable_list L)) as [Solves Count].
  { apply fold_invariant.
    - intros q r (s & <- & _)%in_map_iff [Hq Count]. split; [|easy]. now apply add_row_solved, Rows.
    - split; [split|]; [easy| |easy]. intro i. unfold row_at. cbn [rows]. now rewrite get_empty. }
  intro Refuted. revert Solves. refine (refutes_with_sound _ _ _ _ _ Refuted). rewrite Count.
  intros q z b [i knapsacks|i] Hq Same Within; [now apply (closed_by_prices_sound z)|].
  intros ([summands own] & _ & Fails%Z.ltb_lt)%any_of_iff. cbn [fst snd] in Fails. revert Fails.
  apply Z.le_ngt. etransitivity; [apply least_le, Within|]. rewrite value_collect.
  induction summands as [|[s f] rest IH]; [destruct own; [apply Hq|easy]|].
  cbn [plus_rows fold_right fst snd]. rewrite value_app, value_scale.
  apply Z.add_le_mono; [|exact IH].
  apply Z.mul_le_mono_nonneg_l; [apply Z.le_max_l|now apply Rows].
Qed.
End Program.
