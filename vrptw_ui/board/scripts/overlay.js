// The layer on top of the map: territories, the selection, prices during a drag, and vehicles.
import { classes, make, updateChildren } from "./dom.js";
import { alongLine, distance, overlap } from "./geometry.js";
import { toneOf, verdictOf } from "./offers.js";

const MAX_PRICES = 10;

function pathOf(points, attributes, end = "") {
  const d = `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}${end}`;
  return make("path", { d, ...attributes });
}

function pinned({ x, y }, attributes, ...children) {
  const style = `left:${x}px;top:${y}px;${attributes.style ?? ""}`;
  return make("div", { ...attributes, style }, ...children);
}

export class Overlay {
  // Each price on the map is also a drop target.
  prices = [];
  stroke = null;

  constructor(board) {
    this.board = board;
    this.shapes = make("svg");
    this.labels = make("div");
    this.vehicles = make("div");
    this.element = make("div", { class: "overlay", "aria-hidden": "true" });
    this.element.append(this.shapes, this.labels, this.vehicles);
    board.model.on("stage selection drag answers", () => this.draw());
    board.model.on("stage time", () => this.drawVehicles());
    board.model.on("zooming", () => this.element.hidden = true);
  }

  draw() {
    const { model, stage } = this.board, project = stage?.projection;
    this.element.hidden = !project;
    if (!project) return;
    const areas = model.plan.territories.map(({ vehicle, outline }) => {
      const style = `--colour:${model.routes.get(vehicle)?.look.colour ?? "gray"}`;
      return pathOf(outline.map(project), { class: "territory", style }, "Z");
    });
    const lasso = this.stroke ?? model.outline?.map(project);
    this.prices = model.drag ? this.#placePrices(project) : [];
    const target = model.drag?.target?.vehicle;
    const lit = this.prices.filter(({ offer }) => toneOf(offer) === "fits").map((each) =>
      each.vehicle
    );
    const glows = [...new Set([...lit, target])].filter((each) => model.routes.has(each)).map(
      (each) => {
        const { legs, look } = model.routes.get(each), style = `--colour:${look.colour}`;
        return pathOf(legs.flat().map(project), {
          class: classes("glow", each === target && "aimed"),
          style,
        });
      },
    );
    const loop = lasso ? [pathOf(lasso, { class: "lasso" }, "Z")] : [];
    updateChildren(this.shapes, ...areas, ...loop, ...glows, ...this.#rings());
    updateChildren(
      this.labels,
      ...this.prices.map((price) => {
        const look = classes("price", toneOf(price.offer), price.vehicle === target && "aimed");
        return pinned(price, { class: look }, price.text);
      }),
    );
  }

  drawVehicles() {
    const { model, stage } = this.board, project = model.time !== null && stage?.projection;
    const markers = (project ? model.shownRoutes : []).filter((route) => route.legs.length).map(
      (route) => {
        const next = route.drives.findIndex(([, arrives]) => model.time <= arrives);
        const [leaves, arrives] = route.drives.at(next);
        const share = Math.max(0, Math.min(1, (model.time - leaves) / (arrives - leaves || 1)));
        const style = `background:${route.look.colour};color:${route.look.ink}`;
        const own = { class: "vehicle glyph", "data-glyph": "local_shipping", style };
        return pinned(alongLine(route.legs.at(next).map(project), share), own);
      },
    );
    this.vehicles.replaceChildren(...markers);
  }

  #rings() {
    const { model, stage } = this.board, keys = new Set(model.drag?.keys ?? model.selected);
    const isChosen = (spot) => stage.stopsAt(spot).some((stop) => keys.has(stop?.key));
    return (keys.size ? stage.spots.filter(isChosen) : []).map(({ x, y, radius }) => {
      const isSlim = !radius && keys.size > 5; // full rings would hide dense dots
      const r = isSlim ? 3.5 : (radius ?? 3) + 3;
      return make("circle", { class: classes("ring", isSlim && "slim"), cx: x, cy: y, r });
    });
  }

  // The best offers, each on its route's name, or else at a stop of that route that is in sight.
  #placePrices(project) {
    const { model, stage, editor } = this.board, placed = [];
    const { clientWidth, clientHeight } = this.element;
    const from = project(model.stopsOf(model.drag.keys)[0]?.point ?? [0, 0]);
    for (const offer of editor.offers(model.drag.keys)?.result ?? []) {
      const route = model.routes.get(offer.vehicle);
      if (!route || model.hidden.has(offer.vehicle) || offer.changesNothing) continue;
      const text = `${route.name.slice(0, 16)}: ${verdictOf(offer)}`,
        width = 6.3 * text.length + 14;
      const stops = route.stops.map((stop) => project(stop.point))
        .sort((a, b) => distance(a, from) - distance(b, from));
      const spot = [...stage.names.filter((name) => name.vehicle === route.vehicle), ...stops]
        .filter(({ x, y }) => x > 0 && x < clientWidth && y > 10 && y < clientHeight - 10)
        .map(({ x, y }) => {
          const inside = Math.max(width / 2, Math.min(clientWidth - width / 2, x));
          return { x: inside, y, width, height: 22 };
        })
        .find((box) =>
          ![{ ...from, width: 30, height: 30 }, ...placed].some((o) => overlap(box, o))
        );
      if (spot) placed.push({ ...spot, vehicle: route.vehicle, offer, text });
      // Among many routes, labels for broken rules would cover the map. The list shows them all.
      const isEnough = offer.rules.length && model.routes.size > MAX_PRICES;
      if (placed.length >= (isEnough ? 3 : MAX_PRICES)) break;
    }
    return placed;
  }
}
