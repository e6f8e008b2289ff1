// Toasts and questions.

import { byId, h, update } from './dom.js';

/** @import {Child} from './dom.js' */

let timer = 0;

/** @param {string} text @param {'note' | 'error'} [kind] */
export function toast(text, kind = 'note') {
  update(byId('toast'), h(`p.${kind}`, {}, text));
  clearTimeout(timer);
  timer = setTimeout(() => update(byId('toast')), kind === 'error' ? 9000 : 5000);
}

/** @param {unknown} error */
export function explain(error) {
  return error instanceof Error ? error.message : String(error);
}

/** Whether an error only says that the user has moved on. @param {unknown} error */
export function isAbort(error) {
  return error instanceof DOMException && error.name === 'AbortError';
}

/**
 * Asks in a modal dialog. The first of the answers is the one that Enter gives.
 * @param {string} title @param {Child[]} body @param {string[]} answers
 * @returns {Promise<{answer: string, field: (name: string) => string}>} the answer is empty for Cancel
 */
export function ask(title, body, answers) {
  const buttons = answers.map((answer, i) => h(i === 0 ? 'button.primary' : 'button', { value: answer }, answer));
  const form = /** @type {HTMLFormElement} */ (h('form', { method: 'dialog' },
    h('h2', { id: 'question' }, title), body,
    h('footer', {}, buttons, h('button', { value: '', formnovalidate: true }, 'Cancel'))));
  const dialog = /** @type {HTMLDialogElement} */ (h('dialog', { 'aria-labelledby': 'question' }, form));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener('close', () => {
    const data = new FormData(form);
    dialog.remove();
    resolve({ answer: dialog.returnValue, field: (name) => String(data.get(name) ?? '') });
  }));
}
