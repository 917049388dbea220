"""Text files that Python reads itself (JSON, TOML), and tables that it writes."""

import codecs
import contextlib
import csv
import errno
import io
import os
import shutil
import stat
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from .._core.library import FilePath
from ..errors import FormatError, LimitError
from .code_pages import code_page_of

_LARGEST_SETTINGS_FILE = 64 * 2**20


def read_text(path: FilePath, *, has_names: bool = False) -> str:
    """Reads UTF-8, UTF-16 or Windows-1252 with any line ends, as the C library does.

    With `has_names`, where wrong letters would be shown to people, the code page is checked.
    """
    with open(path, "rb") as file:
        data = file.read(_LARGEST_SETTINGS_FILE + 1)
    if len(data) > _LARGEST_SETTINGS_FILE:
        raise LimitError(f"{path} is larger than {_LARGEST_SETTINGS_FILE} bytes")
    return decoded(data, path, has_names=has_names)


def decoded(data: bytes, path: FilePath, *, has_names: bool = False) -> str:
    if data[:2] == codecs.BOM_UTF16_BE or data[:1] == b"\0":
        encodings = ["utf-16-be"]
    elif data[:2] == codecs.BOM_UTF16_LE or data[1:2] == b"\0":
        encodings = ["utf-16-le"]
    else:
        encodings = ["utf-8", "cp1252"]
    for encoding in encodings:
        page = code_page_of(data, path) if has_names and encoding == "cp1252" else encoding
        try:
            text = data.decode(page).lstrip("\ufeff").removesuffix("\x1a")
        except UnicodeDecodeError:
            continue
        return (
            text.replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace("\r", "\n")
            .replace("\xa0", " ")
        )
    raise FormatError(f"{path} is not a text file in UTF-8, UTF-16 or Windows-1252")


def signature(path: FilePath) -> bytes:
    """The first bytes of a regular file. A pipe gives none, since reading would use them up."""
    if not os.path.isfile(path):
        return b""
    with open(path, "rb") as file:
        return file.read(8)


def has_byte_order_mark(path: FilePath) -> bool:
    return signature(path).startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))


def frame_as_text(table: Any) -> str:
    """A DataFrame as text for the C reader. A named index becomes a column."""
    if not hasattr(table, "to_csv"):
        raise TypeError(f"{table!r:.60} is not a DataFrame")
    return str(table.to_csv(index=any(table.index.names), sep="\t", lineterminator="\n"))


def _is_special(path: FilePath) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


@contextlib.contextmanager
def naming(path: FilePath) -> Iterator[None]:
    """Lets an error of the system name the file that was asked for, and not its draft."""
    try:
        yield
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None


def _replace(part: Path, target: Path) -> None:
    """`part` must be closed, since Windows renames no open file."""
    if target.exists():
        shutil.copymode(target, part)
    try:
        part.replace(target)
    except OSError:
        part.chmod(stat.S_IREAD | stat.S_IWRITE)  # nor does it remove one that is read-only
        raise


def write_whole(path: FilePath, data: bytes) -> None:
    """Replaces a file in one step, so a failure leaves the old one whole."""
    target = Path(os.path.realpath(path))
    if _is_special(path):
        Path(path).write_bytes(data)
        return
    part = target.with_name(f"{target.name}.{os.getpid()}.part")
    try:
        with naming(path):
            part.write_bytes(data)
            _replace(part, target)
    finally:
        part.unlink(missing_ok=True)


@contextlib.contextmanager
def drafted(path: FilePath) -> Iterator[Path]:
    """As write_whole(), for a file that the block makes at the path which it is given.

    That is in a folder of its own beside the file, since the folder for temporary files may be held
    in memory. The block may put more files there.
    """
    target, is_special = Path(os.path.realpath(path)), _is_special(path)
    with naming(path):
        if target.is_dir():
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
        beside = None if is_special else target.parent
        folder = tempfile.TemporaryDirectory(".part", f"{target.name[:40]}.", beside)
    with folder, naming(path):
        yield (part := Path(folder.name, "draft").absolute())
        if is_special:
            with part.open("rb") as made, open(path, "wb") as out:
                shutil.copyfileobj(made, out)
        else:
            with part.open("rb+") as written:
                os.fsync(written.fileno())
            _replace(part, target)


def _cell_of(value: object) -> object:
    if isinstance(value, str) and value[:1] in tuple("=+-@\t\r'"):
        return f"'{value}"  # without the apostrophe, a spreadsheet would take it for a formula
    return "" if value != value else value


def table_text(columns: Mapping[str, Any]) -> str:
    """CSV, with an empty cell for NaN."""
    text = io.StringIO()
    values = (
        column.tolist() if hasattr(column, "tolist") else column for column in columns.values()
    )
    rows = [columns.keys(), *zip(*values, strict=True)]
    csv.writer(text, lineterminator="\n").writerows(map(_cell_of, row) for row in rows)
    return text.getvalue()


def write_table(path: FilePath, columns: Mapping[str, Any]) -> None:
    write_whole(path, table_text(columns).encode())
