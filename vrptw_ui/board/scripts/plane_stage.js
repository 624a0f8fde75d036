// A clickable Plotly figure that replaces the map for plans with only x and y, or with a matrix.
import { make } from "./dom.js";
import { axesOf, plot } from "./plotting.js";

export class PlaneStage {
  isMap = false;
  names = [];
  // Plotly keeps the user's zoom for as long as this stays the same.
  revision = 1;

  constructor(board) {
    this.model = board.model;
    this.element = this.surface = make("div", { class: "plane" });
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  async draw() {
    const { focus, hidden, plan } = this.model;
    if (!plan.plane || !this.element.isConnected) return;
    const data = plan.plane.data.map((trace) => ({
      ...trace,
      visible: !hidden.has(trace.legendgroup),
      opacity: focus && trace.legendgroup && trace.legendgroup !== focus ? 0.18 : 1,
    }));
    const more = { height: this.element.clientHeight, uirevision: this.revision };
    await plot(this.element, { data, layout: structuredClone(plan.plane.layout) }, more);
    if (!this.isWatched) this.element.on?.("plotly_relayout", () => this.model.emit("stage"));
    this.isWatched = true;
    this.model.emit("stage");
  }

  get projection() {
    const axes = axesOf(this.element);
    return axes && (([x, y]) => ({ x: axes.x(x), y: axes.y(y) }));
  }

  get spots() {
    const { stops, hidden } = this.model, project = this.projection;
    const shown = project ? [...stops.values()].filter((stop) => !hidden.has(stop.vehicle)) : [];
    const alike = Map.groupBy(shown, (stop) => String(stop.point));
    return [...alike.values()].map((own) => ({ ...project(own[0].point), radius: 9, stops: own }));
  }

  stopsAt(spot) {
    return spot.stops;
  }

  fit(points) {
    if (points) return;
    this.revision += 1;
    this.draw();
  }

  zoomTo() {
    this.fit();
  }

  // The card beside the figure shows all details, so there are no popups.
  reveal() {}
  openPopup() {}
  closePopup() {}
}
