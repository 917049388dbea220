"""Pictures of plans, in which dark is wall."""

from pathlib import Path
from typing import Any

import numpy as np
import shapely
from PIL import Image, ImageOps
from scipy import ndimage
from skimage.filters import threshold_otsu

from ..errors import FormatError, LimitError
from .layout import ONLY_FLOOR, Layout, Storey
from .request import Backdrop
from .shapes import Shape, areal, scaled, union
from .units import metres_per_pixel
from .walls import LEAF, ground_within, letters_in

Pixels = Any  # a 2D array
_MOST_PIXELS = 100_000_000
_USUALLY_DARK = 150  # of 255
# Finer pictures are reduced to about this many metres a pixel.
_FINE_ENOUGH = 0.01
# In metres. A stroke is a wall if it is this thick, or fairly thick and longer than a door's leaf.
_THICK, _FAIRLY_THICK = 0.13, 0.07
# Walls that are drawn hollow have their two lines at most this far apart.
_HOLLOW = 0.35


def _grey(path: Path) -> Any:
    Image.MAX_IMAGE_PIXELS = None
    with Image.open(path, formats=["PNG", "JPEG", "BMP", "TIFF", "PPM", "WEBP"]) as opened:
        if opened.width * opened.height > _MOST_PIXELS:
            raise LimitError(
                f"it has {opened.width} x {opened.height} pixels; the most is {_MOST_PIXELS:,}"
            )
        picture = ImageOps.exif_transpose(opened)
    if picture.mode.startswith(("I", "F")):
        deep = np.asarray(picture, np.float32)
        return Image.fromarray((deep * (255 / max(deep.max(), 1e-9))).astype(np.uint8))
    white = Image.new("RGBA", picture.size, "white")
    return Image.alpha_composite(white, picture.convert("RGBA")).convert("L")


def _holding(dark: Pixels, rows: int, columns: int) -> Pixels:
    """The dark that has room for a block of this size."""
    return ndimage.grey_opening(dark, (rows, columns), mode="constant")


def _thick(dark: Pixels, deep: Pixels, scale: float) -> Pixels:
    thick, fairly = (max(round(metres / scale), 2) for metres in (_THICK, _FAIRLY_THICK))
    long = round(LEAF[1] / scale)
    strokes = _holding(deep, fairly, long) | _holding(deep, long, fairly)
    return strokes | _holding(dark, max(thick, 3), max(thick, 3))


def _reach(dark: Pixels) -> int:
    """The area that its largest connected pieces span, as a measure of how much building it is."""
    boxes = ndimage.find_objects(ndimage.label(dark, np.ones((3, 3)))[0])
    spanned: Pixels = np.zeros(dark.shape, bool)
    sides = [max(rows.stop - rows.start, columns.stop - columns.start) for rows, columns in boxes]
    least = 0.25 * max(sides, default=0)
    for box, side in zip(boxes, sides, strict=True):
        spanned[box] |= side > least
    return int(np.ptp(spanned.any(0).nonzero()) * np.ptp(spanned.any(1).nonzero())) if boxes else 0


def _with_narrow_cells(dark: Pixels, width: int) -> Pixels:
    """Fills each enclosed area that is nowhere as wide as this."""
    return ~ndimage.binary_propagation(_holding(~dark, width, width), mask=~dark)


def _dark_of(grey: Pixels) -> tuple[Pixels, Pixels]:
    """What is dark, and what is as deep as the usual ink. A blurred thin line is only the first."""
    split = threshold_otsu(grey)  # type: ignore[no-untyped-call]
    ink, paper = np.median(grey[grey <= split]), np.median(grey[grey > split])
    dark = grey <= max(min(_USUALLY_DARK, 0.6 * paper), ink + 0.35 * (paper - ink))
    return dark, dark & (grey <= max(ink + 0.2 * (paper - ink), 0.6 * _USUALLY_DARK))


def _wall_pixels(layout: Layout, dark: Pixels, deep: Pixels, scale: float) -> Pixels:
    if (thinnest := layout.options.thinnest_wall) is not None:
        side = max(int(thinnest / scale), 1)
        return _holding(dark, side, side)
    enough, side = 0.3 * _reach(dark), max(round(_HOLLOW / scale), 2)
    walls = _thick(dark, deep, scale)
    if _reach(walls) > enough:
        layout.notes.append(
            f"Thin strokes, such as door swings, are no walls. A wall is {_THICK} m thick, or "
            f"{_FAIRLY_THICK} m and straight; `thinnest_wall` changes that."
        )
        return walls
    for filled in (_with_narrow_cells(dark, side), ndimage.grey_closing(dark, (side, side))):
        walls = _thick(filled, np.zeros_like(dark), scale)
        if _reach(walls) > enough:
            layout.notes.append("Its walls are drawn hollow, so single thin lines are no walls.")
            return walls
    layout.warnings.append("all its lines are thin, so all are walls, and door swings may block")
    return dark


def _outlined(dark: Pixels, scale: float) -> Shape:
    """The exact outline of the pixels, with y up."""
    steps = np.diff(np.pad(dark[::-1], ((0, 0), (1, 1))).astype(np.int8))
    (rows, starts), (_, ends) = np.nonzero(steps > 0), np.nonzero(steps < 0)
    order = np.lexsort((rows, ends, starts))
    rows, starts, ends = rows[order], starts[order], ends[order]
    # Equal runs in rows above each other make one box.
    goes_on = (np.diff(rows) == 1) & (np.diff(starts) == 0) & (np.diff(ends) == 0)
    first, last = np.r_[True, ~goes_on], np.r_[~goes_on, True]
    boxes = shapely.box(starts[first], rows[first], ends[first], rows[last] + 1)
    return scaled(union([shapely.union_all(boxes).simplify(0.9)]), scale)


def read(path: Path, layout: Layout) -> None:
    picture = _grey(path)
    scale = metres_per_pixel(layout, max(picture.size))
    if (reduction := int(_FINE_ENOUGH / scale)) > 1:
        picture, scale = picture.reduce(reduction), scale * reduction
    grey = np.asarray(picture)
    if np.ptp(grey) < 30:
        raise FormatError("the picture is of one shade")
    layout.report(0.2)
    dark, deep = _dark_of(grey)
    if dark.mean() > 0.5 and not _holding(~dark, *[round(1 / scale) + 1] * 2).any():
        raise FormatError("it has light lines on dark; invert it, since dark is wall")
    pixels = _wall_pixels(layout, dark, deep, scale)
    if not pixels.any():
        raise FormatError("it has no dark line as thick as `thinnest_wall`")
    layout.report(0.5)
    letters = letters_in(
        layout, _outlined(ndimage.binary_propagation(pixels, mask=dark | pixels), scale)
    )
    walls = areal(_outlined(pixels, scale) - letters.buffer(scale))
    layout.precision = max(layout.precision, scale / 2)
    extent = 0, picture.width * scale, 0, picture.height * scale
    picture.thumbnail((2000, 2000))
    layout.storeys[ONLY_FLOOR] = Storey(
        ground_within(layout, walls), backdrop=Backdrop(picture=np.asarray(picture), extent=extent)
    )
