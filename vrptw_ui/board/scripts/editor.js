// Sends edits to the server, and asks what an edit would cost before it is made.

export class Editor {
  // The questions about this plan, each with its answer once that has arrived.
  answers = new Map();
  stamp = "";

  constructor(board) {
    this.board = board;
    board.model.on("selection", () => this.forgetErrors());
  }

  // Resolves to true on success. `more` may be a function, for values that depend on the plan.
  async edit(action, more = {}) {
    const { connection, messages, root, stage } = this.board;
    stage?.closePopup();
    messages.showIfSlow("Working…");
    root.setAttribute("aria-busy", "true");
    const reply = await connection.ask(() => ({
      action,
      ...(more instanceof Function ? more() : more),
    }));
    root.removeAttribute("aria-busy");
    messages.show(reply);
    if (reply.error) {
      this.answers = new Map();
      this.board.model.emit("answers");
    }
    return !reply.error;
  }

  editStops(action, keys, more = {}) {
    return this.edit(action, () => ({ stops: this.board.model.refsOf(keys), ...more }));
  }

  async move(keys, target) {
    const { model } = this.board, isSelection = keys === model.selected;
    const territory = isSelection && model.asTerritory;
    const area = territory ? { asTerritory: true, outline: model.outline } : {};
    const isDone = await this.edit("move", () => ({ ...this.#placing(keys, target), ...area }));
    if (isDone && isSelection) model.select(keys.length > 1 ? [] : model.selected);
  }

  // Each of these returns a cached reply, or undefined until the "answers" event is emitted.
  offers(keys) {
    return this.#answer("offers", keys, () => ({ stops: this.board.model.refsOf(keys) }));
  }

  offer(keys, target) {
    return this.#answer("offer", [keys, target], () => this.#placing(keys, target));
  }

  swaps(vehicle) {
    return this.#answer("swaps", vehicle, () => ({ vehicle }));
  }

  ways(order) {
    return this.#answer("ways", order, () => ({ order }));
  }

  // A target is a vehicle, and may name the stop to go before or after.
  #placing(keys, { vehicle, before, after }) {
    const { model } = this.board, beside = model.stops.get(before ?? after);
    const position = beside?.vehicle === vehicle ? beside.index + Boolean(after) : null;
    return { stops: model.refsOf(keys), vehicle, position };
  }

  #answer(action, about, build) {
    const { connection, model, messages } = this.board, question = JSON.stringify([action, about]);
    if (this.stamp !== model.stamp) Object.assign(this, { answers: new Map(), stamp: model.stamp });
    const { answers } = this;
    if (answers.has(question)) return answers.get(question);
    answers.set(question, undefined);
    // A drag passes over many positions, and only the latest one needs an answer.
    connection.ask(() => ({ action, ...build() }), action === "offer" ? action : null).then(
      (reply) => {
        if (!reply) return answers.delete(question);
        if (reply.isStale) {
          messages.show({
            warning: "The plan was changed elsewhere. You now see the latest version.",
          });
        }
        answers.set(question, reply);
        model.emit("answers");
      },
    );
  }

  // An error may be temporary, for example because a solve was running.
  forgetErrors() {
    for (const [question, reply] of this.answers) if (reply?.error) this.answers.delete(question);
  }
}
