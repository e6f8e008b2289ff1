// Opening and saving study files.

import { get, post } from '../api.js';
import { h } from '../dom.js';
import { ask, toast } from '../notices.js';
import { Draft, keepStudy, keptStudy } from './draft.js';

/** @import {StudyFile} from '../types.js' */

/** It outlives a visit to the other views, and so does what can be undone. @type {Draft | null} */
let current = null;

export function currentDraft() {
  const kept = keptStudy();
  current ??= kept && new Draft(kept);
  return current;
}

/** The name of the study that has changes, if any. */
export function unsavedStudy() {
  const kept = currentDraft()?.kept;
  return kept && kept.text !== kept.opened ? kept.path : '';
}

/** @param {import('../api.js').Query} source a path, an example or a model */
export async function openStudy(source) {
  const unsaved = unsavedStudy();
  if (unsaved) {
    const { answer } = await ask(`Leave ${unsaved}?`, [h('p', {}, 'Its changes have not been saved.')], ['Save it', 'Discard them']);
    if (!answer || answer === 'Save it' && current && !await save(current)) {
      return;
    }
  }
  /** @type {StudyFile} */
  const { path, text, version } = await get('study', source);
  current = new Draft({ path, text, opened: text, version });
  keepStudy(current.kept);
  location.hash = 'study';
}

/**
 * Saves, and asks what to do if the file is not the one that was opened.
 * @param {Draft} draft @param {string} [path] @param {string} [version] that may be replaced
 * @returns {Promise<boolean>} whether it was saved
 */
export async function save(draft, path = draft.kept.path, version = draft.kept.version) {
  /** @type {StudyFile & {conflict: boolean}} */
  const file = await draft.inTurn(() => post('study', { path, version, text: draft.kept.text }));
  if (!file.conflict) {
    draft.keep({ path: file.path, opened: file.text, version: file.version });
    toast(`Saved ${file.path}`);
    await draft.refresh(); // input files are relative to the study
    return true;
  }
  const title = version ? `${path} was changed elsewhere` : `${path} exists already`;
  const { answer } = await ask(title, [h('p', {}, 'Nothing has been overwritten.')], ['Save as…', 'Load that file', 'Overwrite it']);
  if (answer === 'Load that file') {
    draft.keep({ path, opened: file.text, version: file.version });
    await draft.rewrite(file.text);
    toast('Loaded. Undo brings your version back.');
  }
  return answer === 'Overwrite it' ? save(draft, path, file.version) : answer === 'Save as…' && saveAs(draft);
}

/** @param {Draft} draft */
export async function saveAs(draft) {
  const box = h('input', { name: 'path', value: draft.kept.path, required: true, spellcheck: 'false' });
  const { answer, field } = await ask('Save the study as', [h('label', {}, 'A file in the working folder', box)], ['Save']);
  const path = field('path').trim().replace(/(?<!\.(ya?ml|json))$/i, '.yaml');
  return answer !== '' && save(draft, path, path === draft.kept.path ? draft.kept.version : '');
}
