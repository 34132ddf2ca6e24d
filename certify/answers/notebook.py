"""The one hook by which a result, on the ground floor, gets a picture from the reports."""

from __future__ import annotations

import pkgutil

# Found by name when a notebook asks, so that nothing down here imports the reports.
PICTURE_HOOK = "certify.reports:for_notebook"


def notebook_html(certificate: object, summary: str) -> str:
    """HTML of a few words and the certificate's first picture."""
    return str(pkgutil.resolve_name(PICTURE_HOOK)(certificate, summary))
