// Notices that a day has changed elsewhere: by a driver's report, another tab or a program.

const EVERY_MS = 1500;

export function watchForChanges(board, url) {
  let lastSeen = "";
  const poll = async () => {
    const known = board.model.stamp;
    if (document.hidden || !known?.startsWith("day-")) return;
    const date = known.split(" ")[0].slice("day-".length);
    // If the server cannot be reached, Streamlit shows its own message.
    const response = await fetch(`${url}/${date}`).catch(() => null);
    const latest = response?.ok && await response.text();
    if (!latest || latest === lastSeen || board.model.stamp !== known) return;
    if (known.startsWith(`${latest} `) || board.connection.pending) return;
    lastSeen = latest;
    board.connection.refreshNow();
  };
  const timer = setInterval(poll, EVERY_MS);
  board.closing.signal.addEventListener("abort", () => clearInterval(timer));
}
