"""Certificates on either side of a rule's boundary. A name starts with `ok`, or with a reason."""

from tests.checker.edges import blocks, cases, equitable, rounding, shapes

CASES = shapes.CASES | equitable.CASES | rounding.CASES | cases.CASES | blocks.CASES
