// The fields that order_form.py describes. Only those that were changed are sent back.
import { make } from "./dom.js";

export function orderForm(fields, save) {
  const inputs = fields.map(({ name, value, type }) => {
    const limits = type === "number" ? { min: 0, step: "any" } : {};
    return make("input", { name, type, value: String(value), autocomplete: "off", ...limits });
  });
  const onsubmit = (event) => {
    event.preventDefault();
    const changed = inputs.filter((input) =>
      input.value !== input.defaultValue.replace(/[\r\n]/g, "")
    );
    save(Object.fromEntries(changed.map((input) => [input.name, input.value])));
  };
  return make(
    "form",
    { onsubmit },
    fields.map(({ label }, at) =>
      make("label", {}, make("span", { class: "quiet" }, label), inputs[at])
    ),
    make(
      "div",
      { class: "actions" },
      make("button", { type: "submit", class: "primary" }, "Save the order"),
    ),
  );
}
