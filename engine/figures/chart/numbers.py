"""The numbers behind a chart, in full."""

import numpy as np
import pandas as pd

from ...text.tables import readable
from .layers import (
    Arrows,
    Band,
    Boxes,
    Description,
    Hatching,
    Heatmap,
    Layer,
    Outline,
    Panel,
    Points,
    Rule,
    Span,
    Trace,
)


def numbers(chart: Description) -> pd.DataFrame:
    """A column for each series where all share one x; otherwise a row for each point."""
    pieces = [
        (panel, name, table)
        for panel in chart.panels
        for layer in panel.layers
        for name, table in _tables(layer)
        if len(table)
    ]
    columns = [
        (panel, name, table)
        for panel, name, table in pieces
        if list(table) == ["x", "y"] and table["x"].is_unique
    ]
    kinds = {(panel.x.title, table["x"].dtype.kind) for panel, _, table in columns}
    if len(kinds) == 1 and all(
        "x" not in table or "y" not in table for *_, table in _others(pieces, columns)
    ):
        return _wide(pieces, columns)
    tables = [
        readable(table).assign(panel=panel.title or panel.y.title, series=name)
        for panel, name, table in pieces
    ]
    long = pd.concat(tables, ignore_index=True)
    return long[
        ["panel", "series", *(column for column in ("x", "y", "value", "label") if column in long)]
    ]


Piece = tuple[Panel, str, pd.DataFrame]


def _others(pieces: list[Piece], columns: list[Piece]) -> list[Piece]:
    return [piece for piece in pieces if not any(piece[2] is column[2] for column in columns)]


def _wide(pieces: list[Piece], columns: list[Piece]) -> pd.DataFrame:
    """A horizontal rule becomes a constant column, and a vertical one a column that marks its x."""
    names = [name for _, name, _ in pieces]

    def heading(panel: Panel, name: str) -> str:
        return f"{panel.title or panel.y.title}: {name}" if names.count(name) > 1 else name

    series = [
        table.set_index("x")["y"].rename(heading(panel, name)) for panel, name, table in columns
    ]
    levels = []
    for panel, name, table in _others(pieces, columns):
        if "x" in table:
            series.append(pd.Series(1, table["x"].unique(), name=heading(panel, name)))
        else:
            levels += [(heading(panel, name), level) for level in table["y"]]
    wide = pd.concat(series, axis=1, sort=columns[0][2]["x"].dtype.kind != "O")
    for name, level in levels:
        wide.insert(wide.shape[1], name, level, allow_duplicates=True)
    return wide.rename_axis(
        columns[0][0].x.title or ("Date" if wide.index.dtype.kind == "M" else "x")
    )


def _tables(layer: Layer) -> list[tuple[str, pd.DataFrame]]:
    def table(**columns: object) -> pd.DataFrame:
        return pd.DataFrame({name: np.asarray(values) for name, values in columns.items()})

    match layer:
        case Points(text=text) if text is not None and not layer.labelled:
            return [(layer.name, table(x=layer.x, y=layer.y, label=text))]
        case Outline():
            return []
        case Arrows():
            return [(layer.name, table(x=layer.x, y=layer.y, value=layer.angles))]
        case Trace():
            return [(layer.name, table(x=layer.x, y=layer.y))]
        case Band():
            return [
                (f"{layer.name}, {side}", table(x=layer.x, y=getattr(layer, side)))
                for side in ("lower", "upper")
            ]
        case Boxes():
            return [
                (layer.name, table(x=[group] * len(values), y=values))
                for group, values in layer.groups.items()
            ]
        case Heatmap():
            return [
                (
                    layer.name,
                    table(
                        x=np.tile(layer.x, len(layer.y)),
                        y=np.repeat(np.asarray(layer.y), len(layer.x)),
                        value=layer.z.ravel(),
                    ),
                )
            ]
        case Rule():
            return [(layer.name, table(x=layer.x)), (layer.name, table(y=layer.y))]
        case Hatching():
            return [(layer.name, table(x=np.asarray(layer.x)[np.asarray(layer.marked)]))]
        case Span():
            return [
                (f"{layer.name}, from", table(x=layer.starts)),
                (f"{layer.name}, to", table(x=layer.ends)),
            ]
    return []
