"""Window lengths for SSA: the periodogram's candidates, compared on held-out values."""

import streamlit as st

import engine
from engine import phrases, timeaxis
from engine.figures import spectrum as figures
from engine.figures.common import steps_title
from engine.spectrum.decomposition import FORECASTS
from pages._shell import controls, settings
from pages._shell.view import current_view

view = current_view()
prepared = view.prepare(forecasting=True)
x = prepared.series
spectrum = view.run("spectrum", engine.spectrum.periodogram, x)
windows = spectrum.windows()
view.finding(
    spectrum.finding(),
    "They are not tested, as any peak may serve as a window.",
    f"The candidate windows are {phrases.listing(windows) or 'none'} steps.",
    caveats=["A periodogram of pure noise has peaks too. Diagnosis tests which cycles are real."],
)
side, main = view.layout()
with main:
    view.chart(figures.periodogram(spectrum, prepared.unit))
with side:
    st.markdown("**Open SSA with a window of**")
    buttons = st.container(horizontal=True, gap="xsmall")
    st.caption(f"N is the record's length, {len(x):,} values.")
    for length, reason in windows.items():
        if buttons.button(f"{length:,} ({reason})"):
            settings.go("ssa", {"ssa.window": length})

with view.tabs("Window comparison", "Unit-root check") as tab:
    if tab == "Unit-root check":
        view.table(
            view.run("tests", engine.dependence.stationarity_tests, x), "Tests of stationarity"
        )
    else:
        view.run("whole", engine.forecasting.hold_out, x, 0)
        side, main = view.layout()
        with side:
            usual = 5 * timeaxis.step_of(x.index).season
            held = controls.slider(
                "ssa-window.held_out",
                steps_title("Held out", x.index),
                1,
                min(len(x) // 5, 120),
                max(usual, 10),
            )
            share = (
                controls.slider(
                    "ssa-window.share",
                    "Variance to keep (%)",
                    20,
                    90,
                    67,
                    help="Each window keeps the fewest components that hold this much.",
                )
                / 100
            )
            method = controls.choice("ssa-window.method", "Forecast", FORECASTS, "components")
            look_ahead = controls.toggle(
                "ssa-window.look_ahead",
                "Add look-ahead",
                help="Shows how much seeing the held-out values flatters a forecast.",
            )
        with main:
            trying = engine.spectrum.try_windows
            trials = view.run("honest", trying, x, held, method=method, filled=prepared.estimated)
            tables = {"Forecast": view.run("table", trials.table, share)}
            if look_ahead:
                trials = view.run(
                    "ahead", trying, x, held, look_ahead=True, filled=prepared.estimated
                )
                tables["Decomposed with the held-out values: not a forecast"] = view.run(
                    "flattered", trials.table, share
                )
            split = view.run(
                "split", engine.forecasting.hold_out, x, held, filled=prepared.estimated
            )
            view.chart(
                figures.window_errors(tables, split.baseline_error("RMSE"), prepared.unit, x.index)
            )
        view.table(tables["Forecast"], "Fit, and scores on the held-out values")
        view.caveats.append(
            "Picking the best row here would use the held-out values. SSA forecast chooses within"
            " the training years."
        )
