"""The one local server. It listens on loopback, and answers no page but its own."""

import contextlib
import json
import re
import socketserver
import sys
import traceback
from collections.abc import Callable, Mapping
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, NamedTuple

from ..errors import ArgumentError, ProxemicaError
from .page import web_file

_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript"}
_POLICY = "default-src 'self'; img-src 'self' data: blob:; frame-ancestors 'none'"
Request = dict[str, Any]


class Action(NamedTuple):
    """Answers the JSON that a page posts."""

    answer: Callable[[Request], Any]
    most_bytes: int = 4096


class Site(NamedTuple):
    """What a command serves, by path, besides the scripts and styles."""

    pages: Mapping[str, str]
    actions: Mapping[str, Action]
    picture: Callable[[int], tuple[bytes, str]] | None = (
        None  # /picture/N: its bytes and their type
    )


def field_of(request: Request, name: str, kind: type) -> Any:
    if type(value := request.get(name)) is not kind:
        raise ArgumentError(f"the request's {name} must be of type {kind.__name__}")
    return value


class Server(ThreadingHTTPServer):
    request_queue_size = 128  # a whole class may finish a survey at once
    # On Windows it would let a second server take a port that is in use.
    allow_reuse_address = sys.platform != "win32"

    def __init__(self, port: int, site: Site) -> None:
        try:
            super().__init__(("127.0.0.1", port), _Handler)
        except (OSError, OverflowError) as error:
            raise ArgumentError(f"cannot serve on port {port}: {error}") from None
        self.site, self.url = site, f"http://127.0.0.1:{self.server_port}/"
        self.hosts = {
            f"{name}:{self.server_port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")
        }

    def server_bind(self) -> None:
        """HTTPServer would look up the host's name, which on macOS can take half a minute."""
        socketserver.TCPServer.server_bind(self)
        self.server_name, self.server_port = self.socket.getsockname()[:2]

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError | TimeoutError):
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 10

    def log_message(self, format: str, *args: Any) -> None:
        """A running model makes dozens of requests a second."""

    def send(self, status: HTTPStatus, body: str | bytes, kind: str = "application/json") -> None:
        data = body.encode() if isinstance(body, str) else body
        self.send_response(status)
        self.send_header("Content-Type", kind + "; charset=utf-8" * isinstance(body, str))
        self.send_header("Content-Length", str(len(data)))
        self.send_header("Content-Security-Policy", _POLICY)
        self.send_header("Cross-Origin-Resource-Policy", "same-origin")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(data)

    def refuse(self, status: HTTPStatus, cause: object) -> None:
        self.send(status, json.dumps({"error": str(cause)}))

    def refuses_stranger(self) -> bool:
        """Another site can reach loopback through the user's browser, or by a name that it owns."""
        host = self.headers.get("Host", "")
        is_own = (
            host in self.server.hosts
            and self.headers.get("Origin", f"http://{host}") == f"http://{host}"
        )
        if not is_own:
            self.refuse(HTTPStatus.FORBIDDEN, f"only the page at {self.server.url} is answered")
        return not is_own

    def do_GET(self) -> None:
        if self.refuses_stranger():
            return
        path, text = self.path.partition("?")[0], None
        if self.server.site.picture and (asked := re.fullmatch(r"/picture/([0-9]{1,9})", path)):
            try:
                self.send(HTTPStatus.OK, *self.server.site.picture(int(asked[1])))
            except ProxemicaError as error:
                self.refuse(HTTPStatus.NOT_FOUND, error)
            return
        is_script = re.fullmatch(r"(/[a-z]+)?/[a-z_]+\.(js|css)", path)
        if name := self.server.site.pages.get(path, path[1:] if is_script else None):
            with contextlib.suppress(OSError):
                text = web_file(name)
        if name is None or text is None:
            self.refuse(HTTPStatus.NOT_FOUND, "there is no such page")
        else:
            self.send(HTTPStatus.OK, text, _TYPES[name.rpartition(".")[2]])

    def read_request(self, most_bytes: int) -> Request:
        length = self.headers.get("Content-Length", "")
        if (
            self.headers.get_content_type() != "application/json"
            or not length.isdecimal()
            or int(length) > most_bytes
        ):
            raise ArgumentError(f"a request must be JSON of at most {most_bytes} bytes")
        request = json.loads(self.rfile.read(int(length)))
        if not isinstance(request, dict):
            raise ArgumentError("a request must be a JSON object")
        return request

    def do_POST(self) -> None:
        if self.refuses_stranger():
            return
        if not (action := self.server.site.actions.get(self.path)):
            self.refuse(HTTPStatus.NOT_FOUND, "there is no such page")
            return
        try:
            answer = json.dumps(
                action.answer(self.read_request(action.most_bytes)), allow_nan=False
            )
        except (ProxemicaError, OSError, ImportError, ValueError, RecursionError) as error:
            self.refuse(HTTPStatus.BAD_REQUEST, error)
        except Exception as error:  # the page would otherwise say that the server is gone
            traceback.print_exc()
            self.refuse(HTTPStatus.INTERNAL_SERVER_ERROR, f"a fault in proxemica: {error!r}")
        else:
            self.send(HTTPStatus.OK, answer)
