// The report's plots. Each is shown as a picture, in which nothing can run.

import { get } from '../api.js';
import { h, update } from '../dom.js';
import { explain, isAbort } from '../notices.js';

/** @import {Figure} from '../types.js' */

export class Figures {
  element = h('section.figures', { 'aria-label': 'Plots' });
  /** @type {string | undefined} */
  #metrics;
  /** Ends when the plots are no longer wanted. */
  #shown = new AbortController();

  /** @param {string} dir @param {AbortSignal} leaving */
  constructor(dir, leaving) {
    this.dir = dir;
    leaving.addEventListener('abort', () => this.#shown.abort());
  }

  /** @param {string} metrics */
  async show(metrics) {
    if (metrics === this.#metrics) {
      return;
    }
    this.#shown.abort();
    [this.#metrics, this.#shown] = [metrics, new AbortController()];
    const { signal } = this.#shown;
    update(this.element, h('p.muted', {}, 'Drawing the plots…'));
    try {
      /** @type {Figure[]} */
      const figures = await get('figures', { dir: this.dir, metrics }, signal);
      update(this.element, figures.map((figure) => picture(figure, signal)));
    } catch (error) {
      if (!isAbort(error)) {
        update(this.element, h('p.error', {}, `There are no plots: ${explain(error)}`));
      }
    }
  }
}

/** @param {Figure} figure @param {AbortSignal} signal */
function picture({ title, caption, key, notes, svg }, signal) {
  const src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
  signal.addEventListener('abort', () => URL.revokeObjectURL(src));
  return h('figure', {},
    h('img', { src, alt: title }),
    h('figcaption', {},
      h('p', {}, h('strong', {}, `${title}. `), caption),
      key && h('ol', {}, key.map((point) => h('li', {}, point))),
      notes?.map((note) => h('p', {}, note))));
}
