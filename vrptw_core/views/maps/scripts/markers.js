// The stops. A layer's marker is [lat, lon, text, title, ...lines of its popup].
import { card, element, explain, explained, icon, L, symbol } from "./elements.js";

// Where a marker that would cover another may go instead, in its own sizes: the nearest first.
const NUDGES = [[0, 0]].concat(
  [0.4, 0.8, 1.3].flatMap((away) =>
    [0, 4, 2, 6, 1, 5, 3, 7].map((eighth) => eighth * Math.PI / 4)
      .map((angle) => [away * Math.sin(angle), away * Math.cos(angle)])
  ),
);

// All that is in view, as one spot for each address, whichever routes call there.
export function spotsOf(map, layers) {
  const bounds = map.getBounds().pad(0.05), spots = new Map();
  for (const layer of layers) {
    const group = ["home", "collection"].includes(layer.kind) ? layer.kind : "";
    layer.stops.forEach((marker, at) => {
      const point = marker.slice(0, 2), key = `${point} ${group} ${layer.faded}`;
      if (!bounds.contains(point)) return;
      if (!spots.has(key)) {
        spots.set(key, { point, ...map.latLngToContainerPoint(point), layer, entries: [] });
      }
      const isBroken = layer.broken.includes(at);
      spots.get(key).entries.push({ layer, marker, members: layer.members[at], isBroken });
    });
  }
  return [...spots.values()];
}

export function linesOf(spot) {
  return spot.entries.flatMap(({ marker }) => marker.slice(3));
}

function symbolOf({ layer, entries }, isSmall) {
  const isMissed = entries.some((entry) => entry.layer.kind === "missed");
  const text = entries.length === 1 ? entries[0].marker[2] : isMissed ? "!" : "";
  const made = symbol(layer, text, isSmall ? "small" : "");
  made.classList.toggle("broken", entries.some((entry) => entry.isBroken));
  if (layer.kind === "home") return made;
  if (entries.length > 1) {
    const share = 100 / entries.length;
    const slices = entries.map((each, at) => `${each.layer.colour} 0 ${share * (at + 1)}%`);
    made.classList.add("shared");
    made.style.background = `conic-gradient(${slices.join(", ")})`;
  }
  const count = entries.reduce((sum, { members }) => sum + members.length, 0);
  if (count > 1) made.append(element("count", count));
  return made;
}

// A spot that is drawn gets a radius. It moves aside if it must, and so changes its x and y.
export function drawSymbols(map, into, spots, room) {
  const isSmall = spots.length > 40 || !spots.some((spot) => spot.entries[0].marker[2]);
  const size = isSmall ? 15 : 19;
  for (const spot of spots) {
    const width = Math.max(size, 5.5 * spot.entries[0].marker[2].length + 4);
    const nudge = NUDGES.map(([x, y]) => [x * width, y * size])
      .find(([x, y]) => room.isFree(spot.x + x, spot.y + y, width - 7, size - 7));
    if (!nudge) continue;
    Object.assign(spot, { x: spot.x + nudge[0], y: spot.y + nudge[1], radius: size / 2 + 2 });
    room.take(spot.x, spot.y, width, size);
    const made = symbolOf(spot, isSmall);
    made.style.margin = `${nudge[1]}px 0 0 ${nudge[0]}px`;
    explained(map, icon(spot.point, made), linesOf(spot)).addTo(into);
    if (Math.hypot(nudge[0], nudge[1]) > size / 2) {
      const aside = map.containerPointToLatLng([spot.x, spot.y]);
      const look = { color: spot.layer.colour, weight: 1.5, interactive: false };
      L.polyline([spot.point, aside], look).addTo(into);
    }
  }
}

// All of a layer's dots are one path, of lines with round ends and no length.
export function drawDots(map, into, spots, { renderer, size }) {
  const byLayer = new Map(spots.map((spot) => [spot.layer, []]));
  for (const spot of spots) byLayer.get(spot.layer).push(spot);
  for (const [layer, own] of byLayer) {
    const away = (spot, event) => event.latlng.distanceTo(spot.point);
    const nearest = (event) => own.reduce((a, b) => (away(b, event) < away(a, event) ? b : a));
    const look = { color: layer.colour, weight: size, opacity: layer.faded ? 0.35 : 1 };
    const options = { ...look, renderer, smoothFactor: 0, noClip: true, className: "dots" };
    const path = L.polyline(own.map(({ point }) => [point, point]), options);
    const title = (event) => card(linesOf(nearest(event)).slice(0, 1));
    path.on("mouseover mousemove", (event) => path.setTooltipContent(title(event)))
      .on("click", (event) => explain(map, nearest(event).point, linesOf(nearest(event))))
      .bindTooltip("", { sticky: true, direction: "top", offset: [0, -8] }).addTo(into);
  }
}

const KEY = [
  ["visit", "", "Delivery"],
  ["collection", "", "Collection"],
  ["home", "", "Start or end"],
  ["missed", "!", "Not served"],
  ["skipped", "–", "Optional, skipped"],
];

// A map of nothing but routes and their visits needs no key.
export function keyRows(layers) {
  const find = (kind) => layers.find((layer) => layer.kind === kind && layer.stops.length);
  const entries = KEY.filter(([kind]) => find(kind) && (kind !== "visit" || find("collection")));
  if (entries.every(([kind]) => kind === "missed")) return [];
  return entries.map(([kind, text, label]) => {
    const row = element("", label), sample = symbol(find(kind), text);
    sample.className = `sample ${kind}-sample`;
    row.prepend(sample);
    return row;
  });
}
