"""The drawing or picture that the editor shows beneath a plan."""

import base64
import contextlib
from pathlib import Path
from typing import Any

from ..._io.scene_import import original_of, originals_in
from ..._io.settings import at
from ..._plans.request import Backdrop, needs_import
from ...errors import LimitError
from ..packing import packed

# A browser shows these itself, so they need no importer and no scale yet.
_SHOWN_AS = {".png": "png", ".jpg": "jpeg", ".jpeg": "jpeg", ".webp": "webp", ".bmp": "bmp"}
_MOST_PICTURE_BYTES, _MOST_SEGMENTS, _MOST_FILES = 40_000_000, 100_000, 200


def files_beside(folder: Path) -> list[str]:
    """Those that a plan can be made from."""
    with contextlib.suppress(OSError):
        paths = (path for path in folder.iterdir() if needs_import(path) or path.suffix == ".wkt")
        return sorted(path.name for path in paths if path.is_file())[:_MOST_FILES]
    return []


def _picture(path: Path) -> dict[str, Any]:
    if not path.is_file() or path.stat().st_size > _MOST_PICTURE_BYTES:
        raise LimitError(f"{path.name} must be a file of at most {_MOST_PICTURE_BYTES:,} bytes")
    data = base64.b64encode(path.read_bytes()).decode()
    return {"url": f"data:image/{_SHOWN_AS[path.suffix.lower()]};base64,{data}"}


def _drawn(backdrop: Backdrop) -> dict[str, Any]:
    if backdrop.picture is not None:
        rows, columns = backdrop.picture.shape
        grey = packed(backdrop.picture.ravel(), 1)
        return {"grey": grey, "size": [columns, rows], "extent": backdrop.extent}
    segments = (
        [] if backdrop.segments is None else backdrop.segments[:_MOST_SEGMENTS].round(3).tolist()
    )
    return {"segments": segments}


def backdrops_of(settings: dict[str, Any], folder: Path) -> list[dict[str, Any]]:
    """Each has its "floor", which is None for any."""
    found = []
    for floor, table in originals_in(settings).items():
        path = folder / str(table.get("file"))
        with at("backdrop"):
            if path.suffix.lower() in _SHOWN_AS:
                found.append(_picture(path) | {"floor": floor})
                continue
            storeys = original_of(table, folder).backdrops
        for name, backdrop in storeys.items():
            found.append(_drawn(backdrop) | {"floor": name if len(storeys) > 1 else floor})
    return found
