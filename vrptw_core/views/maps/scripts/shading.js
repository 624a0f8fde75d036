// Places as circles coloured by cost, with a legend.
import { element, explained, icon, L } from "./elements.js";

export function drawShading(map, { title, key, circles, best }) {
  for (const [fillColor, radius, marker] of circles) {
    const look = { fillColor, radius, fillOpacity: 0.88, color: "#fff", weight: 1 };
    const circle = L.circleMarker(marker.slice(0, 2), { ...look, className: "shaded" });
    explained(map, circle, marker.slice(3)).addTo(map);
  }
  for (const marker of best) {
    const star = icon(marker.slice(0, 2), element("best", marker[2]), { zIndexOffset: 900 });
    explained(map, star, marker.slice(3)).addTo(map);
  }
  const box = element("key", "");
  box.append(element("", title, { fontWeight: 600 }));
  for (const [background, label] of key) {
    const row = element("", label);
    row.prepend(element("sample", "", { background }));
    box.append(row);
  }
  if (best.length) box.append(element("", "★ The best site"));
  Object.assign(L.control({ position: "bottomright" }), { onAdd: () => box }).addTo(map);
}
