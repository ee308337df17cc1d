// What lies under the pointer, and the box that says what is known of it.

import { byId, courses, data, definitions, element, lists, nodeX, nodeY, rounded } from "./data.js";
import { radiusOf, unitAt } from "./painter.js";

/** @typedef {import("./data.js").Frame} Frame */
/** @typedef {{title: string, rows: [string, string][]}} Details */

/** How near the pointer must come, in pixels of the stage. */
const TOLERANCE = 5;
const MOST_PROPERTIES = 14;
const LONGEST_VALUE = 200;

/**
 * @param {Frame} frame
 * @param {import("./camera.js").View} view
 * @param {[number, number]} pointer
 * @returns {Details | undefined}
 */
export function detailsAt(frame, view, pointer) {
  const [x, y, unit] = [(pointer[0] - view.x) / view.scale, (pointer[1] - view.y) / view.scale, unitAt(view)];
  let [nearest, least] = [-1, Infinity];
  for (const [mark, list] of frame.marks) {
    for (const node of lists[list]) {
      const distance = view.scale * Math.sqrt((nodeX[node] - x) ** 2 + (nodeY[node] - y) ** 2);
      if (distance < least && distance < radiusOf(node, mark, unit) + TOLERANCE) [nearest, least] = [node, distance];
    }
  }
  if (nearest >= 0) return nodeDetails(frame, nearest);
  for (const list of [...frame.layers.map((layer) => layer[3]).reverse(), ...data.background]) {
    const edge = nearestEdge(lists[list], x, y, TOLERANCE / view.scale);
    if (edge >= 0) return edgeDetails(frame, edge);
  }
  return undefined;
}

/** @type {(edges: Uint32Array, x: number, y: number, within: number) => number} -1 if there is none. */
function nearestEdge(edges, x, y, within) {
  const { starts, points } = courses;
  let [nearest, least] = [-1, within ** 2];
  for (const edge of edges) {
    for (let at = starts[edge]; at < starts[edge + 1] - 2; at += 2) {
      const right = points[at + 2] - points[at];
      const down = points[at + 3] - points[at + 1];
      const share = Math.min(Math.max(((x - points[at]) * right + (y - points[at + 1]) * down) / (right ** 2 + down ** 2), 0), 1);
      const squared = (points[at] + share * right - x) ** 2 + (points[at + 1] + share * down - y) ** 2;
      if (squared < least) [nearest, least] = [edge, squared];
    }
  }
  return nearest;
}

/** @type {(frame: Frame, node: number) => Details} */
export function nodeDetails(frame, node) {
  const marks = frame.marks.filter(([, list]) => lists[list].includes(node));
  const states = marks.map(([mark]) => frame.legend.find((entry) => entry.mark === mark)?.name.replace(/, sized by .*/, ", served"));
  const { from, to } = data.edges;
  const edges = new Set(frame.layers.flatMap((layer) => [...lists[layer[3]].filter((edge) => from[edge] === node || to[edge] === node)]));
  /** @type {[string, string][]} */
  const rows = [["state", states.join("; ") || (edges.size > 0 ? "connecting node" : "not in the solution")]];
  if (data.nodes.low[node] !== 0 || data.nodes.high[node] !== 0) rows.push(["prize", interval(data.nodes.low[node], data.nodes.high[node])]);
  if (edges.size > 0) rows.push(["edges built", String(edges.size)]);
  return { title: data.nodes.label[node], rows: [...rows, ...propertyRows(node < data.siteCount ? node : -1)] };
}

/** @type {(frame: Frame, edge: number) => Details} */
function edgeDetails(frame, edge) {
  const { from, to, low, high, arc, street } = data.edges;
  const states = frame.layers.filter((layer) => lists[layer[3]].includes(edge)).map((layer) => layer[0]);
  const unused = lists[data.background[1]].includes(edge) ? "forbidden" : "not used";
  /** @type {[string, string][]} */
  const rows = [["state", states.join("; ") || unused], ["cost", interval(low[edge], high[edge])]];
  const [origin, metres] = street[edge] ?? [-1, NaN];
  if (origin >= 0) rows.push(["length", `${rounded(metres)} m`]);
  const title = `${data.nodes.label[from[edge]]} ${arc[edge] ? "\u2192" : "\u2013"} ${data.nodes.label[to[edge]]}`;
  return { title, rows: [...rows, ...propertyRows(origin < data.siteCount ? -1 : origin)] };
}

/** @type {(low: number, high: number) => string} */
function interval(low, high) {
  return low === high ? rounded(low) : `${rounded(low)} to ${rounded(high)}`;
}

/** @type {(origin: number) => [string, string][]} */
function propertyRows(origin) {
  const filled = Object.entries(data.properties[origin] ?? {}).filter(([, value]) => value !== null);
  return filled.slice(0, MOST_PROPERTIES).map(([name, value]) => [name, (typeof value === "string" ? value : JSON.stringify(value)).slice(0, LONGEST_VALUE)]);
}

/**
 * Shows the box beside a place on the stage, or hides it.
 * @param {Details | undefined} details
 * @param {[number, number]} place
 */
export function showDetails(details, [x, y] = [0, 0]) {
  const [box, stage] = [byId("details", HTMLElement), byId("stage", HTMLElement)];
  box.hidden = !details;
  if (!details) return;
  const list = element("dl");
  list.append(...definitions(details.rows));
  box.replaceChildren(element("strong", details.title), list);
  box.style.left = "0";
  const [width, height] = [box.offsetWidth, box.offsetHeight];
  box.style.left = `${Math.max(0, x + 20 + width < stage.clientWidth ? x + 20 : x - 20 - width)}px`;
  box.style.top = `${Math.max(0, Math.min(y + 16, stage.clientHeight - height))}px`;
}
