"""The gallery and the papers' models in a browser, and whom the server answers."""

import http.client
import json

import pytest
from selenium.webdriver.common.keys import Keys

import proxemica as pxm
from browser import chromium, serving
from support import refusal


@pytest.fixture(scope="module")
def url():
    with serving("view") as address:
        yield address


@pytest.fixture(scope="module")
def browser(url):
    with chromium() as opened:
        opened.open(f"{url}model")
        yield opened


def monitors(browser):
    browser.settle()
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
    assert browser.run("return points.at(-1)['mean so far']") == pytest.approx(totals.stuck_percent)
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


def test_a_slider_sets_the_model_up_again(browser):
    before = set_up(browser, "2D automaton")
    browser.driver.find_element("css selector", "[type=range][aria-label^=Masked]").send_keys(
        Keys.END
    )
    after = monitors(browser)
    assert int(before["Unmasked"]) > 30 and after["Unmasked"] == "0"


def test_a_size_past_the_limit_is_refused_and_the_model_stays(browser):
    before = set_up(browser, "Life")
    assert set_up(browser, "Life", size=100_000) == before
    assert browser["error"].text == "Side (cells) must be a whole number from 8 to 256"


def test_the_gallery_leads_to_scenes_and_models(browser, url):
    browser.open(url)
    browser.photograph("gallery")
    links = [
        a.get_attribute("href") for a in browser.driver.find_elements("css selector", "a.card")
    ]
    assert len(links) == 11 and {f"{url}scene?example=metro", f"{url}model?name=life"} < {*links}
    browser.open(f"{url}model?name=life")
    assert "Alive" in monitors(browser)


@pytest.mark.parametrize(
    ("name", "cause"), [("plan.dxf", "is no scene"), ("nowhere/new.toml", "does not exist")]
)
def test_what_cannot_be_a_scene_is_refused(name, cause):
    assert cause in refusal("view", name)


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
        ("/../page.py", None, {}, 404),
        ("/live/../../../chart.js", None, {}, 404),
        ("/scene/load", {"example": "../../pyproject"}, {}, 400),
        ("/scene/save", {"example": "foyer", "text": "", "version": ""}, {}, 400),
        ("/scene/save", {"example": "foyer"}, {"Origin": "http://elsewhere.example"}, 403),
        ("/scene/start", {"example": "foyer", "text": 1}, {}, 400),
        ("/scene/edit", {"example": "foyer", "text": "", "changes": [{"do": "run"}]}, {}, 400),
    ],
)
def test_only_its_own_page_is_answered(url, path, body, headers, status):
    connection = http.client.HTTPConnection(url.split("/")[2])
    connection.request(
        "POST" if body else "GET",
        path,
        body and json.dumps(body),
        {"Content-Type": "application/json", **headers},
    )
    response = connection.getresponse()
    assert response.status == status and ("error" in json.load(response)) == (status != 200)
