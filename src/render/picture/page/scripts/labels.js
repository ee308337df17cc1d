// Labels, as text over the canvas. The most important nodes in view come first, and a label with no free place is left
// out, so zooming in brings out more.

import { courses, data, element, lists, nodeX, nodeY } from "./data.js";
import { radiusOf, unitAt } from "./painter.js";

/** @typedef {{x: number, y: number, angle: number, width: number}} Place The middle of a label, and its direction. */

/** @type {import("./data.js").Mark[]} */
const BY_IMPORTANCE = ["source", "required", "connector", "marked", "served", "leftOut"];
/** On a map, a kind of node is labelled once no more of it than this are in view. */
const MOST_OF_A_KIND = 120;
const MOST_LABELS = 600;
const LONGEST_LABEL = 28;
const HALF_HEIGHT = 6;
const CELL = 2;
/** Labels of a dendrogram with more customers than this point outwards. */
const MOST_LEVEL = 40;

const ruler = document.createElement("canvas").getContext("2d");

/**
 * @param {HTMLElement} layer
 * @param {import("./data.js").Frame} frame
 * @param {import("./camera.js").View} view
 * @param {[number, number]} size
 */
export function placeLabels(layer, frame, view, [width, height]) {
  const [grid, unit, spans] = [new Grid(width, height), unitAt(view), /** @type {HTMLElement[]} */ ([])];
  const { degrees, towards } = surroundings(frame);
  /** @param {number} node */
  const onStage = (node) => [view.scale * nodeX[node] + view.x, view.scale * nodeY[node] + view.y];
  const isCrowded = frame.marks.some(([mark, list]) => (mark === "served" || mark === "required") && lists[list].length > MOST_LEVEL);
  const hasOwnMark = new Uint8Array(nodeX.length);
  for (const [mark, list] of frame.marks) if (mark !== "marked") lists[list].forEach((node) => (hasOwnMark[node] = 1));
  const named = BY_IMPORTANCE.flatMap((mark) => {
    const all = lists[frame.marks.find((entry) => entry[0] === mark)?.[1] ?? 0].filter((node) => mark !== "marked" || !hasOwnMark[node]);
    const inView = all.filter((node) => grid.holds(view.scale * nodeX[node] + view.x, view.scale * nodeY[node] + view.y));
    if (data.isMap && inView.length > MOST_OF_A_KIND) return [];
    inView.sort((first, second) => degrees[second] - degrees[first] || data.nodes.high[second] - data.nodes.high[first]);
    return Array.from(inView.subarray(0, MOST_LABELS), (node) => ({ node, mark }));
  });
  if (data.isMap) named.forEach(({ node }) => grid.take({ x: onStage(node)[0], y: onStage(node)[1], angle: 0, width: 2 * unit }, unit));
  for (const { node, mark } of named.slice(0, MOST_LABELS)) {
    const [[x, y], letters, reach] = [onStage(node), [...data.nodes.label[node]], radiusOf(node, mark, unit) + unit + 3];
    const text = letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}\u2026` : letters.join("");
    if (ruler) ruler.font = `${mark === "connector" ? "bold " : ""}12px Helvetica, Arial, sans-serif`;
    const length = ruler?.measureText(text).width ?? 8 * text.length;
    const [fromX, fromY] = data.centre ?? [nodeX[node] + towards[2 * node], nodeY[node] + towards[2 * node + 1]];
    const outwards = degrees[node] > 0 ? Math.atan2(nodeY[node] - fromY, nodeX[node] - fromX) : -Math.PI / 2;
    const isTurned = !data.isMap && isCrowded && degrees[node] === 1;
    const places = isTurned ? [turned(x, y, reach, length, outwards)] : level(x, y, reach, length, outwards);
    const place = places.find((candidate) => grid.take(candidate));
    if (!place) continue;
    const span = element("span", text);
    span.className = mark;
    span.style.transform = `translate(${place.x}px, ${place.y}px) translate(-50%, -50%) rotate(${place.angle}rad)`;
    spans.push(span);
  }
  layer.replaceChildren(...spans);
}

/**
 * For each node, how many of the frame's edges meet there, and the sum of the directions in which they leave it.
 * @param {import("./data.js").Frame} frame
 */
function surroundings(frame) {
  const [degrees, towards, { starts, points }] = [new Uint32Array(nodeX.length), new Float32Array(2 * nodeX.length), courses];
  /** @type {(node: number, at: number) => void} */
  const add = (node, at) => {
    const length = Math.hypot(points[at] - nodeX[node], points[at + 1] - nodeY[node]) || 1;
    degrees[node]++;
    towards[2 * node] += (points[at] - nodeX[node]) / length;
    towards[2 * node + 1] += (points[at + 1] - nodeY[node]) / length;
  };
  for (const edge of new Set(frame.layers.flatMap((layer) => [...lists[layer[3]]]))) {
    add(data.edges.from[edge], starts[edge] + 2);
    add(data.edges.to[edge], starts[edge + 1] - 4);
  }
  return { degrees, towards };
}

/** @type {(x: number, y: number, reach: number, width: number, direction: number) => Place} */
function turned(x, y, reach, width, direction) {
  const [right, down, distance] = [Math.cos(direction), Math.sin(direction), reach + width / 2];
  return { x: x + distance * right, y: y + distance * down, angle: right < 0 ? direction + Math.PI : direction, width };
}

/** @type {(x: number, y: number, reach: number, width: number, first: number) => Place[]} */
function level(x, y, reach, width, first) {
  /** @type {(part: number, half: number) => number} */
  const offset = (part, half) => reach * part + Math.min(Math.max(2 * part, -1), 1) * half;
  return [0, 2, -2, 1, -1, 4, 3, -3].map((eighths) => {
    const direction = first + (eighths * Math.PI) / 4;
    return { x: x + offset(Math.cos(direction), width / 2), y: y + offset(Math.sin(direction), HALF_HEIGHT), angle: 0, width };
  });
}

/** The squares of the stage that labels have taken. */
class Grid {
  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.width = width;
    this.height = height;
    this.columns = Math.ceil(width / CELL);
    this.taken = new Uint8Array(this.columns * Math.ceil(height / CELL));
  }

  /** @type {(x: number, y: number) => boolean} */
  holds(x, y) {
    return x >= 0 && y >= 0 && x < this.width && y < this.height;
  }

  /**
   * Takes a place if it is free and on the stage.
   * @param {Place} place
   */
  take({ x, y, angle, width }, halfHeight = HALF_HEIGHT) {
    const [cosine, sine, cells] = [Math.cos(angle), Math.sin(angle), /** @type {number[]} */ ([])];
    for (let along = -width / 2 - CELL; along <= width / 2 + CELL; along += CELL) {
      for (let across = -halfHeight; across <= halfHeight; across += CELL) {
        const [right, down] = [x + cosine * along - sine * across, y + sine * along + cosine * across];
        const cell = Math.floor(down / CELL) * this.columns + Math.floor(right / CELL);
        if (!this.holds(right, down) || this.taken[cell]) return false;
        cells.push(cell);
      }
    }
    cells.forEach((cell) => (this.taken[cell] = 1));
    return true;
  }
}
