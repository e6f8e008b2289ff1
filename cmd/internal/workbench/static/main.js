// The frame of the page, and which view the address asks for.

import { get } from './api.js';
import { byId, h, update } from './dom.js';
import { showEditor } from './editor/view.js';
import { iconButton } from './icons.js';
import { explain, isAbort, toast } from './notices.js';
import { showReplay } from './replay/view.js';
import { showResults } from './results/view.js';
import { showStart } from './start.js';
import { recall, remember, useFolder } from './storage.js';
import { followTheme, switchTheme } from './theme.js';

/** @typedef {(root: HTMLElement, query: URLSearchParams, leaving: AbortSignal) => Promise<void>} View */

/** @type {Map<string, {title: string, show: View}>} */
const VIEWS = new Map([
  ['start', { title: 'Start', show: showStart }],
  ['study', { title: 'Study', show: showEditor }],
  ['results', { title: 'Results', show: showResults }],
  ['replay', { title: 'Replay', show: showReplay }],
]);

let leaving = new AbortController();

async function route() {
  const [name, query] = location.hash.slice(1).split('?');
  const current = VIEWS.has(name) ? name : 'start';
  leaving.abort();
  leaving = new AbortController();
  remember(`visit ${current}`, location.hash);
  showTop(current);
  const root = h('div', { id: current });
  byId('view').replaceChildren(root);
  try {
    await VIEWS.get(current)?.show(root, new URLSearchParams(query), leaving.signal);
  } catch (error) {
    root.replaceChildren(h('div.empty', { role: 'alert' },
      h('h2', {}, 'This cannot be shown'), h('p.error', {}, explain(error)), h('a', { href: '#start' }, 'Back to the start')));
  }
}

/** Each tab leads back to where its view was left. @param {string} current */
function showTop(current) {
  document.title = `${VIEWS.get(current)?.title} · airsweep`;
  const tabs = [...VIEWS].map(([name, { title }]) => {
    const href = name === 'start' ? '#start' : recall(`visit ${name}`, '');
    return h('a', { href: href || undefined, 'aria-current': name === current && 'page' }, title);
  });
  update(byId('top'),
    h('a.brand', { href: '#start' }, h('img', { src: 'logo.svg', alt: '' }), 'airsweep'),
    h('nav', { 'aria-label': 'Views' }, tabs),
    iconButton('theme', 'Switch between light and dark', { id: 'theme', onclick: switchTheme }));
}

// Whatever a click starts and the server refuses ends up here.
addEventListener('unhandledrejection', (event) => {
  if (!isAbort(event.reason)) {
    toast(explain(event.reason), 'error');
  }
  if (!(event.reason instanceof TypeError)) {
    event.preventDefault(); // it is no bug of the page, so the console need not hear of it
  }
});

history.replaceState(null, '', location.pathname + location.hash); // hides the token
followTheme();
useFolder(await get('folder'));
addEventListener('hashchange', route);
await route();
