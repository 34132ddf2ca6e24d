"""Public functions that draw on several problems, and the paths that earlier releases had."""
