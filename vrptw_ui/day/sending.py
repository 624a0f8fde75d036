"""Sending the routes to the drivers' phones: a link and a QR code for each."""

from urllib.parse import urlsplit

import segno
import streamlit as st

from vrptw_core import InputError, Plan, jobs
from vrptw_core.dispatch.phones.sending import SendStatus, send, send_statuses
from vrptw_core.files.exports.rows import Row
from vrptw_core.model.units import counted
from vrptw_core.store.driver_links import DriverLink, DriverLinks
from vrptw_web.access.addresses import PUBLIC_URL_VARIABLE, is_loopback, public_url

from .. import visitor, widgets
from ..plan import solve_job
from ..session_state import Workspace

_OPEN = "drivers-links"
# With more drivers than this, a table is shown, since one QR code among many is hard to find.
_MAX_CARDS = 12


def button(workspace: Workspace, plan: Plan | None) -> None:
    """`plan` is None if there is none that drivers should work from."""
    assert workspace.date
    links = DriverLinks(workspace.database)
    has_links = bool(links.on(workspace.date) or links.withdrawn_on(workspace.date))
    label, is_due = "Drivers' links" if has_links else "Send to drivers", not has_links
    if has_links and plan:
        is_due = any(
            each.is_due for each in send_statuses(workspace.database, workspace.date, plan)
        )
        label = "Send changes" if is_due else label
    if st.button(
        label,
        icon=":material/send_to_mobile:",
        type="primary" if has_links and is_due else "secondary",
        disabled=not (has_links or (plan and plan.routes)),
        key=f"sending-{label}",  # so that a click on an old label is not applied to a new one
    ):
        with widgets.problems():
            if is_due:
                _send(workspace)
            st.session_state[_OPEN] = workspace.id
            st.rerun()


def show_if_open(workspace: Workspace) -> None:
    if st.session_state.get(_OPEN) == workspace.id and not workspace.is_viewer:
        _dialog(workspace)


def _send(workspace: Workspace, driver: str | None = None) -> None:
    assert workspace.date
    if workspace.is_behind:
        workspace.open(workspace.id)
    if (plan := _plan_to_send(workspace)) is None:
        raise InputError("Nothing was sent, because the plan is out of date or is being solved.")
    send(workspace.database, workspace.date, plan, driver)


def _plan_to_send(workspace: Workspace) -> Plan | None:
    return None if jobs.is_running(solve_job.job_key(workspace)) else workspace.current_plan


@st.dialog("Drivers' links", width="large", on_dismiss=lambda: st.session_state.pop(_OPEN, None))
def _dialog(workspace: Workspace) -> None:
    assert workspace.date
    with widgets.problems():
        address = _address()
        plan = workspace.plan
        found = send_statuses(workspace.database, workspace.date, plan) if plan else []
        if len(found) > _MAX_CARDS:
            found = _choose_from_table(found, address)
        with st.container(horizontal=True):
            for each in found:
                with st.container(border=True, width=245, gap="xsmall"):
                    _card(workspace, each, address)


def _address() -> str:
    """The base URL of the links. Shows a warning if phones cannot reach it."""
    own = urlsplit(st.context.url or "http://localhost")
    in_use = f"{own.scheme}://{own.netloc}{visitor.base_path()}"
    if visitor.signed_in() is None:
        st.warning(
            "These links work on this computer only. For phones, turn sign-in on with "
            "`vrptw user add NAME`; see *Running it for a team* in the manual."
        )
        local = f"http://localhost:{st.get_option('server.port')}{visitor.base_path()}"
        return in_use if is_loopback(own.hostname) else local
    address = public_url() or in_use
    if is_loopback(urlsplit(address).hostname):
        st.warning(
            "Phones cannot reach this address. Open the dashboard by the name that they use for "
            f"this server, or set `{PUBLIC_URL_VARIABLE}`."
        )
    else:
        st.caption(
            "Let each driver scan their QR code, or send them their link. The link stays the same "
            "all day. Anyone who has a link can report that driver's stops."
        )
    return address


def _choose_from_table(found: list[SendStatus], address: str) -> list[SendStatus]:
    rows: list[Row] = [
        {
            "Driver": each.driver,
            "Status": _state(each),
            "Link": _url(address, each.link) if each.link else None,
        }
        for each in found
    ]
    picked = widgets.table(
        rows, most=8, on_select="rerun", selection_mode="single-cell", key="links"
    )
    st.caption("Click a driver to see their QR code.")
    return [found[row] for row, _ in picked.selection.cells] or found[:1]


def _card(workspace: Workspace, delivery: SendStatus, address: str) -> None:
    assert workspace.date
    driver, link = delivery.driver, delivery.link
    stops = counted(sum(bool(stop.order) for stop in delivery.route.stops), "stop")
    st.markdown(f"**{widgets.text(driver)}** · {stops}")
    st.caption(_state(delivery))
    if link:
        url = _url(address, link)
        if visitor.signed_in():
            st.image(segno.make_qr(url, error="m").png_data_uri(scale=5, border=4), width=213)
        st.code(url, language=None)
    with st.container(horizontal=True, gap="small"):
        if link:
            st.link_button("Open", _url(address, link) + "#preview", type="tertiary")
        if (delivery.is_due or not link) and st.button(
            "Send" if link else "Make a link", key=f"send-{driver}", type="tertiary"
        ):
            _send(workspace, driver)
            st.rerun()
        hint = "The link stops working immediately. Use this if a phone is lost."
        if link and st.button("Withdraw", key=f"withdraw-{driver}", type="tertiary", help=hint):
            DriverLinks(workspace.database).withdraw(workspace.date, driver)
            st.rerun()


def _state(delivery: SendStatus) -> str:
    if (link := delivery.link) is None:
        return "No link yet." if delivery.is_due else "The link is withdrawn."
    if delivery.is_due:
        return "The route has changed since it was sent."
    sent = f"{'Sent' if link.version == 1 else 'Change sent'} at {link.sent_at:%H:%M}"
    return f"{sent}; {'seen' if link.seen_version == link.version else 'not seen yet'}."


def _url(address: str, link: DriverLink) -> str:
    return f"{address}/d/{link.token}"
