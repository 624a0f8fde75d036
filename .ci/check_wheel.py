"""Builds the wheel, installs it separately, and uses it from another folder with an empty home."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import httpx
from playwright.sync_api import expect, sync_playwright

from tests.browser.driving import OFFLINE, App, Tab, chromium

ROOT = Path(__file__).parents[1]


def check(folder: Path) -> None:
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "wheel", "--no-deps", "-w", folder, ROOT], check=True)
    subprocess.run([sys.executable, "-m", "venv", folder / "env"], check=True)
    install = ["--python", folder / "env/bin/python", "install", "--only-binary=:all:"]
    install += ["--constraint", ROOT / "constraints.txt"]
    subprocess.run([*pip, *install, f"{next(folder.glob('*.whl'))}[osm]"], check=True)
    vrptw = folder / "env/bin/vrptw"
    elsewhere = {"cwd": folder, "env": {"HOME": str(folder / "home"), "PATH": os.environ["PATH"]}}

    (folder / "case.json").write_bytes(
        subprocess.check_output([vrptw, "example", "tenerife"], **elsewhere)
    )
    solve = [vrptw, "solve", "case.json", "--iterations", "2000", "--json", "--report", "out.html"]
    assert json.loads(subprocess.check_output(solve, **elsewhere))["status"] == "feasible"

    app = App(folder, command=[vrptw], env=elsewhere["env"]).start()
    try:
        check_dashboard(app.url)
        assert "no longer works" in httpx.get(f"{app.url}/d/none", trust_env=False).text
    finally:
        app.kill()


def check_dashboard(url: str) -> None:
    with sync_playwright() as playwright:
        tab = Tab(playwright.chromium.launch(executable_path=chromium(), args=OFFLINE)).open(url)
        expect(tab.sees("31 of 31").map().locator("path.route")).to_have_count(6)
        expect(tab.page.get_by_text("Deploy")).to_have_count(0)  # config.toml was found


with tempfile.TemporaryDirectory() as scratch:
    check(Path(scratch))
print("The installed wheel plans routes and serves the dashboard.")
