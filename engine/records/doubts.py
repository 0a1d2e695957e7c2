"""A second look at a record that has been read: what a hydrologist would query, and its remedy."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..inputs.errors import require_choice
from ..inputs.series import FloatArray
from ..text import phrases
from .gaps import runs, trimmed
from .station import Station

_AMOUNTS = ("precipitation", "flow", "volume")
_TEMPERATURES = {"°C": (-95, 100), "°F": (-139, 212)}
# The greatest falls of rain on record lie below 500 mm × √hours.
_MOST_RAIN = {"mm": 500.0, "in": 20.0}
_UNIT_FACTORS = {
    10: "tenths",
    25.4: "inches and millimetres",
    28.32: "ft³/s and L/s",
    35.31: "ft³/s and m³/s",
    86.4: "m³/s and ML/day",
    100: "hundredths",
    1000: "thousandths",
}
_FEW = 3


@dataclass(frozen=True, eq=False)
class Doubt:
    """`key` names the check, `text` says what it saw, and `remedy` what `corrected` does."""

    key: str
    text: str
    remedy: str
    corrected: pd.Series


def doubts(station: Station) -> list[Doubt]:
    """Values that are impossible, isolated or stuck, and a jump like a change of unit.

    Each check sees the record as the earlier ones would correct it, so one fault is one doubt.
    """
    return list(_examined(station, CHECKS))


def corrected(station: Station, keys: Iterable[str]) -> Station:
    """`station` with the remedies of the doubts that `keys` name."""
    keys = list(keys)
    for key in keys:
        require_choice("doubt", key, CHECKS)
    if not (found := list(_examined(station, keys))):
        return station
    # The credit goes wherever the record does, so every caption and report owns up.
    changes = "; ".join(doubt.text.rstrip(".") for doubt in found)
    credit = f"{station.credit}. Corrected for: {changes}".removeprefix(". ")
    return replace(station, series=trimmed(found[-1].corrected), credit=credit)


def _examined(station: Station, keys: Iterable[str]) -> Iterator[Doubt]:
    series = station.series
    for key in (key for key in CHECKS if key in keys):
        if series.count() and (doubt := CHECKS[key](series, station)) is not None:
            series = doubt.corrected
            yield doubt


def _dropping(key: str, series: pd.Series, marked: np.ndarray, what: str) -> Doubt | None:
    if not marked.any() or marked.sum() == series.count():
        return None
    first = series[marked].iloc[:1]
    example = f"{first.iloc[0]:.6g} in {phrases.when(first.index, series.index)}"
    count = int(marked.sum())
    text = (
        f"{phrases.count(count, 'value')} {what} ({'the first is ' if count > 1 else ''}{example})."
    )
    return Doubt(
        key, text, f"Treat {'them' if count > 1 else 'it'} as missing", series.mask(marked)
    )


def _impossible(series: pd.Series, station: Station) -> Doubt | None:
    low, high = _TEMPERATURES.get(station.unit, (-np.inf, np.inf))
    # Where many values are negative, the record is of anomalies, or the flow is tidal.
    if station.kind in _AMOUNTS and (series < 0).sum() < 0.25 * series.count():
        low = 0
    if station.kind == "precipitation" and station.step.unit != "index":
        high = _MOST_RAIN.get(station.unit, np.inf) * np.sqrt(station.step.length * 8766)
    marked = ((series < low) | (series > high)).to_numpy()
    return _dropping("impossible", series, marked, f"cannot be {station.kind}")


def _isolated_in_time(series: pd.Series, station: Station) -> Doubt | None:
    at = np.flatnonzero(series.notna())
    if len(at) < 20:
        return None
    long = np.flatnonzero(np.diff(at) > max((at[-1 - _FEW] - at[_FEW]) / 2, 20))
    marked = np.zeros(len(series), bool)
    marked[at[: long[long < _FEW].max(initial=-1) + 1]] = True
    marked[at[long[long >= len(at) - 1 - _FEW].min(initial=len(at)) + 1 :]] = True
    return _dropping("date", series, marked, "far in time from the rest may have a mistyped date")


def _isolated_in_size(series: pd.Series, station: Station) -> Doubt | None:
    ordered = np.sort(series.dropna().to_numpy())
    if len(ordered) < 20:
        return None
    few = _FEW + len(ordered) // 2000
    spread = ordered[-1 - few] - ordered[few]
    if len(np.unique(ordered)) < 10 or spread == 0:
        return None
    # A flood may be several times the next highest; a level or a temperature may not.
    skewed = station.kind in _AMOUNTS or (station.kind == "other" and ordered[0] >= 0)
    steps = np.diff(ordered)
    top = np.flatnonzero(steps[-few:] > (6 if skewed and ordered[few] < 2 * spread else 2) * spread)
    bottom = np.flatnonzero(steps[:few] > 2 * spread)
    high = ordered[len(ordered) - few + top[0]] if len(top) else np.inf
    low = ordered[bottom[-1]] if len(bottom) else -np.inf
    marked = ((series >= high) | (series <= low)).to_numpy()
    return _dropping("outlier", series, marked, "far from all the others may be wrong")


def _stuck(series: pd.Series, station: Station) -> Doubt | None:
    values = series.to_numpy()
    starts, ends = runs(np.diff(values) == 0)
    lengths, marked = ends - starts + 1, np.zeros(len(values), bool)
    dry = (values[starts] == 0) & (station.kind not in ("level", "temperature"))
    year = 1 / station.step.length if station.step.within_year else 0
    # Estimates under ice are level for weeks, and a dry season lasts for months.
    for chosen, shortest in ((~dry, max(min(year / 4, 200), 8)), (dry, max(1.5 * year, 8))):
        if chosen.any():
            ranked = np.sort(np.append(lengths[chosen], np.ones(_FEW)))
            usual = ranked[-1 - _FEW - len(ranked) // 100]
            for k in np.flatnonzero(chosen & (lengths >= max(shortest, 4 * usual))):
                marked[starts[k] : ends[k] + 1] = True
    return _dropping("stuck", series, marked, "in long runs of one value may be a stuck gauge")


def _change_of_unit(series: pd.Series, station: Station) -> Doubt | None:
    data = series.dropna()
    fahrenheit = station.kind == "temperature"
    data = data if fahrenheit else data[data > 0]
    seasonal = station.step.within_year and station.kind != "level"
    shortest = max(round(series.count() / len(series) / station.step.length) if seasonal else 0, 5)
    shortest = max(shortest * len(data) // max(series.count(), 1), 5)
    if len(data) < 2 * shortest + 1:
        return None
    scaled = data.to_numpy() if fahrenheit else np.log(data.to_numpy())
    at = _strongest_split(scaled, shortest)
    before, after = data.iloc[:at], data.iloc[at:]
    date, earlier = phrases.when(after.index[:1], series.index), series.index < after.index[0]
    # A change of unit is sudden: the stretches on either side show it as well as the whole do.
    sides = [(before, after), (before.iloc[-shortest:], after.iloc[:shortest])]
    for name, convert, tolerance in _conversions(station):
        errors = [
            abs(convert(a).median() - b.median()) / abs(b.median() - a.median() or 1e-300)
            if fahrenheit
            else abs(np.log(convert(a).median() / b.median()))
            for a, b in sides
        ]
        if errors[0] < tolerance and errors[1] < 3 * tolerance:
            text = (
                f"In {date} the usual value jumps from {before.median():.4g} to"
                f" {after.median():.4g}, as in a change of unit ({name})."
            )
            remedy = "Convert the earlier values"
            return Doubt("unit", text, remedy, series.mask(earlier, convert(series)))
    return None


def _conversions(station: Station) -> Iterator[tuple[str, Callable[[pd.Series], pd.Series], float]]:
    """Each possible change: its name, how it converts, and how closely it must match."""
    if station.kind == "temperature":
        yield "°C to °F", lambda x: 1.8 * x + 32, 0.08
        yield "°F to °C", lambda x: (x - 32) / 1.8, 0.08
        yield "degrees to tenths", lambda x: 10 * x, 0.08
        yield "tenths to degrees", lambda x: x / 10, 0.08
        return
    factors = {3.281: "feet and metres"} if station.kind == "level" else {}
    fitting = {
        25.4: station.kind == "precipitation",
        28.32: station.unit == "L/s",
        35.31: station.kind != "precipitation",
        86.4: station.unit == "ML/day",
    }
    factors |= {factor: name for factor, name in _UNIT_FACTORS.items() if fitting.get(factor, True)}
    for factor, name in factors.items():
        tolerance = 0.05 if factor < 5 else 0.35
        for each in (factor, 1 / factor):
            yield f"a factor of {factor:g}: {name}", _times(each), tolerance


def _times(factor: float) -> Callable[[pd.Series], pd.Series]:
    return lambda values: factor * values


def _strongest_split(values: FloatArray, shortest: int) -> int:
    n = len(values)
    at = np.arange(shortest, n - shortest + 1)
    return int(at[np.argmax(np.cumsum(values - values.mean())[at - 1] ** 2 / (at * (n - at)))])


CHECKS: dict[str, Callable[[pd.Series, Station], Doubt | None]] = {
    "date": _isolated_in_time,
    "unit": _change_of_unit,
    "impossible": _impossible,
    "outlier": _isolated_in_size,
    "stuck": _stuck,
}
