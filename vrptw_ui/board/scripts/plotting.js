// Drawing the Plotly figures that Python makes, and converting their coordinates.

const LOAD_TIMEOUT_MS = 60_000;

// component.py has Streamlit load Plotly, which may take longer than the board's first reply.
export async function plot(element, { data, layout }, more) {
  const until = Date.now() + LOAD_TIMEOUT_MS;
  while (!globalThis.Plotly) {
    if (Date.now() > until) throw new Error("Plotly was not loaded.");
    await new Promise((resolve) => setTimeout(resolve, 40));
  }
  if (!element.isConnected) return;
  const { color, fontFamily: family } = getComputedStyle(element);
  const own = { ...layout, font: { color, family, size: 12 }, width: element.clientWidth, ...more };
  await globalThis.Plotly.react(element, data, own, { displayModeBar: false, showTips: false });
}

// Converts between a figure's values and pixels from its top left corner. Null until it is drawn.
export function axesOf(element) {
  const area = element.querySelector(".nsewdrag")?.getBoundingClientRect();
  if (!area) return null;
  const box = element.getBoundingClientRect();
  const left = area.left - box.left, bottom = area.bottom - box.top;
  const [x0, x1] = element.layout.xaxis.range, [y0, y1] = element.layout.yaxis.range;
  return {
    left,
    right: left + area.width,
    x: (value) => left + (value - x0) / (x1 - x0) * area.width,
    y: (value) => bottom - (value - y0) / (y1 - y0) * area.height,
    valueAtX: (x) => x0 + (x - left) / area.width * (x1 - x0),
    valueAtY: (y) => y0 + (bottom - y) / area.height * (y1 - y0),
  };
}
