"""Tables of origins and destinations: a row for each pair, or a matrix."""

import csv
import io
import itertools
import re
import warnings
from collections.abc import Collection, Iterator
from typing import NamedTuple

from .._core.library import FilePath
from ..errors import DataWarning, FormatError
from .settings import at, unknown
from .text import read_text
from .workbooks import is_workbook, workbook_as_text

_TITLES = {
    "origin": ("origin", "from"),
    "destination": ("destination", "to"),
    "count": ("count", "people", "trips", "passengers"),
    "from_seconds": ("fromseconds", "startseconds", "start", "begin"),
    "until_seconds": ("untilseconds", "endseconds", "end", "until"),
}
_TOTALS = ("total", "totals", "sum")
_Rows = list[tuple[int, list[str]]]


class Trips(NamedTuple):
    """So many people go from one place to another. Times that are None are the source's."""

    origin: str
    destination: str
    people: float  # whole, once the table has been read
    from_seconds: float | None = None
    until_seconds: float | None = None


def _plain(title: str) -> str:
    return re.sub(r"[\W_]", "", title.casefold())


def _number(title: str, cell: str) -> float:
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", cell):
        raise FormatError(f"{title} is {cell!r}; write it without a separator of thousands")
    if not re.fullmatch(r"\+?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?", cell):
        raise FormatError(f"{title} is {cell!r}; it must be a number from 0")
    return float(cell.replace(",", "."))


def _count(cell: str) -> float:
    return 0 if cell in ("", "-") else _number("the count", cell)


def _rounded(table: list[Trips]) -> list[Trips]:
    """What one row loses goes to the next, so that many small counts keep their sum."""
    sums = [
        int(total + 0.5)
        for total in itertools.accumulate((trips.people for trips in table), initial=0.0)
    ]
    return [
        trips._replace(people=after - before)
        for trips, (before, after) in zip(table, itertools.pairwise(sums), strict=True)
    ]


def _place(cell: str, places: Collection[str]) -> str:
    alike = (
        [cell]
        if cell in places
        else [name for name in places if name.casefold() == cell.casefold()]
    )
    if len(alike) != 1:
        raise unknown("place", cell, places)
    return alike[0]


def _columns(header: list[str]) -> dict[str, int]:
    titles = [_plain(cell) for cell in header]
    if twice := [key for key, words in _TITLES.items() if sum(map(titles.count, words)) > 1]:
        raise FormatError(f"two columns give the {twice[0]}")
    return {
        key: titles.index(word)
        for key, words in _TITLES.items()
        for word in words
        if word in titles
    }


def _listed(columns: dict[str, int], row: list[str], places: Collection[str]) -> Iterator[Trips]:
    cells = {key: row[column] for key, column in columns.items()}
    times = (
        _number(key, cells[key]) if cells.get(key) else None
        for key in ("from_seconds", "until_seconds")
    )
    yield Trips(
        _place(cells["origin"], places),
        _place(cells["destination"], places),
        _count(cells["count"]),
        *times,
    )


def _across(header: list[str], row: list[str], places: Collection[str]) -> Iterator[Trips]:
    for title, cell in zip(header[1:], row[1:], strict=True):
        if (title or cell) and not _is_total(title, places):
            yield Trips(_place(row[0], places), _place(title, places), _count(cell))


def _is_total(cell: str, places: Collection[str]) -> bool:
    return _plain(cell) in _TOTALS and cell not in places


def _rows(text: str, delimiter: str) -> _Rows:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error as error:
        raise FormatError(f"line {reader.line_num}: {error}") from None
    rows = [(line, row) for line, row in rows if any(row) and not row[0].startswith("#")]
    margin = min((next(i for i, cell in enumerate(row) if cell) for _, row in rows), default=0)
    return [(line, row[margin:]) for line, row in rows]


def _table(text: str, places: Collection[str]) -> _Rows:
    """From the header on. It names the three columns, or a place in any cell but its first."""
    names = {name.casefold() for name in places}
    for delimiter in ",;\t|":
        rows = _rows(text, delimiter)
        for first, (_, row) in enumerate(rows):
            if {"origin", "destination", "count"} <= _columns(row).keys():
                return rows[first:]
            if any(cell.casefold() in names for cell in row[1:]):
                if row[0].casefold() in names:
                    break
                return rows[first:]
    raise FormatError(
        "it has no header: give the columns origin, destination and count, or a matrix with "
        "places in its first row and column"
    )


def read_trips(path: FilePath, places: Collection[str]) -> list[Trips]:
    with at(path):
        (_, header), *rows = _table(
            workbook_as_text(path) if is_workbook(path) else read_text(path, has_names=True), places
        )
        columns, trips = _columns(header), list[Trips]()
        unread = [title for i, title in enumerate(header) if title and i not in columns.values()]
        if "count" in columns and unread:
            warnings.warn(
                f"{path}: these columns are not read: {', '.join(unread)}",
                DataWarning,
                stacklevel=1,
            )
        for line, row in rows:
            if row == header or _is_total(row[0], places):
                continue
            with at(f"line {line}"):
                if any(row[len(header) :]) or len(row) <= max(
                    i for i, title in enumerate(header) if title
                ):
                    raise FormatError(f"it has {len(row)} cells, and the header {len(header)}")
                cells = (row + [""] * len(header))[: len(header)]
                trips += (
                    _listed(columns, cells, places)
                    if "count" in columns
                    else _across(header, cells, places)
                )
        return _rounded(trips)
