// The page's data, as `data.rs` writes it, and the few helpers that all modules share.

/** @typedef {"leftOut" | "connector" | "served" | "marked" | "required" | "source"} Mark */
/** @typedef {{name: string, mark?: Mark, colour?: string, weight?: number, dashed?: boolean}} LegendEntry */
/**
 * @typedef {object} Frame What one solution, period or scenario shows.
 * @property {string} name
 * @property {string} subtitle
 * @property {[string, string][]} figures
 * @property {LegendEntry[]} legend
 * @property {[name: string, colour: string, weight: number, list: number][]} layers
 * @property {[mark: Mark, list: number][]} marks
 */
/** @typedef {{frame: number, x: number | null, y: number | null, isChange: boolean, isProved: boolean}} CurvePoint */
/** @typedef {{kind: "slider", horizontal: string, vertical: string, curves: {name: string, points: CurvePoint[]}[]}} Sweep */
/**
 * @typedef {object} Data
 * @property {[number, number]} size
 * @property {boolean} isMap
 * @property {number} unit
 * @property {[number, number] | null} centre
 * @property {number | null} metresPerPixel
 * @property {string[]} notes
 * @property {{label: string[], x: (number | null)[], y: (number | null)[], radius: number[], low: number[], high: number[]}} nodes
 * @property {{from: number[], to: number[], low: number[], high: number[], bends: number[][], arc: number[], street: [number, number][]}} edges
 * @property {[x: number, y: number, radius: number][]} disks
 * @property {Record<string, unknown>[]} properties
 * @property {number} siteCount
 * @property {[number, number]} background
 * @property {Frame[]} frames
 * @property {number[][]} lists
 * @property {{kind: "none"} | {kind: "selector"} | Sweep} control
 */

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${id}`);
  return found;
}

/**
 * An element with a text. This is the only way by which data reaches the page, so none of it can become markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} text
 */
export function element(tag, text = "") {
  const made = document.createElement(tag);
  made.textContent = text;
  return made;
}

/** @type {Data} */
export const data = JSON.parse(byId("data", HTMLScriptElement).text);

/** NaN for a node that has no place. */
export const [nodeX, nodeY] = [data.nodes.x, data.nodes.y].map((values) => Float64Array.from(values, (value) => value ?? NaN));

export const lists = data.lists.map((differences) => {
  let sum = 0;
  return Uint32Array.from(differences, (difference) => (sum += difference));
});

/** The points of all edges, as x and y in turn. Those of an edge lie from its entry in `starts` to the next. */
export const courses = (() => {
  const { from, to, bends } = data.edges;
  const starts = new Uint32Array(from.length + 1);
  from.forEach((_, edge) => (starts[edge + 1] = starts[edge] + 4 + (bends[edge]?.length ?? 0)));
  const points = new Float64Array(starts[from.length]);
  from.forEach((first, edge) => {
    points.set([nodeX[first], nodeY[first]], starts[edge]);
    if (bends[edge]) points.set(bends[edge], starts[edge] + 2);
    points.set([nodeX[to[edge]], nodeY[to[edge]]], starts[edge + 1] - 2);
  });
  return { starts, points };
})();

/** @param {number} value */
export function rounded(value) {
  return value.toLocaleString("en", Math.abs(value) >= 1e4 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 5 });
}

/** @param {[string, string][]} pairs */
export function definitions(pairs) {
  return pairs.flatMap(([term, value]) => [element("dt", term), element("dd", value)]);
}
