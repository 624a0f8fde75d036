// The expected arrival times. They are computed on the phone, so they also work offline.

// This long after the planned end, the current time no longer applies to the route.
const GRACE_PERIOD_MIN = 12 * 60;

// The open visits, and the breaks and depot calls that are still to come. A stop can fail by a
// phone call, so a failure alone does not show where the driver is.
function ahead(stops) {
  const lastDone = stops.findLastIndex((stop) => stop.outcome === "done");
  const isVisit = (stop) => stop.order;
  const isPassed = (at) => {
    const before = stops.slice(0, at).findLast(isVisit), after = stops.slice(at).find(isVisit);
    return at < lastDone || (after?.outcome && (!before || before.outcome));
  };
  return stops.filter((stop, at) => stop.order ? !stop.outcome : !isPassed(at));
}

export function latestReport(stops) {
  const timed = stops.filter((stop) => stop.outcome && Number.isFinite(stop.reportedAt));
  return timed.sort((a, b) => a.reportedAt - b.reportedAt).at(-1);
}

export function isThatDay(stops, now) {
  return now >= 0 && now <= Math.max(1440, (stops.at(-1)?.departure ?? 0) + GRACE_PERIOD_MIN);
}

// Each stop ahead gets `expected`: its planned time, moved by the lead or delay so far.
export function withExpectedTimes(stops, now) {
  const coming = ahead(stops), leftAt = latestReport(stops)?.reportedAt;
  if (!isThatDay(stops, now)) return coming.map((stop) => ({ ...stop, expected: stop.start }));
  const isOnTheRoad = leftAt !== undefined && isThatDay(stops, leftAt);
  let free = leftAt, isNext = true;
  return coming.map((stop) => {
    const reached = isOnTheRoad || !isNext ? free + (stop.way ?? 0) : stop.start;
    const opens = stop.order ? stop.window?.[0] ?? 0 : stop.kind === "break" ? stop.start : 0;
    const earliest = stop.order && isNext ? now : 0;
    const expected = Math.max(reached, opens, earliest, isOnTheRoad ? 0 : stop.start);
    const leaves = stop.kind === "depot" && stop.goods ? stop.departure : 0;
    free = Math.max(expected + stop.departure - stop.start, leaves);
    isNext &&= !stop.order;
    return { ...stop, expected };
  });
}
