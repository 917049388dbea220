"""Assessing and reading tracks, beside shapely, PedPy and pandas. Needs PROXEMICA_DATA."""

import json
import multiprocessing
import resource
import warnings

import numpy as np
import pandas as pd
import pedpy
from timing import best_seconds

import proxemica as pxm
from recordings import street
from reference_comfort import comforts
from support import DATA


def against_shapely():
    tracks = street("students03")
    table, spaces = tracks.to_dataframe().fillna(0), pxm.Comfort().spaces()
    frames = [
        (f[["x", "y"]].to_numpy(), f.heading.to_numpy(), f.group.to_numpy(int))
        for _, f in table.groupby("frame")
    ]
    theirs, _ = best_seconds(lambda: [comforts(spaces, *frame) for frame in frames], 1)
    return theirs / best_seconds(lambda: pxm.assess(tracks), 5)[0]


def against_pedpy_and_pandas():
    path = DATA / "juelich" / "counterflow.txt"
    reading, tracks = best_seconds(lambda: pxm.Tracks.load(path), 9)
    pandas, _ = best_seconds(lambda: pd.read_csv(path, sep=" ", comment="#", header=None), 9)
    whole, _ = best_seconds(lambda: pxm.assess(pxm.Tracks.load(path)).summary())
    theirs, area = tracks.to_pedpy(), pedpy.WalkableArea(path.with_suffix(".wkt").read_text())
    voronoi, _ = best_seconds(
        lambda: pedpy.compute_individual_voronoi_polygons(traj_data=theirs, walkable_area=area), 1
    )
    return voronoi / whole, pandas / reading


def cost(people, frames):
    """Seconds, and growth of peak memory, for a synthetic crowd of one person a square metre."""
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    rng = np.random.default_rng(0)
    positions = rng.uniform(0, people**0.5, (people, 1, 2)) + rng.normal(
        0, 0.02, (people, frames, 2)
    )
    samples = *np.divmod(np.arange(people * frames), frames), positions.reshape(-1, 2)
    seconds, _ = best_seconds(lambda: pxm.assess(pxm.Tracks(*samples, fps=25)).personal.mean())
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before


def main():
    warnings.simplefilter("ignore")
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        base, people, frames = np.array(
            pool.starmap(cost, [(1000, 300), (10_000, 300), (1000, 3000)], 1)
        )
    result = {
        "ten_times_the_people": dict(
            zip(("time", "memory"), (people / base).round(1), strict=True)
        ),
        "ten_times_the_frames": dict(
            zip(("time", "memory"), (frames / base).round(1), strict=True)
        ),
        "speedup_over_shapely": round(against_shapely()),
    }
    result["speedup_over_pedpy"], result["reading_speedup_over_pandas"] = np.round(
        against_pedpy_and_pandas(), 2
    )
    print(json.dumps(result))


if __name__ == "__main__":
    main()
