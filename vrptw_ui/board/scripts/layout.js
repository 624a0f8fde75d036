// The board fills the rest of the window, and stays where it is when an edit changes the page above.

const MIN_BOARD_HEIGHT = 470, HOLD_POSITION_MS = 4000;

export class Layout {
  top = null;
  holdUntil = 0;

  constructor(root, signal) {
    this.root = root;
    this.scroller = root.closest("[data-testid=stMain]") ?? document.documentElement;
    const observer = new ResizeObserver(() => requestAnimationFrame(() => this.#adjust()));
    observer.observe(root.closest("[data-testid=stMainBlockContainer]") ?? document.body);
    signal.addEventListener("abort", () => observer.disconnect());
    addEventListener("resize", () => this.#fill(), { signal });
    this.#fill();
  }

  holdStill() {
    this.holdUntil = performance.now() + HOLD_POSITION_MS;
  }

  #measure() {
    return this.root.getBoundingClientRect().top + this.scroller.scrollTop;
  }

  #fill() {
    this.root.style.marginTop = "";
    this.top = this.#measure();
    this.root.style.setProperty(
      "--height",
      `${Math.max(MIN_BOARD_HEIGHT, innerHeight - this.top - 10)}px`,
    );
  }

  #adjust() {
    const shift = this.#measure() - this.top, { style } = this.root;
    if (Math.abs(shift) < 1) return;
    if (performance.now() > this.holdUntil) return this.#fill();
    const margin = (parseFloat(style.marginTop) || 0) - shift;
    style.marginTop = `${Math.max(margin, 0)}px`;
    this.scroller.scrollTop -= Math.min(margin, 0);
    this.top = this.#measure();
  }
}
