"""The elements of an IFC model that matter for walking, as triangles in metres."""

import dataclasses
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np

from .._core.arrays import Floats
from .._io.text import has_byte_order_mark, read_text
from ..errors import FormatError
from .layout import Layout
from .units import metres_per_unit

# Each class stands for its subclasses too.
_ROLES = {
    "room": ("IfcSpace",),
    "slab": ("IfcSlab",),
    "door": ("IfcDoor",),
    "wall": ("IfcWall", "IfcColumn"),
    "screen": ("IfcWindow", "IfcCurtainWall", "IfcPlate", "IfcMember", "IfcRailing"),
    "stairs": ("IfcStair", "IfcStairFlight"),
    "ramps": ("IfcRamp", "IfcRampFlight"),
}


@dataclasses.dataclass
class Element:
    role: str
    name: str
    whole: int  # the same for all parts of one stair or ramp
    triangles: Floats
    # Of a door: its stated width over its height, or 0, and whether its wall has an opening for it.
    slimness: float
    has_opening: bool

    @property
    def bottom(self) -> float:
        return float(self.triangles[..., 2].min())

    @property
    def top(self) -> float:
        return float(self.triangles[..., 2].max())


def _whole_of(entity: Any) -> Any:
    """The element that it is a part of, or else itself."""
    whole: Any = ifcopenshell.util.element.get_aggregate(entity)
    return whole if whole is not None and whole.is_a("IfcElement") else entity


def _role_of(entity: Any) -> str | None:
    own = next((role for role, kinds in _ROLES.items() if any(map(entity.is_a, kinds))), None)
    whole = _whole_of(entity)
    of_whole = _role_of(whole) if whole.id() != entity.id() else None
    if of_whole in ("stairs", "ramps"):
        return None if own == "screen" else of_whole
    if whole.is_a("IfcRoof") or getattr(entity, "PredefinedType", "") == "ROOF":
        return None
    return own or ("wall" if of_whole == "wall" else None)


def _name_of(entity: Any) -> str:
    long_name = entity.LongName if entity.is_a("IfcSpace") else None
    return " ".join(dict.fromkeys(filter(None, (entity.Name, long_name))))


def _open(path: Path) -> Any:
    """The parser takes a file that was cut off for a smaller model."""
    if path.suffix.lower() != ".ifc":
        return ifcopenshell.open(path)
    text = read_text(path) if has_byte_order_mark(path) else None
    data = path.read_bytes() if text is None else text.encode()
    if b"ISO-10303-21" not in data[:4096]:
        raise FormatError("it does not begin with ISO-10303-21, so it is no IFC file")
    if b"END-ISO-10303-21" not in data[-65536:]:
        raise FormatError("the file is cut off: it has no END-ISO-10303-21")
    return ifcopenshell.open(path) if text is None else ifcopenshell.file.from_string(text)


def read_elements(path: Path, layout: Layout) -> tuple[list[Element], dict[str, float]]:
    """Also the elevation of each storey. A door has the shape of its opening, if it has one."""
    model = _open(path)
    products = [entity for entity in model.by_type("IfcProduct") if entity.Representation]
    roles = {entity.id(): _role_of(entity) for entity in products}
    shaped = {}
    for entity in (entity for entity in products if roles[entity.id()]):
        fills = entity.FillsVoids if roles[entity.id()] == "door" else ()
        opening = fills[0].RelatingOpeningElement if fills else None
        shaped[entity.id()] = opening if opening is not None and opening.Representation else entity
    settings = ifcopenshell.geom.settings()  # type: ignore[no-untyped-call]
    settings.set("use-world-coords", True)
    elements, failed = [], []
    for done, (number, source) in enumerate(shaped.items()):
        layout.report(0.1 + 0.7 * done / len(shaped))
        entity, role = model.by_id(number), str(roles[number])
        try:
            shape: Any = ifcopenshell.geom.create_shape(settings, source)
        except RuntimeError:
            failed.append(entity.is_a())
            continue
        triangles = np.reshape(shape.geometry.verts, (-1, 3))[
            np.reshape(shape.geometry.faces, (-1, 3)).astype(int)
        ]
        whole = _whole_of(entity)
        if len(triangles):
            width, height = (getattr(entity, f"Overall{key}", None) for key in ("Width", "Height"))
            slimness = width / height if width and height else 0
            has_opening = source.id() != number
            elements.append(
                Element(role, _name_of(entity), whole.id(), triangles, slimness, has_opening)
            )
    if not elements:
        raise FormatError("it has no rooms, slabs or walls with a shape")
    if failed:
        layout.warnings.append(
            f"{len(failed)} elements have no readable shape: {', '.join(sorted(set(failed)))}"
        )
    layout.leave_out(
        e.is_a() for e in products if not roles[e.id()] and not e.is_a("IfcOpeningElement")
    )
    stated = ifcopenshell.util.unit.calculate_unit_scale(model)
    corners = np.concatenate([element.triangles for element in elements])
    factor = metres_per_unit(layout, np.ptp(corners[..., :2], axis=(0, 1)).max() / stated, stated)
    for element in elements:
        element.triangles = element.triangles * (factor / stated)
    storeys = {}
    for storey in model.by_type("IfcBuildingStorey"):
        placed = (
            storey.ObjectPlacement
            and ifcopenshell.util.placement.get_local_placement(storey.ObjectPlacement)[2, 3]
        )
        storeys[storey.Name or f"storey {storey.id()}"] = factor * float(
            placed or storey.Elevation or 0
        )
    return elements, dict(sorted(storeys.items(), key=lambda pair: pair[1]))
