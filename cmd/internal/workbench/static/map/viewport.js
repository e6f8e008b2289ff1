// A canvas that shows a plane in metres, y upwards, with zoom and pan.

import { h } from '../dom.js';

/** @import {Point} from '../types.js' */

/**
 * @typedef {object} Gesture what a press of the pointer has begun
 * @property {(to: Point) => void} [drag]
 * @property {(to: Point) => unknown} [drop]
 * @property {() => unknown} [click] if the pointer did not move
 */

/** Pixels that a pointer may slip in a click. */
const SLIP = 4;

export class Viewport {
  canvas = /** @type {HTMLCanvasElement} */ (h('canvas', { id: 'map', tabindex: 0, role: 'application' }));
  context = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext('2d', { alpha: false }));
  width = 0;
  height = 0;
  isDragging = false;
  /** Pixels to a metre. */
  scale = 10;
  /** What is in the middle. @type {Point} */
  centre = [0, 0];
  /** Without a drag, the gesture pans. @type {(at: Point) => Gesture} */
  onPress = () => ({});
  /** @type {(at: Point) => void} */
  onHover = () => {};
  /** What stays in view through a change of size, until the user zooms or pans. @type {Point[]} */
  #fitted = [];
  #frame = 0;

  /** @param {() => void} paint @param {AbortSignal} leaving */
  constructor(paint, leaving) {
    this.paint = paint;
    const observer = new ResizeObserver(() => this.#resize());
    observer.observe(this.canvas);
    leaving.addEventListener('abort', () => observer.disconnect());
    addEventListener('themechange', () => this.redraw(), { signal: leaving });
    this.canvas.addEventListener('pointerdown', (event) => this.#press(event));
    this.canvas.addEventListener('pointermove', (event) => event.buttons === 0 && this.onHover(this.#under(event)));
    this.canvas.addEventListener('wheel', (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      this.zoom(Math.exp(-pixels / (event.ctrlKey ? 100 : 500)), this.#under(event));
    }, { passive: false });
  }

  /** The pixel column of a place. @param {number} x */
  px(x) {
    return this.width / 2 + (x - this.centre[0]) * this.scale;
  }

  /** The pixel row of a place. @param {number} y */
  py(y) {
    return this.height / 2 - (y - this.centre[1]) * this.scale;
  }

  /** The place at a pixel. @param {number} px @param {number} py @returns {Point} */
  place(px, py) {
    return [this.centre[0] + (px - this.width / 2) / this.scale, this.centre[1] - (py - this.height / 2) / this.scale];
  }

  /** The smallest of 1, 2 or 5 times a power of ten metres that spans so many pixels. @param {number} pixels */
  step(pixels) {
    const least = pixels / this.scale;
    const power = 10 ** Math.floor(Math.log10(least));
    return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  }

  /** Paints before the next frame, once however often it is asked. */
  redraw() {
    this.#frame ||= requestAnimationFrame(() => this.paintNow());
  }

  paintNow() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    if (this.width > 0) {
      this.paint();
    }
  }

  /** @param {Point[]} points */
  fit(points) {
    this.#fitted = points;
    if (points.length > 0 && this.width > 0) {
      const [xs, ys] = [0, 1].map((axis) => points.reduce(
        ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])], [Infinity, -Infinity]));
      const room = (/** @type {number} */ pixels) => Math.max(pixels - 190, pixels / 2);
      this.centre = [(xs[0] + xs[1]) / 2, (ys[0] + ys[1]) / 2];
      this.scale = Math.min(room(this.width) / Math.max(xs[1] - xs[0], 10), room(this.height) / Math.max(ys[1] - ys[0], 10));
    }
    this.redraw();
  }

  /** @param {number} factor @param {Point} [fixed] the place that stays where it is */
  zoom(factor, fixed = this.centre) {
    const scale = Math.min(2000, Math.max(1e-5, this.scale * factor));
    const shrink = 1 - this.scale / scale;
    this.scale = scale;
    this.pan((fixed[0] - this.centre[0]) * shrink, (fixed[1] - this.centre[1]) * shrink);
  }

  /** @param {number} dx @param {number} dy in metres */
  pan(dx, dy) {
    this.#fitted = [];
    this.centre = [this.centre[0] + dx, this.centre[1] + dy];
    this.redraw();
  }

  #resize() {
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    this.canvas.width = Math.round(this.width * devicePixelRatio);
    this.canvas.height = Math.round(this.height * devicePixelRatio);
    this.context.scale(devicePixelRatio, devicePixelRatio);
    this.fit(this.#fitted);
    this.paintNow();
  }

  /** @param {MouseEvent} event */
  #under(event) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return this.place(event.clientX - left, event.clientY - top);
  }

  /** @param {PointerEvent} press */
  #press(press) {
    const start = this.#under(press);
    const gesture = press.button === 0 ? this.onPress(start) : {};
    const released = new AbortController();
    const { signal } = released;
    let [moved, to] = [false, start];
    addEventListener('pointermove', (event) => {
      moved ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > SLIP;
      [to, this.isDragging] = [this.#under(event), moved];
      if (moved && gesture.drag) {
        gesture.drag(to);
        this.redraw();
      } else if (moved) {
        this.pan(start[0] - to[0], start[1] - to[1]);
      }
    }, { signal });
    for (const ending of ['pointerup', 'pointercancel']) {
      addEventListener(ending, () => {
        released.abort();
        this.isDragging = false;
        this.redraw();
        return moved ? gesture.drop?.(to) : gesture.click?.();
      }, { signal });
    }
  }
}
