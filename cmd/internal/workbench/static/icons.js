// Line icons on a grid of 20 by 20.

import { h } from './dom.js';

/** @import {Attributes} from './dom.js' */

const PATHS = {
  pointer: 'M5 3l11 6.5-5 1.5-2 5z',
  add: 'M10 4v12M4 10h12',
  minus: 'M4 10h12',
  several: 'M4 4h4v4H4zM12 4h4v4h-4zM4 12h4v4H4zM14 11v6M11 14h6',
  relay: 'M10 9v8M6.5 4.5a5 5 0 0 0 0 7M13.5 4.5a5 5 0 0 1 0 7M10 8h.01',
  wall: 'M3 5h14v10H3zM3 10h14M8 5v5M12 10v5',
  route: 'M3 16l4-9 6 6 4-9M3 16h.01M17 4h.01',
  image: 'M3 4h14v12H3zM3 13l4-4 4 4 2-2 4 4M13 7.5h.01',
  fit: 'M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4',
  undo: 'M7 4L3 8l4 4M3 8h9a4 4 0 0 1 0 8H9',
  redo: 'M13 4l4 4-4 4M17 8H8a4 4 0 0 0 0 8h3',
  sweep: 'M3 6h14M3 14h14M7 3.5v5M13 11.5v5',
  trash: 'M4 6h12M8 6V3.5h4V6M5.5 6l1 10.5h7l1-10.5',
  close: 'M5 5l10 10M15 5L5 15',
  play: 'M6 4l10 6-10 6z',
  pause: 'M7 4v12M13 4v12',
  back: 'M5 4v12M16 4l-8 6 8 6z',
  forward: 'M15 4v12M4 4l8 6-8 6z',
  left: 'M12 5l-5 5 5 5',
  right: 'M8 5l5 5-5 5',
  theme: 'M16.5 11.5A7 7 0 0 1 8.5 3.5a7 7 0 1 0 8 8z',
};

/** @typedef {keyof typeof PATHS} IconName */

/** @param {IconName} name */
export function icon(name) {
  const namespace = 'http://www.w3.org/2000/svg';
  const svg = document.createElementNS(namespace, 'svg');
  svg.setAttribute('viewBox', '0 0 20 20');
  svg.setAttribute('aria-hidden', 'true');
  svg.appendChild(document.createElementNS(namespace, 'path')).setAttribute('d', PATHS[name]);
  return svg;
}

/** @param {IconName} name @param {string} label @param {Attributes} attributes */
export function iconButton(name, label, attributes) {
  return h('button.icon', { type: 'button', title: label, 'aria-label': label, ...attributes }, icon(name));
}
