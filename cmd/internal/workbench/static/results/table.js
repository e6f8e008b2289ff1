// The table of intervals, and the runs behind a row.

import { queryString } from '../api.js';
import { h } from '../dom.js';
import { count } from '../format.js';
import { icon, iconButton } from '../icons.js';

/** @import {Cell, RunList, Summary} from '../types.js' */

/**
 * @typedef {object} Choices what the user has asked to see; -1 is none
 * @property {string} metrics separated by commas
 * @property {number} sort a column
 * @property {number} descending 0 or 1
 * @property {number} page
 * @property {number} point whose runs are open
 */

/** @param {Summary} summary @param {Choices} choices @param {(change: Partial<Choices>) => unknown} choose */
export function intervalTable(summary, choices, choose) {
  const headers = summary.headers.map((header, sort) => {
    const isSorted = sort === choices.sort;
    return h('th', { scope: 'col', 'aria-sort': isSorted && (choices.descending ? 'descending' : 'ascending') },
      h('button', { 'data-column': sort, onclick: () => choose({ sort, descending: Number(isSorted && !choices.descending), page: 0 }) },
        breakable(header)));
  });
  const rows = summary.rows.map(({ point, label, cells }) => {
    const isOpen = point === choices.point;
    return h('tr', { 'data-open': isOpen, onclick: () => choose({ point: isOpen ? -1 : point }) },
      cells.map(cell),
      h('td', {}, h('button.quiet', { 'aria-expanded': String(isOpen), 'aria-label': `Runs of ${label}` }, 'Runs', icon('right'))));
  });
  const pages = Math.ceil(summary.total / summary.pageSize);
  return [
    h('div.sheet', {}, h('table', { id: 'intervals' }, h('thead', {}, h('tr', {}, headers, h('td'))), h('tbody', {}, rows))),
    h('div.notes', {},
      h('div', {}, summary.notes.map((note) => h('p', {}, note))),
      pages > 1 && h('div.pager', {},
        iconButton('left', 'Previous page', { disabled: choices.page === 0, onclick: () => choose({ page: choices.page - 1 }) }),
        `${choices.page + 1} of ${pages}`,
        iconButton('right', 'Next page', { disabled: choices.page + 1 >= pages, onclick: () => choose({ page: choices.page + 1 }) }))),
  ];
}

/** Lets a long name wrap after an underscore. @param {string} name */
function breakable(name) {
  return h('span', {}, name.split(/(?<=\w{4}_)(?=\w{3})/).flatMap((part) => [part, h('wbr')]));
}

/** An estimate has its interval drawn under it, on the scale of its column. @param {Cell} cell */
function cell({ text, bar }) {
  if (!bar) {
    return h('td', {}, text);
  }
  const [low, value, high] = bar.map((share) => (100 * share).toFixed(1));
  const namespace = 'http://www.w3.org/2000/svg';
  const svg = document.createElementNS(namespace, 'svg');
  svg.setAttribute('viewBox', '0 0 100 6');
  svg.setAttribute('aria-hidden', 'true');
  for (const d of ['M0 3H100', `M${low} 3H${high}`, `M${value} 3h0`]) {
    svg.appendChild(document.createElementNS(namespace, 'path')).setAttribute('d', d);
  }
  return h('td.estimate', {}, text, svg);
}

/** @param {string} dir @param {string} label @param {RunList} list @param {() => unknown} close */
export function runTable(dir, label, { headers, runs, total }, close) {
  return [
    h('div.heading', {}, h('h2', {}, count(total, 'run')), iconButton('close', 'Close the runs', { onclick: close })),
    h('div.scroll', {},
      h('p.muted', {}, label, total > runs.length && ` (the first ${runs.length} are listed)`),
      h('table', { id: 'runs' },
        h('thead', {}, h('tr', {}, h('td'), ['seed', ...headers].map((header) => h('th', { scope: 'col' }, breakable(header))))),
        h('tbody', {}, runs.map(({ id, seed, cells }) => h('tr', {},
          h('td', {}, h('a.replay', { href: `#replay?${queryString({ dir, run: id })}`, 'aria-label': `Replay seed ${seed}` }, icon('play'), 'Replay')),
          [seed, ...cells].map((text) => h('td', {}, text))))))),
  ];
}
