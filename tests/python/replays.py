"""How replays compare with the recordings that they replay."""

import numpy as np
import shapely

import proxemica as pxm
from recordings import gauge
from support import DATA

FIGURES = {
    "flow": "flow_per_s",
    "median_seconds": "median_seconds_in_scene",
    "density": "density_per_m2",
    "speed": "speed_m_s",
}


def errors(run, simulations):
    """The relative errors in mean flow, time, density and speed of some simulated tracks."""
    readings = [tracks.measure(**gauge(run)) for tracks in simulations]
    return np.array(
        [
            np.mean([getattr(r, ours) for r in readings]) / float(run[theirs]) - 1
            for ours, theirs in FIGURES.items()
        ]
    )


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
