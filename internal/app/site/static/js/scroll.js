// A table or a formula that is too wide scrolls. A keyboard can scroll only what it can focus, so these
// become tab stops, but only while they overflow.

const scrollers = ".table, .formula, .wide, .scroll, .statement, .reading, .card :is(p, ul)";

/** @param {Element} scroller */
function update(scroller) {
  const { overflowX, overflowY } = getComputedStyle(scroller);
  const wide = overflowX === "auto" && scroller.scrollWidth > scroller.clientWidth;
  const tall = overflowY === "auto" && scroller.scrollHeight > scroller.clientHeight;
  if (wide || tall) scroller.setAttribute("tabindex", "0");
  else scroller.removeAttribute("tabindex");
}

const observer = new ResizeObserver((changes) => changes.forEach(({ target }) => update(target)));

/**
 * Watches those in a part of the page.
 * @param {ParentNode} part
 */
export function watchScrollers(part) {
  for (const scroller of part.querySelectorAll(scrollers)) observer.observe(scroller);
}

watchScrollers(document);
// Mathematics changes its width when its font arrives.
document.fonts.addEventListener("loadingdone", () => document.querySelectorAll(scrollers).forEach(update));
