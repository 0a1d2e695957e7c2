"""A cache of results, shared by all sessions and bounded in entries and in bytes.

A key names the data by a digest of its values, so a session can reach only what it could have
computed itself.
"""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np
import pandas as pd

T = TypeVar("T")


class Cache:
    """Drops the least recently used results first, but always keeps the newest."""

    def __init__(self, entries: int, megabytes: float) -> None:
        self._limits = entries, megabytes * 1e6
        self._items: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._under_way: dict[Hashable, threading.Event] = {}
        self._lock = threading.Lock()

    def get(
        self, key: Hashable, compute: Callable[[], T], waiting: Callable[[], None] | None = None
    ) -> T:
        """The result for `key`. While another session computes it, `waiting` is called instead."""
        mine = threading.Event()
        while True:
            with self._lock:
                if key in self._items:
                    self._items.move_to_end(key)
                    return self._items[key][0]
                ended = self._under_way.setdefault(key, mine)
            if ended is mine:
                break
            if not ended.wait(0.1) and waiting is not None:
                waiting()
        try:
            return self._keep(key, compute())
        finally:
            with self._lock:
                self._under_way.pop(key).set()

    def _keep(self, key: Hashable, value: T) -> T:
        # Results derive more arrays after they are made, about as much again.
        size = 2 * size_of(value)
        with self._lock:
            self._items[key] = value, size
            while len(self._items) > 1 and (
                len(self._items) > self._limits[0]
                or sum(size for _, size in self._items.values()) > self._limits[1]
            ):
                self._items.popitem(last=False)
        return value


def size_of(value: object, depth: int = 4) -> int:
    """About how many bytes of data a result holds."""
    if isinstance(value, np.ndarray | bytes):
        return len(value) if isinstance(value, bytes) else value.nbytes
    if isinstance(value, pd.Series | pd.DataFrame):
        return 8 * (value.size + len(value))
    parts = (
        value
        if isinstance(value, list | tuple)
        else value.values()
        if isinstance(value, dict)
        else getattr(value, "__dict__", {}).values()
    )
    return sum(size_of(part, depth - 1) for part in parts) if depth else 0


RESULTS = Cache(entries=256, megabytes=200)
