"""A report as files."""

import io
import re
from pathlib import Path

import jinja2
import pandas as pd

from ..figures.chart import Chart
from ..figures.chart.paper import export
from ..text import phrases
from .contents import Report

_PRINTED_ROWS = 40
_SHEET_ROWS = 1_000_000


def to_html(report: Report) -> bytes:
    """One file with its figures inline as SVG. It runs no script and loads nothing."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True, trim_blocks=True
    )
    environment.filters |= {"svg": _inline_svg, "cell": _cell_text}
    return (
        environment.get_template("report.html").render(report=report, rows=_PRINTED_ROWS).encode()
    )


def to_xlsx(report: Report) -> bytes:
    """The findings, a sheet for each table, and the record. No cell is a formula."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.utils import get_column_letter

    station = report.station
    findings = [("Station", station.name), ("Unit", station.unit), ("Source", station.credit)]
    findings += [("Doubt", doubt) for doubt in report.doubts]
    findings += [
        (title, text)
        for title, section in report.sections.items()
        for text in (*section.sentences, section.basis)
        if text
    ]
    tables = {"Findings": pd.DataFrame(findings, columns=["Topic", "Finding"])}
    for section in report.sections.values():
        tables |= section.tables
    for k, start in enumerate(range(0, len(report.data), _SHEET_ROWS), start=1):
        tables["Record" + f" {k}" * (k > 1)] = report.data.iloc[start : start + _SHEET_ROWS]

    book = Workbook(write_only=True)
    for name, table in tables.items():
        sheet = book.create_sheet(name)
        for k in range(table.shape[1]):
            sheet.column_dimensions[get_column_letter(k + 1)].width = 26
        for row in [list(table.columns), *table.to_numpy(object).tolist()]:
            cells = [None if pd.isna(value) else value for value in row]
            for k, value in enumerate(cells):
                if isinstance(value, str):
                    cells[k] = cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", value))
                    cell.data_type, cell.quotePrefix = "s", True
            sheet.append(cells)
    book.save(file := io.BytesIO())
    return file.getvalue()


def _inline_svg(chart: Chart) -> str:
    """matplotlib has escaped the text within."""
    svg = export(chart, "svg").decode()
    return re.sub(r"(?s)<metadata>.*?</metadata>", "", svg[svg.index("<svg") :])


def _cell_text(value: object) -> str:
    if pd.isna(value):
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return phrases.amount(value, digits=4) if isinstance(value, float) else str(value)
