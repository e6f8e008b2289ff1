// The study being edited. Its text is the only truth: the server applies edits to it and says what it means.

import { get, post } from '../api.js';
import { explain, isAbort, toast } from '../notices.js';
import { recall, remember } from '../storage.js';
import { dig } from './tree.js';

/** @import {Edit, Form, Layout, Review} from '../types.js' */

/**
 * @typedef {object} Kept what outlives a reload
 * @property {string} path
 * @property {string} text
 * @property {string} opened the text when it was last opened or saved
 * @property {string} version of the file, or empty if there is none yet
 */

const MOST_UNDOS = 200;

/** @returns {Kept | null} */
export function keptStudy() {
  return recall('draft', null);
}

/** @param {Kept} kept */
export function keepStudy(kept) {
  if (!remember('draft', kept)) {
    toast('This study is too large for the browser to remember. Save it before you reload.', 'error');
  }
}

/** A Draft sends "change" when its review is new, and "layout" when its map is. */
export class Draft extends EventTarget {
  /** @type {Review} */
  review = {
    text: '', tree: null, model: '', problems: [], warnings: [], points: 0, runs: 0, adaptive: false,
    point: 0, label: '', values: {}, defaults: {},
  };
  /** @type {Form | null} */
  form = null;
  /** @type {Layout} */
  layout = { devices: [], links: [] };
  /** Why the layout is not that of the text, if it is not. */
  layoutProblem = '';
  point = 0;
  seed = 1;
  /** @type {string[]} */
  undos = [];
  /** @type {string[]} */
  redos = [];
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  #mapping = new AbortController();
  #mapped = Promise.resolve();

  /** @param {Kept} kept */
  constructor(kept) {
    super();
    this.kept = kept;
  }

  /** What the text holds at a path. @param {string[]} path */
  at(...path) {
    return dig(this.review.tree, path);
  }

  /** @param {string} name */
  field(name) {
    return this.form?.fields.find((field) => field.name === name);
  }

  /**
   * Does a task once those before it are done, so that each sees the text that the last one left.
   * @template T
   * @param {() => Promise<T>} task
   */
  inTurn(task) {
    const result = this.#queue.then(task);
    this.#queue = result.catch(() => {}); // the caller hears of it
    return result;
  }

  /** @param {Edit} edit */
  edit(edit) {
    return this.plan(() => [edit]);
  }

  /** Makes edits that depend on the text as it will be when their turn comes. @param {() => Edit[]} plan */
  plan(plan) {
    return this.inTurn(() => this.#change(this.kept.text, plan()));
  }

  /** Makes edits that depend on the map, once that has caught up with the text. @param {() => Edit[]} plan */
  editMap(plan) {
    return this.inTurn(async () => {
      await this.#mapped;
      try {
        const edits = plan();
        if (this.layoutProblem) {
          throw new Error(`The map cannot be edited now. ${this.layoutProblem}`);
        }
        if (edits.length > 0) {
          await this.#change(this.kept.text, edits);
          await this.#mapped;
        }
      } catch (error) {
        this.dispatchEvent(new Event('layout')); // puts back what was dragged
        throw error;
      }
    });
  }

  /** @param {string} text */
  rewrite(text) {
    return this.inTurn(() => this.#change(text, []));
  }

  refresh() {
    return this.inTurn(() => this.#adopt(this.kept.text, []));
  }

  undo() {
    return this.#travel(this.undos, this.redos);
  }

  redo() {
    return this.#travel(this.redos, this.undos);
  }

  /** @param {Partial<Kept>} changes */
  keep(changes) {
    this.kept = { ...this.kept, ...changes };
    keepStudy(this.kept);
    this.dispatchEvent(new Event('change'));
  }

  /** @param {string[]} from @param {string[]} to */
  #travel(from, to) {
    return this.inTurn(async () => {
      const text = from.at(-1);
      if (text !== undefined) {
        await this.#adopt(text, [], () => {
          from.pop();
          to.push(this.kept.text);
        });
      }
    });
  }

  /** @param {string} text @param {Edit[]} edits */
  #change(text, edits) {
    return this.#adopt(text, edits, () => {
      if (this.review.text !== this.kept.text) {
        this.undos = [...this.undos.slice(1 - MOST_UNDOS), this.kept.text];
        this.redos = [];
      }
    });
  }

  /** @param {string} text @param {Edit[]} edits @param {() => void} [record] called while the old text is still kept */
  async #adopt(text, edits, record) {
    /** @type {Review} */
    const review = await post('review', { path: this.kept.path, text, edits, point: this.point });
    if (review.model && review.model !== this.form?.name) {
      this.form = await get('form', { model: review.model });
    }
    this.review = review;
    this.point = review.point;
    record?.();
    this.keep({ text: review.text });
    this.#mapped = this.#map();
  }

  async #map() {
    this.#mapping.abort();
    this.#mapping = new AbortController();
    const { path, text } = this.kept;
    try {
      if (this.review.problems.length > 0) {
        throw new Error('The study has a mistake to mend first.');
      }
      this.layout = await post('layout', { path, text, point: this.point, seed: this.seed }, this.#mapping.signal);
      this.layoutProblem = '';
    } catch (error) {
      if (isAbort(error)) {
        return;
      }
      this.layoutProblem = explain(error);
    }
    this.dispatchEvent(new Event('layout'));
  }
}
