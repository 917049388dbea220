"""What finding ways costs: a moving door, and a large real plan if PROXEMICA_DATA is set."""

import resource
import time

import numpy as np
import shapely

import proxemica as pxm
from support import DATA


def roads():
    """2,000 people cross 63,000 square metres of roads, to the four ends that lie farthest out."""
    start = time.perf_counter()
    plan = pxm.Plan.load(DATA / "plans/event_entrance.wkt")
    crowd, outline = pxm.Crowd(plan), plan.polygons[0][0]
    ends = outline[[*outline.argmin(axis=0), *outline.argmax(axis=0)]]
    everywhere = crowd.add_place(shapely.box(*plan.bounds))
    for end in ends:
        crowd.add_source(everywhere, crowd.add_route(crowd.add_place(end, 3)), count=500)
    crowd.step()
    ready = time.perf_counter()
    entered = crowd.run(60).entered
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(
        f"event_entrance, {entered} people: set-up {ready - start:.2f} s, "
        f"a minute in {time.perf_counter() - ready:.2f} s, {megabytes:.0f} MB with Python"
    )


def moving_door():
    """Sixteen rooms of 25 x 25 m with doors between them, and 200 people with four goals."""
    walls = [
        shapely.box(across, along, across + 0.2, along + 23)
        for across in (25, 50, 75)
        for along in (-11, 14, 39, 64, 89)
    ]
    walls += [shapely.transform(wall, lambda points: points[:, ::-1]) for wall in walls]
    hall = shapely.box(0, 0, 100, 100)
    crowd = pxm.Crowd(hall.difference(shapely.union_all(walls)), comfort_steps=0)
    door, everywhere = crowd.add_door([(50.1, 37), (50.1, 39)]), crowd.add_place(hall)
    for corner in (2, 2), (2, 98), (98, 2), (98, 98):
        crowd.add_source(everywhere, crowd.add_route(crowd.add_place(corner)), count=50)
    crowd.step(5)
    seconds = np.empty((20, 2))
    for turn, moves in np.ndindex(seconds.shape):
        start = time.perf_counter()
        if moves:
            crowd.set_door(door, turn % 2 == 1)
        crowd.step()
        seconds[turn, moves] = time.perf_counter() - start
    still, moving = 1000 * np.median(seconds, axis=0)
    print(f"a step takes {still:.2f} ms, and {moving:.2f} ms if a door moves")


if __name__ == "__main__":
    if DATA.is_dir():
        roads()
    moving_door()
