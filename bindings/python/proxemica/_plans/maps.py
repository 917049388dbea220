"""Features with the tags of OpenStreetMap, as ground among buildings."""

import dataclasses
from collections.abc import Iterable, Mapping

import numpy as np
import pyproj
import shapely

from ..errors import ArgumentError
from .layout import ONLY_FLOOR, Layout, Storey, check_patterns, fits
from .request import Backdrop
from .shapes import (
    Shape,
    areal,
    grown,
    parts,
    polygons,
    segments_of,
    thickened,
    union,
    width_of,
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
_WIDEST_METRES = 20_000


@dataclasses.dataclass
class Feature:
    shape: Shape
    tags: Mapping[str, str]

    def words(self) -> list[str]:
        return [word for key, value in self.tags.items() for word in (key, f"{key}={value}")]

    def has(self, patterns: Iterable[str]) -> bool:
        words = self.words()
        return any(
            any(fits(word, p) for word in words)
            if "*" in p
            else p.casefold() in map(str.casefold, words)
            for p in patterns
        )


def project(layout: Layout, shapes: list[Shape], crs: str = "OGC:CRS84") -> list[Shape]:
    """To the UTM zone of their middle, whose metres are true to a thousandth."""
    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    left, bottom, right, top = shapely.total_bounds(shapes[0])
    to_degrees = pyproj.Transformer.from_crs(crs, "OGC:CRS84", always_xy=True)
    longitude, latitude = to_degrees.transform((left + right) / 2, (bottom + top) / 2)
    advice = "export a smaller part, or if it is not in degrees, give its `unit`"
    if not (abs(longitude) <= 180 and abs(latitude) <= 85):
        raise ArgumentError(
            f"({longitude:g}, {latitude:g}) is no longitude and latitude; give its `unit`"
        )
    code = (32601 if latitude >= 0 else 32701) + int((longitude + 180) / 6) % 60
    to_metres = pyproj.Transformer.from_crs(crs, code, always_xy=True)
    projected = list(
        shapely.transform(shapes, lambda points: np.column_stack(to_metres.transform(*points.T)))
    )
    if not width_of(projected[0]) < _WIDEST_METRES:
        raise ArgumentError(f"it is over {_WIDEST_METRES // 1000} km wide; {advice}")
    layout.unit = f"m, projected to UTM (EPSG:{code})"
    return projected


def build(layout: Layout, features: list[Feature], frame: Shape | None) -> None:
    """`frame` is the part that the map covers whole, if it says. All is in metres."""
    options = layout.options
    check_patterns(options, [word for feature in features for word in feature.words()], "tag")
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
    obstacles = union([solid, fences - paths - gates, given])
    is_outdoors = not options.walkable and (frame is not None or bool(buildings))
    if options.walkable:
        ground = covered(options.walkable, _PATH_WIDTH)
    elif is_outdoors:
        ground = grown(shapely.GeometryCollection([f.shape for f in level]).envelope, _MARGIN)
    else:
        layout.notes.append("It has no buildings, so its polygons are the ground.")
        ground = union(part for feature in level for part in polygons(feature.shape))
    ground = without_gaps(
        ground if frame is None else frame if is_outdoors else ground & frame, options.tolerance
    )
    layout.storeys[ONLY_FLOOR] = Storey(
        areal(ground - without_gaps(obstacles, options.tolerance)),
        backdrop=Backdrop(segments_of([feature.shape for feature in features])),
        rim=frame.boundary
        if frame is not None
        else ground.boundary
        if is_outdoors
        else shapely.Point(),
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
