"""Headless Chromium, for the tests and benchmarks of the pages."""

import contextlib
import io
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
from PIL import Image
from selenium import webdriver
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import Select, WebDriverWait


class Browser:
    def __init__(self, driver):
        self.driver, self.run = driver, driver.execute_script

    def __getitem__(self, name):
        return self.driver.find_element("id", name)

    def wait(self, expression):
        WebDriverWait(self.driver, 60, 0.02).until(lambda _: self.run(f"return {expression}"))

    def open(self, url):
        self.driver.get("about:blank")
        self.errors()  # of the page before
        self.driver.get(url)
        self.wait("document.body.dataset.ready")

    def choose(self, name, text):
        Select(self[name]).select_by_visible_text(text)

    def table(self, name):
        rows = (
            "return [...arguments[0].rows].map(row => [...row.cells].map(cell => cell.textContent))"
        )
        return {
            title: rest[0] if len(rest) == 1 else rest
            for title, *rest in self.run(rows, self[name])
        }

    def settle(self):
        self.wait("document.body.dataset.pending === '0'")

    def press(self, label):
        """Clicks the button that is shown with this text."""
        found = self.driver.find_elements("xpath", f"//button[normalize-space()='{label}']")
        next(button for button in found if button.is_displayed()).click()

    def type_in(self, name, text):
        control = self.driver.find_element("name", name)
        if control.tag_name == "select":
            Select(control).select_by_visible_text(text)
        else:
            control.send_keys(Keys.CONTROL, "a", Keys.NULL, str(text), Keys.ENTER)
        self.settle()

    def _pointing(self, name, view, *points):
        """`view` is a script for what projects metres onto the canvas. Yields at each point."""
        script = f"""const [canvas, points] = arguments;
            canvas.scrollIntoView({{block: "nearest"}});
            const box = canvas.getBoundingClientRect();
            return Promise.resolve({view}).then(view => points.map(point => {{
                const [x, y] = view.project?.(...point) ?? [view.x(point[0]), view.y(point[1])];
                return [box.left + x, box.top + y].map(Math.round);
            }}))"""
        actions = ActionBuilder(self.driver, duration=0)
        for x, y in self.run(script, self[name], points):
            yield actions.pointer_action.move_to_location(x, y)
        actions.perform()

    def click_at(self, name, view, *point):
        for pointer in self._pointing(name, view, point):
            pointer.click()

    def drag(self, name, view, start, end):
        for pointer, verb in zip(
            self._pointing(name, view, start, end), ("down", "up"), strict=True
        ):
            getattr(pointer, f"pointer_{verb}")()

    def pixels(self, canvas, colour):
        """How many pixels of a canvas have the colour #rrggbb."""
        script = """const [c, wanted] = arguments;
            const { data } = c.getContext("2d").getImageData(0, 0, c.width, c.height);
            return new Uint32Array(data.buffer).filter(pixel => pixel === wanted).length"""
        return self.run(
            script, self[canvas], int.from_bytes(bytes.fromhex(f"{colour[1:]}ff"), "little")
        )

    def picture(self, name):
        """The red, green and blue of each pixel that is seen where an element is."""
        with Image.open(io.BytesIO(self[name].screenshot_as_png)) as seen:
            return np.asarray(seen.convert("RGB"), int).reshape(-1, 3)

    def frames_a_second(self):
        """Plays for five seconds."""
        script = """const [done] = arguments, start = performance.now();
            let frames = 0;
            byId("play").click();
            (function count() {
                if (performance.now() - start < 5000) return frames++, requestAnimationFrame(count);
                byId("play").click();
                done((1000 * frames) / (performance.now() - start));
            })();"""
        return self.driver.execute_async_script(script)

    def errors(self):
        return [
            entry["message"]
            for entry in self.driver.get_log("browser")
            if entry["level"] == "SEVERE"
        ]

    def photograph(self, name, as_it_is=False):
        """Saves the whole page, if PROXEMICA_SCREENSHOTS names a folder."""
        if folder := os.environ.get("PROXEMICA_SCREENSHOTS"):
            height = self.run("return document.body.scrollHeight") + 140
            is_long = height > 1200 and not as_it_is
            if is_long:
                self.driver.set_window_size(1300, height)
            self.driver.save_screenshot(str(Path(folder, f"{name}.png")))
            if is_long:
                self.driver.set_window_size(1300, 1100)


@contextlib.contextmanager
def chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in (
        "headless=new",
        "no-sandbox",
        "disable-dev-shm-usage",
        "window-size=1300,1100",
        "no-proxy-server",
        "enable-unsafe-swiftshader",  # WebGL without a graphics card
        "disable-background-networking",
        "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield Browser(driver)


@contextlib.contextmanager
def serving(*arguments):
    """Runs a command that serves a page, and yields its address."""
    command = [sys.executable, "-m", "proxemica", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
        finally:
            server.kill()
