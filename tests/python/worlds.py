"""The experiments in the city, which the tests and the validation share."""

import numpy as np
import shapely

import proxemica as pxm
from support import SCENES

ALIKE = {"distance": 1.2, "mix": {"preset": "everyday"}} | {
    f"sources.{n}.speed": 1.3 for n in range(1, 9)
}
AVENUE = {"doors.avenue.open": True, "doors.lane.open": False}


def city(seed, changes):
    return pxm.Scene.load(SCENES / "city.toml").with_settings(changes).crowd(seed=seed)


def followers(crowd):
    return crowd.positions[crowd.rules.state_names == "following"]


def hear_speech(crowd):
    """Runs until the leader's next speech is nearly over, and returns where his followers stand."""
    for state in ("leading", "speaking"):
        while crowd.rules.state_names[0] != state:
            assert crowd.totals.seconds < 1000, "the leader has not arrived"
            crowd.step(5)
    crowd.run(crowd.totals.seconds + 85)
    return followers(crowd)


def unevenness(points):
    """The range of the middle 80% of the gaps between neighbours, as a share of their median."""
    gaps = np.linalg.norm(points[:, None] - points, axis=2) + np.diag([np.inf] * len(points))
    nearest = np.sort(gaps, axis=1)[:, :3].mean(axis=1)
    low, median, high = np.quantile(nearest, [0.1, 0.5, 0.9])
    return (high - low) / median


def density(points):
    return len(points) / shapely.MultiPoint(points).convex_hull.area


def share_lost(crowd):
    """Of those who heard the speech in the square: who is missing at the one in the park."""
    before = set(crowd.ids[crowd.rules.state_names == "following"])
    hear_speech(crowd)
    return len(before - set(crowd.ids[crowd.rules.state_names == "following"])) / len(before)
