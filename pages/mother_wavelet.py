"""Mother-wavelet choice, across the station's annual and flood-season series."""

from typing import Any

import streamlit as st

import engine
from engine.account.checks import level_check
from engine.figures import wavelets as figures
from engine.records.aggregation import season_months
from engine.records.summary import flood_season
from pages._shell import controls, settings
from pages._shell.preparation_picker import MONTHS
from pages._shell.view import current_view

view = current_view()
seasons: dict[str, dict[str, Any]] = {"Annual": {"months": None}}
series = {"Annual": view.prepare("annual", use="tests", **seasons["Annual"])}
side, main = view.layout()
with side:
    against = controls.choice(
        "mother-wavelet.against",
        "Changepoints to find",
        {"published": "Published trajectory", "confirmed": "Confirmed shifts"},
        radio=True,
    )
    tolerance = controls.slider(
        "mother-wavelet.tolerance",
        "A hit may be off by (steps)",
        0,
        5,
        0,
        help="The paper counts exact hits only.",
    )
    penalty = controls.slider(
        "mother-wavelet.penalty",
        "Penalty for a change",
        0.5,
        4.0,
        2.0,
        0.25,
        "A lower penalty lets each wavelet report more changes, and more false ones.",
    )
    if view.station.step.length >= 1:
        view.caveats.append(
            "A yearly record has no flood season, so there is no second series to break ties."
        )
    else:
        first, last = flood_season(view.station.series)
        months = season_months(
            controls.choice("mother-wavelet.first", "Flood season from", MONTHS, first),
            controls.choice("mother-wavelet.last", "Flood season to", MONTHS, last),
        )
        seasons["Flood season"] = {"step": "year", "months": months}
        series["Flood season"] = view.prepare("flood", use="tests", **seasons["Flood season"])

with main:
    results = {}
    for k, (name, prepared) in enumerate(series.items(), start=1):
        unbroken = None
        if prepared.series.hasnans:
            unbroken = view.prepare(f"unbroken_{k}", **seasons[name]).series
            view.caveats.append("The wavelets run over estimates in the gaps; the tests do not.")
        results[name] = view.run(
            f"changes_{k}",
            engine.find_changepoints,
            prepared.series,
            penalty=penalty,
            unbroken=unbroken,
        )
        view.caveats += [caveat for caveat in results[name].caveats if "left out" in caveat]
choice = view.run(
    "choice", engine.change.choose_mother_wavelet, results, against=against, tolerance=tolerance
)
hint = "A lower penalty or a wider tolerance may give a hit." * (
    choice.ranking.empty
    and any(choice.trajectories.values())
    and not any("left out" in caveat for caveat in view.caveats)
)
view.finding(
    choice.finding(),
    hint,
    level_check(view.account()),
    caveats=[
        "Among 59 wavelets one may hit a date by luck, and a change of variance is not a shift of"
        " level."
    ],
)
with side:
    shown = (
        controls.choice("mother-wavelet.series", "Series shown", {name: name for name in series})
        if len(series) > 1
        else "Annual"
    )
    if st.button(f"Open the scalogram with {choice.wavelet(shown)}", type="primary", wrap=True):
        settings.go("wavelet-transform", {"wavelet-transform.wavelet": choice.wavelet(shown)})
with main:
    view.chart(figures.detections(choice, shown, results[shown], against, series[shown].label))

with view.tabs("Ranking", "All detections") as tab:
    if tab == "Ranking":
        view.table(
            choice.ranking.rename(columns=str.capitalize), "Wavelets with a hit, the best first"
        )
    else:
        view.table(results[shown].candidates.rename(columns=str.capitalize), "Candidates")
