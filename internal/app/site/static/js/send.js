// Sends a teacher's form without leaving the page.

/**
 * Posts a form's fields as they are now, once the earlier posts are done, so that they arrive in order.
 * It resolves to the site's reply, which has an `error` if the form was refused or could not be sent.
 *
 * @param {HTMLFormElement} form
 * @param {HTMLElement | null} submitter
 * @param {string} failed what to say if the site cannot be reached
 * @returns {Promise<{ error?: string, outcome?: string, needless?: string[] | null }>}
 */
export function send(form, submitter, failed) {
  const body = new URLSearchParams([...new FormData(form, submitter)].map(([name, value]) => [name, String(value)]));
  unsent++;
  const reply = queue
    .then(() => fetch(form.action, { method: "POST", body, headers: { Accept: "application/json" }, signal: AbortSignal.timeout(60000) }))
    .then((response) => response.json())
    .catch(() => ({ error: failed }))
    .finally(() => unsent--);
  queue = reply;
  return reply;
}

/** @type {Promise<unknown>} */
let queue = Promise.resolve();
let unsent = 0;

/** Resolves when all that was sent so far has been answered. */
export const sent = () => queue;

addEventListener("beforeunload", (event) => {
  if (unsent > 0) event.preventDefault();
});

/**
 * Returns an element that the page is known to have.
 *
 * @param {string} selector
 * @param {ParentNode} within
 */
export const find = (selector, within = document) => /** @type {HTMLElement} */ (within.querySelector(selector));
