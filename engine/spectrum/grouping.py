"""Sorting SSA components into trend, oscillations and noise."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy import fft, special

from .. import timeaxis
from ..account import Parts
from ..account.checks import account_of, change_check, mean_function_residuals, period_check
from ..inputs.errors import InputError
from ..inputs.series import FloatArray
from ..stats.persistence import likely_coefficients, red_spectrum, sample_acf
from ..text import phrases
from ..text.results import Result
from .decomposition import SSA

TREND, NOISE = "Trend", "Noise"
_PAIRED = 0.7
_EXAMINED = 24


@dataclass(frozen=True, eq=False, repr=False)
class Grouping(Result):
    """`groups` maps names to component indices; whatever no group holds is noise.

    `periods` are those of the oscillations that were found automatically.
    """

    decomposition: SSA
    groups: dict[str, list[int]]
    periods: list[float] = field(default_factory=list)

    caveats = (
        (
            "The record is not centred, so the first component holds its mean. “Trend” is whatever"
            " varies slowly, and is not tested here. The groups overlap a little, so their shares"
            " are scaled to sum to 100%."
        ),
    )

    @property
    def signal(self) -> list[int]:
        return sorted(k for indices in self.groups.values() for k in indices)

    def parts(self) -> pd.DataFrame:
        """A column for each group and one for the noise; they sum to the record."""
        result = self.decomposition
        columns = {name: result.reconstruct(indices) for name, indices in self.groups.items()}
        return pd.DataFrame({**columns, NOISE: result.series - result.reconstruct(self.signal)})

    def table(self) -> pd.DataFrame:
        variances = self.parts().var()
        shares = 100 * variances / variances.sum()
        numbers = [format_components(indices) for indices in self.groups.values()]
        return pd.DataFrame(
            {
                "Group": shares.index,
                "Components": [*numbers, "the rest"],
                "Share of variance (%)": shares.to_numpy(),
            }
        )

    @property
    def headline(self) -> str:
        shares = self.table().set_index("Group")["Share of variance (%)"]
        slow, cycles = shares.get(TREND, 0), shares.drop([TREND, NOISE], errors="ignore")
        window = f"With a window of {self.decomposition.window:,} values,"
        if cycles.empty:
            lead = f"{window} no cycle stands out from the noise."
            return f"{lead} Slow change holds {slow:.0f}% of the variance." if slow >= 1 else lead
        share = f"{cycles.sum():.0f}%" if cycles.sum() >= 1 else "under 1%"
        if not self.periods:
            held = f"hold {share} of the variance. They are not tested."
            named = f"{window} your groups ({phrases.listing(cycles.index)}) {held}"
            return phrases.fitting(named, f"{window} your groups {held}")
        index = self.decomposition.series.index
        periods = [phrases.period(period, index) for period in self.periods]
        if len(periods) == 1:
            lead = f"a cycle of {periods[0]} holds"
        elif len(periods) <= 3:
            lead = f"cycles of {phrases.listing(periods)} hold"
        else:
            lead = f"{len(periods)} cycles hold"
        besides = f", and slow change holds {slow:.0f}%" if slow >= 1 else ""
        return (
            f"{window} {lead} {share} of the variance{besides}. Chance would seldom give"
            f" {'a cycle' if len(periods) == 1 else 'cycles'} so strong."
        )

    def finding(self) -> str:
        table = self.table()
        percentages = phrases.whole_percentages(table["Share of variance (%)"].to_numpy())
        shares = [
            f"{name} {share}%" for name, share in zip(table["Group"], percentages, strict=True)
        ]
        text = (
            f"With a window of {self.decomposition.window:,}, the variance divides into:"
            f" {phrases.listing(shares)}."
        )
        if set(self.groups) <= {TREND}:
            return f"{text} No oscillation stands above the noise."
        return text

    def check(self, account: Parts | None) -> str:
        """What the diagnosis makes of the oscillations, and of a trend large enough to see."""
        shares = self.table().set_index("Group")["Share of variance (%)"]
        change = change_check(account) if shares.get(TREND, 0) >= 5 else ""
        return phrases.joined(period_check(account, self.periods), change)


def group_components(
    decomposition: SSA,
    groups: Mapping[str, Iterable[int]] | None = None,
    *,
    filled: pd.Series | None = None,
    account: Parts | None = None,
) -> Grouping:
    """The given `groups`, or automatic ones.

    A component is trend if it varies mostly over more than the window and a fifth of the record.
    Neighbours form an oscillation, named by its period, if their w-correlation passes 0.7 and they
    hold more power than red noise would give any pair at the 5% level. That power is measured
    about the steps and trend in the record's `account`, and without the values marked as `filled`.
    A pair with a period of one year needs no such test if the account has a seasonal cycle.
    """
    if groups is not None:
        return Grouping(decomposition, _checked(groups))
    series, count = decomposition.series, min(decomposition.rank, _EXAMINED)
    n, components = len(series), decomposition.elementary[:count]
    window = min(decomposition.window, n - decomposition.window + 1)
    size = fft.next_fast_len(n * (8 if n < 5000 else 1), real=True)
    power, frequency = np.abs(fft.rfft(components, size)) ** 2, fft.rfftfreq(size)
    slow = power[:, frequency < 1 / max(window, n / 5)].sum(axis=1) > 0.6 * power.sum(axis=1)
    correlation = np.abs(decomposition.w_correlation())
    found = {TREND: np.flatnonzero(slow).tolist()} if slow.any() else {}
    account = account or account_of(series, filled)
    rest = mean_function_residuals(series, filled, account)
    cycles = np.empty(0) if account is None else account.cycles["period"].to_numpy()
    sure = timeaxis.step_of(series.index).length / cycles
    seasonal = account is not None and "season" in account.components
    anomalies, present = rest.fillna(0).to_numpy(), rest.notna().to_numpy()
    remainder, free, periods = anomalies, ~slow, []

    for k in np.flatnonzero(free).tolist():
        partners = [
            j for j in range(k + 1, min(k + 3, count)) if free[j] and correlation[k, j] > _PAIRED
        ]
        members = [k, *partners[:1]]
        peak = frequency[1 + power[members, 1:].sum(axis=0).argmax()]
        if not free[k] or not (partners or peak > 0.48):
            continue
        eigenvalue = _power_along(anomalies, decomposition, members)
        ceiling = _noise_ceiling(remainder, present, peak, window)
        period = _period(peak, series.index, n)
        if eigenvalue > ceiling or (seasonal and period == 1):
            periods.append(period)
            name = phrases.duration(period, series.index)
            found[name], free[members] = found.get(name, []) + members, False
        # Taking doubtful pairs out of the noise would lower the bar for the next ones. So would a
        # sure one in a short window, where it carries a wide band of the noise with it.
        narrow = peak * window >= 2 and (np.abs(sure - peak) < 1 / n).any()
        if eigenvalue > 2 * ceiling or narrow:
            remainder = remainder - components[members].sum(axis=0) * present
    return Grouping(decomposition, found, periods)


def parse_groups(text: str, count: int) -> dict[str, list[int]]:
    """Groups from lines such as `Annual: 2-3`, or just `4, 5`, with components counted from 1."""
    groups: dict[str, list[int]] = {}
    for line in filter(str.strip, re.split(r"[\n;]", text)):
        name, _, numbers = line.rpartition(":")
        indices: list[int] = []
        for item in re.sub(r"\s*[-–]\s*", "-", numbers).replace(",", " ").split():
            span = re.fullmatch(r"(\d{1,6})(?:-(\d{1,6}))?", item)
            if span is None or not 1 <= int(span[1]) <= int(span[2] or span[1]) <= count:
                raise InputError(
                    f"“{item}” is not a component from 1 to {count}. Write a group as “Annual:"
                    " 2-3”."
                )
            indices += range(int(span[1]) - 1, int(span[2] or span[1]))
        name = name.strip() or f"Components {format_components(indices)}"
        groups[name] = groups.get(name, []) + indices
    return groups


def format_components(indices: Iterable[int]) -> str:
    """`[0, 1, 2, 5]` as `1-3, 6`."""
    numbers = np.unique(list(indices)) + 1
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
    return ", ".join(
        f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs if len(run)
    )


def _checked(groups: Mapping[str, Iterable[int]]) -> dict[str, list[int]]:
    lists = {name: sorted(set(indices)) for name, indices in groups.items() if name != NOISE}
    used = [k for indices in lists.values() for k in indices]
    if len(set(used)) < len(used):
        raise InputError(
            "A component stands in two groups. Keep each in one, so that the groups add up."
        )
    return lists


def _power_along(values: FloatArray, decomposition: SSA, members: list[int]) -> float:
    """The mean eigenvalue that `values` have in the directions of these components."""
    short = decomposition.window <= len(values) - decomposition.window + 1
    vectors = (decomposition.eigenvectors if short else decomposition.principal_components)[members]
    vectors = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
    size = fft.next_fast_len(len(values), real=True)
    products = fft.irfft(fft.rfft(values, size) * fft.rfft(vectors, size).conj(), size)
    return float(np.mean(products[:, : len(values) - vectors.shape[1] + 1] ** 2))


def _noise_ceiling(noise: FloatArray, present: np.ndarray, frequency: float, window: int) -> float:
    """The largest eigenvalue that red noise like `noise` gives by chance at this frequency."""
    share = present.mean()
    paired = max(np.mean(present[1:] & present[:-1]) / share, 0.1)
    coefficients = likely_coefficients(sample_acf(noise, 1)[1] / paired, int(present.sum()))
    red = max(red_spectrum(phi, np.array(2 * np.pi * frequency)) for phi in coefficients)
    # Scattered zeros spread part of the power evenly over all frequencies.
    expected = noise.var() * (paired * red + 1 - paired)
    freedom = 3 * share * (len(noise) - window + 1) / window
    return float(expected * special.chdtri(freedom, 0.025 / window) / freedom)


def _period(frequency: float, index: pd.Index, n: int) -> float:
    """The period in time units; the year's harmonic, if the record cannot tell them apart."""
    step = timeaxis.step_of(index).length
    per_year = frequency / step
    if (
        timeaxis.is_dated(index)
        and round(per_year)
        and abs(per_year - round(per_year)) * step < 0.5 / n
    ):
        return 1 / round(per_year)
    return 1 / per_year
