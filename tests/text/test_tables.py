import pandas as pd

from engine import timeaxis
from engine.text.tables import readable, to_csv


def test_text_that_would_run_as_a_formula_is_defused_and_numbers_are_not():
    table = pd.DataFrame({"=name": ["+1", "@x", "ok"], "value": [-1.5, 2, 3]})
    assert to_csv(table).decode("utf-8-sig").split() == [
        "'=name,value",
        "'+1,-1.5",
        "'@x,2.0",
        "ok,3.0",
    ]


def test_dates_are_written_no_finer_than_the_step():
    table = pd.DataFrame({"when": pd.to_datetime(["1899-01-01", None])})
    assert readable(table, timeaxis.STEPS["year"])["when"].tolist() == ["1899", ""]
    assert readable(table, timeaxis.STEPS["month"])["when"].tolist() == ["1899-01", ""]
