"""The changepoint framework of Li et al. (2022), with the confirmed search beside it."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import phrases, timeaxis
from ..errors import InputError, require_choice, require_fraction
from ..progress import Progress
from ..series import FloatArray, SeriesLike, as_series
from ..wavelets import WaveletChoice, choose_wavelet, variance_changes
from ..wavelets.choice import accuracy
from .anomaly import cumulative_anomaly
from .confirmation import Shifts, confirm_shifts
from .sequential import sequential_mann_kendall
from .trajectories import Trajectory, best_trajectories, ks_pvalues

ANOMALY, MANN_KENDALL, WAVELETS = "Cumulative anomaly", "Mann-Kendall", "Wavelets"
_MOST_CANDIDATES = 60


@dataclass(frozen=True, eq=False)
class Changepoints:
    """`published` follows the paper's rule and `confirmed` a search that allows for chance.

    Each changepoint labels the first value of a new segment. `candidates` has a row for each
    detection: its `changepoint`, `detector` and, for wavelets, the `wavelet`. `ks` holds the
    K-S p for every triple of `bounds`, which are positions in `series`.
    """

    series: pd.Series
    shifts: Shifts
    candidates: pd.DataFrame
    bounds: np.ndarray
    ks: FloatArray
    trajectories: list[Trajectory]
    caveats: list[str]

    @property
    def published(self) -> pd.Index:
        return self.series.index[list(self.trajectories[0].points if self.trajectories else [])]

    @property
    def confirmed(self) -> pd.Index:
        return self.shifts.changepoints

    @property
    def firm(self) -> pd.Index:
        """The confirmed changepoints that also stand against long-term persistence."""
        return self.shifts.firm

    @property
    def closing_pvalue(self) -> float:
        """The smallest p of any split of the last segment; the paper wants it above 0.05."""
        last = self.trajectories[0].points[-1] if self.trajectories else 0
        return float(np.nanmin(np.append(self.ks[np.searchsorted(self.bounds, last), :, -1], 1)))

    def grid_starts(self) -> list[int]:
        """The numbers of the bounds from which some pair of segments can be compared."""
        return np.flatnonzero(~np.isnan(self.ks).all(axis=(1, 2))).tolist()

    def segments(self, changepoints: pd.Index) -> pd.DataFrame:
        """The record divided at `changepoints`, with each part's mean and spread."""
        index = self.series.index
        part = np.searchsorted(index.get_indexer(changepoints), np.arange(len(index)), side="right")
        labels, values = pd.Series(index).groupby(part), self.series.groupby(part)
        return pd.DataFrame(
            {
                "From": labels.first(),
                "To": labels.last(),
                "Values": values.size(),
                "Mean": values.mean(),
                "Standard deviation": values.std(),
            }
        )

    def alternatives(self) -> pd.DataFrame:
        """The chosen trajectory and its closest rivals."""
        index = self.series.index
        rows = [
            (
                phrases.when(index[list(path.points)], index),
                ", ".join(f"{p:.2g}" for p in path.pvalues),
            )
            for path in self.trajectories
        ]
        return pd.DataFrame(rows, columns=["Changepoints", "K-S p at each"])

    def detections(self, column: str = "wavelet") -> dict[str, set[int]]:
        """Positions found by each wavelet, or with `"detector"` by each detector."""
        found = defaultdict(set)
        positions = self.series.index.get_indexer(self.candidates["changepoint"]).tolist()
        for name, position in zip(self.candidates[column], positions, strict=True):
            if name:
                found[name].add(position)
        return dict(found)

    def detectors(self) -> pd.DataFrame:
        """The paper's Table 4. The wavelets' accuracy is that of the best one."""
        detected = self.detections("detector")
        found = {name: detected.get(name, set()) for name in (ANOMALY, MANN_KENDALL, WAVELETS)}
        trajectory = self.series.index.get_indexer(self.published).tolist()
        scores = {name: accuracy(points, trajectory) for name, points in found.items()}
        scores[WAVELETS] = max(
            (accuracy(points, trajectory) for points in self.detections().values()), default=0
        )
        pooled = max(self.candidates["changepoint"].nunique(), 1)
        rows = [
            (name, len(points), 100 * scores[name], 100 * len(points) / pooled)
            for name, points in found.items()
        ]
        return pd.DataFrame(
            rows, columns=["Detector", "Candidates", "Accuracy (%)", "Contribution (%)"]
        )

    def finding(self, unit: str = "") -> str:
        text = self.shifts.finding(unit)
        published = (
            phrases.when(self.published, self.series.index)
            if len(self.published) < 7
            else f"{len(self.published)} changepoints"
        )
        if list(self.published) == list(self.confirmed):
            return f"{text} The published rule agrees."
        return f"{text} The published rule disagrees: it gives {published or 'no changepoint'}."


def find_changepoints(
    x: SeriesLike,
    *,
    alpha: float = 0.05,
    ks_alpha: float = 0.01,
    shortest: int = 5,
    penalty: float = 2.0,
    seed: int = 0,
    progress: Progress | None = None,
    unbroken: SeriesLike | None = None,
) -> Changepoints:
    """Pool three detectors' candidates, link them into trajectories, and confirm shifts apart.

    `ks_alpha` is the published rule's level and `alpha` the confirmed search's. Segments have at
    least `shortest` values, and `penalty` is that of `variance_changes`.

    The wavelet detector needs a record without gaps. If `x` has some, pass a stretch of it with
    estimates as `unbroken`; that only proposes dates, and every test still uses `x`.
    """
    require_fraction("K-S level", ks_alpha)
    shifts = confirm_shifts(x, alpha=alpha, shortest=shortest, seed=seed, progress=progress)
    series = shifts.series
    caveats = [
        "The published rule takes the path with most changepoints, and so finds some in pure noise."
        " Trust the confirmed ones."
    ]
    # Reversals of one standard deviation give about as many candidates as the paper has.
    swing = min(series.std() / np.ptp((series - series.mean()).cumsum()), 1)
    found = [
        (point, ANOMALY, "") for point in cumulative_anomaly(series, min_swing=swing).changepoints
    ]
    found += [(point, MANN_KENDALL, "") for point in sequential_mann_kendall(series).changepoints]
    try:
        whole = as_series(x if unbroken is None else unbroken)
        filled = pd.Series(~whole.index.isin(series.index), whole.index)
        found += [
            (row.changepoint, WAVELETS, row.wavelet)
            for row in variance_changes(whole, penalty=penalty, filled=filled).itertuples()
        ]
    except InputError as error:
        caveats.append(f"The wavelet detector was left out. {error}")
    candidates = pd.DataFrame(
        found, columns=["changepoint", "detector", "wavelet"]
    ).drop_duplicates(ignore_index=True)

    points = (
        candidates["changepoint"]
        .value_counts(sort=False)
        .sort_values(ascending=False, kind="stable")
        .index
    )
    if len(points) > _MOST_CANDIDATES:
        caveats.append(
            f"Of {len(points)} candidates, the {_MOST_CANDIDATES} found most often enter the"
            " trajectories."
        )
    if timeaxis.is_dated(series.index) and timeaxis.step_of(series.index).length < 1:
        caveats.append(
            "The confirmed search removes the seasonal cycle and allows for lag-1 persistence only;"
            " yearly values are safer."
        )
    bounds = np.unique([0, *series.index.get_indexer(points[:_MOST_CANDIDATES]), len(series)])
    ks = ks_pvalues(series.to_numpy(), bounds, shortest)
    return Changepoints(
        series, shifts, candidates, bounds, ks, best_trajectories(ks, bounds, ks_alpha), caveats
    )


def choose_mother_wavelet(
    results: Mapping[str, Changepoints], *, against: str = "published", tolerance: int = 0
) -> WaveletChoice:
    """The best wavelet for each of a station's series, judged against its `"published"` or
    `"confirmed"` changepoints. A detection within `tolerance` steps is a hit.
    """
    require_choice("set of changepoints", against, ("published", "confirmed"))
    detections = {name: result.detections() for name, result in results.items()}
    trajectories = {
        name: result.series.index.get_indexer(getattr(result, against)).tolist()
        for name, result in results.items()
    }
    return choose_wavelet(detections, trajectories, tolerance=tolerance)
