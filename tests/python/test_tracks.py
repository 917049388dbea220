import sqlite3

import h5py
import numpy as np
import pandas as pd
import pedpy
import pytest
import shapely

import proxemica as pxm

CLEAN = "id,frame,x,y\n1,0,0.5,1\n1,1,0.75,1\n2,0,2,3.25\n"
POSITIONS = [[0.5, 1], [0.75, 1], [2, 3.25]]


@pytest.fixture
def load(tmp_path):
    def loaded(text, encoding="utf-8", **options):
        (tmp_path / "tracks.txt").write_bytes(text.encode(encoding))
        return pxm.Tracks.load(tmp_path / "tracks.txt", **options)

    return loaded


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(
    ("text", "options"),
    [
        (CLEAN.replace("\n", "\r"), {"fps": 4, "unit": "m"}),
        (
            "Läufe 2\r\n\r\nY (cm);ID;X (cm);Frame\r\n"
            "325;2,0;200;0\r\n;;;\r\n100;1,0;75,0;1\r\n100;1;50;0",
            {"fps": 4},
        ),
        (
            "# framerate: 4 fps\n# id frame x/mm y/mm z/mm\n"
            "1 0 500 1000 0\n1\t1  750 1000 0\n2 0 2000 3250 0\n",
            {},
        ),
        ("1 0 50 100 170\n1 1 75 100 170\n2 0 200 325 170\n", {"fps": 4, "unit": "cm"}),
        (
            "0.0e0 1.0e0 0.5 0 1 0 0 0\n1.0e0 1.0e0 .75 0 1 0 0 0\n0.0e0 2.0e0 2 0 3.25 0 0 0\n",
            {"fps": 4},
        ),
        ("Time [ms]\tx_m\ty_m\tPerson ID\n0\t0.5\t1\t1\n250\t0.75\t1\t1\n0\t2\t3.25\t2\n", {}),
    ],
)
def test_files_as_people_have_them(load, text, options, encoding):
    tracks = load(text, encoding, **options)
    assert (tracks.ids.tolist(), tracks.frames.tolist(), tracks.fps) == ([1, 1, 2], [0, 1, 0], 4)
    assert tracks.positions.tolist() == POSITIONS


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (CLEAN, {"fps": 4}, "give unit"),
        (CLEAN, {"unit": "m"}, "give fps"),
        (CLEAN + "\n3,0,1,oops", {"fps": 4, "unit": "m"}, r"line 6, column 4 \(y\): 'oops'"),
        (CLEAN + "3,0.5,1,1", {"fps": 4, "unit": "m"}, r"line 5, column 2 \(frame\)"),
        (CLEAN + "3,0,nan,1", {"fps": 4, "unit": "m"}, "line 5, column 3"),
        (
            CLEAN + "1,0,9,9",
            {"fps": 4, "unit": "m"},
            "line 2 and line 5 put person 1 in two places",
        ),
        ("id,frame,x,z\n1,0,1,1", {"fps": 4, "unit": "m"}, "no column named y"),
        ("id,frame,x,y\n", {"fps": 4, "unit": "m"}, "no samples"),
        ("id,t,x/m,y/m\n1,0,0,0\n1,0.1,0,0\n1,0.26,0,0\n1,0.5,0,0", {}, "no steady frame rate"),
        ("id,frame,x (yd),y (yd)\n1,0,0,0", {"fps": 1}, "x is in 'yd'"),
    ],
)
def test_what_is_missing_or_bad_is_named(load, text, options, words):
    with pytest.raises(ValueError, match=words):
        load(text, **options)


def test_what_is_doubtful_draws_a_warning(load):
    with pytest.warns(pxm.DataWarning, match="130 m/s"):
        load("1 0 0 0\n1 1 5.2 0\n", fps=25, unit="m")
    with pytest.warns(pxm.DataWarning) as caught:
        assert len(load(CLEAN + "1,0,0.5,1\n1,2,,\n", fps=4, unit="m")) == 3
    assert ["gaps" in str(w.message) for w in caught] == [True, False]


def test_rounded_times_give_the_rate_and_keep_gaps(load):
    frames = [*range(3, 40), *range(55, 200)]
    tracks = load("id,time,x/m,y/m\n" + "\n".join(f"1,{f / 30:.3f},{f / 30},0" for f in frames))
    assert (tracks.fps, tracks.frames.tolist()) == (30, frames)


def test_vadere_footsteps_are_sampled(load):
    header = (
        "#IDXCOL=2\npedestrianId simTime endTime-PID7 startX-PID7 startY-PID7 endX-PID7 endY-PID7\n"
    )
    tracks = load(header + "1 0.4 1.4 0 0 1 0\n1 2.0 2.5 1 0 1 1\n", fps=2)
    assert tracks.frames.tolist() == [1, 2, 3, 4, 5]
    np.testing.assert_allclose(tracks.positions, [(0.1, 0), (0.6, 0), (1, 0), (1, 0), (1, 1)])


def test_words_groups_and_extra_columns_survive_every_way_out(load, tmp_path):
    rows = [
        'p10,0,0,0,A,"x, ""y""",007',
        "p2,0,1,0,A,@sum,1",
        "p2,1,2,0,B,,2",
        "=q,0,2,0,B,f,3",
        "r,0,3,0,,f,4",
    ]
    tracks = load("\n".join(["id,frame,x,y,group,note,code", *rows]), fps=1, unit="m")
    table = tracks.to_dataframe()
    assert table.id.tolist() == ["r", "=q", "p2", "p2", "p10"]
    assert table.group.fillna(0).tolist() == [0, 1, 1, 1, 1]
    assert (table.note.tolist(), table.code[4]) == (["f", "f", "@sum", "", 'x, "y"'], "007")
    tracks.save(tmp_path / "out.csv")
    assert "\n'=q," in (tmp_path / "out.csv").read_text()
    pd.read_csv(tmp_path / "out.csv", dtype={"code": str}).to_excel(
        tmp_path / "out.xlsx", startrow=2, index=False
    )
    for name in "out.csv", "out.xlsx":
        pd.testing.assert_frame_equal(
            pxm.Tracks.load(tmp_path / name, unit="m").to_dataframe(), table
        )
    pd.testing.assert_frame_equal(pxm.Tracks.from_dataframe(table).to_dataframe(), table)


def test_group_files(tmp_path):
    tracks = pxm.Tracks(range(1, 9), 0, np.zeros((8, 2)), fps=1)
    (tmp_path / "groups.txt").write_text(
        "Scene 7 8\r\n 2 1 1\r\n\r\n3\r\n4.0\t5 99\r\n5,6\r\n1 2\r\n"
    )
    with pytest.warns(pxm.DataWarning, match="2 ids"):
        tracks.set_groups(tmp_path / "groups.txt")
    assert tracks.people["group"].tolist() == [1, 1, 0, 2, 2, 2, 0, 0]


def test_sqlite_and_hdf5(tmp_path):
    rows = np.array(
        [(0, 2, 2, 3.25), (0, 1, 0.5, 1), (1, 1, 0.75, 1)],
        [(n, "f8") for n in ("frame", "id", "x", "y")],
    )
    wkt = shapely.box(0, 0, 4, 5).wkt
    with h5py.File(tmp_path / "a", "w") as file:
        file.create_dataset("trajectory", data=rows).attrs["fps"] = "4.0"
        file.attrs["wkt_geometry"] = wkt
    with sqlite3.connect(tmp_path / "b") as database:
        pd.DataFrame(rows).rename(columns={"x": "pos_x", "y": "pos_y"}).to_sql(
            "trajectory_data", database, index=False
        )
        pd.DataFrame({"key": ["fps"], "value": ["4"]}).to_sql("metadata", database)
        pd.DataFrame({"wkt": [wkt]}).to_sql("geometry", database)
    for tracks in (pxm.Tracks.load(tmp_path / name) for name in "ab"):
        assert (tracks.positions.tolist(), tracks.fps, tracks.plan.bounds) == (
            POSITIONS,
            4,
            (0, 0, 4, 5),
        )


def test_pedpy_loads_what_we_write(load, tmp_path):
    tracks = load(CLEAN, fps=4, unit="m")
    tracks.save(tmp_path / "out.txt")
    for theirs in pedpy.load_trajectory(trajectory_file=tmp_path / "out.txt"), tracks.to_pedpy():
        back = pxm.Tracks.from_pedpy(theirs)
        assert (back.positions.tolist(), back.fps) == (POSITIONS, 4)


def walking(*xs):
    return pxm.Tracks(1, range(len(xs)), [(x, 0) for x in xs], fps=1)


def test_somebody_who_stops_on_a_line_crosses_it_once():
    line = [(0, -1), (0, 1)]
    assert walking(-1, 0, 0, 0, 1, -1, 1).crossings(line).tolist() == [4]
    assert walking(-1, 0, 0, 0, 1, -1, 1).measure(line=line).crossings == 1
    assert walking(-1, 0, 0, -1).measure(line=line).crossings == 0
    assert walking(-1, 1).measure(line=[(0, 1), (0, 2)]).crossings == 0


def test_headings_are_held_while_standing():
    assert walking(0, 0, 0, -1, -1, -1, -1, 0).headings.tolist() == [np.pi] * 6 + [0, 0]


@pytest.mark.filterwarnings("ignore::proxemica.DataWarning")
def test_pair_times():
    tracks = pxm.Tracks(
        [1] * 4 + [2] * 4 + [3],
        [0, 2, 4, 6] * 2 + [0],
        [(x, 0) for x in [0] * 4 + [0.3, 1, 1.1, 9, 50]],
        fps=4,
    )
    times = {name: values.tolist() for name, values in tracks.pair_times().items()}
    assert times == {
        "first": [1],
        "second": [2],
        "intimate": [0.5],
        "personal": [1],
        "social": [0],
        "public": [0],
    }
    assert tracks.pair_times(1.0)["within"].tolist() == [1]


def test_homography(load, tmp_path):
    rng = np.random.default_rng(0)
    truth = pxm.Homography([[0.03, 0.002, -4], [0.001, 0.025, -5], [3e-4, 1e-4, 0.5]])
    pixels, far = rng.uniform(0, 600, (12, 2)), np.array([5e5, 5.6e6])
    fitted = pxm.Homography.fit(pixels, truth.to_ground(pixels) + far)
    np.testing.assert_allclose(
        fitted.to_ground([(7, 9)]), truth.to_ground([(7, 9)]) + far, atol=1e-7, rtol=0
    )
    np.testing.assert_allclose(truth.to_image(truth.to_ground(pixels)), pixels)
    ground = truth.to_ground(pixels)
    ground[5] += 0.3
    assert pxm.Homography.fit(pixels, ground).residuals.argmax() == 5
    for collinear in [(0, 0), (1, 1), (2, 2), (3, 3)], [(0, 0), (1, 0), (2, 0), (0, 1)]:
        for other in collinear, [(0, 0), (1, 0), (1, 1), (0, 1)]:
            with pytest.raises(ValueError, match="collinear"):
                pxm.Homography.fit(collinear, other)
    (tmp_path / "points.csv").write_text("X;Y;u;v\n0;0;0;0\n0,5;0;1;0\n0;2;0;1\n0,5;2;1;1\n")
    tracks = load(CLEAN, fps=4, homography=pxm.Homography.load(tmp_path / "points.csv"))
    np.testing.assert_allclose(tracks.positions, np.multiply(POSITIONS, (0.5, 2)))


def test_cameras_recover_the_points_that_they_saw():
    from scipy.spatial.transform import Rotation

    points = np.array([(1, 2, 1.7), (-3, 0.5, 1.7)])
    cameras, pixels = [], []
    for position, angles in ((0, 0, 10), (0.1, -0.2, 0.7)), ((4, 1, 9), (-0.2, 0.3, 2)):
        rotation = Rotation.from_euler("xyz", angles).as_matrix()
        seen = (points - position) @ rotation
        pixels.append((3, -2) - 900 * seen[:, :2] / seen[:, 2:])
        cameras.append(
            pxm.Camera(
                position=position, rotation=rotation, focal_length=900, principal_point=(3, -2)
            )
        )
    np.testing.assert_allclose(cameras[0].to_ground(pixels[0], height=1.7), points[:, :2])
    xyz, gaps = cameras[0].triangulate(pixels[0], cameras[1], pixels[1])
    np.testing.assert_allclose(xyz, points)
    assert gaps.max() < 1e-9
    with pytest.raises(ValueError, match="never reaches"):
        cameras[0].to_ground(pixels[0], height=20)


def test_a_row_of_totals_is_no_person(tmp_path):
    (tmp_path / "t.csv").write_text("id,frame,x,y,xy_unit\n1,0,50,0,cm\n1,1,1,0,m")
    assert pxm.Tracks.load(tmp_path / "t.csv", fps=1).positions[:, 0].tolist() == [0.5, 1]
    (tmp_path / "t.csv").write_text("id,frame,x,y\n1,0,0,0\n1,1,1,0\nTotal,1,1,0")
    with pytest.raises(pxm.FormatError, match=r"line 4.*row of totals"):
        pxm.Tracks.load(tmp_path / "t.csv", fps=1, unit="m")
