"""Small synthetic services, and what queueing theory says of them."""

import math

import numpy as np
import shapely
from scipy import stats

import proxemica as pxm

box = shapely.box
CALM = pxm.Mix.preset("everyday")
TURN_SECONDS = 20
# The number of desks, the distribution of their times, and their load.
SYSTEMS = {
    "M/M/1": (1, "exponential", 0.7),
    "M/D/1": (1, "fixed", 0.8),
    "M/M/3": (3, "exponential", 0.8),
}


def counter(desks=1, seconds=TURN_SECONDS, *, seed=0, queue=None, record_steps=0, **people):
    """A hall of 30 x 20 m with desks at its north wall. Returns the crowd and the service."""
    crowd = pxm.Crowd(
        box(0, 0, 30, 20), seed=seed, comfort_steps=0, keep_journeys=True, record_steps=record_steps
    )
    points = [(15 + 1.5 * (d - (desks - 1) / 2), 19.5) for d in range(desks)]
    service = crowd.add_service(points, seconds, queue=queue)
    route = crowd.add_route(service, crowd.add_place((21, 19)))
    crowd.add_source(crowd.add_place((11, 16), 2), route, **{"mix": CALM} | people)
    return crowd, service


def theory(desks, distribution, load):
    """The mean wait by Erlang's formula. With fixed times at one desk it is half of that."""
    offered = desks * load
    busy = offered**desks / math.factorial(desks) / (1 - load)
    waits = busy / (busy + sum(offered**k / math.factorial(k) for k in range(desks)))
    return waits * TURN_SECONDS / (desks - offered) / (2 if distribution == "fixed" else 1)


def mean_wait(desks, distribution, load, seed, customers):
    flow = desks * load / TURN_SECONDS
    seconds = pxm.Duration(distribution, mean=TURN_SECONDS)
    crowd, service = counter(
        desks, seconds, seed=seed, flow=flow, at_random=True, until_seconds=customers / flow
    )
    crowd.run()
    return crowd.service(service).wait_seconds


def interval(values, confidence=0.95):
    """The mean, and its margin."""
    return np.mean(values), stats.sem(values) * stats.t.ppf((1 + confidence) / 2, len(values) - 1)


def gate_line(count, seconds=2, *, cabinets=True, seed=0, **gates):
    """Two halls of 15 x 12 m with a row of gates between them, and routes to the east and west."""
    lanes = [
        (4 + 0.9 * g, 4.6 + 0.9 * g) if cabinets else (4 + 0.9 * g, 4.9 + 0.9 * g)
        for g in range(count)
    ]
    halls = [box(-15, 0, -0.7, 12), box(0.7, 0, 15, 12), *(box(-1, a, 1, b) for a, b in lanes)]
    crowd = pxm.Crowd(
        shapely.union_all(halls).buffer(1e-6, 1).simplify(1e-4),
        seed=seed,
        record_steps=1,
        keep_journeys=True,
    )
    service = crowd.add_gates([[(0, a), (0, b)] for a, b in lanes], seconds, **gates)
    east, west = (crowd.add_route(service, crowd.add_place([(x, 0), (x, 12)])) for x in (15, -15))
    return crowd, service, east, west
