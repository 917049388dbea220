"""The features of a map, as ground among buildings."""

from collections.abc import Iterable

import shapely

from .features import Feature
from .indoors import SPACES, build_indoors
from .layout import ONLY_FLOOR, Layout, Storey, check_patterns
from .request import Backdrop
from .shapes import (
    NOTHING,
    Shape,
    areal,
    grown,
    parts,
    polygons,
    segments_of,
    thickened,
    union,
    without_gaps,
)

_SOLID = (
    "building",
    "natural=water",
    "waterway=riverbank",
    "landuse=reservoir",
    "amenity=fountain",
    "leisure=swimming_pool",
)
_OVERHEAD = (
    "building=roof",
    "building=no",
    "building=bridge",
    "building=carport",
    "building:min_level",
    "min_height",
)
_BELOW = (
    "location=underground",
    "layer=-*",
    "level=-*",
    "tunnel=yes",
    "tunnel=culvert",
    "indoor=yes",
    "highway=corridor",
)
_FENCES = tuple(
    f"barrier={kind}" for kind in ("fence", "wall", "hedge", "retaining_wall", "city_wall")
)
_STREAMS = ("waterway=river", "waterway=canal", "waterway=stream")
_GATES = ("barrier=gate", "barrier=entrance", "barrier=lift_gate", "barrier=kissing_gate")
_PATHS = tuple(
    f"highway={kind}"
    for kind in (
        "footway",
        "path",
        "pedestrian",
        "steps",
        "cycleway",
        "service",
        "living_street",
        "track",
    )
)
_PASSAGES = ("tunnel=building_passage", "covered=yes", "bridge")
_GREEN = (
    *(f"landuse={kind}" for kind in ("grass", "meadow", "forest", "flowerbed", "village_green")),
    *(f"leisure={kind}" for kind in ("park", "garden", "pitch")),
    *(f"natural={kind}" for kind in ("wood", "scrub", "grassland")),
)
_GREEN_COST = 3
# In metres, where the map gives a line or a point.
_FENCE_WIDTH, _PATH_WIDTH, _STREAM_WIDTH, _MARGIN = 0.2, 2.5, 4, 10


def build(layout: Layout, features: list[Feature], frame: Shape | None) -> None:
    """`frame` is the part that the map covers whole, if it says. All is in metres."""
    options = layout.options
    check_patterns(options, [word for feature in features for word in feature.words], "tag")
    has_rooms = any(feature.has(SPACES) for feature in features)
    # A map of a district may have a few rooms too.
    if options.floor is not None or (
        has_rooms and frame is None and sum(f.has(["building"]) for f in features) < 2
    ):
        build_indoors(layout, features)
        return
    level = [feature for feature in features if not feature.has(_BELOW)]

    def having(patterns: Iterable[str], dimensions: int, unless: Iterable[str] = ()) -> list[Shape]:
        return [
            part
            for feature in level
            if feature.has(patterns) and not feature.has(unless)
            for part in parts(feature.shape)
            if shapely.get_dimensions(part) == dimensions
        ]

    def covered(patterns: Iterable[str], width: float) -> Shape:
        return union([*having(patterns, 2), thickened(having(patterns, 1), width)])

    buildings = having(_SOLID, 2, _OVERHEAD)
    paths = covered(_PATHS, _PATH_WIDTH)
    fences = thickened([*having(_FENCES, 1), *shapely.boundary(having(_FENCES, 2))], _FENCE_WIDTH)
    gates = union(gate.buffer(_PATH_WIDTH / 2) for gate in having(_GATES, 0))
    passages = thickened(
        (f.shape for f in level if "highway" in f.tags and f.has(_PASSAGES) and not f.shape.area),
        _PATH_WIDTH,
    )
    solid = union([*buildings, thickened(having(_STREAMS, 1), _STREAM_WIDTH)]) - passages
    given = covered(options.obstacles, _FENCE_WIDTH)
    areas = union(part for feature in level for part in polygons(feature.shape))
    has_only_obstacles = not given.is_empty and (areas - given).area < 1
    is_outdoors = not options.walkable and (
        frame is not None or bool(buildings) or has_only_obstacles
    )
    if options.walkable:
        ground = covered(options.walkable, _PATH_WIDTH)
        # What the user calls walkable may be the inside of a building.
        solid = solid if (ground - solid).area > 0.5 * ground.area else NOTHING
        ground = ground if frame is None else ground & frame
    elif is_outdoors:
        ground = frame = grown(areas.envelope, _MARGIN) if frame is None else frame
    else:
        layout.notes.append("It has no buildings, so its polygons are the ground.")
        ground = areas
    obstacles = union([solid, fences - paths - gates, given])
    layout.storeys[ONLY_FLOOR] = Storey(
        areal(without_gaps(ground, options.tolerance) - without_gaps(obstacles, options.tolerance)),
        backdrop=Backdrop(segments_of([feature.shape for feature in features])),
        rim=NOTHING if frame is None else frame.boundary,
    )
    if not options.zones:
        layout.add_zone("green", union(having(_GREEN, 2)) - paths, _GREEN_COST)
    for pattern, cost in options.zones.items():
        layout.add_zone(pattern, covered([pattern], _PATH_WIDTH), cost)
    for feature in level:
        name = feature.tags.get("name") or "entrance" * ("entrance" in feature.tags)
        is_spot = feature.shape.geom_type == "Point" and feature.shape.dwithin(
            layout.storeys[ONLY_FLOOR].ground, 0.2
        )
        if name and (
            is_spot
            or (not is_outdoors and feature.shape.area and not feature.has(options.obstacles))
        ):
            layout.add_place(name, feature.shape)
    if is_outdoors:
        layout.notes.append(
            f"{len(buildings)} buildings and waters are solid, and so are fences, walls and hedges "
            "but for their gates. All else is ground, roads included."
        )
