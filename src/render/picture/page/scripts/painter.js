// Draws a frame on a canvas. What lies outside the view is skipped.

import { courses, data, lists, nodeX, nodeY } from "./data.js";

/** @typedef {import("./camera.js").View} View */
/** @typedef {import("./data.js").Mark} Mark */

/** @type {Record<Mark, [fill: string, stroke: string, width: number]>} */
const MARK_STYLES = {
  leftOut: ["#fff", "#707070", 0.33],
  connector: ["#e69f00", "#202020", 0.15],
  served: ["#0072b2", "#fff", 0],
  marked: ["#0000", "#d55e00", 0.6],
  required: ["#202020", "#fff", 0.25],
  source: ["#202020", "#fff", 0.25],
};
/** Many short paths are drawn far sooner than one long one. */
const EDGES_PER_PATH = 64;
const HUB_DEGREE = 40;
const LARGEST_UNIT = 4.5;

/**
 * The size of lines and marks on the stage. They grow on zooming in, but more slowly than the scene.
 * @param {View} view
 */
export function unitAt(view) {
  return Math.min(Math.max(data.unit * Math.min(view.scale, Math.sqrt(view.scale)), 0.7), LARGEST_UNIT);
}

/**
 * @param {number} node
 * @param {Mark} mark
 * @param {number} unit
 */
export function radiusOf(node, mark, unit) {
  return mark === "source" ? Math.max(7, 2 * unit) : unit * Math.max(data.nodes.radius[node], mark === "required" ? 1.4 : 0);
}

/**
 * Clears a canvas, and sizes it for the screen's pixels.
 * @param {HTMLCanvasElement} canvas
 * @param {number} width
 * @param {number} height
 */
export function prepare(canvas, width, height) {
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const context = canvas.getContext("2d");
  if (!context) throw new Error("this browser cannot draw");
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {import("./data.js").Frame} frame
 * @param {View} view
 * @param {[number, number]} size
 */
export function paint(canvas, frame, view, [width, height]) {
  const [context, unit] = [prepare(canvas, width, height), unitAt(view)];
  context.fillStyle = "#fff";
  context.fillRect(0, 0, width, height);
  [context.lineJoin, context.lineCap] = unit > 2 ? ["round", "round"] : ["bevel", "butt"];
  drawDisks(context, view);
  const strokeEdges = edgeStroker(context, view, [width, height]);
  strokeEdges(lists[data.background[0]], "#cfcfcf", Math.max(1, 0.4 * unit));
  context.setLineDash([4, 6]);
  strokeEdges(lists[data.background[1]], "#707070", Math.max(1, 0.4 * unit));
  context.setLineDash([]);
  for (const [, colour, weight, list] of frame.layers) {
    const [spokes, others] = data.isMap || weight > 1 ? [[], lists[list]] : splitSpokes(lists[list]);
    const lineWidth = Math.max(1, 0.65 * unit) * weight;
    strokeEdges(spokes, `${colour}40`, 1);
    strokeEdges(others, colour, lineWidth);
    context.fillStyle = colour;
    if (data.edges.arc.length > 0) lists[list].forEach((edge) => data.edges.arc[edge] && drawArrow(context, edge, view, 4 + 2.4 * lineWidth));
  }
  for (const [mark, list] of frame.marks) {
    setMarkStyle(context, mark, unit);
    for (const node of lists[list]) {
      const [x, y] = [view.scale * nodeX[node] + view.x, view.scale * nodeY[node] + view.y];
      if (x > -20 && y > -20 && x < width + 20 && y < height + 20) drawMark(context, mark, x, y, radiusOf(node, mark, unit), unit);
    }
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {View} view
 * @param {[number, number]} size
 * @returns {(edges: Iterable<number>, colour: string, width: number) => void}
 */
function edgeStroker(context, { scale, x, y }, [width, height]) {
  const { starts, points } = courses;
  return (edges, colour, lineWidth) => {
    [context.strokeStyle, context.lineWidth] = [colour, lineWidth];
    let [pending, penX, penY] = [0, NaN, NaN];
    context.beginPath();
    for (const edge of edges) {
      for (let at = starts[edge]; at < starts[edge + 1] - 2; at += 2) {
        const [fromX, fromY, toX, toY] = [scale * points[at] + x, scale * points[at + 1] + y, scale * points[at + 2] + x, scale * points[at + 3] + y];
        if (Math.max(fromX, toX) < 0 || Math.max(fromY, toY) < 0 || Math.min(fromX, toX) > width || Math.min(fromY, toY) > height) continue;
        if (fromX !== penX || fromY !== penY) context.moveTo(fromX, fromY);
        context.lineTo((penX = toX), (penY = toY));
      }
      if (!Number.isNaN(penX) && ++pending === EDGES_PER_PATH) {
        context.stroke();
        context.beginPath();
        [pending, penX] = [0, NaN];
      }
    }
    context.stroke();
  };
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {View} view
 */
function drawDisks(context, view) {
  [context.fillStyle, context.strokeStyle, context.lineWidth] = ["#d55e0033", "#d55e00", 1];
  for (const [x, y, radius] of data.disks) {
    context.beginPath();
    context.arc(view.scale * x + view.x, view.scale * y + view.y, view.scale * radius, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
}

/**
 * The edges from a hub to its leaves, which are drawn faintly, and the others.
 * @param {Uint32Array} edges
 */
function splitSpokes(edges) {
  const [{ from, to }, degrees] = [data.edges, new Uint32Array(nodeX.length)];
  edges.forEach((edge) => [from[edge], to[edge]].forEach((end) => degrees[end]++));
  /** @param {number} edge */
  const isSpoke = (edge) => Math.min(degrees[from[edge]], degrees[to[edge]]) === 1 && Math.max(degrees[from[edge]], degrees[to[edge]]) > HUB_DEGREE;
  return [edges.filter(isSpoke), edges.filter((edge) => !isSpoke(edge))];
}

/**
 * A head just before the edge's second end, if the edge is long enough for one.
 * @param {CanvasRenderingContext2D} context
 * @param {number} edge
 * @param {View} view
 * @param {number} length
 */
function drawArrow(context, edge, view, length) {
  const [{ starts, points }, gap] = [courses, unitAt(view) * data.nodes.radius[data.edges.to[edge]]];
  const end = starts[edge + 1] - 2;
  for (let at = end - 2; at >= starts[edge]; at -= 2) {
    const [right, down] = [points[at] - points[end], points[at + 1] - points[end + 1]];
    if (view.scale * Math.hypot(right, down) < gap + length) continue;
    context.save();
    context.translate(view.scale * points[end] + view.x, view.scale * points[end + 1] + view.y);
    context.rotate(Math.atan2(down, right));
    context.fill(new Path2D(`M${gap} 0l${length} ${0.42 * length}v${-0.84 * length}z`));
    return context.restore();
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Mark} mark
 * @param {number} unit
 */
export function setMarkStyle(context, mark, unit) {
  [context.fillStyle, context.strokeStyle] = [MARK_STYLES[mark][0], MARK_STYLES[mark][1]];
  context.lineWidth = Math.max(0.6, MARK_STYLES[mark][2] * unit);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Mark} mark
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 * @param {number} unit
 */
export function drawMark(context, mark, x, y, radius, unit) {
  if (radius < 2 && (mark === "served" || mark === "leftOut")) {
    // At this size a square cannot be told from a circle, and is far quicker.
    if (mark === "leftOut") context.fillStyle = "#999";
    return context.fillRect(x - 0.8 * radius, y - 0.8 * radius, 1.6 * radius, 1.6 * radius);
  }
  if (mark === "leftOut") context.fillStyle = MARK_STYLES.leftOut[0];
  context.beginPath();
  if (mark === "required") context.rect(x - radius, y - radius, 2 * radius, 2 * radius);
  else if (mark === "source") [[0, -1.3], [1.3, 0], [0, 1.3], [-1.3, 0]].forEach(([right, down]) => context.lineTo(x + right * radius, y + down * radius));
  else context.arc(x, y, radius + (mark === "marked" ? 0.8 * unit + 1 : 0), 0, 2 * Math.PI);
  context.closePath();
  context.fill();
  if (MARK_STYLES[mark][2] > 0) context.stroke();
}
