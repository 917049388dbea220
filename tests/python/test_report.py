"""Reports and comparisons in a browser, and the figures."""

import base64
import json

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from PIL import Image
from selenium.webdriver.common.keys import Keys

import proxemica as pxm
from browser import chromium
from proxemica._pages.answers import clock
from support import SCENES, proxemica

CHART = "shownReplay.then(replay => replay.stage.viewports[0].view)"
HOSTILE = "</script><img src=x onerror=\"document.title='run'\"><!--"


@pytest.fixture(scope="module")
def browser():
    with chromium() as opened:
        yield opened


@pytest.fixture(scope="module")
def concourse():
    return pxm.Scene.load(SCENES / "concourse.toml").run(seed=2)


def answers(browser):
    cards = "[...byId('answers').children].map(card => card.innerText.replace(/\\s+/g, ' '))"
    return browser.run(f"return {cards}")


def test_the_replay_follows_its_controls(browser, concourse, tmp_path):
    proxemica("run", SCENES / "concourse.toml", "--seed", 2, "--report", tmp_path / "run.html")
    browser.open((tmp_path / "run.html").as_uri())
    assert browser["title"].text == "Kiosks in the middle" and not browser["thinned"].is_displayed()
    assert f"{concourse.assessment.personal.mean():.3f}" in browser["figures"].text
    assert not browser["parameters"].is_displayed()
    parameters = browser.table("parameters")
    assert (parameters["seed"], parameters["proxemica version"], parameters["sources.2.flow"]) == (
        "2",
        pxm.__version__,
        "1.2",
    )
    assert browser["distribution"].get_attribute("aria-label").count("median") == 8

    browser["time"].send_keys(Keys.HOME, *[Keys.RIGHT] * 139)
    now = concourse.assessment.to_dataframe().query("frame == 140")
    assert browser["clock"].text == "28.0 s" and browser["present"].text == f"{len(now)} present."
    person = now.dropna(subset="communication_comfort").nsmallest(1, "personal_comfort").iloc[0]
    browser.click_at("replay", CHART, person.x, person.y)
    shown = browser.table("tuple")
    assert browser["who"].get_attribute("value") == str(person.id)
    assert [shown[name] for name in ("gender", "mask", "mood")] == [
        person.gender,
        person["mask"],
        person.mood,
    ]
    for kind in ("personal", "communication"):
        assert float(shown[f"{kind} comfort"]) == pytest.approx(
            person[f"{kind}_comfort"], abs=0.008
        )
    browser.photograph("report")

    browser["replay"].send_keys(Keys.ESCAPE)
    browser["names"].click()
    for colouring, share in (
        ("mood", (now.mood == "scared").mean()),
        ("mask", (now["mask"] == "off").mean()),
        (
            "origin",
            (concourse.assessment.to_dataframe().groupby("id").x.first()[now.id] > 20).mean(),
        ),
    ):
        browser.choose("colouring", colouring)
        blue, orange = (browser.pixels("replay", colour) for colour in ("#0072b2", "#e69f00"))
        assert orange / (blue + orange) == pytest.approx(share, abs=0.05)
    browser["replay"].send_keys(Keys.RIGHT, Keys.RIGHT)
    assert browser["who"].get_attribute("value") == str(now.id.iloc[1])

    browser.choose("speed", "5×")  # noqa: RUF001
    browser["play"].send_keys(Keys.SPACE)
    browser.wait("byId('time').valueAsNumber > 31")
    browser["play"].send_keys(Keys.ENTER)
    assert browser["play"].text == "Play" and float(browser["clock"].text[:-2]) > 31
    assert not browser.errors()


def test_the_shaded_part_is_the_space_lost_and_names_stay_text(browser, tmp_path):
    rows = {
        "id": [HOSTILE, "b"],
        "frame": 0,
        "x": [0, 1],
        "y": 0,
        "heading": 0,
        "gender": [HOSTILE, "f"],
    }
    pd.DataFrame(rows).to_csv(tracks := tmp_path / "<b>&.csv", index=False)
    square = [[-1, -1], [1, -1], [1, 1], [-1, 1]]
    (tmp_path / "spaces.json").write_text(
        json.dumps({"personal": [{"weight": 1, "polygon": square}]})
    )
    proxemica(
        "assess",
        tracks,
        "--fps",
        1,
        "--unit",
        "m",
        "--spaces",
        tmp_path / "spaces.json",
        "--report",
        tmp_path / "a.html",
    )
    browser.open((tmp_path / "a.html").as_uri())
    browser["who"].send_keys(HOSTILE, Keys.ENTER)
    shown = browser.table("tuple")
    assert (shown["personal comfort"], shown["gender"], shown["mood"]) == (
        "0.75",
        HOSTILE,
        "not recorded",
    )
    kept, lost = (browser.pixels("spaces", colour) for colour in ("#9fd3f2", "#d55e00"))
    assert kept / (kept + lost) == pytest.approx(0.75, abs=0.02)
    assert browser.driver.title == browser["title"].text == "<b>&.csv"
    assert not browser.driver.find_elements("css selector", "img, b") and not browser.errors()


def test_a_thousand_people_for_ten_minutes_are_thinned_to_under_15_megabytes(browser, tmp_path):
    rng, (ids, frames) = np.random.default_rng(0), np.divmod(np.arange(3_000_000), 3000)
    walks = rng.uniform(0, 60, (1000, 1, 2)) + rng.normal(0, 0.2, (1000, 3000, 2)).cumsum(axis=1)
    pxm.assess(pxm.Tracks(ids, frames, walks.reshape(-1, 2), fps=5)).save_report(
        tmp_path / "big.html"
    )
    assert (tmp_path / "big.html").stat().st_size < 15e6
    browser.open((tmp_path / "big.html").as_uri())
    browser["time"].send_keys(Keys.END, Keys.LEFT)
    assert (
        browser["thinned"].text.startswith("Thinned") and browser["present"].text == "1000 present."
    )
    assert browser["clock"].text == "599.6 s"


def test_replay_writes_a_report(browser, concourse, tmp_path):
    concourse.tracks.save(tmp_path / "tracks.txt")
    (tmp_path / "plan.wkt").write_text(concourse.scene.plan.wkt)
    proxemica(
        "replay",
        "tracks.txt",
        "--geometry",
        "plan.wkt",
        "--seed",
        7,
        "--report",
        "r.html",
        cwd=tmp_path,
    )
    browser.open((tmp_path / "r.html").as_uri())
    assert (
        browser.table("parameters")["seed"] == "7"
        and "no column of age or gender" in browser["distribution-note"].text
    )


def test_layouts_are_compared(browser, tmp_path):
    scenes = SCENES / "concourse.toml", SCENES / "concourse_open.toml"
    rows = json.loads(
        proxemica(
            "compare",
            *scenes,
            "--seeds",
            3,
            "--json",
            "--report",
            tmp_path / "c.html",
            "--plot",
            tmp_path / "c.png",
        )
    )
    second = {row["measure"]: row for row in rows[len(rows) // 2 :]}
    assert (
        second["personal_comfort"]["difference_low"]
        > 0
        > second["journey_seconds"]["difference_high"]
    )
    runs = [
        [pxm.Scene.load(s).run(seed=seed, record=False).totals.journey_seconds for seed in range(3)]
        for s in scenes
    ]
    changes = np.diff(runs, axis=0)
    assert second["journey_seconds"]["difference_high"] == pytest.approx(
        changes.mean() + 4.302653 * changes.std(ddof=1) / 3**0.5
    )
    browser.open((tmp_path / "c.html").as_uri())
    assert browser.table("differences")["journey (s)"][2].startswith(f"{changes.mean():+.1f} (")
    assert [h.text for h in browser["comfort"].find_elements("tag name", "h3")] == [
        "Kiosks in the middle",
        "Kiosks by the walls",
    ]
    assert "better, beyond chance" in browser["verdicts"].text
    assert browser.table("settings") == {
        "": ["Kiosks in the middle", "Kiosks by the walls"],
        "geometry": ["as drawn below", "changed"],
    }
    browser["time"].send_keys(Keys.HOME, *[Keys.RIGHT] * 150)
    tracks = [pxm.Scene.load(scene).run(seed=0).tracks for scene in scenes]
    present = [(own.frames == own.frames.min() + 150).sum() for own in tracks]
    assert browser["present"].text == "{} and {} present.".format(*present)
    browser["solid"].click()
    browser.photograph("compare")
    assert not browser.errors()


def test_maps_side_by_side_share_one_scale():
    foyer = pxm.Scene.load(SCENES / "foyer.toml")
    figure = pxm.compare([foyer, foyer.with_settings({"sources.1.count": 10})], seeds=2).plot(
        "density"
    )
    full, empty = (ax.images[0] for ax in figure.axes[:2])
    assert (
        full.get_clim() == empty.get_clim() and full.get_array().sum() > 2 * empty.get_array().sum()
    )


def test_figures_show_the_assessment(concourse, tmp_path):
    assessment = concourse.assessment
    image = assessment.plot_map("density", cell_size=1).images[0].get_array()
    assert image.sum() == pytest.approx(assessment.by_cell(1)["density"].sum())
    np.testing.assert_array_equal(
        assessment.plot_over_time().lines[0].get_ydata(), assessment.by_frame()["personal_comfort"]
    )
    assert (
        assessment.plot_distribution()
        .get_yticklabels()[-1]
        .get_text()
        .startswith("young, female (")
    )
    plt.close("all")
    assessment.save_gif(tmp_path / "run.gif", seconds=(20, 24), speed=4)
    with Image.open(tmp_path / "run.gif") as gif:
        assert (gif.n_frames, gif.info["duration"]) == (11, 100)
    with pytest.raises(pxm.LimitError, match="raise speed"):
        assessment.save_gif(tmp_path / "run.gif", seconds=(0, 1e6))


def test_the_replay_shows_one_floor_and_its_flights(browser, tmp_path):
    run = pxm.Scene.load(SCENES / "underpass.toml").run()
    run.save_report(tmp_path / "run.html")
    browser.open((tmp_path / "run.html").as_uri())
    browser["time"].send_keys(Keys.HOME, *[Keys.RIGHT] * 200)
    table = run.tracks.to_dataframe()
    now = table[table.frame == table.frame.min() + 200]
    for shown, other in ("platform", "street"), ("street", "platform"):
        browser.choose("floor", shown)
        assert browser["present"].text == f"{len(now)} present, {(now.floor != other).sum()} here."
        assert f"Level of service: {shown}" in browser["maps"].text
    assert browser.errors() == []


def test_a_report_marks_who_is_stuck_and_lists_the_measures(browser, tmp_path):
    settings = {
        "geometry": "POLYGON ((0 0, 20 0, 20 4, 0 4, 0 0))",
        "doors": {"shut": {"geometry": "LINESTRING (10 0, 10 4)", "open": False}},
        "people": [{"position": [2, 2], "route": "POINT (19 2)"}],
        "measures": {"lines": {HOSTILE: "LINESTRING (5 0, 5 4)"}},
    }
    with pytest.raises(pxm.BlockedError) as caught:
        pxm.Scene(settings).run()
    caught.value.run.save_report(tmp_path / "run.html")
    browser.open((tmp_path / "run.html").as_uri())
    assert "1 never got out" in answers(browser)[1] and "near “shut”" in answers(browser)[1]
    assert browser.pixels("replay", "#d7191c") > 20
    assert HOSTILE in browser["tables"].text and "shut in" in browser["tables"].text
    assert browser.table("overall")["level of service"] == "A 100%"
    assert browser.errors() == [] and browser.driver.title == "scene"


def test_a_map_of_differences_lines_up_plans_of_other_sizes(tmp_path):
    def corridor(left):
        return pxm.Scene({
            "geometry": f"POLYGON (({left} 0, 10 0, 10 2, {left} 2, {left} 0))",
            "people": [{"position": [1, 1.2], "route": "LINESTRING (10 0, 10 2)"}],
        })  # fmt: skip

    faster = corridor(-3).with_settings({"people.1.speed": 2.0})
    pxm.compare([corridor(0), corridor(-3), faster], seeds=1, workers=1).save_report(
        tmp_path / "c.html"
    )
    page = json.loads(
        (tmp_path / "c.html").read_text().partition(' id="data">')[2].partition("</")[0]
    )
    changes = np.array(page["layouts"][1]["differences"][0]["density"], float)
    assert np.isfinite(changes).sum() > 10 and np.nanmax(np.abs(changes)) == 0
    assert page["settings"][1] == ["people.1.speed", "not given", "not given", "2.0"]


def test_a_report_opens_with_what_a_planner_asks(browser, tmp_path):
    run = pxm.Scene.load(SCENES / "metro.toml").with_settings({"until_seconds": 200}).run()
    run.save_report(tmp_path / "run.html")
    browser.open((tmp_path / "run.html").as_uri())
    (who, left, worst, queue, contacts), summary = answers(browser), run.summary()
    table = run.assessment.to_dataframe()
    women = (table.groupby("id").gender.first() == "female").mean()
    assert f"{summary['entered']} people {women:.0%} women, 0% masked" in who
    assert f"{summary['present']} still inside" in left
    assert (
        "on “platform”" in worst
        and f"{clock(summary['contact_seconds'])} each".split()
        == contacts.split("That")[0].split()[1:]
    )
    assert f"{run.services['gates'].longest_line} at “gates”" in queue
    charts = {
        chart["title"]: chart
        for chart in browser.run("return JSON.parse(byId('data').text).charts")
    }
    in_line = charts["In line for each service"]["curves"][1]["values"]
    assert max(in_line) == pytest.approx(run.services["gates"].longest_line, abs=2)
    crossed = charts["Have crossed each line"]["curves"][0]["values"][-1]
    assert crossed == pytest.approx(summary["lines"]["entrance"]["people"], abs=3)
    assert browser["floor"].get_attribute("value") == "platform"
    browser["answers"].find_elements("tag name", "button")[1].click()
    assert browser["floor"].get_attribute("value") == "street"
    assert float(browser["clock"].text[:-2]) == np.argmax(in_line)
    pages = base64.b64decode(browser.driver.print_page()).count(b"/Type /Page\n")
    assert 3 <= pages <= 7 and not browser.errors()


def test_doors_are_replayed_in_their_state_in_2d_and_3d(browser, tmp_path):
    pxm.Scene.load(SCENES / "foyer.toml").run().save_report(tmp_path / "run.html")
    browser.open((tmp_path / "run.html").as_uri())
    browser["names"].click()
    browser.choose("colouring", "mask")
    for mode in ("flat", "solid"):
        browser[mode].click()
        reddish = []
        for seconds in (14, 16, 31):
            browser.run(f"return shownReplay.then(replay => replay.show({seconds}))")
            red, green, blue = browser.picture("replay").T
            reddish.append(
                ((red > 130) & (green < 0.5 * red) & (green > 0.4 * red) & (blue < 5)).sum()
            )
        assert reddish[1] > 50 + max(reddish[0], reddish[2])
    assert not browser.errors()


def test_shutting_people_in_is_not_called_a_better_journey(browser, tmp_path):
    foyer = pxm.Scene.load(SCENES / "foyer.toml").with_settings({"until_seconds": 90})
    north = {"geometry": "LINESTRING (14 7, 14 8)", "closes": [15]}
    shut = foyer.with_settings({"doors.north": north, "doors.south.opens": []})
    pxm.compare([foyer, shut], seeds=3, workers=1).save_report(tmp_path / "c.html")
    browser.open((tmp_path / "c.html").as_uri())
    first, _, journey, *_ = (
        card.text for card in browser["verdicts"].find_elements("css selector", ".card")
    )
    assert first.startswith("NOT OUT AT THE END") and "worse, beyond chance" in first
    assert "cannot be compared" in journey
