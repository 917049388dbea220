"""How replays compare with the recordings that they replay."""

import numpy as np
import shapely

import proxemica as pxm
from distancing import nearest_by_sample
from recordings import gauge, laboratory
from support import DATA
from verification import middle_flow

# The most that one run may miss in flow, time, spacing and comfort, and all runs on average.
LIMITS, MEAN_LIMITS = np.array([0.15, 0.2, 0.15, 0.04]), np.array([0.05, 0.08, 0.06])
# No parameter or constant of the model was fitted to these.
HELD_OUT = {
    "corner",
    "uo-050-180-180",
    "bo-360-090-090",
    "eo-240-050-240",
    "uo-300-300-300",
}


def flow_in(run, tracks):
    if "line" in run:
        return tracks.measure(**gauge(run)).flow
    side = np.sign(tracks.positions[:, 1] - float(run["line_y"]))
    crosses = np.flatnonzero((side[1:] != side[:-1]) & (np.diff(tracks.ids) == 0)) + 1
    first = crosses[np.unique(tracks.ids[crosses], return_index=True)[1]]
    return middle_flow(tracks.frames[first] / tracks.fps)


def figures(run, tracks):
    """Flow, median time in the scene, median distance to the nearest other, and mean comfort."""
    apart = nearest_by_sample(tracks, every=round(tracks.fps))
    return np.array(
        [
            flow_in(run, tracks),
            tracks.measure().median_seconds,
            np.median(apart[np.isfinite(apart)]),
            pxm.assess(tracks).personal.mean(),
        ]
    )


def misses(real, simulated):
    """Relative in the first three figures, and the plain difference in comfort."""
    return np.append(simulated[:3] / real[:3] - 1, simulated[3] - real[3])


def misses_of(run, seeds, walking=None):
    tracks = laboratory(run)
    ours = [figures(run, pxm.replay(tracks, seed=seed, walking=walking)) for seed in seeds]
    return misses(figures(run, tracks), np.mean(ours, axis=0))


def open_ground(tracks):
    return shapely.box(*tracks.positions.min(axis=0) - 2, *tracks.positions.max(axis=0) + 2)


def street_figures(tracks):
    """The median distance within pairs, and mean personal comfort."""
    table = tracks.to_dataframe().dropna(subset="group")
    pairs = table[table.groupby("group").id.transform("nunique") == 2]
    both = pairs.merge(pairs, on=["group", "frame"]).query("id_x < id_y")
    distances = np.hypot(both.x_x - both.x_y, both.y_x - both.y_y)
    return np.array([distances.median(), pxm.assess(tracks).personal.mean()])


def single_file_band():
    """Rows of people a metre, and the speeds that 10, 50 and 90% stay below."""
    lines = (
        (DATA / "reference/single_file_speed_density.csv").read_text(errors="replace").splitlines()
    )
    return np.array(
        [line.replace(",", ".").split(";") for line in lines[5:] if line.strip("; ")], float
    )
