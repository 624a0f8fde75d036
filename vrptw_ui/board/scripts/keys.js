// The keyboard's shortcuts. They work in the page and in the map's frame, but not while typing.

function escapeOneStep({ model, dragging, gestures, toolbar }) {
  if (dragging.cancel() || gestures.cancelLasso() || toolbar.close()) return;
  if (gestures.isLassoOn) gestures.setLasso(false);
  else if (model.selected.length) model.select([]);
  else if (model.opened) model.focusOn(null);
}

export function watchKeys(board, page, signal) {
  page.addEventListener("keydown", (event) => {
    const isTyping = event.target.closest?.(
      "input:not([type=range], [type=checkbox]), textarea, [contenteditable], [role=dialog], canvas",
    );
    if (isTyping || event.defaultPrevented || !board.stage) return;
    const key = event.key?.toLowerCase(),
      isCommand = (event.ctrlKey || event.metaKey) && !event.altKey;
    if (isCommand && key === "z") board.editor.edit(event.shiftKey ? "redo" : "undo");
    else if (isCommand && key === "y") board.editor.edit("redo");
    else if (event.altKey && key === "arrowup") board.card.shift(-1);
    else if (event.altKey && key === "arrowdown") board.card.shift(1);
    else if (key === "/" && !isCommand) board.search.input.focus();
    else return key === "escape" && escapeOneStep(board);
    event.preventDefault();
  }, { signal, capture: true });
}
