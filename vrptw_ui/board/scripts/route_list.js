// The routes, one row each. The opened one also has its actions and its stops.
import { button, classes, glyph, iconButton, make, reveal, updateChildren } from "./dom.js";
import { offerRows, swatch, verdictTag } from "./offers.js";

// A finger drags a row by its grip, and scrolls the list by the rest.
export function stopRow(board, stop, attributes, ...children) {
  const { model, dragging, root } = board, { key } = stop;
  const isFixed = stop.isMade || stop.isFrozen, target = model.drag?.target;
  const own = {
    type: "button",
    class: classes(
      "row entry",
      target?.before === key && "before",
      target?.after === key && "after",
    ),
    "aria-pressed": String(model.selected.includes(key)),
    "data-id": key,
    "data-key": key,
    onclick: (event) => {
      model.pick([key], event);
      if (model.selected.length === 1) board.stage.reveal(model.stops.get(model.selected[0]));
    },
    onpointerdown: (event) => {
      const isHeld = event.pointerType === "mouse" || event.target.closest(".grip");
      if (isHeld && !isFixed) dragging.press(event, [key], root);
    },
    ...attributes,
  };
  const mark = stop.outcome === "failed"
    ? "close"
    : stop.isMade
    ? "check"
    : isFixed
    ? "lock"
    : "drag_indicator";
  return make("button", own, make("span", { class: "grip" }, glyph(mark)), ...children);
}

export class RouteList {
  // The route for which another driver is being chosen.
  swapping = null;

  constructor(board) {
    this.board = board;
    this.element = make("div", { class: "routes", role: "group", "aria-label": "Routes" });
    board.model.on("plan routes selection drag answers", () => this.draw());
    board.model.on("routes selection", () => requestAnimationFrame(() => this.#revealSelection()));
  }

  draw() {
    const { model, editor } = this.board;
    const offers = (model.drag && editor.offers(model.drag.keys)?.result) ?? [];
    const offerOf = new Map(offers.map((offer) => [offer.vehicle, offer]));
    if (this.swapping !== model.opened) this.swapping = null;
    const rows = [...model.routes.values()].flatMap((route) => [
      this.#heading(route, offerOf.get(route.vehicle)),
      ...(route.vehicle === model.opened ? this.#opened(route) : []),
    ]);
    const idle = model.plan.idle.map(({ vehicle, name }) =>
      make(
        "div",
        { class: this.#headingClass(vehicle), "data-vehicle": vehicle },
        make(
          "div",
          { class: "row" },
          swatch(null),
          make("span", { class: "title" }, name),
          verdictTag(offerOf.get(vehicle)),
          make("span", { class: "quiet" }, "Unused"),
        ),
      )
    );
    updateChildren(this.element, rows, idle);
  }

  // Scrolls the list during a drag near its top or bottom edge. Returns true if it scrolled.
  scrollNear({ x, y }) {
    const { left, right, top, bottom } = this.element.getBoundingClientRect();
    const before = this.element.scrollTop;
    if (x > left && x < right && y > top && y < bottom) {
      this.element.scrollTop += y < top + 14 ? -12 : y > bottom - 14 ? 12 : 0;
    }
    return this.element.scrollTop !== before;
  }

  #revealSelection() {
    const find = (selector) => this.element.querySelector(selector);
    const heading = find("[aria-expanded=true]")?.getBoundingClientRect().height;
    reveal(this.element, find(".entry[aria-pressed=true]") ?? find(".actions"), heading);
  }

  #headingClass(vehicle) {
    const { drag, hidden } = this.board.model;
    return classes(
      "heading",
      drag?.target?.vehicle === vehicle && "aimed",
      hidden.has(vehicle) && "off",
    );
  }

  #heading(route, offer) {
    const { model } = this.board, { vehicle, name } = route, isHidden = model.hidden.has(vehicle);
    const broken = route.rules.length &&
      make("span", { class: "verdict breaks" }, `⚠ ${route.rules[0]}`);
    const own = {
      type: "button",
      class: "row",
      "aria-expanded": String(model.opened === vehicle),
      "data-id": `route ${vehicle}`,
      onclick: () => this.#toggle(vehicle),
    };
    return make(
      "div",
      { class: this.#headingClass(vehicle), "data-vehicle": vehicle },
      make(
        "button",
        own,
        swatch(route),
        make("b", { class: "title" }, name, route.isLocked && glyph("lock")),
        offer ? verdictTag(offer) : [broken, make("span", {}, route.cost)],
        make("span", { class: "second quiet" }, route.figures),
      ),
      iconButton(
        isHidden ? "visibility_off" : "visibility",
        `${isHidden ? "Show" : "Hide"} ${name}`,
        () => model.toggleHidden(vehicle),
        { "data-id": `hide ${vehicle}` },
      ),
    );
  }

  #toggle(vehicle) {
    const { model, stage } = this.board, isFocused = model.focus === vehicle;
    stage.closePopup();
    model.select([]);
    model.focusOn(isFocused ? null : vehicle);
    stage.fit(isFocused ? undefined : model.routes.get(vehicle).legs.flat());
  }

  #opened({ vehicle, stops, isLocked }) {
    const { model, editor } = this.board, isSwapping = this.swapping === vehicle;
    const does = (action) => () => editor.edit(action, { vehicle });
    const setSwapping = (value) => {
      this.swapping = value;
      this.draw();
    };
    const actions = make(
      "div",
      { class: "actions", "data-vehicle": vehicle },
      button("Re-sequence", does("resequence"), {
        title: "Finds the best sequence for these stops",
      }),
      button("Reverse", does("reverse")),
      button("Swap drivers", () => setSwapping(isSwapping ? null : vehicle), {
        "aria-pressed": String(isSwapping),
      }),
      button(
        isLocked ? "Unlock route" : "Lock route",
        does(isLocked ? "unlock route" : "lock route"),
        {
          "data-id": "lock route",
        },
      ),
    );
    if (isSwapping) {
      const swap = (other) => {
        setSwapping(null);
        editor.edit("swap", { vehicle: model.opened, other });
      };
      const label = make("p", {}, make("b", {}, "Swap with"));
      return [
        actions,
        label,
        ...offerRows(model, editor.swaps(vehicle), swap, { except: vehicle }),
      ];
    }
    return [
      actions,
      ...stops.flatMap((stop, at) => [
        at && stop.trip !== stops[at - 1].trip &&
        make("div", { class: "trip quiet" }, `Trip ${stop.trip}`),
        stopRow(
          this.board,
          stop,
          { "data-vehicle": vehicle },
          make(
            "span",
            { class: "title" },
            `${at + 1}. ${stop.title}`,
            stop.isHeld && glyph("lock"),
          ),
          stop.broken.length &&
            make("span", { class: "verdict breaks", title: stop.broken[0] }, "⚠"),
          make("span", { class: "quiet" }, stop.clock),
        ),
      ]),
    ];
  }
}
