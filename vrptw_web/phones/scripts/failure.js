// Asks why a stop failed. The dialog is outside the main content, so a redraw does not close it.
import { button, line, make, titleOf } from "./stops.js";
import { words } from "./words.js";

export function askWhy(stop, report) {
  const reasons = Object.entries(words.reasons).map(([value, text]) =>
    make("label", {}, make("input", { type: "radio", name: "reason", value, required: true }), text)
  );
  const note = make("textarea", { placeholder: words.note, ariaLabel: words.note, maxLength: 500 });
  const form = make(
    "form",
    { method: "dialog" },
    line("", make("h3", {}, words.why), line("quiet", titleOf(stop))),
    line("", reasons),
    note,
    line(
      "buttons",
      button(words.cancel, () => dialog.close()),
      make("button", { className: "primary" }, words.reportFailed),
    ),
  );
  const dialog = make("dialog", { onclose: () => dialog.remove() }, form);
  form.onsubmit = () => report({ reason: new FormData(form).get("reason"), note: note.value });
  document.body.append(dialog);
  dialog.showModal();
}
