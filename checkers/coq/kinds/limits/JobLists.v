(** Offers given job by job: when they are valid, and how an assignment moves the errors. *)
From Certify Require Export TrapFamily Limits.
Open Scope Q_scope.

Definition job_list : Type := list (list (Z * Q * Q)).
Definition machine_of (offer : Z * Q * Q) : Z := fst (fst offer).

(* A valid job of sizes up to 1, whose machines all have the property P. *)
Definition job_on (P : Z -> Prop) (offered : list (Z * Q * Q)) : Prop :=
  NoDup (map machine_of offered) /\ sum offered (fun '(_, x, _) => x) == 1 /\
  Forall (fun '(m, x, s) => P m /\ 0 <= x /\ 0 <= s <= 1) offered.

Lemma jobs_on_more (P R : Z -> Prop) all :
  Forall (job_on P) all -> (forall m, P m -> R m) -> Forall (job_on R) all.
Proof.
  intros On More. eapply Forall_impl; [|exact On]. intros offered (? & ? & Each).
  repeat split; auto.
  eapply Forall_impl; [|exact Each]. intros [[m x] s]. intuition.
Qed.

Lemma in_edges n all e : In e (edges (jobs_in_order n all)) <->
  exists j offered m x s, In (j, offered) (numbered all) /\ In (m, x, s) offered /\
    e = Edge m j x s 0.
Proof.
  cbn. rewrite in_flat_map. split.
  - intros ([j offered] & Hj & ([[m x] s] & <- & Ho)%in_map_iff). now exists j, offered, m, x, s.
  - intros (j & offered & m & x & s & Hj & Ho & ->). exists (j, offered). split; [easy|].
    apply in_map_iff. now exists (m, x, s).
Qed.

Lemma edges_of_listed n {all j offered} :
  In (j, offered) (numbered all) -> edges_of (jobs_in_order n all) j = edges_for j offered.
Proof.
  intro Hj. unfold edges_of. cbn. rewrite (filter_one_part _ _ _ (j, offered)); [| |easy|].
  - clear. unfold edges_for. induction offered as [|[[m x] s] l IH]; cbn; [easy|].
    now rewrite Z.eqb_refl, IH.
  - apply (NoDup_map_inv fst). rewrite numbered_fst. apply NoDup_range.
  - intros [i other] e Hi ([[m x] s] & <- & _)%in_map_iff Same%Z.eqb_eq. cbn in Same. subst i.
    now rewrite (numbered_unique Hi Hj).
Qed.

Lemma machines_of_edges j offered : map machine (edges_for j offered) = map machine_of offered.
Proof. unfold edges_for. rewrite map_map. apply map_ext. now intros [[m x] s]. Qed.

Section Listed.
Variables (n : Z) (all : job_list).
Hypothesis On : Forall (job_on (fun m => 0 <= m < n)%Z) all.
Let I := jobs_in_order n all.

Lemma listed_edge e : In e (edges I) ->
  (0 <= machine e < n /\ 0 <= job e < size all)%Z /\ 0 <= share e /\ 0 <= edge_size e <= 1.
Proof.
  intros (j & offered & m & x & s & Hj & Ho & ->)%in_edges. pose proof (numbered_range Hj).
  apply numbered_In, (proj1 (Forall_forall _ _) On) in Hj as (_ & _ & Each).
  now apply (proj1 (Forall_forall _ _) Each) in Ho.
Qed.

Lemma listed_valid : valid_offers I.
Proof.
  split; [intros e He%listed_edge; cbn [I jobs_in_order machines jobs]; tauto|].
  intros j Hj%(lookup_numbered [] all). unfold I. rewrite (edges_of_listed n Hj), machines_of_edges.
  apply numbered_In, (proj1 (Forall_forall _ _) On) in Hj as (Distinct & Whole & _).
  split; [easy|]. rewrite <- Whole. unfold edges_for. rewrite sum_map. apply sum_ext.
  now intros [[m x] s].
Qed.

Lemma listed_largest e : In e (edges I) -> edge_size e = 1 -> largest_size I == 1.
Proof.
  intros He One. apply greatest_attained; [easy|rewrite <- One; now apply in_map|].
  apply Forall_map, Forall_forall. now intros f Hf%listed_edge.
Qed.
End Listed.

(* What a job adds to the error of machine m, if it goes to the machine [chosen]. *)
Definition effect (offered : list (Z * Q * Q)) (chosen m : Z) : Q :=
  sum offered (fun '(i, x, s) => one_if (i =? m) * (s * (one_if (chosen =? i) - x))).

(* The jobs can be placed so that the errors go from e to e', and stay below C. *)
Fixpoint leads (C : Q) (e : Z -> Q) (some : job_list) (e' : Z -> Q) : Prop :=
  match some with
  | [] => e = e'
  | offered :: rest => exists chosen next, In chosen (map machine_of offered) /\
      (forall m, next m == e m + effect offered chosen m) /\ (forall m, next m < C) /\
      leads C next rest e'
  end.

Lemma leads_app C first second e' : forall e,
  leads C e (first ++ second) e' ->
  exists middle, leads C e first middle /\ leads C middle second e'.
Proof.
  induction first as [|offered first IH]; intro e; [now exists e|].
  intros (chosen & next & ? & ? & ? & (middle & ? & ?)%IH). exists middle. split; [|easy].
  now exists chosen, next.
Qed.

Lemma leads_below C some e' : forall e,
  leads C e some e' -> (forall m, e m < C) -> forall m, e' m < C.
Proof.
  induction some as [|offered some IH]; intro e; [now intros ->|].
  intros (chosen & next & _ & _ & Below & Rest) _. now apply (IH next).
Qed.

Lemma no_effect P offered chosen m : job_on P offered -> ~ P m -> effect offered chosen m == 0.
Proof.
  intros (_ & _ & Each) Other. apply sum_zero.
  intros [[i x] s] [Hi _]%(proj1 (Forall_forall _ _) Each).
  destruct (Z.eqb_spec i m) as [->|]; [easy|cbn [one_if]; ring].
Qed.

Lemma leads_elsewhere {C P some e e'} :
  leads C e some e' -> Forall (job_on P) some -> forall m, ~ P m -> e' m == e m.
Proof.
  intros Leads On m Other. revert e Leads. induction On as [|offered some Job _ IH]; intro e.
  - now intros ->.
  - intros (chosen & next & _ & Step & _ & ->%IH). rewrite Step, (no_effect P) by easy. ring.
Qed.

Lemma error_after_job I y m t : machine_error I y m (t + 1) == machine_error I y m t +
  sum (edges_of I t) (fun e => one_if (machine e =? m) * (edge_size e * change y e)).
Proof.
  unfold machine_error, edges_of. rewrite !sum_filter, <- sum_add. apply sum_ext. intros e _.
  destruct (Z.ltb_spec (job e) (t + 1)), (Z.ltb_spec (job e) t), (Z.eqb_spec (job e) t);
    try lia; cbn [one_if]; ring.
Qed.

Theorem assignment_leads n all y C : let I := jobs_in_order n all in
  valid_offers I -> assignment I y -> assignment_discrepancy I true false y < C ->
  exists e e', (forall m, e m == 0) /\ leads C e all e'.
Proof.
  intros I [Valid _] Assigned Near. set (errors t m := machine_error I y m t).
  assert (Idle : forall m t, (t = 0 \/ ~ 0 <= m < n)%Z -> errors t m == 0).
  { intros m t H. apply sum_zero. intros e [[He%Valid ?]%filter_In ?]%filter_In.
    cbn [I jobs_in_order machines] in He. lia. }
  assert (Below : forall m t, (0 <= t <= size all)%Z -> errors t m < C).
  { intros m t Ht. eapply Qle_lt_trans; [|exact Near].
    assert (0 <= m < n \/ ~ 0 <= m < n)%Z as [Hm|Hm] by lia;
      [|rewrite Idle; auto; apply greatest_nonneg].
    eapply Qle_trans; [apply Qle_Qabs|]. apply le_greatest, (in_map Qabs), in_flat_map. exists m.
    split; [now apply in_range|].
    apply (in_map (machine_error I y m)), in_range. cbn [I jobs_in_order jobs]. lia. }
  exists (errors 0%Z).
  enough (Run : forall rest t, incl (numbered_from t rest) (numbered all) ->
                exists e', leads C (errors t) rest e').
  { destruct (Run all 0%Z (incl_refl _)) as [e' ?]. exists e'. auto. }
  induction rest as [|offered rest IH]; intro t; [now exists (errors t)|].
  intros [Ht [e' Rest]%IH]%incl_cons_inv. pose proof (numbered_range Ht) as Range.
  exists e', (y t), (errors (t + 1)%Z). repeat split; [| |intro; apply Below; lia|easy].
  - rewrite <- (machines_of_edges t), <- (edges_of_listed n Ht). now apply Assigned.
  - intro m. unfold errors, I. rewrite error_after_job, (edges_of_listed n Ht). unfold edges_for.
    rewrite sum_map. apply Qplus_inj_l, sum_ext. now intros [[i x] s].
Qed.
