// Keeps the headings of a dot map on the screen. The style sheet alone cannot: the table scrolls
// sideways in a box of its own, and a sticky heading sticks to that box and not to the window.
"use strict";

(() => {
  const header = document.querySelector("header");
  const boxes = [...document.querySelectorAll(".dots")].map((table) => table.parentElement);

  /** @returns {void} */
  function placeHeadings() {
    for (const box of boxes) {
      const covered = header.getBoundingClientRect().bottom - box.getBoundingClientRect().top;
      box.querySelector("thead").style.top = `${Math.max(covered, 0)}px`;
    }
  }

  addEventListener("scroll", placeHeadings, { passive: true });
  addEventListener("resize", placeHeadings);
  // Folding one map moves those below it.
  addEventListener("toggle", placeHeadings, { capture: true });
})();
