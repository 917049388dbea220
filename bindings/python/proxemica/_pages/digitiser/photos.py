"""A folder of photographs. Opening it reads their headers alone."""

import collections
import datetime
import io
import re
import warnings
from collections.abc import Collection
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..._core.arrays import Floats, optional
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


def _upright_size(image: Any) -> tuple[int, int]:
    """Pillow has turned a TIFF's size already, and would decode a whole PNG to find its EXIF."""
    has_exif = image.format != "TIFF" and (image.format != "PNG" or "exif" in image.info)
    is_sideways = has_exif and image.getexif().get(_ORIENTATION) in (5, 6, 7, 8)
    return (image.height, image.width) if is_sideways else (image.width, image.height)


def _frames_by_clock(seconds: Floats, fps: float | None) -> tuple[float, list[int]]:
    gaps = np.diff(seconds)
    # A clock of whole seconds cannot tell a pause or a double shot from its own rounding.
    slack = 0.0 if (gaps % 1).any() else 1.0
    if not gaps.all() and not fps:
        raise ArgumentError("some photos have the same time in their EXIF; give --fps")
    if not fps and len(gaps):
        middle = np.sort(gaps)[(len(gaps) - 1) // 2]
        is_steady = abs(gaps - middle) <= max(slack * (middle > 1), middle / 4)
        fps = float(f"{1 / gaps[is_steady].mean():.6g}")
    rate, frames = fps or 1.0, [0]
    for gap, second in zip(gaps, seconds[1:] - seconds[0], strict=True):
        is_pause = gap > 1.5 / rate + slack * (rate > 1)
        frames.append(max(frames[-1] + 1, round(second * rate) * is_pause))
        if abs(frames[-1] / rate - second) > slack + (0.51 if is_pause else 0.49) / rate:
            raise ArgumentError(
                f"by their EXIF the photos are not {1 / rate:.3g} s apart: photo {len(frames)} is "
                f"at {second:.4g} s; give a higher --fps to keep their times, or use --order name"
            )
    return rate, [*map(int, frames)]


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
    """One that is skipped, or was there `earlier`, keeps its frame, so that others keep theirs."""

    def __init__(
        self, folder: Path, fps: float | None, order: str, earlier: Collection[str] = ()
    ) -> None:
        self.folder, self.fps, self.skipped = folder, fps or 1.0, list[str]()
        listed = (p for p in folder.iterdir() if p.suffix.lower() in _SUFFIXES and p.is_file())
        paths = {path for path in listed if path.name[0] != "."}
        if len(paths) > MOST_PICTURES:
            raise LimitError(f"{folder} has {len(paths):,} photos; the most is {MOST_PICTURES:,}")
        times: dict[Picture, float | None] = {}
        sizes: dict[Picture, tuple[int, int]] = {}
        self.names = [
            path.name
            for path in sorted({*paths, *(folder / name for name in earlier)}, key=_natural)
        ]
        for own in (
            Picture(name, frame) for frame, name in enumerate(self.names) if folder / name in paths
        ):
            try:
                with _opened(folder / own.name) as image:
                    sizes[own] = _upright_size(image)
                    times[own] = _time_of(image.getexif()) if order == "exif" else None
            except (OSError, ValueError, SyntaxError) as error:
                self.skip(own.name, error)
        usual = collections.Counter(sizes.values()).most_common(1)
        for own in [own for own in times if sizes[own] != usual[0][0]]:
            self.skip(
                own.name,
                ValueError("it has another size, so the control points do not hold for it"),
            )
            del times[own]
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
        self.fps, frames = _frames_by_clock(np.array([times[own] for own in ordered], float), fps)
        return [Picture(own.name, frame) for own, frame in zip(ordered, frames, strict=True)]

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
        deep = np.nan_to_num(np.asarray(image, np.float32), posinf=0).clip(0)
        shades = (deep * (255 / max(deep.max(), 1e-9))).astype(np.uint8)
        image = optional("PIL.Image", "reading photos").fromarray(shades)
    image.convert("RGB").save(data := io.BytesIO(), "JPEG", quality=93)
    return data.getvalue(), "image/jpeg"
