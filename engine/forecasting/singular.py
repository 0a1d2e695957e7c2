"""SSA forecasts with intervals."""

from collections.abc import Iterable
from contextlib import suppress

import numpy as np
import pandas as pd

from ..errors import InputError
from ..series import FloatArray, SeriesLike
from ..spectrum import recommend_window, ssa
from .baselines import seasonal_scale
from .result import Forecast, checked_steps, history, normal, season_of

_ORIGINS = 8


def ssa_forecast(
    x: SeriesLike,
    steps: int,
    window: int | None = None,
    indices: Iterable[int] | None = None,
    *,
    method: str = "recurrent",
    level: float = 0.95,
    nonnegative: bool | None = None,
) -> Forecast:
    """Continue the components `indices`; both they and `window` default to `recommend_window`'s.

    The intervals come from making the same forecast at eight earlier dates. Residuals about the
    reconstruction would be too small, since the reconstruction has seen them.
    """
    series, steps = history(x, "An SSA forecast", years=3), checked_steps(steps)
    if window is None or indices is None:
        choice = recommend_window(series, steps, method=method)
        window, indices = (
            window or choice.window,
            range(choice.components) if indices is None else indices,
        )
    chosen = list(indices)
    fit = ssa(series, window, max(chosen, default=0) + 1)
    centre = fit.continued(steps, chosen, method)
    caveats: tuple[str, ...] = ()
    if method != "components" and (growth := fit.growth(chosen)) ** min(max(steps, 12), 500) > 1.5:
        caveats = (
            (
                f"The recurrence is unstable: part of the forecast grows by {growth - 1:.1%} a"
                " step. Use fewer components."
            ),
        )
    spread = _past_error(series, steps, window, chosen, method)
    return Forecast(series, "SSA", normal(centre, spread), level, nonnegative, caveats)


def exact_continuation(series: pd.Series, steps: int) -> FloatArray | None:
    """The continuation of a noise-free record, such as a line or a sum of sines; else None."""
    window = min(len(series) // 3, 30)
    fit = ssa(series, max(window, 2))
    noise = fit.singular_values[fit.rank :].max(initial=0)
    if fit.rank < window and noise < 1e-7 * series.std() and series.nunique() > 3:
        with suppress(InputError):
            return fit.continued(steps, range(fit.rank), "recurrent")
    return None


def _past_error(
    series: pd.Series, steps: int, window: int, chosen: list[int], method: str
) -> FloatArray:
    """The root-mean-square error by lead, made never to shrink, times each month's own spread."""
    values, season, n = series.to_numpy(), season_of(series), len(series)
    scale = seasonal_scale(values, season, n + steps)
    earliest = max(2 * n // 3, min(window + 2 * len(chosen) + 2, n - 1))
    squares, counts = np.zeros(steps), np.zeros(steps)
    for end in np.unique(np.linspace(earliest, n - 1, _ORIGINS + 1)[:-1].astype(int)):
        reach = min(steps, n - end)
        with suppress(InputError):
            earlier = ssa(series.iloc[:end], window, max(chosen) + 1).continued(
                reach, chosen, method
            )
            squares[:reach] += (
                (earlier - values[end : end + reach]) / scale[end : end + reach]
            ) ** 2
            counts[:reach] += 1
    if not counts.any():
        raise InputError(
            "This forecast fails at earlier dates, so it has no interval. Use a shorter window or"
            " fewer components."
        )
    # Pooling each lead with its neighbours steadies an estimate from so few origins.
    near = np.abs(np.arange(steps)[:, None] - np.arange(steps)) <= max(season, 3)
    return np.sqrt(np.maximum.accumulate(near @ squares / np.maximum(near @ counts, 1))) * scale[n:]
