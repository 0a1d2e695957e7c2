"""Each series' name, unit and kind, and which is likeliest to be wanted."""

import re

import pandas as pd

from ..station import Kind
from .table import Table
from .vocabulary import kind_in, unit_in, words

_LIKELIEST: dict[Kind, int] = {
    "flow": 0,
    "precipitation": 0,
    "volume": 0,
    "level": 2,
    "other": 3,
    "temperature": 3,
}


def name_series(
    frame: pd.DataFrame, table: Table, headers: list[str]
) -> tuple[pd.DataFrame, dict[str, str], dict[str, Kind]]:
    """`frame`, whose columns are (header, station) pairs, named plainly, the likeliest first."""
    variables = {name: _variable(name, table, len(headers)) for name in headers}
    described = {}
    for variable, key in frame.columns:
        unit, kind = variables[variable]
        name = (key if len(variables) == 1 else f"{key} {variable}".strip()) or variable
        described[name] = unit, kind_in(key) if kind == "other" else kind
    names = sorted(described, key=lambda name: _rank(name, described[name][1]))
    frame = frame.set_axis(list(described), axis=1)[names]
    units = {name: described[name][0] for name in names}
    kinds = {name: described[name][1] for name in names}
    return frame, units, kinds


def _variable(name: str, table: Table, variables: int) -> tuple[str, Kind]:
    """A variable's unit and kind: from its header, or for a lone variable from the text around."""
    column = next((column for column in table.columns if column.name == name), None)
    header = f"{name} ({column.unit})" if column and column.unit else name
    bracketed = re.search(r"[(\[]([^)\]]{1,15})[)\]]$", header)
    unit = unit_in(header) or (bracketed[1] if bracketed and "column" not in bracketed[1] else "")
    lone = variables == 1 or words(name) in ("value", "original", "calculated")
    if not unit and lone:
        lines = sorted(
            table.metadata.splitlines(),
            key=lambda line: not re.search("(?i)unit|einheit|单位", line),
        )
        spare = [
            " ".join([c.header, *c.sample()[:1]])
            for c in table.columns
            if re.search("(?i)unit", c.header) or len(c.sample()) < 2
        ]
        unrelated = re.compile("(?i)altitude|elevation|amsl|area|datum|height|asl")
        unit = next(
            filter(
                None, (unit_in(line) for line in spare + lines[:200] if not unrelated.search(line))
            ),
            "",
        )
    kind = kind_in(header, unit)
    if kind == "other" and lone:
        kind = kind_in(table.metadata[:5000])
    return unit, "precipitation" if kind == "other" and unit in ("mm", "in") and lone else kind


def _rank(name: str, kind: Kind) -> int:
    return 1 if words(name) in ("value", "wert", "valor") else _LIKELIEST[kind]
