"""Time and memory at the usual size and at ten times that, each in a process of its own."""

import multiprocessing
import resource
import time
import warnings

import numpy as np
import pandas as pd
import shapely

import proxemica as pxm


def automaton(people):
    side = int((10 * people) ** 0.5)
    agents = pxm.Agents(pxm.Lattice(side, side, wrap=True))
    agents.scatter(people)
    model = pxm.Automaton(agents)
    model.step(100)
    pxm.Automaton.from_bytes(model.to_bytes())


def crowd(people):
    floor = shapely.box(0, 0, people**0.5, people**0.5)
    model = pxm.Crowd(floor)
    model.add_source(model.add_place(floor), model.add_route(model.add_place((1, 1))), count=people)
    model.run(20)
    pxm.Crowd.from_bytes(model.to_bytes())


def floor_plan(columns):
    side = int(columns**0.5)
    holes = [
        shapely.box(x, y, x + 0.5, y + 0.5).exterior
        for x in range(1, 2 * side, 2)
        for y in range(1, 2 * side, 2)
    ]
    model = pxm.Crowd(
        shapely.Polygon(shapely.box(0, 0, 2 * side + 1, 2 * side + 1).exterior, holes)
    )
    model.add([0.5, 0.5], model.add_route(model.add_place((2 * side, 2 * side))))
    model.step()


def survey(subjects):
    rng = np.random.default_rng(0)
    people = pd.DataFrame(
        rng.integers(0, [4, 4, 9], (subjects, 3)), columns=["IS", "ES", "FC"]
    ).rename_axis("subject")
    rows = people.assign(
        gender=np.resize(["F", "M"], subjects), age=30, environment="in", own_mask=1, other_mask=0
    ).loc[people.index.repeat(8)]
    pxm.Calibration(rows.assign(distance=1 + rows.FC / 8 + rng.random(len(rows))))


def cost(work, size):
    before, start = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.perf_counter()
    work(size)
    growth = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before
    return f"{size:,}: {time.perf_counter() - start:.2f} s, {growth / 1024:.0f} MB"


def main():
    warnings.simplefilter("ignore")
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        for work, size in (
            (automaton, 100_000),
            (crowd, 10_000),
            (floor_plan, 1600),
            (survey, 8000),
        ):
            print(
                work.__name__,
                *pool.starmap(cost, [(work, size), (work, 10 * size)], 1),
                sep=" | ",
                flush=True,
            )


if __name__ == "__main__":
    main()
