// The first view: examples, the folder's studies and earlier results.

import { get, queryString } from './api.js';
import { h, update } from './dom.js';
import { openStudy, unsavedStudy } from './editor/files.js';
import { capital } from './format.js';

/** @import {Catalog, Entry} from './types.js' */

/** @type {import('./main.js').View} */
export async function showStart(root, _, leaving) {
  /** @type {Catalog} */
  const catalog = await get('catalog', {}, leaving);
  const unsaved = unsavedStudy();
  update(root, h('div.page', {},
    h('h1', {}, 'Draw a network, run it, watch it'),
    h('p.lead', {}, 'Open an example, move a node or change a setting, and press Run. Studies and results are kept in ',
      h('code', {}, catalog.folder), '.'),
    unsaved && h('a.banner', { href: '#study' }, `Go on with ${unsaved}, which has unsaved changes`),
    h('div.columns', {},
      h('section', {}, h('h2', {}, 'Examples'),
        h('div.cards', {}, catalog.examples.map((example) => card(example, { example: example.name })))),
      h('div', {},
        shelf('Your studies', 'Study files in this folder appear here.', catalog.studies.map((study) =>
          h('button.entry', { 'data-study': study.name, onclick: () => openStudy({ path: study.name }) }, describe(study)))),
        shelf('Results', 'Nothing has been run yet.', catalog.results.map((results) =>
          h('a.entry', { href: `#results?${queryString({ dir: results.name })}` }, describe(results)))),
        shelf('A new study', '', catalog.models.map((model) =>
          h('button.entry', { 'data-model': model.name, onclick: () => openStudy({ model: model.name }) }, describe(model))))))));
}

/** @param {Entry} entry @param {import('./api.js').Query} source */
function card(entry, source) {
  return h('button.card', { 'data-example': entry.name, onclick: () => openStudy(source) }, describe(entry));
}

/** @param {Entry} entry */
function describe({ name, model, summary }) {
  return [h('strong', {}, name), model && h('span.tag', {}, model), summary && h('span.summary', {}, capital(summary))];
}

/** @param {string} title @param {string} whenEmpty @param {HTMLElement[]} entries */
function shelf(title, whenEmpty, entries) {
  return h('section', {}, h('h2', {}, title), h('div.shelf', {}, entries.length > 0 ? entries : h('p.muted', {}, whenEmpty)));
}
