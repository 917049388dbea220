"""Small synthetic buildings, and what is measured on their stairs."""

import numpy as np
import shapely

import proxemica as pxm

box = shapely.box
CALM = pxm.Mix.preset("everyday")


def two_floors(width=2, run=7, rise=4, *, up=False, flight=None, **options):
    """Rooms "low" and "high" of 12 x 10 m. People start in x < 0; the flight ends at x = run."""
    names = ("low", "high") if up else ("high", "low")
    options = {"keep_journeys": True, "comfort_steps": 0} | options
    crowd = pxm.Crowd(box(-12, -5, 0, 5), floor_name=names[0], **options)
    crowd.add_floor(names[1], box(run, -5, run + 12, 5), rise if up else -rise)
    start, end = ([(x, -width / 2), (x, width / 2)] for x in (0, run))
    crowd.add_stairs("flight", (0, start), (1, end), **flight or {})
    return crowd, crowd.add_route(crowd.add_place(box(run + 8, -5, run + 12, 5), floor=1))


def seconds_on_flight(tracks, run=7):
    enter, leave = (tracks.crossings([(x, -5), (x, 5)], floor="flight") for x in (0, run))
    return leave - enter


def stair_flow(width, up, seed=0, *, flight=None, **people):
    """People a metre and second, between the 10th and the 90th percentile of a queueing crowd."""
    crowd, route = two_floors(width, up=up, seed=seed, flight=flight)
    count = round(40 + 50 * width)
    people = {"mix": CALM, "distance": 1} | people
    crowd.add_source(crowd.add_place(box(-10, -5, -1, 5)), route, count=count, **people)
    crowd.run()
    return 0.8 * count / np.ptp(np.percentile(crowd.journeys()["left_seconds"], [10, 90])) / width


def tower(storeys, width=1.4, **options):
    """Rooms "0", "1" and so on above each other, joined by a stair that turns on half landings."""
    room, landing = box(-10, -4, 0, 4), box(3, -width - 0.1, 3 + width, width + 0.1)
    crowd = pxm.Crowd(room, **options)

    def line(x, side):
        return [(x, 0.1 * side), (x, (width + 0.1) * side)]

    for below, above in zip(range(storeys), range(1, storeys), strict=False):
        half = crowd.add_floor(f"{below} landing", landing, 3.4 * below + 1.7)
        crowd.add_floor(str(above), room, 3.4 * above)
        crowd.add_stairs(f"{below} up", (str(below), line(0, -1)), (half, line(3, -1)))
        crowd.add_stairs(f"{above} down", (half, line(3, 1)), (str(above), line(0, 1)))
    return crowd
