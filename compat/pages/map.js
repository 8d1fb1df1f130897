// Zooming, the scale bar, and the links between a map and the rest of its section.

const DEEPEST_ZOOM = 2000;

class View {
  constructor(figure) {
    this.svg = figure.querySelector("svg");
    this.bar = figure.querySelector(".scale");
    this.ruler = JSON.parse(this.svg.dataset.ruler);
    ({ width: this.width, height: this.height } = this.svg.viewBox.baseVal);
    this.reset();
    new ResizeObserver(() => this.drawScale()).observe(figure);
  }

  reset() {
    this.show(this.width / 2, this.height / 2, 1);
  }

  show(x, y, zoom) {
    Object.assign(this, { x, y, zoom: Math.min(Math.max(zoom, 0.5), DEEPEST_ZOOM) });
    const [width, height] = [this.width / this.zoom, this.height / this.zoom];
    this.svg.setAttribute("viewBox", `${x - width / 2} ${y - height / 2} ${width} ${height}`);
    this.svg.style.setProperty("--shrink", 1 / this.zoom);
    const dot = parseFloat(this.svg.style.getPropertyValue("--dot"));
    this.svg.style.setProperty("--grow", Math.min(Math.sqrt(this.zoom), 7 / dot));
    this.drawScale();
    this.thinLabels();
  }

  // Of labels that would collide, only the likeliest cluster's shows.
  thinLabels() {
    const kept = [];
    for (const label of [...this.svg.querySelectorAll(".label:not(.off)")].reverse()) {
      const { e, f } = label.transform.baseVal.getItem(0).matrix;
      const [x, y, half] = [e * this.zoom, f * this.zoom, 6 * label.textContent.length];
      const touches = (other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 16;
      if (!label.classList.toggle("crowded", kept.some(touches))) kept.push({ x, y, half });
    }
  }

  zoomAbout(point, factor) {
    factor = Math.min(Math.max(this.zoom * factor, 0.5), DEEPEST_ZOOM) / this.zoom;
    const toward = (own, fixed) => fixed + (own - fixed) / factor;
    this.show(toward(this.x, point.x), toward(this.y, point.y), this.zoom * factor);
  }

  fit({ x, y, width, height }) {
    const zoom = 0.7 * Math.min(this.width / width, this.height / height);
    this.show(x + width / 2, y + height / 2, width + height ? zoom : 8);
  }

  // In the picture's units.
  get pixel() {
    return this.width / this.zoom / this.svg.clientWidth;
  }

  // On the globe, the bar is true along the parallel through the middle of the view.
  drawScale() {
    const { kind, top, scale, unit } = this.ruler;
    const north = ((top - this.y / scale) * Math.PI) / 180;
    const shrink = { plane: 1, mercator: 1 / Math.cosh(north), degrees: Math.cos(north) }[kind];
    const perPixel = (this.pixel * unit * Math.abs(shrink)) / scale;
    const power = 10 ** Math.floor(Math.log10(140 * perPixel));
    const length = power * [5, 2, 1].find((each) => each * power <= 140 * perPixel);
    this.bar.style.width = `${length / perPixel}px`;
    this.bar.textContent = `${+length.toPrecision(1)} ${kind === "plane" ? "units" : "km"}`;
  }
}

function namedPoints(svg) {
  return [...svg.querySelectorAll("[data-names]")].flatMap((path) => {
    const names = JSON.parse(path.dataset.names);
    return [...path.getAttribute("d").matchAll(/M(\S+) ([^h]+)/g)].map(([, x, y], index) => ({
      x: +x,
      y: +y,
      name: names[index],
      layer: path.parentNode,
    }));
  });
}

function activate(figure) {
  const view = new View(figure);
  const { svg } = view;
  const scope = figure.closest("section, main");
  const linked = [...scope.querySelectorAll("[data-cluster]")];
  const clusterAt = (event) => event.target.closest("[data-cluster]")?.dataset.cluster;
  const mark = (name, number) =>
    linked.forEach((each) => each.classList.toggle(name, each.dataset.cluster === number));
  let named, grip, dragged;
  const points = () => (named ??= namedPoints(svg).reverse());

  function choose(number) {
    mark("chosen", number);
    for (const card of scope.querySelectorAll("article[data-cluster]")) {
      card.hidden = card.dataset.cluster !== number;
    }
  }

  function nameAt(pointer) {
    const reach = 8 * view.pixel;
    const isClose = (each) => Math.abs(each.x - pointer.x) < reach && Math.abs(each.y - pointer.y) < reach;
    const close = points().filter((each) => isClose(each) && !each.layer.classList.contains("off"));
    return nearest(close, (each) => Math.hypot(each.x - pointer.x, each.y - pointer.y))?.name;
  }

  svg.addEventListener("pointerdown", (event) => ([grip, dragged] = [pointIn(svg, event), false]));
  svg.addEventListener("pointermove", (event) => {
    const pointer = pointIn(svg, event);
    if (!event.buttons || !grip) return showTip(nameAt(pointer), event);
    const [across, down] = [grip.x - pointer.x, grip.y - pointer.y];
    dragged ||= Math.hypot(across, down) > 4 * view.pixel;
    if (dragged) view.show(view.x + across, view.y + down, view.zoom);
  });
  addEventListener("pointerup", () => (grip = null));
  svg.addEventListener("click", (event) => !dragged && clusterAt(event) && choose(clusterAt(event)));
  svg.addEventListener("dblclick", (event) => view.zoomAbout(pointIn(svg, event), 2));
  svg.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return; // the plain wheel scrolls the page
    event.preventDefault();
    view.zoomAbout(pointIn(svg, event), event.deltaY < 0 ? 1.25 : 0.8);
  });
  scope.addEventListener("pointerover", (event) => mark("near", clusterAt(event)));

  for (const row of scope.querySelectorAll("tr[data-cluster]")) {
    row.addEventListener("keydown", (event) => event.key === "Enter" && row.click());
    row.addEventListener("click", () => {
      const shape = svg.querySelector(`.cluster[data-cluster="${row.dataset.cluster}"]`);
      choose(row.dataset.cluster);
      if (shape) view.fit(shape.getBBox());
      figure.scrollIntoView({ block: "nearest" });
    });
  }

  for (const button of figure.querySelectorAll("button")) {
    const factor = { in: 2, out: 0.5 }[button.value];
    button.addEventListener("click", () => (factor ? view.zoomAbout(view, factor) : view.reset()));
  }

  const search = figure.querySelector("input[type=search]");
  search.addEventListener("input", () => {
    const ring = svg.querySelector(".found");
    const place = points().find((each) => each.name === search.value.trim());
    search.setCustomValidity(place || !search.value ? "" : "No location has this ID.");
    if (!place) return ring.removeAttribute("cx");
    ring.setAttribute("cx", place.x);
    ring.setAttribute("cy", place.y);
    view.show(place.x, place.y, Math.max(view.zoom, 2));
  });

  for (const box of figure.querySelectorAll("input[type=checkbox]")) {
    const layer = svg.querySelector(`[data-layer="${box.value}"]`);
    box.addEventListener("change", () => layer.classList.toggle("off", !box.checked));
  }

  // Each option's value lists the clusters that it shows.
  scope.querySelector("select.filter")?.addEventListener("change", (event) => {
    const shown = new Set(event.target.value.split(" "));
    linked.forEach((each) => each.classList.toggle("off", !shown.has(each.dataset.cluster)));
    view.thinLabels();
  });

  const first = scope.querySelector("article[data-cluster]");
  if (first) choose(first.dataset.cluster);
}

document.querySelectorAll(".map").forEach(activate);
