"""The exact search: the least objective of an integer program, with a case tree as its proof.

A problem builds a `Model`, calls `minimise`, and has `certify.proofs` write the outcome into its
certificate. Nothing here knows of flows, teams, files or kinds of certificate.
"""
