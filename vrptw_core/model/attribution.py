"""The credit that OpenStreetMap's licence requires wherever its tiles or roads are used."""

from markupsafe import Markup, escape

OSM_CREDIT = "© OpenStreetMap contributors"
OSM_COPYRIGHT_URL = "https://www.openstreetmap.org/copyright"
# It opens a new tab, because maps are shown inside frames.
OSM_CREDIT_LINK = f'<a href="{OSM_COPYRIGHT_URL}" target="_blank" rel="noopener">{OSM_CREDIT}</a>'


def with_osm_link(text: str) -> Markup:
    """Plain text as HTML, in which the credit is a link."""
    return escape(text).replace(OSM_CREDIT, Markup(OSM_CREDIT_LINK))
