"""Teams that balance several columns. See docs/format/teams.md."""
