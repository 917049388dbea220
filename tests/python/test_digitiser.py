"""The photo digitiser, on synthetic photographs with a known camera."""

import io
import json
import shutil

import av
import numpy as np
import pandas as pd
import pytest
from PIL import Image
from selenium.webdriver.common.keys import Keys

import proxemica as pxm
from browser import chromium, serving
from photographs import CONTROLS, people_at, photograph, pixel_of, save_sideways
from proxemica._pages.digitiser.photos import _frames_by_clock
from proxemica._pages.digitiser.site import Digitiser
from proxemica._pages.digitiser.work import Work
from support import DATA, needs_data, proxemica, refusal

SHEET = "page.sheet"
# The middle of the red spot that the page shows nearest to a pixel.
SPOT = """const [u, v] = arguments, context = new OffscreenCanvas(41, 41).getContext("2d");
    context.drawImage(page.image, 20 - u, 20 - v);
    const { data } = context.getImageData(0, 0, 41, 41), found = [];
    for (let i = 0; i < 41 * 41; i++) if (data[4 * i] > 170 && data[4 * i + 1] < 70) found.push([i % 41, i / 41 | 0]);
    return found.length ? middleOf(found).map((at, axis) => at + [u, v][axis] - 19.5) : null"""  # noqa: E501


@pytest.fixture(scope="module")
def browser():
    with chromium() as opened:
        yield opened


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    made = tmp_path_factory.mktemp("photos")
    for seconds in range(5):
        save_sideways(photograph(seconds), made / f"IMG_{8 + seconds}.jpg", seconds)
    (made / "IMG_10.jpg").write_bytes((made / "IMG_10.jpg").read_bytes()[:9000])
    (made / "IMG_13.jpg").write_text("no picture")
    (made / "notes.txt").write_text("private")
    return made


def keys(browser, *typed):
    browser.driver.switch_to.active_element.send_keys(*typed)
    browser.settle()


def mark_controls(browser, controls):
    for pixel, (x, y) in controls:
        browser.click_at("photo", SHEET, *pixel)
        keys(browser, str(x), Keys.ENTER)
        keys(browser, str(float(y)).replace(".", ","), Keys.ENTER)


def click_everybody(browser, seconds):
    for position in people_at(seconds).values():
        browser.click_at("photo", SHEET, *browser.run(SPOT, *map(round, pixel_of(*position))))
    browser.settle()


def test_clicks_come_within_5_cm_and_outlive_a_crash(browser, folder, tmp_path):
    out = tmp_path / "tracks.csv"
    with serving("digitise", folder, "--out", out) as url:
        browser.open(url)
        assert "IMG_13.jpg is skipped" in browser["skipped"].text
        mark_controls(browser, [(pixel_of(*control), control) for control in CONTROLS])
        assert 0 < max(browser.run("return Object.values(page.work.fit.residuals)")) < 0.03
        browser.photograph("control points")
        keys(browser, "2")
        click_everybody(browser, 0)
        keys(browser, ".")
        click_everybody(browser, 1)
    with serving("digitise", folder, "--out", out) as url:
        browser.open(url)
        assert browser["caption"].text.endswith("IMG_9.jpg")
        keys(browser, ".")
        assert "IMG_10.jpg is skipped" in browser["skipped"].text
        assert browser["caption"].text.endswith("at 3 s: IMG_11.jpg")
        click_everybody(browser, 3)
        keys(browser, ".")
        keys(browser, *[Keys.ENTER] * 3)  # where they are expected
        keys(browser, "]", "gc")
        keys(browser, "2", Keys.ENTER)
        keys(browser, Keys.SHIFT, Keys.UP, Keys.NULL, Keys.ENTER)
        moved = pd.read_csv(out, comment="#").query("id == 1 and frame == 4").y.item()
        keys(browser, Keys.CONTROL, "z")
        keys(browser, ",")
        browser["spaces"].click()
        browser.settle()
        browser.photograph("people")
        shown = browser.run("return page.comforts.map(own => own.personal)")
    table = pd.read_csv(out, comment="#")
    truth = np.array([people_at(row.time)[row.id] for row in table.itertuples()])
    errors = np.hypot(table.x - truth[:, 0], table.y - truth[:, 1])
    assert len(table) == 12 and errors.max() < 0.05 and moved > 3.2
    assert table.groupby("id").gender.first().fillna("").tolist() == ["female", "", ""]
    summary = json.loads(proxemica("assess", out, "--json", "--csv", tmp_path / "comfort.csv"))
    assert (summary["people"], summary["groups"], summary["fps"]) == (3, 1, 1)
    measured = pd.read_csv(tmp_path / "comfort.csv").query("frame == 3").personal_comfort
    assert shown == pytest.approx(measured.tolist(), abs=1e-4) and min(shown) < 0.99


def test_two_tracks_are_joined_by_an_id_and_a_mark_is_dragged_and_removed(
    browser, folder, tmp_path
):
    with serving("digitise", folder, "--out", out := tmp_path / "tracks.csv") as url:
        browser.open(url)
        keys(browser, "2")
        browser.click_at("photo", SHEET, 400, 400)
        keys(browser, ".")
        keys(browser, "n")
        browser.click_at("photo", SHEET, 500, 400)
        browser.click_at("photo", SHEET, 900, 400)
        keys(browser, "i")
        keys(browser, "2", Keys.ENTER)
        assert "cannot be one person" in browser["error"].text
        keys(browser, Keys.DELETE)
        browser.drag("photo", SHEET, (500, 400), (520, 460))
        keys(browser, "i")
        keys(browser, "1", Keys.ENTER)
    table = pd.read_csv(out, comment="#")
    assert table.id.tolist() == [1, 1] and table.x.isna().all()
    np.testing.assert_allclose(table[["pixel_x", "pixel_y"]], [(400, 400), (520, 460)], atol=1.5)


@needs_data
def test_a_real_frame(browser, tmp_path):
    shutil.copy(DATA / "photo/pets_reference.jpg", tmp_path)
    points = pd.read_csv(DATA / "photo/control_points.csv")
    with serving("digitise", tmp_path, "--out", out := tmp_path / "tracks.csv") as url:
        browser.open(url)
        mark_controls(browser, [((p.u / 1.5, p.v / 1.5), (p.x, p.y)) for p in points.itertuples()])
        browser.photograph("pets")
        feet = pd.read_csv(DATA / "photo/feet.csv").iloc[0]
        keys(browser, "2")
        browser.click_at("photo", SHEET, feet.u / 1.5, feet.v / 1.5)
        browser.settle()
    assert pxm.Tracks.load(out).positions[0] == pytest.approx([feet.x, feet.y], abs=0.3)


def test_exif_gives_the_order_the_rate_and_the_pauses(tmp_path):
    for name, seconds in {"a": 10, "b": 0, "c": 4, "d": 2}.items():
        save_sideways(Image.new("RGB", (8, 6)), tmp_path / f"{name}.jpg", seconds)
    source = Digitiser(tmp_path, tmp_path / "t.csv", None, "exif").source
    assert source.fps == 0.5
    assert source.pictures == [("b.jpg", 0), ("d.jpg", 1), ("c.jpg", 2), ("a.jpg", 5)]


@pytest.mark.parametrize(
    ("suffix", "turn"), [("mp4", 0), ("mov", 90), ("mkv", 0), ("ts", 0), ("avi", 0)]
)
def test_a_video_gives_upright_frames_at_the_chosen_rate(tmp_path, suffix, turn):
    with av.open(path := tmp_path / f"film.{suffix}", "w") as film:
        stream = film.add_stream("mpeg4", 25, width=64, height=48, bit_rate=10**6)
        stream.codec_context.max_b_frames = 2
        if turn:
            stream.set_display_rotation(turn)
        for number in range(100):
            shades = np.full((48, 64, 3), 20 + 2 * number, np.uint8)
            film.mux(stream.encode(av.VideoFrame.from_ndarray(shades)))
        film.mux(stream.encode())
    digitiser = Digitiser(path, tmp_path / "t.csv", 2.5, None)
    assert len(digitiser.source.pictures) == 10
    for number in (9, 0, 4, 5):
        picture = Image.open(io.BytesIO(digitiser.picture(number)[0]))
        assert picture.size == ((48, 64) if turn else (64, 48))
        assert np.mean(picture) == pytest.approx(20 + 20 * number, abs=2.5)


def test_only_its_photos_are_given_out(browser, folder, tmp_path):
    with serving("digitise", folder, "--out", tmp_path / "t.csv") as url:
        browser.open(url)
        paths = [
            "picture/0",
            "picture/5",
            "picture/notes.txt",
            "picture/..%2fnotes.txt",
            "notes.txt",
        ]
        script = "return Promise.all(arguments[0].map(async path => (await fetch(path)).status))"
        assert browser.run(script, paths) == [200, 404, 404, 404, 404]


def test_nothing_of_the_users_is_overwritten(folder, tmp_path):
    (out := tmp_path / "t.csv").write_text("mine")
    assert "was not made here" in refusal("digitise", folder, "--out", out)
    out.unlink()
    with pytest.warns(pxm.DataWarning, match="IMG_13"):
        digitiser = Digitiser(folder, out, None, None)
    click = [["feet", "IMG_8.jpg", "1"], [5, 6]]
    with pytest.raises(pxm.ArgumentError, match="cannot be"):
        digitiser.change({"revision": 0, "changes": [click, [["people", "1"], "=1+1"]]})
    assert digitiser.work.state["feet"] == {} and not out.exists()
    digitiser.change({"revision": 0, "changes": [click]})
    with pytest.raises(pxm.ArgumentError, match="another tab"):
        digitiser.change({"revision": 0, "changes": [click]})
    out.write_text(edited := out.read_text() + "2,0\n")
    assert "changed elsewhere" in refusal("digitise", folder, "--out", out)
    assert out.read_text() == edited


def test_exif_times_are_kept_or_refused():
    def times(seconds, fps=None):
        rate, frames = _frames_by_clock(np.array(seconds, float), fps)
        return np.divide(frames, rate)

    assert times([0, 2, 5, 7, 10, 12, 15, 17, 20]) == pytest.approx(2.5 * np.arange(9))
    assert times([0, 0, 1, 1, 2, 9], 2) == pytest.approx([0, 0.5, 1, 1.5, 2, 9])
    double_shots = [0, 0.1, 2, 4, 6, 6.1, 8]
    assert times(double_shots, 10) == pytest.approx(double_shots)
    for seconds, fps in (double_shots, None), ([0, 1, 2, 3], 0.5):
        with pytest.raises(pxm.ArgumentError, match=r"not .* s apart"):
            times(seconds, fps)


def test_a_changed_folder_keeps_the_times_and_another_is_refused(tmp_path):
    for folder, size in ("a", (8, 6)), ("b", (80, 60)):
        (tmp_path / folder).mkdir()
        for name in "1234":
            Image.new("RGB", size).save(tmp_path / folder / f"{name}.jpg")
    source, out = tmp_path / "a", tmp_path / "t.csv"
    click = {"revision": 0, "changes": [[["feet", "4.jpg", "1"], [5, 6]]]}
    Digitiser(source, out, None, None).change(click)
    (source / "2.jpg").unlink()
    Image.new("RGB", (4, 3)).save(source / "3.jpg")
    with pytest.warns(pxm.DataWarning, match="3.jpg is skipped: it has another size"):
        assert Digitiser(source, out, None, None).frames == {"1.jpg": 0, "4.jpg": 3}
    shutil.copy(source / "1.jpg", source / "3.jpg")
    shutil.copy(source / "1.jpg", source / "0.jpg")
    with pytest.warns(pxm.DataWarning, match="added before 4.jpg"):
        Digitiser(source.rename(tmp_path / "moved"), out, None, None)
    with pytest.raises(pxm.ArgumentError, match="another source"):
        Digitiser(tmp_path / "b", out, None, None)


def test_a_mistyped_control_point_is_found(tmp_path):
    work = Work(tmp_path / "t.csv")
    work.state["controls"] = {str(i): [*pixel_of(*at), *at] for i, at in enumerate(CONTROLS, 1)}
    assert work.suspect() is None
    work.state["controls"]["2"][2] += 1
    assert work.suspect() == "2"
