// Keeps on the device what was typed in a form and not sent, and puts it back when the page returns.
import { answerBoxes, onDevice, type } from "./dom.js";

/**
 * @typedef {object} Draft
 * @property {string} text
 * @property {string} over What the site held then. Once that has changed, the draft is out of date.
 * @property {number} at
 */

const prefix = "draft ";
const life = 30 * 24 * 3600 * 1000;

/**
 * @param {string} key
 * @returns {Draft | undefined}
 */
const read = (key) => onDevice((storage) => JSON.parse(storage.getItem(key) ?? "null") ?? undefined);

for (const key of onDevice(Object.keys) ?? []) {
  if (key.startsWith(prefix) && !(Date.now() - (read(key)?.at ?? 0) < life)) onDevice((storage) => storage.removeItem(key));
}

for (const form of /** @type {NodeListOf<HTMLFormElement>} */ (document.querySelectorAll("form[data-keep]"))) {
  for (const box of answerBoxes(form)) {
    if (box.type === "checkbox" || box.type === "radio") continue; // one tap makes these again
    const key = `${prefix}${form.dataset.keep} ${box.name}`;
    const draft = read(key);
    if (draft?.over === box.defaultValue && draft.text !== box.value && box.value === box.defaultValue) {
      type(box, draft.text);
      form.querySelector(".restored")?.removeAttribute("hidden");
    } else {
      onDevice((storage) => storage.removeItem(key));
    }
    box.addEventListener("input", () => {
      onDevice((storage) => storage.setItem(key, JSON.stringify({ text: box.value, over: box.defaultValue, at: Date.now() })));
    });
  }
}
