"""The figure-stop survey: its wording, and the file to which subjects are added."""

import csv
import io
import os
import re
import threading
import tomllib
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .._io.settings import LIST, TEXT, at, checked, read_toml
from .._io.text import read_text
from ..errors import ArgumentError, DataWarning, FormatError
from .page import web_file
from .server import Action, Request, Site, field_of

PAGE = "survey/survey.html"
_AGES = ("young", "young_adult", "adult", "elderly")
_GENDERS, _MASKS = ("male", "female"), ("on", "off")
_TRIALS = 8
# The columns in order, with what each may hold. The first five describe the subject.
_CHOICES: Mapping[str, Any] = {
    "gender": _GENDERS,
    "age": _AGES,
    "IS": range(4),
    "ES": range(4),
    "FC": range(9),
    "environment": ("indoor", "outdoor"),
    "own_mask": _MASKS,
    "other_mask": _MASKS,
    "distance": [centimetres / 100 for centimetres in range(30, 501)],
    "trial": range(1, _TRIALS + 1),
    "other_gender": _GENDERS,
    "other_age": _AGES,
}
COLUMNS = ("subject", *_CHOICES)


def default_wording() -> str:
    return web_file("survey/wording.toml")


def _blanks_in(text: object) -> list[str]:
    return sorted(re.findall(r"\{\w*\}", str(text)))


def page_data(path: str | None) -> dict[str, Any]:
    """A translation must be whole, or subjects would meet English among it."""
    usual = tomllib.loads(default_wording())
    given = read_toml(path) if path else usual
    with at(path):
        kinds = {key: LIST if isinstance(value, list) else TEXT for key, value in usual.items()}
        for key, value in checked(given, kinds, *usual).items():
            if isinstance(value, list) and [*map(type, value)] != [str] * len(usual[key]):
                raise FormatError(f"{key} must be a list of {len(usual[key])} texts")
            if not all(text.strip() for text in (value if isinstance(value, list) else [value])):
                raise FormatError(f"{key} has an empty text")
            if (blanks := _blanks_in(usual[key])) != _blanks_in(value):
                raise FormatError(f"{key} must have {' and '.join(blanks) or 'nothing in braces'}")
        if given["direction"] not in ("ltr", "rtl"):
            raise FormatError('direction must be "ltr" or "rtl"')
    return {"wording": given, "columns": COLUMNS}


def _checked_rows(request: Request) -> list[list[Any]]:
    subject, rows = field_of(request, "subject", str), field_of(request, "rows", list)
    if not re.fullmatch("s[0-9a-f]{16}", subject):
        raise ArgumentError("a subject's name is s and 16 hexadecimal digits")
    if len(rows) != _TRIALS or not all(isinstance(row, dict) for row in rows):
        raise ArgumentError(f"a subject has {_TRIALS} rows")
    for row in rows:
        for key, choices in _CHOICES.items():
            if isinstance(row.get(key), bool) or row.get(key) not in choices:
                raise ArgumentError(f"{key} cannot be {row.get(key)!r:.40}")
    table = [[subject, *(row[key] for key in _CHOICES)] for row in rows]
    people, tasks, turns = (
        {tuple(row[at]) for row in table} for at in (slice(6), slice(6, 9), slice(10, 11))
    )
    if (len(people), len(tasks), len(turns)) != (1, _TRIALS, _TRIALS):
        raise ArgumentError("the rows must be one person's, and have each trial once")
    return table


class SurveyFile:
    """A subject is added in one write to the end, so a killed process leaves none half done."""

    def __init__(self, path: Path) -> None:
        self.path, self._lock = path, threading.Lock()
        self._append([])

    def _subjects(self, text: str, delimiter: str) -> set[str]:
        header, *rows = [*csv.reader(io.StringIO(text), delimiter=delimiter)] or [[*COLUMNS]]
        if tuple(header) != COLUMNS:
            raise FormatError(
                f"{self.path} does not have the columns of this survey; give a new file, since "
                "calibrate takes several"
            )
        if rows and 0 < len(rows[-1]) < len(COLUMNS):
            raise FormatError(f"{self.path}: its last line is cut off; remove that subject's rows")
        return {row[0] for row in rows if row}

    def _append(self, rows: list[list[Any]]) -> None:
        with self._lock, open(self.path, "ab", buffering=0) as file:
            size, text = file.seek(0, os.SEEK_END), read_text(self.path)
            if size and b"\0" in self.path.read_bytes()[:4]:
                raise FormatError(f"{self.path} is not in UTF-8; give a new file")
            # A spreadsheet may have saved it with semicolons and decimal commas.
            delimiter = ";" if ";" in text.partition("\n")[0] else ","
            known = self._subjects(text, delimiter)
            lines = [COLUMNS] * (not text) + [row for row in rows if row[0] not in known]
            written = "".join(delimiter.join(map(str, line)) + "\n" for line in lines)
            written = written.replace(".", ",") if delimiter == ";" and "," in text else written
            data = ("\n" * (bool(text) and text[-1] != "\n") + written).encode() if lines else b""
            try:
                if file.write(data) != len(data):
                    raise OSError(f"{self.path}: the disk is full")
                os.fsync(file.fileno())
            except OSError:
                file.truncate(size)
                raise
            if rows and lines:
                print(f"Subject {len(known) + 1} is saved.", flush=True)

    def add(self, request: Request) -> dict[str, Any]:
        """A subject who is there already is left as they are."""
        rows = _checked_rows(request)
        try:
            self._append(rows)
        except (FormatError, OSError) as error:
            warnings.warn(f"{rows[0][0]} is not saved: {error}", DataWarning, stacklevel=1)
            raise
        return {"isSaved": True}


def survey_site(path: Path, data: dict[str, Any]) -> Site:
    file = SurveyFile(path)
    return Site({"/": PAGE}, {"/survey": Action(lambda _: data), "/answers": Action(file.add)})
