// Draws what globe.py describes. A marker is [lat, lon, text, title, ...lines of its popup].
function drawPlan(map, plan) {
  const MOST_NUMBERS = 260, MOST_ARROWS = 200;
  const tone = plan.dark
    ? { sea: "#16222e", land: "#27313a", line: "#4b5966" }
    : { sea: "#d6e7f2", land: "#f6f4ee", line: "#aebdc8" };

  function element(className, text, style) {
    const made = document.createElement("div");
    made.className = className;
    made.textContent = text;
    Object.assign(made.style, style);
    return made;
  }

  function card([title, ...lines]) {
    const made = element("card", "");
    made.append(element("title", title), ...lines.map((line) => element("", line)));
    return made;
  }

  function icon(point, content, options) {
    return L.marker(point, { keyboard: false, ...options, icon: L.divIcon({ html: content, className: "", iconSize: [0, 0] }) });
  }

  // The popup belongs to the map, since markers are drawn anew whenever it pans.
  function explain(marker) {
    map.openPopup(card(marker.slice(3)), marker.slice(0, 2), { maxHeight: 260 });
  }

  function explained(layer, marker) {
    return layer.bindTooltip(() => card([marker[3]]), { direction: "top", offset: [0, -8] })
      .on("click", () => explain(marker));
  }

  function drawBackdrop() {
    map.getContainer().style.background = tone.sea;
    map.getContainer().classList.toggle("dark", plan.dark);
    map.createPane("backdrop").style.zIndex = 150;
    map.createPane("towns").style.zIndex = 160;
    const quiet = { renderer: L.canvas({ pane: "backdrop" }), interactive: false, color: tone.line, weight: 1 };
    for (const [isLand, shore] of plan.shores) {
      L.polygon(shore, { ...quiet, fillOpacity: 1, fillColor: isLand ? tone.land : tone.sea }).addTo(map);
    }
    L.polyline(plan.borders, { ...quiet, dashArray: "4 3" }).addTo(map);
    if (plan.tiles) L.tileLayer(plan.tiles, { maxZoom: 19 }).addTo(map);
    L.control.scale({ imperial: false }).addTo(map);
    map.attributionControl.setPrefix("Leaflet").addAttribution([plan.credit, "GSHHG", "GeoNames"].filter(Boolean).join(", "));
  }

  function drawRoutes() {
    const routes = plan.layers.filter((layer) => layer.legs.length);
    for (const layer of plan.layers.filter((layer) => layer.links)) {
      L.polyline(layer.links, { color: layer.colour, weight: 1, opacity: 0.5, interactive: false }).addTo(map);
    }
    for (const layer of routes.sort((a, b) => b.faded - a.faded)) {
      const look = { color: layer.colour, dashArray: layer.dash, weight: routes.length > 30 ? 2 : 3.2, opacity: layer.faded ? 0.22 : 0.95 };
      L.polyline(layer.legs.flat(), { ...look, className: "route" })
        .bindTooltip(() => card([layer.name, layer.about]), { sticky: true }).addTo(map);
    }
    for (const depot of plan.depots) {
      explained(icon(depot.slice(0, 2), element("depot", "D"), { zIndexOffset: 1000 }), depot).addTo(map);
    }
  }

  // A name goes below its town, or else above it, unless it would touch a stop or another name.
  function drawTowns(into, inView, stops) {
    const taken = stops.map((stop) => ({ ...map.latLngToContainerPoint(stop.slice(0, 2)), reach: 10, rise: 16 }));
    for (const [lat, lon, name] of plan.towns.filter(inView)) {
      const { x, y } = map.latLngToContainerPoint([lat, lon]), reach = 3.1 * name.length;
      if (x < reach || x > map.getSize().x - reach) continue;
      const isFree = (shift) => !taken.some((other) =>
        Math.abs(other.x - x) < other.reach + reach && Math.abs(other.y - y - shift) < other.rise);
      const shift = [18, -18].find(isFree);
      if (!shift) continue;
      taken.push({ x, y: y + shift, reach: reach + 24, rise: 34 });
      icon([lat, lon], element("town", name, { marginTop: `${shift}px` }), { pane: "towns", interactive: false }).addTo(into);
    }
  }

  // On each leg that is long enough on screen. Short of half-way, so that there and back differ.
  function drawArrows(into, layer, room) {
    for (const leg of layer.legs) {
      const points = leg.map((point) => map.latLngToContainerPoint(point));
      const steps = points.slice(1).map((point, at) => point.distanceTo(points[at]));
      let left = steps.reduce((sum, step) => sum + step, 0) * 0.4, at = 0;
      if (left < 19 || room.left <= 0) continue;
      while (left > steps[at]) left -= steps[at++];
      const way = points[at + 1].subtract(points[at]);
      const where = map.containerPointToLatLng(points[at].add(way.multiplyBy(left / steps[at])));
      if (!map.getBounds().contains(where)) continue;
      const style = { borderLeftColor: layer.colour, transform: `translate(-50%,-50%) rotate(${Math.atan2(way.y, way.x)}rad)` };
      icon(where, element("arrow", "", style), { interactive: false, zIndexOffset: -1000 }).addTo(into);
      room.left -= 1;
    }
  }

  // All of a layer's dots are one path, of lines with round ends and no length.
  function drawDots(into, layer, stops, size) {
    const nearest = (event) => stops.reduce((best, stop) =>
      event.latlng.distanceTo(stop.slice(0, 2)) < event.latlng.distanceTo(best.slice(0, 2)) ? stop : best);
    const look = { renderer: dots, smoothFactor: 0, noClip: true, color: layer.colour, weight: size, opacity: layer.faded ? 0.35 : 1 };
    const path = L.polyline(stops.map((stop) => [stop.slice(0, 2), stop.slice(0, 2)]), { ...look, className: "dots" });
    path.on("mouseover mousemove", (event) => path.setTooltipContent(card([nearest(event)[3]])))
      .on("click", (event) => explain(nearest(event)))
      .bindTooltip("", { sticky: true, direction: "top", offset: [0, -8] }).addTo(into);
  }

  function symbol(layer, text, more = "") {
    const made = element(`${layer.kind === "home" ? "" : "stop "}${layer.kind} ${more}`, text);
    made.style.setProperty("--colour", layer.colour);
    made.style.setProperty("--ink", layer.ink);
    return made;
  }

  // Stops at the same coordinates are stacked, four to a column.
  function drawSymbols(into, layer, stops, more, crowds) {
    for (const stop of stops) {
      const made = symbol(layer, stop[2], more), spot = `${stop[0]},${stop[1]}`, before = crowds.get(spot) ?? 0;
      if (plan.spreadsStops && stop[2]) crowds.set(spot, before + 1);
      const step = more ? 15 : 20;
      made.style.margin = `${step * (before % 4)}px 0 0 ${2 * step * Math.floor(before / 4)}px`;
      explained(icon(stop.slice(0, 2), made), stop).addTo(into);
    }
  }

  // A map of nothing but routes and their visits needs no key.
  function drawKey() {
    const entries = [
      ["visit", "", "Delivery"], ["collection", "", "Collection"], ["home", "", "Start or end"],
      ["missed", "!", "Not served"], ["skipped", "–", "Optional, skipped"],
    ].map(([kind, ...words]) => [plan.layers.find((layer) => layer.kind === kind), ...words]).filter(([layer]) => layer);
    if (entries.every(([layer]) => ["visit", "missed"].includes(layer.kind))) return;
    const box = element("key", ""), control = L.control({ position: "topright" });
    const hasPairs = entries.some(([layer]) => layer.kind === "collection");
    for (const [layer, text, label] of entries.filter(([layer]) => hasPairs || layer.kind !== "visit")) {
      const row = element("", label), sample = symbol(layer, text);
      sample.className = `sample ${layer.kind}-sample`;
      row.prepend(sample);
      box.append(row);
    }
    control.onAdd = () => box;
    control.addTo(map);
  }

  // Thousands of numbered stops would be unreadable and slow, so they are dots until zoomed in on.
  const details = L.layerGroup().addTo(map), dots = L.svg({ pane: "shadowPane" });
  function drawDetails() {
    details.clearLayers();
    const bounds = map.getBounds().pad(0.05), inView = (marker) => bounds.contains([marker[0], marker[1]]);
    const seen = plan.layers.map((layer) => [layer, layer.stops.filter(inView)]);
    const shown = seen.flatMap(([layer, stops]) => (layer.faded ? [] : stops));
    const total = seen.reduce((sum, [, stops]) => sum + stops.length, 0);
    const room = { left: MOST_ARROWS }, crowds = new Map();
    drawTowns(details, inView, [...plan.depots, ...shown]);
    for (const [layer, stops] of seen) {
      const inFull = !layer.faded && shown.length <= MOST_NUMBERS;
      if (inFull) drawArrows(details, layer, room);
      if (inFull && (layer.kind !== "visit" || stops.some((stop) => stop[2]))) {
        drawSymbols(details, layer, stops, shown.length > 40 || !stops[0]?.[2] ? "small" : "", crowds);
      } else if (stops.length) {
        drawDots(details, layer, stops, total > 500 ? 5 : 9);
      }
    }
  }

  function fit() {
    map.invalidateSize({ animate: false });
    map.fitBounds([plan.view.slice(0, 2), plan.view.slice(2)], { padding: [26, 26], maxZoom: 15, animate: false });
  }

  fit();
  drawBackdrop();
  drawRoutes();
  drawKey();
  drawDetails();
  map.on("moveend", drawDetails);
  // Leaflet's own focus would scroll a half-hidden map into view, and the click would miss.
  map.getContainer().addEventListener("mousedown", () => map.getContainer().focus({ preventScroll: true }), true);
  if (plan.pinClicks) {
    const pin = icon([0, 0], element("stop", "+", { background: "#e76300", color: "#fff" }), { interactive: false });
    map.on("click", (event) => pin.setLatLng(event.latlng).addTo(map));
  }
  // A frame may get its size only after the script has run, and changes it for printing.
  let width = map.getContainer().clientWidth;
  new ResizeObserver(() => {
    if (width !== (width = map.getContainer().clientWidth)) fit();
  }).observe(map.getContainer());
}
