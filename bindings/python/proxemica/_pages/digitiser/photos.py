"""A folder of photographs. Opening it reads their headers alone."""

import datetime
import io
import re
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..._core.arrays import optional
from ...errors import ArgumentError, DataWarning, FormatError, LimitError

_SUFFIXES = (".jpg", ".jpeg", ".png", ".webp", ".bmp", ".tif", ".tiff", ".heic", ".heif")
_FORMATS = ("JPEG", "PNG", "WEBP", "BMP", "TIFF")
MOST_PICTURES, _MOST_PIXELS = 100_000, 150_000_000
_EXIF, _TAKEN, _FRACTION, _CHANGED, _ORIENTATION = 0x8769, 0x9003, 0x9291, 0x0132, 0x0112


class Picture(NamedTuple):
    name: str
    frame: int


def _natural(path: Path) -> list[Any]:
    """So that 2 comes before 10."""
    parts = re.split("([0-9]+)", path.stem.casefold())
    return [[int(part) if i % 2 else part for i, part in enumerate(parts)], path.name]


def _opened(path: Path) -> Any:
    pillow = optional("PIL.Image", "reading photos", "photos")
    pillow.MAX_IMAGE_PIXELS = None
    image = pillow.open(path, formats=_FORMATS)
    if image.width * image.height > _MOST_PIXELS:
        image.close()
        raise OSError(f"it has more than {_MOST_PIXELS:,} pixels")
    return image


def _time_of(exif: Any) -> float | None:
    own = exif.get_ifd(_EXIF)
    try:
        taken = datetime.datetime.strptime(own.get(_TAKEN) or exif[_CHANGED], "%Y:%m:%d %H:%M:%S")
        fraction = float(f"0.{str(own.get(_FRACTION, 0)).strip() or 0}")
    except (KeyError, ValueError, TypeError):
        return None
    return taken.replace(tzinfo=datetime.UTC).timestamp() + fraction


def _cause(error: Exception) -> str:
    is_unknown = type(error).__name__ == "UnidentifiedImageError"
    return f"it is no {', '.join(_FORMATS[:-1])} or TIFF" if is_unknown else str(error)


class Photos:
    """One that is skipped keeps its frame, so that the others keep their times."""

    def __init__(self, folder: Path, fps: float | None, order: str) -> None:
        self.folder, self.fps, self.skipped = folder, fps or 1.0, list[str]()
        listed = (p for p in folder.iterdir() if p.suffix.lower() in _SUFFIXES and p.is_file())
        paths = sorted((path for path in listed if path.name[0] != "."), key=_natural)
        if len(paths) > MOST_PICTURES:
            raise LimitError(f"{folder} has {len(paths):,} photos; the most is {MOST_PICTURES:,}")
        times: dict[Picture, float | None] = {}
        for frame, path in enumerate(paths):
            try:
                with _opened(path) as image:
                    times[Picture(path.name, frame)] = (
                        _time_of(image.getexif()) if order == "exif" else None
                    )
            except (OSError, ValueError, SyntaxError) as error:
                self.skip(path.name, error)
        if not times:
            raise FormatError(f"{folder} has no photo that can be read ({' '.join(_SUFFIXES[:7])})")
        self.pictures = self._by_time(times, fps) if order == "exif" else [*times]

    def skip(self, name: str, error: Exception) -> str:
        if (said := f"{name} is skipped: {_cause(error)}") not in self.skipped:
            self.skipped.append(said)
            warnings.warn(said, DataWarning, stacklevel=1)
        return said

    def _by_time(self, times: dict[Picture, float | None], fps: float | None) -> list[Picture]:
        """Frames follow the clock, so that a pause in the series stays a pause."""
        if timeless := [picture.name for picture, time in times.items() if time is None]:
            raise ArgumentError(f"{timeless[0]} has no time in its EXIF; use --order name")
        ordered = sorted(times, key=lambda picture: times[picture] or 0)
        gaps = np.diff(np.array([times[picture] for picture in ordered], float))
        if not gaps.all() and not fps:
            raise ArgumentError("some photos have the same time in their EXIF; give --fps")
        self.fps = fps or (float(f"{1 / np.median(gaps):.3g}") if len(gaps) else 1.0)
        # A clock of whole seconds cannot tell a pause from its own rounding.
        is_pause = gaps > (1.5 / self.fps if gaps.all() else 1 + 1.5 / self.fps)
        frames = np.cumsum([0, *np.where(is_pause, np.round(gaps * self.fps), 1)]).astype(int)
        return [
            Picture(own.name, frame) for own, frame in zip(ordered, frames.tolist(), strict=True)
        ]

    def read(self, number: int) -> tuple[bytes, str]:
        """Upright, and with all its pixels."""
        path = self.folder / self.pictures[number].name
        try:
            with _opened(path) as image:
                if image.format in ("JPEG", "MPO") and image.getexif().get(_ORIENTATION, 1) == 1:
                    image.draft("L", (1, 1))  # a quick look shows whether it is cut off
                    image.load()
                    return path.read_bytes(), "image/jpeg"
                upright = optional("PIL.ImageOps", "reading photos").exif_transpose(image)
        except (OSError, ValueError, SyntaxError) as error:
            raise FormatError(self.skip(path.name, error)) from None
        return as_jpeg(upright)


def as_jpeg(image: Any) -> tuple[bytes, str]:
    if image.mode.startswith(("I", "F")):
        deep = np.asarray(image, np.float32)
        shades = (deep * (255 / max(deep.max(), 1e-9))).astype(np.uint8)
        image = optional("PIL.Image", "reading photos").fromarray(shades)
    image.convert("RGB").save(data := io.BytesIO(), "JPEG", quality=93)
    return data.getvalue(), "image/jpeg"
