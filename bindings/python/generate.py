"""Writes proxemica/_core/native.py from the public headers. Run it after changing a header."""

import re
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).resolve().parent
HEADERS = HERE.parent.parent / "include" / "proxemica"
TARGET = HERE / "proxemica" / "_core" / "native.py"

PREAMBLE = '''"""Generated from the public headers by bindings/python/generate.py. Do not edit."""

# fmt: off
# ruff: noqa: E501
import ctypes as c
from typing import Any
'''

DECLARATION = re.compile(
    r"""enum\ \w+\ \{(?P<constants>[^}]*)\};
      | typedef\ struct\ (?P<struct>\w+)\ \{(?P<fields>[^}]*)\}
      | typedef\ struct\ (?P<handle>\w+)\ \w+;
      | typedef\ (?P<returns>[\w\ *]+)\(\*(?P<callback>\w+)\)\((?P<takes>[^)]*)\);
      | typedef\ (?P<base>\w+)\ (?P<alias>\w+);
      | PXM_API\ (?P<result>[\w\ *]+?)(?P<function>pxm_\w+)\((?P<parameters>[^)]*)\);""",
    re.VERBOSE,
)


def header_text(name: str, seen: set[str]) -> str:
    """A header after those that it includes, without comments or directives."""
    if name in seen:
        return ""
    seen.add(name)
    text = (HEADERS / name).read_text()
    before = [header_text(n, seen) for n in re.findall(r"#include <proxemica/(.*)>", text)]
    return " ".join([*before, *re.sub(r"/\*.*?\*/|^#[^\n]*", "", text, flags=re.S | re.M).split()])


class Translator:
    """Turns C declarations into ctypes, learning each type as it is declared."""

    def __init__(self) -> None:
        sized = [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)]
        self.types = {f"{name}_t": f"c.c_{name}" for name in sized} | {
            "float": "c.c_float",
            "double": "c.c_double",
            "size_t": "c.c_size_t",
            "void": "None",
            "void*": "c.c_void_p",
            "char*": "c.c_char_p",
        }
        self.functions: list[str] = []

    def type_of(self, text: str) -> str:
        key = re.sub(r"\bconst\b|\s", "", text)
        return self.types.get(key) or f"c.POINTER({self.type_of(key.removesuffix('*'))})"

    def variable(self, text: str, *, is_field: bool) -> tuple[str, str]:
        match = re.fullmatch(r"(.*?)(\w+)(?:\[(\d+)\])?", text.strip())
        if not match:
            raise ValueError(f"cannot read the declaration {text!r}")
        kind, name, length = match.groups()
        if length and is_field:
            return name, f"{self.type_of(kind)} * {length}"
        return name, self.type_of(kind + "*" * bool(length))

    def parameters(self, text: str) -> list[tuple[str, str]]:
        return [self.variable(p, is_field=False) for p in text.split(",") if p.strip() != "void"]

    def translate(self, found: re.Match[str]) -> Iterator[str]:
        if found["constants"]:
            yield ""
            yield from (constant.strip() for constant in found["constants"].split(","))
        elif name := found["struct"]:
            self.types[name] = name
            yield f"\n\nclass {name}(c.Structure):\n    _fields_ = ("
            for field in found["fields"].split(";")[:-1]:
                yield '        ("{}", {}),'.format(*self.variable(field, is_field=True))
            yield "    )\n"
        elif name := found["handle"]:
            self.types[f"{name}*"] = "c.c_void_p"
        elif name := found["callback"]:
            self.types[name] = name
            kinds = [
                self.type_of(found["returns"]),
                *(k for _, k in self.parameters(found["takes"])),
            ]
            yield f"{name} = c.CFUNCTYPE({', '.join(kinds)})"
        elif name := found["alias"]:
            self.types[name] = self.type_of(found["base"])
        else:
            takes = ", ".join(f'"{n}": {k}' for n, k in self.parameters(found["parameters"]))
            result = self.type_of(found["result"])
            self.functions.append(f'    "{found["function"]}": ({result}, {{{takes}}}),')


def generate() -> str:
    translator = Translator()
    found = DECLARATION.finditer(header_text("proxemica.h", set()))
    lines = [line for declaration in found for line in translator.translate(declaration)]
    table = "\nFUNCTIONS: dict[str, tuple[Any, dict[str, Any]]] = {"
    return re.sub(
        r"\n{4,}", "\n\n\n", "\n".join([PREAMBLE[:-1], *lines, table, *translator.functions, "}\n"])
    )


if __name__ == "__main__":
    TARGET.write_text(generate())
