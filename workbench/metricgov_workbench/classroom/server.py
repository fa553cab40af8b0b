"""The web server and its guards. It serves this machine's own browser and nobody else."""

import errno
import os
import socket
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from importlib.resources import files
from pathlib import PurePath

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from metricgov import InvalidInput

from .workers import Overdue, Reply, Worker

LOOPBACK = "127.0.0.1"
MAX_BODY = 2_000_000
VIEW_SECONDS, TOOL_SECONDS = 15, 30

_MEDIA_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}

Endpoint = Callable[[Request], Awaitable[Response]]


def listen(port: int) -> socket.socket:
    listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    if os.name == "posix":  # on Windows this would let two servers share the port
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((LOOPBACK, port))
        listener.listen()
    except OSError as error:
        listener.close()
        cause = "is in use" if error.errno == errno.EADDRINUSE else f"is closed: {error.strerror}"
        raise InvalidInput(
            f"port {port} {cause}; choose another with --port, or --port 0 for any free one"
        ) from None
    return listener


def serve(listener: socket.socket) -> None:
    """Until interrupted."""
    config = uvicorn.Config(
        build_app(listener.getsockname()[1]),
        log_level="error",
        server_header=False,
        proxy_headers=False,
        ws="none",
        limit_concurrency=64,
        timeout_graceful_shutdown=2,
    )
    _Server(config).run(sockets=[listener])


class _Server(uvicorn.Server):
    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        if isinstance(app := self.config.app, Starlette):
            app.state.close_workers()  # or uvicorn would wait for a search, then cancel it noisily
        await super().shutdown(sockets)


def build_app(port: int, *, view_seconds: float = VIEW_SECONDS) -> Starlette:
    # Two workers, so that a long search never holds up a drag.
    views, tools = Worker(_load, seconds=view_seconds), Worker(_load, seconds=TOOL_SECONDS)
    assets = {entry.name: entry for entry in files(__package__).joinpath("static").iterdir()}
    names = (LOOPBACK, "localhost")
    hosts = {f"{name}:{port}" for name in names} | set(names if port == 80 else ())

    def guarded(endpoint: Endpoint) -> Endpoint:
        async def checked(request: Request) -> Response:
            host = request.headers.get("host", "").lower()
            if host not in hosts:
                response = _refusal(403, f"open the classroom at http://{LOOPBACK}:{port}/")
            elif request.headers.get("origin", f"http://{host}") != f"http://{host}":
                response = _refusal(403, "requests from other sites are refused")
            else:
                response = await endpoint(request)
            response.headers.update(_HEADERS)
            return response

        return checked

    async def asset(request: Request) -> Response:
        name = request.path_params["name"] or "index.html"
        if name not in assets or PurePath(name).suffix not in _MEDIA_TYPES:
            return _refusal(404, "there is no such page")
        return Response(assets[name].read_bytes(), media_type=_MEDIA_TYPES[PurePath(name).suffix])

    def close_workers() -> None:
        views.close()
        tools.close()

    @asynccontextmanager
    async def lifespan(app: Starlette) -> AsyncIterator[None]:
        views.start()
        try:
            yield
        finally:
            close_workers()

    routes = [
        Route("/view", guarded(_answered_by(views)), methods=["POST"]),
        Route("/tool", guarded(_answered_by(tools)), methods=["POST"]),
        Route("/{name:path}", guarded(asset)),
    ]
    app = Starlette(routes=routes, lifespan=lifespan)
    app.state.close_workers = close_workers
    return app


def _answered_by(worker: Worker) -> Endpoint:
    async def endpoint(request: Request) -> Response:
        if request.headers.get("content-type", "").split(";")[0].strip() != "application/json":
            return _refusal(415, "a request must be application/json")
        body = bytearray()
        try:
            async for chunk in request.stream():
                body += chunk
                if len(body) > MAX_BODY:
                    return _refusal(413, f"a request is limited to {MAX_BODY:,} bytes")
            status, reply = await run_in_threadpool(worker.ask, bytes(body))
        except ClientDisconnect:
            return _refusal(400, "the request was cut short")
        except Overdue as error:
            return _refusal(503, str(error))
        return Response(reply, status, media_type="application/json")

    return endpoint


def _refusal(status: int, cause: str) -> Response:
    return JSONResponse({"error": cause}, status)


def _load() -> Callable[[bytes], Reply]:
    from .answers import answer  # only the workers need the engine and NumPy

    return answer
