// Shows the boxes of a pass one at a time, and settles each with a key. Each is a form that also works alone.

import { find, send, sent } from "./send.js";

const pass = find("#pass");
const cards = [...pass.querySelectorAll("form")];
const comments = /** @type {HTMLDataListElement} */ (find("#comments"));

let current = cards[0];
let digits = ""; // typed so far, of a toggle's key
let toggled = false; // some checkbox of the card has changed since it was shown
let waiting = false; // for the site, so that no key falls on a card that the teacher has not seen

/** @type {(card: HTMLFormElement, name: string) => HTMLInputElement | null} */
const field = (card, name) => card.querySelector(`input[name="${name}"]`);
/** @type {(card: HTMLFormElement) => HTMLInputElement} */
const typedField = (card) => /** @type {HTMLInputElement} */ (find('input[data-key="t"]', card));
/** @type {(card: HTMLFormElement) => HTMLInputElement[]} */
const togglesOf = (card) => [...card.querySelectorAll("input")].filter((input) => input.type === "checkbox");
/** @type {(card: HTMLFormElement) => boolean} */
const isOpen = (card) => !card.classList.contains("done");

/** @param {HTMLFormElement} card */
function show(card) {
  [current, digits, toggled] = [card, "", false];
  for (const other of cards) other.hidden = other !== card;
  const at = cards.indexOf(card);
  for (const near of [card, ...cards.slice(at + 1).filter(isOpen).slice(0, 3)]) {
    near.querySelector("img")?.setAttribute("loading", "eager");
  }
  card.focus({ preventScroll: true });
  scrollTo(0, 0);
}

/** @param {number} by */
function step(by) {
  const card = cards[cards.indexOf(current) + by];
  if (card) show(card);
}

/** Goes to the next open card, then back to any that was skipped or refused, and only then leaves the page. */
async function advance() {
  const later = cards.slice(cards.indexOf(current) + 1).find(isOpen);
  if (later) return show(later);
  waiting = true;
  await sent();
  const left = cards.find(isOpen);
  if (!left) return location.assign(pass.dataset.next ?? "");
  waiting = false;
  show(left);
}

/** Moves a comment to the head of those on offer. @param {string} text */
function remember(text) {
  if (!text) return;
  [...comments.options].find((option) => option.value === text)?.remove();
  comments.prepend(new Option("", text));
}

/** Puts the next of the earlier comments in the card, and none after the last. */
function reuseComment() {
  const comment = field(current, "comment");
  const texts = [...comments.options].map((option) => option.value);
  if (comment) comment.value = texts[texts.indexOf(comment.value) + 1] ?? "";
}

/**
 * Makes a card show what a one-key verdict means, for when the teacher comes back to it.
 *
 * @param {HTMLFormElement} card
 * @param {string} action
 */
function reflect(card, action) {
  if (action === "save") return;
  typedField(card).value = "";
  for (const toggle of togglesOf(card)) toggle.checked = action === (toggle.name === "step" ? "right" : "wrong");
}

/**
 * @param {HTMLFormElement} card
 * @param {HTMLButtonElement} button
 */
async function settle(card, button) {
  const action = button.value;
  const saving = send(card, button, pass.dataset.failed ?? "").then(({ error, outcome, needless }) => {
    const which = find(".which", card).textContent;
    const fault = find("#fault");
    card.classList.toggle("done", !error && action !== "undo");
    card.classList.toggle("refused", Boolean(error));
    if (error) fault.textContent = `${which} — ${error}`;
    fault.hidden = !pass.querySelector(".refused");
    if (error) return false;
    reflect(card, action);
    find(".outcome", card).innerHTML = outcome ?? ""; // the site has escaped it
    find("#last").replaceChildren(`${which} — `, ...find(".outcome", card).cloneNode(true).childNodes);
    for (const other of cards) {
      const sameCopy = field(other, "student")?.value === field(card, "student")?.value;
      if (!sameCopy || !needless?.includes(field(other, "box")?.value ?? "")) continue;
      other.classList.add("done");
    }
    return true;
  });
  remember(field(card, "comment")?.value.trim() ?? "");
  // A verdict cannot be refused, so the next card need not wait for it. Typed text can, and the
  // answer to a box can make the working that follows it needless.
  const next = cards[cards.indexOf(card) + 1];
  const beforeWorking = next && field(next, "points") && field(next, "student")?.value === field(card, "student")?.value;
  if (action === "save" || action === "undo" || beforeWorking) {
    waiting = true;
    const saved = await saving;
    waiting = false;
    if (!saved || action === "undo") return;
  }
  card.classList.add("done");
  await advance();
}

/** Ticks the checkbox whose key the digits make up. @param {string} digit */
function typeDigit(digit) {
  const toggles = togglesOf(current);
  digits += digit;
  if (digits.length < (toggles[0].dataset.digits ?? "").length) return;
  toggles.find((toggle) => toggle.dataset.digits === digits)?.click();
  digits = "";
}

/** Acts on a key that is pressed outside a text field, and reports whether it is used up. @param {KeyboardEvent} event */
function press(event) {
  const key = event.key.toLowerCase();
  // The place of a key counts, so that a French keyboard needs no Shift for its digits.
  const digit = /^(?:Digit|Numpad)(\d)$/.exec(event.code)?.[1] ?? (/^\d$/.test(key) ? key : undefined);
  // After some entries are ticked as wrong, "right" means the rest of them.
  const target = current.querySelector(`[data-key="${CSS.escape(key === "j" && toggled ? "enter" : key)}"]`);
  const search = document.getElementById("find");
  if (digit && togglesOf(current).length) {
    typeDigit(digit);
  } else if (/^[-\d.,]$/.test(key) && !togglesOf(current).length) {
    typedField(current).focus();
    typedField(current).select();
    return false; // the character is the first of the number
  } else if (key === "arrowleft" || key === "arrowright") {
    step(key === "arrowleft" ? -1 : 1);
  } else if (key === "r") {
    reuseComment();
  } else if (key === "n" && search) {
    search.closest("details")?.setAttribute("open", "");
    search.focus();
  } else if (target instanceof HTMLInputElement) {
    target.focus();
    target.select();
  } else if (target instanceof HTMLButtonElement) {
    if (!event.repeat) target.click(); // a key that is held down must not mark a whole class
  } else {
    return false;
  }
  return true;
}

document.addEventListener("keydown", (event) => {
  const target = /** @type {HTMLElement} */ (event.target);
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  if (waiting) return event.preventDefault();
  if (target instanceof HTMLInputElement && target.type !== "checkbox") {
    // Enter in the comment only ends it, since the verdict may be still to come.
    if (event.key !== "Escape" && !(event.key === "Enter" && target.name === "comment")) return;
    event.preventDefault();
    return current.focus({ preventScroll: true });
  }
  if (event.key === "Enter" && target.matches("a, button, summary")) return;
  if (press(event)) event.preventDefault();
});

for (const card of cards) {
  card.addEventListener("submit", (event) => {
    event.preventDefault();
    const button = /** @type {HTMLButtonElement} */ (event.submitter);
    button.classList.remove("working");
    if (!waiting) void settle(card, button);
  });
  // Ticks and typed text are two ways to say the same, and the later one counts.
  card.addEventListener("input", ({ target }) => {
    if (target === typedField(card)) {
      for (const toggle of togglesOf(card)) toggle.checked = false;
      toggled = false;
    } else if (target instanceof HTMLInputElement && target.type === "checkbox") {
      typedField(card).value = "";
      toggled = true;
    }
  });
}

for (const [selector, by] of /** @type {const} */ ([["#back", -1], ["#forward", 1]])) {
  find(selector).hidden = false;
  find(selector).addEventListener("click", () => step(by));
}
if (current) show(cards.find(isOpen) ?? current);
