// Gives a choice or a set a button for each of its answers. The buttons only type in the box, which
// stays what is read, saved and marked.

/**
 * Returns the names in a typed list.
 * @param {string} text
 */
const namesIn = (text) => text.split(",").map((name) => name.trim().toLowerCase());

/**
 * @param {HTMLElement} group
 * @param {HTMLInputElement} box
 */
function connect(group, box) {
  const buttons = [...group.querySelectorAll("button")];
  /** @param {HTMLButtonElement} button */
  const isPressed = (button) => namesIn(box.value).includes(button.value.toLowerCase());
  const show = () => buttons.forEach((button) => button.setAttribute("aria-pressed", String(isPressed(button))));
  for (const pressed of buttons) {
    pressed.addEventListener("click", () => {
      const kept = buttons.filter((button) => (button === pressed ? !isPressed(button) : "several" in group.dataset && isPressed(button)));
      box.value = kept.map((button) => button.value).join(", ");
      box.dispatchEvent(new Event("input", { bubbles: true }));
    });
  }
  box.addEventListener("input", show);
  box.addEventListener("reread", show);
  show();
  group.hidden = false;
}

for (const group of document.querySelectorAll(".picks")) {
  const box = group instanceof HTMLElement && document.getElementById(group.dataset.box ?? "");
  if (box instanceof HTMLInputElement) connect(/** @type {HTMLElement} */ (group), box);
}
