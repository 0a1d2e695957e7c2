"""A tab's files and figures, kept on the server across a reload or a dropped connection.

They are found by the browser's secret together with a name in the tab's address, so a link gives
nobody else access, and two tabs do not take each other's files.
"""

import secrets
import threading
import time
from collections import OrderedDict
from collections.abc import Hashable
from typing import Any

import streamlit as st

from ..server.browser_key import COOKIE
from . import settings
from .cache import size_of

_KEPT = ("upload", "second_upload", "collected")


class Shelf:
    """Holds values for some `hours` since they were last put there, and drops the oldest first."""

    def __init__(self, entries: int, megabytes: float, hours: float) -> None:
        self._entries, self._bytes, self._seconds = entries, megabytes * 1e6, hours * 3600
        self._items: OrderedDict[Hashable, tuple[Any, int, float]] = OrderedDict()
        self._lock = threading.Lock()

    def put(self, key: Hashable, value: Any, size: int) -> None:
        with self._lock:
            self._items.pop(key, None)
            self._items[key] = value, size, time.monotonic()
            self._trim()

    def get(self, key: Hashable) -> Any:
        with self._lock:
            self._trim()
            return self._items.get(key, (None,))[0]

    def _trim(self) -> None:
        while self._items and (
            len(self._items) > self._entries
            or sum(size for _, size, _ in self._items.values()) > self._bytes
            or time.monotonic() - next(iter(self._items.values()))[2] > self._seconds
        ):
            self._items.popitem(last=False)


SHELF = Shelf(entries=200, megabytes=500, hours=12)


def restore() -> None:
    """In a new session, take back what the tab had."""
    if (
        "page" in st.session_state
        or (kept := SHELF.get(_key(st.query_params.get(settings.TAB)))) is None
    ):
        return
    st.session_state.update(kept | {"settings": dict(kept["settings"])})


def keep() -> None:
    """Shelve what the tab has that its address cannot carry, if anything."""
    state = st.session_state
    held = {name: state[name] for name in _KEPT if state.get(name)}
    own = {
        name: value for name, value in settings.current().items() if not settings.is_public(name)
    }
    if (held or own or settings.TAB in state) and st.context.cookies.get(COOKIE):
        # Each session has a name of its own, as a duplicated tab goes its own way.
        name = state.setdefault(settings.TAB, secrets.token_urlsafe(6))
        SHELF.put(_key(name), held | {"settings": own}, size_of(held, depth=8))


def _key(name: str | None) -> tuple[object, str | None]:
    return st.context.cookies.get(COOKIE), name
