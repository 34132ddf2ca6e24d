"""The certificates in certificates/, as they are or changed."""

import json

from tests.support import CERTIFICATES
from tools.corpus import altered


def stored(name, changes=None):
    """`changes` maps paths like "claim.loads.0" to new values."""
    data = json.loads((CERTIFICATES / f"{name}.json").read_text())
    for path, value in (changes or {}).items():
        data = altered(data, path, value)
    return data
