(** How far a given rounding is from x, or from the rows' limits. *)
From Certify Require Export RoundingWords Choices.
Open Scope Q_scope.

Theorem check_largest_miss rows y {Quick : quick y} v :
  Qeq_bool (greatest (map (fun r => miss r (quick_row y (sizes r))) rows)) v = true ->
  largest_miss rows y == v.
Proof.
  intros <-%Qeq_bool_eq. apply greatest_ext, same_maps. intro r. unfold miss.
  destruct (at_least r), (at_most r); now rewrite ?quick_row_eq.
Qed.

Section Errors.
Context (x y : Z -> Q) {QuickX : quick x} {QuickY : quick y}.

Theorem check_row_errors rows v :
  Qeq_bool (greatest (map (fun row => Qabs (quick_row y row - quick_row x row)) rows)) v = true ->
  largest_error rows x y == v.
Proof. intros <-%Qeq_bool_eq. apply greatest_ext, same_maps. intro. now rewrite !quick_row_eq. Qed.

Fixpoint errors_along (before : Q) (line : list (Z * Q)) : list Q :=
  match line with
  | [] => []
  | (e, a) :: rest =>
      let error := quick_add before (a * (quickly y e - quickly x e)) in
      Qabs error :: errors_along error rest
  end.

Lemma errors_along_eq line : forall before (error : list (Z * Q) -> Q),
  (forall row, error row == before + row_sum y row - row_sum x row) ->
  Forall2 Qeq (map (fun row => Qabs (error row)) (prefixes line)) (errors_along before line).
Proof.
  induction line as [|[e a] line IH]; intros before error Same; [constructor|].
  cbn [prefixes errors_along map]. constructor;
    [apply Qabs_wd|rewrite map_map; apply (IH _ (fun row => error ((e, a) :: row))); intro];
    rewrite Same, quick_add_eq, !quickly_eq; unfold row_sum; cbn [sum]; ring.
Qed.

Theorem check_prefix_errors lines v :
  Qeq_bool (greatest (flat_map (errors_along 0) lines)) v = true ->
  largest_error (flat_map prefixes lines) x y == v.
Proof.
  intros <-%Qeq_bool_eq. apply greatest_ext. induction lines as [|line lines IH]; [constructor|].
  cbn [flat_map]. rewrite map_app. apply Forall2_app; [|easy]. apply errors_along_eq. intro. ring.
Qed.
End Errors.
