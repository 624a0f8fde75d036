// Draws the driver's page, with the next stop first.
import { isThatDay, latestReport, withExpectedTimes } from "./arrivals.js";
import { base, Day } from "./day.js";
import { askWhy } from "./failure.js";
import { button, line, make, nameOf, nextCard, nonOrderRow, stopRow, titleOf } from "./stops.js";
import { dayName, language, words } from "./words.js";

// The next stop's button appears under the finger, and a double tap must not report it too.
const DOUBLE_TAP_MS = 600;
const main = document.querySelector("main");
const day = new Day(JSON.parse(document.getElementById("route").textContent), draw);
let tappedAt = -Infinity, drawn = "";

const actions = {
  done: (stop) => isIntended() && isLoaded(stop) && report(stop, "done"),
  fail: (stop) => isIntended() && askWhy(stop, (why) => report(stop, "failed", why)),
  undo: (stop) => performance.now() > tappedAt + DOUBLE_TAP_MS && report(stop, "open"),
};

function isIntended() {
  if (performance.now() < tappedAt + DOUBLE_TAP_MS) return false;
  const { stops, date } = day.route, hasBegun = day.stops.some((stop) => stop.outcome);
  return hasBegun || isThatDay(stops, day.minutesAt(Date.now())) ||
    confirm(words.notToday(dayName(date)));
}

// Done on a later trip tells the planner that the driver has been back to the depot.
function isLoaded(stop) {
  const isLeftBehind = (other) =>
    other.order && !other.outcome && !other.lacksGoods && (other.trip ?? 1) < (stop.trip ?? 1);
  const isBegun = (other) => other.outcome === "done" && other.trip === stop.trip;
  return !day.stops.some(isLeftBehind) || day.stops.some(isBegun) || confirm(words.laterTrip);
}

function report(stop, outcome, why) {
  tappedAt = performance.now();
  document.getElementById(stop.key)?.removeAttribute("open");
  day.report(stop, outcome, why);
  scrollTo(0, 0);
}

function draw() {
  const { stops, hasChanged } = day;
  if (!hasChanged) stops.forEach((stop) => delete stop.mark);
  const content = make("main", {}, heading(stops), notices(), day.isGone ? [] : route(stops));
  if (content.innerHTML === drawn) return;
  drawn = content.innerHTML;
  const opened = [...main.querySelectorAll("details[open]")].map((element) => element.id);
  main.replaceChildren(...content.children);
  opened.forEach((id) => document.getElementById(id)?.setAttribute("open", ""));
}

function heading(stops) {
  const visits = stops.filter((stop) => stop.order);
  const count = words.progress(visits.filter((stop) => stop.outcome).length, visits.length);
  const state = day.isOffline ? words.noSignal : day.taps.length ? words.sending : words.allSent;
  const className = day.isOffline ? "bad" : "quiet";
  return make(
    "header",
    {},
    line("", make("h1", {}, day.route.driver), line("quiet", dayName(day.route.date))),
    !day.isGone &&
      line("", make("b", {}, count), make("div", { className, role: "status" }, state)),
  );
}

function notices() {
  const { taps, refused, route: { removed } } = day;
  const unsent = (some) =>
    words.notSent(some.map((tap) => `${tap.name} (${words[tap.outcome]})`).join(", "));
  const withId = (stop) => stop.name === stop.order ? nameOf(stop) : `${stop.name} (${stop.order})`;
  const notice = (...parts) => make("div", { className: "notice", role: "alert" }, ...parts);
  if (day.isGone) return notice(make("b", {}, words.gone), taps.length && line("", unsent(taps)));
  return [
    day.hasChanged && notice(
      make("b", {}, words.changed),
      removed.length && line("", words.removed([...new Set(removed.map(withId))].join(", "))),
      button(words.understood, () => day.confirmChanges()),
    ),
    refused.length && notice(unsent(refused), button(words.understood, () => day.forgetRefused())),
    day.isOffline && taps.length &&
    notice(day.saved.unsaved.size ? words.notSaved : words.waiting(taps.length)),
  ];
}

function route(stops) {
  const coming = withExpectedTimes(stops, day.minutesAt(Date.now()));
  const at = coming.findIndex((stop) => stop.order && !stop.lacksGoods),
    latest = latestReport(stops);
  const reported = stops.filter((stop) => stop.outcome);
  const isOnTheWay = (stop, index) => index < at && !stop.order;
  const rows = (some) =>
    some.map((stop) => stop.order ? stopRow(stop, actions) : nonOrderRow(stop));
  const list = (title, some) =>
    some.length && make("section", {}, make("h2", {}, title), rows(some));
  return [
    latest && line(
      "latest quiet",
      line("grow", `${words[latest.outcome]}: ${titleOf(latest)}`),
      button(words.undo, () => actions.undo(latest)),
    ),
    ...rows(coming.filter(isOnTheWay)),
    at >= 0 ? nextCard(coming[at], actions) : line(
      "card",
      make("b", {}, reported.length ? words.finished : words.noStops),
    ),
    list(words.later, coming.filter((stop, index) => index !== at && !isOnTheWay(stop, index))),
    list(words.reported, reported),
  ];
}

document.documentElement.lang = language;
draw();
day.sync();
// Browsers allow this only over HTTPS and on localhost. It lets the page open with no signal.
navigator.serviceWorker?.register(`${base}/offline.js`, { scope: base }).catch(console.info);
