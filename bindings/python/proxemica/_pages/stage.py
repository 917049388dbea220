"""Scenery in the form that the scripts in web/stage read."""

from typing import Any

import numpy as np

from . import mannequin
from .maps import rings_of
from .packing import packed
from .scenery import Scenery
from .solids import solids_of

_UNIT = 0.004  # metres, to which the corners of solids are rounded


def origin_of(scenery: Scenery) -> list[float]:
    """Map coordinates are too large for single precision, so scripts count from here."""
    corners = np.array([floor.bounds[:2] for floor in scenery.floors])
    return [float(value) for value in np.floor(corners.min(axis=0))]


def flat_scenery(scenery: Scenery) -> dict[str, Any]:
    return {
        "floors": [
            {
                "name": floor.name,
                "plan": rings_of(floor.plan),
                "bounds": floor.bounds,
                "elevation": floor.elevation,
                "isLevel": floor.is_level,
                "joins": floor.joins,
            }
            for floor in scenery.floors
        ],
        "marks": [vars(mark) for mark in scenery.marks],
    }


def scenery_for_page(scenery: Scenery) -> dict[str, Any]:
    solids, origin = solids_of(scenery), origin_of(scenery)
    corners = np.concatenate([solid.triangles for solid in solids]).reshape(-1, 3) - [*origin, 0]
    return flat_scenery(scenery) | {
        "origin": origin,
        "hasModel": bool(scenery.model),
        "solids": [vars(solid) | {"triangles": len(solid.triangles)} for solid in solids],
        "corners": [packed(axis / _UNIT, 4, summed=True) for axis in corners.T],
        "unit": _UNIT,
        "mannequin": [
            vars(part)
            | {name: vars(part)[name].round(3).tolist() for name in ("corners", "normals")}
            | {"triangles": part.triangles.ravel().tolist()}
            for part in mannequin.parts()
        ],
    }
