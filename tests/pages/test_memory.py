import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from pages._shell.memory import Cache


def test_the_least_recently_used_is_dropped_beyond_the_size():
    cache = Cache(entries=10, megabytes=4)
    first = {key: cache.get(key, lambda: np.zeros(100_000)) for key in "ab"}
    cache.get("a", list)
    cache.get("c", lambda: np.zeros(100_000))
    assert (cache.get("a", list) is first["a"], cache.get("b", list)) == (True, [])


@pytest.mark.parametrize(("abandoned", "expected"), [(False, "first"), (True, "second")])
def test_a_second_session_shares_the_firsts_work_or_takes_it_over(abandoned, expected):
    cache, begun, waited = Cache(10, 4), threading.Event(), threading.Event()

    def slow():
        begun.set()
        waited.wait(30)
        if abandoned:
            raise InterruptedError
        return "first"

    with ThreadPoolExecutor() as pool:
        pool.submit(cache.get, "key", slow)
        begun.wait(30)
        assert cache.get("key", lambda: "second", waited.set) == expected
