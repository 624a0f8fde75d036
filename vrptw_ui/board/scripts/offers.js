// Displays an offer: what a change would cost, or the rule that it would break.
import { classes, make } from "./dom.js";

export function toneOf(offer) {
  return offer.isRefused ? "refused" : offer.rules.length ? "breaks" : "fits";
}

export function verdictOf(offer) {
  if (offer.changesNothing) return "No change";
  return offer.rules.length ? `${offer.isRefused ? "✕" : "⚠"} ${offer.rules[0]}` : offer.price;
}

export function verdictTag(offer, tag = "span") {
  return offer && make(tag, { class: `verdict ${toneOf(offer)}` }, verdictOf(offer));
}

export function swatch(route) {
  const style = route && `--colour:${route.look.colour}`;
  return make("span", { class: classes("swatch", route?.look.shape ?? "idle"), style });
}

// A button for each driver, the best first. Those that were not priced in time come last.
export function offerRows(model, reply, choose, { keeps = false, except = null } = {}) {
  if (!reply?.result) {
    return [
      make(
        "p",
        { class: reply?.error ? "alert" : "quiet" },
        reply?.error ?? "Calculating the costs…",
      ),
    ];
  }
  const priced = new Set([except, ...reply.result.map((offer) => offer.vehicle)]);
  const others = except ? [] : [...model.routes.keys()].filter((vehicle) => !priced.has(vehicle));
  const unpriced = others.map((vehicle) => ({ vehicle, rules: [], price: "Cost not calculated" }));
  const offers = [...reply.result, ...unpriced].filter((offer) => keeps || !offer.changesNothing);
  if (!offers.length) return [make("p", { class: "quiet" }, "There is no other driver.")];
  return offers.map((offer) => {
    const route = model.routes.get(offer.vehicle), isBroken = offer.rules.length > 0;
    const own = {
      type: "button",
      class: "row offer",
      "data-id": `offer ${offer.vehicle}`,
      "data-vehicle": offer.vehicle,
      disabled: Boolean(offer.isRefused),
      title: offer.detail || null,
      onclick: () => choose(offer.vehicle),
    };
    const note = isBroken && !offer.isRefused ? offer.price : offer.when;
    return make(
      "button",
      own,
      swatch(route),
      make("span", { class: "title" }, model.nameOf(offer.vehicle), !route && " (unused)"),
      make("span", { class: "quiet" }, !offer.isRefused && note),
      verdictTag(offer),
      isBroken && make("span", { class: "second quiet" }, offer.detail),
    );
  });
}
