"""Finding a record's steps, trend and cycles together (step 1 of Xie et al., 2022)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from .. import timeaxis
from ..inputs.errors import InputError, require_fraction
from ..inputs.progress import Progress
from ..inputs.series import FloatArray, SeriesLike, observed, require_even
from ..records.gaps import measured
from ..records.intake import takes_station
from ..stats.persistence import standardised
from . import season as seasons
from .cycles import find_cycles, waves
from .evidence import Term
from .level import Level, best_step, find_level
from .parts import PART_NAMES, Parts, Trend
from .shapes import Verdict

ALPHA = 0.05
"""The chance that noise with short memory is given a step or a trend."""
RHYTHM_SHARE = 0.4
"""A seasonal cycle, other cycles and memory are each tested at this share of the level."""
_LINE = Term("line")


class _Record(NamedTuple):
    """`values` at `times`, which lie at `positions` on the grid. Only the `known` rows are data."""

    values: FloatArray
    times: FloatArray
    positions: np.ndarray
    known: np.ndarray


class _Fit(NamedTuple):
    """The `step`, `trend` and `cycles` parts about zero, and each term's and each cycle's size."""

    step: FloatArray
    trend: FloatArray
    cycles: FloatArray
    sizes: dict[Term, float]
    amplitudes: FloatArray


@takes_station("year", "tests")
def separate(
    x: SeriesLike,
    *,
    jumps: Sequence[object] | None = None,
    trend: bool | None = None,
    season: bool | None = None,
    periods: Sequence[float] | None = None,
    alpha: float = ALPHA,
    seed: int = 0,
    progress: Progress | None = None,
    filled: pd.Series | None = None,
) -> Parts:
    """Split off the deterministic parts. Each is searched for if left as None, or can be given:
    `jumps` as the first labels of new segments, and `periods` in the index's time unit.

    Cycles are sought about the level and the level about the cycles, so neither hides the other;
    then all are fitted together by least squares. Gaps keep their length, and values marked as
    `filled` take no part in any search or fit. Nothing here is random, so `seed` has no effect.
    """
    method = "Finding the deterministic parts"
    series = observed(x, method, minimum=10)
    data = measured(series, filled)
    if data is not series:
        observed(data, method, minimum=10)
    require_fraction("significance level", alpha)
    if periods is None:
        require_even(series.index, "The search for cycles")
    step = timeaxis.step_of(series.index).length
    components = _seasonal_part(data, season, RHYTHM_SHARE * alpha)
    values = series.to_numpy() - series.to_numpy().mean() - sum(components.values())
    rounding = 1e-20 * series.to_numpy().var(ddof=1)
    record = _Record(
        values * (values.var() > rounding),
        timeaxis.times(series.index),
        timeaxis.positions(series.index),
        np.flatnonzero(~np.isnan(data.to_numpy())),
    )

    report = progress or (lambda _: None)
    given = [Term("step", at) for at in _given_jumps(jumps, series.index)] + [_LINE] * bool(trend)
    if periods is None:
        cycles = _cycles_about(record, [_LINE, _rough_step(record)], [], RHYTHM_SHARE * alpha)
    else:
        cycles = dict.fromkeys(_given_periods(periods, step, record.positions[-1] + 1), np.nan)
    report(0.3)
    level = _level_about(record, given, list(cycles), alpha, jumps is None, trend is None)
    report(0.9)
    terms = level.terms | {term: Verdict(np.nan, False, (term.at, term.at)) for term in given}
    if periods is None:
        cycles = _cycles_about(record, list(terms), list(cycles), RHYTHM_SHARE * alpha)

    fit = _fit(record, list(terms), list(cycles))
    steps = {term: terms[term] for term in sorted(terms) if term.kind == "step"}
    slopes = {term: verdict for term, verdict in terms.items() if term.kind != "step"}
    for name, found in (("step", steps), ("trend", slopes), ("cycles", cycles)):
        if found:
            components[name] = getattr(fit, name)
    remainder = values - fit.step - fit.trend - fit.cycles
    tested = [verdict.pvalue for verdict in slopes.values() if not np.isnan(verdict.pvalue)]
    return Parts(
        series=series,
        components=pd.DataFrame(
            {name: components[name] for name in PART_NAMES if name in components}, series.index
        ),
        remainder=pd.Series(
            remainder * (remainder.var() > rounding), series.index, name=series.name
        ),
        steps=_step_table(steps, fit, series.index),
        slope=float((fit.trend[-1] - fit.trend[0]) / np.ptp(record.times)) if slopes else None,
        trend_pvalue=min(tested, default=None),
        cycles=pd.DataFrame(
            {
                "period": np.array(list(cycles)) * step,
                "amplitude": fit.amplitudes,
                "pvalue": np.array(list(cycles.values()), float),
            },
            copy=False,
        ),
        close_call=level.close_call,
        trend=_trend(slopes, fit, record.times, series.index) if slopes else None,
        hidden=level.hidden,
        pvalue=level.pvalue,
    )


def _seasonal_part(data: pd.Series, wanted: bool | None, alpha: float) -> dict[str, FloatArray]:
    possible = seasons.can_have_season(data)
    if wanted and not possible:
        raise InputError(
            "A seasonal cycle needs three years of values within the year. Do not remove one."
        )
    if not possible or wanted is False:
        return {}
    anomalies = seasons.about_level(data)
    noisy = anomalies.var() > 1e-20 * data.var()
    if wanted or (noisy and seasons.seasonal_pvalue(anomalies) < alpha):
        return {"season": seasons.seasonal_cycle(anomalies).to_numpy()}
    return {}


def _rough_step(record: _Record) -> Term:
    rows = record.known
    return Term("step", int(rows[best_step(record.values[rows], record.times[rows], [_LINE]).at]))


def _cycles_about(
    record: _Record, terms: list[Term], periods: list[float], alpha: float
) -> dict[float, float]:
    """Each cycle's period and p, about a level that was fitted beside cycles of `periods`."""
    fit, rows = _fit(record, terms, periods), record.known
    rest = (record.values - fit.step - fit.trend)[rows]
    if any(term.kind != "step" for term in terms):
        # What a smooth curve leaves about straight lines would pass for a slow cycle.
        cubic = np.vander(standardised(record.times[rows]), 4)
        rest = rest - cubic @ np.linalg.lstsq(cubic, rest)[0]
    if rest.var() <= 1e-20 * record.values.var():
        return {}
    return dict(find_cycles(rest, alpha, record.positions[rows] - record.positions[rows[0]]))


def _level_about(
    record: _Record, given: list[Term], periods: list[float], alpha: float, steps: bool, trend: bool
) -> Level:
    """The level of what the `given` terms and the cycles leave, with rows counted in the record."""
    fit, rows = _fit(record, given, periods), record.known
    rest = (record.values - fit.step - fit.trend - fit.cycles)[rows]
    if rest.var() <= 1e-20 * record.values.var():
        return Level({})
    times, positions = record.times[rows], record.positions[rows]
    level = find_level(rest, times, positions, alpha, steps=steps, trend=trend, cycles=len(periods))
    terms = {
        term._replace(at=int(rows[term.at]) if term.at else 0): verdict._replace(
            interval=(int(rows[verdict.interval[0]]), int(rows[verdict.interval[1]]))
        )
        for term, verdict in level.terms.items()
    }
    return level._replace(terms=terms)


def _fit(record: _Record, terms: list[Term], periods: list[float]) -> _Fit:
    """Least squares on the known rows, carried to all."""
    if not terms and not periods:
        nothing = np.zeros(len(record.values))
        return _Fit(nothing, nothing, nothing, {}, np.empty(0))
    columns = [term.column(record.times) for term in terms]
    columns += [wave for period in periods for wave in waves(record.positions, period).T]
    design = np.reshape(columns, (len(columns), len(record.values))).T
    design = design - design.mean(axis=0)
    known = design[record.known]
    sizes = np.linalg.lstsq(known - known.mean(axis=0), record.values[record.known], 1e-6)[0]
    kinds = [term.kind for term in terms] + ["wave"] * 2 * len(periods)

    def part(*chosen: str) -> FloatArray:
        return design @ (sizes * [kind in chosen for kind in kinds])

    return _Fit(
        step=part("step"),
        trend=part("line", "ramp"),
        cycles=part("wave"),
        sizes=dict(zip(terms, sizes.tolist(), strict=False)),
        amplitudes=np.hypot(*sizes[len(terms) :].reshape(-1, 2).T),
    )


def _step_table(steps: dict[Term, Verdict], fit: _Fit, index: pd.Index) -> pd.DataFrame:
    verdicts = list(steps.values())
    earliest, latest = np.array([verdict.interval for verdict in verdicts], int).reshape(-1, 2).T
    return pd.DataFrame(
        {
            "changepoint": index[[term.at for term in steps]],
            "size": np.array([fit.sizes[term] for term in steps], float),
            "pvalue": np.array([verdict.pvalue for verdict in verdicts], float),
            "earliest": timeaxis.gap_starts(index, earliest),
            "latest": index[latest],
            "firm": np.array([verdict.firm for verdict in verdicts], bool),
        },
        copy=False,
    )


def _trend(slopes: dict[Term, Verdict], fit: _Fit, times: FloatArray, index: pd.Index) -> Trend:
    at = next((term.at for term in slopes if term.kind == "ramp"), None)
    first, last = (0, -1) if at is None else (at, at)
    after, before = (
        float((fit.trend[b] - fit.trend[a]) / (times[b] - times[a]))
        for a, b in ((first, -1), (0, last))
    )
    firm = any(verdict.firm for verdict in slopes.values())
    return Trend(before, after, None if at is None else index[at], firm)


def _given_jumps(jumps: Sequence[object] | None, index: pd.Index) -> list[int]:
    if jumps is None or not len(jumps):
        return []
    labels = (
        pd.DatetimeIndex([np.datetime64(str(label)) for label in jumps])
        if isinstance(index, pd.DatetimeIndex)
        and all(isinstance(label, str | int) for label in jumps)
        else jumps
    )
    positions = index.get_indexer(labels)
    if (positions <= 0).any():
        raise InputError(
            "A jump must be at one of the record's times, after the first. Choose another date."
        )
    return sorted(set(positions.tolist()))


def _given_periods(periods: Sequence[float], step: float, n: int) -> list[float]:
    if not all(2 * step * 0.999 <= period <= n * step for period in periods):
        raise InputError(
            f"A period must lie between {2 * step:.3g} and {n * step:.3g}. Choose another."
        )
    return [period / step for period in periods]
