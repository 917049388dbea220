"""The sheets of xlsx workbooks, as text for the C reader."""

import csv
import datetime
import io
import warnings
import zipfile
import zlib
from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

from .._core import native
from .._core.arrays import optional
from .._core.library import FilePath
from ..errors import ArgumentError, DataWarning, FormatError, LimitError
from .text import signature

_RECALCULATE = "open the workbook in a spreadsheet program, recalculate it and save it"


class Sheet(NamedTuple):
    name: str
    rows: list[list[Any]]
    uncomputed: dict[int, str]  # by column, the first formula that was saved without its value

    @property
    def text(self) -> str:
        """One line a row, so that errors name the sheet's own rows."""
        text, width = io.StringIO(), max(map(len, self.rows), default=0)
        padded = (row and [*row, *[None] * (width - len(row))] for row in self.rows)
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows(padded)
        return text.getvalue()

    @property
    def length(self) -> int:
        return sum(map(bool, self.rows))

    @property
    def is_table(self) -> bool:
        return sum(len(row) > 2 for row in self.rows) > 2

    def check_formulas(self, used: Collection[str] | None = None) -> None:
        """Refuses formulas without values in the `used` titles or positions, or else in any."""
        for column, cell in self.uncomputed.items():
            titles = {str(row[column]).strip() for row in self.rows[:50] if column < len(row)}
            fault = f"the formula in {cell} of sheet {self.name!r} was saved without its value"
            if used is None or {*titles, str(column + 1)} & {*used}:
                raise FormatError(f"{fault}; {_RECALCULATE}")
            warnings.warn(f"{fault}, and is read as empty", DataWarning, stacklevel=1)


def is_workbook(path: FilePath) -> bool:
    return signature(path).startswith(b"PK\3\4")


def _rows_of(sheet: Any) -> Iterator[Sequence[Any]]:
    sheet.reset_dimensions()  # the stated size can be stale, or reach to one formatted cell
    yield from sheet.iter_rows(min_row=1)


def _trimmed(values: list[Any]) -> list[Any]:
    while values and values[-1] is None:
        values.pop()
    if len(values) > native.PXM_MAX_TABLE_COLUMNS:
        raise LimitError(f"a sheet has more than {native.PXM_MAX_TABLE_COLUMNS} columns")
    return [v.total_seconds() if isinstance(v, datetime.timedelta) else v for v in values]


def _read(sheet: Any, path: FilePath) -> Sheet:
    rows, formulas = list[list[Any]](), set[tuple[int, int]]()
    for number, cells in enumerate(_rows_of(sheet)):
        rows.append([cell.value for cell in cells])
        formulas.update((number, i) for i, cell in enumerate(cells) if cell.data_type == "f")
    uncomputed = _fill_in(rows, formulas, sheet.title, path) if formulas else {}
    rows = [row and _trimmed(row) for row in rows]
    while rows and not rows[-1]:
        rows.pop()
    return Sheet(sheet.title, rows, uncomputed)


def _fill_in(
    rows: list[list[Any]], formulas: set[tuple[int, int]], name: str, path: FilePath
) -> dict[int, str]:
    """Puts the saved values in place of formulas, and returns those that have none."""
    uncomputed: dict[int, str] = {}
    with open(path, "rb") as file:
        book = optional("openpyxl", "xlsx").load_workbook(file, read_only=True, data_only=True)
        for number, cells in enumerate(_rows_of(book[name])):
            for i, cell in enumerate(cells):
                if (number, i) in formulas:
                    rows[number][i] = cell.value
                    if cell.value is None and cell.data_type == "n":
                        uncomputed.setdefault(i, cell.coordinate)
    # Some writers save 0 for every formula.
    if len(formulas) > 2 and all(rows[number][i] == 0 for number, i in formulas):
        doubt = f"all {len(formulas)} formulas of sheet {name!r} hold 0; {_RECALCULATE}"
        warnings.warn(doubt, DataWarning, stacklevel=1)
    return uncomputed


def _chosen(sheets: list[Any], wanted: str | int | None) -> list[Any]:
    if wanted is None:
        return [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    named = [sheet for sheet in sheets if sheet.title.casefold() == str(wanted).casefold()]
    placed = [sheet for number, sheet in enumerate(sheets, 1) if str(number) == str(wanted)]
    if chosen := placed if isinstance(wanted, int) else named or placed:
        return chosen
    names = ", ".join(repr(sheet.title) for sheet in sheets)
    raise ArgumentError(f"there is no sheet {wanted!r}; there are {names}")


def read_sheets(path: FilePath, wanted: str | int | None = None) -> list[Sheet]:
    """The sheet of this name or position, or else the visible ones, longest first."""
    reader = optional("openpyxl", "reading xlsx")
    try:
        with open(path, "rb") as file:
            sheets = _chosen(reader.load_workbook(file, read_only=True).worksheets, wanted)
            read = sorted((_read(sheet, path) for sheet in sheets), key=lambda s: -s.length)
    except (ArgumentError, LimitError):
        raise
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, SyntaxError) as error:
        raise FormatError(f"{path} is not a readable xlsx workbook: {error}") from None
    if not read:
        raise FormatError(f"{path} has no sheet with cells")
    return read


def mention_others(taken: Sheet, sheets: Sequence[Sheet], advice: str) -> None:
    if others := [repr(sheet.name) for sheet in sheets if sheet is not taken and sheet.is_table]:
        doubt = f"the sheet {taken.name!r} is read, and not {', '.join(others)}; {advice}"
        warnings.warn(doubt, DataWarning, stacklevel=1)


def workbook_as_text(path: FilePath) -> str:
    """The longest visible sheet."""
    sheets = read_sheets(path)
    sheets[0].check_formulas()
    mention_others(sheets[0], sheets, "to read another, hide the rest")
    return sheets[0].text
