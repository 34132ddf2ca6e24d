"""Teams that balance several columns. See docs/format/teams.md."""

from checkers.kinds.teams.claims import check_no_teams, check_teams
from checkers.reading.nodes import Rules

KINDS: dict[str, Rules] = {"teams": check_teams, "no-teams": check_no_teams}
