"""Pages, pictures and exports of certificates."""

from certify.reports.api import Refused, Report, export, for_notebook, report

__all__ = ["Refused", "Report", "export", "for_notebook", "report"]
