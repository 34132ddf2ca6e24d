"""Short ways to write a certificate out."""

from tools.corpus import altered


def texts(numbers):
    return list(map(str, numbers))


def instance_of(rank=None, **vectors):
    """Elements a, b, ... with these vectors, and a uniform matroid if there is a rank."""
    size = len(next(iter(vectors.values())))
    matroid = {} if rank is None else {"matroid": {"type": "uniform", "rank": rank}}
    lists = {key: texts(vector) for key, vector in vectors.items()}
    return {"elements": list("abcdefghijkl"[:size]), **matroid, **lists}


def row(entries, **limits):
    return {"name": "r", "entries": {e: str(w) for e, w in entries.items()}, **limits}


def assignment_of(*edges):
    """Each edge is (machine, job, x, size)."""
    machines, jobs = (sorted({edge[at] for edge in edges}) for at in range(2))
    listed = [dict(zip(("machine", "job", "x", "size"), texts(edge))) for edge in edges]
    return {"machines": machines, "jobs": jobs, "edges": listed}


def certificate(kind, instance, claim, **proof):
    sections = {"instance": instance, "claim": claim, "proof": proof}
    return {"format": "certify/1", "kind": kind, **sections}


def claiming(data, **fields):
    return altered(data, "claim", data["claim"] | fields)
