// Data that survives a reload. Each tap has its own key, so two tabs cannot overwrite each other.

const PREFIX = "vrptw ";
const KEPT_MS = 14 * 24 * 3600_000;

export class Saved {
  // What the browser refused to save, as in some private modes.
  unsaved = new Map();

  // Keyed by driver and day, not by link, so a new link sends the reports that the old one left.
  constructor({ date, driver }) {
    this.prefix = `${PREFIX}${date} ${JSON.stringify(driver)} `;
    const dateOf = (key) => Date.parse(key.split(" ")[1]);
    const isOld = (key) => key.endsWith(" route") && dateOf(key) < Date.parse(date) - KEPT_MS;
    this.#keys(PREFIX).filter(isOld).forEach((key) => localStorage.removeItem(key));
  }

  get(name) {
    const key = this.prefix + name;
    if (this.unsaved.has(key)) return this.unsaved.get(key);
    return this.#keys(key).includes(key) ? JSON.parse(localStorage.getItem(key)) : null;
  }

  set(name, value) {
    try {
      localStorage.setItem(this.prefix + name, JSON.stringify(value));
      this.unsaved.delete(this.prefix + name);
    } catch {
      this.unsaved.set(this.prefix + name, value);
    }
  }

  remove(name) {
    const key = this.prefix + name;
    this.unsaved.delete(key);
    if (this.#keys(key).includes(key)) localStorage.removeItem(key);
  }

  all(kind) {
    const start = this.prefix + kind;
    const keys = new Set([...this.#keys(start), ...this.unsaved.keys()]);
    const names = [...keys].filter((key) => key.startsWith(start));
    return names.map((key) => this.get(key.slice(this.prefix.length))).filter(Boolean);
  }

  #keys(start) {
    try {
      return Object.keys(localStorage).filter((key) => key.startsWith(start));
    } catch {
      return []; // storage is switched off, and `set` then fills `unsaved`
    }
  }
}
