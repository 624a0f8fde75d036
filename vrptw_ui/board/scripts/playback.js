// A slider and a play button for the time of day. The overlay and the timeline follow `model.time`.
import { iconButton, make, updateChildren } from "./dom.js";

const WHOLE_DAY_MS = 30_000;

function clockText(minutes) {
  const whole = Math.floor(minutes), days = Math.floor(whole / 1440);
  const two = (number) => String(number).padStart(2, "0");
  return `${days ? `+${days} ` : ""}${two(Math.floor(whole / 60) % 24)}:${two(whole % 60)}`;
}

export class Playback {
  isPlaying = false;

  constructor(board) {
    this.model = board.model;
    const oninput = () => this.#seek(Number(this.slider.value));
    this.slider = make("input", { type: "range", "aria-label": "Time of day", step: 1, oninput });
    this.buttons = make("span");
    this.clock = make("span", { class: "clock" });
    this.element = make("div", { class: "playback" }, this.buttons, this.slider, this.clock);
    this.model.on("plan", () => this.#measure());
  }

  // Ends the playback, and removes the vehicles from the map.
  reset() {
    this.isPlaying = false;
    this.model.time = null;
    this.#draw();
  }

  #measure() {
    const drives = [...this.model.routes.values()].map((route) => route.drives).filter((each) =>
      each.length
    );
    this.first = drives.length && Math.floor(Math.min(...drives.map((each) => each[0][0])));
    this.last = drives.length && Math.ceil(Math.max(...drives.map((each) => each.at(-1)[1])));
    Object.assign(this.slider, { min: this.first, max: this.last });
    this.#draw();
  }

  #seek(time) {
    this.model.time = Math.min(time, this.last);
    this.isPlaying &&= time < this.last;
    this.#draw();
  }

  #toggle() {
    const { time } = this.model, run = this.run = {};
    this.isPlaying = !this.isPlaying;
    this.#seek(this.isPlaying && (time ?? this.last) >= this.last ? this.first : time);
    let before = performance.now();
    const step = () => {
      if (!this.isPlaying || run !== this.run || !this.element.isConnected) return;
      const now = performance.now(), passed = now - before;
      before = now;
      this.#seek(this.model.time + passed / WHOLE_DAY_MS * (this.last - this.first));
      requestAnimationFrame(step);
    };
    requestAnimationFrame(step);
  }

  #draw() {
    const { time, plan } = this.model, shown = time ?? this.first;
    const [name, label] = this.isPlaying ? ["pause", "Pause"] : ["play_arrow", "Play the day"];
    updateChildren(
      this.buttons,
      iconButton(name, label, () => this.#toggle(), { "data-id": "play" }),
      iconButton("stop", "End the playback", () => this.reset(), { disabled: time === null }),
    );
    this.slider.value = shown;
    this.clock.textContent = plan.hasClock ? clockText(shown) : Math.floor(shown);
    this.slider.setAttribute("aria-valuetext", this.clock.textContent);
    this.model.emit("time");
  }
}
