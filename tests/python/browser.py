"""Headless Chromium, for the tests and benchmarks of the pages."""

import contextlib
import os
import shutil
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.support.ui import Select, WebDriverWait


class Browser:
    def __init__(self, driver):
        self.driver, self.run = driver, driver.execute_script

    def __getitem__(self, name):
        return self.driver.find_element("id", name)

    def wait(self, expression):
        WebDriverWait(self.driver, 60, 0.02).until(lambda _: self.run(f"return {expression}"))

    def open(self, url):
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

    def click_at(self, name, chart, x, y):
        """`chart` is a script for the canvas's Chart, and x and y are in metres."""
        self.run("arguments[0].scrollIntoView({block: 'center'})", self[name])
        left, top = self.run(f"return Promise.resolve({chart}).then(c => [c.x({x}), c.y({y})])")
        size = self[name].size
        ActionChains(self.driver).move_to_element_with_offset(
            self[name], left - size["width"] / 2, top - size["height"] / 2
        ).click().perform()

    def pixels(self, canvas, colour):
        """How many pixels of a canvas have the colour #rrggbb."""
        script = """const [c, wanted] = arguments;
            const { data } = c.getContext("2d").getImageData(0, 0, c.width, c.height);
            return new Uint32Array(data.buffer).filter(pixel => pixel === wanted).length"""
        return self.run(
            script, self[canvas], int.from_bytes(bytes.fromhex(f"{colour[1:]}ff"), "little")
        )

    def errors(self):
        return [
            entry["message"]
            for entry in self.driver.get_log("browser")
            if entry["level"] == "SEVERE"
        ]

    def photograph(self, name):
        """Saves the whole page, if PROXEMICA_SCREENSHOTS names a folder."""
        if folder := os.environ.get("PROXEMICA_SCREENSHOTS"):
            self.driver.set_window_size(1300, self.run("return document.body.scrollHeight") + 200)
            self.driver.save_screenshot(str(Path(folder, f"{name}.png")))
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
        "disable-background-networking",
        "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield Browser(driver)
