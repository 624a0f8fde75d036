// The Plotly timeline, with the selection, the prices of a drag and the clock's cursor on top.
import { button, classes, iconButton, make, updateChildren } from "./dom.js";
import { dragThreshold, follow, pagePoint } from "./dragging.js";
import { distance, nearest } from "./geometry.js";
import { verdictTag } from "./offers.js";
import { axesOf, plot } from "./plotting.js";

const MIN_HEIGHT = 140, AXIS_HEIGHT = 20, MAX_ROW_HEIGHT = 34, MIN_ROW_HEIGHT = 12;
const LONG_PRESS_MS = 350;

export class Timeline {
  data = null;
  asked = JSON.stringify([[], null]);

  constructor(board, playback) {
    const { model } = this.board = board;
    this.figure = make("div", { class: "figure" });
    this.marks = make("div", { class: "marks" });
    this.cursor = make("div", { class: "cursor", hidden: true });
    this.box = make("div", { class: "box" }, make("div", {}, this.figure, this.marks, this.cursor));
    this.tools = make("div", { class: "tools" });
    const bar = make("div", { class: "bar" }, playback.element, this.tools);
    this.element = make("section", { class: "timeline", "aria-label": "Timeline" }, bar, this.box);
    this.figure.addEventListener("pointerdown", (event) => this.#press(event), true);
    this.figure.addEventListener("click", (event) => this.#click(event), true);
    // A finger that drags a stop must neither scroll the page nor open a menu.
    const keep = (event) => board.dragging.isPressed && event.preventDefault();
    this.figure.addEventListener("touchmove", keep, { passive: false, capture: true });
    this.figure.addEventListener("contextmenu", keep);
    new ResizeObserver(() => this.#plot()).observe(this.box);
    model.on("selection routes", () => this.follow());
    model.on("selection routes drag answers", () => this.#drawMarks());
    model.on("time", () => this.#drawCursor());
  }

  // The height is set once per scenario, since a change would move the map. Only "By stop" grows.
  update(data, isNewScene) {
    const { height } = data.figure.layout;
    if (isNewScene) this.height = Math.max(MIN_HEIGHT, data.byStop ? 0 : height);
    if (
      isNewScene || data.byStop !== this.data.byStop ||
      data.byStop && data.rows[0][0] !== this.data.rows[0][0]
    ) {
      const tall = data.byStop ? Math.min(height, 0.4 * innerHeight) : 0;
      this.box.style.height = `${Math.max(this.height, tall)}px`;
    }
    this.data = data;
    this.#drawTools();
    this.#plot();
  }

  // The drop target: a position among the row's stops, or the best position if over its name.
  targetAt(onPage) {
    const { row, stops, x, axes } = this.#under(onPage) ?? {};
    if (!row) return null;
    const [vehicle, index] = row, time = axes.valueAtX(x);
    if (index !== null) return { vehicle, before: stops[0].key };
    if (x < axes.left || !stops.length) return { vehicle };
    const next = stops.find((stop) => stop.start + stop.end > 2 * time);
    return next ? { vehicle, before: next.key } : { vehicle, after: stops.at(-1).key };
  }

  async #plot() {
    if (!this.data) return;
    const { figure, rows } = this.data;
    const fitting = Math.min(
      this.box.clientHeight,
      AXIS_HEIGHT + MAX_ROW_HEIGHT * Math.max(rows.length, 1),
    );
    const more = {
      height: Math.max(fitting, AXIS_HEIGHT + MIN_ROW_HEIGHT * rows.length),
      dragmode: false,
    };
    const shown = this.box.clientWidth < 600 ? this.#forAPhone(figure) : figure;
    this.figure.setAttribute("aria-busy", "true");
    await plot(this.figure, shown, more);
    this.#drawMarks();
    this.#drawCursor();
    this.figure.removeAttribute("aria-busy");
  }

  // With fewer clock times, and no numbers on the bars.
  #forAPhone({ data, layout }) {
    const { tickvals, ticktext } = layout.xaxis, step = Math.ceil((tickvals?.length ?? 0) / 4);
    const thinned = (list) => list?.filter((_, at) => at % step === 0);
    const xaxis = { ...layout.xaxis, tickvals: thinned(tickvals), ticktext: thinned(ticktext) };
    return { data: data.map((trace) => ({ ...trace, text: null })), layout: { ...layout, xaxis } };
  }

  // Asks for another page only if this one does not show the selected route.
  follow() {
    const { model, connection } = this.board, { around, hidden, byStop } = model.view;
    const asked = JSON.stringify([hidden, byStop]), wanted = byStop ?? around;
    const isThere = !wanted || hidden.includes(wanted) ||
      this.data?.rows.some(([each]) => each === wanted);
    if (this.data && (!isThere || asked !== this.asked)) {
      connection.show();
    }
    this.asked = asked;
    this.#drawTools();
  }

  #drawTools() {
    if (!this.data) return;
    const { model } = this.board, { figure, previous, next, label, byStop } = this.data;
    const set = (changes) => {
      Object.assign(model, changes);
      this.follow();
    };
    const turn = (name, text, to) =>
      iconButton(name, text, () => set({ around: to }), { disabled: !to, "data-to": to });
    const key = figure.data.filter((trace) => trace.type === "bar" && trace.showlegend !== false)
      .map((trace) => {
        const { color } = trace.marker;
        return make(
          "span",
          { class: "key quiet" },
          make("i", { style: `background:${color}` }),
          trace.name,
        );
      });
    updateChildren(
      this.tools,
      key,
      model.opened &&
        button("By stop", () => set({ byStop: !model.byStop }), {
          "aria-pressed": String(model.byStop),
        }),
      !byStop && (previous || next) && [
        turn("chevron_left", "Previous routes", previous),
        make("span", { class: "quiet" }, label),
        turn("chevron_right", "Next routes", next),
      ],
    );
  }

  #stopsIn([vehicle, index]) {
    const stops = this.board.model.routes.get(vehicle)?.stops ?? [];
    return !this.data.byStop ? stops : index === null ? [] : stops.slice(index, index + 1);
  }

  #under(onPage) {
    const axes = axesOf(this.figure), { left, top } = this.figure.getBoundingClientRect();
    const row = axes && this.data.rows[Math.round(axes.valueAtY(onPage.y - top))];
    return row ? { row, stops: this.#stopsIn(row), x: onPage.x - left, axes } : null;
  }

  #stopAt(event) {
    const { stops = [], x, axes } = this.#under(pagePoint(event)) ?? {};
    const away = (stop) => Math.max(axes.x(stop.start) - x, x - axes.x(stop.end));
    return this.data?.byStop
      ? stops[0]
      : nearest(stops, away, event.pointerType === "touch" ? 10 : 4);
  }

  // A finger may be scrolling the page, so it drags only a selected stop, or after a long press.
  #press(event) {
    const { model, dragging, root } = this.board, stop = this.#stopAt(event);
    const start = this.start = pagePoint(event),
      drag = () => dragging.press(event, [stop.key], root);
    if (!event.isPrimary) return dragging.cancel();
    if (!stop) return;
    event.preventDefault(); // or Plotly would cover the page until the button is released
    if (event.pointerType !== "touch" || model.selected.includes(stop.key)) return drag();
    const resting = setTimeout(drag, LONG_PRESS_MS), giveUp = () => clearTimeout(resting);
    follow(
      event,
      (moved) => distance(pagePoint(moved), start) > dragThreshold(event) && giveUp(),
      giveUp,
    );
  }

  #click(event) {
    const { model, stage } = this.board, point = pagePoint(event);
    if (!this.start || distance(point, this.start) > 9) return;
    const stop = this.#stopAt(event), vehicle = this.#under(point)?.row[0];
    this.start = null;
    if (stop) model.pick([stop.key], event);
    else if (vehicle) model.focusOn(vehicle === model.focus ? null : vehicle);
    if (stop && model.selected.length === 1) stage.reveal(model.stopsOf()[0]);
  }

  #drawMarks() {
    const { model, editor } = this.board, axes = this.data && axesOf(this.figure);
    if (!axes) return;
    const { drag, focus } = model, keys = drag?.keys ?? model.selected, chosen = new Set(keys);
    const offers = (drag && editor.offers(keys)?.result) ?? [], height = axes.y(1) - axes.y(0);
    const box = (name, left, right, from, to = from, ...children) => {
      const across = `left:${left}px;width:${right - left}px`;
      const down = `top:${axes.y(from) - height / 2}px;height:${(to - from + 1) * height}px`;
      return make("div", { class: name, style: `${across};${down}` }, ...children);
    };
    const marks = this.data.rows.flatMap((row, at) => {
      const [vehicle] = row, isAimed = drag?.target?.vehicle === vehicle && !this.data.byStop;
      const offer = !this.data.byStop && offers.find((each) => each.vehicle === vehicle);
      return [
        box(
          classes("lane", isAimed && "aimed", focus && focus !== vehicle && !drag && "faded"),
          0,
          axes.right,
          at,
          at,
          verdictTag(offer),
        ),
        ...this.#stopsIn(row).flatMap((stop) => {
          const left = axes.x(stop.start) - 2, right = axes.x(stop.end) + 2;
          return [
            chosen.has(stop.key) && box("chosen", left, right, at),
            drag?.target?.before === stop.key && box("gap", left - 3, left, at),
            drag?.target?.after === stop.key && box("gap", right, right + 3, at),
          ];
        }),
      ];
    });
    const [opens, closes] =
      (keys.length === 1 && !this.data.byStop && model.stopsOf(keys)[0]?.window) || [];
    if (opens !== undefined) {
      const left = Math.max(axes.left, axes.x(opens)),
        right = Math.min(axes.right, axes.x(closes ?? Infinity));
      if (right > left) marks.unshift(box("window", left, right, 0, this.data.rows.length - 1));
    }
    updateChildren(this.marks, marks);
  }

  #drawCursor() {
    const { time } = this.board.model, axes = time !== null && axesOf(this.figure);
    this.cursor.hidden = !axes;
    if (axes) {
      this.cursor.style.left = `${Math.max(axes.left, Math.min(axes.right, axes.x(time)))}px`;
    }
  }
}
