"""The results of a study's runs, written down as they come: one line of JSON each."""

import json
import os

from .._core.library import FilePath
from ..errors import FormatError
from .subjects import Measures

_HEADER = b'{"proxemica": "runs", "format": 1}\n'


class Journal:
    """Results by run. A run's key hashes its settings, so changed settings find no old result."""

    def __init__(self, path: FilePath | None) -> None:
        self.path = path
        self.results: dict[str, Measures] = {}
        if path is None:
            return
        with open(path, "ab+") as file:
            file.seek(0)
            start = file.read(len(_HEADER))
            if not _HEADER.startswith(start):
                raise FormatError(f"{path} is not a journal of runs in format 1; move it away")
            file.write(_HEADER[len(start) :])
            file.seek(len(_HEADER))
            line = b"\n"
            for line in file:
                try:
                    entry = json.loads(line)
                    self.results[entry["run"]] = dict(entry["measures"])
                except (ValueError, KeyError, TypeError):
                    continue  # a crash cut this line off, so its run will be made again
            if not line.endswith(b"\n"):
                file.write(b"\n")

    def add(self, run: str, measures: Measures) -> None:
        self.results[run] = measures
        if self.path is not None:
            with open(self.path, "ab") as file:
                file.write(json.dumps({"run": run, "measures": measures}).encode() + b"\n")
                file.flush()
                os.fsync(file.fileno())
