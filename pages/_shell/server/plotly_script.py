"""Serving the plotly.js that comes with plotly, so that figures need no other host."""

from importlib.metadata import version

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

# Relative to a page's address, and so good under any base path.
ADDRESS = f"plotly-{version('plotly')}.js"


def route() -> Route:
    def serve(_: Request) -> Response:
        from plotly.offline import get_plotlyjs

        # Compressing it anew for each browser would stall the server.
        headers = {"Cache-Control": "max-age=31536000, immutable", "Content-Encoding": "identity"}
        return Response(get_plotlyjs(), headers=headers, media_type="text/javascript")

    return Route("/{base:path}" + ADDRESS, serve)


def announced(app: ASGIApp) -> ASGIApp:
    """Middleware that has the browser fetch the script along with the page."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        async def with_link(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                if headers.get("Content-Type", "").startswith("text/html"):
                    headers.append("Link", f"<{ADDRESS}>; rel=preload; as=script")
            await send(message)

        await app(scope, receive, with_link)

    return serve
