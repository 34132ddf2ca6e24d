(** From a refuted puzzle to the claims about a model. *)
From Certify Require Export Translations.
Open Scope lazy_bool_scope.
Open Scope Z_scope.

(* A test whose success shows that a puzzle has no solution. *)
Record refuter := Refuter {
  refuting : puzzle -> freedom -> bool;
  refuting_sound : forall P F, refuting P F = true -> unsolvable P F }.
Record disproof := Disproof { its_puzzle : puzzle; its_translation : translation; its_refuter :
  refuter }.

Definition disproves (d : disproof) (m : model) (D : decider (may_form m)) capped : bool :=
  translates m D capped (its_puzzle d) (its_translation d)
  &&& refuting (its_refuter d) (its_puzzle d) (puzzle_freedom m D (its_translation d)).

Theorem disproves_sound d m D capped parts : disproves d m D capped = true ->
  valid_answer m parts ->
  ~ forall objective c, In (objective, c) capped -> under c (value_in m objective parts).
Proof.
  intros [Follows Refuted%refuting_sound]%and_then Valid Capped.
  exact (Refuted _ _ (translated _ _ _ _ _ Valid Capped Follows)).
Qed.

Corollary no_answer d m D : disproves d m D [] = true -> forall parts, ~ valid_answer m parts.
Proof. intros H parts Valid. now apply (disproves_sound _ _ _ _ _ H Valid). Qed.

Corollary by_refutation d m D earlier objective bound :
  disproves d m D (map (fun ov => (fst ov, Cap false (snd ov))) earlier
                   ++ [(objective, Cap true bound)]) = true ->
  none_below m earlier objective bound.
Proof.
  intros H parts Valid Earlier. apply Qnot_lt_le. intro Below.
  apply (disproves_sound _ _ _ _ _ H Valid).
  intros own c [([o v] & [= <- <-] & Ho)%in_map_iff|[[= <- <-]|[]]]%in_app_iff;
    [now apply Earlier|easy].
Qed.
