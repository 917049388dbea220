"""What a release promises, and how to tell that it is broken. Run it to record a release."""

import ctypes
import enum
import inspect
import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import proxemica
from proxemica import cli
from proxemica._core import native as _native
from support import ROOT, output_of

RELEASED = ROOT / "tests" / "abi" / "released"


def debug_library(source, folder):
    options = (
        "-Dbuildtype=debug",
        "-Ddefault_library=shared",
        "-Dtests=disabled",
        "-Dexamples=false",
    )
    if not (folder / "build.ninja").exists():
        output_of("meson", "setup", folder, source, *options)
    output_of("ninja", "-C", folder)
    return folder / "lib" / "libproxemica.so.1"


def describe(source, folder):
    """The library's interface as libabigail's XML, with no paths and no private types."""
    bare = [
        f"--no-{part}"
        for part in ("corpus-path", "comp-dir-path", "show-locs", "architecture", "elf-needed")
    ]
    public = (
        "--headers-dir",
        source / "include" / "proxemica",
        "--drop-private-types",
        "--exported-interfaces-only",
    )
    return output_of(
        "abidw",
        *bare,
        *public,
        "--short-locs",
        "--type-id-style",
        "hash",
        debug_library(source, folder),
    )


def _c_facts():
    for name, value in vars(_native).items():
        if name.startswith("PXM_") and not name.startswith(("PXM_MAX_", "PXM_VERSION_")):
            yield f"{name} = {value}"
        elif inspect.isclass(value) and issubclass(value, ctypes.Structure):
            if value._fields_[0][0] != "size":
                yield f"sizeof({name}) = {ctypes.sizeof(value)}"
            for field, _ in value._fields_:
                place = getattr(value, field)
                yield f"{name}.{field}: {place.size} bytes at {place.offset}"


def _parameters(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        is_named = parameter.kind in (parameter.KEYWORD_ONLY, parameter.VAR_KEYWORD)
        if is_named and parameter.name.startswith("_"):
            continue
        where = "by name" if is_named else place
        yield f"{name}({parameter.name}: {where})"
        if parameter.default is not parameter.empty:
            yield f"{name}({parameter.name} = {parameter.default!r})"


def _python_facts():
    for name in proxemica.__all__:
        yield name
        value = getattr(proxemica, name)
        if inspect.isfunction(value):
            yield from _parameters(name, value)
        elif inspect.isclass(value) and issubclass(value, enum.Enum):
            yield from (f"{name}.{member.name} = {member.value}" for member in value)
        elif inspect.isclass(value):
            for base in (base for base in value.__mro__ if base.__module__.startswith("proxemica")):
                for member in [*vars(base), *inspect.get_annotations(base)]:
                    if member == "__init__" or not member.startswith("_"):
                        yield f"{name}.{member}"
                        if inspect.isfunction(
                            method := getattr(value, member, None)
                        ) or inspect.ismethod(method):
                            yield from _parameters(f"{name}.{member}", method)


def _command_facts():
    for name, parser in cli._parser()._subparsers._group_actions[0].choices.items():
        for action in parser._actions:
            for flag in action.option_strings or [action.metavar]:
                yield from (
                    f"proxemica {name} {flag} {choice}".strip() for choice in action.choices or [""]
                )


def facts():
    """Statements that must stay true. Limits are apart, since they may rise."""
    limits = {name: value for name, value in vars(_native).items() if name.startswith("PXM_MAX_")}
    return {"limits": limits, "facts": sorted({*_c_facts(), *_python_facts(), *_command_facts()})}


def broken():
    """The promises that no longer hold."""
    released, now = json.loads(RELEASED.with_suffix(".json").read_text()), facts()
    lowered = [
        name for name, value in released["limits"].items() if now["limits"].get(name, 0) < value
    ]
    return sorted({*released["facts"]} - {*now["facts"]}) + lowered


if __name__ == "__main__":
    if RELEASED.with_suffix(".json").exists() and broken():
        sys.exit("\n".join(["Not recorded, since these no longer hold:", *broken()]))
    with TemporaryDirectory() as scratch:
        RELEASED.with_suffix(".abi").write_text(describe(ROOT, Path(scratch)))
    RELEASED.with_suffix(".json").write_text(json.dumps(facts(), indent=0) + "\n")
