// What the site's modules share.

/** @typedef {HTMLInputElement | HTMLTextAreaElement} Field */

/**
 * Makes an element.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} [properties]
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * Returns the answer boxes under a node.
 * @param {ParentNode} root
 */
export const answerBoxes = (root) => /** @type {Field[]} */ ([...root.querySelectorAll('[name^="a."]')]);

/**
 * Changes the text of a field as if it had been typed.
 * @param {Field} field
 * @param {string} text
 */
export function type(field, text) {
  field.value = text;
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

/**
 * Uses the device's storage, which may be full or forbidden.
 * @template T
 * @param {(storage: Storage) => T} use
 * @returns {T | undefined}
 */
export function onDevice(use) {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
