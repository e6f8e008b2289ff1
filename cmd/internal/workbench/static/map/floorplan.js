// A picture under the map. It changes no result, so it is kept in the browser, by the study's name.

import { h } from '../dom.js';
import { length } from '../format.js';
import { ask } from '../notices.js';
import { storageKey } from '../storage.js';

/** @import {Pen} from './pen.js' */

/** @typedef {{file: Blob, x: number, y: number, width: number}} Stored its lower left corner and width, in metres */

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function done(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function plans() {
  const opening = indexedDB.open('airsweep');
  opening.onupgradeneeded = () => opening.result.createObjectStore('plans');
  return (await done(opening)).transaction('plans', 'readwrite').objectStore('plans');
}

/** @param {Blob} file */
async function decode(file) {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  try {
    await image.decode();
  } catch {
    throw new Error('That file is not a picture that the browser can show. PNG, JPEG and SVG are.');
  } finally {
    URL.revokeObjectURL(image.src);
  }
  return image;
}

export class FloorPlan {
  /** @type {{stored: Stored, image: HTMLImageElement} | null} */
  #plan = null;
  #key = '';

  /** A study that is renamed takes its plan along. @param {string} study */
  async load(study) {
    if (this.#key !== storageKey(study)) {
      this.#key = storageKey(study);
      await this.#adopt(await done((await plans()).get(this.#key)) ?? this.#plan?.stored);
    }
  }

  /** Asks for a picture and its place. @param {number} width to suggest, in metres */
  async choose(width) {
    const old = this.#plan?.stored;
    const picker = /** @type {HTMLInputElement} */ (h('input', { type: 'file', id: 'plan-file', accept: 'image/*', required: !old }));
    /** @param {string} label @param {string} name @param {number} value @param {number} [min] */
    const box = (label, name, value, min) =>
      h('label', {}, label, h('input', { type: 'number', name, value: length(value), min, step: 'any', required: true }));
    const { answer, field } = await ask('Floor plan', [
      h('p', {}, 'A picture to draw over, kept in this browser. Only walls that you draw affect the radio.'),
      h('label', {}, 'Picture', picker),
      h('div.side-by-side', {},
        box('Width (m)', 'width', old?.width ?? width, 0.1), box('Left edge (m)', 'x', old?.x ?? 0), box('Lower edge (m)', 'y', old?.y ?? 0)),
    ], old ? ['Show', 'Remove'] : ['Show']);
    const file = picker.files?.[0] ?? old?.file;
    if (answer === 'Remove') {
      this.#plan = null;
      await done((await plans()).delete(this.#key));
    } else if (answer && file) {
      await this.#adopt({ file, x: Number(field('x')), y: Number(field('y')), width: Number(field('width')) });
    }
  }

  /** @param {Pen} pen */
  paint({ context, view }) {
    if (this.#plan) {
      const { stored: { x, y, width }, image } = this.#plan;
      const height = width * image.height / image.width;
      context.globalAlpha = 0.45;
      context.drawImage(image, view.px(x), view.py(y + height), width * view.scale, height * view.scale);
    }
  }

  /** @param {Stored | undefined} stored */
  async #adopt(stored) {
    if (stored) {
      this.#plan = { stored, image: await decode(stored.file) };
      await done((await plans()).put(stored, this.#key));
    }
  }
}
