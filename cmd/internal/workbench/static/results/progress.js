// A sweep's progress. The server owns the sweep, so a reload only looks at it again.

import { get, post } from '../api.js';
import { h, update } from '../dom.js';
import { capital, count } from '../format.js';

/** @import {Progress} from '../types.js' */

const POLL_MS = 250;

/**
 * Shows the progress of the sweep into a folder until it ends, and then how it ended.
 * @param {HTMLElement} element @param {string} dir @param {AbortSignal} leaving
 */
export async function followSweep(element, dir, leaving) {
  for (;;) {
    /** @type {Progress} */
    const progress = await get('sweep', { dir }, leaving);
    element.dataset.state = progress.state;
    if (progress.state !== 'running') {
      update(element, ending(progress));
      return progress;
    }
    update(element, running(progress, dir));
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

/** @param {Progress} progress @param {string} dir */
function running({ done, failed, total, seconds }, dir) {
  return h('div.sweep', {},
    h('div.heading', {},
      h('h2', {}, `${done.toLocaleString('en')} of ${count(total, 'run')}`),
      failed > 0 && h('span.error', {}, `${failed} failed`),
      h('span.muted', {}, `${seconds.toFixed(0)} s`),
      h('button', { id: 'cancel', onclick: () => post('sweep/cancel', { dir }) }, 'Cancel')),
    h('progress', { max: Math.max(total, 1), value: done, 'aria-label': 'Runs done' }),
    h('p.muted', {}, 'Finished runs are kept, even if you cancel or close this page.'));
}

/** @param {Progress} progress */
function ending({ state, done, failed, total, notes }) {
  const lines = [
    state === 'cancelled' && `Cancelled after ${done.toLocaleString('en')} of ${count(total, 'run')}. Run the study again to finish it.`,
    failed > 0 && `${count(failed, 'run')} failed.`,
    ...notes.map(capital),
  ].filter(Boolean);
  return lines.length > 0 && h(state === 'failed' || failed > 0 ? 'div.banner.bad' : 'div.banner', {}, lines.map((line) => h('p', {}, line)));
}
