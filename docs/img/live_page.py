"""Usage: live_page.py ARCPOST PICTURE.png, from the project's folder. Takes the picture of the live page."""

import sys
from pathlib import Path

from browser import page_at, server

with server(Path(sys.argv[1]).resolve(), Path("samples"), "badge.svg") as address, page_at(address, Path.cwd()) as page:
    page.settle()
    page.set(tool_diameter=3, side="auto", depth=4, step_down=2, tabs=4, origin="lower-left")
    page.choose("Layer logo")
    page.set(operation="pocket", depth=1.5)
    page.find("#fit").click()
    page.driver.save_screenshot(sys.argv[2])
