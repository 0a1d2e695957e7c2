"""The steps from a station's record to the series that a method sees, in the manual's order."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from .. import timeaxis
from ..aggregation.periods import checked_months
from ..aggregation.spreading import spread
from ..gaps import stretches
from ..gaps.filling import GAP_CHOICES
from ..gaps.finding import MOST_COMPLETED, trimmed
from ..inputs.errors import InputError, require_choice
from ..inputs.series import observed
from ..records.station import KINDS, Station
from ..stats.transforms import fit_transform, seasonal_mean
from ..text import phrases
from ..timeaxis import calendars
from . import descriptions
from .completion import Periods, aggregate_filled, fill_gaps, tolerance
from .result import Prepared

USES = ("unbroken", "forecast", "tests", "whole")
# A period with at most this share estimated counts as observed, except in a forecast's score.
_NEGLIGIBLE_SHARE = 0.05


def prepare(
    station: Station,
    *,
    step: str | None = None,
    how: str | None = None,
    start: str | None = None,
    end: str | None = None,
    year_start: int = 1,
    months: Sequence[int] | None = None,
    max_missing: float | None = None,
    gaps: str = "keep",
    longest_gap: int = 3,
    transform: str = "none",
    remove_season: bool = False,
    use: str = "unbroken",
) -> Prepared:
    """Fill, aggregate, cut, transform and deseasonalise a station's record, in that order.

    `gaps` is `"keep"`, `"auto"`, `"interpolate"` (up to `longest_gap` of the record's own steps),
    `"seasonal"` or `"longest"`. `start` and `end` are years or months, such as `"1899"` or
    `"2001-03"`, and both are included. The other options are those of `aggregate`. The total
    of a rate is an amount: rain in mm/h gives mm at any `step`, and without one stays as it is.

    `"auto"` estimates missing values, and gives what the `use` needs: the best `"unbroken"`
    stretch, the latest one to `"forecast"`, or the `"whole"` span with its long gaps left open.
    For `"tests"`, estimates are left out again, whatever made them.
    """
    if not isinstance(station, Station):
        raise InputError(
            "This takes a station, which knows its unit and kind. Write"
            ' engine.prepare(engine.Station(series, kind="flow")), or for a file,'
            " engine.prepare(engine.read(path).station())."
        )
    months = None if months is None else checked_months(months)
    require_choice("treatment of gaps", gaps, GAP_CHOICES)
    require_choice("use", use, USES)
    observed(station.series, "Preparation", minimum=1, varying=False)
    how, automatic = how or station.default_how, gaps == "auto"
    if step is not None and how == "sum" and timeaxis.is_dated(station.series.index):
        station = station.as_totals()
    record = trimmed(station.series)
    notes = [calendars.NOTES[station.step.calendar]] if station.step.calendar != "standard" else []
    periods = None
    if step is not None and step != station.step.name:
        record = spread(record, how)
        if automatic and step == "year" and months is None and station.read_months:
            months = station.read_months
            season = descriptions.months_text(months)
            notes.append(f"The gauge is read only in {season}, so that season is used.")
        periods = Periods(step, how, year_start, months)

    # 1. Fill the gaps, and keep the share of each value that is an estimate.
    completed = fill_gaps(record, station, gaps, longest_gap)

    # 2. Aggregate.
    if periods is None:
        words = descriptions.own_step_words(station)
    else:
        completed = aggregate_filled(completed, record, periods, automatic, max_missing)
        words = descriptions.period_words(*periods)
        if completed.visits:
            notes.append(descriptions.visits_note(completed.visits, periods.step))

    # 3. Cut the span, and within it take the values that the method can use.
    values = trimmed(cut(completed.values, start, end))
    present = values.notna().to_numpy()
    share = np.where(present, completed.share.reindex(values.index), np.nan)
    least = 0.0 if use == "forecast" else _NEGLIGIBLE_SHARE
    allowed = tolerance(share, least if max_missing is None else max_missing)
    estimated = share > allowed + 1e-9
    if values.empty or (estimated[present].all() and (automatic or use == "tests")):
        raise InputError("The chosen span holds no values. Widen it.")
    nearly_whole = np.count_nonzero((share > 0) & ~estimated)
    if use in ("tests", "forecast") and nearly_whole:
        notes.append(
            f"Values that are at most {allowed:.0%} estimated ({nearly_whole:,} here) count as"
            " observed."
        )
    if use == "tests":
        series = trimmed(values.mask(estimated))
    elif automatic:
        is_gap = pd.Series(~(share <= max(allowed, MOST_COMPLETED)), values.index)
        series = _stretch(values, is_gap, use, notes)
    else:
        series = values
    if gaps == "longest":
        series = stretches.longest_run(series)
    words.append(phrases.span(series.index))
    rows, kept = values.index.get_indexer(series.index), series.notna()
    is_filled, is_estimated = kept & (share[rows] > 0), kept & estimated[rows]

    # 4. Transform.
    series = series.copy()
    series[:] = fit_transform(series.to_numpy(), transform).forward(series.to_numpy())

    # 5. Remove the seasonal cycle.
    anomaly = remove_season and timeaxis.step_of(series.index).length < 1
    if anomaly:
        series -= seasonal_mean(series)
        words.append("seasonal cycle removed")

    rescaled = transform != "none" or anomaly
    return Prepared(
        series=series,
        filled=is_filled,
        unit=station.unit if transform == "none" else "",
        label=descriptions.axis_label(station, station.unit, transform, anomaly),
        description=", ".join(words),
        estimated=is_estimated,
        notes=tuple(notes),
        quantity=station.quantity or (KINDS[station.kind] if station.kind != "other" else ""),
        relative=station.has_true_zero and not rescaled,
        name=station.name,
        signed=rescaled or station.nonnegative is False,
        dates=station.dates and not rescaled,
    )


def cut(series: pd.Series, start: str | None, end: str | None) -> pd.Series:
    """The part from `start` to `end`, which are years or months, and are both included."""
    if (start or end) and not timeaxis.is_dated(series.index):
        raise InputError("The record has no dates, so no span can be cut. Give it a date index.")
    keep = np.ones(len(series), bool)
    for bound, inside in ((start, np.greater_equal), (end, np.less_equal)):
        if bound is not None:
            try:
                moment = np.datetime64(str(bound).zfill(4))
            except ValueError as error:
                raise InputError(
                    f"{bound!r} is not a date. Write it as 1899 or 1899-03."
                ) from error
            keep &= inside(timeaxis.dates(series.index).to_numpy().astype(moment.dtype), moment)
    return series[keep]


def _stretch(values: pd.Series, is_gap: pd.Series, use: str, notes: list[str]) -> pd.Series:
    """The stretch between long gaps that suits the `use`. What it leaves out goes into `notes`."""
    whole = stretches.without_long_gaps(values, is_gap)
    if use == "whole" or (use == "unbroken" and not whole.hasnans):
        return whole
    if use == "forecast":
        series = stretches.latest_stretch(whole, values)
    else:
        series = stretches.best_stretch(whole)
    if len(series) < len(whole):
        notes.append(
            f"A gap is too long to bridge, so this uses {phrases.span(series.index)} out of"
            f" {phrases.span(whole.index)}."
        )
    if whole.reindex(series.index).hasnans:
        notes.append(
            "The record since its last long gap is too short alone, so that is bridged too."
        )
    return series
