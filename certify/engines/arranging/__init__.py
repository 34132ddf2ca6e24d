"""The improving search for any model of a split: its rules and objectives as rows of a layout.

`arrangement.py` lays a model out, `gauges.py` and `extremes.py` measure each rule and objective,
and `search.py` aims a levelling search at one objective.
"""
