(** The weights of given parts, and whether they are EF1. *)
From Certify Require Export WeightWords Tables.
Open Scope Q_scope.

Definition quick_weight (w : list Q) : list Z -> Q :=
  let at_e := indexed 0 w in fun X => quick_sum X at_e.

Lemma quick_weight_eq w X : quick_weight w X == weight w X.
Proof.
  unfold quick_weight. rewrite quick_sum_eq. apply sum_ext. intros. now rewrite indexed_eq.
Qed.

Fixpoint same_numbers (l m : list Q) : bool :=
  match l, m with
  | [], [] => true
  | a :: l', b :: m' => Qeq_bool a b && same_numbers l' m'
  | _, _ => false
  end.

Theorem check_loads w parts loads :
  same_numbers (map (quick_weight w) parts) loads = true ->
    Forall2 Qeq (map (weight w) parts) loads.
Proof.
  revert loads. induction parts as [|X parts IH]; intros [|load loads]; try easy; [constructor|].
  intros [Same%Qeq_bool_eq Rest%IH]%andb_prop. constructor; [now rewrite <- quick_weight_eq|easy].
Qed.

Definition without_heaviest (w : list Q) : list Z -> Q :=
  let (load, at_e) := (quick_weight w, indexed 0 w) in fun X => load X - greatest (map at_e X).

Lemma without_heaviest_eq w X : without_heaviest w X == weight w X - greatest (map (lookup 0 w) X).
Proof. unfold without_heaviest. now rewrite quick_weight_eq, (map_ext _ _ (indexed_eq _ _)). Qed.

Definition check_ef1 (w : list Q) (parts : list (list Z)) : bool :=
  let lightest := smallest (map (quick_weight w) parts) in
  forallb (fun rest => Qle_bool rest lightest) (map (without_heaviest w) parts).

Theorem check_ef1_sound w parts : check_ef1 w parts = true -> ef1 w parts.
Proof.
  intros H X Y HX%(in_map (without_heaviest w))%(tested H)%Qle_bool_iff
    HY%(in_map (quick_weight w))%smallest_le.
  rewrite <- without_heaviest_eq, <- quick_weight_eq. lra.
Qed.

(* Part number [light] envies another even without that one's heaviest element. *)
Definition check_envy (light : Z) (w : list Q) (parts : list (list Z)) : bool :=
  (0 <=? light) && (light <? size parts)
  && existsb (Qlt_bool (quick_weight w (lookup [] parts light))) (map (without_heaviest w) parts).

Theorem check_envy_sound light w parts : check_envy light w parts = true -> ~ ef1 w parts.
Proof.
  unfold check_envy. intros H Fair. split_tests H as [Range Envy].
  apply existsb_exists in Envy as (rest & (X & <- & HX)%in_map_iff & Envy%Qlt_bool_true).
  rewrite quick_weight_eq, without_heaviest_eq in Envy. apply (Qlt_not_le _ _ Envy), Fair; [easy|].
  apply (numbered_In _ 0 (light, _)), lookup_numbered. lia.
Qed.

Theorem check_weight w X v : Qeq_bool (quick_weight w X) v = true -> weight w X == v.
Proof. intros <-%Qeq_bool_eq. now rewrite quick_weight_eq. Qed.
