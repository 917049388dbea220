"""The rooms of a map that has them, in the Simple Indoor Tagging of OpenStreetMap."""

import shapely

from ..errors import ArgumentError
from .features import Feature
from .layout import ONLY_FLOOR, Layout, Storey, listing
from .request import Backdrop
from .shapes import areal, segments_of, thickened, union, without_gaps

SPACES = ("indoor=room", "indoor=corridor", "indoor=area")
_WALL_WIDTH, _DOOR_WIDTH = 0.1, 0.9


def _levels(feature: Feature) -> list[str]:
    return [level.strip() for level in feature.tags.get("level", "").split(";") if level]


def _on_one_level(layout: Layout, features: list[Feature]) -> list[Feature]:
    levels = {level for feature in features if feature.has(SPACES) for level in _levels(feature)}
    wanted = layout.options.floor
    if wanted is None and len(levels) < 2:
        return features
    if str(wanted) not in levels:
        raise ArgumentError(f"give as `floor` one of the levels of its rooms: {listing(levels)}")
    return [feature for feature in features if str(wanted) in (_levels(feature) or [str(wanted)])]


def build_indoors(layout: Layout, features: list[Feature]) -> None:
    """A room has a wall along its outline, and a door is a point on that."""
    options, here = layout.options, _on_one_level(layout, features)
    spaces = [f for f in here if f.shape.area and f.has(options.walkable or SPACES)]
    ground = without_gaps(union(space.shape for space in spaces), options.tolerance)
    doors = [f for f in here if f.shape.geom_type == "Point" and f.has(["door", "entrance"])]
    lines = [
        f.shape.boundary if f.shape.area else f.shape
        for f in here
        if f.has(["indoor=wall", *["indoor=room"] * bool(doors)])
    ]
    if not doors:
        layout.warnings.append("it has no doors, so its rooms get no walls between them")
    openings = union(door.shape.buffer(_DOOR_WIDTH / 2, cap_style="square") for door in doors)
    given = [f.shape for f in here if f.has([*options.obstacles, "indoor=column"])]
    walls = union([thickened(lines, _WALL_WIDTH) - openings, thickened(given)])
    original = segments_of([feature.shape for feature in here])
    layout.storeys[ONLY_FLOOR] = Storey(areal(ground - walls), backdrop=Backdrop(original))
    for door in (door for door in doors if door.has(["entrance"])):
        layout.add_exit(shapely.buffer(door.shape, 0.35, quad_segs=2))
    for space in spaces:
        if name := space.tags.get("name") or space.tags.get("ref"):
            layout.add_place(name, space.shape)
    layout.notes.append(f"The ground is its rooms and corridors, with doors of {_DOOR_WIDTH} m.")
