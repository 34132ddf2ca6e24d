(** The family prefix-gap: a first job on k machines, and then trap number 2k for each of them. *)
From Certify Require Export LimitWords.
Open Scope Z_scope.

(* Each job is given as a list of its machines, each with its share and its size there. *)
Definition edges_for (j : Z) : list (Z * Q * Q) -> list edge :=
  map (fun '(m, x, s) => Edge m j x s 0).
Definition jobs_in_order (machines : Z) (all : list (list (Z * Q * Q))) : offers :=
  Offers machines (size all) (flat_map (fun '(j, offered) => edges_for j offered) (numbered all)).
(* A job with the share x and the size s on machine a, and the rest and the size 1 on b. *)
Definition shared_job (a b : Z) (x s : Q) := [(a, x, s); (b, 1 - x, 1)]%Q.
(* Trap number j for the machine a takes 2^j - 1 new machines, from b on. It has the rungs j + 1 to
   2k, a last job, and trap number j - 1 for a and for b. *)
Fixpoint trap (k : Z) (rung_size rung_share last_share : Z -> Q) (number : nat) (a b : Z) :=
  match number with
  | O => []
  | S less =>
      let j := Z.of_nat number in
      let inner := trap k rung_size rung_share last_share less in
      map (fun i => shared_job a b (rung_share i) (rung_size i)) (from_to (j + 1) (2 * k))
      ++ shared_job a b (last_share j) 1 :: inner a (b + 1) ++ inner b (b + 2 ^ Z.of_nat less)
  end.
Definition trap_family (k : Z) (rung_size rung_share last_share : Z -> Q) : offers :=
  jobs_in_order (k * 2 ^ (2 * k))
    (map (fun a => (a, fraction 1 k, 1%Q)) (range k) :: flat_map (fun a =>
       trap k rung_size rung_share last_share (Z.to_nat (2 * k)) a (k + a * (2 ^ (2 * k) - 1)))
       (range k)).
