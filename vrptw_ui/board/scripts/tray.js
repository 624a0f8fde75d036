// What needs attention: broken rules, and the orders that no route serves.
import { button, counted, make, reveal, updateChildren } from "./dom.js";
import { stopRow } from "./route_list.js";

// Further orders can be found with the search box.
const MAX_LISTED = 200;

export class Tray {
  constructor(board) {
    this.board = board;
    // A selection collapses the lists, to leave room for its card.
    const onclick = (event) => {
      if (!board.model.selected.length) return;
      event.target.parentElement.open = false; // the click then toggles it open
      board.model.select([]);
    };
    this.parts = ["broken", "missed", "skipped"].map((name) => {
      const title = make("summary", { onclick }), rows = make("div", { class: "rows" });
      const element = make(
        "details",
        { class: name, open: name !== "skipped", hidden: true },
        title,
        rows,
      );
      return { title, rows, element };
    });
    this.element = make("div", { class: "tray" }, this.parts.map((part) => part.element));
    board.model.on("plan selection", () => this.draw());
  }

  draw() {
    const { model, editor } = this.board, { broken, unserved, skippedFor, postpone } = model.plan;
    const missed = unserved.filter((stop) => !stop.isOptional);
    const skipped = unserved.filter((stop) => stop.isOptional);
    const are = (list, thing) =>
      `${counted(list.length, thing)} ${list.length === 1 ? "is" : "are"}`;
    const rules = broken.length === 1 ? "a rule" : counted(broken.length, "rule");
    const tomorrow = postpone &&
      make("div", { class: "actions" }, button(postpone, () => editor.edit("postpone")));
    this.#fill(0, `This plan breaks ${rules}`, broken, (each) => this.#rule(each));
    this.#fill(
      1,
      `${are(missed, "order")} not served`,
      missed,
      (stop) => this.#order(stop),
      tomorrow,
    );
    const price = `${are(skipped, "optional order")} skipped, at a cost of ${skippedFor}`;
    this.#fill(2, price, skipped, (stop) => this.#order(stop));
  }

  #fill(at, text, items, rowOf, first) {
    const { title, rows, element } = this.parts[at], unlisted = items.length - MAX_LISTED;
    const more = unlisted > 0 &&
      make("p", { class: "quiet" }, `and ${unlisted.toLocaleString("en")} more`);
    element.hidden = !items.length;
    title.textContent = items.length ? text : "";
    updateChildren(rows, first, items.slice(0, MAX_LISTED).map(rowOf), more);
    reveal(rows, rows.querySelector("[aria-pressed=true]"));
  }

  #rule({ vehicle, who, text }) {
    const onclick = () => vehicle && this.board.model.focusOn(vehicle);
    return make(
      "button",
      { type: "button", class: "row rule", onclick },
      make("span", {}, who && make("b", {}, `${who}: `), text),
    );
  }

  #order(stop) {
    const why = make("span", { class: "second quiet" }, stop.why);
    return stopRow(
      this.board,
      stop,
      { title: stop.why },
      make("span", { class: "title" }, stop.title),
      why,
    );
  }
}
