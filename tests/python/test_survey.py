"""The figure-stop survey, from a subject in a browser to a crowd."""

import concurrent.futures
import contextlib
import itertools
import json
import time
import urllib.error
import urllib.request

import numpy as np
import pandas as pd
import pytest
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.common.actions.pointer_input import PointerInput
from selenium.webdriver.common.keys import Keys

import proxemica as pxm
from browser import chromium, serving
from proxemica._pages.survey import default_wording
from support import proxemica, refusal

AGES = ("young", "young_adult", "adult", "elderly")
# The pixel of a distance, from where the stranger and the metre marks are drawn.
PIXEL = """const box = document.querySelector("#situation svg").getBoundingClientRect();
    return [box.left + box.width * (5.6 - arguments[0]) / 6.3, box.top + box.height / 2]"""
WHOLE_SUBJECT = """const [person, near, far] = arguments;
    byId("agree").click();
    for (const [name, value] of Object.entries(person))
    document.querySelector(`[name=${name}][value='${value}']`).click(); byId("next").click();
    for (let trial = 0; trial < 9; trial++) {
        const wanted = /restaurant/.test(byId("setting").textContent) ? far : near;
        const closer = [...document.querySelectorAll("button")].find(own =>
        own.textContent.startsWith("Closer")); while (byId("situation").ariaValueNow > wanted +
        0.001) closer.click(); byId("stop").click();
    }"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as opened:
        yield opened


def begin(browser, url, **person):
    browser.open(url)
    browser["agree"].click()
    for name, value in (
        {"gender": "female", "age": "elderly", "IS": 1, "ES": 2, "FC": 7} | person
    ).items():
        browser.driver.find_element("css selector", f"[name={name}][value='{value}']").click()
    browser.photograph("questions")
    browser["next"].click()


def point_at(browser, metres, kind):
    x, y = browser.run(PIXEL, metres)
    actions = ActionBuilder(browser.driver, PointerInput(kind, kind), duration=0)
    actions.pointer_action.move_to_location(round(x), round(y)).pointer_down().pointer_up()
    actions.perform()


@contextlib.contextmanager
def as_phone(browser):
    phone = {"width": 360, "height": 700, "deviceScaleFactor": 2, "mobile": True}
    browser.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    yield
    browser.driver.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_mouse_touch_and_keys_give_the_same_distance(browser, tmp_path):
    with serving("survey", "--out", path := tmp_path / "survey.csv") as url:
        begin(browser, url)
        assert not browser["stop"].is_enabled()
        seen = []
        for trial in range(9):
            with as_phone(browser) if trial % 3 == 1 else contextlib.nullcontext():
                if trial % 3 == 2:
                    browser["situation"].send_keys(*[Keys.PAGE_UP] * 7)
                else:
                    point_at(browser, 1.5, "touch" if trial % 3 else "mouse")
                assert browser.run("return document.body.scrollWidth <= innerWidth")
                browser.photograph(f"trial {trial}", as_it_is=True)
                seen.append(browser["setting"].text)
                browser["stop"].click()
            if trial == 4:
                assert len(path.read_text().splitlines()) == 1
                browser.driver.refresh()
                browser.wait("document.body.dataset.ready")
        browser.wait("byId('saved')")
        browser.driver.refresh()
        browser.wait("byId('saved')")
        browser["again"].click()
    table = pd.read_csv(path)
    assert table.distance.tolist() == pytest.approx([1.5] * 8, abs=0.021)
    assert table.trial.tolist() == [*range(1, 9)] and len(set(seen[1:])) == 8
    assert [("restaurant" in text, "both" in text) for text in seen[1:]] == [
        (row.environment == "indoor", row.own_mask == row.other_mask == "on")
        for row in table.itertuples()
    ]
    assert table.iloc[0, 1:6].tolist() == ["female", "elderly", 1, 2, 7]
    assert table.iloc[0, -2:].tolist() == ["male", "young"]


def test_figures_are_drawn_at_true_scale(browser, tmp_path):
    proxemica("survey", "--export", page := tmp_path / "survey.html")
    browser.open(page.as_uri())
    heights = browser.run(
        """return ["male", "female"].map(gender => {
            const figure = svg("g", {}, figureOf({ gender, age: "young_adult" }, "#000"));
            document.body.append(svg("svg", {}, figure));
            return figure.getBBox().y + figure.getBBox().height;
        })"""
    )
    assert heights == pytest.approx([1.77, 1.64], abs=0.02)


def test_a_crowd_keeps_the_distances_that_subjects_chose(browser, tmp_path):
    with serving("survey", "--out", path := tmp_path / "survey.csv") as url:
        browser.open(url)
        for number in range(24):
            person = {"gender": ("male", "female")[number % 2], "age": AGES[number // 2 % 4]}
            browser.run(WHOLE_SUBJECT, person | {"IS": 1, "ES": 1, "FC": number % 9}, 0.85, 2.45)
            browser.wait("byId('saved')")
            browser.run("byId('again').click()")
    table = pd.read_csv(path)
    assert table.groupby("subject").environment.agg(tuple).nunique() > 10  # the order is random
    proxemica("calibrate", path, "--out", tmp_path / "hall.csv", "--resamples", 0)
    for environment, (low, high) in {"outdoor": (0.46, 1.22), "indoor": (1.22, 3.66)}.items():
        settings = {
            "geometry": "POLYGON ((0 0, 90 0, 90 3, 0 3, 0 0))",
            "hall": "hall.csv",
            "environment": environment,
            "firmness": 1,
            "services": {
                "desk": {
                    "desks": ["POINT (88 1.5)"],
                    "seconds": 500,
                    "queue": "LINESTRING (86 1.5, 2 1.5)",
                }
            },
            "sources": [
                {"place": "POINT (2 1.5)", "flow": 0.3, "until_seconds": 60, "route": "desk"}
            ],
        }
        crowd = pxm.Scene(settings, tmp_path).crowd()
        crowd.run(200)
        wanted, gaps = crowd.states()["distance"], np.diff(np.sort(crowd.positions[:, 0]))[:-1]
        assert ((low < wanted) & (wanted < high)).mean() > 0.8
        assert np.median(gaps) == pytest.approx(
            table[table.environment == environment].distance.mean(), rel=0.25
        )


def test_remote_subjects_save_files_that_calibrate_joins(browser, tmp_path):
    wording = proxemica("survey", "--print-wording").replace("How near is", "</script>Wie nah ist")
    (tmp_path / "de.toml").write_text(wording)
    proxemica("survey", "--export", page := tmp_path / "s.html", "--wording", tmp_path / "de.toml")
    (folder := tmp_path / "answers").mkdir()
    download = {"behavior": "allow", "downloadPath": str(folder)}
    browser.driver.execute_cdp_cmd("Browser.setDownloadBehavior", download)
    for count, gender in enumerate(("male", "female"), 1):
        browser.open(page.as_uri())
        browser.run("goOn(null)")
        assert browser["title"].text.startswith("</script>Wie nah")
        browser.run(
            WHOLE_SUBJECT, {"gender": gender, "age": "adult", "IS": 0, "ES": 3, "FC": 4}, 1, 2
        )
        browser["download"].click()
        while len([*folder.glob("*.csv")]) < count:
            time.sleep(0.02)
    first = next(folder.iterdir())
    (folder / "again (1).csv").write_bytes(first.read_bytes())
    assert json.loads(proxemica("calibrate", folder, "--json", "--resamples", 0))["rows"] == 16
    (folder / "again (1).csv").write_text(first.read_text().replace(",2,", ",3,"))
    assert "different answers" in refusal("calibrate", *folder.iterdir())
    assert not browser.errors()


def answers(number, **changes):
    person = {"gender": "male", "age": "adult", "IS": 0, "ES": 3, "FC": 4, "distance": 1.25}
    person |= {"other_gender": "female", "other_age": "young_adult"}
    tasks = itertools.product(("indoor", "outdoor"), ("on", "off"), ("on", "off"))
    rows = [
        person
        | {"environment": place, "own_mask": own, "other_mask": other, "trial": trial}
        | changes
        for trial, (place, own, other) in enumerate(tasks, 1)
    ]
    return {"subject": f"s{number:016x}", "rows": rows}


def send(url, body):
    request = urllib.request.Request(
        f"{url}answers", json.dumps(body).encode(), {"Content-Type": "application/json"}
    )
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as reply:
            return reply.status
    except urllib.error.HTTPError as error:
        return error.code
    except OSError:
        return None


def test_subjects_are_whole_when_many_finish_twice_and_the_server_is_killed(tmp_path):
    path, numbers = tmp_path / "survey.csv", [*range(40)] * 2
    with concurrent.futures.ThreadPoolExecutor(16) as pool:
        with serving("survey", "--out", path) as url:
            sent = [pool.submit(send, url, answers(number)) for number in numbers]
            sent[20].result()
        confirmed = {
            f"s{n:016x}" for n, own in zip(numbers, sent, strict=True) if own.result() == 200
        }
        counts = pd.read_csv(path).subject.value_counts()
        assert (counts == 8).all() and confirmed <= {*counts.index}
        with serving("survey", "--out", path) as url:
            assert {*pool.map(lambda number: send(url, answers(number)), numbers)} == {200}
            wrong = [{"gender": "=1+1"}, {"FC": 9}, {"IS": True}, {"distance": 0.1}, {"trial": 1}]
            assert {send(url, answers(99, **change)) for change in wrong} == {400}
    assert pd.read_csv(path).subject.value_counts().tolist() == [8] * 40


def test_a_file_that_a_spreadsheet_saved_with_semicolons_goes_on(tmp_path):
    with serving("survey", "--out", path := tmp_path / "survey.csv") as url:
        send(url, answers(1, distance=1.25))
        pd.read_csv(path).to_csv(path, sep=";", decimal=",", index=False)
        assert [send(url, answers(number, distance=1.25)) for number in (1, 2)] == [200, 200]
    assert pd.read_csv(path, sep=";", decimal=",").distance.tolist() == [1.25] * 16


def test_a_phone_on_its_side_needs_no_scrolling(browser, tmp_path):
    with serving("survey", "--out", tmp_path / "survey.csv") as url:
        begin(browser, url)
        size = {"width": 740, "height": 300, "deviceScaleFactor": 1, "mobile": False}
        browser.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        bottom = browser.run("return scrollY + byId('stop').getBoundingClientRect().bottom")
        browser.photograph("on its side", as_it_is=True)
        browser.driver.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert bottom <= 300


@pytest.mark.parametrize(
    ("flag", "text", "cause"),
    [
        ("--out", "id,x,y\n1,2,3\n", "does not have the columns"),
        ("--wording", 'title = "Ciao"', "language is missing"),
        ("--wording", 'titel = "Ciao"', "did you mean 'title'"),
    ],
)
def test_a_wrong_file_is_refused_and_left_alone(tmp_path, flag, text, cause):
    (path := tmp_path / "file").write_text(text)
    job = () if flag == "--out" else ("--export", tmp_path / "s.html")
    assert cause in refusal("survey", flag, path, *job) and path.read_text() == text


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("{count}", "{total}", "must have {count}"),
        ('"ltr"', '"left"', "direction"),
        ('"Try again"', '""', "empty"),
    ],
)
def test_a_broken_translation_is_refused(tmp_path, old, new, cause):
    (path := tmp_path / "words.toml").write_text(default_wording().replace(old, new))
    assert cause in refusal("survey", "--export", tmp_path / "a.html", "--wording", path)
