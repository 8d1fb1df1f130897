"use strict";

const tip = document.getElementById("tip");

function showTip(text, event) {
  tip.hidden = !text;
  tip.textContent = text;
  tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 24)}px`;
  tip.style.top = `${Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 8)}px`;
}

// Where the pointer is, in the picture's own units.
function pointIn(svg, event) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
}

function nearest(items, distance) {
  return items.reduce((best, each) => (distance(each) < distance(best) ? each : best), items[0]);
}

for (const svg of document.querySelectorAll("svg")) {
  svg.addEventListener("pointerleave", () => (tip.hidden = true));
}

for (const svg of document.querySelectorAll(".chart svg")) {
  const tips = JSON.parse(svg.dataset.tips);
  svg.addEventListener("pointermove", (event) => {
    const pointer = pointIn(svg, event);
    const [x, text] = nearest(tips, (each) => Math.abs(each[0] - pointer.x));
    svg.querySelector(".cursor").setAttribute("transform", `translate(${x})`);
    showTip(text, event);
  });
}
