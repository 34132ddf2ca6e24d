"""Replays of how an answer was found. A replay can refuse a file, but no claim rests on one."""
