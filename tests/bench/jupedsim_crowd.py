"""A hall with columns and four exits, here and in JuPedSim's collision-free speed model."""

import argparse
import json
import time

import jupedsim
import numpy as np
import shapely

import proxemica as pxm


def scene(people):
    side = np.ceil(people**0.5)
    columns = [
        shapely.box(x, y, x + 0.3, y + 0.3)
        for x in np.arange(4.85, side - 2, 10)
        for y in np.arange(4.85, side - 2, 10)
    ]
    plan = shapely.box(-5, -5, side + 5, side + 5).difference(shapely.union_all(columns))
    centres = np.array(
        [(-4.5, side / 2), (side + 4.5, side / 2), (side / 2, -4.5), (side / 2, side + 4.5)]
    )
    exits = [
        shapely.box(*(c - half), *(c + half))
        for c, half in zip(centres, [(0.5, 3)] * 2 + [(3, 0.5)] * 2, strict=True)
    ]
    starts = np.column_stack(np.divmod(np.arange(people), side)) + np.random.default_rng(0).uniform(
        0.45, 0.55, (people, 2)
    )
    return plan, exits, starts, np.linalg.norm(starts[:, None] - centres, axis=2).argmin(axis=1)


def ours(plan, exits, starts, nearest, seconds):
    start = time.perf_counter()
    crowd = pxm.Crowd(plan, comfort_steps=0)
    routes = np.array([crowd.add_route(crowd.add_place(way_out)) for way_out in exits])
    crowd.add(starts, routes[nearest], speed=1.2)
    crowd.step()
    ready = time.perf_counter()
    crowd.step(5 * seconds)
    return ready - start, time.perf_counter() - ready


def theirs(plan, exits, starts, nearest, seconds):
    start = time.perf_counter()
    simulation = jupedsim.Simulation(model=jupedsim.CollisionFreeSpeedModel(), geometry=plan)
    stages = [simulation.add_exit_stage(way_out) for way_out in exits]
    routes = [simulation.add_journey(jupedsim.JourneyDescription([stage])) for stage in stages]
    for position, way in zip(starts.tolist(), nearest, strict=True):
        simulation.add_agent(
            jupedsim.CollisionFreeSpeedModelAgentParameters(
                journey_id=routes[way], stage_id=stages[way], position=position
            )
        )
    simulation.iterate()
    ready = time.perf_counter()
    simulation.iterate(round(seconds / simulation.delta_time()))
    return ready - start, time.perf_counter() - ready


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, nargs="+", default=[1000, 10_000])
    parser.add_argument("--seconds", type=int, default=5)
    options = parser.parse_args()
    for people in options.people:
        (setup, stepping), (their_setup, their_stepping) = (
            run(*scene(people), options.seconds) for run in (ours, theirs)
        )
        figures = {
            "people": people,
            "ms_per_second": 1e3 * stepping / options.seconds,
            "jupedsim_ms_per_second": 1e3 * their_stepping / options.seconds,
            "speedup": their_stepping / stepping,
            "speedup_with_setup": (their_setup + their_stepping) / (setup + stepping),
        }
        print(json.dumps({name: round(value, 1) for name, value in figures.items()}), flush=True)


if __name__ == "__main__":
    main()
