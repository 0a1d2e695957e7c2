"""Figures that set SSA's window lengths side by side (Sun and Li, 2017, Figs. 3 to 11)."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..inputs.errors import InputError
from ..inputs.series import is_constant
from ..spectrum import WindowFit, WindowFits, periodogram
from ..text import phrases
from .chart import Axis, Chart, Layer, Line, Panel, Points, Rule
from .common import in_unit
from .spectrum import w_correlation

# Counted from 0, these are the paper's pairs 2–3, 4–5 and 6–7, and components 1, 2 and 4.
_PAIRS = ((1, 2), (3, 4), (5, 6))
_SAMPLE_COMPONENTS = (0, 1, 3)
# The length of the paper's record. More values than this merge in a narrow panel.
_MOST_LEGIBLE = 360


def first_components(result: WindowFits, unit: str) -> Chart:
    """Fig. 3: the record under each window's first component."""
    panels = [
        _over_record(
            result.training,
            Line.of("First component", fit.decomposition.reconstruct(0), width=2),
            f"Window {window}: contribution {fit.decomposition.contributions[0]:.1%}",
            unit,
        )
        for window, fit in result.fits.items()
    ]
    return _grid("The first component of each window", panels, 2)


def oscillations(result: WindowFits, unit: str) -> Chart:
    """Figs. 4 and 5: a row for each window, with three pairs of components and their periods."""
    panels = [_pair(fit, pair, unit) for fit in result.fits.values() for pair in _PAIRS]
    if not any(panel.layers for panel in panels):
        raise InputError(
            "This record has no pair of components after its first, so it has no oscillation to"
            " draw. Choose another figure."
        )
    return _grid(f"Pairs of components{_recent_words(result.training)}", panels, len(_PAIRS))


def w_correlations(result: WindowFits) -> Chart:
    """Fig. 6. The lines part the components that are kept from the rest."""
    panels = []
    for window, fit in result.fits.items():
        matrix = w_correlation(fit.decomposition, shown=max(30, fit.count + 5)).panels[0]
        edge = [fit.count + 0.5]
        kept = Rule("Last component kept", x=edge, y=edge, colour="red")
        panels.append(replace(matrix, layers=[*matrix.layers, kept], title=f"Window {window}"))
    return _grid("w-correlations of each window", panels, 3, row_height=215, share_x=False)


def reconstructions(result: WindowFits, unit: str) -> Chart:
    """Fig. 7: the record under the sum of each window's leading components."""
    panels = [
        _over_record(
            _recent(result.training),
            Line.of("Reconstruction", _recent(fit.reconstruction), width=1.3),
            f"Window {window}: {phrases.count(fit.count, 'component')}",
            unit,
        )
        for window, fit in result.fits.items()
    ]
    return _grid(f"Reconstructions{_recent_words(result.training)}", panels, 2)


def component_forecasts(result: WindowFits, unit: str) -> Chart:
    """Figs. 8 and 9: a row for each window, with three components and the forecast of each."""
    recent = max(2 * len(result.observed), 60)
    panels = []
    for window, fit in result.fits.items():
        for k in _SAMPLE_COMPONENTS:
            layers: list[Layer] = []
            title = f"Window {window}: component {k + 1}"
            if k < len(fit.decomposition.eigenvectors):
                past = fit.decomposition.reconstruct(k).iloc[-recent:]
                layers.append(Line.of("Component", past, width=1.2))
            if k in fit.paths:
                layers.append(_forecast_line(fit.paths[k]))
            else:
                title += ", no forecast"
            panels.append(Panel(layers, y=Axis(unit), title=title))
    return _grid("Components and their forecasts", panels, len(_SAMPLE_COMPONENTS))


def forecasts(result: WindowFits, unit: str) -> Chart:
    """Fig. 10: each window's forecast over the held-out values."""
    observed = Line.of("Observed", result.observed, colour="grey", markers=len(result.observed) < 2)
    panels = [
        Panel([observed, _forecast_line(fit.forecast)], y=Axis(unit), title=_title(window, fit))
        for window, fit in result.fits.items()
    ]
    return _grid("Forecasts of the held-out values", panels, 2)


def against_observed(result: WindowFits, unit: str) -> Chart:
    """Fig. 11: forecast against observed, with the slope of each regression."""
    panels = [_scatter(result.observed, fit, unit) for fit in result.fits.values()]
    return replace(_grid("Forecast against observed", panels, 4, row_height=240), share_y=True)


def _scatter(observed: pd.Series, fit: WindowFit, unit: str) -> Panel:
    pairs = pd.DataFrame({"observed": observed, "forecast": fit.forecast}).dropna()
    x, y = pairs["observed"], pairs["forecast"]
    ends = np.array([observed.min(), observed.max()])
    title = _title(fit.decomposition.window, fit)
    layers: list[Layer] = [
        Line("Perfect forecast", ends, ends, colour="grey", dash="dash"),
        Points("Held-out value", x, y, size=5),
    ]
    if x.nunique() > 2:
        slope = x.cov(y) / x.var()
        layers.append(Line("Regression", ends, y.mean() + slope * (ends - x.mean()), colour="red"))
        title += f": slope {slope:.2f}"
    across, up = Axis(in_unit("Observed", unit)), Axis(in_unit("Forecast", unit))
    return Panel(layers, x=across, y=up, title=title)


def _pair(fit: WindowFit, pair: Sequence[int], unit: str) -> Panel:
    decomposition = fit.decomposition
    title = f"Window {decomposition.window}: {pair[0] + 1}–{pair[1] + 1}"
    if pair[1] >= decomposition.rank:
        return Panel([], title=f"{title}, none")
    series = decomposition.reconstruct(pair)
    if not is_constant(series.to_numpy()):
        spectrum = periodogram(series)
        title += f", {phrases.duration(spectrum.periods[np.argmax(spectrum.power)], series.index)}"
    line = Line.of("Pair", _recent(series), width=1, legend=False)
    return Panel([line], y=Axis(unit), title=title)


def _over_record(record: pd.Series, line: Line, title: str, unit: str) -> Panel:
    layers = [Line.of("Record", record, colour="grey", width=0.8), line]
    return Panel(layers, y=Axis(unit, role="value"), title=title)


def _forecast_line(forecast: pd.Series) -> Line:
    return Line.of("Forecast", forecast, colour="red", width=1.4, markers=len(forecast) == 1)


def _title(window: int, fit: WindowFit) -> str:
    return f"Window {window}: no forecast" if fit.failure else f"Window {window}"


def _recent(series: pd.Series) -> pd.Series:
    return series.iloc[-_MOST_LEGIBLE:]


def _recent_words(series: pd.Series) -> str:
    if len(series) <= _MOST_LEGIBLE:
        return ""
    return f", shown for {phrases.span(_recent(series).index)}"


def _grid(
    title: str, panels: Sequence[Panel], columns: int, row_height: int = 140, share_x: bool = True
) -> Chart:
    columns = min(columns, len(panels))
    height = 150 + row_height * math.ceil(len(panels) / columns)
    return Chart(title, panels, columns=columns, share_x=share_x, height=height)
