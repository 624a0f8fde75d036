// The stops. A layer's marker is [lat, lon, text, title, ...lines of its popup].
import { card, element, explain, explained, icon, L, symbol } from "./elements.js";

// The offsets to try, nearest first, for a marker that would cover another. They are in marker
// sizes.
const NUDGES = [[0, 0]].concat(
  [0.4, 0.8, 1.3].flatMap((away) =>
    [0, 4, 2, 6, 1, 5, 3, 7].map((eighth) => eighth * Math.PI / 4)
      .map((angle) => [away * Math.sin(angle), away * Math.cos(angle)])
  ),
);

export const MAX_SYMBOLS = 260;
// Up to this many markers that touch each other can be moved aside, and still be read.
const MAX_CROWDED = 24;

// The markers in view, grouped into one spot per address, even if several routes stop there.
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
      const orders = layer.orders[at], indexes = layer.indexes?.[at];
      spots.get(key).entries.push({ layer, marker, orders, indexes, isBroken });
    });
  }
  return [...spots.values()];
}

export function linesOf(spot) {
  return spot.entries.flatMap(({ marker }) => marker.slice(3));
}

// The parts or the repeat visits of one order count once.
function countOf(spot) {
  return new Set(spot.entries.flatMap((entry) => entry.orders)).size;
}

export function isUrgent(spot) {
  return spot.entries.some((each) => each.isBroken || each.layer.kind === "missed");
}

// Numbers in a dense area would be unreadable, so those stops are dots until zoomed in on.
// Problems come first, and then addresses with several orders, unless there are many of those.
function spotsWithSymbols(all) {
  // Before there is a plan, an order has no number, and markers of two sizes would mean nothing.
  const isBlank = (spot) => spot.layer.kind === "visit" && !spot.entries[0].marker[2];
  const spots = all.filter((spot) => !isBlank(spot) || countOf(spot) > 1);
  const urgent = spots.filter(isUrgent).slice(0, MAX_SYMBOLS / 4);
  if (spots.length > MAX_SYMBOLS) return urgent;
  const touch = (a, b) => a !== b && Math.abs(a.x - b.x) < 13 && Math.abs(a.y - b.y) < 13;
  const crowded = new Set(spots.filter((spot) => spots.some((other) => touch(spot, other))));
  const special = [...crowded].filter((spot) => countOf(spot) > 1 || spot.layer.kind === "home");
  const few = [[...crowded], special].find((list) => list.length <= MAX_CROWDED) ?? [];
  return [...new Set([...urgent, ...spots.filter((spot) => !crowded.has(spot)), ...few])];
}

function symbolOf(spot, isSmall) {
  const { layer, entries } = spot;
  const isMissed = entries.some((entry) => entry.layer.kind === "missed");
  const text = entries.length === 1 ? entries[0].marker[2] : isMissed ? "!" : "";
  const made = symbol(layer, text, isSmall ? "small" : "");
  made.classList.toggle("missed", isMissed);
  made.classList.toggle("broken", entries.some((entry) => entry.isBroken));
  if (layer.kind === "home") return made;
  if (entries.length > 1) {
    const share = 100 / entries.length;
    const slices = entries.map((each, at) => `${each.layer.colour} 0 ${share * (at + 1)}%`);
    made.classList.add("shared");
    made.style.background = `conic-gradient(${slices.join(", ")})`;
  }
  if (countOf(spot) > 1) made.append(element("count", countOf(spot)));
  return made;
}

// Sets the radius of each spot that it draws, and its x and y if the spot had to be moved aside.
export function drawSymbols(map, into, all, room) {
  const spots = spotsWithSymbols(all);
  const isSmall = all.length > 40 || !spots.some((spot) => spot.entries[0].marker[2]);
  const size = isSmall ? 15 : 19;
  for (const spot of spots) {
    const width = Math.max(size, 0.37 * size * spot.entries[0].marker[2].length + 7);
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
    const weight = layer.dotSize ?? size;
    const look = { color: layer.colour, weight, opacity: layer.faded ? 0.35 : 1 };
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

// A map that shows only routes and their visits needs no legend.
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
