"""Random tiny models with every feature, and the certificates of their answers."""

from tests.checker.edges.building import certificate

TYPES = "total", "greatest", "spread", "worst-miss", "misses"


class _Drawing:
    """A `downward` model loses nothing when a part is emptied."""

    def __init__(self, random):
        self.random, self.downward = random, random.random() < 0.3
        self.names = list("abcd")[: random.choice([1, 2, 3, 3, 4, 4, 4])]
        self.counts = random.choice([[1], [2], [3], [1, 1], [1, 1], [2, 1], [1, 1, 1]])

    def sometimes(self, chance, **fields):
        return {key: value for key, value in fields.items() if self.random.random() < chance}

    def number(self):
        numbers = ["0", "1", "1", "2", "3", "5", "1/2", "4/3"]
        return self.random.choice(numbers + ["-1", "-3/2"] * (not self.downward))

    def some(self, things):
        return self.random.sample(list(things), self.random.randint(0, len(things)))

    def column(self):
        pool = [self.number() for _ in range(self.random.randint(2, 4))]
        entries = [self.random.choice(pool) for _ in self.names]
        sparse = {name: self.number() for name in self.some(self.names)}
        return {"name": "c", "entries": sparse if self.random.random() < 0.3 else entries}

    def kinds(self):
        return self.sometimes(0.3, kinds=self.some(range(len(self.counts))))

    def limits(self):
        least = "0" if self.downward else self.random.choice(["-1", "0", "1/2", "1", "2"])
        most = self.random.choice(["0", "1", "2", "2", "5/2", "3", "4", "6"])
        return self.sometimes(0.4, least=least) | self.sometimes(0.8, most=most)

    def rule(self):
        return {"name": "r", "column": self.random.randrange(3)} | self.kinds() | self.limits()

    def hard_rule(self):
        if self.random.random() < 0.25:
            return {"name": "s", "terms": self.terms(of_sum=True)} | self.limits()
        return self.rule() | self.sometimes(0.3 * (not self.downward), or_zero=True)

    def term(self, of_sum):
        column = self.sometimes(
            0.85 * (not (of_sum and self.downward)), column=self.random.randrange(3)
        )
        factor = self.random.choice(["2", "1/2", "2/3"])
        return column | self.sometimes(0.4, factor=factor, constant=self.number())

    def terms(self, of_sum=False):
        first = self.term(of_sum)
        if self.random.random() < 0.6:
            return [first | self.kinds()]
        # Most kinds get the same term, or one that differs in a single field.
        changes = [{}, {}, {"constant": self.number()}, {"factor": "3"}, self.term(of_sum)]
        return [
            first | self.random.choice(changes) | {"kinds": [k]} for k in range(len(self.counts))
        ]

    def objective(self):
        form = self.random.choice(
            ["total", "greatest", "worst-miss"] if self.downward else TYPES + ("spread",)
        )
        objective, several = {"name": form, "type": form}, range(self.random.choice([1, 1, 2]))
        if form == "total":
            return objective | {"terms": self.terms(of_sum=True)}
        if "miss" in form:
            return objective | {"rules": [self.rule() for _ in several]}
        chance = 0.25 * (not self.downward)
        measures = [
            {"name": "m", "terms": self.terms()} | self.sometimes(chance, mean=True)
            for _ in several
        ]
        return objective | {"measures": measures}

    def ground(self):
        random, names = self.random, self.names
        if random.random() < 0.25:
            edges = [random.sample("pqr", 2) for _ in names]
            forms = [{"type": "graphic", "edges": edges}, {"type": "uniform", "rank": 2}]
            copies = [random.choice([[1, 1, 1], [1, 1, 1], [0, 1, 1], [1, 2, 1]]) for _ in names]
            return {"matroid": random.choice(forms)} | self.sometimes(0.3, copies=copies)
        forms = [[0, 1, 1], [2, 2, 1], [2, 2, 2], [1, 2, 3], [0, 0, 1], [0, 2, 1], [3, 3, 2]]
        copies = [random.choice(forms) for _ in names[:2]] + [[1, 1, 1]] * len(names[2:])
        return self.sometimes(0.4, copies=copies)

    def instance(self):
        random = self.random
        optional = self.sometimes(0.3, optional=True)
        kinds = [
            {"name": "k", "count": count}
            | optional
            | self.sometimes(0.1, optional=not optional, only=self.some(self.names))
            for count in self.counts
        ]
        ones = {"name": "size", "entries": ["1"] * len(self.names)}
        return self.ground() | {
            "elements": self.names,
            "kinds": kinds,
            "columns": [ones, self.column(), self.column()],
            "rules": [self.hard_rule() for _ in range(random.choice([0, 0, 1, 1, 2]))],
            "objectives": [self.objective() for _ in range(random.choice([1, 1, 2]))],
        }


def random_instance(random):
    return _Drawing(random).instance()


def written(instance, parts):
    """The fields of an answer."""
    return {
        "parts": [[name for name, n in zip(instance["elements"], own) if n] for _, own, _ in parts],
        "kinds": [kind for kind, _, _ in parts],
        "copies": [[n for n in own if n] for _, own, _ in parts],
        "repeats": [repeats for *_, repeats in parts],
    }


def bounded(instance, parts, values, bounds, proofs):
    """A `split` whose headline is its last objective."""
    claim = written(instance, parts) | {"values": list(map(str, values))}
    claim |= {"lower_bounds": list(map(str, bounds)), "objective": len(values) - 1}
    claim |= {"value": str(values[-1]), "lower_bound": str(bounds[-1])}
    return certificate("split", instance, claim, bounds=proofs)
