"""Serves the live page on loopback, and answers no other page."""

import json
import secrets
import sys
import threading
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any

from ...errors import ArgumentError, ProxemicaError
from ..page import web_file
from .automata import Line, Plane
from .demo import Control, Demo, choice
from .situated import Life
from .worlds import City, Museum

DEMOS: dict[str, type[Demo]] = {
    "plane": Plane,
    "line": Line,
    "life": Life,
    "museum": Museum,
    "city": City,
}
_FILES = {
    "/": "view.html",
    "/style.css": "style.css",
    "/chart.js": "chart.js",
    "/view.js": "view.js",
}
_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript"}
_POLICY = "default-src 'self'; img-src data:; frame-ancestors 'none'"
_MOST_BYTES, _MOST_SESSIONS, _MOST_STEPS = 4096, 8, 100


class Server(ThreadingHTTPServer):
    """Each tab has a model of its own; those longest unused are dropped."""

    def __init__(self, port: int) -> None:
        super().__init__(("127.0.0.1", port), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/"
        self.hosts = {
            f"{name}:{self.server_port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")
        }
        self.sessions: dict[str, Demo] = {}
        self.lock = threading.Lock()

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError | TimeoutError):
            super().handle_error(request, client_address)

    def set_up(self, request: dict[str, Any]) -> dict[str, Any]:
        settings = request.get("settings", {})
        if not isinstance(settings, dict):
            raise ArgumentError("settings must be an object")
        demo = DEMOS[choice("model", "The model", DEMOS).checked(request.get("model"))](settings)
        self.sessions[session := secrets.token_hex(16)] = demo
        if len(self.sessions) > _MOST_SESSIONS:
            del self.sessions[next(iter(self.sessions))]
        return {"world": {**demo.world(), "session": session}, "state": demo.state("")}

    def go_on(self, path: str, request: dict[str, Any]) -> dict[str, Any]:
        session = str(request.get("session"))
        if session not in self.sessions:
            raise ArgumentError("this model is gone; press Set up")
        demo = self.sessions[session] = self.sessions.pop(session)
        if path == "/step":
            demo.step(Control("steps", "Steps", 1, high=_MOST_STEPS).checked(request.get("steps")))
        elif path == "/click":
            lattice = demo.lattice
            demo.click(
                Control("site", "The site", 0, high=lattice.columns * lattice.rows - 1).checked(
                    request.get("site")
                )
            )
        else:
            demo.act(
                choice("action", "The action", demo.actions or ["none"]).checked(
                    request.get("action")
                )
            )
        return {"state": demo.state(str(request.get("field")))}


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 10

    def log_message(self, format: str, *args: Any) -> None:
        """A running model makes dozens of requests a second."""

    def send(self, status: HTTPStatus, body: Any, kind: str = "application/json") -> None:
        data = (body if isinstance(body, str) else json.dumps(body)).encode()
        self.send_response(status)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Content-Length", str(len(data)))
        self.send_header("Content-Security-Policy", _POLICY)
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(data)

    def refuses_stranger(self) -> bool:
        """Another site can reach loopback through the user's browser, or by a name that it owns."""
        host = self.headers.get("Host", "")
        is_own = (
            host in self.server.hosts
            and self.headers.get("Origin", f"http://{host}") == f"http://{host}"
        )
        if not is_own:
            self.send(
                HTTPStatus.FORBIDDEN, {"error": f"only the page at {self.server.url} is answered"}
            )
        return not is_own

    def do_GET(self) -> None:
        if self.refuses_stranger():
            return
        if name := _FILES.get(self.path.partition("?")[0]):
            self.send(HTTPStatus.OK, web_file(name), _TYPES[name.rpartition(".")[2]])
        elif self.path == "/models":
            self.send(
                HTTPStatus.OK,
                {
                    name: {
                        "title": demo.title,
                        "about": demo.__doc__,
                        "controls": [*map(vars, demo.controls)],
                    }
                    for name, demo in DEMOS.items()
                },
            )
        else:
            self.send(HTTPStatus.NOT_FOUND, {"error": "there is no such page"})

    def read_request(self) -> dict[str, Any]:
        length = self.headers.get("Content-Length", "")
        if (
            self.headers.get_content_type() != "application/json"
            or not length.isdecimal()
            or int(length) > _MOST_BYTES
        ):
            raise ArgumentError(f"a request must be JSON of at most {_MOST_BYTES} bytes")
        request = json.loads(self.rfile.read(int(length)))
        if not isinstance(request, dict):
            raise ArgumentError("a request must be a JSON object")
        return request

    def do_POST(self) -> None:
        if self.refuses_stranger():
            return
        if self.path not in ("/setup", "/step", "/click", "/act"):
            self.send(HTTPStatus.NOT_FOUND, {"error": "there is no such page"})
            return
        try:
            request = self.read_request()
            with self.server.lock:
                answer = (
                    self.server.set_up(request)
                    if self.path == "/setup"
                    else self.server.go_on(self.path, request)
                )
        except (ProxemicaError, ValueError, RecursionError) as error:
            self.send(HTTPStatus.BAD_REQUEST, {"error": str(error)})
        else:
            self.send(HTTPStatus.OK, answer)
