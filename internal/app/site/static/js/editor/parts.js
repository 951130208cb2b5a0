// Replaces a part of the page by what the site has sent, without disturbing whoever is using it.
import { watchScrollers } from "../scroll.js";

/**
 * @param {HTMLElement} part
 * @param {string} html Made and escaped by the site.
 */
export function replace(part, html) {
  const active = /** @type {HTMLInputElement} */ (document.activeElement);
  const field = part.contains(active) ? active.dataset.field : undefined;
  // What has been typed and not yet sent stays, and is sent when the field is left.
  const typing = active.dataset.typing ? { text: active.value, caret: active.selectionStart } : null;
  const folds = new Map([...part.querySelectorAll("details")].map((details) => [details.id, details.open]));
  delete active.dataset.typing;
  part.innerHTML = html;
  watchScrollers(part);
  for (const details of part.querySelectorAll("details")) details.open = folds.get(details.id) ?? details.open;
  const again = /** @type {HTMLInputElement[]} */ ([...part.querySelectorAll("[data-field]")]).find((other) => other.dataset.field === field);
  again?.focus({ preventScroll: true });
  if (again && typing) {
    again.value = typing.text;
    again.dataset.typing = "true";
    again.setSelectionRange(typing.caret, typing.caret);
  } else if (again?.type === "text") {
    again.select();
  }
}
