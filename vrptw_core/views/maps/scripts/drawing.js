// Draws the data that the Python code sends. The planning board changes the layers through
// `planDrawing`.
import { drawBackdrop, drawTowns } from "./backdrop.js";
import { element, explain, explained, icon, L, UsedSpace } from "./elements.js";
import { drawArrows, drawLines, drawNames } from "./lines.js";
import {
  drawDots,
  drawSymbols,
  isUrgent,
  keyRows,
  linesOf,
  MAX_SYMBOLS,
  spotsOf,
} from "./markers.js";
import { drawShading } from "./shading.js";

class Drawing {
  constructor(map, plan) {
    this.map = map;
    this.plan = plan;
    this.fit();
    drawBackdrop(map, plan);
    if (plan.shading) drawShading(map, plan.shading);
    this.lines = L.layerGroup().addTo(map);
    this.details = L.layerGroup().addTo(map);
    this.dots = L.svg({ pane: "shadowPane" });
    this.key = element("key", "");
    Object.assign(L.control({ position: "topright" }), { onAdd: () => this.key }).addTo(map);
    for (const depot of plan.depots) {
      const marker = icon(depot.slice(0, 2), element("depot", "D"), { zIndexOffset: 1000 });
      explained(map, marker, depot.slice(3)).addTo(map);
    }
    this.show(plan.layers);
    map.on("moveend", () => this.drawDetails());
  }

  show(layers) {
    this.layers = layers;
    this.lines.clearLayers();
    drawLines(this.lines, layers);
    if (!this.plan.onlyDots) this.key.replaceChildren(...keyRows(layers));
    this.drawDetails();
  }

  drawDetails() {
    const { map, details } = this, room = new UsedSpace();
    const unfaded = this.layers.filter((layer) => !layer.faded);
    details.clearLayers();
    for (const depot of this.plan.depots) {
      const { x, y } = map.latLngToContainerPoint(depot.slice(0, 2));
      room.take(x, y, 22, 22);
    }
    this.spots = spotsOf(map, this.layers);
    const shown = this.spots.filter((spot) => !spot.layer.faded);
    drawSymbols(map, details, this.plan.onlyDots ? shown.filter(isUrgent) : shown, room);
    const dots = this.spots.filter((spot) => !spot.radius);
    const size = this.spots.length > 2000 ? 3.5 : this.spots.length > 500 ? 5 : 8;
    drawDots(map, details, dots, { renderer: this.dots, size });
    if (shown.length <= MAX_SYMBOLS) drawArrows(map, details, unfaded);
    shown.filter((spot) => !spot.radius).forEach(({ x, y }) => room.take(x, y, size, size));
    this.names = drawNames(map, details, unfaded, room);
    drawTowns(map, details, this.plan.towns, room);
    map.fire("drawn");
  }

  explain(spot) {
    explain(this.map, spot.point, linesOf(spot));
  }

  fit(points = [this.plan.view.slice(0, 2), this.plan.view.slice(2)]) {
    this.map.closePopup();
    this.map.invalidateSize({ animate: false });
    const forTheKey = this.plan.shading && this.map.getSize().x > 500 ? 170 : 22;
    const padding = { paddingTopLeft: [22, 22], paddingBottomRight: [forTheKey, 22] };
    this.map.fitBounds(points, { ...padding, maxZoom: 15, animate: false });
  }
}

globalThis.drawPlan = (map, plan) => {
  const drawing = globalThis.planDrawing = new Drawing(map, plan), box = map.getContainer();
  // Leaflet's own focus would scroll a half-hidden map into view, and the click would miss.
  box.addEventListener("mousedown", () => box.focus({ preventScroll: true }), true);
  if (plan.pinClicks) {
    const plus = element("stop", "+", { background: "#e76300", color: "#fff" });
    const pin = icon([0, 0], plus, { interactive: false });
    map.on("click", (event) => pin.setLatLng(event.latlng).addTo(map));
  }
  // A frame may get its size only after the script has run, and changes it for printing.
  let width = box.clientWidth;
  new ResizeObserver(() => {
    if (Math.abs(width - (width = box.clientWidth)) > 30) drawing.fit();
  }).observe(box);
};
