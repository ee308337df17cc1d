// Which part of the scene is on the stage, and the gestures that move it. A point is at `scale * point + offset`.

import { data } from "./data.js";

/** @typedef {{scale: number, x: number, y: number}} View */

const DEEPEST_ZOOM = 4000;
const WIDEST_ZOOM = 0.3;
const KEY_STEP = 80;

export class Camera {
  /**
   * @param {HTMLElement} stage
   * @param {() => void} onMove
   */
  constructor(stage, onMove) {
    this.stage = stage;
    this.onMove = onMove;
    /** @type {View} */
    this.view = this.whole();
    /** @type {Map<number, [number, number]>} The pointers that are down. */
    this.pointers = new Map();
    stage.addEventListener("wheel", (event) => this.scroll(event), { passive: false });
    stage.addEventListener("dblclick", (event) => event.target instanceof HTMLButtonElement || this.zoom(2, this.locate(event)));
    stage.addEventListener("keydown", (event) => this.press(event));
    stage.addEventListener("pointermove", (event) => this.drag(event));
    stage.addEventListener("pointerdown", (event) => {
      if (event.target instanceof HTMLButtonElement || event.button !== 0) return;
      stage.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, this.locate(event));
    });
    stage.addEventListener("lostpointercapture", (event) => this.pointers.delete(event.pointerId));
  }

  /** @returns {View} */
  whole() {
    const { clientWidth, clientHeight } = this.stage;
    const scale = Math.max(1e-3, Math.min(clientWidth / data.size[0], clientHeight / data.size[1]) * (data.isMap ? 1 : 0.93));
    return { scale, x: (clientWidth - scale * data.size[0]) / 2, y: (clientHeight - scale * data.size[1]) / 2 };
  }

  /** @param {View} view */
  show(view) {
    this.view = view;
    this.onMove();
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    this.show({ ...this.view, x: this.view.x + right, y: this.view.y + down });
  }

  /**
   * @param {number} factor
   * @param {[number, number]} around The place on the stage that stays.
   */
  zoom(factor, around = [this.stage.clientWidth / 2, this.stage.clientHeight / 2]) {
    const [{ scale, x, y }, whole] = [this.view, this.whole().scale];
    const change = Math.min(Math.max(scale * factor, whole * WIDEST_ZOOM), whole * DEEPEST_ZOOM) / scale;
    this.show({ scale: scale * change, x: around[0] + (x - around[0]) * change, y: around[1] + (y - around[1]) * change });
  }

  /**
   * Centres a point of the scene, close enough to tell its neighbours apart.
   * @param {number} x
   * @param {number} y
   */
  visit(x, y) {
    const scale = Math.max(this.view.scale, data.isMap ? Math.sqrt(data.nodes.x.length) / 8 : 1);
    this.show({ scale, x: this.stage.clientWidth / 2 - scale * x, y: this.stage.clientHeight / 2 - scale * y });
  }

  /**
   * @param {MouseEvent} event
   * @returns {[number, number]}
   */
  locate(event) {
    const { left, top } = this.stage.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  /** @param {WheelEvent} event */
  scroll(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    this.zoom(Math.exp(-pixels / 400), this.locate(event));
  }

  /**
   * One pointer pans, and a second one pinches.
   * @param {PointerEvent} event
   */
  drag(event) {
    const [before, now] = [this.pointers.get(event.pointerId), this.locate(event)];
    if (!before) return;
    this.pointers.set(event.pointerId, now);
    const other = [...this.pointers.values()].find((place) => place !== now);
    if (!other) return this.pan(now[0] - before[0], now[1] - before[1]);
    const [was, is] = [before, now].map((place) => Math.max(1, Math.hypot(place[0] - other[0], place[1] - other[1])));
    this.zoom(is / was, other);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowLeft: () => this.pan(KEY_STEP, 0),
      ArrowRight: () => this.pan(-KEY_STEP, 0),
      ArrowUp: () => this.pan(0, KEY_STEP),
      ArrowDown: () => this.pan(0, -KEY_STEP),
      "+": () => this.zoom(1.5),
      "-": () => this.zoom(1 / 1.5),
    };
    if (!event.ctrlKey && !event.metaKey) actions[event.key]?.();
  }
}
