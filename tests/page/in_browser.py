"""Uses the live page as a person would. With ARCPOST_SCREENSHOTS set to a folder, each step leaves a picture there."""

import os
import re
import shutil
import subprocess
import time
from pathlib import Path

from browser import page_at, server
from selenium.webdriver import ActionChains, Keys

here = Path.cwd()
downloads = here / "downloads"
downloads.mkdir()
arcpost = Path(shutil.which("arcpost"))


def snap(page, name):
    if folder := os.environ.get("ARCPOST_SCREENSHOTS"):
        page.driver.save_screenshot(f"{folder}/{name}.png")


def download(page, kind):
    link = page.find(f"#downloads .{kind}")
    file = downloads / link.get_attribute("download")
    file.unlink(missing_ok=True)
    link.click()
    deadline = time.monotonic() + 30
    while not (file.exists() and file.stat().st_size) and time.monotonic() < deadline:
        time.sleep(0.05)
    return file


def program_as_from_the_command_line(page, *beside):
    program, design = download(page, "program"), download(page, "design")
    for file in beside:
        shutil.copy(file, downloads)
    assert subprocess.run([arcpost, "convert", design, "-q"], capture_output=True, check=True).stdout == program.read_bytes()
    return program.read_text()


def blocks(page):
    return int(page.find("#figure-blocks").text.replace(",", ""))


def a_drawing_is_set_up(page):
    snap(page, "1-empty")
    page.open_files(here / "badge.svg")
    snap(page, "2-opened")
    as_drawn = blocks(page)
    page.choose("Layer logo")
    page.set(operation="pocket")
    snap(page, "3-error")
    assert "tool_diameter" in page.find("#problems .error").text.replace("-", "_")
    assert page.run("return design.length > 0 && !byId('downloads').children.length")
    page.choose("The whole job")
    page.set(tool_diameter=3, side="auto", depth=4, step_down=2)
    page.choose("Layer logo")
    page.set(depth=1.5)
    snap(page, "4-pocket")
    fine = blocks(page)
    assert fine > as_drawn

    page.choose("The whole job")
    page.find("#tolerance-slider").send_keys(Keys.ARROW_RIGHT * 4)
    page.settle()
    snap(page, "5-tolerance")
    assert page.find("#set-tolerance").get_attribute("value") == "0.05"
    assert blocks(page) < fine
    program = program_as_from_the_command_line(page, here / "badge.svg")
    assert "Z-1.5" in program and "Z-4" in program


def tabs_and_the_zero_are_placed(page):
    page.choose("Layer outline")
    page.find("#clicks [value=tab]").click()
    for x, y in ((50, 55), (50, 5), (5, 30), (5, 30)):  # the last takes one away again
        page.click_at(x, y)
    assert re.search(r"tabs:\s+2", page.find("#summary").text)
    page.find("#clicks [value=zero]").click()
    page.click_at(5.3, 4.8)
    snap(page, "6-tabs-and-zero")
    assert "from (0, 0) to (90, 50)" in page.find("#summary").text
    assert page.run("return byStroke[STROKES.indexOf('tab')].every((move) => Math.abs(move.x0 - 45) < 6)")
    program_as_from_the_command_line(page)


def the_cut_is_played(page):
    def brightness(x, y):
        return page.run(f"return picture.getContext('2d').getImageData(pixelX({x}), pixelY({y}), 1, 1).data[0]")

    page.find("#stock").click()
    snap(page, "7-stock")
    surface, tab, through = brightness(20, 3), brightness(45, -1.5), brightness(20, -1.5)
    assert surface > tab > through
    page.find("#play").click()
    page.wait_for("played > 0.03 * cutLength && played < cutLength")
    page.find("#play").click()
    snap(page, "8-playing")
    assert brightness(20, -1.5) == surface
    page.find("#stock").click()


def a_warning_shows_its_place(page):
    page.find("#problems li > button").click()
    snap(page, "9-warning")
    assert page.run("return scene.problems.some((problem) => problem.at && problem.at.x === view.x && problem.at.y === view.y)")


def names_stay_text(page):
    name = "<img src=x onerror=\"document.title='broken'\"></script>"
    escaped = name.replace("<", "&lt;").replace('"', "&quot;")
    file = here / "<b>a.svg"
    file.write_text(f"""<svg width="40mm" height="20mm" viewBox="0 0 40 20" fill="none" stroke="black">
        <g id="{escaped}"><circle id="{escaped}" cx="10" cy="10" r="5"/></g><g id="b"><circle cx="30" cy="10" r="5"/></g></svg>""")
    page.open_files(file)
    page.choose(f"Layer {name}")
    page.set(depth=2, side="inside")
    snap(page, "10-markup")
    assert page.run("return [document.title, document.querySelectorAll('img, h1 *').length]") == ["<b>a.svg", 0]
    assert name in page.find("#target-name").text


def a_bad_file_shows_its_error(page):
    (here / "bad.svg").write_text("<svg><path d='M0 0 L'/></svg>")
    page.open_files(here / "bad.svg")
    assert page.find("#problems .error").text.startswith("bad.svg:1:6: the path data needs a number")
    page.open_files(here / "box.toml")
    assert "open both together" in page.find("#problems .error").text
    page.open_files(here / "box.svg", here / "box.toml")
    assert blocks(page) > 0


def a_program_is_checked_and_refitted(page):
    page.open_files(here / "faceted.ngc")
    before = blocks(page)
    page.find("#refit").click()
    page.settle()
    page.set(tolerance=0.025)
    snap(page, "11-refit")
    assert blocks(page) < before / 3
    refitted = subprocess.run([arcpost, "refit", "faceted.ngc", "-t", "0.025", "-q"], capture_output=True, check=True).stdout
    assert download(page, "program").read_bytes() == refitted


def the_form_shows_what_is_cut(page):
    def grey(name):
        return page.find(f"#set-{name}").get_attribute("placeholder")

    page.open_files(here / "box.svg", here / "box.toml")
    page.choose("Layer recess")
    assert (grey("depth"), grey("tool_diameter"), grey("step_down")) == ("2", "varies", "2")

    page.open_files(here / "box.svg", Path(__file__).parent / "box-by-imports.toml")
    page.choose("Layer recess")
    assert page.run("return byStroke[ENTRY].every((move) => move.width >= 3)")
    assert (grey("depth"), grey("tool_diameter")) == ("2", "varies")
    page.set(depth=1)
    assert page.find("#set-depth + small").text == "Not used, as each shape has its own: 2"
    page.run("chooseTarget({ kind: 'shape', key: shapesOf(target)[0].through })")
    page.set(depth=1)
    snap(page, "13-island")
    assert "keep it as an island" in page.find("#problems").text

    # The focus is still in that field.
    page.open_files(here / "bracket.dxf")
    assert page.find("#set-depth").get_attribute("value") == ""
    page.set(machine="grbl-laser", kerf=0.2)
    page.set(machine="grbl", feed=900)
    assert page.find("#set-kerf").get_attribute("value") == ""
    page.find("#undo").click()
    page.settle()
    assert page.run("return [shownMachine, byId('set-feed').value]") == ["grbl", ""]

    # Typed with no Enter, and then a slow click.
    page.find("#set-depth").send_keys("7")
    assert page.run("return !byId('downloads').firstChild.href || scene.program.includes('Z-7')")
    ActionChains(page.driver).click_and_hold(page.find("#targets :nth-child(2)")).pause(0.3).release().perform()
    page.settle()
    assert page.run("return target.kind") == "layer" and grey("depth") == "7"
    page.find("#set-depth").send_keys("8")
    assert "Z-8" in download(page, "program").read_text()


def tabs_follow_the_design(page):
    page.open_files(here / "badge.svg")
    page.set(depth=3, tabs_at="50,55", rotate=180, shift_x=100)
    assert page.find("#set-tabs_at").get_attribute("value") == "150,5"

    own = here / "tabbed.toml"
    own.write_text("[job]\ndepth = 3\ntool_diameter = 3\ntabs_at = [[50, 5]]\n[[import]]\nfile = 'badge.svg'\n[layer.outline]\ntabs_at = '2in, 55'\n")
    page.open_files(own, here / "badge.svg")
    as_written = download(page, "program").read_bytes()
    # A pause in the typing takes no key away.
    page.run("document.querySelector('details').open = true")
    page.find("#set-shift_x").send_keys("2")
    page.settle()
    ActionChains(page.driver).send_keys("5", Keys.ENTER).perform()
    page.settle()
    assert page.run("return ['-1 1/4in', '1/8 in', '1e1', '1 1'].map((text) => inMm(text).toFixed(3))") == ["-31.750", "3.175", "10.000", "NaN"]
    assert page.run("return [settingOf(WHOLE_JOB, 'tabs_at'), settingOf(ownRules[1], 'tabs_at')]") == ["75,5", "75.8,55"]
    page.find("#undo").click()
    page.settle()
    assert page.run("return changes") == [] and download(page, "program").read_bytes() == as_written
    page.set(rotate="x", shift_x=25, tabs_at="60,5")
    page.set(rotate="")
    assert page.find("#set-tabs_at").get_attribute("value") == "60,5"
    page.set(machine="grbl-laser")
    assert page.find("#set-tool_diameter").get_attribute("value") == ""


def a_named_design_is_reloaded(page, design):
    page.settle()
    page.click_at(40, 0)
    page.set(depth=3)
    snap(page, "12-shape")
    before = blocks(page)
    design.write_text(design.read_text() + "[[path]]\nstart = [0, 30]\nsegment = [{ type = 'line', length = 9 }]\n")
    page.wait_for("shapes.length === 3")
    page.settle()
    assert blocks(page) == before + 1
    program = program_as_from_the_command_line(page)
    assert (program.count("Z-3"), program.count("Z-1")) == (1, 2)
    assert "# two discs" in (downloads / design.name).read_text()


named = here / "discs.toml"
named.write_text("# two discs\njob.depth = 1\n" + "".join(f"[[path]]\nsegment = [{{ type = 'circle', centre = [{x}, 0], radius = 10 }}]\n" for x in (0, 30)))
with server(arcpost, here) as address, server(arcpost, here, named.name) as with_design, page_at(address, downloads) as opened:
    for step in (a_drawing_is_set_up, tabs_and_the_zero_are_placed, the_cut_is_played, a_warning_shows_its_place, names_stay_text,
                 a_bad_file_shows_its_error, a_program_is_checked_and_refitted, the_form_shows_what_is_cut, tabs_follow_the_design):
        step(opened)
    opened.driver.get(with_design)
    a_named_design_is_reloaded(opened, named)
    assert [entry for entry in opened.driver.get_log("browser") if entry["level"] == "SEVERE"] == []
