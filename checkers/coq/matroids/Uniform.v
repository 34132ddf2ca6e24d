(** Uniform matroids, and truncations. *)
From Certify Require Export Testers.
Open Scope Z_scope.

Definition truncated (T : tester) (rank : Z) : tester :=
  Tester (state T * Z) (initial T, rank) (fun '(s, room) e =>
    if 0 <? room then option_map (fun t => (t, room - 1)) (extend T s e) else None).

Lemma truncation_tests M T rank :
  tests M T -> (0 <=? rank) = true -> tests (truncation M rank) (truncated T rank).
Proof.
  intros ((Empty & Down & Up) & stands & Start & Step) Rank%Z.leb_le. split; [split; [easy|split]|].
  - intros X Y HY HX Sub [Independent Size]. pose proof (size_incl _ _ HX Sub).
    split; [now apply (Down X Y)|lia].
  - intros I a b c H [Hab Size] [Hc _] Ha Hb.
    apply (Up I a b c H Hab Hc); [contradict Ha|contradict Hb]; now split.
  - exists (fun sr X => stands (fst sr) X /\ snd sr = rank - size X).
    split; [split; [easy|cbn; lia]|]. intros [s room] X e [Stands Room] H [HX _].
    specialize (Step s X e Stands H HX). cbn [truncated extend truncation independent snd] in *.
    destruct (Z.ltb_spec 0 room); [destruct (extend T s e)|]; cbn [option_map fst snd];
      rewrite size_cons; intuition lia.
Qed.

Definition truncation_testable M {Tested : testable M} rank H : testable (truncation M rank) :=
  Testable _ _ (truncation_tests M _ rank (tester_tests M) H).

Definition any_set : tester := Tester unit tt (fun _ _ => Some tt).

Lemma any_set_tests n : tests (Matroid n (fun _ => True)) any_set.
Proof. split; [|now exists (fun _ _ => True)]. repeat split. now intros I a b c _ _ _ []. Qed.

Lemma uniform_tests n rank : (0 <=? rank) = true -> tests (uniform n rank) (truncated any_set rank).
Proof.
  intros H%(truncation_tests _ _ _ (any_set_tests n)). apply (tests_alike _ _ _ H); [easy|].
  cbn. tauto.
Qed.

Definition uniform_testable n rank H := Testable _ _ (uniform_tests n rank H).
