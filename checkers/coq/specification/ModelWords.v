(** The model of a split: elements go to parts, under rules, for objectives in order. *)
From Certify Require Export Words.
Open Scope Z_scope.

(* A part lists each element as often as it has copies of it. *)
Record part := Part { kind_of : Z; contents : list Z }.
(* All parts together hold from the least to the most copies, and one part at most [per_part]. *)
Record copies := Copies { least_copies : Z; most_copies : Z; per_part : Z }.
Definition each_once (n : Z) : list copies := map (fun _ => Copies 1 1 1) (range n).
(* Some of the elements, or of the kinds of part. *)
Inductive selection := Every | Only (chosen : list Z).
Definition selected (s : selection) (i : Z) : bool :=
  match s with Every => true | Only chosen => member i chosen end.
Record part_kind := Kind { how_many : Z; optional : bool; may_hold : selection }.
Definition times (e : Z) (X : list Z) : Z := size (filter (Z.eqb e) X).

Open Scope Q_scope.
(* A column pairs elements with their entries. Any other element has the entry 0. *)
Definition column := list (Z * Q).
Fixpoint entry_of (c : column) (e : Z) : Q :=
  match c with [] => 0 | (f, a) :: rest => if (f =? e)%Z then a else entry_of rest e end.
Definition total_of (c : column) (p : part) : Q := sum (contents p) (entry_of c).
(* [None] is no limit. *)
Definition in_limits (least most : option Q) (v : Q) : Prop :=
  match least with Some a => a <= v | None => True end /\
  match most with Some b => v <= b | None => True end.
(* Limits on the total of each part of some kinds. *)
Record part_rule := PartRule {
  rule_kinds : selection; rule_column : column; at_least : option Q; at_most : option Q }.
Definition miss_of (r : part_rule) (p : part) : Q :=
  let t := total_of (rule_column r) p in
  Qmax 0 (Qmax (match at_most r with Some b => t - b | None => 0 end)
               (match at_least r with Some a => a - t | None => 0 end)).
Definition ruled_by (r : part_rule) (parts : list part) : list part :=
  filter (fun p => selected (rule_kinds r) (kind_of p)) parts.
(* A term gives the parts of its kinds a value. For a mean, the total is divided by the size. *)
Record term := Term {
  term_kinds : selection; term_column : column; term_factor : Q; term_constant : Q }.
Definition term_value (mean : bool) (t : term) (p : part) : Q :=
  let divisor := if mean then inject_Z (Z.max 1 (size (contents p))) else 1 in
  term_factor t * (total_of (term_column t) p / divisor) + term_constant t.
Record measure := Measure { is_mean : bool; measure_terms : list term }.
Definition term_for (m : measure) (kind : Z) : option term :=
  find (fun t => selected (term_kinds t) kind) (measure_terms m).
(* The values of those parts for whose kind the measure has a term. *)
Definition values_in (m : measure) (parts : list part) : list Q :=
  flat_map (fun p => match term_for m (kind_of p) with
                     | Some t => [term_value (is_mean m) t p] | None => [] end) parts.
Definition added (l : list Q) : Q := sum l (fun v => v).
Definition highest (l : list Q) : Q := fold_right Qmax (hd 0 l) l. (* 0 if there is none *)
Definition lowest (l : list Q) : Q := fold_right Qmin (hd 0 l) l.

Inductive split_rule :=
| EachPart (r : part_rule) (or_zero : bool) (* with [or_zero], a total of 0 is also allowed *)
| AllParts (added_terms : list term) (least most : option Q).
Definition keeps_rule (parts : list part) (rule : split_rule) : Prop :=
  match rule with
  | EachPart r or_zero => forall p, In p (ruled_by r parts) ->
      let t := total_of (rule_column r) p in
      in_limits (at_least r) (at_most r) t \/ (or_zero = true /\ t == 0)
  | AllParts ts least most => in_limits least most (added (values_in (Measure false ts) parts))
  end.
(* [may_form] says which sets can be a part: those independent in a matroid, or else any. *)
Record model := Model {
  supply : list copies; may_form : list Z -> Prop; part_kinds : list part_kind;
  split_rules : list split_rule }.
Definition anything (X : list Z) : Prop := True.
Definition kind_in (m : model) (k : Z) : part_kind := lookup (Kind 0 false Every) (part_kinds m) k.
(* No rule or objective sees an empty part of an optional kind. *)
Definition used_parts (m : model) (parts : list part) : list part :=
  filter (fun p => negb (optional (kind_in m (kind_of p)) && (size (contents p) =? 0)%Z)) parts.

Open Scope Z_scope.
Definition keeps_count (parts : list part) (k : Z) (kind : part_kind) : Prop :=
  let n := times k (map kind_of parts) in
  if optional kind then n <= how_many kind else n = how_many kind.
Definition keeps_copies (parts : list part) (e : Z) (c : copies) : Prop :=
  least_copies c <= total parts (fun p => times e (contents p)) <= most_copies c /\
  forall p, In p parts -> times e (contents p) <= per_part c.
Definition keeps_only (m : model) (parts : list part) (e : Z) : Prop := forall p,
  In p parts -> In e (contents p) -> selected (may_hold (kind_in m (kind_of p))) e = true.
(* Each entry of the list has the property, exactly if its number is not among the exceptions. *)
Definition all_but {A} (exceptions : list Z) (l : list A) (property : Z -> A -> Prop) : Prop :=
  forall i a, In (i, a) (numbered l) -> (property i a <-> ~ In i exceptions).
(* By number: kinds, elements, elements, parts and rules. *)
Record faults := Faults {
  wrong_counts : list Z; wrong_copies : list Z; strays : list Z; dependent_parts : list Z;
  broken_rules : list Z }.
Definition has_faults (m : model) (parts : list part) (f : faults) : Prop :=
  (forall p, In p parts ->
     0 <= kind_of p < size (part_kinds m) /\ incl (contents p) (range (size (supply m)))) /\
  all_but (wrong_counts f) (part_kinds m) (keeps_count parts) /\
  all_but (wrong_copies f) (supply m) (keeps_copies parts) /\
  all_but (strays f) (supply m) (fun e _ => keeps_only m parts e) /\
  all_but (dependent_parts f) parts (fun _ p => may_form m (contents p)) /\
  all_but (broken_rules f) (split_rules m) (fun _ => keeps_rule (used_parts m parts)).
Definition valid_answer (m : model) (parts : list part) : Prop :=
  has_faults m parts (Faults [] [] [] [] []).

Open Scope Q_scope.
Inductive aim :=
| TotalOf (ts : list term) | GreatestOf (ms : list measure) | SpreadOf (ms : list measure)
| WorstMiss (rs : list part_rule) | AllMisses (rs : list part_rule).
Definition misses_in (rs : list part_rule) (parts : list part) : list Q :=
  flat_map (fun r => map (miss_of r) (ruled_by r parts)) rs.
Definition spread_in (l : list Q) : Q := highest l - lowest l.
Definition value_in (m : model) (objective : aim) (parts : list part) : Q :=
  let used := used_parts m parts in
  match objective with
  | TotalOf ts => added (values_in (Measure false ts) used)
  | GreatestOf ms => highest (flat_map (fun own => values_in own used) ms)
  | SpreadOf ms => highest (map (fun own => spread_in (values_in own used)) ms)
  | WorstMiss rs => highest (misses_in rs used)
  | AllMisses rs => added (misses_in rs used)
  end.
(* No valid answer is below the bound, if it is at most these values in the earlier objectives. *)
Definition none_below (m : model) (earlier : list (aim * Q)) (objective : aim) (bound : Q) : Prop :=
  forall parts, valid_answer m parts ->
    (forall own v, In (own, v) earlier -> value_in m own parts <= v) ->
    bound <= value_in m objective parts.
