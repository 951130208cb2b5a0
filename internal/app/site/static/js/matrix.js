// A grid for typing a vector or a matrix entry by entry. It only writes the text of the box, which
// stays the answer: "EA/L [1⇥-1; -1⇥1]", with tabs between columns so that an entry may hold anything.
import { element, type } from "./dom.js";

/** @typedef {import("./dom.js").Field} Field */

/**
 * Writes a factor and rows of entries. An empty entry is 0, unless all are empty.
 * @param {string} factor
 * @param {string[][]} rows
 */
function write(factor, rows) {
  if (!factor && rows.flat().every((entry) => !entry)) return "";
  const grid = rows.map((row) => row.map((entry) => entry || "0").join("\t")).join("; ");
  return `${factor ? `(${factor}) ` : ""}[${grid}]`;
}

/**
 * Reads back what write gives, as the factor followed by the entries. Other texts give null.
 * @param {string} text
 * @param {number} height
 * @param {number} width
 */
function read(text, height, width) {
  if (!text.trim()) return [];
  const [, factor = "", grid] = /^(?:\((.*)\) )?\[(.*)\]$/.exec(text) ?? [];
  const rows = grid?.split("; ").map((row) => row.split("\t"));
  return rows?.length === height && rows.every((row) => row.length === width) ? [factor, ...rows.flat()] : null;
}

/**
 * Puts a grid in place of a box, for as long as its text is one that the grid can show.
 * @param {Field} box
 * @param {DOMStringMap} words
 */
export function addGrid(box, words) {
  const height = Number(box.dataset.rows);
  const width = Math.max(Number(box.dataset.cols), 1);
  /** @param {string} name @param {string} placeholder */
  const field = (name, placeholder) => {
    const input = element("input", { placeholder, autocomplete: "off", autocapitalize: "off", spellcheck: false, enterKeyHint: "next" });
    input.dataset.symbols = box.dataset.symbols ?? "";
    return { input, label: element("label", {}, element("span", { className: "unseen" }, name), input) };
  };
  const factor = field(words.factor ?? "", words.factor ?? "");
  const entries = Array.from({ length: height * width }, (_, i) =>
    field((words.entry ?? "").replace("%1", `${Math.floor(i / width) + 1}`).replace("%2", `${i % width + 1}`), "0"));
  const inputs = [factor, ...entries].map(({ input }) => input);
  const table = element("div", { className: "entries" }, ...entries.map(({ label }) => label));
  table.style.gridTemplateColumns = `repeat(${width}, minmax(3.2rem, 1fr))`;
  const asText = element("button", { type: "button", className: "link" }, words.asText ?? "");
  const grid = element("div", { className: "matrix" }, factor.label, table, asText);
  box.after(grid);

  const text = () => {
    const values = inputs.map((input) => input.value.trim());
    return write(values[0], Array.from({ length: height }, (_, row) => values.slice(1 + row * width, 1 + (row + 1) * width)));
  };
  /** @param {boolean} shown */
  const show = (shown) => {
    grid.hidden = !shown;
    box.classList.toggle("unseen", shown);
    box.tabIndex = shown ? -1 : 0;
  };
  const follow = () => {
    if (box.value === text()) return;
    const values = read(box.value, height, width);
    inputs.forEach((input, i) => { input.value = values?.[i] ?? ""; });
    if (!values) show(false);
  };
  show(true);
  follow();
  box.addEventListener("reread", follow); // another window has saved
  box.addEventListener("input", follow);
  box.addEventListener("focus", () => grid.hidden || inputs[1].focus());
  grid.addEventListener("input", () => box.readOnly || type(box, text()));
  grid.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.target === asText) return;
    event.preventDefault();
    inputs[inputs.findIndex((input) => input === event.target) + 1]?.focus();
  });
  asText.addEventListener("click", () => {
    show(false);
    box.focus();
  });
}
