// Notices that a day has changed elsewhere: by a driver's report, another tab or a program.

const EVERY_MS = 1500;

export function watchForChanges(board, url) {
  let toldOf = "";
  const look = async () => {
    const known = board.model.stamp;
    if (document.hidden || !known?.startsWith("day-")) return;
    const date = known.split(" ")[0].slice("day-".length);
    // With no server to be reached, Streamlit says so itself.
    const response = await fetch(`${url}/${date}`).catch(() => null);
    const latest = response?.ok && await response.text();
    if (!latest || latest === toldOf || board.model.stamp !== known) return;
    if (known.startsWith(`${latest} `) || board.link.out) return;
    toldOf = latest;
    board.link.catchUp();
  };
  const timer = setInterval(look, EVERY_MS);
  board.closing.signal.addEventListener("abort", () => clearInterval(timer));
}
