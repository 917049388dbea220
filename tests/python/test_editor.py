"""Drawing, saving and running scenes in a browser."""

import tomllib

import pytest
from PIL import Image, ImageDraw
from selenium.webdriver.common.keys import Keys

import proxemica as pxm
from browser import chromium, serving
from support import SCENES

BOARD = "editor.board.view"


@pytest.fixture(scope="module")
def browser():
    with chromium() as opened:
        yield opened


def draw(browser, tool, *points):
    browser.press(tool)
    if len(points) == 2:
        browser.drag("board", BOARD, *points)
    for point in points * (len(points) != 2):
        browser.click_at("board", BOARD, *point)
    browser.settle()


def saved(browser, path):
    browser["board"].send_keys(Keys.CONTROL, "s")
    browser.settle()
    assert browser["saved"].text == "Saved" and not browser["error"].is_displayed()
    return path.read_text()


def test_from_nothing_to_a_running_scene(browser, tmp_path):
    with serving("view", path := tmp_path / "new.toml") as url:
        browser.open(url)
        draw(browser, "Room", (1.1, 0.9), (20.1, 15.1))
        draw(browser, "Room", (20, 6), (26, 6), (26, 10), (20, 10), (20, 6))
        draw(browser, "Wall", (10, 1), (10, 15))
        draw(browser, "Source", (2, 2), (8, 14))
        draw(browser, "Exit", (26.1, 6), (25.9, 10))
        assert "cannot be reached" in browser["problem"].text and not path.exists()
        draw(browser, "Door", (10, 3), (10, 4.5))
        draw(browser, "Zone", (12, 1), (19, 4))
        draw(browser, "Counting line", (22, 6), (22, 10))
        for desk in (14, 14), (16, 14):
            draw(browser, "Desk", desk)
        browser.type_in("Seconds a person", 5)
        draw(browser, "Select", (10, 12), (11, 12))
        draw(browser, "Select", (5, 5))
        browser.press("Pick on the plan")
        browser.click_at("board", BOARD, 14, 14)
        browser.settle()
        browser.type_in("People at once", 7)
        browser.photograph("editor")
        browser.type_in("Name", "<b>west hall")
        settings = tomllib.loads(saved(browser, path))
        browser.press("Run it")
        browser.settle()
        browser.choose("speed", "100×")  # noqa: RUF001
        browser["play"].click()
        browser.wait("byId('hint').textContent.includes('everybody has left')")
        assert not browser.driver.find_elements("tag name", "b") and not browser.errors()
    assert settings["walls"] == {"wall": "LINESTRING (11 1, 11 15)"}
    assert settings["doors"]["door"] == {"geometry": "LINESTRING (11 3, 11 4.5)", "doorway": 0.3}
    assert settings["sources"] == [{"place": "<b>west hall", "count": 7, "route": ["desk", "exit"]}]
    summary = pxm.Scene.load(path).run().summary()
    assert summary["left_by"] == {"exit": 7} and summary["lines"]["line"]["people"] == 7
    assert summary["services"]["desk"]["served"] == 7
    assert [*tmp_path.iterdir()] == [path]


def test_saving_changes_only_what_was_edited_and_undo_takes_it_back(browser, tmp_path):
    text = (SCENES / "foyer.toml").read_text()
    (path := tmp_path / "foyer.toml").write_bytes(text.replace("\n", "\r\n").encode())
    with serving("view", path) as url:
        browser.open(url)
        browser.press("Draw")
        browser.settle()
        draw(browser, "Select", (8, 9), (10, 8))
        assert saved(browser, path) == text.replace("POINT (8 9)", "POINT (10 8)")
        browser["board"].send_keys(Keys.DELETE)
        browser.settle()
        assert "cloakroom" not in saved(browser, path) and pxm.Scene.load(path)
        browser["board"].send_keys(Keys.CONTROL, "zz")
        browser.settle()
        saved(browser, path)
    assert path.read_bytes() == text.replace("\n", "\r\n").encode()


def test_a_change_made_meanwhile_is_never_overwritten(browser, tmp_path):
    (path := tmp_path / "foyer.toml").write_text(text := (SCENES / "foyer.toml").read_text())
    with serving("view", path) as url:
        browser.open(url)
        browser.press("Draw")
        browser.settle()
        draw(browser, "Select", (8, 9), (10, 8))
        path.write_text(theirs := text.replace("count = 60", "count = 50  # fewer"))
        browser["board"].send_keys(Keys.CONTROL, "s")
        browser.settle()
        assert browser["conflict"].is_displayed() and path.read_text() == theirs
        browser.press("Keep both")
        browser.settle()
        assert saved(browser, path) == theirs.replace("POINT (8 9)", "POINT (10 8)")


def test_a_picture_is_scaled_imported_and_drawn_over(browser, tmp_path):
    picture = Image.new("L", (600, 400), 255)
    ImageDraw.Draw(picture).rectangle((50, 50, 550, 350), outline=0, width=8)
    picture.save(tmp_path / "hall.png")
    with serving("view", path := tmp_path / "hall.toml") as url:
        browser.open(url)
        browser.choose("plan-file", "hall.png")
        browser.settle()
        draw(browser, "Set the scale", (2.5, 10), (27.5, 10))
        browser.type_in("That length in metres", 20)
        browser.press("Find its walls")
        browser.settle()
        draw(browser, "Obstacle", (10, 6), (14, 10))
        draw(browser, "Source", (17, 4), (20, 12))
        assert "Ready to run" in browser["progress"].text
        assert tomllib.loads(saved(browser, path))["geometry"]["scale"] == pytest.approx(0.04, 0.01)
    scene = pxm.Scene.load(path)
    assert scene.plan.contains([(12, 8), (8, 8), (23, 8)]).tolist() == [False, True, False]
    assert scene.run().totals.left == 20


def test_a_route_keeps_its_comments_and_its_shares_add_up(browser, tmp_path):
    route = 'route = [\n    "cloakroom",  # coats\n    ["north", "south"],  # out\n]'
    text = (SCENES / "foyer.toml").read_text().replace('route = [["north", "south"]]', route)
    (path := tmp_path / "foyer.toml").write_text(text)
    with serving("view", path) as url:
        browser.open(url)
        browser.press("Draw")
        browser.settle()
        draw(browser, "Exit", (9, 0), (11, 0))
        draw(browser, "Select", (3, 5))
        browser.driver.find_element("css selector", "[placeholder=share]").send_keys("70\n")
        browser.settle()
        browser.photograph("route")
        made = saved(browser, path)
    assert "# coats" in made and "# out" in made
    last = tomllib.loads(made)["sources"][0]["route"][-1]
    assert [(leg["place"], leg["share"]) for leg in last] == [
        ("north", 0.7),
        ("south", 0.15),
        ("exit", 0.15),
    ]
