"""Who is looking at the dashboard, and how they reached it."""

import html

import streamlit as st

from vrptw_core import InputError
from vrptw_core.store import Actor, Database
from vrptw_core.store.accounts import Users
from vrptw_web.access import identity
from vrptw_web.access.addresses import is_loopback

# A tab whose session has ended would otherwise say only that its connection failed.
_BACK_TO_SIGN_IN = """<script>
window.signInWatch ??= setInterval(async () => {
  if (document.querySelector("[data-test-connection-state=CONNECTED]")) return;
  const response = await fetch("BASE/_stcore/health").catch(() => null);
  if (response?.status === 401) location.reload();
}, 1000);
</script>"""


def base_path() -> str:
    path = st.get_option("server.baseUrlPath").strip("/")
    return f"/{path}" if path else ""


def is_on_loopback() -> bool:
    address = st.get_option("server.address") or ""
    return is_loopback(address) or address.startswith("unix://")


def signed_in() -> Actor | None:
    return identity.signed_in(st.context.headers)


def database() -> Database:
    """A database that logs changes under the user's name, and refuses changes by a viewer."""
    database, actor = Database(), signed_in()
    if actor is None and Users(database).is_sign_in_on():
        raise InputError("Sign-in is on. Reload the page to sign in.")
    return database.used_by(actor or identity.ANYONE)


def corner() -> str:
    """HTML for the corner of every page."""
    label = "" if is_on_loopback() else '<span class="visitor">No sign-in: anyone has access</span>'
    if actor := signed_in():
        name = html.escape(actor.name) + " (viewer)" * actor.is_viewer
        label = f'<a class="visitor" href="{base_path()}/sign-out">{name} · Sign out</a>'
    return f'<div class="corner">{label}</div>{_BACK_TO_SIGN_IN.replace("BASE", base_path())}'
