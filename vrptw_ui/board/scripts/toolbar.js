// Undo, redo and the board's menu beside the search box, and the buttons on the map.
import { button, iconButton, make, updateChildren } from "./dom.js";

const HELP = [
  ["Drag a stop", "onto a route, or to a position in its list or timeline row"],
  ["Shift+drag", "selects several stops. You can also press, hold and draw around them"],
  ["Ctrl+click", "adds a stop to the selection"],
  ["Alt+↑, Alt+↓", "move the selected stop earlier or later"],
  ["Ctrl+Z, Ctrl+Y", "undo and redo"],
  ["/", "finds an order"],
  ["Esc", "cancels a drag, or clears the selection"],
];

export class Toolbar {
  isOpen = false;

  constructor(board) {
    this.board = board;
    this.element = make("div", { class: "history" });
    this.onMap = make("div", { class: "map-tools" });
    this.element.addEventListener(
      "focusout",
      () => setTimeout(() => this.element.contains(document.activeElement) || this.close()),
    );
    board.model.on("plan routes lasso", () => this.draw());
  }

  close() {
    const wasOpen = this.isOpen;
    this.isOpen = false;
    if (wasOpen) this.draw();
    return wasOpen;
  }

  draw() {
    const { model, editor, gestures, stage } = this.board;
    const toggle = () => {
      this.isOpen = !this.isOpen;
      this.draw();
    };
    updateChildren(
      this.element,
      iconButton("undo", "Undo", () => editor.edit("undo"), { disabled: !model.plan.undo }),
      iconButton("redo", "Redo", () => editor.edit("redo"), { disabled: !model.plan.redo }),
      iconButton("help", "Help and more", toggle, { "aria-expanded": String(this.isOpen) }),
      this.isOpen && this.#menu(),
    );
    const lasso = { "aria-pressed": String(gestures.isLassoOn), title: "Lasso (or Shift+drag)" };
    updateChildren(
      this.onMap,
      stage.isMap &&
        iconButton("lasso_select", "Lasso", () => gestures.setLasso(!gestures.isLassoOn), lasso),
      iconButton("fit_screen", "Show all routes", () => this.#showAll()),
      model.plan.isLaidOut &&
        make("span", { class: "quiet" }, "Positions are estimated from the matrix"),
    );
  }

  #showAll() {
    const { model, stage } = this.board;
    model.hidden.clear();
    model.focusOn(null);
    stage.fit();
  }

  #menu() {
    const { model, editor } = this.board;
    const item = (label, action, more) =>
      button(label, () => {
        this.close();
        editor.edit(action, more);
      });
    const owners = new Map(model.plan.territories.map(({ vehicle, name }) => [vehicle, name]));
    return make(
      "div",
      { class: "menu", tabindex: -1 },
      HELP.map(([keys, effect]) => make("p", {}, make("b", {}, keys), ` ${effect}`)),
      make(
        "div",
        { class: "actions" },
        model.plan.hasDecisions && item("Release all locks and manual edits", "release all"),
        [...owners].map(([vehicle, name]) =>
          item(`Remove the territory of ${name}`, "forget territory", { vehicle })
        ),
      ),
    );
  }
}
