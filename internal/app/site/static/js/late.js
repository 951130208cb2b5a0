// After an exam has closed, delivers the answers that site.js left on the device for lack of a connection.
import { onDevice } from "./dom.js";

const notice = /** @type {HTMLElement} */ (document.getElementById("late"));
const address = notice.dataset.save ?? "";
const body = new URLSearchParams();

for (const key of onDevice(Object.keys) ?? []) {
  if (!key.startsWith(address + " a.")) continue;
  const field = key.slice(address.length + 1);
  const answer = onDevice((storage) => JSON.parse(storage.getItem(key) ?? ""));
  body.set(field, answer?.text ?? "");
  body.set("t" + field.slice(1), answer?.stamp ?? "1");
}

if (body.toString()) {
  const reply = await fetch(address, { method: "POST", body, headers: { Accept: "application/json" } }).then((r) => r.json(), () => ({}));
  if (reply.error) {
    notice.textContent = reply.error;
    notice.hidden = false;
  }
}
