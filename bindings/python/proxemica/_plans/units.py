"""Which unit a file is in. One that gives an absurd size is refused, and never replaced."""

import math

from ..errors import ArgumentError
from .layout import Layout
from .request import UNITS

_LEAST_METRES = 2
# Wider than this is doubtful, if the file states its unit and if it does not.
_MOST_STATED, _MOST_ASSUMED = 1500, 1000


def _shown(metres: float) -> str:
    if metres < 1:
        return f"{100 * metres:.2g} cm"
    return f"{metres:.3g} m" if metres < 1000 else f"{metres / 1000:.3g} km"


def _name_of(factor: float) -> str:
    near = (name for name, own in UNITS.items() if math.isclose(own, factor, rel_tol=1e-4))
    return next(near, f"{factor:g} m")


def check_width(layout: Layout, metres: float, cause: str, advice: str) -> None:
    """For a unit or a scale that the user gave."""
    if not metres >= _LEAST_METRES:
        raise ArgumentError(f"{cause} it is {_shown(metres)} wide, too small to walk in; {advice}")
    if metres > _MOST_STATED:
        layout.warnings.append(f"{cause} it is {_shown(metres)} wide; is that right?")


def metres_per_unit(layout: Layout, width: float, stated: float | None = None) -> float:
    """`width` is in the file's units, of which the file says that one is `stated` metres."""
    likely = [
        f"{_shown(width * factor)} in {name}"
        for name, factor in UNITS.items()
        if _LEAST_METRES <= width * factor <= 20 * _MOST_STATED
    ]
    advice = "give the right `unit`" + f": it would be {', or '.join(likely)}" * bool(likely)
    if given := layout.options.unit:
        layout.unit = f"{given}, as given"
        check_width(layout, width * UNITS[given], f"in {given}", advice)
        return UNITS[given]
    factor = stated or 1
    origin = "as the file says" if stated else "assumed, as the file states no unit"
    layout.unit = f"{_name_of(factor)}, {origin}"
    if not _LEAST_METRES <= width * factor <= (_MOST_STATED if stated else _MOST_ASSUMED):
        raise ArgumentError(f"in {layout.unit}, it is {_shown(width * factor)} wide; {advice}")
    if not stated:
        layout.warnings.append(
            f"it states no unit, and is taken to be in m and {_shown(width)} wide"
        )
    return factor


def metres_per_pixel(layout: Layout, width: float, pixel: str = "pixel") -> float:
    scale, length = layout.options.scale, layout.options.known_length
    if length is not None:
        scale = length[4] / math.dist(length[:2], length[2:4])
    if scale is None:
        raise ArgumentError(
            f"it has no scale; give `scale`, in metres a {pixel}, or a `known_length`"
        )
    layout.unit = f"{scale:.4g} m a {pixel}, as given"
    check_width(layout, width * scale, f"at {scale:g} m a {pixel}", "check the scale")
    return scale
