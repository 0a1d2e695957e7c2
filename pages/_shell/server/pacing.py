"""Timing a run's messages, so that the browser draws its figures first.

The browser renders the whole page again when told that a run has begun, for each table, and when
told that the run has ended. All would keep a figure waiting, so they are told a moment later.

This reads Streamlit's private messages, which may change in any release. At the first one that it
does not understand, it sends what it holds and steps aside for the rest of the connection.
"""

import asyncio
from contextlib import suppress
from typing import NamedTuple

from starlette.types import ASGIApp, Message, Receive, Scope, Send

# In seconds: how long a run goes on before it shows as running, and a figure's head start.
QUIET, HEAD_START = 0.25, 0.12
_BOUNDS = ("new_session", "script_finished", "session_status_changed")


def paced(app: ASGIApp) -> ASGIApp:
    """Middleware for `st.App`."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        await app(scope, receive, Pacer(send).send if scope["type"] == "websocket" else send)

    return serve


class _Reading(NamedTuple):
    kind: str | None
    starts_run: bool
    is_figure: bool


def _read(message: Message) -> _Reading | None:
    """What the message is, or None if it is not as expected."""
    try:
        from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

        content = ForwardMsg.FromString(message.get("bytes") or b"")
        if any(name not in ForwardMsg.DESCRIPTOR.fields_by_name for name in _BOUNDS):
            return None
        return _Reading(
            content.WhichOneof("type"),
            content.session_status_changed.script_is_running,
            content.delta.new_element.HasField("bidi_component"),
        )
    except Exception:
        return None


class Pacer:
    """One browser's outgoing messages. All are sent, and only "running" loses its place."""

    def __init__(self, send: Send) -> None:
        self._send = send
        self._running: list[Message] = []
        self._behind: list[Message] = []
        self._drawing = self._aside = False
        self._timer: asyncio.Task[None] | None = None
        self._order = asyncio.Lock()

    async def send(self, message: Message) -> None:
        content = None if self._aside else _read(message)
        async with self._order:
            if content is None:
                self._aside = True
                await self._release()
                await self._send(message)
            elif content.starts_run:
                self._running.append(message)
                self._release_in(QUIET)
            elif content.is_figure:
                self._behind.append(message)
                await self._empty(self._behind)
                self._drawing = True
                self._release_in(HEAD_START)
            elif self._drawing and content.kind not in ("new_session", None):
                self._behind.append(message)
            else:
                if content.kind in (*_BOUNDS, None):
                    await self._release()
                await self._send(message)

    def _release_in(self, seconds: float) -> None:
        async def later() -> None:
            await asyncio.sleep(seconds)
            async with self._order:
                # The browser may have left meanwhile.
                with suppress(OSError, RuntimeError):
                    await self._release()

        if self._timer is not None:
            self._timer.cancel()
        self._timer = asyncio.create_task(later())

    async def _release(self) -> None:
        self._drawing = False
        await self._empty(self._running)
        await self._empty(self._behind)

    async def _empty(self, held: list[Message]) -> None:
        while held:
            await self._send(held.pop(0))
