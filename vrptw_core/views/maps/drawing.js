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
  function explained(layer, marker) {
    return layer.bindTooltip(() => card([marker[3]]), { direction: "top", offset: [0, -8] })
      .on("click", () => map.openPopup(card(marker.slice(3)), marker.slice(0, 2)));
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
    for (const layer of [...plan.layers].sort((a, b) => !!b.faded - !!a.faded)) {
      if (!layer.legs.length) continue;
      const look = { color: layer.colour, dashArray: layer.dash, weight: plan.layers.length > 30 ? 2 : 3.2, opacity: layer.faded ? 0.22 : 0.95 };
      L.polyline(layer.legs.flat(), { ...look, className: "route" })
        .bindTooltip(() => card([layer.name, layer.about]), { sticky: true }).addTo(map);
    }
    for (const depot of plan.depots) {
      explained(icon(depot.slice(0, 2), element("depot", "D"), { zIndexOffset: 1000 }), depot).addTo(map);
    }
  }

  function drawTowns(into, inView) {
    const taken = [];
    for (const [lat, lon, name] of plan.towns.filter(inView)) {
      const at = map.latLngToContainerPoint([lat, lon]);
      if (taken.some((other) => Math.abs(other.x - at.x) < 110 && Math.abs(other.y - at.y) < 34)) continue;
      taken.push(at);
      icon([lat, lon], element("town", name), { pane: "towns", interactive: false }).addTo(into);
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

  // Thousands of numbered stops would be unreadable and slow, so they are dots until zoomed in on.
  const details = L.layerGroup().addTo(map), dots = L.svg({ pane: "shadowPane" });
  function drawDetails() {
    details.clearLayers();
    const bounds = map.getBounds().pad(0.05), inView = (marker) => bounds.contains([marker[0], marker[1]]);
    const shown = plan.layers.filter((layer) => !layer.faded);
    const count = shown.reduce((sum, layer) => sum + layer.stops.filter(inView).length, 0);
    const total = plan.layers.reduce((sum, layer) => sum + layer.stops.filter(inView).length, 0);
    const room = { left: MOST_ARROWS };
    drawTowns(details, inView);
    for (const layer of plan.layers) {
      const inFull = !layer.faded && count <= MOST_NUMBERS;
      if (inFull) drawArrows(details, layer, room);
      for (const stop of layer.stops.filter(inView)) {
        const look = { background: layer.colour, color: layer.ink };
        const dot = { renderer: dots, radius: total > 500 ? 2.5 : 4.5, weight: total > 500 ? 0 : 1, color: "#fff", opacity: layer.faded ? 0 : 1, fillColor: layer.colour, fillOpacity: layer.faded ? 0.35 : 1 };
        const marker = inFull && stop[2]
          ? icon(stop.slice(0, 2), element(count > 60 ? "stop small" : "stop", stop[2], look))
          : L.circleMarker(stop.slice(0, 2), dot);
        explained(marker, stop).addTo(details);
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
  drawDetails();
  map.on("moveend", drawDetails);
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
