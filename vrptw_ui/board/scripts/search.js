// "Find an order": every word typed must be somewhere in the order, whatever its case or accents.
import { make, reveal } from "./dom.js";

const MAX_MATCHES = 30;

function normalised(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

export class Search {
  choices = [];
  at = 0;

  constructor(board) {
    this.board = board;
    this.input = make("input", {
      type: "text",
      role: "combobox",
      placeholder: "Find an order",
      "aria-label": "Find an order",
      "aria-controls": "board-matches",
      "aria-expanded": "false",
      autocomplete: "off",
      oninput: () => this.#find(),
      onclick: () => this.#find(),
      onblur: () => this.#showChoices([]),
      onkeydown: (event) => this.#press(event),
    });
    // The input keeps the focus, or the list would be gone before the click.
    const onmousedown = (event) => event.preventDefault();
    this.matches = make("div", {
      id: "board-matches",
      class: "matches",
      role: "listbox",
      onmousedown,
    });
    this.element = make("div", { class: "search" }, this.input, this.matches);
  }

  #find() {
    const { model } = this.board,
      typed = normalised(this.input.value.trim()),
      words = typed.split(/\s+/);
    if (!typed) return this.#showChoices([]);
    const has = (text) => words.every((word) => text.includes(word));
    const textOf = (stop) =>
      stop.text ??= normalised([stop.title, ...stop.lines, ...stop.columns].join("\n"));
    const rank = (stop) =>
      normalised(stop.order) === typed ? 0 : has(normalised(stop.title)) ? 1 : 2;
    const found = [...model.stops.values()].filter((stop) => has(textOf(stop))).sort((a, b) =>
      rank(a) - rank(b)
    );
    const choices = found.slice(0, MAX_MATCHES).map((stop) => {
      const where = stop.vehicle ? `${model.nameOf(stop.vehicle)} ${stop.clock}` : "Not served";
      const lines = rank(stop) < 2 ? [] : [...stop.lines, ...stop.columns];
      const line = lines.find((each) => words.some((word) => normalised(each).includes(word)));
      return { title: stop.title, where, line, stops: [stop] };
    });
    const all = { title: `Select all ${found.length.toLocaleString("en")} matches`, stops: found };
    const none = { title: "No order matches", stops: [] };
    this.#showChoices(found.length > 1 ? [...choices, all] : found.length ? choices : [none]);
  }

  #showChoices(choices) {
    this.choices = choices;
    this.matches.replaceChildren(...choices.map((choice, at) =>
      make(
        "div",
        {
          class: "row",
          role: "option",
          id: `board-match-${at}`,
          onclick: () => this.#choose(choice),
        },
        make("span", { class: "title" }, choice.title),
        make("span", { class: "quiet" }, choice.where),
        choice.line && make("span", { class: "second quiet" }, choice.line),
      )
    ));
    this.input.setAttribute("aria-expanded", String(choices.length > 0));
    this.#highlight(0);
  }

  #highlight(at) {
    const options = [...this.matches.children];
    this.at = options.length && (at + options.length) % options.length;
    options.forEach((option, each) =>
      option.setAttribute("aria-selected", String(each === this.at))
    );
    this.input.setAttribute("aria-activedescendant", options[this.at]?.id ?? "");
    reveal(this.matches, options[this.at]);
  }

  #press(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && !this.choices.length) this.#find();
    else if (step) this.#highlight(this.at + step);
    else if (event.key === "Enter") this.#choose(this.choices[this.at]);
    else if (event.key === "Escape") this.#showChoices([]);
    else return;
    event.preventDefault();
  }

  #choose(choice) {
    const { model, stage, card } = this.board;
    const stops = model.stopsOf(choice?.stops.map((stop) => stop.key) ?? []);
    if (!stops.length) return;
    this.input.value = "";
    model.select(stops.map((stop) => stop.key));
    if (stops.length === 1) stage.zoomTo(stops[0]);
    else stage.fit(stops.map((stop) => stop.point));
    card.element.focus({ preventScroll: true });
    // On a phone, the card lies below the map.
    if (card.element.getBoundingClientRect().top > innerHeight - 150) this.element.scrollIntoView();
  }
}
