"""A server of our own with its page open in Chromium, for the page's benchmark, its test and its picture."""

# Selenium's own functions are only partly annotated.
# mypy: allow-untyped-calls

import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait


@contextmanager
def server(arcpost: Path, folder: Path, *words: object) -> Iterator[str]:
    """Gives the address that it prints."""
    command = [str(word) for word in (arcpost, "serve", "--no-browser", *words)]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            assert process.stdout
            yield process.stdout.readline().strip()
        finally:
            process.terminate()


class Page:
    def __init__(self, driver: Any) -> None:
        self.driver = driver

    def find(self, selector: str) -> Any:
        return self.driver.find_element("css selector", selector)

    def run(self, script: str) -> Any:
        return self.driver.execute_script(script)

    def wait_for(self, condition: str) -> None:
        WebDriverWait(self.driver, 60, 0.02).until(lambda _: self.run("return " + condition))

    def settle(self) -> None:
        self.wait_for("!document.body.classList.contains('is-busy') && !byId('choices').hidden")

    def open_files(self, *files: Path) -> None:
        self.run("document.body.classList.add('is-busy')")
        self.find("#chooser").send_keys("\n".join(map(str, files)))
        self.settle()

    def choose(self, name: str) -> None:
        """Presses the button of a layer, a colour or the whole job."""
        next(button for button in self.driver.find_elements("css selector", "#targets button") if button.text == name).click()

    def set(self, **settings: object) -> None:
        for name, value in settings.items():
            self.run(f"const details = byId('set-{name}').closest('details'); if (details) details.open = true")
            field = self.find(f"#set-{name}")
            if field.tag_name == "select":
                Select(field).select_by_value(str(value))
            else:
                field.send_keys(webdriver.Keys.CONTROL, "a")
                field.send_keys(webdriver.Keys.DELETE, str(value), webdriver.Keys.ENTER)
            self.settle()

    def click_at(self, x: float, y: float) -> None:
        """On the picture, in mm."""
        right, down = self.run(f"return [pixelX({x}) - width / 2, pixelY({y}) - height / 2]")
        webdriver.ActionChains(self.driver, duration=0).move_to_element_with_offset(self.find("#view"), round(right), round(down)).click().perform()
        self.settle()


@contextmanager
def page_at(address: str, downloads: Path) -> Iterator[Page]:
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium") or ""
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
             "--disable-sync", "--window-size=1400,950"]
    for flag in flags + (["--no-sandbox"] if os.geteuid() == 0 else []):
        options.add_argument(flag)
    options.add_experimental_option("prefs", {"download.default_directory": str(downloads), "profile.default_content_setting_values.automatic_downloads": 1})
    driver = webdriver.Chrome(service=Service(shutil.which("chromedriver") or ""), options=options)
    try:
        driver.get(address)
        yield Page(driver)
    finally:
        driver.quit()
