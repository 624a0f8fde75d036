// The connection to server.py. It sends one request at a time. Any reply may have a newer plan.

// After an edit, the rest of the page is refreshed once the board has been idle for this long.
const IDLE_MS = 900;

export class Connection {
  queue = [];
  pending = null;
  isPageBehind = false;
  wasChangedElsewhere = false;

  constructor(board) {
    this.board = board;
    this.prefix = Math.random().toString(36).slice(2);
    this.count = 0;
  }

  // `build` makes the request when its turn comes, so that it names stops as they are by then.
  // A queued request is replaced by a later one in the same slot, and then resolves to null.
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

  // Refreshes the page now, unless a drag is in progress or a menu is open.
  refreshNow() {
    this.wasChangedElsewhere = !this.isPageBehind;
    this.isPageBehind = true;
    this.#refresh();
  }

  // Streamlit calls this whenever the page has run.
  receive(data, setStateValue) {
    this.setStateValue = setStateValue;
    if (this.pending && data.answered === this.pending.id) {
      const { resolve, action } = this.pending,
        reply = JSON.parse(data.reply),
        { model } = this.board;
      const hasChanged = model.stamp && reply.stamp !== model.stamp;
      this.isPageBehind ||= Boolean(hasChanged) && !["show", "refresh"].includes(action);
      this.pending = null;
      model.stamp = reply.stamp;
      this.board.applyReply(reply);
      resolve(reply);
    }
    if (!this.pending && !this.queue.length && data.stamp !== this.board.model.stamp) this.show();
    this.#next();
  }

  // A refresh takes a moment, so it is delayed while the user is working on the board.
  refreshWhenIdle() {
    clearTimeout(this.timer);
    if (!this.pending && this.isPageBehind) this.timer = setTimeout(() => this.#refresh(), IDLE_MS);
  }

  close() {
    clearTimeout(this.timer);
  }

  #next() {
    const { model, root } = this.board;
    if (!this.pending && this.queue.length) {
      const { build, resolve } = this.queue.shift(), id = `${this.prefix}-${++this.count}`;
      const request = { id, stamp: model.stamp, view: model.view, ...build() };
      this.pending = { id, resolve, action: request.action };
      this.setStateValue("request", request);
    }
    root.dataset.waiting = Boolean(this.pending || this.isPageBehind);
    this.refreshWhenIdle();
  }

  async #refresh() {
    if (this.board.dragging.isPressed) return this.refreshWhenIdle();
    // A refresh would close a menu, or clear a field of a form.
    const menus =
      "[role=dialog], [role=menu], [data-testid=stPopoverBody], [role=listbox]:not(.matches)";
    const isEditing = this.board.card.mode === "form" && !this.board.card.element.hidden;
    if (document.querySelector(menus) || isEditing) {
      this.board.root.dataset.waiting = false;
      return this.refreshWhenIdle();
    }
    this.isPageBehind = false;
    // Holding the board still can scroll the day's buttons away, so only do it during work on it.
    if (!this.wasChangedElsewhere || this.board.root.matches(":hover")) {
      this.board.layout.holdStill();
    }
    this.wasChangedElsewhere = false;
    const reply = await this.ask(() => ({ action: "refresh" }));
    if (reply.error || reply.message) this.board.messages.show(reply);
  }
}
