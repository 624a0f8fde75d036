"""Builds the wheel, installs it apart, and uses it from another folder with an empty home."""

import json
import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

ROOT = Path(__file__).parents[1]


def check(folder: Path) -> None:
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "wheel", "--no-deps", "-w", folder, ROOT], check=True)
    subprocess.run([sys.executable, "-m", "venv", folder / "env"], check=True)
    install = ["--python", folder / "env/bin/python", "install", "-c", ROOT / "constraints.txt"]
    subprocess.run([*pip, *install, *folder.glob("*.whl")], check=True)
    vrptw = folder / "env/bin/vrptw"
    away = {"cwd": folder, "env": {"HOME": str(folder / "home"), "PATH": os.environ["PATH"]}}

    (folder / "case.json").write_bytes(
        subprocess.check_output([vrptw, "example", "tenerife"], **away)
    )
    solve = [
        vrptw,
        "solve",
        "case.json",
        "--iterations",
        "2000",
        "--json",
        "--report",
        "report.html",
    ]
    assert json.loads(subprocess.check_output(solve, **away))["status"] == "feasible"

    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with subprocess.Popen([vrptw, "app", "--no-browser", "--port", str(port)], **away) as app:
        try:
            look_at(f"http://127.0.0.1:{port}")
        finally:
            app.kill()


def look_at(url: str) -> None:
    sys.path.insert(0, str(ROOT))
    from playwright.sync_api import expect, sync_playwright

    from tests.browser.driving import OFFLINE, Tab, chromium

    for _ in range(300):
        try:
            urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url).close()
            break
        except OSError:
            time.sleep(0.1)
    with sync_playwright() as playwright:
        tab = Tab(playwright.chromium.launch(executable_path=chromium(), args=OFFLINE)).open(url)
        expect(tab.sees("31 of 31").map().locator("path.route")).to_have_count(6)
        expect(tab.page.get_by_text("Deploy")).to_have_count(0)  # so its settings were found


with tempfile.TemporaryDirectory() as scratch:
    check(Path(scratch))
print("The wheel solves, and serves the dashboard.")
