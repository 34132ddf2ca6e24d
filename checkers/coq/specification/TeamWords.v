(** Teams. A group is the people who have one value in a column. *)
From Certify Require Export ModelWords.
From Coq Require Export Qround.
Open Scope Z_scope.

(* There is a team for each of [proportions]. A category lists its groups. *)
Record roster := Roster {
  people : Z; proportions : list Q; sizes_free : bool; scores : list (list Q);
  categories : list (list (list Z)); stay_together : list (list Z); stay_apart : list (list Z) }.
Definition share_of (r : roster) (team : Z) : Q :=
  lookup 0%Q (proportions r) team / added (proportions r).
(* How far a count is from the team's share of n people, rounded down or up. *)
Definition off_share (r : roster) (team n have : Z) : Z :=
  let fair := (share_of r team * inject_Z n)%Q in
  Z.max 0 (Z.max (have - Qceiling fair) (Qfloor fair - have)).
Definition are_teams (r : roster) (teams : list (list Z)) : Prop :=
  size teams = size (proportions r) /\ Permutation (concat teams) (range (people r)) /\
  (sizes_free r = false ->
     forall t X, In (t, X) (numbered teams) -> off_share r t (people r) (size X) = 0) /\
  (forall G X e, In G (stay_together r) -> In X teams -> In e G -> In e X -> incl G X) /\
  (forall G X, In G (stay_apart r) -> In X teams -> held G X <= 1).
(* For each category, the furthest that a group's count in a team is from its share. *)
Definition category_misses (r : roster) (teams : list (list Z)) : list Z :=
  map (fun groups => fold_right Z.max 0 (flat_map (fun G =>
         map (fun '(t, X) => off_share r t (size G) (held G X)) (numbered teams)) groups))
      (categories r).
(* The same roster, with the requests of these people alone. *)
Definition requests_of (named : list Z) (r : roster) : roster :=
  let keep := map (filter (fun e => member e named)) in
  Roster (people r) (proportions r) (sizes_free r) (scores r) (categories r)
         (keep (stay_together r)) (keep (stay_apart r)).
(* The classes of people who stay together, directly or through others. *)
Definition bundles (r : roster) : list (list Z) :=
  fold_right (fun G so_far => let (met, others) :=
    partition (existsb (fun e => member e G)) so_far in
                              concat met :: others)
             (map (fun e => [e]) (range (people r))) (stay_together r).

Open Scope Q_scope.
(* A sum in lowest terms. Otherwise the denominators of decimals would multiply. *)
Definition reduced_sum (l : list Q) : Q := fold_right (fun a b => Qred (a + b)) 0 l.
Definition score_total (score : list Q) (X : list Z) : Q := reduced_sum (map (lookup 0 score) X).
(* The spread of the teams' totals, each less its share of the whole. *)
Definition score_spread (r : roster) (teams : list (list Z)) (score : list Q) : Q :=
  let whole := reduced_sum score in
  spread_in (map (fun '(t, X) => score_total score X - share_of r t * whole) (numbered teams)).
(* Each of several scores counts in its own largest absolute entry. *)
Definition scale_of (r : roster) (score : list Q) : Q :=
  let top := greatest (map Qabs score) in
  if (size (scores r) <=? 1)%Z || Qeq_bool top 0 then 1 else top.
Definition team_spread (r : roster) (teams : list (list Z)) : Q :=
  highest (map (fun score => score_spread r teams score / scale_of r score) (scores r)).
(* Twice the bound of Theorem 10. A score with both signs counts twice. *)
Definition promised_spread (r : roster) : Q :=
  4 * inject_Z (size (scores r)) * greatest (map (fun score =>
    (if forallb (Qle_bool 0) score || forallb (fun a => Qle_bool a 0) score then 1 else 2)
    * greatest (map (score_total (map Qabs score)) (bundles r)) / scale_of r score) (scores r)).
