"""What runs for each tab of a browser."""

import contextlib
import secrets
import threading
from collections.abc import Iterator
from typing import Generic, TypeVar

from ...errors import ArgumentError
from ..server import Request

_MOST = 8
Running = TypeVar("Running")


class Sessions(Generic[Running]):
    """Those longest unused are dropped."""

    def __init__(self) -> None:
        self._kept: dict[str, tuple[Running, threading.Lock]] = {}
        self._lock = threading.Lock()

    def add(self, running: Running, request: Request) -> str:
        """It takes the place of the session that made the request."""
        with self._lock:
            self._kept.pop(str(request.get("session")), None)
            self._kept[session := secrets.token_hex(16)] = running, threading.Lock()
            if len(self._kept) > _MOST:
                del self._kept[next(iter(self._kept))]
        return session

    @contextlib.contextmanager
    def use(self, request: Request) -> Iterator[Running]:
        with self._lock:
            if (session := str(request.get("session"))) not in self._kept:
                raise ArgumentError("this run is gone, since others were opened; start it again")
            running, turn = self._kept[session] = self._kept.pop(session)
        with turn:
            yield running
