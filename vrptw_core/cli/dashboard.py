"""`vrptw app`: starts the dashboard. Streamlit takes over this process, so none is left behind."""

import os
import runpy
import signal
import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from .flags import offer_roads

_PACKAGES = Path(__file__).parents[2]


def app_command(
    port: Annotated[int | None, Option(help="Default: 8501, or the next free one.")] = None,
    address: Annotated[
        str | None,
        Option(
            help="Default: this machine only. With 0.0.0.0, first turn sign-in on: vrptw user add."
        ),
    ] = None,
    osrm: Annotated[
        str | None, Option(help="Offer the roads of this server.", metavar="URL")
    ] = None,
    osm: Annotated[Path | None, Option(help="Offer this map file, or a folder of them.")] = None,
    browser: Annotated[bool, Option(help="Open it in a browser.")] = True,
) -> None:
    """Open the dashboard."""
    offer_roads(osrm, osm)
    installed = _PACKAGES / "vrptw_ui" / "site" / "app.py"
    script = installed if installed.exists() else _PACKAGES / "app.py"
    if address and address.startswith("unix://"):  # which Streamlit's own runner refuses here
        os.environ |= {"STREAMLIT_SERVER_ADDRESS": address, "STREAMLIT_SERVER_HEADLESS": "true"}
        socket = Path(address.removeprefix("unix://")).expanduser()
        command = ["uvicorn", "app:app", f"--app-dir={script.parent}", f"--uds={socket}"]
    else:
        command = ["streamlit", "run", str(script)]
        command += [f"--server.port={port}"] if port else []
        command += [f"--server.address={address}"] if address else []
        command += [] if browser else ["--server.headless=true"]
    # Uvicorn raises the signal again once it has shut down, which would count as a failure.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: sys.exit(0))
    sys.argv = command
    runpy.run_module(command[0], run_name="__main__")
