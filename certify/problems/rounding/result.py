"""A finished rounding: its certificate, and how it is shown."""

from collections.abc import Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from certify.answers import claims
from certify.answers.certificate import Json
from certify.answers.results import Result
from certify.engines.lp.program import ZERO
from certify.problems.rounding.methods import Method
from certify.problems.rounding.model import Chosen, RoundingModel, dot
from certify.problems.rounding.snapping import distance
from certify.values.display import counted, listing, table, wrapped
from certify.values.numbers import show, text


@dataclass(frozen=True, kw_only=True, repr=False)
class Rounding(Result):
    """A basis, 0/1 vector or assignment (job to machine) close to the fractional point `x`.

    `errors` holds, for each row or prefix, how far the answer is above x (below, if negative);
    when the LP found x, how far outside the row's limits. `discrepancy` is the largest in size.
    `lower_bound` is set when the LP found x: nothing that meets the limits exactly costs less.
    `snapped` is how far `snap` moved any entry of x, and None if it moved none.
    """

    chosen: Chosen
    prefix: bool
    method: str
    theorem: str
    discrepancy: mpq
    bound: mpq
    errors: list[mpq]
    cost: mpq
    keeps_cost: bool
    fractional_cost: mpq
    lower_bound: mpq | None
    x: list[mpq]
    snapped: mpq | None
    _model: RoundingModel
    _point: Sequence[mpq]
    _method: Method

    def _answer(self) -> str:
        model, names = self._model, self.certificate.claim_as(claims.RoundingClaim)["chosen"]
        over = "prefixes" if self.prefix else "machines" if model.is_assignment else "rows"
        lines = [self._origin()]
        if self.snapped is not None:
            lines.append(f"x was moved by at most {show(self.snapped)} to an exact point")
        lines.append(
            f"discrepancy {self._amount(self.discrepancy)} over the {over},"
            f" bound {self._amount(self.bound)} = {self._method.formula}"
        )
        if any(model.costs):
            lines.append(self._cost_line())
        if isinstance(names, dict):
            names = [f"{job} -> {machine}" for job, machine in names.items()]
        lines.append(wrapped(f"chosen ({len(names):,}): ", listing(names)))
        if model.rows and not self.prefix:
            lines.append(self._row_table())
        return "\n".join([*lines, *self._remarks()])

    def _amount(self, value: mpq) -> str:
        """Rows of the instance's own have no unit."""
        own_rows = not self.prefix and getattr(self._model.instance, "rows", None)
        return show(value) if own_rows else self._show(value)

    def _origin(self) -> str:
        proof = self.certificate.proof
        source = f"{self.theorem} ({self.method})"
        if "rounds" not in proof:
            source = source if self.method == "measured" else f"Keeps the bound of {source}"
        steps = counted(len(proof["rounds"]), "round") if "rounds" in proof else "no trace"
        search = ", then a search" if "improvement" in proof else ""
        own = "; the bound is certify's own adaptation" if self._method.adapted else ""
        return f"{source}, {steps}{search}{own}"

    def _cost_line(self) -> str:
        words = self._objective
        own, reference = (
            f"{words.noun} {words.amount(self.cost)}",
            words.amount(self.fractional_cost),
        )
        if self.lower_bound is not None:
            every = f"every {self._model.noun} within the limits"
            return f"{own}; {every} {words.verb} {words.bounded} {reference}"
        caveat = "" if self.keeps_cost else ", which is not promised"
        return f"{own}; x {words.verb} {reference}{caveat}"

    def _row_table(self) -> str:
        model, cells = self._model, []
        for i in sorted(range(len(model.rows)), key=lambda i: -abs(self.errors[i])):
            row = model.rows[i]
            ends = [
                f"{sign} {self._amount(end)}"
                for sign, end in ((">=", row.lower), ("<=", row.upper))
                if end is not None
            ]
            target = ", ".join(ends) if model.x is None else self._amount(row.lower or ZERO)
            value = self._amount(dot(row.entries, self._point))
            cells.append([model.row_names[i], value, target, self._amount(self.errors[i])])
        header = ["machine", "load"] if model.is_assignment else ["row", "value"]
        return table([*header, "limits" if model.x is None else "at x", "error"], cells)

    def _remarks(self) -> list[str]:
        model = self._model
        if model.x is None and self.discrepancy:
            missed = sum(map(bool, self.errors))
            what = f"overfills {counted(missed, 'machine')}"
            if not model.is_assignment:
                what = f"misses the limits of {counted(missed, 'row')}"
            advice = f"the {self._objective.best} {model.noun} that meets every limit"
            return [f"This {what}. `certify optimise` looks for {advice}."]
        if self.prefix and getattr(model.instance, "rows", None):
            return ["Note: prefixes use `weights`; the instance's rows were not used."]
        limited = any(row.lower is not None or row.upper is not None for row in model.given_rows)
        if limited and model.x is not None:
            limits = "capacities" if model.is_assignment else "rows' limits"
            return [f"Note: x sets the targets, so the {limits} were not used."]
        return []


def build_claim(
    model: RoundingModel,
    prefix: bool,
    method: Method,
    x: list[mpq],
    y: Sequence[mpq],
    errors: list[mpq],
) -> claims.RoundingClaim:
    """The claim for the answer y. `x` is the model's point, or else the LP's."""
    claim: claims.RoundingClaim = {
        "prefix": prefix,
        "method": method.name,
        "chosen": model.chosen(y)[1],
        "cost": text(model.cost(y)),
        "discrepancy": text(max(map(abs, errors), default=ZERO)),
        "bound": text(method.bound),
    }
    claim["lower_bound" if model.x is None else "fractional_cost"] = text(model.cost(x))
    if model.before_snap is not None and (moved := distance(model.before_snap, x)):
        changes = [[e, text(v)] for e, v in enumerate(x) if v != model.before_snap[e]]
        claim["snap"] = {"x": changes, "distance": text(moved)}
    return claim


def finish(
    model: RoundingModel, prefix: bool, method: Method, x: list[mpq], y: Sequence[mpq], proof: Json
) -> Rounding:
    """Have the answer y checked, and return it."""
    errors = model.errors(y, prefix)
    claim = build_claim(model, prefix, method, x, y, errors)
    fractional_cost = model.cost(x)
    return Rounding(
        certificate=model.instance.issue(claims.ROUNDING, claim, proof),
        notes=model.instance.notes,
        chosen=model.chosen(y)[0],
        prefix=prefix,
        method=method.name,
        theorem=method.theorem,
        discrepancy=mpq(claim["discrepancy"]),
        bound=method.bound,
        errors=errors,
        cost=mpq(claim["cost"]),
        keeps_cost=method.keeps_cost,
        fractional_cost=fractional_cost,
        lower_bound=fractional_cost if model.x is None else None,
        x=x,
        snapped=mpq(claim["snap"]["distance"]) if "snap" in claim else None,
        _model=model,
        _point=y,
        _method=method,
    )
