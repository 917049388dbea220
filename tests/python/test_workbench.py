"""Scenes that run live in a browser."""

import shutil

import numpy as np
import pytest
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.keys import Keys

import proxemica as pxm
from browser import chromium, serving
from support import SCENES

VIEW = "running.stage.viewports[0].view"


@pytest.fixture(scope="module")
def browser():
    with chromium() as opened:
        yield opened


@pytest.fixture(scope="module")
def examples():
    with serving("view") as address:
        yield f"{address}scene?example="


def play_until(browser, seconds):
    browser.choose("speed", "100×")  # noqa: RUF001
    browser["play"].click()
    browser.wait(f"running.seconds >= {seconds} || !running.isPlaying")
    browser.run("running.play(false)")
    browser.settle()
    return browser.run("return running.seconds")


def people(browser, *columns):
    script = "return arguments[0].map(name => running.frames.momentAt(1e9).poses.map(pose => pose[name] ?? running.frames.valueOf(pose, name)))"  # noqa: E501
    return np.array(browser.run(script, columns), float).T


def test_the_live_run_is_the_librarys(browser, examples):
    browser.open(f"{examples}concourse")
    browser["reseed"].click()
    browser.settle()
    seconds = play_until(browser, 20)
    browser["step"].click()
    browser.settle()
    crowd = pxm.Scene.load(SCENES / "concourse.toml").crowd(seed=1)
    crowd.run(seconds + 0.2)
    np.testing.assert_allclose(people(browser, "x", "y"), crowd.positions, atol=1e-4)
    np.testing.assert_allclose(people(browser, "personal")[:, 0], crowd.comfort()[0], atol=1e-6)
    browser.click_at("replay", VIEW, *crowd.positions[-1])
    assert browser["person-name"].text == f"Person {crowd.ids[-1]}"
    assert browser.table("tuple")["distance wanted"] == f"{crowd.states()['distance'][-1]:.2f} m"
    browser.photograph("live")
    assert not browser.errors()


def test_sliders_change_the_run(browser, examples):
    browser.open(f"{examples}foyer")
    for name, key in (("population", Keys.HOME), ("distance", Keys.END)):
        browser[name].send_keys(key)
        browser.settle()
    browser["step"].click()
    browser.settle()
    assert people(browser, "distance")[:, 0].tolist() == [3] * 7
    play_until(browser, 1000)
    assert browser["hint"].text.endswith("everybody has left.")


def test_a_click_shuts_a_door_and_frees_the_stuck(browser, tmp_path):
    (scene := tmp_path / "a.toml").write_text(
        'geometry = "POLYGON ((0 0, 20 0, 20 4, 0 4, 0 0))"\n'
        'doors.middle.geometry = "LINESTRING (10 0, 10 4)"\n'
        'people = [{ position = [2, 2], route = "POINT (19 2)" }]\n'
    )
    with serving("view", scene) as url:
        browser.open(url)
        browser.click_at("replay", VIEW, 10, 3)
        play_until(browser, 1000)
        assert "behind closed doors" in browser["hint"].text
        browser["solid"].click()
        browser.click_at("replay", VIEW, 10, 0.5, 0.5)
        browser.settle()
        assert play_until(browser, 1000) > 120 and "everybody has left" in browser["hint"].text


def test_it_reloads_and_shows_an_error_in_place(browser, tmp_path):
    scene = shutil.copy(SCENES / "foyer.toml", tmp_path / "foyer.toml")
    text = scene.read_text()
    with serving("view", scene) as url:
        browser.open(url)
        scene.write_text(text.replace("count = 60", "cuont = 60"))
        browser.wait("!byId('error').hidden")
        assert browser["error"].text == "sources.1: unknown key 'cuont'; did you mean 'count'?"
        scene.write_text(text.replace("count = 60", "count = 9"))
        browser.wait("byId('error').hidden")
        browser["step"].click()
        browser.settle()
        assert len(people(browser, "x")) == 10


def test_3d_shows_floors_and_cuts_the_upper_one_away(browser, examples):
    browser.open(f"{examples}underpass")
    play_until(browser, 40)
    browser["solid"].click()
    browser.choose("floor", "platform")
    browser.choose("colouring", "origin")
    shown = {}
    for above in ("cut away", "transparent", "whole"):
        browser.choose("above", above)
        red, _, blue = browser.picture("replay").T
        shown[above] = browser.run("return running.stage.viewports[0].poses.length")
        assert ((red > 150) & (blue < 30)).sum() > 100  # those from the train are orange
        browser.photograph(f"3d {above}")
    heights = people(browser, "z")
    assert shown["whole"] == shown["transparent"] == len(heights) > shown["cut away"]
    assert shown["cut away"] >= (heights < 0).sum() - 5


def test_the_museums_guide_waits_and_answers(browser, examples):
    browser.open(f"{examples}museum")
    browser.click_at("replay", VIEW, 29, 16)
    seconds = play_until(browser, 50)
    assert browser["heard"].text == "“I shall wait for you here.”"
    assert people(browser, "x", "y")[0] == pytest.approx([29, 16], abs=1)
    browser.choose("overlay", "field: exhibits")
    browser.settle()
    assert browser.run("return running.frames.newest.field.scale.high") == pytest.approx(
        100, abs=0.3
    )
    browser.photograph("museum")
    browser.choose("overlay", "nothing")
    browser.press("Skip the next exhibit")
    browser.wait("!byId('tour').textContent.includes('vases')")
    browser.press("Follow the guide")
    browser.wait(f"!byId('tour').textContent.includes('clocks') && running.seconds > {seconds}")
    assert not browser.errors()


def test_a_visitor_is_steered_through_the_city_and_the_leader_sent_off(browser, examples):
    browser.open(f"{examples}city")
    browser.click_at("replay", VIEW, 12, 15)
    browser.settle()
    assert "it is a wall" in browser["error"].text
    spots = np.column_stack([np.arange(10, 40), np.full(30, 30)])
    goal = spots[np.linalg.norm(spots[:, None] - people(browser, "x", "y"), axis=2).min(1).argmax()]
    browser.click_at("replay", VIEW, *goal.tolist())
    play_until(browser, 80)
    assert people(browser, "x", "y")[0] == pytest.approx(goal, abs=2)
    browser["walk"].click()
    browser.wait("running.stage.isSteering")
    browser.run("running.stage.solidCamera.yaw = Math.PI / 2")
    start = people(browser, "x", "y")[-1]
    ActionChains(browser.driver).key_down("w").perform()
    browser.wait(f"running.frames.momentAt(1e9).poses.at(-1).y > {start[1] + 1.5}")
    ActionChains(browser.driver).key_up("w").perform()
    browser.photograph("city")
    assert people(browser, "x")[-1, 0] == pytest.approx(start[0], abs=0.5)
    browser["walk"].click()
    browser.settle()
    assert len(people(browser, "x")) == 201


def test_the_run_goes_on_while_the_visitor_is_in_it(browser, tmp_path):
    (scene := tmp_path / "a.toml").write_text(
        'geometry = "POLYGON ((0 0, 9 0, 9 4, 0 4, 0 0))"\n'
        'people = [{ position = [7, 2], route = "POINT (8 2)" }]\n'
    )
    with serving("view", scene) as url:
        browser.open(url)
        browser["walk"].click()
        browser.wait("running.seconds > 2.5")
        assert len(people(browser, "x")) == 1 and browser["play"].text == "Pause"
