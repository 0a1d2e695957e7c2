"""The recommended forecast, or any other method with its defaults."""

import engine
from engine.forecasting import METHODS
from pages._shell.layout.view import current_view
from pages._shell.widgets import controls
from pages._shell.widgets.forecast_parts import forecast_task, show_forecast

view = current_view()
side, main = view.layout()
with side:
    method = controls.choice("forecast.method", "Method", METHODS)
    task = forecast_task(view)
with main:
    result = view.run(
        "result",
        engine.forecast,
        task.split.training,
        task.steps,
        method,
        task.level,
        nonnegative=view.station.nonnegative,
        filled=task.split.filled,
    )
    show_forecast(view, task, result)

with view.tabs("Values"):
    view.table(result.table(), "Forecast and interval")
