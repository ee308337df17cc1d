// The curves of a sweep. A filled point has another tree than the one before it, and a ring marks the setting on show.

import { byId, data } from "./data.js";

const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#3c3c3c"];
const PLOT = { left: 52, right: 308, top: 22, bottom: 168 };

/**
 * Round values that cover a range.
 * @param {number[]} values
 */
function ticks(values) {
  const [low, high] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 1];
  const rough = (high - low || Math.abs(high) || 1) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.max(Math.ceil(high / step) - first, 1) + 1 }, (_, index) => (first + index) * step);
}

/**
 * Draws the curves, and gives the function that moves the ring to a frame.
 * @param {import("./data.js").Sweep} sweep
 * @param {(frame: number) => void} choose
 */
export function drawCurves(sweep, choose) {
  const chart = byId("curve", SVGSVGElement);
  /** @type {(tag: string, attributes: Record<string, string | number>, text?: string, parent?: Element) => Element} */
  const add = (tag, attributes, text = "", parent = chart) => {
    const shape = document.createElementNS(chart.namespaceURI, tag);
    Object.entries(attributes).forEach(([name, value]) => shape.setAttribute(name, String(value)));
    shape.textContent = text;
    return parent.appendChild(shape);
  };
  const curves = sweep.curves.map(({ points }) => points.flatMap(({ x, y, ...rest }) => (x === null || y === null ? [] : [{ x, y, ...rest }])));
  const [across, up] = [ticks(curves.flat().map((point) => point.x)), ticks(curves.flat().map((point) => point.y))];
  /** @type {(marks: number[], from: number, to: number) => (value: number) => number} */
  const axis = (marks, from, to) => (value) => from + ((to - from) * (value - marks[0])) / (marks[marks.length - 1] - marks[0]);
  const [xOf, yOf] = [axis(across, PLOT.left, PLOT.right), axis(up, PLOT.bottom, PLOT.top)];
  const short = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 5 });
  for (const value of up) {
    add("path", { d: `M${PLOT.left} ${yOf(value)}H${PLOT.right}`, stroke: "#e4e4e4" });
    add("text", { x: PLOT.left - 6, y: yOf(value) + 3, "text-anchor": "end" }, short.format(value));
  }
  across.forEach((value) => add("text", { x: xOf(value), y: PLOT.bottom + 15, "text-anchor": "middle" }, short.format(value)));
  add("text", { x: 6, y: 13 }, sweep.vertical);
  add("text", { x: (PLOT.left + PLOT.right) / 2, y: PLOT.bottom + 29, "text-anchor": "middle" }, sweep.horizontal);
  add("text", { x: 6, y: 214, fill: "#555" }, `\u25cf the tree changes${curves.flat().every((point) => point.isProved) ? "" : "; dashed: not proved"}`);
  if (curves.length > 1) chart.setAttribute("viewBox", `0 0 320 ${221 + 13 * Math.ceil(curves.length / 2)}`);
  curves.forEach((points, index) => {
    const colour = COLOURS[index % COLOURS.length];
    add("polyline", { points: points.map(({ x, y }) => `${xOf(x)},${yOf(y)}`).join(" "), fill: "none", stroke: colour, "stroke-width": 1.5 });
    if (curves.length > 1) add("text", { x: 6 + 158 * (index % 2), y: 228 + 13 * Math.floor(index / 2), fill: colour }, `\u2014 ${sweep.curves[index].name}`);
    for (const { x, y, frame, isChange, isProved } of points) {
      const style = { r: isChange ? 4 : 2.5, fill: isChange ? colour : "#fff", stroke: colour, "stroke-dasharray": isProved ? "none" : "2 2" };
      const dot = add("circle", { cx: xOf(x), cy: yOf(y), class: isChange ? "change" : "same", ...style });
      add("title", {}, data.frames[frame].subtitle, dot);
      dot.addEventListener("click", () => choose(frame));
    }
  });
  const ring = add("circle", { id: "current", r: 7.5, fill: "none", stroke: "#202020", "stroke-width": 1.5 });
  return (/** @type {number} */ frame) => {
    const point = curves.flat().find((candidate) => candidate.frame === frame);
    ring.setAttribute("transform", point ? `translate(${xOf(point.x)} ${yOf(point.y)})` : "scale(0)");
  };
}
