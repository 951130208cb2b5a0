// The editor's page. Its state is the text of the family: each action is sent with that text, and the
// site replies with the next one and with the parts of the page that show it.
import { onDevice } from "../dom.js";
import { listen } from "./canvas.js";
import { replace } from "./parts.js";

/** @typedef {{text: string, selected: string, refusal: string, parts: Record<string, string>, error?: string}} Reply */

const byID = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const editor = byID("editor");
const { path = "", token = "", keep, offline = "", text: first = "" } = editor.dataset;
const source = /** @type {HTMLTextAreaElement | null} */ (document.querySelector("#source textarea"));

let text = (keep && onDevice((storage) => storage.getItem(keep))) || first;
let selected = "";
let tab = "data";
let unkept = false; // the site lacks the latest text
/** @type {string[]} */ const past = [];
/** @type {string[]} */ let future = [];

/** @param {string} message */
function refuse(message) {
  Object.assign(byID("refusal"), { textContent: message, hidden: !message });
}

/**
 * @param {string} address
 * @param {Record<string, string | number>} fields
 * @param {AbortSignal} [signal]
 * @returns {Promise<Reply>}
 */
async function post(address, fields, signal) {
  const body = new URLSearchParams(Object.entries({ token, text, selected, tab, ...fields }).map(([name, value]) => [name, `${value}`]));
  const reply = await fetch(address, { method: "POST", body, signal, headers: { Accept: "application/json" } })
    .then((response) => response.json())
    .catch(() => ({ error: offline }));
  if (reply.error) throw new Error(reply.error);
  return reply;
}

/** @param {Reply} reply */
function show(reply) {
  for (const [id, html] of Object.entries(reply.parts)) replace(byID(id), html);
}

let previewing = new AbortController();
async function preview() {
  previewing.abort();
  const { signal } = previewing = new AbortController();
  editor.ariaBusy = "true";
  await post(path + "/view", {}, signal).then((reply) => signal.aborted || show(reply), (fault) => signal.aborted || refuse(fault.message));
  if (!signal.aborted && !waiting) editor.ariaBusy = "false";
}

/** @param {string} next @param {boolean} undoable */
function adopt(next, undoable) {
  if (undoable && next !== text) {
    past.push(text);
    future = [];
  }
  text = next;
  if (source && source.value !== text && document.activeElement !== source) source.value = text;
  if (keep) onDevice((storage) => storage.setItem(keep, text));
  /** @type {HTMLButtonElement} */ (byID("undo")).disabled = !past.length;
  /** @type {HTMLButtonElement} */ (byID("redo")).disabled = !future.length;
}

// Actions wait for one another, since each applies to the text that the one before it left.
let queue = Promise.resolve();
let waiting = 0;

/**
 * @param {Record<string, string | number>} action
 * @param {() => void} [before] Changes the text itself, when the action's turn comes.
 */
function act(action, before) {
  waiting++;
  previewing.abort();
  editor.ariaBusy = "true";
  queue = queue.then(async () => {
    before?.();
    unkept ||= Boolean(before);
    try {
      const reply = await post(path, { ...action, keep: unkept ? "1" : "" });
      if (reply.text !== text || unkept) history.replaceState(null, "", keep ? location.href : path); // a reload opens the draft
      unkept = false;
      selected = reply.selected;
      if (action.do) adopt(reply.text, true);
      refuse(reply.refusal);
      show(reply);
      canvas.redraw();
    } catch (fault) {
      refuse(/** @type {Error} */ (fault).message);
    }
    if (!--waiting) preview();
  });
}

const canvas = listen(byID("canvas"), act);

/** @param {"tool" | "tab"} sort @param {string} name */
function choose(sort, name) {
  for (const button of /** @type {NodeListOf<HTMLElement>} */ (editor.querySelectorAll(`[data-${sort}]`))) {
    button.ariaPressed = `${button.dataset[sort] === name}`;
    if (sort === "tool" && button.dataset.tool === name) byID("help").textContent = button.dataset.help ?? "";
  }
  if (sort === "tool") return canvas.use(name);
  tab = name;
  source?.parentElement?.toggleAttribute("hidden", name !== "text");
  byID("panel").replaceChildren();
  if (!waiting) preview();
}

/** @param {string[]} from @param {() => string[]} to */
const travel = (from, to) => act({}, () => {
  if (from.length) to().push(text);
  adopt(from.pop() ?? text, false);
});
const undo = () => travel(past, () => future);
const redo = () => travel(future, () => past);

editor.addEventListener("click", ({ target }) => {
  const button = /** @type {Element} */ (target).closest("button");
  const { tool, tab: name, field = "", do: action } = button?.dataset ?? {};
  if (tool) choose("tool", tool);
  else if (name) choose("tab", name);
  else if (action) act({ do: action, path: field });
  else if (button?.id === "undo") undo();
  else if (button?.id === "redo") redo();
  else if (button?.id === "again") act({}, () => adopt(first, true));
});

/** Sends a text field that has been typed in. @param {EventTarget | null} target */
function commit(target) {
  const field = /** @type {HTMLInputElement} */ (target);
  if (!field.dataset?.typing) return;
  delete field.dataset.typing;
  act({ do: "set", path: field.dataset.field ?? "", value: field.value });
}

let typingSource = 0;
editor.addEventListener("input", ({ target }) => {
  const field = /** @type {HTMLInputElement} */ (target);
  if (target === source) {
    clearTimeout(typingSource);
    unkept = true;
    typingSource = setTimeout(() => act({}, () => adopt(field.value, true)), 400);
  } else if (field.type === "checkbox" || field.localName === "select") {
    act({ do: "set", path: field.dataset.field ?? "", value: field.type === "checkbox" ? (field.checked ? "true" : "") : field.value });
  } else {
    field.dataset.typing = "true";
  }
});
editor.addEventListener("focusout", ({ target }) => commit(target));

document.addEventListener("keydown", (event) => {
  const inField = /** @type {Element} */ (event.target).matches("input, textarea");
  if (event.key === "Enter" && event.target instanceof HTMLInputElement) commit(event.target);
  if (inField || !(event.ctrlKey || event.metaKey) || !["z", "y"].includes(event.key.toLowerCase())) return;
  event.preventDefault();
  (event.shiftKey || event.key === "y" ? redo : undo)();
});

const saving = /** @type {HTMLFormElement | null} */ (document.getElementById("saving"));
saving?.addEventListener("submit", (event) => {
  if (waiting) { // it must have the last action too
    event.preventDefault();
    queue.then(() => setTimeout(() => saving.requestSubmit(event.submitter)));
    return;
  }
  /** @type {HTMLInputElement} */ (saving.elements.namedItem("text")).value = tab === "text" && source ? source.value : text;
  unkept = false;
});
addEventListener("beforeunload", (event) => { if (!keep && (unkept || waiting)) event.preventDefault(); });

adopt(text, false);
act({});
choose("tool", byID("canvas").querySelector("line:not(.ghost)") ? "select" : "member");
choose("tab", tab);
