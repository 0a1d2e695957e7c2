"""What every forecasting method takes and returns."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from numbers import Real

import numpy as np
import pandas as pd
from scipy import special

from .. import timeaxis
from ..gaps.finding import measured
from ..inputs.errors import InputError, StepError, require_fraction, require_whole
from ..inputs.series import FloatArray, SeriesLike, complete
from ..stats.transforms import Transform
from ..text import phrases
from ..text.results import Result
from . import outlook

_FEWEST_FOR_USUAL = 5
_MOST_TIMES_HIGHEST = 3
_TOO_HIGH = "The upper bound would pass three times the highest value on record"
# An outlook leans to a class when its chance is this much above the usual one.
_LEANING = 0.07
_WET_OR_DRY = ("Flow", "Precipitation", "Volume")

Quantiles = Callable[[float], FloatArray]
"""A partial of a module's function, and no closure, so that a forecast can be pickled."""


@dataclass(frozen=True, eq=False, repr=False)
class Forecast(Result):
    """The median forecast `point`, with `lower` and `upper` bounds at `level`.

    If `nonnegative` is None, values are held at zero or above when the record has none below.
    They are then also held under three times the record's highest, with a `warning`.

    `filled` marks the estimates in `history`, which do not count towards what is normal.
    `informative` is False if the model is known to do no better than the usual, one step ahead.
    """

    history: pd.Series
    model: str
    quantiles: Quantiles = field(repr=False)
    level: float = 0.95
    nonnegative: bool | None = None
    caveats: tuple[str, ...] = ()
    filled: pd.Series | None = None
    informative: bool = True
    uses_last_days: bool = False

    def __post_init__(self) -> None:
        with np.errstate(over="ignore"):
            finite = np.isfinite(
                self.quantiles(max(0.975, (1 + require_fraction("level", self.level)) / 2))
            ).all()
        if not finite:
            raise InputError(
                f"The forecast of {self.model} grows without bound. Use fewer steps or a simpler"
                " model."
            )
        # A copy at another level must not keep the warning of the original.
        caveats = [caveat for caveat in self.caveats if not caveat.startswith(_TOO_HIGH)]
        if self.warning:
            caveats.append(self.warning)
        object.__setattr__(self, "caveats", tuple(caveats))

    @cached_property
    def warning(self) -> str:
        """What to say of an upper bound that no river would reach; empty if there is none."""
        limit = _MOST_TIMES_HIGHEST * self.history.to_numpy().max()
        too_high = self.quantiles((1 + self.level) / 2) > limit
        if limit <= 0 or not too_high.any():
            return ""
        held = ", and is cut short" if np.isfinite(self._limits[1]).any() else ""
        return (
            f"{_TOO_HIGH} at {phrases.count(int(too_high.sum()), 'step')}{held}. The model cannot"
            " say how high those values may be."
        )

    @cached_property
    def point(self) -> pd.Series:
        values = self._clipped(0.5)
        return pd.Series(
            values, timeaxis.future_index(self.history.index, len(values)), name=self.history.name
        )

    @cached_property
    def lower(self) -> pd.Series:
        return self.interval(self.level)[0]

    @cached_property
    def upper(self) -> pd.Series:
        return self.interval(self.level)[1]

    def interval(self, level: float) -> tuple[pd.Series, pd.Series]:
        """The bounds at any level."""
        tail = (1 - require_fraction("level", level)) / 2
        # The calendar-month mean of a skewed record can lie outside its own interval.
        lower = np.minimum(self._clipped(tail), self.point.to_numpy())
        upper = np.maximum(self._clipped(1 - tail), self.point.to_numpy())
        return pd.Series(lower, self.point.index), pd.Series(upper, self.point.index)

    @cached_property
    def usual(self) -> pd.DataFrame:
        """For each step, the `lower` tercile, `median` and `upper` tercile of that time of year in
        `history`. Values between the terciles are near normal.
        """
        return self.usual_over(0)

    def usual_over(self, earlier: int) -> pd.DataFrame:
        """`usual`, begun that many steps `earlier`, within the record."""
        index = self.point.index
        if earlier:
            before = self.history.index[-earlier:]
            if isinstance(before, pd.DatetimeIndex) and isinstance(index, pd.DatetimeIndex):
                # Dates in nanoseconds end in 2262, which a forecast can pass.
                before = before.as_unit(index.unit)
            index = before.append(index)
        leads = np.arange(len(self.point) - len(index), len(self.point))
        past = self._seasons[leads % len(self._seasons)]
        levels = {"lower": 1 / 3, "median": 0.5, "upper": 2 / 3}
        columns = {name: outlook.usual_quantile(past, p) for name, p in levels.items()}
        return pd.DataFrame(columns, index)

    @cached_property
    def terciles(self) -> pd.DataFrame:
        """For each step, the chances of a value `below`, `near` and `above` normal.

        A month that is dry in two years out of three keeps its usual chances, because a model's
        trace of flow would count as above normal.
        """
        lower, upper = self.usual["lower"].to_numpy(), self.usual["upper"].to_numpy()
        chances = outlook.class_chances(
            outlook.chance_below(self._distribution, lower),
            outlook.chance_below(self._distribution, upper, or_at=True),
        )
        dry = (lower == 0) & (upper == 0)
        if dry.any():
            chances[dry] = self.usual_terciles.to_numpy()[dry]
        return pd.DataFrame(chances, self.point.index, list(outlook.CLASSES))

    @cached_property
    def usual_terciles(self) -> pd.DataFrame:
        """The chances without a forecast. They are a third each, unless values tie at a limit, as
        the zeros of a dry month do.
        """
        lower, upper = self.usual["lower"].to_numpy(), self.usual["upper"].to_numpy()
        shares = outlook.class_shares(self._past, lower, upper)
        on_limits = [(self._past == limit[:, None]).sum(axis=1) for limit in (lower, upper)]
        shares[np.maximum(*on_limits) <= 1] = 1 / 3
        return pd.DataFrame(shares, self.point.index, list(outlook.CLASSES))

    def chance_below(self, value: float) -> pd.Series:
        """For each step, the chance of less than `value`. It is that of the step's own value, such
        as the month's mean, and not that of a single day.
        """
        if not isinstance(value, Real) or not math.isfinite(value):
            raise InputError(f"{value!r} is not a number. Give a value in the record's unit.")
        chances = outlook.chance_below(self._distribution, np.full(len(self.point), float(value)))
        return pd.Series(chances, self.point.index, name="Chance")

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(
            {"Forecast": self.point, "Lower": self.lower, "Upper": self.upper}
        ).rename_axis("Date")

    def outlook_table(self, below: float | None = None) -> pd.DataFrame:
        """The chances in percent beside the normal range, and that of falling `below` a value."""
        columns = {
            f"{name.title()} normal (%)": 100 * self.terciles[name] for name in outlook.CLASSES
        }
        columns |= {"Normal from": self.usual["lower"], "Normal to": self.usual["upper"]}
        if below is not None:
            chances = self.chance_below(below)
            columns[f"Below {below:g} (%)"] = 100 * chances
        table = pd.DataFrame(columns).rename_axis("Date")
        return table.round({name: 0 for name in columns if name.endswith("(%)")})

    @property
    def headline(self) -> str:
        return self.headline_in(self.source_unit, self.source.quantity if self.source else "")

    def headline_in(self, unit: str, quantity: str = "") -> str:
        """Which way the first step leans and how surely, or that nothing is known beyond the usual.

        A `quantity` of water is said to be wetter or drier, and any other higher or lower.
        """
        point, lower, upper = self.table().iloc[0]
        spread = (upper - lower) / 2
        said = partial(phrases.within, spread=spread)
        when, expected = self._first_step(), f"about {said(point, unit=unit)}"
        if np.isfinite(self._past[0]).sum() < _FEWEST_FOR_USUAL:
            return (
                f"Expect {expected} for {when}, with a {self.level:.0%} chance of {said(lower)} to"
                f" {said(upper)}. The record is too short to say what is usual."
            )
        if lower == upper:
            return f"Expect {expected} for {when}. The record gives no sign of any other value."
        chances = self.terciles.iloc[0]
        leading = str(chances.idxmax())
        gain = chances[leading] - self.usual_terciles.iloc[0][leading]
        usual = self.usual["median"].iloc[0]
        if leading != "near" and chances[leading] >= 0.5:
            # In a dry month, a probable difference can be small beside the width of the interval.
            said = partial(phrases.within, spread=min(spread, 10 * abs(point - usual)))
            expected = f"about {said(point, unit=unit)}"
        # A wide interval raises the chances of both outer classes, and moves the value to neither.
        side = "near" if said(point) == said(usual) else "below" if point < usual else "above"
        if not self.informative or gain < _LEANING or leading not in (side, "near"):
            return (
                f"The outlook for {when} is no better than the usual for that time. Expect"
                f" {expected}, with a {self.level:.0%} chance of {said(lower)} to {said(upper)}."
            )
        less, more = ("drier", "wetter") if quantity in _WET_OR_DRY else ("lower", "higher")
        state = {"below": f"{less} than usual", "above": f"{more} than usual"}.get(
            leading, "near normal"
        )
        # "Likely" is kept for the grade of a change.
        verb = "will probably be" if round(chances[leading], 2) > 0.5 else "may be"
        chance = chance_text(chances[leading])
        return (
            f"{phrases.sentence(when)[:-1]} {verb} {state} ({chance} chance),"
            f" with {expected} against a usual {said(usual)}."
        )

    def chances_in_words(self, unit: str = "", below: float | None = None) -> str:
        """The first step's three chances; or, with `below`, the chance of less than that value."""
        if below is None:
            low, near, high = map(chance_text, self.terciles.iloc[0])
            lower, _, upper = self.usual.iloc[0]
            return (
                f"The chances for {self._first_step()} are {low} below, {near} near and {high}"
                f" above normal. Normal is {phrases.amount(lower)} to"
                f" {phrases.amount(upper, unit)}, the middle third of the record at that time."
            )
        chances = self.chance_below(below)
        text = (
            f"The chance of less than {phrases.amount(below, unit, digits=6)} is"
            f" {chance_text(chances.iloc[0])} for {self._first_step()}."
        )
        if round(chances.max(), 2) > round(chances.iloc[0], 2):
            worst = phrases.at(chances.idxmax(), self.history.index)
            text += f" It is highest {worst}, at {chance_text(chances.max())}."
        return text

    def finding(self, unit: str = "") -> str:
        point, lower, upper = self.table().iloc[0]
        return (
            f"{self.model} forecasts {phrases.amount(point, unit)} for"
            f" {phrases.when(self.point.index[:1], self.history.index)} ({self.level:.0%} interval"
            f" {phrases.amount(lower)} to {phrases.amount(upper)})."
        )

    def _first_step(self) -> str:
        return phrases.when(self.point.index[:1], self.history.index)

    @cached_property
    def _seasons(self) -> FloatArray:
        """The measured values at each time of the coming year, or the estimates if it has none."""
        past = outlook.same_season(self.history)
        if self.filled is None or not self.filled.any():
            return past
        data = outlook.same_season(measured(self.history, self.filled))
        return np.where(np.isnan(data[:, :1]), past, data)

    @cached_property
    def _past(self) -> FloatArray:
        return self._seasons[np.arange(len(self.point)) % len(self._seasons)]

    @cached_property
    def _distribution(self) -> FloatArray:
        """The quantiles, by step and by `outlook.PROBABILITIES`."""
        with np.errstate(over="ignore"):
            return np.column_stack([self._clipped(p) for p in outlook.PROBABILITIES])

    @cached_property
    def _limits(self) -> tuple[float, FloatArray | float]:
        values = self.history.to_numpy()
        if not (values.min() >= 0 if self.nonnegative is None else self.nonnegative):
            return -np.inf, np.inf
        # A record that grows steadily can be forecast to pass the limit, and its median stands.
        return 0.0, np.maximum(_MOST_TIMES_HIGHEST * max(values.max(), 0), self.quantiles(0.5))

    def _clipped(self, probability: float) -> FloatArray:
        lowest, highest = self._limits
        return np.minimum(np.maximum(self.quantiles(probability), lowest), highest)


def chance_text(chance: float) -> str:
    """`55%`. A forecast is never certain, so the ends are `under 1%` and `over 99%`."""
    if chance < 0.01:
        return "under 1%"
    return "over 99%" if chance > 0.99 else f"{chance:.0%}"


def normal(centre: FloatArray, spread: FloatArray, transform: Transform | None = None) -> Quantiles:
    """Quantiles of normal errors, on the scale of `transform` if there is one."""
    return partial(_normal_quantile, centre, spread, transform or Transform())


def _normal_quantile(
    centre: FloatArray, spread: FloatArray, transform: Transform, probability: float
) -> FloatArray:
    return transform.inverse(centre + special.ndtri(probability) * spread)


def history(x: SeriesLike, method: str, *, years: int, varying: bool = True) -> pd.Series:
    """An unbroken record of at least `years` seasonal cycles and 8 values, no finer than months."""
    series = complete(x, method, minimum=8, varying=varying)
    step = timeaxis.step_of(series.index)
    if step.within_month:
        raise StepError(
            f"The record has a value every {step.name}, and a seasonal model of so many steps a"
            " year cannot be estimated well. Aggregate it to months and forecast those."
        )
    if len(series) < years * step.season:
        raise InputError(
            f"The record is too short. {method} needs at least {years} years, and it has "
            f"{len(series) / step.season:.1f}. Choose a longer span."
        )
    return series


def season_of(series: pd.Series) -> int:
    return timeaxis.step_of(series.index).season


def checked_steps(steps: int) -> int:
    return require_whole("number of steps", steps, 1, 1200)


def by_season(
    values: FloatArray,
    season: int,
    statistic: Callable[[FloatArray], float | np.floating],
    length: int,
) -> FloatArray:
    """`statistic` of each calendar month's values, laid out over `length` steps from the start."""
    return np.resize([statistic(values[k::season]) for k in range(season)], length)
