"""A secret for each browser, in a cookie, under which the server keeps that browser's files."""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

COOKIE = "hydrolens_browser"


def issued(app: ASGIApp) -> ASGIApp:
    """Middleware that sends the secret with a browser's first page. It lasts until that closes."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        async def with_cookie(message: Message) -> None:
            if message["type"] == "http.response.start":
                secure = "; Secure" if scope["scheme"] == "https" else ""
                cookie = (
                    f"{COOKIE}={secrets.token_urlsafe()}; Path=/; HttpOnly; SameSite=Lax{secure}"
                )
                MutableHeaders(scope=message).append("Set-Cookie", cookie)
            await send(message)

        await app(scope, receive, with_cookie if _is_first_page(scope) else send)

    return serve


def _is_first_page(scope: Scope) -> bool:
    if scope["type"] != "http":
        return False
    request = Request(scope)
    return "text/html" in request.headers.get("Accept", "") and COOKIE not in request.cookies
