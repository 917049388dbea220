"""The field's formats, and files that are easy to misread. All data here is synthetic."""

import datetime
import gzip
import json
import pickle
import re
import sqlite3
import warnings
import zipfile

import h5py
import numpy as np
import openpyxl
import pandas as pd
import pedpy
import pytest

import proxemica as pxm
from support import proxemica, refusal


def walkers():
    """Twelve people who come one after another, on gentle curves, at 25 frames a second."""
    random, rows = np.random.default_rng(1), []
    for who in range(1, 13):
        at, course = random.uniform(2, 18, 2), random.uniform(-3, 3)
        for frame in range(7 * who, 7 * who + 40):
            course += 0.004
            at = at + 0.05 * np.array([np.cos(course), np.sin(course)])
            rows.append((who, frame, frame / 25, *at.round(3), course))
    return pd.DataFrame(rows, columns=["id", "frame", "time", "x", "y", "heading"])


TRUTH = walkers()
PIXELS = pxm.Homography([[0.02, 0, 0], [0, 0.02, 0], [0, 0, 1]])


def lines(pattern, table=TRUTH):
    return "".join(pattern(row) + "\n" for row in table.itertuples())


def assert_true(tracks, first_frame=7):
    assert (tracks.ids.tolist(), tracks.fps) == (TRUTH.id.tolist(), 25)
    assert (tracks.frames - first_frame).tolist() == (TRUTH.frame - 7).tolist()
    np.testing.assert_allclose(tracks.positions, TRUTH[["x", "y"]], atol=1e-6)


@pytest.fixture
def load(tmp_path):
    def loaded(data, name="tracks.txt", **options):
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            tracks = pxm.Tracks.load(tmp_path / name, **options)
        tracks.doubts = "\n".join(str(each.message) for each in caught)
        return tracks

    return loaded


METRES, BOXES = {"fps": 25, "unit": "m"}, {"fps": 25, "homography": PIXELS}
HEADLESS = {
    "juelich": (lambda r: f"{r.id} {r.frame} {r.x} {r.y} 1.7", METRES),
    "trajnet": (lambda r: f"{r.frame}.0\t{r.id}.0\t{r.x}\t{r.y}", {"fps": 25}),
    "obsmat": (lambda r: f"{r.frame} {r.id} {r.x} 0 {r.y} 1.1 0 0.2", {"fps": 25}),
    "table": (lambda r: f"{r.time},{r.id},{r.x},{r.y}", {"unit": "m"}),
    "mot": (lambda r: f"{r.frame},{r.id},{r.x * 50 - 9},{r.y * 50 - 70},18,70,1,-1,-1,-1", BOXES),
    "sdd": (
        lambda r: (
            f"{r.id} {r.x * 50 - 9} {r.y * 50 - 30} {r.x * 50 + 9} {r.y * 50} "
            f'{r.frame} 0 0 1 "Pedestrian"'
        ),
        BOXES,
    ),
}


@pytest.mark.parametrize("order", [["id", "frame"], ["frame", "id"]])
@pytest.mark.parametrize("name", HEADLESS)
def test_a_file_without_a_header_is_read_as_its_people_walk(load, name, order):
    pattern, options = HEADLESS[name]
    tracks = load(lines(pattern, TRUTH.sort_values(order)), **options)
    assert_true(tracks)
    assert tracks.read_as["format"] == name


def test_atc_has_millimetres_and_no_steady_rate(load):
    late = np.random.default_rng(0).uniform(0, 0.006, 200)
    tracks = load(
        lines(
            lambda r: (
                f"{1351036800 + r.time + late[r.frame]:.3f},{r.id},{r.x * 1000:.0f},"
                f"{r.y * 1000:.0f},1650.2,1250.0,{r.heading},{r.heading}"
            )
        )
    )
    assert_true(tracks, tracks.frames[0])
    np.testing.assert_allclose(tracks.headings, TRUTH.heading)


def test_what_is_no_pedestrian_is_left_out(load, tmp_path):
    sdd = lines(HEADLESS["sdd"][0]) + '50 1 1 9 9 7 0 0 0 "Biker"\n51 1 1 9 9 7 1 0 0 "Pedestrian"'
    assert_true(load(sdd, **BOXES))
    with pytest.raises(pxm.ArgumentError, match="control points"):
        load(sdd, fps=25)
    ind = "recordingId,trackId,frame,trackLifetime,xCenter,yCenter,heading,width,length\n"
    ind += lines(lambda r: f"0,{r.id},{r.frame},0,{r.x},{r.y},{np.degrees(r.heading)},0,0")
    ind += "0,50,7,0,1,1,0,1.8,4.5\n0,51,7,0,2,2,0,0,0\n"
    (tmp_path / "00_tracksMeta.csv").write_text("trackId,class\n1,pedestrian\n51,bicycle\n")
    assert_true(tracks := load(ind, "00_tracks.csv"))
    np.testing.assert_allclose(tracks.headings, TRUTH.heading)


@pytest.mark.parametrize(
    "how", ["id,frame,_,_,x,y", "id=1,frame=2,x=5,y=6", {"id": 1, "frame": 2, "x": 5, "y": 6}]
)
def test_an_unknown_order_is_refused_until_its_columns_are_named(load, how):
    text = lines(lambda r: f"{r.id},{r.frame},1,1,{r.x},{r.y},0,0,0,0,0,0")
    with pytest.raises(pxm.FormatError, match="nobody ever moves; give columns"):
        load(text, **METRES)
    assert_true(load(text, columns=how, **METRES))


def test_two_orders_that_both_fit_are_refused(load, tmp_path):
    text = "".join(f"{a} {b} {a + 0.9 * b} {a - b}\n" for a in range(6) for b in range(6))
    with pytest.raises(pxm.FormatError, match="could be id,frame,x,y or frame,id,x,y"):
        load(text, fps=1, unit="m")
    assert "--columns, or --format" in refusal("assess", tmp_path / "tracks.txt", "--fps", 1)
    said = proxemica("assess", tmp_path / "tracks.txt", "--fps", 1, "--format", "TrajNet")
    assert "trajnet; columns id=2,x=3,y=4,frame=1; in m at 1 fps" in said


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ("id=Who,x=East,y=Nord,frame=F", "no column named nord"),
        ("id=1,x=3,y=9,frame=2", "no column 9"),
        ("id,id,x,y", "twice"),
        ("id,frame,x,why", "'why' is none of"),
    ],
)
def test_columns_by_title_and_mistakes_in_them(load, columns, words):
    text = "Who,F,East,North\n" + lines(lambda r: f"{r.id},{r.frame},{r.x},{r.y}")
    assert_true(load(text, columns="id=who,frame=2,x=East,y=North", **METRES))
    with pytest.raises(ValueError, match=words):
        load(text, columns=columns, **METRES)


def assert_as_pedpy(tracks, theirs):
    table = theirs.data.sort_values(["id", "frame"])
    assert (tracks.ids.tolist(), tracks.frames.tolist()) == (
        table.id.tolist(),
        table.frame.tolist(),
    )
    assert tracks.fps == theirs.frame_rate
    np.testing.assert_allclose(tracks.positions, table[["x", "y"]])


def test_what_pedpy_loads(load, tmp_path):
    people = {}
    for r in TRUTH.itertuples():
        people.setdefault(r.id, {})[r.time] = {"position": {"x": r.x, "y": r.y, "z": 0}}
    files = {
        "pathfinder_json": json.dumps(people, indent=1),
        "pathfinder_csv": '"t","id","name","x","y"\n"s","","","m","m"\n'
        + lines(lambda r: f'{r.time},{r.id},"0{r.id}",{r.x},{r.y}'),
        "crowdit": "time,pedID,posX,posY\n" + lines(lambda r: f"{r.time},{r.id},{r.x},{r.y}"),
        "viswalk": "$VISION\n* File: a.inpx\n*\n$PEDESTRIAN:NO;SIMSEC;COORDCENTX;COORDCENTY\n"
        + lines(lambda r: f"{r.id};{r.time};{r.x};{r.y}"),
    }
    for name, text in files.items():
        tracks = load(text, name)
        theirs = getattr(pedpy, f"load_trajectory_from_{name}")(trajectory_file=tmp_path / name)
        assert_as_pedpy(tracks, theirs)
        assert tracks.read_as["format"] == name.split("_")[0]
        assert_true(load(gzip.compress(text.encode())))
    ended = load(files["pathfinder_csv"] + f'{TRUTH.time.max() + 0.013},12,"012",1,1\n')
    assert_true(ended)


def test_trajnets_json_gives_its_rate(load):
    scene = json.dumps({"scene": {"id": 0, "p": 1, "s": 0, "e": 90, "fps": 2.5}})
    rows = TRUTH[TRUTH.frame % 10 == 0]
    track = lines(
        lambda r: json.dumps({"track": {"f": r.frame, "p": r.id, "x": r.x, "y": r.y}}), rows
    )
    tracks = load(f"{scene}\n{track}")
    assert (tracks.fps, tracks.frames.tolist()) == (25, rows.frame.tolist())


START = datetime.datetime(2024, 2, 29, 23, 59, 58)


@pytest.mark.parametrize(
    "written",
    [
        lambda t: f"{t:%H:%M:%S.%f}",
        lambda t: f"{t:%I:%M:%S.%f %p}",
        lambda t: f"{t:%Y-%m-%dT%H:%M:%S.%f}+02:00",
        lambda t: f"{t:%d.%m.%Y %H:%M:%S.%f}",
        lambda t: round((t - START).total_seconds() * 1000) + 1709251198000,
    ],
)
def test_times_of_a_clock_across_midnight(load, written):
    tracks = load(
        "id,timestamp,x_m,y_m\n"
        + lines(
            lambda r: f"{r.id},{written(START + datetime.timedelta(seconds=r.time))},{r.x},{r.y}"
        )
    )
    assert_true(tracks, tracks.frames[0])


def test_units_in_a_row_in_remarks_and_in_feet(load):
    rows = lines(lambda r: f"{r.id};{r.time * 1000};{r.x / 0.3048};{r.y / 0.3048}")
    assert_true(load("id;time;x;y\n[-];[ms];[ft];[ft]\n" + rows))
    remarks = "# inflow rate: 1.5\n# height in cm\n# framerate: 25\n# x and y in m\n"
    assert_true(load(remarks + lines(HEADLESS["juelich"][0])))


@pytest.mark.parametrize(
    ("written", "words"),
    [(np.degrees, "read as degrees"), (lambda a: (90 - np.degrees(a)) % 360, "clockwise from y")],
)
def test_headings_are_tested_against_the_walk(load, written, words):
    head = "id,time,x_m,y_m,heading\n"
    tracks = load(head + lines(lambda r: f"{r.id},{r.time},{r.x},{r.y},{written(r.heading)}"))
    assert words in tracks.doubts
    np.testing.assert_allclose(np.exp(1j * tracks.headings), np.exp(1j * TRUTH.heading))
    with pytest.raises(pxm.FormatError, match="neither as radians nor as degrees"):
        load(head + lines(lambda r: f"{r.id},{r.time},{r.x},{r.y},{r.Index * 37 % 900}"))


def test_our_own_files_are_never_doubted():
    tracks = pxm.Tracks(1, [0, 1], [(150, 0), (1.125, 0)], fps=0.01, headings=90)
    assert pickle.loads(pickle.dumps(tracks)).headings.tolist() == [90, 90]


def test_what_contradicts_itself_is_said(load):
    assert "show 25 fps" in load(TRUTH.to_csv(index=False), fps=10, unit="m").doubts
    assert "states the unit cm" in load(TRUTH.assign(xy_unit="cm").to_csv(), unit="m").doubts
    assert "z spans 3.5 m" in load(TRUTH.assign(z=TRUTH.id % 2 * 3.5).to_csv(), unit="m").doubts
    with pytest.raises(pxm.FormatError, match="separator of thousands"):
        load("id;time;x_mm;y_mm\n1;0;950;0\n1;1;1.050;0\n")


def test_groups(load, tmp_path):
    tracks = load(TRUTH.assign(group=(TRUTH.id < 3) * 1).to_csv(index=False), unit="m")
    assert tracks.people["group"].tolist() == [1, 1] + [0] * 10
    path = tmp_path / "groups.csv"
    path.write_text("group,id\n1,3\n1,4\n2,5\n2,6\n")
    tracks.set_groups(path)
    assert tracks.people["group"][:7].tolist() == [0, 0, 1, 1, 2, 2, 0]
    path.write_text("1,3\n1,4\n2,5\n2,6\n")
    with pytest.raises(pxm.FormatError, match="put the header"):
        tracks.set_groups(path)
    path.write_text("")
    with pytest.warns(pxm.DataWarning, match="no two people"):
        tracks.set_groups(path)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the runs"])
    for name, table in sheets.items():
        sheet = book.create_sheet(name)
        for row in [list(table), *table.itertuples(index=False)]:
            sheet.append(row)
    book.save(path)
    return book


SHEET = TRUTH[["id", "time", "x", "y"]]


def test_sheets_are_chosen_openly(tmp_path):
    book = workbook(path := tmp_path / "a.xlsx", raw=SHEET, short=SHEET[:40])
    with pytest.warns(pxm.DataWarning, match="'raw' is read, and not 'short'; give sheet"):
        assert_true(pxm.Tracks.load(path, unit="m"))
    assert [len(pxm.Tracks.load(path, unit="m", sheet=s)) for s in ("Short", 3)] == [40, 40]
    assert "there are 'Sheet', 'raw', 'short'" in refusal("assess", path, "--sheet", "none")
    book["raw"].sheet_state = "hidden"
    book["short"]["XFD1048576"].number_format = "0.00"
    book.save(path)
    assert pxm.Tracks.load(path, unit="m").read_as["sheet"] == "short"


def test_a_stale_size_and_formulas_without_values(tmp_path):
    book = workbook(path := tmp_path / "a.xlsx", t=SHEET)
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb'(dimension ref="A1:D)\d+', rb"\g<1>9", old.read(name)))
    assert_true(pxm.Tracks.load(tmp_path / "b.xlsx", unit="m"))
    book["t"]["E1"], book["t"]["E2"] = "twice", "=2*C2"
    book.save(path)
    with pytest.warns(pxm.DataWarning, match="E2"):
        assert_true(pxm.Tracks.load(path, unit="m"))
    book["t"]["C3"], book["t"]["D3"] = "=C2", "=D2"
    book.save(path)
    with pytest.raises(pxm.FormatError, match="formula in C3"):
        pxm.Tracks.load(path, unit="m")


def test_hdf5_in_other_shapes(tmp_path):
    with h5py.File(path := tmp_path / "a.h5", "w") as file:
        table = file.create_group("trajectory")
        table.attrs.update(fps=25, column_units='{"x": "cm"}')
        table.update(id=TRUTH.id, frame=TRUTH.frame, x=TRUTH.x * 100, y=TRUTH.y * 100)
        table.update(ox=TRUTH.x * 0, oy=TRUTH.x * 0 + 1, group=(TRUTH.id > 10) * 4)
    assert_true(tracks := pxm.Tracks.load(path))
    assert (tracks.people["group"][-3:].tolist(), set(tracks.headings)) == ([0, 1, 1], {np.pi / 2})


@pytest.fixture
def rich():
    tracks = pxm.Tracks.from_dataframe(TRUTH.assign(note='a, "b"'), groups=[[1, 2]])
    tracks.plan = pxm.Plan("POLYGON ((0 0, 21 0, 21 21, 0 21))")
    return tracks


@pytest.mark.parametrize("name", ["a.parquet", "a.csv.gz"])
def test_parquet_and_gzip_keep_everything(rich, tmp_path, name):
    rich.save(tmp_path / name)
    back = pxm.Tracks.load(tmp_path / name)
    pd.testing.assert_frame_equal(back.to_dataframe(), rich.to_dataframe())
    assert back.plan.wkt == rich.plan.wkt if "parquet" in name else back.plan is None
    theirs = (pd.read_parquet if "parquet" in name else pd.read_csv)(tmp_path / name)
    assert_true(pxm.Tracks.from_dataframe(theirs))
    (tmp_path / name).write_bytes((tmp_path / name).read_bytes()[:900])
    with pytest.raises(pxm.FormatError, match=f"{name} is"):
        pxm.Tracks.load(tmp_path / name)


def test_parquet_from_pandas(tmp_path):
    seconds = pd.to_timedelta(TRUTH.frame * 40, "ms")
    for times in seconds, pd.Timestamp(START, tz="UTC") + seconds:
        SHEET.assign(time=times, box=[[1, 2]] * len(SHEET)).to_parquet(tmp_path / "a")
        tracks = pxm.Tracks.load(tmp_path / "a", unit="m")
        assert_true(tracks, tracks.frames[0])


def test_sqlite_is_jupedsims(rich, tmp_path):
    rich.save(path := tmp_path / "a.sqlite")
    back = pxm.Tracks.load(path)
    assert_true(back, 0)
    np.testing.assert_allclose(np.exp(1j * back.headings), np.exp(1j * TRUTH.heading))
    assert_as_pedpy(back, pedpy.load_trajectory_from_jupedsim_sqlite(trajectory_file=path))
    assert pedpy.load_walkable_area_from_jupedsim_sqlite(trajectory_file=path).area == 441
    assert sqlite3.connect(path).execute("SELECT count(*) FROM frame_data").fetchone() == (117,)
    rich.set_column("floor", rich.ids % 2)
    with pytest.raises(pxm.ArgumentError, match="one floor"):
        rich.save(path)
    assert len(pxm.Tracks.load(path)) == len(TRUTH)


@pytest.mark.parametrize("tag", ["POLYGONM", "Polygon Z", "PolygonZM"])
def test_wkt_tags(tag):
    corners = ", ".join(
        f"{c} {'7 ' * (len(tag.replace(' ', '')) - 7)}" for c in ("0 0", "4 0", "4 3")
    )
    assert pxm.Plan(f"{tag}(({corners}))").bounds == (0, 0, 4, 3)


@pytest.mark.parametrize(
    ("wkt", "words"),
    [
        ("POLYGON ((0 0, 4 0 4 4, 0 4, 0 0))", "column 23.*comma"),
        ("POLYGON ((0 0 4 0, 4 4, 0 4, 0 0))", "comma"),
        ("SRID=4326;POLYGON ((9 45, 9.1 45, 9 45.1))", "in degrees"),
        ("POLYGON ((9 45, 9.001 45, 9 45.001))", "in degrees"),
        ("SRID=3857;POLYGON ((0 0, 9 0, 9 9))", "Mercator"),
    ],
)
def test_wkt_that_would_give_another_shape(wkt, words):
    with pytest.raises(pxm.FormatError, match=words):
        pxm.Plan(wkt)


def test_a_line_without_its_comma_and_crossed_control_points():
    with pytest.raises(pxm.FormatError, match="pairs"):
        pxm.Measures().add_line("a", "LINESTRING (0 0 1 1, 2 2)")
    with pytest.raises(ValueError, match="fold"):
        pxm.Homography.fit([(0, 0), (9, 0), (9, 9), (0, 9)], [(0, 0), (1, 0), (0, 1), (1, 1)])


def scene_with(name):
    return f"""geometry = "POLYGON ((0 0, 9 0, 9 9, 0 9))"  # Пример
[places]
"{name}" = "POINT (1 1)"
[[sources]]
count = 1
place = "{name}"
route = "{name}"
"""


@pytest.mark.parametrize(
    ("name", "page"),
    [("Выход", "cp1251"), ("Główne", "cp1250"), ("出口", "cp932"), ("Giriş", "cp1254")],
)
def test_scenes_in_other_code_pages(tmp_path, name, page):
    path = tmp_path / "scene.toml"
    path.write_bytes(scene_with(name).encode(page, "replace"))
    with pytest.raises(pxm.FormatError, match=f"{name!r} in.*UTF-8"):
        pxm.Scene.load(path)
    path.write_bytes(f"# coding: {page}\n".encode() + path.read_bytes())
    assert [*pxm.Scene.load(path).settings["places"]] == [name]


def test_a_western_scene_is_read_and_says_so(tmp_path):
    (path := tmp_path / "scene.toml").write_bytes(scene_with("Tür Süd").encode("cp1252", "replace"))
    with pytest.warns(pxm.DataWarning, match=r"Windows-1252 \(Tür, Süd\)"):
        assert [*pxm.Scene.load(path).settings["places"]] == ["Tür Süd"]


@pytest.mark.parametrize(
    ("head", "pattern", "words"),
    [
        ("", lambda r: f"{r.id} {r.frame} {r.time} {r.x} {r.y}", "does not change as people walk"),
        ("", lambda r: f"{r.id} {r.frame} {r.x} 1.7{r.id} {r.y}", "does not change as people walk"),
        ("1 6 n/a 3\n", lambda r: f"{r.id} {r.frame} {r.x} {r.y}", "line 1, column 3"),
        ("id frame x y\n", lambda r: f"{r.Index} {r.id} {r.frame} {r.x} {r.y}", "5 cells"),
        ("id frame room x y\n", lambda r: f"{r.id} {r.frame} Room 7 {r.x} {r.y}", "6 cells"),
        (
            "id,t,x,y\n",
            lambda r: f"{r.id},{59 * (r.time < 2)}:{(58 + r.time) % 60:.2f},{r.x},{r.y}",
            "starts again",
        ),
        (
            "id,t,x,y\n",
            lambda r: f"{r.id},5/{1 + (r.time > 2)}/2024 0:0:{r.time},{r.x},{r.y}",
            "day and month",
        ),
    ],
)
def test_shifted_columns_and_broken_clocks_are_refused(load, head, pattern, words):
    with pytest.raises(pxm.FormatError, match=words):
        load(head + lines(pattern), **METRES)


@pytest.mark.parametrize(
    ("head", "pattern", "options", "words"),
    [
        (
            "id,track_id,frame,x,y",
            lambda r: f"{r.Index},{r.id},{r.frame},{r.x},{r.y}",
            METRES,
            "nobody has two",
        ),
        ("id,t,x,y", lambda r: f"{r.id},{r.frame},{r.x},{r.y}", METRES, "if they are frames"),
        ("id,frame,x,y,z", lambda r: f"{r.id},{r.frame},{r.x},0,{r.y}", METRES, "y=z"),
    ],
)
def test_titles_that_may_mislead_are_doubted(load, head, pattern, options, words):
    assert words in load(f"{head}\n{lines(pattern)}", **options).doubts


@pytest.mark.parametrize(
    ("head", "pattern"),
    [
        ("id,t,x,y", lambda r: f"{r.id},{r.time + (r.id - 1) * 0.001},{r.x},{r.y}"),
        ("id,t,x,y", lambda r: f"{r.id},{45413 + r.time / 86400},{r.x},{r.y}"),
        ("id,t,x,y", lambda r: f"{r.id},2/29/2024 10:00:{r.time},{r.x},{r.y}"),
        (
            "# original framerate: 50\n# framerate: 25",
            lambda r: f"{r.frame} {r.id} {r.x} {r.y} -0.5 {r.heading}",
        ),
    ],
)
def test_odd_times_give_the_true_rate(load, head, pattern):
    tracks = load(f"{head}\n{lines(pattern)}", unit="m")
    assert_true(tracks, tracks.frames[0])


def test_our_own_slow_tracks_keep_their_rate(tmp_path):
    standing = pxm.Tracks(1, range(9), [(0.01 * step, 0) for step in range(9)], fps=0.1)
    standing.save(tmp_path / "a.csv")
    assert pxm.Tracks.load(tmp_path / "a.csv").fps == 0.1
