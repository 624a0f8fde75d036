// Points are { x, y } in pixels.

export function distance(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

function between(a, b, share) {
  return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

export function distanceToLine(point, line) {
  let least = Infinity;
  for (let at = 1; at < line.length; at++) {
    const a = line[at - 1], b = line[at];
    const along = (point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y);
    const share = Math.max(0, Math.min(1, along / (distance(a, b) ** 2 || 1)));
    least = Math.min(least, distance(point, between(a, b, share)));
  }
  return least;
}

export function alongLine(line, share) {
  const steps = line.slice(1).map((point, at) => distance(point, line[at]));
  let left = share * steps.reduce((sum, step) => sum + step, 0), at = 0;
  while (at < steps.length - 1 && left > steps[at]) left -= steps[at++];
  return between(line[at], line[at + 1], left / (steps[at] || 1));
}

export function isInside({ x, y }, outline) {
  const crossings = outline.filter((a, at) => {
    const b = outline.at(at - 1);
    return (a.y > y) !== (b.y > y) && x < a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x);
  });
  return crossings.length % 2 === 1;
}

// A straight stroke encloses nothing, and is taken as the diagonal of a box.
export function enclosed(stroke) {
  const [first, last] = [stroke[0], stroke.at(-1)], slack = distance(first, last) / 10;
  if (stroke.some((point) => distanceToLine(point, [first, last]) > slack)) return stroke;
  return [first, { x: last.x, y: first.y }, last, { x: first.x, y: last.y }];
}

// Boxes are { x, y, width, height }, around their centres.
export function overlap(a, b) {
  return 2 * Math.abs(a.x - b.x) < a.width + (b.width ?? 0) &&
    2 * Math.abs(a.y - b.y) < a.height + (b.height ?? 0);
}

export function nearest(items, distanceOf, within = Infinity) {
  let best = null;
  for (const item of items) {
    const away = distanceOf(item);
    if (away < within) [best, within] = [item, away];
  }
  return best;
}
