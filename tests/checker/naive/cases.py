"""Case trees for the checker's own program of a question, by propagation and plain branching."""

from collections import defaultdict

from checkers import Limits
from checkers.proofs.splits.programs import SplitProgram
from checkers.proofs.splits.questions import merged, pose
from checkers.reading.model_reader import read_model
from checkers.reading.nodes import Document, Node
from tests.checker.naive.parts import Solved


def built(instance, caps=(), below=None, leaders=(), merge=False):
    node = Node(instance, Limits())
    question = pose(node, read_model(Document(node, node, node, None)), caps, below)
    return SplitProgram(node, merged(node, question) if merge else question, list(leaders))


def case_tree(program):
    """Raises `Solved` if the program has a solution."""
    steps, rows_of = [], defaultdict(list)
    for r, (terms, _) in enumerate(program.rows):
        for variable in terms:
            rows_of[variable].append(r)

    def close(low, high, waiting):
        while waiting:
            terms, limit = program.rows[r := waiting.pop()]
            spare = limit - sum(a * (low[v] if a > 0 else high[v]) for v, a in terms.items())
            if spare < 0:
                return steps.append(["row", r])
            for v, a in terms.items():
                if abs(a) * (high[v] - low[v]) > spare:
                    if a > 0:
                        high[v] = low[v] + spare // a
                    else:
                        low[v] = high[v] - spare // -a
                    beyond = [v, ">=", str(high[v] + 1)] if a > 0 else [v, "<=", str(low[v] - 1)]
                    steps.extend((["if", beyond], ["row", r]))
                    waiting.update(rows_of[v])
        v = next((v for v in range(len(low)) if low[v] < high[v]), None)
        if v is None:
            raise Solved
        middle = (low[v] + high[v]) // 2
        steps.append(["if", [v, "<=", str(middle)]])
        close(list(low), [*high[:v], middle, *high[v + 1 :]], set(rows_of[v]))
        return close([*low[:v], middle + 1, *low[v + 1 :]], high, set(rows_of[v]))

    close(list(program.low), list(program.high), set(range(len(program.rows))))
    return steps
