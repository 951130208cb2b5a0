// The grid of numbers read as wrong. Enter confirms them all; in a field, it only ends the typing.

import { find, send } from "./send.js";

const form = /** @type {HTMLFormElement} */ (find("#glance"));
const confirm = find("#confirm");

form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  if (event.target instanceof HTMLInputElement || event.repeat) event.preventDefault();
  confirm.focus({ preventScroll: true });
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const { error } = await send(form, null, form.dataset.failed ?? "");
  confirm.classList.remove("working");
  find("#fault").textContent = error ?? "";
  if (!error) location.assign(form.dataset.next ?? "");
});

// The Enter that ended the last pass must not also confirm numbers that nobody has seen yet.
const ready = () => confirm.focus({ preventScroll: true });
if (document.readyState === "complete") ready();
else addEventListener("load", ready);
