// Joins the parts of the page.
//
// A large scene takes too long to draw for every step of a gesture. So the browser moves the last drawing, over one of
// the whole scene that fills its edges, and the scene is drawn again when the gesture rests.

import { Camera } from "./camera.js";
import { byId, data, rounded } from "./data.js";
import { detailsAt, nodeDetails, showDetails } from "./details.js";
import { placeLabels } from "./labels.js";
import { paint } from "./painter.js";
import { setUpPanel } from "./panel.js";
import { placeOf, setUpSearch } from "./search.js";

/** @typedef {import("./camera.js").View} View */

const REST_MILLISECONDS = 140;
/** A scene of up to this many edges is drawn for every step. */
const MOST_DRAWN_AT_ONCE = 3000;

const stage = byId("stage", HTMLElement);
const [overview, picture] = ["overview", "picture"].map((id) => byId(id, HTMLCanvasElement));
const [labelLayer, foundRing, scaleBar] = ["labels", "found", "scale"].map((id) => byId(id, HTMLElement));
const camera = new Camera(stage, moved);
const isSmall = data.edges.from.length <= MOST_DRAWN_AT_ONCE;

let shown = data.frames[0];
/** The views in which the canvases and the labels were drawn. */
const drawn = { overview: camera.view, picture: camera.view, labels: camera.view };
/** @type {[number, number]} The place in the scene that a search has found. */
let found = [NaN, NaN];
let [restTimer, animation] = [0, 0];

/** @returns {[number, number]} */
function stageSize() {
  return [Math.max(stage.clientWidth, 1), Math.max(stage.clientHeight, 1)];
}

function moved() {
  showDetails(undefined);
  stage.ariaBusy = "true";
  clearTimeout(restTimer);
  restTimer = setTimeout(rest, REST_MILLISECONDS);
  cancelAnimationFrame(animation);
  animation = requestAnimationFrame(() => {
    if (isSmall) paint(picture, shown, (drawn.picture = camera.view), stageSize());
    follow();
  });
}

function rest() {
  if (drawn.picture !== camera.view) paint(picture, shown, (drawn.picture = camera.view), stageSize());
  placeLabels(labelLayer, shown, (drawn.labels = camera.view), stageSize());
  follow();
  stage.ariaBusy = "false";
}

/** Moves all that is drawn to where the camera is. */
function follow() {
  const { scale, x, y } = camera.view;
  /** @type {[HTMLElement, View][]} */
  const layers = [[overview, drawn.overview], [picture, drawn.picture], [labelLayer, drawn.labels]];
  for (const [layer, view] of layers) {
    const change = scale / view.scale;
    layer.style.transform = `translate(${x - change * view.x}px, ${y - change * view.y}px) scale(${change})`;
  }
  overview.hidden = drawn.picture === camera.view;
  labelLayer.hidden = scale !== drawn.labels.scale;
  foundRing.hidden = Number.isNaN(found[0]);
  foundRing.style.transform = `translate(${scale * found[0] + x}px, ${scale * found[1] + y}px)`;
  if (data.metresPerPixel === null) return;
  const most = (150 * data.metresPerPixel) / scale;
  const power = 10 ** Math.floor(Math.log10(most));
  const metres = power * ([5, 2].find((factor) => factor * power <= most) ?? 1);
  scaleBar.hidden = false;
  scaleBar.style.width = `${(150 * metres) / most}px`;
  scaleBar.textContent = metres >= 1000 ? `${rounded(metres / 1000)} km` : `${rounded(metres)} m`;
}

/** Draws everything anew, for another frame or another size of the stage. */
function redraw() {
  if (!isSmall) paint(overview, shown, (drawn.overview = camera.whole()), stageSize());
  drawn.picture = { ...camera.view };
  rest();
}

/** @param {import("./search.js").Match | undefined} match */
function visit(match) {
  found = match ? placeOf(match) : [NaN, NaN];
  if (!Number.isNaN(found[0])) camera.visit(...found);
  follow();
  /** @type {[number, number]} */
  const middle = [stage.clientWidth / 2, stage.clientHeight / 2];
  showDetails(match && (match.node >= 0 ? nodeDetails(shown, match.node) : detailsAt({ ...shown, marks: [] }, camera.view, middle)), middle);
}

/** @param {PointerEvent} event */
function hover(event) {
  const pointer = camera.locate(event);
  if (event.buttons === 0) showDetails(detailsAt(shown, camera.view, pointer), pointer);
}

stage.addEventListener("pointermove", hover);
stage.addEventListener("pointerup", hover);
stage.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && showDetails(undefined));
byId("zoom-in", HTMLElement).addEventListener("click", () => camera.zoom(2));
byId("zoom-out", HTMLElement).addEventListener("click", () => camera.zoom(0.5));
byId("fit", HTMLElement).addEventListener("click", () => camera.show(camera.whole()));
window.addEventListener("resize", redraw);
setUpSearch(visit);
setUpPanel((frame) => {
  shown = frame;
  showDetails(undefined);
  redraw();
});
