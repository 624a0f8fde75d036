// The routes: their lines, their arrows and their names.
import { card, element, icon, L } from "./elements.js";

const MAX_ARROWS = 200, MAX_NAMES = 20;

export function drawLines(into, layers) {
  for (const layer of layers.filter((each) => each.links)) {
    const look = { color: layer.colour, weight: 1, opacity: 0.5, interactive: false };
    L.polyline(layer.links, look).addTo(into);
  }
  const routes = layers.filter((layer) => layer.legs.length);
  const unfaded = routes.filter((layer) => !layer.faded).length;
  for (const layer of routes.sort((a, b) => Number(b.faded ?? 0) - Number(a.faded ?? 0))) {
    const crowd = layer.faded ? routes.length : unfaded;
    const look = {
      color: layer.colour,
      dashArray: layer.dash,
      weight: crowd > 100 ? 0.8 : crowd > 30 ? 1.4 : crowd > 10 ? 2.2 : 3.2,
      opacity: layer.faded ? 0.22 : crowd > 30 ? 0.6 : 0.95,
    };
    L.polyline(layer.legs.flat(), { ...look, className: "route" })
      .bindTooltip(() => card([layer.name, layer.about]), { sticky: true }).addTo(into);
  }
}

// Draws an arrow on each leg that is long enough on screen. It comes before the middle, so that the
// arrows of opposite directions do not overlap.
export function drawArrows(map, into, layers) {
  const bounds = map.getBounds();
  let count = 0;
  for (const [layer, leg] of layers.flatMap((each) => each.legs.map((line) => [each, line]))) {
    const points = leg.map((point) => map.latLngToContainerPoint(point));
    const steps = points.slice(1).map((point, at) => point.distanceTo(points[at]));
    let left = steps.reduce((sum, step) => sum + step, 0) * 0.4, at = 0;
    if (left < 19) continue;
    while (left > steps[at]) left -= steps[at++];
    const way = points[at + 1].subtract(points[at]);
    const where = map.containerPointToLatLng(points[at].add(way.multiplyBy(left / steps[at])));
    if (!bounds.contains(where)) continue;
    const transform = `translate(-50%,-50%) rotate(${Math.atan2(way.y, way.x)}rad)`;
    const arrow = element("arrow", "", { borderLeftColor: layer.colour, transform });
    icon(where, arrow, { interactive: false, zIndexOffset: -1000 }).addTo(into);
    if (++count === MAX_ARROWS) return;
  }
}

// Draws each route's name beside its farthest stop that has space. Returns the positions.
export function drawNames(map, into, layers, room) {
  const routes = layers.filter((layer) => layer.legs.length), size = map.getSize(), drawn = [];
  for (const layer of routes.length > MAX_NAMES ? [] : routes) {
    const home = map.latLngToContainerPoint(layer.legs[0][0]);
    const width = Math.min(130, 14 + 6.4 * layer.name.length + 14 * layer.isBroken), height = 18;
    const shifts = [[width / 2 + 14, 0], [-width / 2 - 14, 0], [0, -22], [0, 22]];
    const spot = layer.stops.map((stop) => map.latLngToContainerPoint(stop.slice(0, 2)))
      .sort((a, b) => b.distanceTo(home) - a.distanceTo(home))
      .flatMap((point) => shifts.map((shift) => point.add(shift)))
      .find(({ x, y }) =>
        2 * Math.min(x - 44, size.x - x) > width && y > height && y < size.y - 2 * height &&
        room.isFree(x, y, width, height)
      );
    if (!spot) continue;
    room.take(spot.x, spot.y, width, height);
    const label = element(`name ${layer.isBroken ? "broken" : ""}`, layer.name);
    label.style.setProperty("--colour", layer.colour);
    icon(map.containerPointToLatLng(spot), label, { interactive: false }).addTo(into);
    drawn.push({ x: spot.x, y: spot.y, width, height, vehicle: layer.vehicle });
  }
  return drawn;
}
