"""Changes to the text of a TOML file that keep its comments, order and layout."""

import copy
import re
import tomllib
from collections.abc import Sequence
from typing import Any

from ..._core.arrays import optional
from ...errors import ArgumentError, FormatError
from ...plan import _is_wkt

Keys = Sequence[str | int]
GONE: Any = type("Gone", (), {"__deepcopy__": lambda self, _: self})()  # as a value, it deletes
# Their entries are written as [doors.NAME] and [[sources]]. Other tables stay on one line.
_HEADED = ("floors", "stairs", "ramps", "escalators", "lifts", "zones", "doors", "services")
_LISTS = ("sources", "people")
_SECTIONS = ("places", "walls", "mix", "walking", "measures", *_HEADED)
# A table's header: the comments right above it, and its line.
_HEADER = re.compile(r"(?m)^((?:[ \t]*#.*\n)*)([ \t]*\[\[?[^\n=,]*\].*)")
_MARK = "\ue000"
_LONGEST_LINE = 100


def _tomlkit() -> Any:
    return optional("tomlkit", "changing a scene", "edit")


def _item(value: Any, path: Keys) -> Any:
    tomlkit, table = _tomlkit(), path[0]
    value = " ".join(value.split()) if isinstance(value, str) and _is_wkt(value) else value
    if (
        isinstance(value, str)
        and len(value) > _LONGEST_LINE
        and re.fullmatch(r"[\w (),.+-]*", value)
    ):
        lines = re.findall(rf"\S.{{0,{_LONGEST_LINE - 8}}}(?:,|$)|\S.*?(?:,|$)", value)
        return tomlkit.string("\n".join(lines), multiline=True) if len(lines) > 1 else value
    if isinstance(value, list):
        is_headed = len(path) == 1 and table in _LISTS
        made = tomlkit.aot() if is_headed else tomlkit.array()
        made.extend(_item(inner, (*path, index)) for index, inner in enumerate(value))
        return made.multiline(True) if not is_headed and len(str(value)) > _LONGEST_LINE else made
    if not isinstance(value, dict):
        return value
    depth = 2 if table in (*_HEADED, *_LISTS, "measures") else 1 if table in _SECTIONS else 0
    made = tomlkit.table() if len(path) <= depth else tomlkit.inline_table()
    made.update({key: _item(inner, (*path, key)) for key, inner in value.items()})
    return made


def _inline(value: Any) -> Any:
    return _item(value, ("", ""))


def _put(tree: Any, path: Keys, value: Any, *, style: str, inserts: bool) -> None:
    """Works alike on plain settings and on tomlkit's."""
    depth, is_inline = 0, style == "inline"
    for key in path[:-1]:
        if (isinstance(tree, dict) and key not in tree) or isinstance(tree[key], str):
            break
        tree, depth = tree[key], depth + 1
        is_inline |= type(tree).__name__ in ("InlineTable", "Array")
    key, rest = path[depth], path[depth + 1 :]
    if value is GONE:
        if not rest and (not isinstance(tree, dict) or key in tree):
            del tree[key]
        _tidy(tree)
        return
    for inner in reversed(rest):
        value = [value] if isinstance(inner, int) else {inner: value}
    if rest and isinstance(tree, dict) and key in tree:  # `name = "WKT"` is short for a table
        value = {"geometry": str(tree[key])} | value
    if style != "plain":
        value = _inline(value) if is_inline else _item(value, path[: depth + 1])
    if inserts and not rest:
        tree.insert(key, value)
        _tidy(tree)
    else:
        tree[key] = value


def _tidy(array: Any) -> None:
    """tomlkit drops the space after a comma as it inserts or deletes."""
    if type(array).__name__ == "Array" and "\n" not in array.as_string():
        items = [*array]
        array.clear()
        array.extend(items)


def _alike(first: Any, second: Any) -> bool:
    """Long WKT is broken into lines, and a table that has lost its last entry may vanish."""
    if isinstance(first, dict) and isinstance(second, dict):
        keys = first.keys() | second.keys()
        return all(
            _alike(first.get(key) or first.get(key, {}), second.get(key, {})) for key in keys
        )
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(_alike, first, second))
    if isinstance(first, str) and isinstance(second, str):
        return first.split() == second.split()
    return first == second or first != first or all(each in ({}, []) for each in (first, second))


def _spaced(text: str, before: str) -> str:
    """A blank line before each new header."""
    known = set(re.findall(r"(?m)^.+\n\[.*", before))

    def with_gap(found: re.Match[str]) -> str:
        is_apart = found[0] + found[2] in known or found[1].lstrip().startswith("#")
        return found[0] if is_apart else f"{found[0]}\n"

    return re.sub(r"(?m)^(.+)\n(?=(\[\[?[A-Za-z].*))", with_gap, text).rstrip("\n") + "\n"


def _numbered(text: str, leads: list[str]) -> str:
    """Numbers each header, and moves the comments above it to `leads`.

    tomlkit counts those comments to the table before, and would move or delete them with that. It
    also gathers the tables of one name, such as [[triggers]], in one place.
    """

    def marked(found: re.Match[str]) -> str:
        heading = found[1] if found.start() == 0 else ""  # of the whole file
        leads.append(found[1].removeprefix(heading))
        return f"{heading}{found[2]}#{_MARK}{len(leads) - 1}"

    return _HEADER.sub(marked, text.removesuffix("\n") + "\n")


def _restored(text: str, leads: list[str]) -> str:
    """A new table stays after the one that it follows."""
    start, *parts = re.split(f"(?m)^(.*)#{_MARK}(\\d+)", text)
    tables = sorted(zip(map(int, parts[1::3]), parts[::3], parts[2::3], strict=True))
    return start + "".join(leads[number] + header + body for number, header, body in tables)


def _tried(text: str, changes: Sequence[tuple[Keys, Any, bool]], style: str) -> str | None:
    """None unless the new text says exactly what is wanted."""
    leads: list[str] = []
    closing = re.search(r"\n\n(#.*\n?)+\s*\Z", text)  # comments of no table
    body, end = (text[: closing.start() + 1], closing[0][1:]) if closing else (text, "")
    wanted, document = tomllib.loads(text), _tomlkit().parse(_numbered(body, leads))
    try:
        for path, value, inserts in changes:
            _put(wanted, path, copy.deepcopy(value), style="plain", inserts=inserts)
            _put(document, path, value, style=style, inserts=inserts)
        made = _spaced(_restored(document.as_string(), leads), text) + end
        return made if _alike(wanted, tomllib.loads(made)) else None
    except (LookupError, TypeError, ValueError, AttributeError, _tomlkit().exceptions.TOMLKitError):
        return None


def with_values(text: str, changes: Sequence[tuple[Keys, Any, bool]]) -> str:
    """Each change is a path, a value, and whether to insert it into a list."""
    # Among dotted keys, a table with a header would swallow the keys after it.
    if made := _tried(text, changes, "headed") or _tried(text, changes, "inline"):
        return made
    where = ".".join(map(str, changes[0][0]))
    raise FormatError(f"{where} cannot be changed as the file is written; change it under Text")


def with_key_renamed(text: str, table: Keys, old: str, new: str) -> str:
    """tomlkit would move it to the end. So each spelling of the key is tried where it stands."""

    def entries(settings: Any) -> Any:
        for key in table:
            settings = settings[key]
        return settings

    wanted = tomllib.loads(text)
    if new in entries(wanted):
        raise ArgumentError(f"the name {new!r} is taken")
    entries(wanted)[new] = entries(wanted).pop(old)
    spellings = "|".join(map(re.escape, (_tomlkit().string(old).as_string(), f"'{old}'", old)))
    spelt = _tomlkit().key(new).as_string()
    for found in reversed([*re.finditer(rf"(?<![\w\"'-])({spellings})(?=[ \t]*[=.\]])", text)]):
        tried = text[: found.start()] + spelt + text[found.end() :]
        try:
            if entries(tomllib.loads(tried)).get(new) != entries(tomllib.loads(text)).get(new):
                text = tried
        except (tomllib.TOMLDecodeError, LookupError, TypeError):
            continue
    if not _alike(wanted, tomllib.loads(text)):
        raise FormatError(f"{old!r} cannot be renamed as the file is written; change it under Text")
    return text
