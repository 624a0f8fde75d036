"""What the server does as it starts."""

import asyncio
import queue
from concurrent.futures import ThreadPoolExecutor

import pytest
import streamlit as st

from vrptw_core.store import Database
from vrptw_core.store.accounts import Users
from vrptw_ui import server


@pytest.fixture
def start(monkeypatch, capsys):
    """Runs the start-up without listening on a port. Returns what was printed."""
    monkeypatch.setattr("sys.setswitchinterval", lambda _: None)

    async def start_and_stop():
        async with server.lifespan(None):
            pass

    def run(address, *, headless=True):
        options = {"server.address": address, "server.port": 8502, "server.headless": headless}
        monkeypatch.setattr(st, "get_option", lambda name: options.get(name, ""))
        with ThreadPoolExecutor(1) as pool:  # this thread's event loop may be the browser's
            pool.submit(asyncio.run, start_and_stop()).result()
        return capsys.readouterr().err

    return run


def test_an_address_with_no_sign_in_gets_a_warning(start):
    assert not start("localhost") and "anyone who can reach" in start("0.0.0.0")
    Users(Database()).add("Marta", "dispatcher", "correct horse")
    assert not start("0.0.0.0")


def test_it_opens_a_browser(start, monkeypatch):
    opened = queue.Queue()
    monkeypatch.setattr("webbrowser.open", opened.put)
    start("localhost", headless=False)
    assert opened.get(timeout=30) == "http://localhost:8502"
