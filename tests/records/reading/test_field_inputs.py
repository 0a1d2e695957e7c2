"""Files in real layouts that were once misread, each against its `expected.json`."""

import json

import pandas as pd
import pytest

import engine
from tests.conftest import SHARED

FOLDER = SHARED / "field-inputs"
EXPECTED = (
    json.loads((FOLDER / "expected.json").read_text("utf-8")) if FOLDER.is_dir() else {"": {}}
)


@pytest.mark.usefixtures("shared")
@pytest.mark.parametrize("name", EXPECTED)
def test_the_first_series_is_read_right_with_no_options(name):
    expected, reading = EXPECTED[name], engine.read(FOLDER / name)
    station = reading.station()
    values = station.series.dropna()
    found = {
        "step": reading.step,
        "count": len(values),
        "sum": pytest.approx(values.sum()),
        "unit": station.unit,
        "kind": station.kind,
    }
    assert {key: expected.get(key, value) for key, value in found.items()} == found
    assert values.index[[0, -1]].tolist() == [
        pd.Timestamp(expected[end]) for end in ("first", "last")
    ]
