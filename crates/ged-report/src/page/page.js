"use strict";
// The drawing is complete without this script, which only moves the view of it.
const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const main = one("main"), sheet = one("main > svg"), border = one(".border"), chart = one(".chart rect");
const [left, upper, width, height] = ["x", "y", "width", "height"].map((key) => +border.getAttribute(key));
const isSignal = main.dataset.zoom === "x";
const MOST_ZOOM = 2000;

// The view: how much it is magnified, and which pixel of the whole drawing is at its middle.
let zoom = 1, middle = [width / 2, height / 2];
const zoomY = () => (isSignal ? 1 : zoom);
const toView = ([x, y]) => [(x - middle[0]) * zoom + width / 2, (y - middle[1]) * zoomY() + height / 2];
const fromView = ([x, y]) => [(x - width / 2) / zoom + middle[0], (y - height / 2) / zoomY() + middle[1]];
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

function add(parent, name, attributes, text = "") {
  const element = parent.appendChild(document.createElementNS(sheet.namespaceURI, name));
  for (const key in attributes) element.setAttribute(key, attributes[key]);
  element.textContent = text;
  return element;
}

function onSheet(event) {
  const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(sheet.getScreenCTM().inverse());
  return [point.x, point.y];
}

function inFrame(event) {
  const [x, y] = onSheet(event);
  return [x - left, y - upper];
}

function roundDown(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find((factor) => factor * power <= limit) ?? 1);
}

function written(value) {
  const size = Math.abs(value), rounded = +value.toPrecision(13) || 0;
  const plain = size === 0 || (size >= 1e-4 && size < 1e12);
  return plain ? rounded.toLocaleString("en", { maximumFractionDigits: 16 }) : rounded.toExponential().replace("+", "");
}

const scale = one(".scale");
function drawScale() {
  const perPixel = scale.dataset.perPixel / zoom, length = roundDown(160 * perPixel);
  scale.querySelector("path").setAttribute("d", `M0-5v5h${length / perPixel}v-5`);
  const [value, unit] = scale.dataset.unit && length >= 1000 ? [length / 1000, "km"] : [length, scale.dataset.unit];
  scale.querySelector("text").textContent = `${written(value)} ${unit}`.trim();
}

const axes = all(isSignal ? "main > svg > .ticks.x" : "main > svg > .ticks");
function drawTicks(axis) {
  const k = +axis.classList.contains("y"), size = [width, height][k];
  const from = +axis.dataset.from, perPixel = (axis.dataset.to - from) / size;
  const [first, last] = [0, size].map((edge) => from + fromView([edge, edge])[k] * perPixel);
  const step = Math.max(roundDown((200 * Math.abs(perPixel)) / zoom), axis.dataset.least);
  axis.replaceChildren();
  for (let taken = 0; taken < 20; taken++) {
    const value = (Math.ceil(Math.min(first, last) / step) + taken) * step;
    const at = ((value - first) / (last - first)) * size;
    if (!(at >= 0 && at <= size)) break;
    const [x, y] = k ? [left, upper + at] : [left + at, upper + height];
    add(axis, "path", { d: `M${x} ${y}${k ? "h-4" : "v4"}`, stroke: axis.getAttribute("fill") });
    add(axis, "text", k ? { x: x - 7, y: y + 4 } : { x, y: y + 17 }, written(value));
  }
}

const ring = { r: 6, fill: "none", stroke: "#111", "stroke-width": 2 };
const spot = add(one(".frame"), "g", { class: "pin cursor", transform: "translate(0 0)", visibility: "hidden" });
add(spot, "circle", { ...ring, r: 9 });
const pins = new Map(all(".pin").map((pin) => [pin, pin.getAttribute("transform").match(/-?[\d.]+/g).map(Number)]));

function show(newZoom, [x, y]) {
  zoom = clamp(newZoom, 1, MOST_ZOOM);
  middle = [clamp(x, 0, width), isSignal ? height / 2 : clamp(y, 0, height)];
  one(".world").setAttribute("transform", `translate(${toView([0, 0])}) scale(${zoom} ${zoomY()})`);
  for (const [pin, at] of pins) pin.setAttribute("transform", `translate(${toView(at)})`);
  sheet.classList.toggle("close", zoom >= 4);
  if (scale) drawScale();
  axes.forEach(drawTicks);
  main.dispatchEvent(new Event("view"));
}

// Zooms so that what is at `at` in the view stays there, or moves to `to`.
function zoomAt(factor, at = [width / 2, height / 2], to = at) {
  const [x, y] = fromView(at), next = clamp(zoom * factor, 1, MOST_ZOOM);
  show(next, [x - (to[0] - width / 2) / next, y - (to[1] - height / 2) / next]);
}

function choose(button) {
  all("[aria-current]").forEach((other) => other.removeAttribute("aria-current"));
  all(".chosen").forEach((pin) => pin.classList.remove("chosen"));
  if (!button) return show(1, [width / 2, height / 2]);
  button.setAttribute("aria-current", "true");
  one(`.number-${button.dataset.number}`).classList.add("chosen");
  const [x0, y0, x1, y1] = button.dataset.box.split(" ").map(Number);
  // The margin keeps the other track in sight; a signal gets some of its neighbours instead.
  const margin = isSignal ? (20 * width) / (axes[0].dataset.to - axes[0].dataset.from) : button.dataset.offset / scale.dataset.perPixel;
  const fits = (room, size) => room / Math.max(1.5 * size, 2.4 * margin);
  const fit = Math.min(fits(width, x1 - x0), isSignal ? Infinity : fits(height, y1 - y0));
  show(fit, [(x0 + x1) / 2, (y0 + y1) / 2]);
}

all("li button").forEach((button) => (button.onclick = () => choose(button)));
one("#zoom-in").onclick = () => zoomAt(2);
one("#zoom-out").onclick = () => zoomAt(0.5);
one("#show-all").onclick = () => choose(null);
border.ondblclick = (event) => zoomAt(2, inFrame(event));
border.addEventListener("wheel", (event) => {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
  zoomAt(2 ** (-pixels / 200), inFrame(event));
}, { passive: false });

// One pointer drags; a second one pinches about the first.
const pointers = new Map();
border.onpointerdown = (event) => {
  event.preventDefault();
  main.focus({ preventScroll: true, focusVisible: false });
  border.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, inFrame(event));
};
border.onpointerup = border.onpointercancel = (event) => pointers.delete(event.pointerId);
border.onpointermove = (event) => {
  const from = pointers.get(event.pointerId), to = inFrame(event);
  if (!from) return;
  pointers.set(event.pointerId, to);
  const other = [...pointers.values()].find((at) => at !== to);
  const apart = ([x, y]) => Math.hypot(x - other[0], y - other[1]) + 1;
  if (other) zoomAt(apart(to) / apart(from), other);
  else zoomAt(1, from, to);
};

main.onkeydown = (event) => {
  const pan = (x, y) => () => zoomAt(1, [x, y], [0, 0]);
  const action = {
    "+": () => zoomAt(2), "=": () => zoomAt(2), "-": () => zoomAt(0.5), 0: () => choose(null),
    ArrowLeft: pan(-80, 0), ArrowRight: pan(80, 0), ArrowUp: pan(0, -80), ArrowDown: pan(0, 80),
  }[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
};

// The chart: pointing reads the offset and rings that place in the frame; a click goes there.
const peaks = JSON.parse(one("#peaks").textContent);
const cursor = add(sheet, "g", { class: "cursor", visibility: "hidden" });
const dot = add(cursor, "circle", { ...ring, r: 4 });
const chartMiddle = +chart.getAttribute("y") + chart.getAttribute("height") / 2;
const reading = add(cursor, "text", { id: "reading", y: chartMiddle + 4, "font-weight": "bold" });

function point(event) {
  const [x, y] = onSheet(event), rows = peaks[+(y > chartMiddle)];
  if (!rows.length) return null;
  const nearer = (p, q) => (Math.abs(q[0] - x) < Math.abs(p[0] - x) ? q : p);
  const [chartX, chartY, frameX, frameY, text] = rows.reduce(nearer);
  dot.setAttribute("transform", `translate(${chartX} ${chartY})`);
  reading.textContent = text;
  reading.setAttribute("x", chartX);
  reading.setAttribute("text-anchor", chartX > left + width / 2 ? "end" : "start");
  pins.set(spot, [frameX, frameY]);
  spot.setAttribute("transform", `translate(${toView([frameX, frameY])})`);
  for (const mark of [cursor, spot]) mark.setAttribute("visibility", "visible");
  return [frameX, frameY];
}

chart.onpointermove = point;
chart.onpointerleave = () => [cursor, spot].forEach((mark) => mark.setAttribute("visibility", "hidden"));
chart.onclick = (event) => {
  const at = point(event);
  if (at) show(Math.max(zoom, 8), at);
};
