// A table or a formula that is too wide scrolls. A keyboard can scroll only what it can focus, so these
// become tab stops, but only while they overflow.

const scrollers = ".table, .formula, .wide, .scroll, .statement, .reading, .card :is(p, ul)";

const observer = new ResizeObserver((changes) => {
  for (const { target } of changes) {
    const { overflowX, overflowY } = getComputedStyle(target);
    const scrolls = overflowX === "auto" && target.scrollWidth > target.clientWidth || overflowY === "auto" && target.scrollHeight > target.clientHeight;
    if (scrolls) target.setAttribute("tabindex", "0");
    else target.removeAttribute("tabindex");
  }
});
for (const scroller of document.querySelectorAll(scrollers)) observer.observe(scroller);

export {};
