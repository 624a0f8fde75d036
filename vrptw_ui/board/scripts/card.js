// The selected stops: what they are, what can be done with them, and who could take them.
import { button, counted, iconButton, make, updateChildren } from "./dom.js";
import { offerRows } from "./offers.js";
import { orderForm } from "./order_form.js";

const MAX_NAMED = 6;

export class Card {
  // "form" or "room" replaces the list of drivers, and "more" shows the less common actions.
  mode = null;

  constructor(board) {
    this.board = board;
    this.head = make("div", { class: "head" });
    this.list = make("div", { class: "rows", role: "group" });
    const own = { class: "card", tabindex: -1, "aria-label": "Selection", hidden: true };
    this.element = make("section", own, this.head, this.list);
    this.list.addEventListener("keydown", (event) => {
      if (event.key === "Escape" && this.mode === "form") this.#show(null);
    });
    board.model.on("selection", () => this.#show(null));
    board.model.on("plan answers", () => this.draw());
  }

  #show(mode) {
    this.mode = mode;
    this.stamp = this.board.model.stamp;
    this.list.scrollTop = 0;
    this.draw();
  }

  draw() {
    const { model } = this.board, stops = model.stopsOf(), [stop] = stops;
    if (!stop && this.element.contains(document.activeElement)) {
      this.board.root.focus({ preventScroll: true });
    }
    this.element.hidden = !stop;
    if (this.mode === "form" && this.stamp !== model.stamp) this.mode = null;
    if (!stop) return;
    if (this.mode === "room" && stop.vehicle) this.mode = null;
    const isAlone = stops.length === 1,
      title = isAlone ? stop.title : `${counted(stops.length, "stop")} selected`;
    const close = iconButton("close", "Clear the selection", () => model.select([]));
    const label = { form: "Edit the order", room: "Ways to make room" }[this.mode] ?? "Move to";
    updateChildren(
      this.head,
      make("div", { class: "row" }, make("b", { class: "title", title }, title), close),
      isAlone ? this.#about(stop) : this.#aboutSeveral(stops),
      this.#actions(stops),
      this.mode === "more" && this.#moreActions(stops),
      !isAlone && this.board.stage.isMap && this.#territory(),
      make("div", { class: "label" }, label),
    );
    this.list.setAttribute("aria-label", label);
    if (this.mode !== "form") {
      updateChildren(this.list, this.mode === "room" ? this.#ways(stop) : this.#drivers());
    }
  }

  #about(stop) {
    const where = stop.vehicle
      ? `${this.board.model.nameOf(stop.vehicle)}, stop ${stop.index + 1}`
      : "Not served";
    const problem = [...stop.broken, stop.why, stop.remedy].filter(Boolean).join(" ");
    const facts = [where, ...stop.lines, ...stop.columns].join(" · ");
    return make(
      "div",
      { class: "about" },
      problem && make("p", { class: "alert" }, problem),
      make("p", {}, facts),
    );
  }

  #aboutSeveral(stops) {
    const { model } = this.board;
    const shares = [...Map.groupBy(stops, (stop) => stop.vehicle)].map(([vehicle, own]) =>
      `${own.length} ${vehicle ? `with ${model.nameOf(vehicle)}` : "not served"}`
    );
    const each = (stop) =>
      button(stop.title, () => model.select([stop.key]), { class: "link", "data-key": stop.key });
    const names = stops.length <= MAX_NAMED && make("p", {}, stops.map(each));
    return make("div", { class: "about" }, make("p", {}, shares.join(", ")), names);
  }

  #editHandler(action) {
    return () => this.board.editor.editStops(action, this.board.model.selected);
  }

  #modeButton(label, mode, then) {
    const toggle = () => {
      this.#show(this.mode === mode ? null : mode);
      if (this.mode) then?.();
    };
    return button(label, toggle, { "aria-pressed": String(this.mode === mode) });
  }

  #actions(stops) {
    const isAlone = stops.length === 1, isServed = stops.some((stop) => stop.vehicle);
    const isHeld = stops.some((stop) => stop.isHeld), isOpen = !stops.some((stop) => stop.isMade);
    const lock = { "data-id": "lock", title: "A locked order stays with its driver" };
    return make(
      "div",
      { class: "actions" },
      isAlone && !isServed && this.#modeButton("Make room", "room"),
      (isServed || isHeld) && isOpen &&
        button(isHeld ? "Unlock" : "Lock", this.#editHandler(isHeld ? "release" : "lock"), lock),
      isOpen && stops.some((stop) => stop.vehicle || !stop.isByHand) &&
        button("Leave out", this.#editHandler("leave out")),
      !stops.some((stop) => stop.outcome) &&
        button(isAlone ? "Cancel order" : "Cancel orders", this.#editHandler("cancel")),
      isAlone && this.#modeButton("Edit", "form", () => this.#openForm()),
      ((isAlone && isServed) || stops.some((stop) => stop.isByHand)) &&
        this.#modeButton("More", "more"),
    );
  }

  #moreActions(stops) {
    const { model, editor } = this.board, isInRoute = stops.length === 1 && stops[0].vehicle;
    const lockUpTo = () =>
      editor.edit("lock route", () => {
        const [{ vehicle, index }] = model.stopsOf();
        return { vehicle, first: index + 1 };
      });
    return make(
      "div",
      { class: "actions" },
      isInRoute && [
        button("Move earlier", () => this.shift(-1), { title: "Alt+↑", "data-repeats": true }),
        button("Move later", () => this.shift(1), { title: "Alt+↓", "data-repeats": true }),
        button("Lock the route up to here", lockUpTo),
      ],
      stops.some((stop) => stop.isByHand) &&
        button("Let Solve decide", this.#editHandler("release")),
    );
  }

  // Moves the selected stop one position earlier or later in its route.
  shift(step) {
    const { model, editor } = this.board, keys = model.selected;
    if (keys.length !== 1 || !model.stopsOf()[0].vehicle) return;
    editor.edit("move", () => {
      const [{ vehicle, index }] = model.stopsOf(keys);
      return { stops: model.refsOf(keys), vehicle, position: index + (step < 0 ? -1 : 2) };
    });
  }

  #territory() {
    const { model } = this.board;
    const onchange = (event) => {
      model.asTerritory = event.target.checked;
      this.draw();
    };
    const box = make("input", {
      type: "checkbox",
      "data-id": "territory",
      checked: model.asTerritory,
      onchange,
    });
    return make("label", { class: "tick" }, box, "Keep this area as the driver's territory");
  }

  #drivers() {
    const { model, editor } = this.board;
    const choose = (vehicle) => editor.move(model.selected, { vehicle });
    return offerRows(model, editor.offers(model.selected), choose, { keeps: model.asTerritory });
  }

  #ways(stop) {
    const { editor } = this.board, reply = editor.ways(stop.order);
    if (!reply?.result) return [make("p", { class: "quiet" }, reply?.error ?? "Looking for room…")];
    if (!reply.result.length) {
      return [
        make(
          "p",
          {},
          `No way was found to serve this order without breaking a rule. ${stop.remedy}`,
        ),
      ];
    }
    return reply.result.map(({ steps, price }, way) =>
      make(
        "button",
        {
          type: "button",
          class: "row way",
          "data-id": `way ${way}`,
          onclick: () => editor.edit("make room", { order: stop.order, way }),
        },
        make("span", {}, steps.map((step) => make("div", {}, step))),
        make("span", { class: "verdict fits" }, price),
      )
    );
  }

  async #openForm() {
    const { model, connection, editor } = this.board, keys = model.selected;
    this.list.replaceChildren();
    const reply = await connection.ask(() => ({ action: "form", stops: model.refsOf(keys) }));
    if (this.mode !== "form") return;
    if (!reply.result) return this.#show(null);
    const save = async (values) => {
      if (await editor.editStops("change", keys, { values })) this.#show(null);
    };
    this.list.replaceChildren(orderForm(reply.result, save));
    this.list.querySelector("input").focus({ preventScroll: true });
  }
}
