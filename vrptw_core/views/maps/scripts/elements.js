// The elements of a map. Text is always set as text, never as HTML.
export const L = globalThis["L"];

export function element(className, text, style) {
  const made = document.createElement("div");
  made.className = className;
  made.textContent = text;
  Object.assign(made.style, style);
  return made;
}

export function card([title, ...lines]) {
  const made = element("card", "");
  made.append(element("title", title), ...lines.map((line) => element("", line)));
  return made;
}

export function icon(point, content, options) {
  const picture = L.divIcon({ html: content, className: "", iconSize: [0, 0] });
  return L.marker(point, { keyboard: false, ...options, icon: picture });
}

export function symbol(layer, text, more = "") {
  const kind = layer.kind === "home" ? "home" : `stop ${layer.kind} ${layer.shape ?? ""}`;
  const made = element(`${kind} ${more}`, text);
  made.style.setProperty("--colour", layer.colour);
  made.style.setProperty("--ink", layer.ink);
  return made;
}

// The popup belongs to the map, since markers are redrawn whenever the map pans. It opens where
// there is space, because panning to make space would move the stops away from the pointer.
export function explain(map, point, lines) {
  const size = map.getSize(), { x, y } = map.latLngToContainerPoint(point);
  const maxHeight = Math.max(y, size.y - y) - 44, maxWidth = Math.min(280, size.x - 100);
  const popup = L.popup({ maxHeight, maxWidth, autoPan: false }).setLatLng(point);
  const { offsetWidth, offsetHeight } = popup.setContent(card(lines)).openOn(map).getElement();
  const across = Math.max(offsetWidth / 2 + 48, Math.min(size.x - offsetWidth / 2 - 4, x)) - x;
  popup.options.offset = [across, y < offsetHeight + 20 ? offsetHeight + 16 : -16];
  popup.update();
}

export function explained(map, marker, lines) {
  return marker.bindTooltip(() => card([lines[0]]), { direction: "top", offset: [0, -8] })
    .on("click", () => explain(map, marker.getLatLng(), lines));
}

// The boxes on the screen that are already used, so that nothing else is drawn on top of them.
export class UsedSpace {
  taken = [];

  isFree(x, y, width, height) {
    return !this.taken.some((box) =>
      2 * Math.abs(box.x - x) < box.width + width && 2 * Math.abs(box.y - y) < box.height + height
    );
  }

  take(x, y, width, height) {
    this.taken.push({ x, y, width, height });
  }
}
