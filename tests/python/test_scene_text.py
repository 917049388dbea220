"""The editor's changes to the text of a scene, and the keys that it writes."""

import re
import tomllib

import numpy as np
import pytest

import proxemica as pxm
from proxemica._pages.editor.changes import changed_text
from proxemica._pages.editor.draft import draft_of
from proxemica._pages.editor.scene_file import merged
from proxemica._pages.live.dials import turned
from support import SCENES

ROOM = "POLYGON ((0 0, 10 0, 10 6, 0 6, 0 0))"
TEXT = f"""# The heading.
geometry = "{ROOM}"  # inline

# About places.
[places]
# About a.
a = "POINT (1 1)"  # first
'b c' = {{ geometry = "POINT (9 5)", radius = 1 }}

# About the door.
[doors.a]  # beside it
geometry = "LINESTRING (5 0, 5 6)"

# About the people.
[[sources]]
place = "a"
count = 3  # few
route = [["a", {{ place = "b c" }}], "b c"]
"""
EXAMPLES = [path for path in SCENES.glob("*.toml") if "study" not in path.name]


def changed(text, *changes, folder=SCENES):
    return changed_text(text, [*changes], folder)


def comments(text):
    return re.findall("#.*", text)


def test_a_new_key_stays_above_the_next_tables_comment():
    made = changed(TEXT, {"do": "set", "path": ["places", "d"], "value": "POINT (2 2)"})
    assert made == TEXT.replace("radius = 1 }\n", 'radius = 1 }\nd = "POINT (2 2)"\n')


def test_a_removed_table_takes_only_its_own_comments():
    made = changed(TEXT, {"do": "remove", "path": ["doors", "a"]})
    assert made == re.sub(r"(?s)# About the door.*?\n\n", "", TEXT)


def test_a_renamed_place_stays_where_it_was_and_routes_follow():
    made = changed(TEXT, {"do": "rename", "path": ["places", "a"], "name": "west"})
    assert made == TEXT.replace("\na =", "\nwest =").replace('"a"', '"west"')
    with pytest.raises(pxm.ArgumentError, match="taken"):
        changed(TEXT, {"do": "rename", "path": ["places", "a"], "name": "b c"})


def test_a_forgotten_place_leaves_no_empty_stage():
    made = changed(TEXT, {"do": "forget", "name": "b c"})
    assert tomllib.loads(made)["sources"][0]["route"] == [["a"]]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_mark_of_an_example_can_be_written_and_renamed(path):
    text = made = path.read_text()
    marks = draft_of(text, SCENES)["scenery"]["marks"]
    for name in {mark["name"] for mark in marks if mark["path"][0] == "places"}:
        made = changed(made, {"do": "rename", "path": ["places", name], "name": f"new {name}"})
    for table in ("doors", "zones", "walls", "services"):
        made = changed(made, {"do": "set", "path": [table, "x"], "value": {"geometry": ROOM}})
        made = changed(made, {"do": "remove", "path": [table, "x"]})
    assert re.findall(r"(?m)#.*|^\[.*", made) == re.findall(r"(?m)#.*|^\[.*", text)
    hashes = []
    for own in text, made:
        crowd = pxm.Scene(tomllib.loads(own)).crowd()
        crowd.step(20)
        hashes.append(crowd.positions.tobytes())
    assert hashes[0] == hashes[1]


def test_a_second_floor_leaves_a_scene_that_runs():
    made = changed(TEXT, {"do": "add floor", "path": ["geometry"], "name": "upper"})
    assert pxm.Scene(tomllib.loads(made)).run().totals.left == 3
    assert comments(made) == [each for each in comments(TEXT) if each != "# inline"]


def test_changes_to_the_same_line_are_not_merged():
    with pytest.raises(pxm.FormatError, match="the same lines"):
        merged(TEXT, TEXT.replace("= 3", "= 4"), TEXT.replace("= 3", "= 5"))


def walled(**settings):
    people = [{"position": [1, 1], "route": "POINT (9 1)"}]
    return pxm.Scene({"geometry": ROOM, "people": people} | settings)


def test_people_go_through_a_doorway_and_not_through_its_wall():
    walls = {"across": {"geometry": "LINESTRING (5 0, 5 6)", "thickness": 0.4}}
    with pytest.raises(pxm.BlockedError):
        walled(walls=walls)
    door = {"geometry": "LINESTRING (5 4, 5 5)", "doorway": 0.5}
    positions = walled(walls=walls, doors={"d": door}).run().tracks.positions
    assert 4 < positions[np.abs(positions[:, 0] - 5).argmin(), 1] < 5


def test_a_wall_without_thickness_outlasts_drawn_walls():
    slit = "POLYGON ((0 0, 5 0, 5 4, 5 0, 10 0, 10 6, 0 6, 0 0))"
    scene = walled(geometry=slit, walls={"post": "POLYGON ((1 5, 2 5, 2 6, 1 5))"})
    assert scene.run().tracks.positions[:, 1].max() > 4


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"walls": {"w": "POINT (1 1)"}}, "walls.w: .* is not a line"),
        ({"walls": {"w": 3}}, "walls.w: 3 is not a table"),
        ({"walls": {"w": {"geometry": ROOM, "thickness": 1}}}, "only a line has a thickness"),
        ({"walls": {"w": {"geometry": "LINESTRING (0 0, 1 1)", "thickness": 0}}}, "from 0.01"),
        ({"walls": {"w": {"geometry": ROOM, "floor": "attic"}}}, "unknown floor 'attic'"),
        ({"walls": {"w": ROOM}}, "no ground is left"),
        ({"doors": {"d": {"geometry": "LINESTRING (5 4, 5 5)", "doorway": "a"}}}, "doorway is"),
        ({"backdrop": {"scale": 1}}, "backdrop: file is missing"),
    ],
)
def test_wrong_walls_are_refused(settings, cause):
    with pytest.raises(pxm.ProxemicaError, match=cause):
        walled(**settings)


def test_the_population_slider_scales_every_kind_of_source():
    scene = walled(
        people=[],
        places={"a": "POLYGON ((0 0, 4 0, 4 6, 0 6, 0 0))", "b": "POINT (9 3)"},
        sources=[
            {"place": "a", "route": "b", "count": 3, "timetable": [[5, 3], [9, 4]]},
            {"place": "a", "route": "b", "flow": 0.5, "until_seconds": 20},
            {"trips": {"a": {"b": 10}}},
        ],
    )
    assert turned(scene, {"population": 200}).run().totals.left == 60
    assert scene.run().totals.left == 30


@pytest.mark.parametrize("name", ["foyer", "underpass", "alarm"])
def test_a_recorded_run_gives_the_figures_of_one_that_is_not(name):
    scene = pxm.Scene.load(SCENES / f"{name}.toml")
    assert scene.run().summary() == scene.run(record=False).summary()


def test_dotted_keys_and_a_closing_comment_are_no_obstacle():
    text = (
        f'doors.a.geometry = "LINESTRING (5 0, 5 6)"\ngeometry = "{ROOM}"\n\n[[people]]\n\n# End.\n'
    )
    made = changed(
        text,
        {"do": "set", "path": ["doors", "b"], "value": {"geometry": "LINESTRING (6 0, 6 6)"}},
        {"do": "remove", "path": ["people", 0]},
    )
    assert [*tomllib.loads(made)["doors"]] == ["a", "b"] and made.endswith("\n\n# End.\n")


def test_a_floor_of_an_imported_plan_is_not_redrawn():
    room = {"do": "add ground", "path": ["floors", "Level 1", "geometry"], "value": ROOM}
    with pytest.raises(pxm.ArgumentError, match="first copy that plan"):
        changed('geometry = "house.ifc"', room)
