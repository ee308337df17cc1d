// Finds nodes by their labels and streets by their names, whatever the case and accents.

import { byId, courses, data, element, nodeX, nodeY } from "./data.js";

/** @typedef {{name: string, key: string, node: number, edge: number}} Match One of `node` and `edge` is -1. */

const MOST_MATCHES = 8;

/** @param {string} text */
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** @returns {Match[]} */
function everything() {
  const nodes = data.nodes.label.map((name, node) => ({ name, key: folded(name), node, edge: -1 }));
  /** @type {Map<string, Match>} */
  const streets = new Map();
  data.edges.street.forEach(([origin], edge) => {
    const name = Object.entries(data.properties[origin]).find(([key]) => key.toLowerCase() === "name")?.[1];
    if (origin >= data.siteCount && typeof name === "string" && !streets.has(name)) streets.set(name, { name, key: folded(name), node: -1, edge });
  });
  return [...nodes, ...streets.values()];
}

/**
 * A node's place, which is NaN if it has none, or the middle of an edge's first segment.
 * @param {Match} match
 * @returns {[number, number]}
 */
export function placeOf({ node, edge }) {
  if (node >= 0) return [nodeX[node], nodeY[node]];
  const [x, y, nextX, nextY] = courses.points.subarray(courses.starts[edge]);
  return [(x + nextX) / 2, (y + nextY) / 2];
}

/** @param {(match: Match | undefined) => void} choose Gets nothing when the field is cleared. */
export function setUpSearch(choose) {
  const [field, box] = [byId("search", HTMLInputElement), byId("matches", HTMLElement)];
  /** @type {Match[] | undefined} */
  let index;
  field.addEventListener("input", () => {
    const query = folded(field.value.trim());
    index ??= everything();
    const found = query ? index.filter((match) => match.key.includes(query)) : [];
    const best = [found.filter((match) => match.key === query), found.filter((match) => match.key.startsWith(query)), found];
    const buttons = [...new Set(best.flatMap((matches) => matches.slice(0, MOST_MATCHES)))].slice(0, MOST_MATCHES).map((match) => {
      const button = element("button", match.name);
      button.addEventListener("click", () => choose(match));
      return button;
    });
    box.replaceChildren(...buttons);
    if (found.length > buttons.length) box.append(element("p", `and ${found.length - buttons.length} more`));
    if (query && found.length === 0) box.append(element("p", "nothing has this name"));
    if (!query) choose(undefined);
  });
  field.addEventListener("keydown", (event) => event.key === "Enter" && box.querySelector("button")?.click());
}
