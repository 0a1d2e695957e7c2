"""Figures of the Monte Carlo experiments."""

import numpy as np
import pandas as pd

from .chart import SERIES, Axis, Chart, Layer, Line, Panel, Points, Rule

_FACTORS = {
    "mean": "Mean",
    "variation": "Variation Cv",
    "skewness": "Skewness Cs",
    "initial": "Initial value",
}


def theory_against_simulation(table: pd.DataFrame) -> Chart:
    layers: list[Layer] = [
        Rule("Theory", y=[0], dash="solid"),
        Points("Ours", table["theory"], table["simulated"] - table["theory"]),
        Points(
            "The paper's",
            table["theory"],
            table["paper simulated"] - table["theory"],
            colour="red",
            symbol="circle-open",
        ),
    ]
    return Chart(
        "Simulated r against theory",
        [Panel(layers, x=Axis("r from theory"), y=Axis("Simulated minus theory"))],
    )


def accuracy(table: pd.DataFrame) -> Chart:
    panels = []
    for model, rows in table.groupby("model", sort=False):
        layers: list[Layer] = []
        for name, colour in zip(("CCIC", "AIC", "BIC"), SERIES, strict=False):
            cells = rows[rows["criterion"] == name]
            layers += [
                Line(name, cells["n"], cells["ours"], colour=colour, markers=True),
                Line(f"{name}, paper", cells["n"], cells["paper"], colour=colour, dash="dot"),
            ]
        panels.append(
            Panel(
                layers,
                x=Axis("Length n"),
                y=Axis("True order found (%)", limits=(0, 100)),
                title=model,
            )
        )
    return Chart("Accuracy of the criteria", panels, columns=3, share_y=True, height=440)


def factors(table: pd.DataFrame) -> Chart:
    groups = list(table.groupby("factor", sort=False))
    panels = [
        Panel(
            [Line(name, rows["value"], rows[column], colour=colour, markers=True, legend=False)],
            x=Axis(_FACTORS[factor]),
            y=Axis(name, limits=limits),
        )
        for column, name, limits, colour in zip(
            ("r", "accuracy"),
            ("Mean r", "CCIC right (%)"),
            ((0, 1), (50, 103)),
            SERIES,
            strict=False,
        )
        for factor, rows in groups
    ]
    return Chart(
        "What moves r and CCIC's accuracy",
        panels,
        columns=4,
        share_x=True,
        share_y=True,
        height=460,
    )


def signal_to_noise(table: pd.DataFrame) -> Chart:
    snr = np.sort(table["snr"])
    bins = table.groupby(table["snr"].rank(method="first").sub(1) * 8 // len(table))
    layers: list[Layer] = [
        Points("One record", table["snr"], table["r"], colour="sky", size=4),
        Line("Eq. 33", snr, np.sqrt(snr / (1 + snr))),
        Line(
            "Share that CCIC gets right",
            bins["snr"].median(),
            bins["right"].mean(),
            colour="green",
            markers=True,
        ),
        Rule(
            "5% and 1% thresholds of r",
            y=table.filter(like="threshold").iloc[0],
            colour="red",
            dash="dot",
        ),
    ]
    return Chart(
        "Signal-to-noise ratio",
        [Panel(layers, x=Axis("Signal-to-noise ratio", log=True), y=Axis("r, or share right"))],
        height=440,
    )
