// The study view: a bar of actions over the map and the panel.

import { post, queryString } from '../api.js';
import { h, isTyping, update } from '../dom.js';
import { count } from '../format.js';
import { icon, iconButton } from '../icons.js';
import { currentDraft, save, saveAs } from './files.js';
import { MapEditor } from './map.js';
import { Panel } from './panel.js';

/** @import {Draft} from './draft.js' */

/** @type {import('../main.js').View} */
export async function showEditor(root, _, leaving) {
  const draft = currentDraft();
  if (!draft) {
    location.replace('#start');
    return;
  }
  const bar = h('div.bar');
  const panel = new Panel(draft);
  const map = new MapEditor(draft, panel, leaving);
  root.append(bar, h('div.bench', {}, map.element, panel.element));
  draft.addEventListener('change', () => {
    update(bar, actions(draft));
    panel.render();
  }, { signal: leaving });
  addEventListener('keydown', (event) => shortcut(draft, event), { signal: leaving });
  // A box that is left by reloading gets no change event of its own.
  addEventListener('pagehide', () => {
    const box = document.getElementById('text');
    if (box instanceof HTMLTextAreaElement) {
      draft.keep({ text: box.value });
    }
  }, { signal: leaving });
  await draft.refresh();
}

/** @param {Draft} draft */
function actions(draft) {
  const { kept, review } = draft;
  const isWrong = review.problems.length > 0;
  const state = kept.text !== kept.opened ? 'Unsaved changes' : kept.version ? 'Saved' : 'Not saved yet';
  return [
    h('h1', {}, kept.path), h('span.tag', { hidden: !review.model }, review.model), h('span.muted', { id: 'saved' }, state),
    h('span.spacer'),
    iconButton('undo', 'Undo (Ctrl+Z)', { id: 'undo', disabled: draft.undos.length === 0, onclick: () => draft.undo() }),
    iconButton('redo', 'Redo (Ctrl+Shift+Z)', { id: 'redo', disabled: draft.redos.length === 0, onclick: () => draft.redo() }),
    h('button', { id: 'save', title: 'Ctrl+S', onclick: () => save(draft) }, 'Save'),
    h('button', { id: 'save-as', onclick: () => saveAs(draft) }, 'Save as…'),
    h('span.tally', { id: 'tally' }, isWrong ? h('span.error', {}, count(review.problems.length, 'mistake'))
      : `${count(review.points, 'point')}, ${review.adaptive ? 'up to ' : ''}${count(review.runs, 'run')}`),
    h('button.primary', { id: 'run', title: 'Ctrl+Enter', disabled: isWrong, onclick: () => run(draft) }, icon('play'), 'Run'),
  ];
}

/** @param {Draft} draft */
async function run(draft) {
  /** @type {string} */
  const dir = await draft.inTurn(() => post('sweep', { path: draft.kept.path, text: draft.kept.text }));
  location.hash = `results?${queryString({ dir })}`;
}

/** @param {Draft} draft @param {KeyboardEvent} event */
function shortcut(draft, event) {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || document.querySelector('dialog')) {
    return;
  }
  if (key === 's' || key === 'enter') {
    const box = /** @type {HTMLElement} */ (event.target);
    box.blur(); // so that what is half typed counts
    box.focus();
    void (key === 's' ? save(draft) : run(draft));
  } else if ((key === 'z' || key === 'y') && !isTyping(event)) {
    void (key === 'y' || event.shiftKey ? draft.redo() : draft.undo());
  } else {
    return;
  }
  event.preventDefault();
}
