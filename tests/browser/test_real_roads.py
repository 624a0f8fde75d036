"""From a straight-line estimate to real roads, with a server that imitates Geofabrik's."""

from playwright.sync_api import expect

from tests.map_server import serving_maps, write_extracts
from tests.town import corner


def orders(*corners):
    rows = ["id,type,lat,lon", "Yard,depot,{},{}".format(*corner(1, 1))]
    rows += ["Shop {},order,{},{}".format(n, *corner(*at)) for n, at in enumerate(corners, start=1)]
    return "\n".join(rows).encode()


def test_one_step_to_real_roads(app, open_page, tmp_path):
    with serving_maps(write_extracts(tmp_path)) as server:
        app.use(app.folder, "UTC0", map_source=server.url)
        tab = open_page("orders").upload("shops.csv", orders((5, 4), (9, 9), (5, 151)))
        tab.plan_as_what_if().sees("Travel is an estimate")
        tab.click("Use real roads").sees("Use town.osm").tick("Download a map instead")
        tab.sees("West (1 kB)").sees("needed for Shop 3").photograph("real-roads")
        assert server.downloads == []
        tab.page.get_by_role("button", name="and plan again").click()
        tab.sees("Travel is by road (west+middle.osm.pbf").settle().sees("3 of 3")
    credit = tab.page.get_by_role("link", name="© OpenStreetMap contributors")
    expect(credit).to_have_attribute("href", "https://www.openstreetmap.org/copyright")
    expect(tab.button("Use real roads")).to_have_count(0)
