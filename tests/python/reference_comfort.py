"""Equations 1 and 2 with shapely, as the paper does them: a Voronoi diagram, then overlays."""

import numpy as np
import shapely
from shapely import affinity


def placed(cell, position, heading, scale=1):
    cosine, sine = scale * np.cos(heading), scale * np.sin(heading)
    return affinity.affine_transform(
        shapely.Polygon(cell.polygon), [cosine, -sine, sine, cosine, *position]
    )


def regions_of(seeds):
    world = shapely.MultiPoint(seeds).envelope.buffer(100, join_style="mitre")
    if len(seeds) == 1:
        return [world]
    return shapely.voronoi_polygons(shapely.MultiPoint(seeds), extend_to=world, ordered=True).geoms


def comforts(spaces, positions, headings, groups, scales=None):
    parties = np.unique(
        np.where(groups != 0, groups, -1 - np.arange(len(groups))), return_inverse=True
    )[1]
    regions = regions_of(
        [positions[parties == party].mean(axis=0) for party in range(parties.max() + 1)]
    )
    top = max(cell.weight for cell in spaces.communication)
    personal, communication = [], []
    for i, pose in enumerate(zip(positions, headings, strict=True)):
        cells = [
            (cell.weight, placed(cell, *pose, 1 if scales is None else scales[i]))
            for cell in spaces.personal
        ]
        region = regions[parties[i]]
        dropped = sum(weight * cell.difference(region).area for weight, cell in cells)
        personal.append(1 - dropped / sum(weight * cell.area for weight, cell in cells))
        companions = positions[(parties == parties[i]) & (np.arange(len(groups)) != i)]
        if len(companions):
            held = (
                cell.weight
                for cell in spaces.communication
                if shapely.intersects_xy(placed(cell, *pose), companions).any()
            )
            communication.append(sum(held) / (len(companions) * top))
        else:
            communication.append(np.nan)
    return np.array(personal), np.array(communication)
