"""Replays a recording in JuPedSim's collision-free speed model, by the same rules as ours."""

import jupedsim
import numpy as np
import shapely
from shapely.ops import nearest_points

import proxemica as pxm

RADIUS, MOST_SECONDS = 0.15, 400


def inside(floor, point):
    return nearest_points(floor, shapely.Point(point))[0].coords[0]


def replay(tracks, seed):
    """With its default parameters, but for our speeds and a radius that fits the narrowest door."""
    plan = shapely.union_all(shapely.from_wkt(tracks.plan.wkt).geoms)
    simulation = jupedsim.Simulation(model=jupedsim.CollisionFreeSpeedModel(), geometry=plan)
    table, floor = tracks.to_dataframe().groupby("id"), plan.buffer(-RADIUS - 0.02)
    speeds = np.random.default_rng(seed).normal(1.56, 0.19, len(table)).clip(0.99, 2.13)
    waiting = []
    for (who, track), speed in zip(table, speeds, strict=True):
        start, end = (inside(floor, point) for point in track[["x", "y"]].to_numpy()[[0, -1]])
        goal = shapely.Point(end).buffer(0.35, 2).intersection(plan).convex_hull
        stage = simulation.add_exit_stage(goal)
        person = jupedsim.CollisionFreeSpeedModelAgentParameters(
            journey_id=simulation.add_journey(jupedsim.JourneyDescription([stage])),
            stage_id=stage,
            position=start,
            desired_speed=speed,
            radius=RADIUS,
        )
        waiting.append((track.frame.iloc[0], who, person))
    first, names, rows = min(frame for frame, _, _ in waiting), {}, []
    for frame in range(first, first + int(MOST_SECONDS * tracks.fps)):
        while simulation.elapsed_time() < (frame - first) / tracks.fps - 1e-9:
            simulation.iterate()
        for entry in [entry for entry in waiting if entry[0] <= frame]:
            if not list(simulation.agents_in_range(entry[2].position, 2 * RADIUS + 0.01)):
                names[simulation.add_agent(entry[2])] = entry[1]
                waiting.remove(entry)
        rows += [(names[agent.id], frame, *agent.position) for agent in simulation.agents()]
        if not waiting and not simulation.agent_count():
            break
    samples = np.array(rows)
    return pxm.Tracks(samples[:, 0], samples[:, 1], samples[:, 2:], fps=tracks.fps)
