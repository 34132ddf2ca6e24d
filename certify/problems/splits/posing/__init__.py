"""From a file and flags to the one model. Solving, `audit` and `check --instance` all call `pose`.

`asked.py` has the flags, `goods.py` the things to split, `parts.py` where they go, and `rules.py`
each rule as rows. `pose.py` puts them together.
"""
