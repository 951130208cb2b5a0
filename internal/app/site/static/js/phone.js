// What a phone needs to answer an exercise: a bar of the keys that its keyboard hides, a grid for
// matrices, and the figure with its data at one tap.
import { answerBoxes, element, type } from "./dom.js";
import { addGrid } from "./matrix.js";

const words = /** @type {HTMLElement} */ (document.getElementById("phone")).dataset;
const onPhone = matchMedia("(pointer: coarse), (max-width: 40rem)");

/** Each key, with what it types. */
const signs = [["−", "-"], ["/", "/"], ["^", "^"], ["√", "√("], ["(", "("], [")", ")"]];

/** Shows the statement of the exercise that is being answered, over the page. */
function showFigure() {
  const exercises = [...document.querySelectorAll(".split")];
  const focused = exercises.find((exercise) => exercise.contains(document.activeElement));
  const current = focused ?? exercises.findLast((exercise) => exercise.getBoundingClientRect().top < innerHeight / 2) ?? exercises[0];
  const statement = [...current.querySelector(".statement")?.childNodes ?? []].map((node) => node.cloneNode(true));
  const close = element("form", { method: "dialog" }, element("button", {}, words.close ?? ""));
  const drawer = element("dialog", { className: "drawer", ariaLabel: words.figure }, close, ...statement);
  drawer.addEventListener("close", () => drawer.remove());
  document.body.append(drawer);
  drawer.showModal();
}

const figureButton = () => element("button", { type: "button", className: "peek", onclick: showFigure }, words.figure ?? "");
const bar = element("div", { className: "keybar", role: "toolbar", ariaLabel: words.keys, hidden: true });
document.body.append(figureButton(), bar);
bar.addEventListener("mousedown", (event) => event.preventDefault()); // the box keeps the focus, and the keyboard stays

/**
 * Fills the bar for a box.
 * @param {import("./dom.js").Field} box
 */
function offerKeys(box) {
  // A name of several letters is set apart, so that it does not run into its neighbours.
  const symbols = (box.dataset.symbols ?? "").split(" ").filter(Boolean).map((name) => [name, name.length > 1 ? ` ${name} ` : name]);
  bar.replaceChildren(...[...signs, ...symbols].map(([key, text]) => element("button", {
    type: "button",
    onclick: () => {
      if (box.readOnly) return;
      box.setRangeText(text, box.selectionStart ?? 0, box.selectionEnd ?? 0, "end");
      type(box, box.value);
    },
  }, key)));
  bar.prepend(Object.assign(figureButton(), { textContent: words.figureShort }));
}

document.addEventListener("focusin", ({ target }) => {
  const isField = target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement;
  if (isField && "symbols" in target.dataset && onPhone.matches) {
    offerKeys(target);
    bar.hidden = false;
  } else if (!bar.contains(/** @type {Node} */ (target))) {
    bar.hidden = true;
  }
});
document.addEventListener("focusout", ({ relatedTarget }) => { bar.hidden ||= !relatedTarget; });

// The keyboard covers the bottom of the page without making it shorter, so the bar follows what is visible.
for (const change of ["resize", "scroll"]) {
  visualViewport?.addEventListener(change, () => {
    bar.style.bottom = `${Math.max(0, innerHeight - (visualViewport?.height ?? 0) - (visualViewport?.offsetTop ?? 0))}px`;
  });
}

if (onPhone.matches) {
  for (const box of answerBoxes(document)) if (box.dataset.rows) addGrid(box, words);
}
