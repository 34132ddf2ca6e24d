"""Small rosters."""

from collections import Counter

from gmpy2 import mpq

from certify.models.instances import Category, ItemList, Score


def people(size, scores=(), **columns):
    """Each category column is a string with a letter for each person; a dot is an empty cell."""
    named = {
        key: tuple(
            Category(f"{key} {at}", [None if letter == "." else letter for letter in column])
            for at, column in enumerate(own)
        )
        for key, own in columns.items()
    }
    numbers = tuple(Score(f"score {at}", list(map(mpq, own))) for at, own in enumerate(scores))
    weights = numbers[0].values if numbers else None
    return ItemList([f"p{e}" for e in range(size)], weights, scores=numbers, **named)


def random_request(random):
    size, k = random.randint(1, 7), random.randint(1, 3)

    def columns(most, letters):
        return ["".join(random.choices(letters, k=size)) for _ in range(random.randint(0, most))]

    scores = [[random.randint(-9, 30) for _ in range(size)] for _ in range(random.randint(0, 3))]
    requests = {"together": columns(1, "ab...."), "apart": columns(3, "abc....")}
    items = people(size, scores, categories=columns(4, "aabbc."), **requests)
    sizes = list(Counter(random.choices(range(k), k=size)).values())
    shares = [random.randint(1, 3) for _ in range(k)]
    return items, random.choice([{"k": k}, {"k": k}, {"sizes": sizes}, {"shares": shares}])
