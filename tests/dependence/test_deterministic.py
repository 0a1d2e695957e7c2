import numpy as np
import pytest

import engine
from engine.dependence import separate


def test_given_parts_are_recovered_exactly(nile):
    t = np.arange(100)
    x = nile * 0 + 5 * (t >= 40) + 0.1 * t + 2 * np.sin(2 * np.pi * t / 8)
    parts = separate(x, jumps=["1911"], trend=True, periods=[8])
    assert [parts.steps["size"][0], parts.slope, parts.cycles["amplitude"][0]] == pytest.approx(
        [5, 0.1, 2]
    )
    with pytest.raises(engine.InputError, match="nothing is left"):
        parts.require_remainder()


def test_the_parts_add_up_to_the_record(fort_collins):
    parts = separate(fort_collins)
    assert "season" in parts.components
    np.testing.assert_allclose(
        parts.components.sum(axis=1) + parts.remainder + fort_collins.mean(),
        fort_collins,
        atol=1e-9,
    )


def test_each_part_can_be_refused(nile):
    assert separate(nile, jumps=[], trend=False, periods=[]).components.columns.empty
