"""The credit that OpenStreetMap's licence requires wherever its tiles or roads are used."""

OSM_CREDIT = "© OpenStreetMap contributors"
OSM_COPYRIGHT_URL = "https://www.openstreetmap.org/copyright"
# It opens a new tab, because maps are shown inside frames.
OSM_CREDIT_LINK = f'<a href="{OSM_COPYRIGHT_URL}" target="_blank" rel="noopener">{OSM_CREDIT}</a>'
