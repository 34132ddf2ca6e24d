import pytest

from certify.engines.exact import branching, lanes, methods, search


@pytest.fixture(params=["usual", "diagram", "widening", "lp", "probes"])
def any_search(request, monkeypatch):
    """Small instances end in one turn of one search; this hands them to each of the others."""
    if request.param == "widening":
        monkeypatch.setattr(methods.ByDiagram, "_search", methods.Widening)
    if request.param in ("diagram", "widening"):
        monkeypatch.setattr(methods.ByBranching, "engine", lambda self, threshold: None)
    if request.param == "lp":
        monkeypatch.setattr(branching, "NODES_BEFORE_LP", 0)
    if request.param == "probes":
        monkeypatch.setattr(search, "_first_turn", lambda bounds: 30)
        monkeypatch.setattr(lanes, "FINDS_BEFORE_DIVING", 1)
