from tests.mutations import try_one


def test_a_damaged_file_is_opened_or_refused_and_never_crashes():
    assert {try_one(seed) for seed in range(1000)} == {"opened", "refused"}
