from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import engine
from engine.records.samples import sample_names


def spoilt(key, change):
    station = engine.sample(key)
    return station, replace(station, series=change(station.series.copy()))


def at(date, value):
    return lambda x: x.mask(x.index == date, value)


@pytest.mark.parametrize("key", sample_names())
def test_a_sample_station_raises_no_doubt(key):
    assert [doubt.text for doubt in engine.doubts(engine.sample(key))] == []


@pytest.mark.parametrize(
    ("key", "change", "check", "lost"),
    [
        ("053005", at("1950-06-01", -5), "impossible", 1),
        ("053005", at("1950-06-01", 30_000), "impossible", 1),
        ("053005", at("1950-06-01", 2500), "outlier", 1),
        ("nile", at("1900-01-01", 8400), "outlier", 1),
        ("USGS-01463500", lambda x: x.mask(x.index.year == 1980, 123.4), "stuck", 366),
        ("053005", lambda x: x.mask(x.index.year.isin([1950, 1951]), 0), "stuck", 24),
        ("nile", lambda x: pd.concat([x, pd.Series([900.0], [pd.Timestamp("2171")])]), "date", 0),
    ],
)
def test_a_fault_raises_one_doubt_whose_remedy_removes_just_it(key, change, check, lost):
    station, bad = spoilt(key, change)
    assert [doubt.key for doubt in engine.doubts(bad)] == [check]
    mended = engine.corrected(bad, [check])
    assert mended.series.count() == station.series.count() - lost
    assert (engine.doubts(mended), "Corrected for" in mended.credit) == ([], True)


@pytest.mark.parametrize(
    ("key", "factor"),
    [("nile", 1000), ("053005", 1 / 25.4), ("USGS-01463500", 35.31), ("053005", 10)],
)
def test_a_change_of_unit_is_dated_and_undone(key, factor):
    station, bad = spoilt(key, lambda x: x.mask(x.index.year < 1960, x * factor))
    assert [doubt.key for doubt in engine.doubts(bad)] == ["unit"]
    wrong = ~np.isclose(engine.corrected(bad, ["unit"]).series, station.series)
    assert wrong.sum() <= 2


def test_doubts_stand_at_the_top_of_the_report():
    report = engine.report.station_report(spoilt("nile", at("1900-01-01", -5))[1], doubts=["Mine."])
    page = engine.report.to_html(report).decode()
    assert (
        page.index("Mine.") < page.index("cannot be volume (-5 in 1900)") < page.index("Diagnosis")
    )
