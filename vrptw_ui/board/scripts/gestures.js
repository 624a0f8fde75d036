// What a press on the map means: a click on a stop or a route, a drag, a lasso, or just panning.
import { dragThreshold, follow, pagePoint } from "./dragging.js";
import { distance, distanceToLine, enclosed, isInside, nearest, overlap } from "./geometry.js";
import { extendsSelection } from "./model.js";

const HOLD_MS = 450;
// With more dots than this, nearly every press would hit one, and the map could not be panned.
const MAX_DRAGGABLE_DOTS = { mouse: 1500, other: 260 };

export class Gestures {
  isLassoOn = false;
  lines = null;

  constructor(board) {
    this.board = board;
    board.model.on("stage", () => this.lines = null);
  }

  watch({ surface, isMap }) {
    surface.addEventListener("pointerdown", (event) => this.#press(event), true);
    surface.addEventListener("click", (event) => this.#click(event), true);
    if (!isMap) return;
    surface.style.setProperty("touch-action", "none", "important");
    surface.style.userSelect = "none";
    for (const type of ["mousedown", "touchstart"]) {
      surface.addEventListener(type, (event) => this.isHandled && event.stopPropagation(), true);
    }
    surface.addEventListener("contextmenu", (event) => this.isTouch && event.preventDefault());
  }

  setLasso(isOn) {
    this.isLassoOn = isOn;
    this.board.stage.surface.style.cursor = isOn ? "crosshair" : "";
    this.board.model.emit("lasso");
  }

  // Returns true if a lasso was being drawn.
  cancelLasso() {
    const { stage, overlay } = this.board;
    clearTimeout(this.holding);
    if (!overlay.stroke) return false;
    overlay.stroke = null;
    stage.allowPanning(true);
    overlay.draw();
    return true;
  }

  // The route under a point of the page: by its price, its name, a stop, or its line.
  routeAt(onPage, reach = 16) {
    const { model, stage, overlay } = this.board, point = this.#local(onPage);
    const label = [...overlay.prices, ...stage.names].find((box) => overlap(box, point));
    const spot = nearest(stage.spots, (each) => distance(each, point) - (each.radius ?? 3), 2);
    const project = stage.projection;
    this.lines ??= model.shownRoutes.map(({ vehicle, legs }) => ({
      vehicle,
      line: legs.flat().map(project),
    }));
    const found = label ?? (spot && stage.stopsAt(spot).find((stop) => stop.vehicle)) ??
      nearest(this.lines, ({ line }) => distanceToLine(point, line), reach);
    return found ? { vehicle: found.vehicle } : null;
  }

  #local({ x, y }) {
    const { left, top } = this.board.stage.element.getBoundingClientRect();
    return { x: x - left, y: y - top };
  }

  #spotAt(event) {
    const point = this.#local(pagePoint(event)), slack = this.isTouch ? 8 : 1;
    return nearest(
      this.board.stage.spots,
      (spot) => distance(spot, point) - (spot.radius ?? 3),
      slack,
    );
  }

  #isOnAControl(event) {
    return Boolean(event.target.closest(".leaflet-control, .leaflet-popup"));
  }

  #press(event) {
    const { model, stage, dragging } = this.board;
    this.isTouch = event.pointerType !== "mouse";
    this.isHandled = this.hasLassoed = false;
    this.start = pagePoint(event);
    if (!event.isPrimary) { // a second finger, for zooming
      dragging.cancel();
      this.cancelLasso();
    }
    if (!stage.isMap || event.button || !event.isPrimary || this.#isOnAControl(event)) return;
    const spot = this.#spotAt(event),
      keys = spot ? stage.stopsAt(spot).map((stop) => stop.key) : [];
    const areDotsDraggable =
      stage.spots.length <= MAX_DRAGGABLE_DOTS[this.isTouch ? "other" : "mouse"];
    const mayDrag = spot && (spot.radius || areDotsDraggable || model.selected.includes(keys[0]));
    this.isHandled = Boolean(this.isLassoOn || event.shiftKey || mayDrag);
    if (this.isHandled) event.stopPropagation();
    if (mayDrag && !this.isLassoOn && !event.shiftKey) dragging.press(event, keys, stage.surface);
    else this.#lasso(event, this.isHandled);
  }

  // Starts a lasso immediately, or after the pointer has been held still.
  #lasso(press, atOnce) {
    const { stage, overlay } = this.board, first = this.#local(this.start);
    const begin = () => {
      stage.allowPanning(false);
      overlay.stroke = [first];
    };
    if (atOnce) begin();
    else {
      this.holding = setTimeout(() => {
        begin();
        this.board.messages.show({ message: "Draw around the stops." });
      }, HOLD_MS);
    }
    follow(press, (event) => {
      const point = this.#local(pagePoint(event));
      if (distance(point, overlay.stroke?.at(-1) ?? first) <= dragThreshold(press) + 1) return;
      clearTimeout(this.holding);
      if (!overlay.stroke) return;
      stage.surface.setPointerCapture(press.pointerId);
      overlay.stroke.push(point);
      overlay.draw();
    }, (isLifted) => {
      const { stroke } = overlay;
      if (!this.cancelLasso()) return;
      if (!atOnce) this.board.messages.clear();
      this.hasLassoed = isLifted && stroke.length > 1;
      if (this.hasLassoed) this.#selectInside(enclosed(stroke));
    });
  }

  #selectInside(outline) {
    const { model, stage, messages } = this.board, project = stage.projection;
    const inside = [...model.stops.values()]
      .filter((stop) => !model.hidden.has(stop.vehicle) && isInside(project(stop.point), outline));
    const free = inside.filter((stop) => !(stop.isMade || stop.isFrozen));
    this.setLasso(false);
    stage.closePopup();
    model.select(
      free.map((stop) => stop.key),
      free.length ? outline.map((p) => stage.unproject(p)) : null,
    );
    if (free.length < inside.length) {
      messages.show({ message: "Completed stops and stops in a locked route were not selected." });
    }
  }

  #click(event) {
    const { model, stage } = this.board, point = pagePoint(event);
    const hasMoved = this.hasLassoed || !this.start || distance(point, this.start) > 9;
    if (hasMoved || this.#isOnAControl(event) || event.target.closest(".depot, .home")) return;
    const spot = this.#spotAt(event);
    if (spot) {
      event.stopPropagation();
      model.pick(stage.stopsAt(spot).map((stop) => stop.key), event);
      if (!extendsSelection(event)) stage.openPopup(spot);
      return;
    }
    const vehicle = this.routeAt(point, this.isTouch ? 10 : 4)?.vehicle ?? null;
    model.select([]);
    if (vehicle !== model.focus) model.focusOn(vehicle);
  }
}
