"""The controls and results that the forecast pages share."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

import engine
from engine import timeaxis
from engine.figures import forecasting as figures
from engine.figures.common import steps_title
from engine.forecasting import Arima, Forecast, HoldOut, Predictability
from engine.inputs.errors import InputError
from engine.preparation.result import Prepared
from engine.text import phrases

from ..layout.view import View
from ..state import settings
from . import controls


@dataclass(frozen=True, eq=False)
class Task:
    """What is to be forecast: from `split.training`, `steps` ahead, with intervals at `level`."""

    prepared: Prepared
    split: HoldOut
    steps: int
    level: float


def forecast_task(view: View, *, hold_out: bool = False, monthly: bool = False) -> Task:
    """Draw the controls for the horizon, the level and holding out.

    `monthly` takes months even from a record that is visited too seldom for them to suit.
    """
    station, prefix = view.station, view.page.key
    if (
        monthly
        and station.step.within_year
        and not station.read_months
        and "step" not in view.preparation
    ):
        prepared = view.prepare(
            forecasting=True, step="month" if station.step.within_month else None
        )
    else:
        prepared = view.prepare(forecasting=True)
    whole = view.run("whole", engine.forecasting.hold_out, prepared.series, 0).training
    season = timeaxis.step_of(whole.index).season
    longest = longest_horizon(whole)
    steps = controls.slider(
        f"{prefix}.steps", steps_title("Horizon", whole.index), 1, longest, max(2 * season, 10)
    )
    level = controls.choice(
        f"{prefix}.level", "Interval", {0.8: "80%", 0.9: "90%", 0.95: "95%"}, 0.95
    )
    held = controls.toggle(
        f"{prefix}.hold_out",
        "Test on the last values",
        hold_out,
        "Hides the end of the record from the model, and forecasts that.",
    )
    if settings.current().get(f"{prefix}.hold_out") == "True":
        # Links carry only what is set, and the horizon is now the number of held-out values.
        settings.current().setdefault(f"{prefix}.steps", str(steps))
    split = view.run(
        "split",
        engine.forecasting.hold_out,
        prepared.series,
        steps if held else 0,
        filled=prepared.estimated,
    )
    return Task(prepared, split, steps, level)


def longest_horizon(series: pd.Series) -> int:
    seasonal = timeaxis.step_of(series.index).season > 1
    return max(min(120 if seasonal else 30, len(series) // 4), 1)


def show_model_checks(view: View, models: Mapping[str, Arima], label: str) -> None:
    """The correlograms and the residuals' test of the one yearly model that the user picks."""
    names = {name: f"{name}: {model.name}" for name, model in models.items()}
    name = controls.choice(f"{view.page.key}.checked", label, names)
    for series in ("differenced", "residuals"):
        view.chart(figures.arima_correlogram(models[name], series, name))
    view.table(models[name].residual_table(), f"Ljung-Box test of the residuals, {name}")


def last_days(view: View) -> pd.Series | None:
    return view.run(
        "last_days", engine.forecasting.last_days, view.station, how=view.preparation.get("how")
    )


def predictability(view: View) -> Predictability:
    """The test behind the diagnosis's answer, of the same series."""
    scored = view.prepare("scored", use="tests")
    return view.run("predictability", engine.forecasting.predictability, scored)


def can_it_be_forecast(view: View) -> tuple[str, int | None]:
    """The answer, and for how many steps the skill lasts; neither if it cannot be judged."""
    try:
        test = predictability(view)
    except InputError:
        return "", None
    return f"Can the record be forecast? {test.headline}", test.lasts


def show_finding(view: View, task: Task, result: Forecast, *before: str, note: str = "") -> None:
    unit = task.prepared.unit
    luck = "One forecast says little about a method: Compare forecasts scores it from many origins."
    if task.split.observed.count():
        # What followed is known, so the answer is how the forecast did, and not what to expect.
        headline = task.split.headline_of(result)
    else:
        headline = result.headline_in(unit, task.prepared.quantity)
    view.finding(
        headline,
        *before,
        result.finding(unit),
        result.chances_in_words(unit),
        task.split.verdict(result, unit),
        note=phrases.joined(note, result.warning),
        caveats=[*result.caveats, luck],
    )


def show_forecast(view: View, task: Task, result: Forecast, *before: str) -> None:
    """The finding and the main figure."""
    show_finding(view, task, result, *before)
    view.plot(result, observed=task.split.observed)
