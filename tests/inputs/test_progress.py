from functools import partial

import pytest

import engine
from engine.inputs.progress import open_ended


def test_open_ended_work_is_half_done_after_its_usual_steps_and_never_whole():
    reported = []
    advance = open_ended(reported.append, 2)
    for _ in range(6):
        advance()
    assert reported == [1 / 3, 2 / 4, 3 / 5, 4 / 6, 5 / 7, 6 / 8]


SEARCHES = {
    "changepoints": engine.find_changepoints,
    "diagnosis": engine.diagnose,
    "arima": partial(engine.forecasting.arima, order=(1, 0, 1)),
    **{
        method: partial(engine.forecast, steps=12, method=method)
        for method in ("sarima", "cluster", "ssa", "monthly-arima")
    },
}


@pytest.mark.parametrize("name", SEARCHES)
def test_a_search_reports_its_progress_and_can_be_abandoned(fort_collins, name):
    def abandon(done):
        raise InterruptedError(done)

    with pytest.raises(InterruptedError) as stopped:
        SEARCHES[name](fort_collins["1980":], progress=abandon)
    assert 0 < stopped.value.args[0] < 1
