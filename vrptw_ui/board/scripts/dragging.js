// Dragging stops, by mouse, pen or finger, from the map, a list or the timeline to any of them.
import { counted, make } from "./dom.js";
import { distance } from "./geometry.js";
import { extendsSelection } from "./model.js";
import { verdictTag } from "./offers.js";

// The position of an event in the page. Events in the map's frame are relative to that frame.
export function pagePoint(event) {
  const frame = event.view?.frameElement, isInMap = event.view !== globalThis && frame;
  const { left, top } = isInMap ? frame.getBoundingClientRect() : { left: 0, top: 0 };
  return { x: event.clientX + left, y: event.clientY + top };
}

// Follows one pointer until it is lifted. `end` gets false if the browser cancelled the gesture.
export function follow(press, move, end) {
  const stop = new AbortController(), page = press.target.ownerDocument;
  const listen = (type, listener) =>
    page.addEventListener(type, (event) => event.pointerId === press.pointerId && listener(event), {
      signal: stop.signal,
      capture: true,
    });
  listen("pointermove", move);
  for (const type of ["pointerup", "pointercancel"]) {
    listen(type, () => {
      stop.abort();
      end(type === "pointerup");
    });
  }
}

// How many pixels a pointer may move before a click becomes a drag.
export function dragThreshold(event) {
  return event.pointerType === "mouse" ? 4 : 9;
}

export class Dragging {
  isPressed = false;

  constructor(board) {
    this.board = board;
    this.element = make("div", { class: "ghost", hidden: true });
    board.model.on("drag answers", () => this.#drawGhost());
  }

  // A press on stops becomes a drag once it moves. Dragging a selected stop drags the selection.
  press(event, pressed, holder) {
    const { model, editor } = this.board, start = pagePoint(event);
    if (event.button || !event.isPrimary) return;
    const isSelection = pressed.every((key) => model.selected.includes(key));
    const keys = isSelection ? model.selected : pressed;
    let hasBegun = false;
    this.isPressed = true;
    editor.forgetErrors();
    // The offers are requested now, since both a drag and a click need them.
    if (!extendsSelection(event)) editor.offers(keys);
    follow(event, (moved) => {
      if (this.isPressed && !hasBegun && distance(pagePoint(moved), start) > dragThreshold(event)) {
        hasBegun = true;
        holder.setPointerCapture(event.pointerId);
        this.#begin(keys, start);
      }
      if (model.drag) this.#updateTarget(pagePoint(moved));
    }, (isDropped) => {
      const target = model.drag?.target;
      this.cancel();
      if (isDropped && target) editor.move(keys, target);
    });
  }

  cancel() {
    const { model, root } = this.board;
    this.isPressed = false;
    if (!model.drag) return false;
    clearInterval(this.scrolling);
    model.drag = null;
    root.classList.remove("dragging");
    model.emit("drag");
    return true;
  }

  #begin(keys, start) {
    const { model, root, stage, messages, routeList } = this.board;
    stage?.closePopup();
    messages.clear();
    model.drag = { keys, start, point: start, target: null };
    root.classList.add("dragging");
    this.scrolling = setInterval(() => {
      if (routeList.scrollNear(model.drag.point)) this.#updateTarget(model.drag.point);
    }, 40);
    model.emit("drag");
  }

  #updateTarget(point) {
    const { model } = this.board, { drag } = model;
    const target = distance(point, drag.start) < 12 ? null : this.#targetAt(point);
    if (target && drag.keys.length > 1) target.before = target.after = undefined;
    drag.point = point;
    if (JSON.stringify(target) === JSON.stringify(drag.target)) return this.#placeGhost();
    drag.target = target;
    model.emit("drag");
  }

  #targetAt(point) {
    const { root, timeline, gestures, stage } = this.board;
    const under = document.elementFromPoint(point.x, point.y);
    if (!root.contains(under)) return null;
    if (stage.element.contains(under)) return gestures.routeAt(point);
    if (timeline.figure.contains(under)) return timeline.targetAt(point);
    const row = under.closest("[data-vehicle]");
    const vehicle = row?.getAttribute("data-vehicle"), key = row?.getAttribute("data-key");
    if (!key) return vehicle ? { vehicle } : null;
    const { top, height } = row.getBoundingClientRect();
    return { vehicle, [point.y < top + height / 2 ? "before" : "after"]: key };
  }

  #drawGhost() {
    const { model, editor } = this.board, { keys, target } = model.drag ?? {};
    this.element.hidden = !keys;
    if (!keys) return;
    const stops = model.stopsOf(keys), offers = editor.offers(keys);
    const what = stops.length === 1 ? stops[0].title : counted(stops.length, "stop");
    const exact = target && offers?.result && editor.offer(keys, target);
    const isBest = target && !(target.before ?? target.after);
    const offer = exact?.result ??
      (isBest && offers?.result?.find((o) => o.vehicle === target.vehicle));
    const error = offers?.error ?? exact?.error;
    const where = target &&
      [`To ${model.nameOf(target.vehicle)}`, offer?.when].filter(Boolean).join(", ");
    this.element.replaceChildren(...[
      make("b", {}, what),
      make("div", { class: error ? "alert" : "quiet" }, error ?? (where || "Drop it on a route")),
      verdictTag(offer, "div"),
      offer?.detail && make("div", {}, offer.detail),
      offer?.detail && !offer.isRefused && make("div", {}, offer.price),
    ].filter(Boolean));
    this.#placeGhost();
  }

  // Above the pointer, where no finger hides it.
  #placeGhost() {
    const { x, y } = this.board.model.drag.point, { offsetWidth, offsetHeight } = this.element;
    const left = x + 16 + offsetWidth > innerWidth ? Math.max(0, x - 16 - offsetWidth) : x + 16;
    Object.assign(this.element.style, {
      left: `${left}px`,
      top: `${Math.max(0, y - 16 - offsetHeight)}px`,
    });
  }
}
