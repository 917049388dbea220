"""The headers, the version script, the exported symbols and the ctypes layer say the same."""

import ctypes
import re
import runpy

import pytest

from proxemica._core import native as _native
from support import BUILD, ROOT, compile_c, output_of

HEADERS = sorted((ROOT / "include" / "proxemica").glob("*.h"))
TEXT = "".join(header.read_text() for header in HEADERS)
STRUCTS = {name: getattr(_native, name) for name in re.findall(r"typedef struct (\w+) \{", TEXT)}


def test_the_generated_module_is_up_to_date():
    generator = runpy.run_path(ROOT / "bindings" / "python" / "generate.py")
    assert generator["TARGET"].read_text() == generator["generate"]()


def test_headers_version_script_symbols_and_python_agree():
    declared = set(re.findall(r"PXM_API [^(;#]*?(pxm_\w+)\(", TEXT))
    scripted = set(re.findall(r"(pxm_\w+);", (ROOT / "lib" / "proxemica.map").read_text()))
    symbols = output_of("nm", "-D", "--defined-only", BUILD / "lib" / "libproxemica.so.1")
    exported = set(re.findall(r" [^A\s] (\w+)", symbols))
    assert declared == scripted == exported == set(_native.FUNCTIONS)
    assert TEXT.count("@since") == len(declared)


def test_constants_sizes_and_offsets_are_the_compilers(tmp_path):
    facts = {name: getattr(_native, name) for name in re.findall(r"^ +(PXM_\w+) =", TEXT, re.M)}
    for name, struct in STRUCTS.items():
        facts[f"sizeof({name})"] = ctypes.sizeof(struct)
        for field, kind in struct._fields_:
            facts[f"offsetof({name}, {field})"] = getattr(struct, field).offset
            facts[f"sizeof((({name} *)0)->{field})"] = ctypes.sizeof(kind)
    prints = "".join(f'printf("%lld\\n", (long long)({fact}));' for fact in facts)
    source = tmp_path / "facts.c"
    source.write_text(
        f"#include <proxemica/proxemica.h>\n#include <stdio.h>\nint main(void) {{{prints}}}\n"
    )
    printed = output_of(compile_c(source, tmp_path / "facts")).split()
    assert dict(zip(facts, map(int, printed), strict=True)) == facts


@pytest.mark.parametrize("name", STRUCTS)
def test_structs_have_no_hidden_padding_and_growing_ones_an_init(name):
    fields = STRUCTS[name]._fields_
    size = ctypes.sizeof(STRUCTS[name])
    assert sum(ctypes.sizeof(kind) for _, kind in fields) == size
    if fields[0][0] == "size" and not name.endswith("_call"):
        assert f"{name}_init" in _native.FUNCTIONS
        assert size % 8 == 0


@pytest.mark.parametrize(
    ("compiler", "language"), [("cc", "-xc -std=c11"), ("c++", "-xc++ -std=c++11")]
)
def test_each_header_stands_alone(compiler, language):
    strict = "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-fsyntax-only", f"-I{ROOT / 'include'}"
    assert output_of(compiler, *language.split(), *strict, *HEADERS) == ""


def test_the_header_version_is_the_librarys():
    import proxemica

    parts = _native.PXM_VERSION_MAJOR, _native.PXM_VERSION_MINOR, _native.PXM_VERSION_PATCH
    assert ".".join(map(str, parts)) == proxemica.__version__


def test_folders_include_only_earlier_ones_through_one_header():
    order = [
        "core",
        "lattice",
        "agents",
        "hall",
        "tracks",
        "automaton",
        "sca",
        "comfort",
        "calibrate",
        "ground",
        "walking",
        "crowd",
    ]
    for source in (ROOT / "lib").glob("*/*.[ch]"):
        for folder, header in re.findall(r'#include "(\w+)/(\w+)\.h"', source.read_text()):
            if folder != source.parent.name:
                assert order.index(folder) < order.index(source.parent.name), source
                assert header == "internal", source
