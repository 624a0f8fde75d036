// Creating and updating elements. Text only ever becomes a text node, so it cannot become markup.

// A name that starts with "on" is a listener, and an attribute that is false or null is left out.
export function make(tag, attributes = {}, ...children) {
  const made = ["svg", "path", "circle"].includes(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) made.addEventListener(name.slice(2), value);
    else if (value !== false && value !== null && value !== undefined) {
      made.setAttribute(name, value === true ? "" : value);
    }
  }
  made.append(...children.flat().filter(Boolean));
  return made;
}

export function classes(...names) {
  return names.filter(Boolean).join(" ");
}

// An icon from the icon font that Streamlit loads.
export function glyph(name) {
  return make("span", { class: "glyph", "aria-hidden": "true", "data-glyph": name });
}

export function button(label, onclick, attributes = {}) {
  return make("button", { type: "button", "data-id": label, onclick, ...attributes }, label);
}

export function iconButton(name, label, onclick, attributes = {}) {
  const own = { class: "icon", "aria-label": label, title: label, "data-id": label, onclick };
  return make("button", { type: "button", ...own, ...attributes }, glyph(name));
}

export function counted(count, thing) {
  return `${count.toLocaleString("en")} ${thing}${count === 1 ? "" : "s"}`;
}

// Unchanged children are kept, so that a click in progress is not lost and the focus stays.
export function updateChildren(parent, ...children) {
  const focused = parent.contains(document.activeElement) && document.activeElement;
  const old = new Map([...parent.children].map((child) => [child.outerHTML, child]));
  const wanted = children.flat().filter(Boolean).map((child) => {
    const html = child.outerHTML, same = old.get(html);
    old.delete(html);
    return same ?? child;
  });
  const kept = new Set(wanted);
  [...parent.children].filter((child) => !kept.has(child)).forEach((child) => child.remove());
  wanted.forEach((child, at) => {
    if (parent.children[at] !== child) parent.insertBefore(child, parent.children[at] ?? null);
  });
  if (focused && !focused.isConnected) {
    const candidates = [...parent.querySelectorAll("[data-id]:enabled")];
    const replacement = candidates.find((each) =>
      each.dataset.id === focused.getAttribute("data-id")
    );
    (replacement ?? parent.closest("[tabindex]"))?.focus({ preventScroll: true });
  }
}

// Unlike scrollIntoView, this never scrolls the page. `covered` pixels at the top do not count.
export function reveal(list, row, covered = 0) {
  if (!row) return;
  const outer = list.getBoundingClientRect(), inner = row.getBoundingClientRect();
  if (inner.top < outer.top + covered) list.scrollTop -= outer.top + covered - inner.top;
  else if (inner.bottom > outer.bottom) list.scrollTop += inner.bottom - outer.bottom;
}

// A click can change what lies under the pointer, so the second half of a double click is ignored.
export function ignoreSecondClicks(parent) {
  let last = null;
  parent.addEventListener("click", (event) => {
    const pressed = event.target.closest("button");
    if (!pressed || !event.detail || pressed.hasAttribute("data-repeats")) return;
    const { timeStamp, clientX, clientY } = event, { id } = pressed.dataset;
    const isSoon = last && timeStamp - last.timeStamp < 500;
    const isSamePlace = isSoon && Math.hypot(clientX - last.clientX, clientY - last.clientY) < 5;
    if (isSamePlace && (event.detail > 1 || id !== last.id)) event.stopPropagation();
    else last = { timeStamp, clientX, clientY, id };
  }, true);
}
