"""The matroid classes, and refusals that do not depend on the kind."""

from __future__ import annotations

import certify
from certify.answers.certificate import Certificate, Json, serialise
from tools import hostile
from tools.corpus import DELETE, altered
from tools.corpus.equitable import one_repair


def matroids() -> dict[str, certify.Matroid]:
    fano = certify.Linear("abcdefg", [[n & 1, n >> 1 & 1, n >> 2] for n in range(1, 8)], field=2)
    square = certify.Graphic(["pq", "qr", "rs", "sp", "pr"], "abcde")
    three = certify.Uniform("xyz", 2)
    return {
        "laminar": certify.Laminar("abcdef", [("ab", 1), ("abcd", 2)]),
        "quota": certify.Quota("abcdef", 3, [("ab", 1, 1), ("cde", 0, 2)]),
        "fano": fano,
        "rational": certify.Linear("abcd", [[1, 0], ["1/2", 1], [2, 4], [3, -1]]),
        "transversal": certify.Transversal("abcde", ["p", "pq", "qr", "p", "r"]),
        "bases": certify.Bases("abcd", ["ac", "ad", "bc", "bd"]),
        "circuits": certify.Circuits("abcd", ["ab", "acd", "bcd"]),
        "dual": certify.Dual(square),
        "minor": certify.Minor(fano, contract="a", delete="b"),
        "truncation": certify.Truncation(square, 2),
        "sum": certify.DirectSum([certify.Partition("ab", [("ab", 1)]), three]),
    }


def examples() -> dict[str, Certificate]:
    weights = [8, 1, 5, "7/2", 9, 2, 6]
    return {
        f"matroid-{name}": certify.partition(
            matroid, weights=weights[: matroid.size], k=3
        ).certificate
        for name, matroid in matroids().items()
    }


def _file_forgeries(genuine: Json) -> dict[str, Json | bytes]:
    written = serialise(genuine).encode()
    return {
        "not-json": written[:-3],
        "repeated-key": written.replace(b'"k": 2,', b'"k": 3, "k": 2,'),
        "bare-number": written.replace(b'"k": 2', b'"k": 2.0'),
        "bare-number.exponent": written.replace(b'"k": 2', b'"k": 1e9999999999'),
        "limit-depth": written.replace(b'"swaps": []', b'"swaps": ' + b"[" * 70 + b"]" * 70),
        "limit-digits": altered(genuine, "claim.spread", "1" * 100_001),
        "limit-count": altered(genuine, "claim.k", 10**30),
        "limit-denominator": hostile.long_column(7300),
        "limit-steps": hostile.many_circuits(101),
        "unknown-format": altered(genuine, "format", "certify/2"),
        "unknown-word": altered(genuine, "kind", "partitions"),
        "unknown-field": altered(genuine, "claim.optimal", True),
        "missing-field": altered(genuine, "claim.spread", DELETE),
        "wrong-type": altered(genuine, "proof.start.2", True),
        "wrong-length": altered(genuine, "claim.k", 3),
        "out-of-range": altered(genuine, "proof.repairs.0.t", -2),
        "not-a-rational": altered(genuine, "claim.loads.0", "12/2"),
        "negative": altered(genuine, "instance.weights.3", "-1"),
        "repeated.element": altered(genuine, "instance.elements.1", "a"),
        "repeated.index": altered(genuine, "proof.repairs.0.X", [0, 2, 2]),
        "unknown-name": altered(genuine, "claim.parts.0.0", "z"),
    }


def _matroid_forgeries(genuine: Json) -> dict[str, Json]:
    made = examples()

    def forged(name: str, path: str, value: object) -> Json:
        return altered(made[f"matroid-{name}"], f"instance.matroid.{path}", value)

    return {
        "crossing-groups": forged("laminar", "groups.0.elements", ["a", "e"]),
        "overlapping-groups": forged("laminar", "type", "partition"),
        "overlapping-groups.quota": forged("quota", "groups.1.elements.0", "a"),
        "quota-rank": forged("quota", "rank", 5),
        "not-prime": forged("fano", "field", 3215031751),
        "fraction-in-field": forged("fano", "columns.0.0", "1/3"),
        "repeated-set": forged("bases", "bases.1", ["c", "a"]),
        "basis-sizes": forged("bases", "bases.1", ["a"]),
        "basis-exchange": forged("bases", "bases", [["a", "b"], ["c", "d"]]),
        "empty-circuit": forged("circuits", "circuits", [[]]),
        "nested-circuits": forged("circuits", "circuits.0", ["a", "c"]),
        "circuit-elimination": forged("circuits", "circuits.2", DELETE),
        "minor-elements": forged("minor", "delete", []),
        "sum-elements": forged("sum", "summands.1.elements.0", "a"),
        "oracle-needed": altered(genuine, "instance.matroid", {"type": "oracle"}),
    }


def _instance_forgeries() -> dict[str, Json]:
    arcs = [("s", "u", 3), ("u", "t", 3), ("s", "t", 1), ("u", "v", 0)]
    listed = [{"from": u, "to": v, "flow": flow} for u, v, flow in arcs]
    flow = certify.discrepancy({"source": "s", "arcs": listed, "demands": {"t": 4}}).certificate
    edges = [{"machine": machine, "job": "j", "x": "1/2", "size": 2} for machine in "pq"]
    jobs = certify.discrepancy({"machines": ["p", "q"], "jobs": ["j"], "edges": edges}).certificate
    return {
        "conservation": altered(flow, "instance.arcs.0.flow", "4"),
        "cyclic-network": altered(flow, "instance.arcs.3.to", "s"),
        "idle-demand": altered(flow, "instance.demands.v", "0"),
        "repeated-edge": altered(jobs, "instance.edges.1.machine", "p"),
        "partly-given": altered(jobs, "instance.edges.1.x", DELETE),
        "shares": altered(jobs, "instance.edges.1.x", "1/3"),
        "negative-share": altered(
            altered(jobs, "instance.edges.1.x", "-1"), "instance.edges.0.x", "2"
        ),
    }


def forgeries() -> dict[str, Json | bytes]:
    genuine = one_repair()
    return _file_forgeries(genuine) | _matroid_forgeries(genuine) | _instance_forgeries()
