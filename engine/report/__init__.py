"""A station's report, as one offline HTML file and as a workbook of its tables."""

from .contents import Report, station_report
from .documents import to_html, to_xlsx

__all__ = ["Report", "station_report", "to_html", "to_xlsx"]
