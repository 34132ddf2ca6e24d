(** The rows of a puzzle's program, over named variables. *)
From Certify Require Export Seatings Sides.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

(* What a variable says of its part. [Top] is the objective, which may as well be its greatest. *)
Inductive feature :=
| Held (e : Z) | Sized (lo hi : Z) | Nonzero (i : Z) | Scaled (j divisor : Z) | Missed (j i :
  Z) | Top.
Notation variable := (Z * feature)%type.
Notation named_terms := (list (variable * Z)).
(* If each of the flags has its value, the terms add up to at most the limit. *)
Record named_row := NamedRow { flags_of : list (variable * bool); named : named_terms; named_limit :
  Z }.

(* A part, and the flag under which it is read. For a mean, the flag gives the size. *)
Notation probe := (Z * option (Z * Z))%type.
Inductive fact :=
| TopSign
| Placed (e : Z) (upper : bool)
| BySize (p factor : Z) (flags : list (Z * Z * Z)) (most : Z)
| Leading (p t : Z)
| Limited (at_ : probe) (i : Z) (upper : bool)
| LimitedIfOn (p i : Z) (upper : bool)
| ZeroUnlessOn (p i : Z) (upper : bool)
| Defining (p j divisor : Z) (upper : bool)
| Apart (j : Z) (high low : probe)
| Overshot (at_ : probe) (j i : Z) (upper : bool)
| Summed (j : Z)
| Ranked (p : Z) (A : list Z).

Definition sign_of (upper : bool) : Z := if upper then 1 else -1.
Definition no_limit : limit := Limit no_gauge (None, None) false.
Definition no_fact : named_row := NamedRow [] [] 0.
Definition provided (test : bool) (r : named_row) : named_row := if test then r else no_fact.
Definition end_of (upper : bool) (l : limit) : option Z := if upper then snd (ends_of l)
  else fst (ends_of l).

Lemma lookup_cases {A} (d : A) l i : lookup d l i = d \/ In (lookup d l i) l.
Proof.
  revert i. induction l as [|a l IH]; intro i; cbn; [auto|]. destruct (i =? 0), (IH (i - 1)); auto.
Qed.

Section Facts.
Variables (P : puzzle) (F : freedom) (leaders : list Z) (top : Z).
(* The number of parts, and each one's class. *)
Variables (seats : Z) (owner : Z -> Z).
Let all := range (element_count P).
Let class_of p := class_at P (owner p).
Let limit_of p := lookup no_limit (limits_of (class_of p)).
Let soft_of p j := lookup no_limit (soft_limits (outlay_in (class_of p) j)).
Let spread_of p j := hd no_gauge (some_of (spread_gauge (class_of p) j)).
Let seated p := (0 <=? p) && (p <? seats).

Definition weighing (p : Z) (elements : list Z) (w : Z -> Z) : named_terms :=
  map (fun e => ((p, Held e), w e))
      (filter (fun e => may_take (class_of p) e &&& negb (w e =? 0)) elements).
Definition gauging (p : Z) (g : gauge) (step : Z) : named_terms :=
  weighing p all (fun e => step * amount g e).

Definition probe_flags (at_ : probe) : list (variable * bool) :=
  match snd at_ with Some (lo, hi) => [((fst at_, Sized lo hi), true)] | None => [] end.
Definition probe_divisor (at_ : probe) (g : gauge) : Z :=
  match snd at_ with Some (lo, _) => if averaged g then lo else 1 | None => 1 end.
Definition probe_reads (at_ : probe) (g : gauge) : bool :=
  seated (fst at_) && let idle := may_idle (class_of (fst at_)) in
  match snd at_ with
  | Some (lo, hi) => implb idle (1 <=? lo) && implb (averaged g) (lo =? hi)
  | None => negb idle && negb (averaged g)
  end.

Definition only_misses (j : Z) : bool :=
  all_of (fun c => let g := linear_part (outlay_in (class_at P c) j) in (stride g =? 0)
    && (offset g =? 0))
         (range (class_count P)).
Definition plain_rule (g : gauge) : bool := negb (averaged g) && (offset g =? 0).

Definition row_for (f : fact) : named_row :=
  match f with
  | TopSign => provided (0 <=? top) (NamedRow [] [((0, Top), -1)] 0)
  | Placed e upper => provided ((0 <=? e) && (e <? element_count P))
      (NamedRow [] (flat_map (fun p => weighing p [e] (fun _ => sign_of upper)) (range seats))
                (if upper then stocked P e else - needed P e))
  | BySize p factor flags most =>
      let k := class_of p in let room := total all (fun e => Z.max 0 (room_in P (owner p) e)) in
      let holds_at s := factor * s + total flags (fun '(lo, hi, a) =>
        a * Z.b2z ((lo <=? s) && (s <=? hi)))
                        <=? most in
      provided (seated p && implb (may_idle k) (holds_at 0)
                && all_of (fun i => holds_at (fewest k + i)) (range (Z.min (largest k) room
                  - fewest k + 1)))
        (NamedRow [] (weighing p all (fun _ => factor)
                      ++ map (fun '(lo, hi, a) => ((p, Sized lo hi), a)) flags) most)
  | Leading p t =>
      match nth_error leaders (Z.to_nat t) with
      | Some e =>
          let earlier := firstn (Z.to_nat t) leaders ++ if 1 <? stocked P e then [e] else [] in
          provided ((1 <=? p) && seated p && (owner (p - 1) =? owner p))
            (NamedRow [] (((p, Held e), 1)
                          :: weighing (p - 1) earlier (fun _ =>
                            - Z.max 0 (room_in P (owner p) e))) 0)
      | None => no_fact
      end
  | Limited at_ i upper =>
      let l := limit_of (fst at_) i in let g := gauge_of l in let s := sign_of upper in
      match end_of upper l with
      | Some v => provided (probe_reads at_ g && negb (zero_too l))
          (NamedRow (probe_flags at_) (gauging (fst at_) g (s * (stride g / probe_divisor at_ g)))
                    (s * (v - offset g)))
      | None => no_fact
      end
  | LimitedIfOn p i upper =>
      let l := limit_of p i in let g := gauge_of l in let s := sign_of upper in
      match end_of upper l with
      | Some v => provided (seated p && plain_rule g)
          (NamedRow [((p, Nonzero i), true)] (gauging p g (s * stride g)) (s * v))
      | None => no_fact
      end
  | ZeroUnlessOn p i upper =>
      let g := gauge_of (limit_of p i) in
      NamedRow [((p, Nonzero i), false)] (gauging p g (sign_of upper * stride g)) 0
  | Defining p j divisor upper =>
      let g := spread_of p j in let s := sign_of upper in
      NamedRow [] (((p, Scaled j divisor), - s) :: gauging p g (s * (stride g / divisor))) 0
  | Apart j a b =>
      match spread_gauge (class_of (fst a)) j, spread_gauge (class_of (fst b)) j with
      | Some g, Some h =>
          provided ((0 <=? j) && (j <? spread_count P) && probe_reads a g && probe_reads b h)
            (NamedRow (probe_flags a ++ probe_flags b)
               [((fst a, Scaled j (probe_divisor a g)), 1);
                 ((fst b, Scaled j (probe_divisor b h)), -1)]
               (spread_cap P j - offset g + offset h))
      | _, _ => no_fact
      end
  | Overshot at_ j i upper =>
      let p := fst at_ in let l := soft_of p j i in let g := gauge_of l in let s := sign_of upper in
      match end_of upper l with
      | Some v => provided ((0 <=? j) && (j <? sum_count P) && only_misses j && probe_reads at_ g)
          (NamedRow (probe_flags at_) (((p, Missed j i), -1) :: gauging p g (s * stride g))
                    (s * (v - offset g)))
      | None => no_fact
      end
  | Summed j => provided ((0 <=? j) && (j <? sum_count P))
      (NamedRow []
         (flat_map (fun p => let k := class_of p in let o := outlay_in k j in let g :=
           linear_part o in
            gauging p g (stride g)
            ++ (if may_idle k then [((p, Sized 1 (largest k + 1)), offset g)] else [])
            ++ map (fun il => ((p, Missed j (fst il)), 1)) (numbered (soft_limits o)))
              (range seats))
         (allowance P j - total (range seats) (fun p => let k := class_of p in
            if may_idle k then 0 else offset (linear_part (outlay_in k j)))))
  | Ranked p A =>
      match rank_bound F A with
      | Some r => provided (seated p && (0 <=? r))
          (NamedRow [] (weighing p all (let within := among A in fun e => Z.b2z (within e))) r)
      | None => no_fact
      end
  end.

Definition bounds_of (v : variable) : Z * Z :=
  let room e := Z.max 0 (room_in P (owner (fst v)) e) in
  match snd v with
  | Held e => (0, room e)
  | Sized _ _ | Nonzero _ => (0, 1)
  | Scaled j divisor =>
      let g := spread_of (fst v) j in let step := stride g / divisor in
      (total all (fun e => Z.min 0 (step * amount g e) * room e),
       total all (fun e => Z.max 0 (step * amount g e) * room e))
  | Missed j _ => (0, Z.max 0 (allowance P j))
  | Top => (0, Z.max 0 top)
  end.
End Facts.
