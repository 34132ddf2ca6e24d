"""Teams that balance several columns. See docs/format/teams.md."""

from checkers.reading import Rules
from checkers.teams.claims import check_no_teams, check_teams

KINDS: dict[str, Rules] = {"teams": check_teams, "no-teams": check_no_teams}
