"""Checked reading of the tables in scene and study files."""

import contextlib
import copy
import difflib
import tomllib
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from .._core.library import FilePath
from ..errors import FormatError, ProxemicaError
from .text import read_text

Kinds = Mapping[str, tuple[type, ...]]
NUMBER, WHOLE, TEXT, FLAG, LIST, TABLE = (float, int), (int,), (str,), (bool,), (list,), (dict,)
_WORDS = {
    float: "a number",
    int: "a whole number",
    str: "text in quotes",
    bool: "true or false",
    list: "a list",
    dict: "a table",
}


def parse_toml(text: str, name: object = "the scene") -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise FormatError(f"{name}: {error}") from None


def read_toml(path: FilePath) -> dict[str, Any]:
    return parse_toml(read_text(path, has_names=True), path)


@contextlib.contextmanager
def at(where: object) -> Iterator[None]:
    """Puts `where`, such as a file or a key, before the message of any error in the block."""
    try:
        yield
    except ProxemicaError as error:
        raise type(error)(f"{where}: {str(error).removeprefix('walker 0: ')}") from None
    except (TypeError, ValueError, OverflowError) as error:
        raise FormatError(f"{where}: {error}") from None


def unknown(what: str, name: object, known: Collection[str]) -> FormatError:
    lower = {word.lower(): word for word in known}
    near = difflib.get_close_matches(str(name).lower(), list(lower), 1, 0.55)
    hint = (
        f"did you mean {lower[near[0]]!r}?" if near else f"there are: {', '.join(known) or 'none'}"
    )
    return FormatError(f"unknown {what} {name!r}; {hint}")


def checked(table: object, kinds: Kinds, *required: str) -> dict[str, Any]:
    """A copy of a table that has only these keys, with values of these types."""
    if not isinstance(table, Mapping):
        raise FormatError(f"{table!r:.60} is not a table")
    for key, value in table.items():
        if key not in kinds:
            raise unknown("key", key, kinds)
        if not isinstance(value, kinds[key]) or (
            isinstance(value, bool) and bool not in kinds[key]
        ):
            words = [
                _WORDS.get(kind, kind.__name__)
                for kind in kinds[key]
                if kind is not int or float not in kinds[key]
            ]
            hint = f", as in [[{key}]]" * (isinstance(value, dict) and kinds[key] == LIST)
            raise FormatError(f"{key} is {value!r:.60}; it must be {' or '.join(words)}{hint}")
    for key in required:
        if key not in table:
            raise FormatError(f"{key} is missing")
    return dict(table)


def check_format(settings: Mapping[str, Any], newest: int) -> None:
    version = settings.get("format", 1)
    if type(version) is not int or not 1 <= version <= newest:
        raise FormatError(f"format is {version!r}; this version of proxemica reads format {newest}")


def _index(items: object, key: str) -> int:
    if not isinstance(items, list):
        raise FormatError(f"there is no {key!r} within {items!r:.40}")
    if not key.isdecimal() or not 1 <= int(key) <= len(items):
        raise FormatError(f"{key!r} is not a number from 1 to {len(items)}")
    return int(key) - 1


def changed(settings: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A copy with new values at dotted keys. The items of a list count from 1."""
    made = copy.deepcopy(dict(settings))
    for dotted, value in changes.items():
        inner: Any = made
        *path, last = dotted.split(".")
        with at(dotted):
            for key in path:
                inner = (
                    inner.setdefault(key, {})
                    if isinstance(inner, dict)
                    else inner[_index(inner, key)]
                )
            inner[last if isinstance(inner, dict) else _index(inner, last)] = copy.deepcopy(value)
    return made
