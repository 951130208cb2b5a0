// Shows how much of the scans has been sent. The site's own page then shows their reading.

import { find } from "./send.js";

const form = /** @type {HTMLFormElement} */ (find("#upload"));
const bar = /** @type {HTMLProgressElement} */ (find("progress", form));
const button = /** @type {HTMLButtonElement} */ (find("button", form));
const fault = find(".notice", form);

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const request = new XMLHttpRequest(); // fetch tells nothing of an upload's progress
  request.upload.addEventListener("progress", ({ loaded, total }) => Object.assign(bar, { max: total, value: loaded }));
  request.addEventListener("loadend", () => {
    if (request.status === 200) return location.assign(form.action);
    fault.textContent = request.response?.error ?? form.dataset.failed;
    [bar.hidden, fault.hidden, button.disabled] = [true, false, false];
    button.classList.remove("working");
  });
  request.open("POST", form.action);
  request.responseType = "json";
  request.setRequestHeader("Accept", "application/json");
  request.send(new FormData(form));
  [bar.hidden, fault.hidden, button.disabled] = [false, true, true];
});
