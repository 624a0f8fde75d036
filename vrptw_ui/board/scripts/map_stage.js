// The Folium map in its frame. It is loaded once; after that only its layers change.
import { make } from "./dom.js";

export class MapStage {
  isMap = true;
  // Until the user has touched it, the map follows the size of its frame.
  isUntouched = true;

  constructor(board, page, onReady) {
    this.model = board.model;
    this.element = make("iframe", { title: "Routes on a folium map", srcdoc: page });
    this.element.addEventListener("load", () => {
      this.drawing = this.element.contentWindow.planDrawing;
      const map = this.map = this.drawing.map;
      this.surface = map.getContainer();
      map.boxZoom.disable();
      map.on("move drawn", () => this.model.emit("stage"));
      map.on("zoomanim", () => this.model.emit("zooming"));
      for (const type of ["pointerdown", "wheel", "keydown"]) {
        this.surface.addEventListener(type, () => this.isUntouched = false, true);
      }
      this.element.contentWindow.addEventListener("resize", () => {
        if (this.isUntouched) this.drawing.fit();
      });
      this.draw();
      onReady();
    });
  }

  draw() {
    const { focus, plan, shownRoutes } = this.model;
    const layers = [...shownRoutes.flatMap((route) => route.layers), ...plan.layers];
    const isFaded = (layer) => Boolean(focus && layer.vehicle && layer.vehicle !== focus);
    this.drawing?.show(layers.map((layer) => ({ ...layer, faded: isFaded(layer) })));
  }

  // From a point of the plan to pixels. Null until the map has loaded.
  get projection() {
    return this.map ? (point) => this.map.latLngToContainerPoint(point) : null;
  }

  unproject({ x, y }) {
    const { lat, lng } = this.map.containerPointToLatLng([x, y]);
    return [Number(lat.toFixed(5)), Number(lng.toFixed(5))];
  }

  // Where stops are drawn, which may be slightly offset from their real positions.
  get spots() {
    return (this.drawing?.spots ?? []).filter((spot) => spot.layer.kind !== "home");
  }

  get names() {
    return this.drawing?.names ?? [];
  }

  stopsAt(spot) {
    const { routes, plan } = this.model;
    return spot.entries.flatMap(({ layer, indexes, orders }) =>
      indexes?.map((index) => routes.get(layer.vehicle).stops[index]) ??
        plan.unserved.filter((stop) => orders.includes(stop.order))
    );
  }

  // Zooms to the points, or to the whole plan if none are given.
  fit(points) {
    this.isUntouched = !points;
    this.drawing?.fit(points);
  }

  // The map moves only if the stop is out of sight.
  reveal(stop) {
    this.closePopup();
    if (this.map && !this.map.getBounds().pad(-0.04).contains(stop.point)) {
      this.map.panTo(stop.point, { animate: false });
    }
  }

  // Zooms in until the stop has its own marker, and opens its popup.
  zoomTo(stop) {
    const find = () => this.spots.find((spot) => this.stopsAt(spot).includes(stop));
    this.reveal(stop);
    for (let steps = 0; steps < 4 && find() && !find().radius && !find().layer.faded; steps++) {
      this.map.setView(stop.point, this.map.getZoom() + 1, { animate: false });
    }
    this.openPopup(find());
  }

  openPopup(spot) {
    if (spot) this.drawing.explain(spot);
  }

  closePopup() {
    this.isUntouched = false;
    this.map?.closePopup();
  }

  allowPanning(isAllowed) {
    this.map.dragging[isAllowed ? "enable" : "disable"]();
  }
}
