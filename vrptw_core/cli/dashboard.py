"""`vrptw app`: starts the dashboard. Streamlit runs in this process, so none is left running."""

import os
import runpy
import signal
import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from ..model import InputError
from .flags import offer_roads

_PACKAGES = Path(__file__).parents[2]


def app_command(
    port: Annotated[int | None, Option(help="Default: 8501, or the next free one.")] = None,
    address: Annotated[
        str | None,
        Option(
            help="The address to listen on. Default: this computer only. Before you use "
            "0.0.0.0, turn sign-in on with `vrptw user add`."
        ),
    ] = None,
    osrm: Annotated[
        str | None, Option(help="An OSRM server that users can choose.", metavar="URL")
    ] = None,
    osm: Annotated[
        Path | None, Option(help="A map file, or a folder of them, that users can choose.")
    ] = None,
    browser: Annotated[bool, Option(help="Open the dashboard in a browser.")] = True,
) -> None:
    """Open the dashboard."""
    offer_roads(osrm, osm)
    installed = _PACKAGES / "vrptw_ui" / "site" / "app.py"
    script = installed if installed.exists() else _PACKAGES / "app.py"
    if address and address.startswith("unix://"):  # Streamlit's own runner refuses sockets
        if sys.platform == "win32":
            raise InputError("Windows has no Unix sockets; give an address such as 127.0.0.1.")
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
