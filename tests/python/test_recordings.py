"""Reading and measuring real recordings."""

import json

import numpy as np
import pedpy
import pytest

import proxemica as pxm
from recordings import STREETS, gauge, laboratory, laboratory_runs, street
from support import DATA, needs_data, proxemica

pytestmark = [needs_data, pytest.mark.filterwarnings("ignore::proxemica.DataWarning")]


@pytest.mark.parametrize("run", laboratory_runs(), ids=lambda run: run["file"])
def test_measures_agree_with_the_table_and_with_pedpy(run):
    tracks, where = laboratory(run), gauge(run)
    ours = tracks.measure(**where)
    assert len(tracks.people["id"]) == int(run["persons"])
    listed = [
        float(run[name])
        for name in ("flow_per_s", "density_per_m2", "speed_m_s", "median_seconds_in_scene")
    ]
    assert [ours.flow, ours.density, ours.speed, ours.median_seconds] == pytest.approx(
        listed, rel=0.002, abs=0.001
    )

    theirs, area = tracks.to_pedpy(), pedpy.MeasurementArea(where["area"].polygons[0][0])
    _, crossings = pedpy.compute_n_t(
        traj_data=theirs, measurement_line=pedpy.MeasurementLine(where["line"])
    )
    assert crossings.frame.between(*where["frames"], "right").sum() == ours.crossings
    density = pedpy.compute_classic_density(traj_data=theirs, measurement_area=area)
    assert density[density.frame.between(*where["frames"])].density.mean() == pytest.approx(
        ours.density, rel=0.002
    )
    speeds = (
        pedpy.compute_individual_speed(traj_data=theirs, frame_step=5)
        .set_index(["id", "frame"])
        .speed
    )
    table = (
        tracks.to_dataframe()
        .assign(speed=np.hypot(*tracks.velocities().T))
        .set_index(["id", "frame"])
    )
    np.testing.assert_allclose(table.speed[speeds.index], speeds, atol=1e-9)


@pytest.mark.parametrize("name", STREETS)
def test_streets(name):
    result = pxm.assess(street(name))
    assert len(result.personal) == len(np.loadtxt(DATA / STREETS[name][0] / "obsmat.txt"))
    assert 0.8 < result.personal.mean() < 1
    assert 0.5 < np.nanmean(result.communication) < 1


@pytest.mark.parametrize(
    "name", ["simulators/jupedsim.sqlite", "simulators/vadere.traj", "juelich/pupils.h5"]
)
def test_other_programs_files(name):
    tracks = pxm.Tracks.load(DATA / name)
    assert 0.05 < np.nanmedian(np.hypot(*tracks.velocities().T)) < 2
    assert 0.2 < pxm.assess(tracks).personal.mean() < 1


def test_points_in_walls_are_counted():
    files = (
        DATA / "juelich/bottleneck-points-in-walls.txt",
        "--geometry",
        DATA / "juelich/bottleneck.wkt",
    )
    assert json.loads(proxemica("assess", *files, "--json"))["samples_in_walls"] == 1409


def test_the_eth_matrix_maps_its_tracks_into_an_image():
    pixels = pxm.Homography.load(DATA / "eth/H.txt").to_image(street("eth").positions)
    assert -5 < pixels.min() < pixels.max() < 645
