// What the board shows, and the one selection that all its parts share.

// With Shift, Ctrl or Cmd, a click adds to the selection or removes from it.
export function extendsSelection(event) {
  return event.shiftKey || event.ctrlKey || event.metaKey;
}

export class Model {
  stamp = "";
  plan = null;
  routes = new Map();
  // By a key that stays the same when a stop moves. Unserved orders are among them.
  stops = new Map();
  selected = [];
  // The lasso that made the selection, and whether it is to become a territory.
  outline = null;
  asTerritory = false;
  // The route whose stops are listed, and the route that is highlighted while the others fade.
  opened = null;
  focus = null;
  hidden = new Set();
  // A vehicle on the timeline's page, and whether the opened route is shown there stop by stop.
  around = null;
  byStop = false;
  drag = null;
  time = null;
  listeners = [];

  on(topics, listener) {
    this.listeners.push([topics.split(" "), listener]);
  }

  emit(...topics) {
    for (const [wanted, listener] of this.listeners) {
      if (wanted.some((topic) => topics.includes(topic))) listener();
    }
  }

  update({ routes, ...plan }) {
    if (plan.scene) {
      Object.assign(this, { selected: [], opened: null, focus: null, around: null, byStop: false });
      this.hidden.clear();
    }
    for (const route of routes) route.legs ??= route.layers[0].legs;
    const known = new Map([...this.routes, ...routes.map((route) => [route.vehicle, route])]);
    this.plan = plan;
    this.routes = new Map(plan.vehicles.map((vehicle) => [vehicle, known.get(vehicle)]));
    this.stops = new Map(plan.unserved.map((stop) => [stop.key, stop]));
    for (const { vehicle, stops } of this.routes.values()) {
      stops.forEach((stop, index) =>
        this.stops.set(stop.key, Object.assign(stop, { vehicle, index }))
      );
    }
    this.selected = this.selected.filter((key) => this.stops.has(key));
    if (!this.routes.has(this.focus)) this.focus = null;
    if (!this.routes.has(this.opened)) this.opened = null;
  }

  stopsOf(keys = this.selected) {
    return keys.map((key) => this.stops.get(key)).filter(Boolean);
  }

  // References to the stops as the server expects them, for the plan that is shown now.
  refsOf(keys) {
    return this.stopsOf(keys).map((stop) => [stop.vehicle ?? null, stop.index ?? stop.order]);
  }

  nameOf(vehicle) {
    const idle = this.plan.idle.find((each) => each.vehicle === vehicle);
    return (this.routes.get(vehicle) ?? idle)?.name ?? vehicle;
  }

  get shownRoutes() {
    return [...this.routes.values()].filter((route) => !this.hidden.has(route.vehicle));
  }

  get view() {
    const byStop = this.byStop ? this.opened : null;
    return { around: this.around, hidden: [...this.hidden], byStop };
  }

  select(keys, outline = null) {
    Object.assign(this, { selected: keys, outline, asTerritory: false });
    const vehicle = keys.length === 1 && this.stops.get(keys[0]).vehicle;
    if (vehicle) this.opened = this.around = vehicle;
    const wasFaded = vehicle && this.focus && this.focus !== vehicle;
    if (wasFaded) this.focus = null;
    this.emit("selection", (this.hidden.delete(vehicle) || wasFaded) && "routes");
  }

  pick(keys, event) {
    if (!extendsSelection(event)) return this.select(keys);
    const others = this.selected.filter((key) => !keys.includes(key));
    this.select(others.length < this.selected.length ? others : [...others, ...keys]);
  }

  focusOn(vehicle) {
    this.focus = this.opened = vehicle;
    this.around = vehicle ?? this.around;
    this.hidden.delete(vehicle);
    this.emit("routes");
  }

  toggleHidden(vehicle) {
    if (!this.hidden.delete(vehicle)) this.hidden.add(vehicle);
    if (this.opened === vehicle) this.focus = this.opened = null;
    this.emit("routes");
  }
}
