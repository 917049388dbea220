"""The file that the workbench was given. It is the only one that the workbench writes."""

import contextlib
import hashlib
import os
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..._core.arrays import optional
from ..._io.settings import parse_toml
from ..._io.text import decoded, write_whole
from ...errors import ArgumentError, FormatError, LimitError, ProxemicaError

MOST_TEXT_BYTES = 16_000_000
_NEW_SCENE = 'format = 1\n\n[mix]\npreset = "everyday"\n'
_FILE_KEYS = ("geometry", "backdrop", "file", "hall", "spaces", "trips")


def _named_files(settings: Any) -> Iterator[str]:
    for key, value in settings.items() if isinstance(settings, dict) else enumerate(settings):
        if isinstance(value, dict | list):
            yield from _named_files(value)
        elif key in _FILE_KEYS and isinstance(value, str) and len(value) < 1000:
            yield value


class SceneFile:
    """Its *version* is a hash of its bytes, and empty while it does not exist."""

    def __init__(self, path: Path, *, is_writable: bool) -> None:
        self.path, self.is_writable = path.absolute(), is_writable
        self._lock = threading.RLock()  # also for reading, since Windows replaces no open file
        self._named: tuple[str, list[str]] = "", []

    def _bytes(self) -> tuple[bytes, str]:
        try:
            with self._lock, open(self.path, "rb") as file:
                data = file.read(MOST_TEXT_BYTES + 1)
        except FileNotFoundError:
            return _NEW_SCENE.encode(), ""
        if len(data) > MOST_TEXT_BYTES:
            raise LimitError(f"{self.path.name} has more than {MOST_TEXT_BYTES:,} bytes")
        return data, hashlib.sha256(data).hexdigest()

    def read(self) -> dict[str, Any]:
        data, version = self._bytes()
        return self._stamps(data, version) | {
            "name": self.path.name,
            "text": decoded(data, self.path.name, has_names=True),
            "isWritable": self.is_writable,
        }

    def stamps(self) -> dict[str, Any]:
        """The version, and a value that changes with any file that the scene names."""
        return self._stamps(*self._bytes())

    def _stamps(self, data: bytes, version: str) -> dict[str, Any]:
        if self._named[0] != version:
            with contextlib.suppress(ProxemicaError):
                self._named = version, [*_named_files(parse_toml(decoded(data, ""), ""))]
        times = []
        for name in self._named[1]:
            with contextlib.suppress(OSError, ValueError):
                times.append(os.stat(self.path.parent / name).st_mtime_ns)
        return {"version": version, "others": str(times)}

    def write(self, text: str, version: str) -> dict[str, Any]:
        """Only over the version that the text was made from."""
        if not self.is_writable:
            raise ArgumentError("an example is not overwritten; download it, and open that file")
        with self._lock:
            old, current = self._bytes()
            if current != version:
                return {"isSaved": False}
            data = (text.replace("\n", "\r\n") if b"\r\n" in old else text).encode()
            if len(data) > MOST_TEXT_BYTES:
                raise LimitError(f"the scene has more than {MOST_TEXT_BYTES:,} bytes")
            if current and not os.access(self.path, os.W_OK):
                raise ArgumentError(f"{self.path.name} is read-only")
            write_whole(self.path, data)
            return self._stamps(data, hashlib.sha256(data).hexdigest()) | {"isSaved": True}


def merged(base: str, ours: str, theirs: str) -> str:
    """Both sets of changes to `base`, if they do not touch the same lines."""
    lines = (f"{text.removesuffix(chr(10))}\n".splitlines(True) for text in (base, ours, theirs))
    merge = optional("merge3", "merging two versions", "edit").Merge3(*lines)
    if any(group[0] == "conflict" for group in merge.merge_groups()):
        raise FormatError(
            "both changed the same lines, or neighbours; download yours, and join them by hand"
        )
    parse_toml(text := "".join(merge.merge_lines()), "the two cannot be merged")
    return text
