(** Ranges, and each side of a limit as a line. *)
From Certify Require Export Puzzles.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

(* The total of the weights is at most the number. *)
Definition line := ((Z -> Z) * Z)%type.
Definition on_line (X : list Z) (l : line) : Prop := total X (fst l) <= snd l.

(* A limit on one part: the size, one of its class's list, or a spread's window. *)
Inductive band := SizeBand | LimitBand (i : Z) | SpreadBand (j : Z).
Definition some_of {A} (o : option A) : list A := match o with Some a => [a] | None => [] end.

Definition meet (r s : ends) : ends :=
  let both (pick : Z -> Z -> Z) a b :=
    match a, b with Some x, Some y => Some (pick x y) | None, _ => b | _, None => a end in
  (both Z.max (fst r) (fst s), both Z.min (snd r) (snd s)).

Lemma between_iff r v : between r v = true <->
  match fst r with Some a => a <= v | None => True end /\
  match snd r with Some b => v <= b | None => True end.
Proof. unfold between. rewrite <- andb_lazy_alt. destruct (fst r), (snd r); lia. Qed.

Lemma between_meet r s v : between r v = true -> between s v = true -> between (meet r s) v = true.
Proof. rewrite !between_iff. destruct r as [[|] [|]], s as [[|] [|]]; cbn; lia. Qed.

Definition side (upper : bool) (l : limit) : option line :=
  let g := gauge_of l in let s := if upper then 1 else -1 in
  match (if upper then snd else fst) (ends_of l) with
  | None => None
  | Some v =>
      let k := (if zero_too l then Z.max 0 (s * v) else s * v) - s * offset g in
      if averaged g then Some (fun e => s * stride g * amount g e - k, 0)
      else if 0 <? stride g then Some (if upper then amount g else fun e =>
        - amount g e, k / stride g)
      else None
  end.

Lemma total_opp {A} (l : list A) f : total l (fun a => - f a) = - total l f.
Proof. induction l; cbn [total]; lia. Qed.

Lemma side_holds upper l ln X : keeps X l = true -> side upper l = Some ln -> on_line X ln.
Proof.
  unfold keeps, side. intros [Even Kept]%and_then. set (g := gauge_of l) in *.
  set (s := if upper then 1 else -1).
  destruct ((if upper then snd else fst) _) as [v|] eqn:End; [|easy].
  set (k := if zero_too l then _ else _).
  assert (Within : s * reading g X <= k).
  { unfold s, k. apply or_else in Kept as [Kept%between_iff|[-> Zero]%and_then].
    - destruct upper, (zero_too l); rewrite End in Kept; lia.
    - destruct upper; lia. }
  clearbody k. clear Kept End. unfold reading, plain_reading, divides_evenly, on_line in *.
  destruct (averaged g).
  - intros [= <-]. cbn [fst snd]. rewrite total_sub, total_scale, total_const.
    destruct X as [|e X]; [cbn; lia|]. pose proof (size_nonneg X). pose proof (size_cons e X).
    rewrite Z.max_r in * by lia. apply Z.eqb_eq, Z.div_exact in Even; [|lia].
    rewrite Even at 1. apply (Z.mul_le_mono_nonneg_r _ _ (size (e :: X))) in Within; lia.
  - destruct (Z.ltb_spec 0 (stride g)); [|easy]. intros [= <-]. cbn [fst snd].
    apply Z.div_le_lower_bound; [easy|]. unfold s in *. destruct upper; rewrite ?total_opp; lia.
Qed.
