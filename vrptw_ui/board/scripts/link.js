// The line to server.py. One request is out at a time, and any reply may bring a newer plan.

// After an edit, the rest of the page catches up once the board has been left alone for this long.
const IDLE_MS = 900;

export class Link {
  queue = [];
  out = null;
  isPageBehind = false;
  isNewsFromElsewhere = false;

  constructor(board) {
    this.board = board;
    this.prefix = Math.random().toString(36).slice(2);
    this.count = 0;
  }

  // `build` makes the request when its turn comes, so that it names stops as they are by then.
  // A request that still waits gives way to a later one in the same slot, and resolves to null.
  ask(build, slot = null) {
    const outdated = slot && this.queue.find((waiting) => waiting.slot === slot);
    this.queue = this.queue.filter((waiting) => waiting !== outdated);
    outdated?.resolve(null);
    return new Promise((resolve) => {
      this.queue.push({ build, slot, resolve });
      this.#next();
    });
  }

  show() {
    return this.ask(() => ({ action: "show" }), "show");
  }

  // The day has changed elsewhere. This waits only for a drag or an open menu.
  catchUp() {
    this.isNewsFromElsewhere = !this.isPageBehind;
    this.isPageBehind = true;
    this.#refresh();
  }

  // Streamlit calls this whenever the page has run.
  receive(data, setStateValue) {
    this.setStateValue = setStateValue;
    if (this.out && data.answered === this.out.id) {
      const { resolve, action } = this.out, reply = JSON.parse(data.reply), { model } = this.board;
      const isNews = model.stamp && reply.stamp !== model.stamp;
      this.isPageBehind ||= Boolean(isNews) && !["show", "refresh"].includes(action);
      this.out = null;
      model.stamp = reply.stamp;
      this.board.take(reply);
      resolve(reply);
    }
    if (!this.out && !this.queue.length && data.stamp !== this.board.model.stamp) this.show();
    this.#next();
  }

  // Running the page takes a moment, which a pointer on its way to the next stop would notice.
  waitForQuiet() {
    clearTimeout(this.timer);
    if (!this.out && this.isPageBehind) this.timer = setTimeout(() => this.#refresh(), IDLE_MS);
  }

  close() {
    clearTimeout(this.timer);
  }

  #next() {
    const { model, root } = this.board;
    if (!this.out && this.queue.length) {
      const { build, resolve } = this.queue.shift(), id = `${this.prefix}-${++this.count}`;
      const request = { id, stamp: model.stamp, view: model.view, ...build() };
      this.out = { id, resolve, action: request.action };
      this.setStateValue("request", request);
    }
    root.dataset.waiting = Boolean(this.out || this.isPageBehind);
    this.waitForQuiet();
  }

  async #refresh() {
    if (this.board.dragging.isPressed) return this.waitForQuiet();
    // It would close a menu, or clear a field of a form.
    const menus =
      "[role=dialog], [role=menu], [data-testid=stPopoverBody], [role=listbox]:not(.matches)";
    const isEditing = this.board.card.mode === "form" && !this.board.card.element.hidden;
    if (document.querySelector(menus) || isEditing) {
      this.board.root.dataset.waiting = false;
      return this.waitForQuiet();
    }
    this.isPageBehind = false;
    // Holding the board still can scroll the day's buttons away, which only work on it is worth.
    if (!this.isNewsFromElsewhere || this.board.root.matches(":hover")) {
      this.board.frame.holdStill();
    }
    this.isNewsFromElsewhere = false;
    const reply = await this.ask(() => ({ action: "refresh" }));
    if (reply.error || reply.message) this.board.messages.say(reply);
  }
}
