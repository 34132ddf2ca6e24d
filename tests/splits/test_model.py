"""`certify.Model` and `certify.Folds`."""

import copy
from collections import Counter
from random import Random

import pytest
from gmpy2 import mpq

import certify
from tests.support import EXAMPLES


def test_rules_and_objectives_in_order():
    model = certify.Model("abcdef", ["x", "y"]).even_sizes().fix("a", "y").forbid("f", "y")
    model.together("a", "b").with_one_of("c", "de").count("cde", most=2).not_alone("a", "b")
    model.wish("d", "a").minimise_spread([1, 2, 3, 4, 5, 6]).minimise_moves({"e": "x"})
    result = model.solve(exact=True)
    assert result.chosen == dict(zip("abcdef", "yyxyxx")) and result.optimal
    assert list(result.values.values()) == [0, 7, 0] and result.value == result.spread == 7
    judged = model.audit([list("cdf"), list("abe")])
    assert judged.valid and judged.given_values["number of unmet wishes"] == 1
    assert "Your answer" in certify.report(judged).html


def test_a_table_gives_columns_by_their_headings():
    model = certify.Model(EXAMPLES / "class.csv", 3, weight_column="maths").even_sizes()
    result = model.row("reading", least=270).minimise_spread("maths").solve()
    assert min(result.totals["reading"]) >= 270 and len(result.labels) == 12


def test_parts_that_cost_to_use_and_a_matroid():
    graph = certify.Graphic([(1, 2), (2, 3), (1, 3), (3, 4)])
    model = certify.Model(graph, {"small": 4, "large": 1}, optional_parts=True)
    result = model.sizes(most=1, parts="small").minimise_parts({"small": 2, "large": 3}).solve()
    assert result.value == 5 and result.optimal and result.names == ["small 1", "large"]


def test_a_conflict_names_its_rules():
    model = certify.Model("abcd", 2).together("a", "b").apart("c", "d").together("b", "c")
    model.row({"a": 1, "c": 1}, most=1, name="one key holder").sizes(most=4)
    with pytest.raises(certify.Impossible) as raised:
        model.solve()
    assert raised.value.certificate.claim["rules"] == [0, 2, 3] and "key holder" in str(
        raised.value
    )
    assert "one key holder" in certify.report(raised.value.certificate).html


@pytest.mark.parametrize(
    ("draw_up", "cause"),
    [
        (lambda m: m.together("a", "z"), r"items\[1\]: unknown element 'z'"),
        (lambda m: m.apart("a"), "items: expected at least 2"),
        (lambda m: m.row([1, 2], most=1), "entries: has 2 entries for 3 elements"),
        (lambda m: m.row({"a": "many"}, most=1), r"entries\['a'\]: expected"),
        (lambda m: m.row([1, 2, 3]), "least: give it, or most"),
        (lambda m: m.row([1, 2, 3], 5, 4), "least: is 5, which is above most"),
        (lambda m: m.fix("a", "z"), "unknown part 'z'"),
        (lambda m: m.wish("a", "ab"), "others: 'a' is among its own"),
        (lambda m: m.minimise_parts(), "optional_parts"),
        (lambda m: certify.Model("aab", 2), "duplicate name 'a'"),
        (lambda m: certify.Model("ab", 0), "parts: must be a whole number, at least 1"),
        (lambda m: certify.Model("ab", ["x", "x"]), "duplicate name 'x'"),
        (lambda m: certify.Model("ab", 2).fix("a", "x"), "the parts have no names"),
    ],
)
def test_a_malformed_model_names_the_place(draw_up, cause):
    with pytest.raises(certify.InputError, match=cause):
        draw_up(certify.Model("abc", ["x", "y"]))


def test_folds_keep_groups_whole_and_classes_even():
    random = Random(0)
    groups = [group for group in range(60) for _ in range(random.randint(1, 9))]
    y = [random.choices("abc", [6, 3, 1])[0] for _ in groups]
    folds = certify.Folds(3)
    pairs = list(folds.split(groups, y, groups))
    assert sorted(row for _, test in pairs for row in test) == list(range(len(y)))
    for train, test in pairs:
        assert {groups[row] for row in train}.isdisjoint(groups[row] for row in test)
        for name, count in Counter(y[row] for row in test).items():
            assert abs(count - mpq(y.count(name), 3)) < 1
    assert folds.result.optimal and copy.deepcopy(folds).result is None


def test_folds_without_groups_and_with_a_measured_target():
    y = [row / 7 for row in range(100)]
    for _, test in certify.Folds(4).split(y, y):
        assert sorted(Counter(row // 20 for row in test).values()) == [5] * 5
    with pytest.raises(certify.InputError, match="only 2 groups"):
        certify.Folds(3).split(y, groups=[row % 2 for row in range(100)])
    with pytest.raises(certify.InputError, match="y: has 3 entries for 100 rows"):
        certify.Folds(3).split(y, [1, 2, 3])


def test_folds_in_scikit_learn():
    selection = pytest.importorskip("sklearn.model_selection")
    from sklearn.tree import DecisionTreeClassifier

    X, groups = [[row % 2] for row in range(60)], [row // 3 for row in range(60)]
    y, tree = [row % 2 for row in range(60)], DecisionTreeClassifier()
    scores = selection.cross_val_score(tree, X, y, groups=groups, cv=certify.Folds(5))
    assert list(scores) == [1] * 5
    search = selection.GridSearchCV(tree, {"max_depth": [1, 2]}, cv=certify.Folds(2))
    assert search.fit(X, y, groups=groups).best_score_ == 1
