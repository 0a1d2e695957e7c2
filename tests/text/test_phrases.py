import pytest

from engine.text import phrases


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (0.0457, "0.0457"),
        (12_000_000, "12,000,000"),
        (-1.23e10, "-1.23×10¹⁰"),
        (4.6e-5, "4.6×10⁻⁵"),
    ],
)
def test_a_number_in_a_sentence_is_never_in_a_computers_notation(value, text):
    assert phrases.amount(value) == text
