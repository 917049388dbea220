"""Synthetic experiments on the distance that people keep, and what is measured in them."""

from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import cKDTree

import proxemica as pxm
from verification import CALM, box, crowd_in, middle_flow


def nearest(positions):
    return cKDTree(positions).query(positions, 2)[0][:, 1]


def nearest_by_sample(tracks, every=1):
    """Each sample's distance to the nearest other in its frame; infinite for somebody alone."""
    frames = tracks.frames
    apart = nearest(np.column_stack([tracks.positions, 1e3 * frames])[frames % every == 0])
    return np.where(apart < 1e3, apart, np.inf)


def recorded(crowd, seconds=np.inf):
    crowd.run(seconds)
    return crowd.tracks()


class AtDoor(NamedTuple):
    spacing: float  # the median distance to the nearest other, within 3 m before the door
    contact_seconds: float  # a person's time within 1 m of anybody
    flow: float
    longest_pause: float  # between two who pass


def door_crowd(seed=0, count=60, width=1.2, walking=None, record_steps=1, **people):
    """People who leave a hall of 20 x 20 m by a door in the middle of its right wall."""
    door = box(20, 10 - width / 2, 20.2, 10 + width / 2)
    crowd = crowd_in(
        box(0, 0, 20, 20),
        door,
        box(20.2, 5, 26, 15),
        record_steps=record_steps,
        seed=seed,
        walking=walking,
    )
    route = crowd.add_route(crowd.add_place([(26, 5), (26, 15)]))
    crowd.add_source(
        crowd.add_place(box(0, 0, 18, 20)), route, count=count, **{"mix": CALM} | people
    )
    return crowd


def at_door(seed=0, **options):
    crowd = door_crowd(seed, **options)
    tracks = recorded(crowd)
    apart, (x, y) = nearest_by_sample(tracks), tracks.positions.T
    before = (x < 20) & (np.hypot(x - 20, y - 10) < 3)
    passed = np.sort(crowd.journeys()["left_seconds"])
    return AtDoor(
        np.median(apart[before]),
        (apart < 1).sum() / tracks.fps / len(passed),
        middle_flow(passed),
        np.diff(passed[: int(0.9 * len(passed))]).max(),
    )


def passing_distance(width, offset=0, **people):
    """How near two come who meet in a corridor."""
    crowd = crowd_in(box(-15, -width / 2, 15, width / 2), record_steps=1)
    routes = [crowd.add_route(crowd.add_place([(x, -width), (x, width)])) for x in (14, -14)]
    crowd.add([(-12, 0), (12, offset)], routes, **people)
    return nearest_by_sample(recorded(crowd)).min()


def roaming(count, distance, speed, seed=0, firmness=1):
    """Each sample's distance to the nearest other, of people who keep crossing a room of 76 m2."""
    room, rng = box(0, 0, 11.4, 6.7), np.random.default_rng(seed)
    crowd = crowd_in(room, record_steps=2, seed=seed, walking=pxm.Walking(cell_size=0.2))
    rim = room.buffer(-0.5).exterior
    stops = [crowd.add_place(rim.interpolate(i / 24, normalized=True), 1.5) for i in range(24)]
    floor = crowd.add_place(room)
    for _ in range(count):
        turns = np.cumsum(rng.integers(6, 19, 60)) % 24
        route = crowd.add_route(*(stops[turn] for turn in turns))
        crowd.add_source(
            floor,
            route,
            count=1,
            distance=distance,
            firmness=firmness,
            speed=(0.85 * speed, 1.15 * speed),
        )
    tracks = recorded(crowd, 70)
    late = tracks.frames > 10 * tracks.fps
    speeds = np.hypot(*tracks.velocities()[late].T)
    return nearest_by_sample(tracks)[late], np.nanmean(speeds)


class Waiting(NamedTuple):
    spacing: float  # the median distance to the nearest other at the end
    least: float
    walked: float  # the most that anybody walked in the last minute


def waiting(crowd, seconds):
    crowd.run(seconds - 60)
    walked = np.zeros(len(crowd))
    while crowd.totals.seconds < seconds - 0.1:
        crowd.step()
        walked += np.hypot(*crowd.velocities.T) * crowd.step_seconds
    apart = nearest(crowd.positions)
    return Waiting(np.median(apart), apart.min(), walked.max())


def waiting_room(floor, count, seed=0, **people):
    """People who appear anywhere on the floor, and wait there."""
    crowd = crowd_in(floor, seed=seed)
    route = crowd.add_route(pxm.Leg(crowd.add_place(floor), np.inf))
    crowd.add_source(crowd.add_place(floor), route, count=count, **{"mix": CALM} | people)
    return crowd


def corridor_spacing(length, width, count, seed=0, **people):
    """The median distance to the nearest other, of people who walk down a corridor."""
    crowd = crowd_in(box(0, 0, length, width), record_steps=5, seed=seed)
    route = crowd.add_route(crowd.add_place(shapely.LineString([(length, 0), (length, width)])))
    start = crowd.add_place(box(0, 0, length / 3, width))
    crowd.add_source(start, route, count=count, **{"mix": CALM} | people)
    tracks = recorded(crowd)
    return np.median(nearest_by_sample(tracks)[tracks.positions[:, 0] > length / 2])


class Motion(NamedTuple):
    acceleration: float  # the greatest, in m/s2
    least: float  # the least distance between two, also in the middle of a step


def motion(tracks):
    same = np.diff(tracks.ids) == 0
    steps = np.diff(tracks.positions, axis=0)
    changes = np.hypot(*np.diff(steps, axis=0)[same[1:] & same[:-1]].T)
    midway = np.column_stack([tracks.positions[:-1] + steps / 2, 1e3 * tracks.frames[:-1]])[same]
    least = min(nearest_by_sample(tracks).min(), nearest(midway).min())
    return Motion(changes.max() * tracks.fps**2, least)
