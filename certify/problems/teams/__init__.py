"""Teams that balance several columns, keep people together or apart, or differ in size."""

from certify.problems.teams.request import is_for_teams
from certify.problems.teams.results import Teams
from certify.problems.teams.solve import make_teams

__all__ = ["Teams", "is_for_teams", "make_teams"]
