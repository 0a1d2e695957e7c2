"""What a variable is, from its agency, its header, a legend, the title or the file's name."""

import re
from pathlib import PurePath
from typing import NamedTuple

from ..station import Kind
from .table import Table
from .units import unit_in
from .vocabulary import kind_in, kinds_in, names_only_a_statistic

_UNRELATED = re.compile(
    "(?i)altitude|elevation|amsl|area|datum|height|asl|h[öo]e?he|gebiet|nullpunkt|accura|distance"
)
_STATION_LINE = re.compile(
    r"(?im)^[#\s\"]*(?:(?:station|site|gauge|gage|messstellen?|pegel)[ _-]?(?:long )?(?:name)?"
    r"(?:\s*[:=,;]|(?<=name))|観測所名|站名|nome da esta\w+|nom de la station|estaci[oó]n\s*:"
    r"|USGS \d{8,15} )[\s:=,;\"]*([^\W\d_][^\n\"]{1,80})"
)


class Meaning(NamedTuple):
    unit: str
    kind: Kind


def meaning_of(name: str, table: Table, names: list[str]) -> Meaning:
    """The unit and kind of one of the variables `names`.

    The text around the table speaks for a variable that is alone, or that is only called "mean" or
    the like. The file's name also speaks for columns of which none says what it holds.
    """
    column = table.by_name.get(name)
    header = f"{name} ({column.unit})" if column and column.unit else name
    bracketed = re.search(r"[(\[]([^)\]]{1,15})[)\]]$", header)
    legend, known = _legend(name, table), table.agency.variable(column.header if column else name)
    unit = (known.unit if known else "") or unit_in(header) or unit_in(legend)
    if not unit and bracketed and "column" not in bracketed[1]:
        unit = bracketed[1]
    if known is not None and (known.unit or known.kind != "other"):
        return Meaning(unit, known.kind)

    alone = len(names) == 1 or names_only_a_statistic(name)
    around = _unit_around(table) if alone else ""
    if not unit or around.startswith(f"{unit}/"):
        unit = around
    kind = kind_in(header, unit)
    # A one-letter header such as Q means whatever its legend says.
    if legend and (kind == "other" or len(name) < 3):
        kind = kind_in(legend, unit)
    elif kind == "other" and alone:
        kind = kind_in(table.metadata[:5000])
    stem = re.sub(r"\d+(?![\ds])|[_.-]", " ", PurePath(table.file_name).stem)
    silent = not unit and all(
        kind_in(other) == "other" and not names_only_a_statistic(other) for other in names[:50]
    )
    if (alone or silent) and len(named := kinds_in(stem)) == 1 and kind in ("other", *named):
        unit = unit or unit_in(stem)
        kind = kind_in(stem, unit)
    if not unit and kind in ("precipitation", "flow") and unit_in(stem) == "mm":
        unit = "mm"
    is_depth = re.fullmatch(r"(0\.0*1 )?(mm|in)(/\w+)?", unit)
    if kind == "other" and alone and is_depth and not re.search("(?i)evap|verdunst|snow", header):
        kind = "precipitation"
    return Meaning(unit, kind)


def station_title(metadata: str) -> str:
    """The station's name, if the text around the table gives just one."""
    names = {
        " ".join(name.split()).rstrip(" ,;") for name in _STATION_LINE.findall(metadata[:20_000])
    }
    return names.pop() if len(names) == 1 else ""


def _legend(name: str, table: Table) -> str:
    """What a line such as `RD = precipitation in 0.1 mm` or `24-28 TG : …` says of a column."""
    if len(name) > 24 or name not in table.metadata:
        return ""
    line = rf"(?m)^[#\s]*(?:\d+ ?- ?\d+\s+)?{re.escape(name)}(?:\s*[=:]|\s+-\s|\s\s)(.+)"
    found = re.search(line, table.metadata)
    return found[1] if found else ""


def _unit_around(table: Table) -> str:
    lines = sorted(
        table.metadata.splitlines(),
        key=lambda line: (
            not re.search("(?i)unit|einheit|eenheid|单位|単位", line),
            kind_in(line) == "other",
        ),
    )
    spare = [
        " ".join([column.header, *column.sample()[:1]])
        for column in table.columns[:100]
        if re.search("(?i)unit", column.header) or len(column.sample()) < 2
    ]
    units = (unit_in(line) for line in spare + lines[:200] if not _UNRELATED.search(line))
    return next(filter(None, units), "")
