// The driver's day: the route last received from the server, plus the taps not yet sent.
import { Saved } from "./storage.js";

const POLL_MS = 5000;
const TIMEOUT_MS = 15_000;
export const base = location.pathname;

export class Day {
  isOffline = false;
  isGone = false;
  #isSyncing = false;
  #mustSyncAgain = false;

  constructor(embedded, onChange) {
    this.onChange = onChange;
    this.saved = new Saved(embedded);
    // With no signal, the page may be an older copy than the route that was saved since.
    const kept = this.saved.get("route");
    this.route = kept && kept.now >= embedded.now ? kept : embedded;
    const syncIfNeeded = () => (!document.hidden || this.taps.length) && this.sync();
    setInterval(syncIfNeeded, POLL_MS);
    addEventListener("online", syncIfNeeded);
    document.addEventListener("visibilitychange", syncIfNeeded);
  }

  get taps() {
    return this.saved.all("tap ").sort((a, b) => a.turn - b.turn);
  }

  get refused() {
    return this.saved.all("refused ");
  }

  get stops() {
    const stops = this.route.stops.map((stop) => ({ ...stop }));
    this.taps.forEach((tap) => this.#apply(tap, stops));
    const lost = stops.filter((stop) => stop.kind === "collect" && stop.outcome === "failed");
    for (const stop of stops) {
      stop.lacksGoods = stop.kind === "order" && lost.some((other) => other.order === stop.order);
    }
    return stops;
  }

  get hasChanged() {
    const { version, removed, stops } = this.route;
    const isRead = this.saved.get("read") === this.#edition;
    return !isRead && version > 1 && (removed.length > 0 || stops.some((stop) => stop.mark));
  }

  // By the server's clock, in minutes from the day's midnight.
  minutesAt(time) {
    return this.route.now + (time - (this.route.receivedAt ?? time)) / 60_000;
  }

  report(stop, outcome, more = {}) {
    const id = crypto.getRandomValues(new Uint32Array(4)).join("-");
    const turn = (this.taps.at(-1)?.turn ?? 0) + 1;
    const tap = { id, turn, at: Date.now(), stop: stop.key, name: stop.name, outcome, ...more };
    this.saved.set(`tap ${id}`, tap);
    this.onChange();
    this.sync();
  }

  confirmChanges() {
    this.saved.set("read", this.#edition);
    this.onChange();
    this.sync();
  }

  forgetRefused() {
    this.refused.forEach((tap) => this.saved.remove(`refused ${tap.id}`));
    this.onChange();
  }

  async sync() {
    this.#mustSyncAgain = this.#isSyncing;
    if (this.#isSyncing || this.isGone) return;
    this.#isSyncing = true;
    try {
      for (let tap; (tap = this.taps[0]);) await this.#send(tap);
      await this.#fetchRoute();
      this.isOffline = false;
    } catch (error) {
      console.info("Trying again soon.", error);
      this.isOffline = true;
    }
    this.#isSyncing = false;
    this.onChange();
    if (this.#mustSyncAgain) this.sync();
  }

  get #edition() {
    return `${this.route.version} ${this.route.sentAt}`;
  }

  // A tap is deleted only after the server answers. The server ignores an id that it already has.
  async #send(tap) {
    const { id, stop, outcome, reason, note } = tap, age = (Date.now() - tap.at) / 1000;
    const reply = await this.#ask("reports", { id, stop, outcome, reason, note, age });
    if (reply.isStored) this.#apply(tap, this.route.stops);
    else this.saved.set(`refused ${id}`, tap);
    this.saved.set("route", this.route);
    this.saved.remove(`tap ${id}`);
  }

  async #fetchRoute() {
    this.route = { ...await this.#ask("route"), receivedAt: Date.now() };
    this.saved.set("route", this.route);
    const { version, seenVersion } = this.route;
    const isDriversView = location.hash !== "#preview"; // not the dispatcher's preview
    if (isDriversView && version !== seenVersion && !this.hasChanged && !this.taps.length) {
      await this.#ask("seen", { version });
    }
  }

  // Throws unless our server gave a final answer. A Wi-Fi sign-in page, for example, is not one.
  async #ask(path, body) {
    const response = await fetch(`${base}/${path}`, {
      method: body ? "POST" : "GET",
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout?.(TIMEOUT_MS),
    });
    const reply = await response.json();
    this.isGone = response.status === 404 && Boolean(reply.problems);
    if (this.isGone) this.saved.remove("route");
    const isRefusal = body && reply.problems && [403, 413, 422].includes(response.status);
    if (isRefusal || reply.isStored || reply.stops) return reply;
    throw new Error(`The server answered ${response.status}.`);
  }

  #apply({ stop: key, outcome, at }, stops) {
    const stop = stops.find((each) => each.key === key);
    if (!stop) return;
    stop.outcome = outcome === "open" ? undefined : outcome;
    stop.reportedAt = this.minutesAt(at);
  }
}
