(** The conjectures, as in Berczi, Liu, Reis and Tarnawski, arXiv:2608.13983 *)
From Certify Require Export FlowWords AssignmentWords.
Open Scope Q_scope.

Definition morell_skutella_conjecture : Prop := forall G, valid_network G ->
  exists route, routing G route /\ flow_discrepancy G false route <= largest_demand G.
Definition goemans_conjecture : Prop := forall G, valid_network G ->
  (forall a, In a (arcs G) -> 0 <= arc_cost a) ->
  exists route, allowed_routing G true route /\ flow_discrepancy G true route <= largest_demand G.
Definition prefixes_within_largest_size (I : offers) : Prop := exists assign,
  assignment I assign /\ assignment_discrepancy I true false assign <= largest_size I.
Definition one_size_per_job (I : offers) : Prop :=
  forall e f, In e (edges I) -> In f (edges I) -> job e = job f -> edge_size e == edge_size f.
Definition weighted_carpool_conjecture : Prop := forall I, valid_offers I ->
  one_size_per_job I -> prefixes_within_largest_size I.
Definition complete_prefix_assignment_conjecture : Prop := forall I, valid_offers I ->
  (forall m j, (0 <= m < machines I)%Z -> (0 <= j < jobs I)%Z ->
     In m (map machine (edges_of I j))) -> prefixes_within_largest_size I.
