"""Adds the sign-in, the drivers' pages and the API to Streamlit's server."""

import logging
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st
from starlette.middleware import Middleware

from vrptw_core import InputError, jobs
from vrptw_core.store import Database
from vrptw_core.store.accounts import Users
from vrptw_web.access.gate import Gate
from vrptw_web.phones.worker import applying_reports
from vrptw_web.routes import routes

from .visitor import base_path, is_on_loopback

# A request waits for Python's global lock after each database call. While a page or a plan is being
# computed, that takes 5 ms each time by default.
_THREAD_SWITCH_SECONDS = 0.001


def middleware() -> list[Middleware]:
    return [Middleware(Gate, routes=routes, is_on_loopback=is_on_loopback(), base_path=base_path())]


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    sys.setswitchinterval(_THREAD_SWITCH_SECONDS)
    logging.getLogger("uvicorn.access").disabled = True  # it would record the drivers' secret links
    _warn_if_unprotected()
    if not st.get_option("server.headless"):
        threading.Thread(target=webbrowser.open, args=(_own_url(),), daemon=True).start()
    with applying_reports():
        yield
    jobs.stop_all()


def _warn_if_unprotected() -> None:
    try:
        if not (is_on_loopback() or Users(Database()).is_sign_in_on()):
            print(
                "Warning: there is no sign-in, so anyone who can reach this address can see, "
                "change and delete everything. Turn it on with: vrptw user add NAME",
                file=sys.stderr,
            )
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)


def _own_url() -> str:
    """Streamlit opens no browser for an app that has routes of its own."""
    address = st.get_option("server.address")
    host = "localhost" if address in (None, "0.0.0.0", "::") else address
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    host = f"[{host}]" if ":" in host else host
    return f"{scheme}://{host}:{st.get_option('server.port')}{base_path()}"
