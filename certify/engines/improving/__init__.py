"""The improving search: from a valid answer to better ones, for a counted amount of work.

A problem gives `descend` the neighbourhoods that suit it. Nothing here proves anything, or knows of
files or kinds of certificate.
"""
