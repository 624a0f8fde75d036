// The result of the last edit. It lies over the map, so that nothing moves when it appears.
import { button, iconButton, make } from "./dom.js";

const SHOWN_MS = 8000, SLOW_MS = 500;

export class Messages {
  constructor(board) {
    this.board = board;
    this.element = make("div", { class: "message", role: "status" });
  }

  // An error stays until it is closed, or until the next message.
  show(reply) {
    const { message, price, note, warning, error, isSaved } = reply;
    this.clear();
    this.element.dataset.tone = error ? "error" : warning ? "warning" : "";
    const parts = [
      error ?? message,
      price && make("b", {}, `${price}${note || warning ? "." : ""}`),
      note,
      warning,
    ].filter(Boolean);
    const text = make("span", {}, parts.flatMap((part) => [part, " "]));
    const undo = isSaved && button("Undo this", () => this.board.editor.edit("undo"));
    const close = iconButton("close", "Close the message", () => this.clear());
    this.element.append(...[text, undo, close].filter(Boolean));
    if (!error) this.timer = setTimeout(() => this.clear(), SHOWN_MS);
  }

  showIfSlow(message) {
    this.clear();
    this.timer = setTimeout(() => this.show({ message }), SLOW_MS);
  }

  clear() {
    clearTimeout(this.timer);
    this.element.replaceChildren();
  }
}
