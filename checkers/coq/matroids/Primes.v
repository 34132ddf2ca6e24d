(** Linear matroids modulo a prime. By Lucas' test, p is prime if some number has the order p -
    1. *)
From Certify Require Export Linear.
From Coq Require Zpow_facts.
Open Scope Z_scope.

Notation prime := Znumtheory.prime.

Section Order.
Variables p a : Z.
Hypothesis Large : 1 < p.

Definition period (k : Z) : Prop := 0 <= k /\ a ^ k mod p = 1.

Lemma period_skips k m r : period k -> 0 <= m -> 0 <= r -> a ^ (k * m + r) mod p = a ^ r mod p.
Proof.
  intros [Hk One] Hm Hr. rewrite Z.pow_add_r, Z.pow_mul_r by nia.
  now rewrite <- Zdiv.Zmult_mod_idemp_l, Zpow_facts.Zpower_mod, One, Z.pow_1_l, Z.mod_1_l, Z.mul_1_l
    by lia.
Qed.

Lemma period_gcd k : 0 <= k -> forall l, period k -> period l -> period (Z.gcd k l).
Proof.
  intro Sign. pattern k. apply Wf_Z.Z_lt_induction; [|easy]. clear k Sign. intros k IH l Hk Hl.
  destruct (Z.eq_dec k 0) as [->|Nonzero]; [now rewrite Z.gcd_0_l, Z.abs_eq by apply Hl|].
  assert (Rest : 0 <= l mod k < k) by (apply Z.mod_pos_bound; destruct Hk; lia).
  rewrite <- Z.gcd_mod by easy. apply IH; [easy| |easy]. split; [easy|].
  rewrite <- (period_skips k (l / k)), <- Z.div_mod; [apply Hl|easy..| |easy].
  apply Z.div_pos; [apply Hl|lia].
Qed.

Lemma prime_factor factors : Forall prime factors -> forall d, 1 < d ->
  (d | fold_right Z.mul 1 factors) -> exists q, In q factors /\ (q | d).
Proof.
  induction 1 as [|q l Prime _ IH]; intros d Hd Divides; [apply Z.divide_1_r in Divides; lia|].
  destruct (Znumtheory.Zdivide_dec q d) as [|Other]; [exists q; auto with datatypes|].
  destruct (IH d Hd) as (r & ? & ?); [|exists r; auto with datatypes].
  apply (Znumtheory.Gauss _ _ _ Divides), Znumtheory.rel_prime_sym.
  now apply Znumtheory.prime_rel_prime.
Qed.

Variable factors : list Z.
Hypothesis Primes : Forall prime factors.
Hypothesis Product : fold_right Z.mul 1 factors = p - 1.
Hypothesis Full : period (p - 1).
Hypothesis Partial : forall q, In q factors -> a ^ ((p - 1) / q) mod p <> 1.

Lemma no_shorter_period k : 0 < k < p - 1 -> ~ period k.
Proof.
  intros Short Hk. pose proof (period_gcd k (proj1 Hk) _ Hk Full) as Common.
  pose proof (Z.divide_pos_le _ _ (proj1 Short) (Z.gcd_divide_l k (p - 1))) as Small.
  destruct (Z.gcd_divide_r k (p - 1)) as [d Hd]. set (g := Z.gcd _ _) in *.
  pose proof (proj1 Common). destruct (prime_factor _ Primes d) as (q & Hq & m & ->);
    [nia|rewrite Product, Hd; apply Z.divide_factor_l|].
  pose proof (Znumtheory.prime_ge_2 q (proj1 (Forall_forall _ _) Primes q Hq)).
  apply (Partial q Hq). replace (p - 1) with ((g * m + 0) * q) by lia.
  rewrite Z.div_mul, period_skips; [now apply Z.mod_1_l|easy|nia|lia..].
Qed.

(* The powers of a are p - 1 different units, so there is no room for a divisor. *)
Lemma lucas : prime p.
Proof.
  apply Znumtheory.prime_alt. split; [easy|]. intros d Between Divides.
  set (power k := a ^ k mod p).
  assert (Inverse : forall i j, 0 <= i < p - 1 -> 0 <= j ->
                                (power j * a ^ (p - 1 - i)) mod p = power (p - 1 - i + j)).
  { intros i j Hi Hj. unfold power.
    now rewrite Zdiv.Zmult_mod_idemp_l, Z.mul_comm, Z.pow_add_r by lia. }
  assert (One : forall i, power (p - 1 - i + i) = 1) by (intro; rewrite Z.sub_add; apply Full).
  assert (Unit : forall i, In i (range (p - 1)) -> ~ (d | power i)).
  { intros i Hi%in_range Multiple. enough (H : (d | 1)) by (apply Z.divide_1_r in H; lia).
    rewrite <- (One i), <- Inverse, Z.mod_eq by lia. auto using Z.divide_sub_r, Z.divide_mul_l. }
  assert (Room : size (0 :: d :: map power (range (p - 1))) <= size (range p)).
  2: { rewrite !size_cons, size_map, !size_range in Room; lia. }
  apply size_incl.
  - constructor;
      [intros [|(i & Zero & Hi)%in_map_iff]|constructor; [intros (i & Same & Hi)%in_map_iff|]].
    + lia.
    + apply (Unit i Hi). rewrite Zero. apply Z.divide_0_r.
    + apply (Unit i Hi). now rewrite Same.
    + assert (Apart : forall i j, 0 <= j < i -> i < p - 1 -> power i <> power j).
      { intros i j Less Hi Same. apply (no_shorter_period (p - 1 - i + j)); [lia|split; [lia|]].
        fold (power (p - 1 - i + j)). now rewrite <- Inverse, <- Same, Inverse by lia. }
      apply NoDup_map_in; [|apply NoDup_range]. intros i j Hi%in_range Hj%in_range Same.
      generalize (Apart i j) (Apart j i). clear - Hi Hj Same. lia.
  - intros x [<-|[<-|(i & <- & _)%in_map_iff]]; apply in_range; [lia..|apply Z.mod_pos_bound; lia].
Qed.
End Order.

(* Each step has a prime, a number of full order, and the factors of p - 1, which later steps
   prove. *)
Fixpoint all_prime (steps : list (Z * Z * list Z)) : bool :=
  match steps with
  | [] => true
  | (p, a, factors) :: rest =>
      let is_one k := Zpow_facts.Zpow_mod a k p =? 1 in
      (1 <? p) && included factors (map (fun step => fst (fst step)) rest)
      && (fold_right Z.mul 1 factors =? p - 1) && is_one (p - 1)
      && forallb (fun q => negb (is_one ((p - 1) / q))) factors && all_prime rest
  end.

Lemma all_prime_sound steps :
  all_prime steps = true -> Forall prime (map (fun step => fst (fst step)) steps).
Proof.
  induction steps as [|[[p a] factors] rest IH]; [constructor|]. cbn [all_prime]. intro H.
  split_tests H
    as [[[[[Large%Z.ltb_lt Known%included_iff] Product%Z.eqb_eq] Full] Partial] Rest%IH].
  constructor; [|easy]. apply (lucas p a Large factors (incl_Forall Known Rest) Product).
  - rewrite Zpow_facts.Zpow_mod_correct in Full by lia. split; [lia|now apply Z.eqb_eq].
  - intros q Hq%(tested Partial). rewrite Zpow_facts.Zpow_mod_correct in Hq by lia.
    now apply Z.eqb_neq, negb_true_iff.
Qed.

Lemma modular_tests steps p columns :
  all_prime steps && member p (map (fun step => fst (fst step)) steps) = true ->
  tests (linear_modulo p columns) (eliminator p columns).
Proof.
  intros [Primes%all_prime_sound Listed%member_In]%andb_prop. rewrite Forall_forall in Primes.
  apply Primes in Listed. pose proof (Znumtheory.prime_ge_2 p Listed). apply linear_tests.
  split; [rewrite Z.mod_1_l; lia|]. intros a b. rewrite !Z.mod_divide by lia.
  now apply Znumtheory.prime_mult.
Qed.

Definition modular_testable steps p columns H := Testable _ _ (modular_tests steps p columns H).
