// The background of the map: coasts, borders, tiles and town names.
import { element, icon, L } from "./elements.js";

export function drawBackdrop(map, plan) {
  const tone = plan.dark
    ? { sea: "#16222e", land: "#27313a", line: "#4b5966" }
    : { sea: "#d6e7f2", land: "#f6f4ee", line: "#aebdc8" };
  map.getContainer().style.background = tone.sea;
  map.getContainer().classList.toggle("dark", plan.dark);
  map.createPane("backdrop").style.zIndex = 150;
  map.createPane("towns").style.zIndex = 160;
  const renderer = L.canvas({ pane: "backdrop" });
  const quiet = { renderer, interactive: false, color: tone.line, weight: 1 };
  for (const [isLand, shore] of plan.shores) {
    const fillColor = isLand ? tone.land : tone.sea;
    L.polygon(shore, { ...quiet, fillOpacity: 1, fillColor }).addTo(map);
  }
  L.polyline(plan.borders, { ...quiet, dashArray: "4 3" }).addTo(map);
  if (plan.tiles) L.tileLayer(plan.tiles, { maxZoom: 19 }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  const credits = [...plan.credits, "GSHHG", "GeoNames"].join(", ");
  map.attributionControl.setPrefix("Leaflet").addAttribution(credits);
}

// A name goes below its town, or else above it, unless it would touch a stop or another name.
export function drawTowns(map, into, towns, room) {
  const bounds = map.getBounds();
  for (const [lat, lon, name] of towns.filter((town) => bounds.contains(town.slice(0, 2)))) {
    const { x, y } = map.latLngToContainerPoint([lat, lon]), width = 6.2 * name.length;
    if (2 * x < width || 2 * (map.getSize().x - x) < width) continue;
    const shift = [18, -18].find((down) => room.isFree(x, y + down, width, 14));
    if (!shift) continue;
    room.take(x, y + shift, width + 48, 54);
    const label = element("town", name, { marginTop: `${shift}px` });
    icon([lat, lon], label, { pane: "towns", interactive: false }).addTo(into);
  }
}
