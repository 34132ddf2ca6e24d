(** The leaf by prices: a row fails at every point that keeps some others, read as knapsacks. *)
From Certify Require Export CaseTrees Knapsacks.
Open Scope Z_scope.

(* The most that items, each a size and a price, are worth within the room. *)
Definition most_worth {A} (size_of price_of : A -> Z) (items : list A) (room : Z) : Z :=
  let item a := Bundle 0 (Z.max 0 (size_of a)) (price_of a) in
  fold_right (fun b => Z.max (price b)) 0 (frontier (Bundle 0 0 0) (Bundle 0 room 0) item items).

Lemma most_worth_sound {A} size_of price_of (items : list A) room taken :
  total (filter taken items) (fun a => Z.max 0 (size_of a)) <= room ->
  total (filter taken items) price_of <= most_worth size_of price_of items room.
Proof.
  intro Fits. unfold most_worth. set (item := fun a => Bundle _ _ _).
  destruct (frontier_complete (Bundle 0 0 0) (Bundle 0 room 0) item taken items)
    as (c & Hc & _ & Worth & _); [cbn; lia|cbn; now rewrite total_zero|easy|].
  eapply Z.le_trans; [exact Worth|]. clear - Hc.
  induction (frontier _ _ _ _); [easy|]. cbn [fold_right]. destruct Hc as [->|]; intuition lia.
Qed.

(* A row that the knapsack implies, whatever the prices: its items are worth no more than so much.
   None says that there is no room at all. *)
Definition knapsack_row (b : box) (price_at : Z -> Z) (knapsack : row) (step : Z) : option row :=
  let priced va :=
    (0 <? snd va) && (0 <? price_at (fst va)) && (high b (fst va) - low b (fst va) =? 1) in
  let items := filter priced (fst knapsack) in
  let slack := snd knapsack - least b (fst knapsack) in
  if slack <? 0 then None
  else Some (map (fun va => (fst va, price_at (fst va))) items,
             total items (fun va => price_at (fst va) * low b (fst va))
             + most_worth (fun va => snd va / step) (fun va => price_at (fst va)) items
                          (slack / step)).

Lemma knapsack_row_holds x b price_at knapsack step : 0 < step -> inside x b -> holds x knapsack ->
  match knapsack_row b price_at knapsack step with Some r => holds x r | None => False end.
Proof.
  unfold knapsack_row, holds. intros Step Inside Holds.
  pose proof (least_le x b (fst knapsack) Inside).
  destruct (Z.ltb_spec (snd knapsack - least b (fst knapsack)) 0); [lia|].
  set (priced := fun va : Z * Z => _ && _). cbn [fst snd].
  set (taken := fun va : Z * Z => low b (fst va) <? x (fst va)).
  eapply Z.le_trans; [|apply Z.add_le_mono_l, (most_worth_sound _ _ _ _ taken)].
  - unfold value. rewrite total_map, (total_filter taken), <- total_add. apply total_le.
    intros [v a] [_ Priced]%filter_In. specialize (Inside v). unfold priced, taken in *.
    cbn [fst snd] in *. destruct (Z.ltb_spec (low b v) (x v)); cbn [Z.b2z]; nia.
  - apply Z.div_le_lower_bound; [easy|].
    apply (Z.le_trans _ (value x (fst knapsack) - least b (fst knapsack))); [|lia].
    unfold value, least. rewrite !total_filter, <- total_scale, <- total_sub. apply total_le.
    intros [v a] _. specialize (Inside v). unfold priced, taken. cbn [fst snd].
    pose proof (Z.mul_div_le a step Step). clear - Inside H1 Step.
    destruct (Z.ltb_spec 0 a); [|cbn [andb Z.b2z]; nia].
    destruct (_ && _), (Z.ltb_spec (low b v) (x v)); cbn [Z.b2z]; nia.
Qed.

(* Each knapsack's row is added to r. [unpaid] has the prices that no knapsack has had yet. *)
Fixpoint priced_out (p : program) (b : box) (unpaid : table Z) (r : row) knapsacks : bool :=
  match knapsacks with
  | [] => snd r <? least b (collect (fst r))
  | (j, step) :: rest =>
      if 0 <? step then
        match knapsack_row b (get 0 unpaid) (row_at p j) step with
        | None => true
        | Some (t, worth) =>
            let unpaid := fold_right (fun va u => put u (fst va) 0) unpaid t in
            priced_out p b unpaid (t ++ fst r, worth + snd r) rest
        end
      else false
  end.

Definition closed_by_prices (p : program) (b : box) (i : Z) (knapsacks : list (Z * Z)) : bool :=
  let r := row_at p i in
  priced_out p b (fold_right (fun va u => put u (fst va) (- snd va)) empty (fst r)) r knapsacks.

Theorem closed_by_prices_sound x p b i knapsacks :
  solves x p -> inside x b -> closed_by_prices p b i knapsacks <> true.
Proof.
  intros [_ Rows] Inside. unfold closed_by_prices. generalize (proj2 (Rows i)).
  generalize (fold_right (fun va u => put u (fst va) (- snd va)) empty (fst (row_at p i))).
  generalize (row_at p i).
  induction knapsacks as [|[j step] rest IH]; intros r unpaid Holds; cbn [priced_out].
  - pose proof (least_le x b (collect (fst r)) Inside) as Least. rewrite value_collect in Least.
    unfold holds in Holds. lia.
  - destruct (Z.ltb_spec 0 step) as [Step|]; [|easy].
    pose proof (knapsack_row_holds x b (get 0 unpaid) _ _ Step Inside (proj2 (Rows j))) as Implied.
    destruct knapsack_row as [[t worth]|]; [|easy]. apply IH. unfold holds in *. cbn [fst snd] in *.
    rewrite value_app. lia.
Qed.
