"""The cluster-regression ARIMA model."""

import streamlit as st

import engine
from engine.figures import forecasting as figures
from engine.forecasting.cluster import LINKAGES
from pages._shell import controls
from pages._shell.forecast_parts import forecast_task, show_forecast
from pages._shell.view import current_view

view = current_view()
side, main = view.layout()
with side:
    classes = controls.slider("cluster-arima.classes", "Classes of months", 1, 8, 3)
    linkage = controls.choice("cluster-arima.linkage", "Linkage", LINKAGES)
    task = forecast_task(view, monthly=True)
    with controls.folded("The paper's variants"):
        trimmed = controls.toggle(
            "cluster-arima.trimmed",
            "Trimmed mean",
            help="Leaves each class's maximum and minimum out of its mean.",
        )
        add_one = controls.toggle(
            "cluster-arima.add_one",
            "Box-Cox of x + 1",
            help="As published. The result then depends on the unit.",
        )
x, year_start = task.split.training, view.preparation.get("year_start", 1)
with main:
    model = view.run(
        "model",
        engine.forecasting.cluster_arima,
        x,
        classes,
        linkage=linkage,
        trimmed=trimmed,
        year_start=year_start,
        add_one=add_one,
    )
    result = view.run(
        "result", model.forecast, task.steps, task.level, nonnegative=view.station.nonnegative
    )
    show_forecast(view, task, result, model.finding())

with view.tabs(
    "Dendrogram", "Box-Cox", "Class series", "Regressions", "ARIMA models", "Values"
) as tab:
    if tab == "Dendrogram":
        view.chart(figures.dendrogram(model))
    elif tab == "Box-Cox":
        view.chart(
            figures.series_panels(
                "Before and after Box-Cox",
                {task.prepared.label: x, "Transformed": model.transformed},
            )
        )
        st.caption(
            f"The power is {model.transform.power:.2f}."
            if model.transform.name == "boxcox"
            else "The record has negative values, so it is not transformed."
        )
    elif tab == "Class series":
        view.chart(figures.class_series(model))
    elif tab == "Regressions":
        view.table(model.regression(), "Each month on its class's maximum, minimum and mean")
    elif tab == "ARIMA models":
        view.table(model.models(), "A model for each series")
    else:
        view.table(result.table(), "Forecast and interval")
