"""Teams, in words."""

from __future__ import annotations

from checkers.display import counted, listed, quoted
from checkers.kinds.teams.claims import Proved
from checkers.kinds.teams.request import Request
from checkers.reading.nodes import Node
from checkers.reading.rosters import Score
from checkers.wording.common import attains_bound, figure


def say_teams(claim: Node, found: Proved) -> list[str]:
    request, least_miss, any_columns = found
    roster, said = request.roster, [f"Everyone is in one of {_parts(claim)}."]
    if not request.by_weight and "sizes" not in claim:
        said.append("Each part's size is its share, rounded up or down.")
    for columns, verb in (roster.together, "share"), (roster.apart, "never share"):
        said += [f"People with the same {quoted(c.name)} {verb} a part." for c in columns]
    for column, miss in zip(roster.categories, claim["misses"].value):
        name, how = quoted(column.name), "is" if miss == "0" else f"is within {miss} of"
        said.append(f"A part's count of each {name} {how} its share, rounded up or down.")
    if least_miss:
        said.append("No such parts have all of their counts nearer than the furthest here.")
    # Counts come before scores, so parts with nearer counts would be better at any spread.
    whole = any_columns and (least_miss or set(claim["misses"].value) <= {"0"})
    return said + (_spreads(claim, roster.scores, whole) if roster.scores else [])


def say_no_teams(claim: Node, request: Request) -> list[str]:
    sized = request.by_weight or "sizes" in claim
    parts = _parts(claim) + ("" if sized else ", each of its share of the people,")
    names = listed(claim["people"].value)
    return [f"No {parts} keep these people together and apart as asked: {names}."]


def _parts(claim: Node) -> str:
    words = counted(claim["k"].value, "part")
    for key in "sizes", "shares":
        if key in claim:
            words += f" with the {key} {', '.join(map(figure, claim[key].each()))}"
    return words


def _spreads(claim: Node, scores: list[Score], whole_question: bool) -> list[str]:
    spreads = zip(scores, claim["spreads"].each())
    each = ", ".join(f"{figure(own)} in {quoted(score.name)}" for score, own in spreads)
    said = [f"Around the parts' shares, the totals have a spread of {each}."]
    if len(scores) > 1:
        worst = figure(claim["spread"])
        said.append(f"Relative to each column's largest entry, the spread is {worst}.")
    if "bound" in claim:
        bound = figure(claim["bound"])
        said.append(f"That is within {bound}, which Theorem 10 gives for the totals alone.")
    rivals = "No parts that keep all of the above have a spread below"
    optimal = ": it is optimal" if whole_question and attains_bound(claim, "spread") else ""
    return [*said, f"{rivals} {figure(claim['lower_bound'])}{optimal}."]
