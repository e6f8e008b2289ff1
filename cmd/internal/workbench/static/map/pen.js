// Drawing in metres, with widths and sizes in pixels.

import { colour } from './palette.js';

/** @import {Point} from '../types.js' */
/** @import {Colour, Shape} from './palette.js' */
/** @import {Viewport} from './viewport.js' */

/** @typedef {{x: number, y: number}} Place */

export class Pen {
  /** @param {Viewport} view */
  constructor(view) {
    this.view = view;
    this.context = view.context;
  }

  /** @param {Colour} name @param {{alpha?: number, width?: number, dash?: number[]}} [style] */
  use(name, { alpha = 1, width = 1, dash = [] } = {}) {
    const { context } = this;
    context.strokeStyle = context.fillStyle = colour(name);
    context.globalAlpha = alpha;
    context.lineWidth = width;
    context.setLineDash(dash);
  }

  /** @param {Place} place @param {number} [margin] in pixels */
  shows({ x, y }, margin = 40) {
    const { view } = this;
    return Math.abs(x - view.centre[0]) * view.scale < view.width / 2 + margin
      && Math.abs(y - view.centre[1]) * view.scale < view.height / 2 + margin;
  }

  /** Many short paths are filled far faster than one that crosses itself. @param {Place} from @param {Place} to */
  line(from, to) {
    const { context, view } = this;
    context.beginPath();
    context.moveTo(view.px(from.x), view.py(from.y));
    context.lineTo(view.px(to.x), view.py(to.y));
    context.stroke();
  }

  /** @param {Point[]} corners */
  path(corners) {
    const { context, view } = this;
    context.beginPath();
    for (const [x, y] of corners) {
      context.lineTo(view.px(x), view.py(y));
    }
    context.stroke();
  }

  /** A line with a head that stops short of its end. @param {Place} from @param {Place} to @param {number} gap in pixels */
  arrow(from, to, gap) {
    const { context, view } = this;
    const angle = Math.atan2(from.y - to.y, to.x - from.x);
    const [x, y] = [view.px(to.x) - gap * Math.cos(angle), view.py(to.y) - gap * Math.sin(angle)];
    context.beginPath();
    context.moveTo(view.px(from.x), view.py(from.y));
    context.lineTo(x, y);
    for (const side of [-0.45, 0.45]) {
      context.moveTo(x, y);
      context.lineTo(x - 8 * Math.cos(angle + side), y - 8 * Math.sin(angle + side));
    }
    context.stroke();
  }

  /** Begins a path, to be filled or stroked. @param {Shape} shape @param {Place} place @param {number} radius in pixels */
  outline(shape, place, radius) {
    const { context } = this;
    const x = this.view.px(place.x);
    const y = this.view.py(place.y);
    context.beginPath();
    if (shape === 'circle') {
      context.arc(x, y, radius, 0, 2 * Math.PI);
    } else if (shape === 'square') {
      context.rect(x - radius, y - radius, 2 * radius, 2 * radius);
    } else {
      const corners = shape === 'triangle' ? 3 : 4;
      for (let i = 0; i < corners; i++) {
        context.lineTo(x + radius * Math.sin(2 * Math.PI * i / corners), y - radius * Math.cos(2 * Math.PI * i / corners));
      }
      context.closePath();
    }
    return context;
  }

  /** @param {Place} place @param {number} radius in pixels */
  cross(place, radius) {
    const reach = radius / this.view.scale;
    this.line({ x: place.x - reach, y: place.y - reach }, { x: place.x + reach, y: place.y + reach });
    this.line({ x: place.x - reach, y: place.y + reach }, { x: place.x + reach, y: place.y - reach });
  }

  /** Writes at the upper right of a place, on a halo that hides the lines behind. @param {string} text @param {Place} place @param {number} gap in pixels */
  label(text, place, gap) {
    const { context, view } = this;
    context.strokeStyle = colour('paper');
    context.lineWidth = 3;
    context.lineJoin = 'round';
    context.strokeText(text, view.px(place.x) + gap, view.py(place.y) - gap);
    context.fillText(text, view.px(place.x) + gap, view.py(place.y) - gap);
  }
}
