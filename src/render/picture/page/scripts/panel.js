// The panel beside the stage: the slider or selector, and the figures and legend of the frame on show.

import { drawCurves } from "./curve.js";
import { byId, data, definitions, element } from "./data.js";
import { drawMark, prepare, setMarkStyle } from "./painter.js";

/** @param {import("./data.js").LegendEntry} entry */
function legendItem({ name, mark, colour = "", weight = 1, dashed }) {
  const [item, swatch] = [element("li"), element("canvas")];
  const context = prepare(swatch, 32, 22);
  if (mark) {
    setMarkStyle(context, mark, 4);
    drawMark(context, mark, 16, 11, mark === "marked" ? 3.5 : 6, 4);
  } else {
    [context.strokeStyle, context.lineWidth] = [colour, 3 * weight];
    context.setLineDash(dashed ? [4, 4] : []);
    context.stroke(new Path2D("M2 11H30"));
  }
  item.append(swatch, name);
  return item;
}

/**
 * Sets up the control, and shows the first frame.
 * @param {(frame: import("./data.js").Frame) => void} onChoice
 */
export function setUpPanel(onChoice) {
  const { control, frames } = data;
  const [selector, slider] = [byId("selector", HTMLSelectElement), byId("slider", HTMLInputElement)];
  const order = control.kind === "slider" ? control.curves.flatMap((curve) => curve.points.map((point) => point.frame)) : [0];
  const moveRing = control.kind === "slider" ? drawCurves(control, choose) : () => {};

  /** @param {number} index */
  function choose(index) {
    const frame = frames[index];
    byId("subtitle", HTMLElement).textContent = frame.subtitle;
    byId("setting", HTMLElement).textContent = `setting ${order.indexOf(index) + 1} of ${order.length}: ${frame.name}`;
    byId("figures", HTMLElement).replaceChildren(...definitions(frame.figures));
    byId("legend", HTMLElement).replaceChildren(...frame.legend.map(legendItem));
    slider.value = String(order.indexOf(index));
    slider.ariaValueText = frame.name;
    moveRing(index);
    onChoice(frame);
  }

  byId("notes", HTMLElement).textContent = data.notes.join("; ");
  byId("sweep", HTMLElement).hidden = control.kind !== "slider";
  slider.max = String(order.length - 1);
  slider.addEventListener("input", () => choose(order[slider.valueAsNumber]));
  selector.hidden = control.kind !== "selector";
  if (!selector.hidden) frames.forEach((frame, index) => selector.add(element("option", index === 0 ? `all ${frame.name}` : frame.name)));
  selector.addEventListener("change", () => choose(selector.selectedIndex));
  choose(order[0]);
}
