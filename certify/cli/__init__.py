"""The command line. Commands import their solvers late, so that `certify check` starts at once."""
