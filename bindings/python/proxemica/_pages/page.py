"""The files of the pages, and pages that stand alone with their scripts, styles and data inside."""

import json
import re
from collections.abc import Mapping
from importlib import resources
from typing import Any

from .._core.library import FilePath
from .._io.text import write_whole


def web_file(name: str) -> str:
    """Pages name their files from the folder `web`, wherever they lie themselves."""
    return resources.files(__package__).joinpath(f"web/{name}").read_text(encoding="utf-8")


def whole_page(template: str, data: Mapping[str, Any]) -> str:
    page = re.sub(
        r'<script src="/(.*?)">',
        lambda found: f"<script>\n{web_file(found[1])}",
        web_file(template),
    )
    page = re.sub(
        r'<link rel="stylesheet" href="/(.*?)">',
        lambda found: f"<style>\n{web_file(found[1])}</style>",
        page,
    )
    # Escape "<", so that a name containing </script> cannot break out of the data.
    text = json.dumps(data, allow_nan=False, separators=(",", ":")).replace("<", "\\u003c")
    return page.replace(' id="data">', f' id="data">{text}')


def write_page(path: FilePath, template: str, data: Mapping[str, Any]) -> None:
    write_whole(path, whole_page(template, data).encode())
