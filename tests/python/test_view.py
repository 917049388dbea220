"""The live view, in a browser."""

import http.client
import json
import re
import signal
import subprocess
import sys

import pytest
from selenium.webdriver.common.keys import Keys

import proxemica as pxm
from browser import chromium


@pytest.fixture(scope="module")
def port():
    with subprocess.Popen(
        [sys.executable, "-m", "proxemica", "view"], stdout=subprocess.PIPE, text=True
    ) as server:
        yield int(re.search(r"http://127\.0\.0\.1:(\d+)/", server.stdout.readline())[1])
        server.send_signal(signal.SIGTERM)


@pytest.fixture(scope="module")
def browser(port):
    with chromium() as opened:
        opened.open(f"http://127.0.0.1:{port}/")
        yield opened


def monitors(browser):
    browser.wait("document.body.dataset.pending === '0'")
    return browser.table("monitors")


def set_up(browser, model, **settings):
    browser.choose("model", model)
    for name, value in settings.items():
        control = browser.driver.find_element("name", name)
        if control.tag_name == "input":
            control.clear()
        control.send_keys(str(value))
    browser["setup"].send_keys(Keys.ENTER)
    return monitors(browser)


def run_until(browser, steps):
    browser.choose("pace", "600")
    browser["run"].send_keys(Keys.ENTER)
    browser.wait(f"state.monitors[0][1] >= {steps}")
    browser["run"].send_keys(Keys.ENTER)
    return monitors(browser)


def test_the_2d_automaton_is_the_librarys(browser):
    set_up(browser, "2D automaton", moving=4, still=1, seed=5, environment="indoor")
    browser["step"].click()
    assert monitors(browser)["Steps"] == "1"
    shown = run_until(browser, 50)
    agents = pxm.Agents(pxm.Lattice(51, 51, wrap=True))
    agents.populate(0.05, pxm.Mix(moving=0.8), seed=5)
    automaton = pxm.Automaton(agents, environment="indoor", radius_cells=6, seed=5)
    automaton.step(int(shown["Steps"]))
    totals = automaton.totals
    assert [int(shown[name]) for name in ("Moving", "Still", "Times stuck")] == [
        totals.moving,
        totals.still,
        totals.stuck,
    ]
    assert browser.pixels("world", "#0072b2") > 1000 and not browser.errors()
    browser.photograph("plane")


def test_the_1d_mover_stops_at_its_distance(browser):
    assert set_up(browser, "1D automaton", fear_of_contagion=8)["Mood"] == "scared"
    shown = run_until(browser, 60)
    assert float(shown["Distance now"][:-2]) == pytest.approx(
        float(shown["Distance wanted"][:-2]), abs=0.4
    )
    browser.photograph("line")


def test_life_is_drawn_by_keyboard_and_blinks(browser):
    set_up(browser, "Life", start="empty", size=16)
    browser["world"].send_keys(Keys.ENTER, Keys.RIGHT, Keys.ENTER, Keys.RIGHT, Keys.ENTER)
    browser["step"].click()
    assert monitors(browser)["Alive"] == "3"
    assert browser.run("return state.marks[0]") == [16 * row + 9 for row in (7, 8, 9)]


def act(browser, action):
    browser["actions"].find_element("xpath", f"button[.='{action}']").click()
    return monitors(browser)


def test_the_guide_waits_for_a_visitor_who_is_sent_off(browser):
    set_up(browser, "Museum")
    browser.click_at("world", "world.chart", 29, 16)
    shown = run_until(browser, 250)
    assert (shown["Guide"], shown["Visitor"]) == ("waiting", "straying")
    assert browser.run("return state.marks[6][0]") == pytest.approx([29, 16], abs=1)
    browser.choose("field", "exhibits")
    monitors(browser)
    assert browser.run("return state.field.high") == pytest.approx(100, abs=0.2)
    browser.photograph("museum")
    assert act(browser, "Drop the next exhibit")["Stops to go"] == "5"
    browser.choose("field", "none")
    act(browser, "Follow the guide")
    assert int(run_until(browser, int(shown["Steps"]) + 600)["Stops to go"]) < 5
    before = int(monitors(browser)["Stops to go"])
    assert int(act(browser, "Add the nearest exhibit")["Stops to go"]) in (before, before + 1)


def test_the_leader_gathers_a_crowd(browser):
    set_up(browser, "City")
    browser.click_at("world", "world.chart", 24, 30)
    shown = run_until(browser, 400)
    assert int(shown["Following"]) > 10
    assert browser.run("return state.marks[4][0]") == pytest.approx([24, 30], abs=2)
    browser.click_at("world", "world.chart", 12, 15)
    monitors(browser)
    assert "it is a wall" in browser["error"].text
    browser.choose("field", "leader")
    monitors(browser)
    browser.photograph("city")


def test_a_size_past_the_limit_is_refused_and_the_model_stays(browser):
    before = set_up(browser, "Life")
    assert set_up(browser, "Life", size=100_000) == before
    assert browser["error"].text == "Side (cells) must be a whole number from 8 to 256"


@pytest.mark.parametrize(
    ("path", "body", "headers", "status"),
    [
        ("/setup", {"model": "life"}, {}, 200),
        ("/", None, {"Host": "elsewhere.example"}, 403),
        ("/setup", {"model": "life"}, {"Host": "127.0.0.1.elsewhere.example"}, 403),
        ("/setup", {"model": "life"}, {"Origin": "http://elsewhere.example"}, 403),
        ("/setup", {"model": "life"}, {"Origin": "null"}, 403),
        ("/setup", {"model": "life"}, {"Content-Type": "text/plain"}, 400),
        ("/setup", {"model": "life", "padding": "x" * 5000}, {}, 400),
        ("/setup", {"model": ["life"]}, {}, 400),
        ("/setup", {"model": "plane", "settings": {"moving": float("nan")}}, {}, 400),
        ("/step", {"session": "none", "steps": 1}, {}, 400),
        ("/../_page.py", None, {}, 404),
    ],
)
def test_only_its_own_page_is_answered(port, path, body, headers, status):
    connection = http.client.HTTPConnection("127.0.0.1", port)
    connection.request(
        "POST" if body else "GET",
        path,
        body and json.dumps(body),
        {"Content-Type": "application/json", **headers},
    )
    response = connection.getresponse()
    assert response.status == status and ("error" in json.load(response)) == (status != 200)
