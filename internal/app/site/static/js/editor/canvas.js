// Turns the mouse, a finger or the keyboard into gestures on the grid. The site draws the structure and
// decides what a gesture means.

/** @typedef {{x: number, y: number}} Spot In squares of the grid, with y upward. */
/** @typedef {{do: string, x: number, y: number, x0?: number, y0?: number}} Gesture */

/** @param {Spot} a @param {Spot} b */
const sameCorner = (a, b) => Math.round(a.x) === Math.round(b.x) && Math.round(a.y) === Math.round(b.y);

/**
 * @param {HTMLElement} canvas
 * @param {(gesture: Gesture) => void} send
 * @returns {{use: (tool: string) => void, redraw: () => void}}
 */
export function listen(canvas, send) {
  let tool = "select";
  /** @type {Spot} */
  let cursor = { x: 0, y: 0 };
  /** Where the member that is being drawn starts. @type {Spot | null} */
  let anchor = null;
  /** Where the pointer went down. @type {Spot | null} */
  let pressed = null;
  const svg = () => /** @type {SVGSVGElement} */ (canvas.querySelector("svg"));

  function redraw() {
    const from = pressed ?? anchor ?? cursor;
    const [x1, y1, x2, y2] = [from.x, -from.y, cursor.x, -cursor.y].map(Math.round);
    for (const [name, value] of Object.entries({ x1, y1, x2, y2 })) svg().querySelector(".ghost")?.setAttribute(name, `${value}`);
    svg().querySelector(".cursor")?.setAttribute("transform", `translate(${x2} ${y2})`);
  }

  /** @param {PointerEvent} event */
  function follow(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg().getScreenCTM()?.inverse());
    cursor = { x, y: -y };
    redraw();
  }

  /** @param {string} action @param {Spot} from */
  const drag = (action, from) => send({ do: action, x0: from.x, y0: from.y, ...cursor });

  // Each tap with the member tool ends one member and starts the next. A second tap in one place ends the chain.
  function tap() {
    if (tool !== "member") return send({ do: tool, ...cursor });
    const ends = anchor && sameCorner(anchor, cursor);
    if (anchor && !ends) drag("member", anchor);
    anchor = ends ? null : cursor;
  }

  canvas.addEventListener("pointermove", follow);
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !svg().contains(/** @type {Node} */ (event.target))) return;
    follow(event);
    pressed = cursor;
  });
  canvas.addEventListener("pointercancel", () => { pressed = null; });
  canvas.addEventListener("pointerup", (event) => {
    const from = pressed;
    if (!from) return;
    pressed = null;
    follow(event);
    if (Math.hypot(from.x - cursor.x, from.y - cursor.y) < 0.5 || !["member", "select"].includes(tool)) {
      tap();
    } else {
      anchor = null;
      drag(tool === "member" ? "member" : "move", from);
    }
    redraw();
  });

  /** @type {Record<string, [number, number]>} */
  const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
  canvas.addEventListener("keydown", (event) => {
    const step = arrows[event.key];
    if (step) {
      const from = cursor;
      cursor = { x: Math.round(from.x) + step[0], y: Math.round(from.y) + step[1] };
      if (event.shiftKey) drag("move", from);
      /** @type {HTMLElement} */ (document.getElementById("place")).textContent = `${cursor.x}, ${cursor.y}`;
    } else if (event.key === "Enter" || event.key === " ") {
      tap();
    } else if (event.key === "Delete" || event.key === "Backspace") {
      send({ do: "erase", ...cursor });
    } else if (event.key === "Escape") {
      anchor = null;
    } else {
      return;
    }
    event.preventDefault();
    redraw();
  });

  return {
    use(chosen) {
      tool = chosen;
      anchor = null;
      redraw();
    },
    redraw,
  };
}
