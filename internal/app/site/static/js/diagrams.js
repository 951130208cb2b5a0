// Has the site draw a question's diagrams again whenever one of its boxes changes.

/**
 * @param {HTMLElement} frames what holds the diagrams of one question
 * @param {HTMLElement} card the question, with its boxes
 * @param {string} address where the form's answers are read
 */
function follow(frames, card, address) {
  let timer = 0;
  let asked = 0; // counts the requests, so that a late reply never covers a newer one
  async function draw() {
    const boxes = [...card.querySelectorAll("input")].filter((box) => box.name.startsWith("a."));
    const body = new URLSearchParams(boxes.map((box) => [box.name, box.value]));
    body.set("draw", boxes[0].name.slice(2));
    const own = ++asked;
    try {
      const reply = await fetch(address, { method: "POST", body, headers: { Accept: "application/json" } });
      /** @type {{draw?: string}} */
      const readings = await reply.json();
      if (own === asked && readings.draw) frames.innerHTML = readings.draw;
    } catch {
      // Without the site the drawing stays as it was, and the next change tries again.
    }
  }
  for (const type of ["input", "reread"]) {
    card.addEventListener(type, () => {
      clearTimeout(timer);
      timer = window.setTimeout(draw, 250);
    });
  }
  // An answer may have been typed, or put back from the device, before this module arrived.
  if ([...card.querySelectorAll("input")].some((box) => box.value !== box.defaultValue)) draw();
}

for (const frames of document.querySelectorAll("[data-diagrams]")) {
  const card = frames.closest(".card");
  const address = frames.closest("form")?.dataset.read;
  if (frames instanceof HTMLElement && card instanceof HTMLElement && address) follow(frames, card, address);
}
