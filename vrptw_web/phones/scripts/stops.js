// Renders a stop. Text from an order is always set as text, never as HTML.
import { clock, goodsLine, words } from "./words.js";

export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat().filter(Boolean));
  return element;
}

export const line = (className, ...children) => make("div", { className }, ...children);
export const button = (text, onclick, className = "") =>
  make("button", { onclick, className, type: "button" }, text);

// An order that has no name is called by its id.
export const nameOf = ({ name, order }) => name === order ? words.order(order) : name;

export function titleOf(stop) {
  return `${stop.number}. ${stop.kind === "collect" ? `${words.collect}: ` : ""}${nameOf(stop)}`;
}

export function nextCard(stop, actions) {
  return make(
    "section",
    { className: "card next" },
    line("heading", make("h2", {}, words.next), markOf(stop)),
    make("h3", {}, titleOf(stop)),
    bodyOf(stop, actions),
  );
}

export function stopRow(stop, actions) {
  const sign = { done: "✓", failed: "✗" }[stop.outcome];
  const time = make("b", { className: isLate(stop) ? "time bad" : "time" });
  time.append(sign ?? clock(stop.expected));
  const trouble = stop.outcome === "failed" ? words.failed : stop.lacksGoods && words.notCollected;
  return make(
    "details",
    { className: "stop", id: stop.key },
    make(
      "summary",
      {},
      time,
      line("grow", titleOf(stop)),
      trouble ? line("time bad", trouble) : markOf(stop),
    ),
    bodyOf(stop, actions),
  );
}

// A break, the depot, or where the day starts or ends.
export function nonOrderRow(stop) {
  const kind = words.kinds[stop.kind];
  const name = stop.name && stop.name.toLowerCase() !== "depot" ? `${kind}: ${stop.name}` : kind;
  const goods = (stop.goods ?? []).map((each) => line("", goodsLine(each)));
  return line(
    "aside",
    make("b", { className: "time" }, clock(stop.expected)),
    line("grow", name),
    stop.position && link(words.navigate, mapOf(stop), "time"),
    goods.length && line("load heading", line("", goods), markOf(stop)),
  );
}

function bodyOf(stop, { done, fail, undo }) {
  const partner = stop.kind === "collect" ? words.collectFor : words.comesFrom;
  const extra = Object.entries(stop.extra ?? {});
  const timing = [!stop.outcome && words.arrive(clock(stop.expected)), isLate(stop) && words.late];
  return line(
    "body",
    line(
      "facts",
      stop.address && line("", stop.address),
      stop.order !== stop.name && line("quiet", stop.order),
    ),
    line(
      "facts",
      line(isLate(stop) ? "bad" : "", timing.filter(Boolean).join(", ")),
      line("", windowOf(stop)),
      (stop.goods ?? []).map((each) => make("b", {}, goodsLine(each))),
      stop.partner && line("", partner(stop.partner)),
    ),
    stop.notes && line("notes", stop.notes),
    line("buttons", linksOf(stop)),
    line(
      "buttons",
      stop.outcome !== "done" && button(words.done, () => done(stop), "done"),
      stop.outcome !== "failed" && button(words.failed, () => fail(stop), "bad"),
      stop.outcome && button(words.undo, () => undo(stop)),
    ),
    extra.length && make(
      "details",
      { id: `more ${stop.key}`, className: "quiet" },
      make("summary", {}, words.more),
      extra.map(([header, value]) => line("", `${header}: ${value}`)),
    ),
  );
}

function linksOf(stop) {
  // From "600 123 456 / 91 555 0100", use the first number. In "+44 (0)20", the 0 is not dialled.
  const written = stop.phone?.replace(/(\+\d+\s*)\(0\)/, "$1").match(/\+?\d[\d\s().-]{3,}/)?.[0];
  const number = written?.replace(/[^+\d]/g, "");
  const text = !stop.outcome &&
    encodeURIComponent(words.prepared(clock(roundUpToFive(stop.expected))));
  const abroad = number?.match(/^(?:\+|00)(\d+)$/)?.[1];
  return [
    stop.position && link(words.navigate, mapOf(stop)),
    number ? link(words.call, `tel:${number}`) : stop.phone && line("", stop.phone),
    number && text && link(words.message, `sms:${number}?&body=${text}`),
    abroad && text && link("WhatsApp", `https://wa.me/${abroad}?text=${text}`),
  ];
}

function link(text, href, className = "button") {
  const target = href.startsWith("https:") ? "_blank" : "";
  return make("a", { href, target, className, rel: "noreferrer" }, text);
}

const roundUpToFive = (minutes) => Math.ceil(minutes / 5 - 0.1) * 5;
const isLate = (stop) => !stop.outcome && stop.expected > (stop.window?.[1] ?? Infinity) + 0.5;
const markOf = (stop) => stop.mark && line("mark", words.marks[stop.mark]);
const mapOf = (stop) => `https://www.google.com/maps/dir/?api=1&destination=${stop.position}`;

function windowOf(stop) {
  const [opens, closes] = stop.window ?? [0, null];
  if (closes !== null) return words.window(`${clock(opens)}–${clock(closes)}`);
  return opens ? words.window(words.from(clock(opens))) : words.anyTime;
}
