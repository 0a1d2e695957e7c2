import numpy as np
import pandas as pd
import pytest

import engine
from engine import timeaxis

METHODS = {
    "autocorrelation": lambda x: engine.autocorrelation(x, 2),
    "select_order": engine.select_order,
    "cumulative_anomaly": engine.cumulative_anomaly,
    "mann_kendall": engine.mann_kendall,
    "sequential_mann_kendall": engine.sequential_mann_kendall,
    "find_changepoints": engine.find_changepoints,
    "cwt": engine.cwt,
    "ssa": lambda x: engine.ssa(x, 5),
    "diagnose": engine.diagnose,
}
UNUSABLE = {
    "no values": [np.nan] * 40,
    "too short": [1, 2],
    "constant": [3] * 40,
    "infinite": [1, np.inf] * 20,
    "numbers": ["a"] * 40,
}


@pytest.mark.parametrize("cause", UNUSABLE)
@pytest.mark.parametrize("method", METHODS)
def test_an_unusable_record_gets_a_message_with_its_cause(method, cause):
    with pytest.raises(engine.InputError, match=cause):
        METHODS[method](UNUSABLE[cause])


@pytest.mark.parametrize("method", ["autocorrelation", "select_order", "cwt", "ssa"])
def test_an_absent_row_is_a_gap_just_as_nan_is(method, nile):
    for gappy in (nile.drop(nile.index[30]), nile.mask(nile.index == nile.index[30])):
        with pytest.raises(engine.InputError, match="1 missing value, the first after 1900"):
            METHODS[method](gappy)


@pytest.mark.parametrize(
    ("frequency", "name"),
    [
        ("YS", "year"),
        ("YE", "year"),
        ("QS", "quarter"),
        ("MS", "month"),
        ("ME", "month"),
        ("W", "week"),
        ("D", "day"),
        ("6h", "6 hours"),
    ],
)
@pytest.mark.parametrize("zone", [None, "America/Denver"])
def test_an_index_is_continued_as_pandas_would(frequency, name, zone):
    whole = pd.date_range("1999-03-01", periods=60, freq=frequency, tz=zone)
    assert timeaxis.step_of(whole[:30]).name == name
    assert timeaxis.future_index(whole[:30], 30).tolist() == whole[30:].tolist()


def test_every_public_name_exists():
    assert all(hasattr(engine, name) for name in engine.__all__)
    assert issubclass(engine.InputError, ValueError)
